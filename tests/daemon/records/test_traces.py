"""A trace, however it was saved, gives the rows of the clean file, or a message with the line and the cause."""

import tracemalloc
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sootline.config.notices import InputError
from sootline.daemon.records.traces import read_trace

TRACES = Path(__file__).parents[2] / "data" / "traces"
CLEAN = [
    (0.0, {"k": 0.02, "rpm": 650, "oil_c": 60}),
    (0.5, {"k": 1.234, "rpm": 1600, "oil_c": 60}),
    (1.0, {"k": 2.5, "rpm": 4210, "oil_c": 85}),
]
POINTS = "{}\n0,0.02,650,60\n0.5,1.234,1600,60\n1,2.5,4210,85\n"
COMMAS = "{}\n0;0,02;650;60\n0,5;1,234;1600;60\n1;2,5;4210;85\n"
HEADER = "time_s,k,rpm,oil_c"
PLAIN = POINTS.format(HEADER)


@pytest.fixture
def read(tmp_path):
    def read_text(text, columns=None, procedure="smoke", encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return list(read_trace(tmp_path / "log.csv", columns, procedure))

    return read_text


def times_of(rows):
    return [time_s for time_s, _ in rows]


def beside(heading, cells, text=PLAIN):
    """The table with one more column, before the others."""
    return "".join(f'"{cell}",{line}\n' for cell, line in zip([heading, *cells], text.splitlines(), strict=True))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_encodings_and_line_ends(read, encoding, ending):
    text = COMMAS.format("Час, с;K, 1/м;Оберти, об/хв;Олива, °C")
    assert read(text.replace("\n", ending), encoding=encoding) == CLEAN


def test_code_pages_are_told_apart_by_one_letter(read):
    assert read("Prüfstand für Öl\n" + POINTS.format("Time (s),K (1/m),RPM,Oil (°C)"), encoding="cp1252") == CLEAN
    assert read(COMMAS.format("time_s;K, 1/м;rpm;Oil, °С"), encoding="cp1251") == CLEAN


@pytest.mark.parametrize(
    "header",
    [
        "TIME_S;K;RPM;Oil_C",
        "Time (s);Opacity (1/m);Engine speed (rpm);Oil temperature (°C)",
        "t/s;K / m⁻¹;n / min⁻¹;Oil temp. [℃]",
        "Время, сек;К, м-1;Обороты, об/мин;Температура масла, °С",
        "Час (с);Димність (м⁻¹);Частота обертання, хв⁻¹;Температура оливи",
        "t;Smoke [m^-1];n, rpm;Oil °C",
        "# time s;k_per_m;engine_rpm;oil_temp_c",
        "Time;K;Speed;Oil",
        "Час вимірювання, с;Коеф. поглинання K, 1/м;Оберти колінвала;Т оливи, °С",
        "Время измерения;Дымность газов, м-1;Частота вращения коленвала, об/мин;Темп. масла двигателя",
        "Measurement time;Absorption coeff. [1/m];EngineSpeedActual;Temperature of oil",
        "time_s;k;rpm;oil_c\nclock;smoke;engine;sump",
        "Time;Smoke;n;Oil\ns;1/m;1/min;°C",
        "Time;K;Engine speed;Oil\n[s];[1/m];[rpm];[deg C]",
        '"Time\n(s)";"K\n(1/m)";rpm;oil_c',
        "sep=;\ntime_s;k;rpm;oil_c",
        "Smoke test, lane 1\nTime;12:30:00\nrpm;4200;K;2,5\n;;;\n;Meter;Engine;\ntime_s;k;rpm;oil_c\n",
    ],
)
def test_the_usual_headers(read, header):
    assert read(COMMAS.format(header)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        POINTS.format("Час, с,K, 1/м,Оберти, об/хв,Олива, °C"),
        POINTS.format('"Час, с","K, 1/м","Оберти, об/хв","Олива, °C"'),
        COMMAS.format("Час, с;K, 1/м;Оберти, об/хв;Олива, °C").replace(";", "\t"),
        f'{HEADER}\n0,"0,02",650,60\n"0,5","1,234",1600,60\n1,"2,5",4210,85\n',
        f'{HEADER}\n0,0.02,650,60\n0.5,1.234,"1,600",60\n1,2.5,"4,210.0",85\n',
        "time_s;k;rpm;oil_c\n0;0,02;650;60\n0,5;1,234;1.600;60\n1;2,5;4.210;85\n",
        "time_s;k;rpm;oil_c\n0;2E-02;650;60\n0.5;1,234;1\u00a0600;60\n1;2,5;4 210,0;85\n",
        "Time (ms),k,rpm,Oil (°F)\n7000,0.02,650,140\n7500,1.234,1600,140\n8000,2.5,4210,185\n",
        "Time,k,rpm,Oil (K)\n0,0.02,650,333.15\n500,1.234,1600,333.15\n1000,2.5,4210,358.15\n",
        PLAIN.replace("\n0.5", f"\n\n  \n,,,\n# pedal down, slowly\n{HEADER}\n0.5"),
        PLAIN + "Total,3.754,6460,205\nMax,2.5,4210,85\nEnd of log\n",
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace(",", ", ").rstrip(),
    ],
)
def test_the_usual_bodies(read, text):
    assert read(text) == CLEAN


@pytest.mark.parametrize(
    "cells",
    [
        ("23:59:59.5", "00:00:00.0", "00:00:00.5"),
        ("11:59:59,5 PM", "12:00:00 AM", "12:00:00,500 AM"),
        ("9:05:00:000", "9:05:00:500", "9:05:01:000"),
        ("59:59.5", "00:00.0", "00:00.5"),
        ("2026-12-31T23:59:59.5Z", "2027-01-01T00:00:00Z", "2027-01-01T00:00:00.5Z"),
        ("2026-10-25 03:59:59.5+03:00", "2026-10-25 03:00:00+02:00", "2026-10-25 03:00:00.5+02:00"),
        ("31.03.2026 23:59:59,5", "01.04.2026", "01.04.2026 0:00:00,5"),
        ("03/04/26 23:59:59.5", "04/04/26 00:00:00", "04/04/26 00:00:00.5"),
        ("3/4/2026 11:59:59.5 PM", "3/5/2026 12:00:00 AM", "3/5/2026 12:00:00.5 AM"),
        ("28-Feb-2026 23:59:59.5", "01-Mar-2026 00:00:00", "01-Mar-2026 00:00:00.5"),
        ("Sat Feb 28 23:59:59.5 2026", "Sun Mar 1 00:00:00 2026", "Sun Mar 1 00:00:00.5 2026"),
        ("31 травня 2026, 23:59:59.5", "1 червня 2026, 00:00:00", "1 червня 2026, 00:00:00.5"),
        ("20261231T235959.5Z", "20270101T000000Z", "20270101T000000.5Z"),
        ("2026-03-14_14-30-59.5", "2026-03-14_14-31-00", "2026-03-14_14-31-00.5"),
        ("23:59:59.5", "1900-01-01T00:00:00", "1900-01-01T00:00:00.5"),
        (repr(86399.5 / 86400), "0", repr(0.5 / 86400)),
        ("1797832200.25", "1797832200.75", "1797832201.25"),
        ("1797832200250", "1797832200750", "1797832201250"),
        tuple(repr(46377.5 + step / 86400) for step in (0, 0.5, 1)),
    ],
    ids=lambda cells: cells[0],
)
def test_spellings_of_time(read, cells):
    assert read("Time;k\n" + "".join(f"{cell};1\n" for cell in cells)) == [(each, {"k": 1}) for each in (0, 0.5, 1)]


def stamped(tenths):
    return "Time,k\n" + "".join(f"10:00:{tenth // 10:02},1\n" for tenth in tenths)


def test_rows_stamped_with_whole_seconds_are_placed_at_the_loggers_rate(read):
    assert times_of(read(stamped(range(7, 64)))) == [tenth / 10 for tenth in range(57)]


@pytest.mark.parametrize("lost", [range(32, 39), range(36, 44), range(38, 53), range(30, 40)])
def test_whole_second_stamps_do_not_hide_lost_readings(read, lost):
    times = times_of(read(stamped(tenth for tenth in range(100) if tenth not in lost)))
    longest = max(later - earlier for earlier, later in zip(times, times[1:], strict=False))  # noqa: RUF007
    assert longest == pytest.approx((len(lost) + 1) / 10)


def test_a_repeated_time_keeps_both_rows(read):
    assert read("time_s,k,rpm\n0,1,\n0,,700\n0.1,2,\n") == [(0, {"k": 1}), (0, {"rpm": 700}), (0.1, {"k": 2})]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("N", [1, 2, 3]),
        ("№", [1, 2, 3]),
        ("N, kW", [3, 40, 70]),
        ("n", [1024, 1024, 1024]),
        ("K", [293.1, 293.2, 293.2]),
        ("K max", [0.02, 1.234, 9]),
        ("t", [20.5, 20.6, 20.7]),
        ("t, °C", [20, 21, 22]),
        ("Speed (km/h)", [0, 0, 5]),
        ("Speed", [0, 0, 5]),
        ("Fan speed (rpm)", [900, 1000, 1100]),
        ("Oil (bar)", [2, 3, 4]),
        ("Mode", [1, 2, 3]),
        ("Date", ["21.12.2026"] * 3),
        ("Timestamp", ["10:00:00", "10:00:00", "10:00:01"]),
        ("LAF", ["ERR", "#DIV/0!", "-"]),
        ("Note", ["idle; warm", "", "top\nspeed"]),
        ("Engine speed", [650, 1600, 4210]),
        ("Engine speed sensor (rpm)", [1, 2, 9]),
        ("Test time of day", ["10:00:00", "10:00:07", "10:00:09"]),
    ],
)
def test_another_column_is_never_taken_for_a_quantity(read, heading, cells):
    wanted = ("k", "n", "rpm", "oil_c")
    rows = read(beside(heading, cells))
    assert [(at, {name: row[name] for name in wanted if name in row}) for at, row in rows] == CLEAN


@pytest.mark.parametrize(("heading", "cells"), [("Fan speed (rpm)", [900, 950, 990]), ("Drehzahl, 1/min", [0, 0, 0])])
def test_a_column_that_cannot_be_the_missing_speed_is_left_out(read, heading, cells):
    assert read(beside(heading, cells, "time_s,k\n0,1\n1,1\n2,1\n")) == [(each, {"k": 1}) for each in range(3)]


def test_milliseconds_within_a_clocks_second_are_not_the_time(read):
    text = "Time,ms,k\n" + "".join(f"10:00:0{half // 2},{half % 2 * 500},1\n" for half in range(8))
    assert times_of(read(text)) == [half / 2 for half in range(8)]


def test_a_trace_of_idle_gas_needs_both_gases_and_no_other_column(read):
    text = "Time (s),Carbon monoxide (%),Hydrocarbons (ppm),Oil (°C)\n0,0.4,90,ERR\n"
    assert read(text, procedure="idle-gas") == [(0, {"co_percent": 0.4, "hc_ppm": 90})]
    with pytest.raises(InputError, match="--column hc_ppm=NAME"):
        read(text.replace("Hydrocarbons", "Kohlenwasserstoffe"), procedure="idle-gas")


def test_a_benchs_own_pressure_is_not_the_barometers(read):
    text = "Mode #;exhaust_pressure_kpa;Air mass flow, кг/час;Relative humidity, %\n1;104;120;45\n"
    point = {"mode": 1, "exhaust_pressure_kpa": 104, "air_kg_h": 120, "humidity_percent": 45}
    assert read(text, procedure="bench") == [(0, point)]


@pytest.mark.parametrize(
    "above",
    ["Date,Time,Engine speed,Oil\n14.03.2026,14:30:05,2200,84\n", "Cycle,K,N,RPM\n1,0.4,16,2500\n2,0.5,19,2500\n"],
)
def test_a_summary_above_a_trace_is_not_its_header(read, above):
    text = above + "time_s,k\n" + "".join(f"{second},1\n" for second in range(25))
    assert read(text) == [(second, {"k": 1}) for second in range(25)]


def test_a_repeated_header_does_not_cut_off_the_rows_above_it(read):
    pages = (range(3), range(3, 30))
    text = "".join("Time,K,Speed\nms,1/m,rpm\n" + "".join(f"{at}000,1,700\n" for at in page) for page in pages)
    assert times_of(read(text)) == list(range(30))


def test_opacity_and_sound_level(read):
    assert read("Time (s),Opacity (%),LAF\n0,12.5%,71\n") == [(0, {"n": 12.5, "level_db": 71})]
    text = "Время, мс;LCF;LAS;Уровень звука, дБА\n0;80;70;71,5\n"
    assert read(text, procedure="noise")[0][1]["level_db"] == 71.5


@pytest.mark.parametrize("cell", ["", "NaN", "-", "---", "—", "n/a", "#N/A", "н/д"])
def test_no_reading(read, cell):
    assert read(f"time_s,k,rpm\n0,{cell},700\n1,2,700\n")[0] == (0, {"rpm": 700})


@pytest.mark.parametrize("cut", ["1", "1.5,", "1.5,2.", "1.5,2.4,41", "1.5,2.4,4100,8\0\0", '1.5,"2.', "\0" * 300])
def test_a_last_line_that_was_cut_is_left_out(read, cut):
    assert read(PLAIN + cut) == CLEAN


def test_columns_named_by_the_user(read):
    text = "Zeit;Rauch;Drehzahl;Öl (°F);K\n0;0,02;650;140;9\n500;1,234;1600;140;9\n1000;2,5;4210;185;9\n"
    assert read(text, {"time_ms": "zeit", "k": "RAUCH", "rpm": "3", "oil_c": "Öl"}, encoding="cp1252") == CLEAN
    assert read(PLAIN, {"rpm": ""})[0][1] == {"k": 0.02, "oil_c": 60}


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("", {}, "is empty"),
        (HEADER, {}, "line 1: there are no rows"),
        ("0,1\n1,2\n", {}, "no header"),
        ("\x7fELF\x02\x01\x01\x03", {}, "is not text"),
        ('{"recording":"sootline","format":1}\n', {}, "is a recording"),
        ("time_s k\n0 1\n", {}, "commas, semicolons or tabs"),
        ("title\n\ntime_s,k\n0,1\n2,1\n1,1\n", {}, "line 6: time runs backwards, from `2` to `1`"),
        ("time_s,k\n0,1\n2,1\n1,1", {}, "line 4: time runs backwards"),
        ("Time,k\n14:00:01.5,1\n02:00:00.5,1\n", {}, "line 3: time runs backwards"),
        ("Time,k\n02.01.2026 0:00:01,1\n01.01.2026 0:00:02,1\n", {}, "line 3: time runs backwards"),
        ("Time,k\n21.12.2026 10:05,1\n21.12.2026 10:05,1\n", {}, "line 2: .* has no seconds"),
        ("Time,k\n0,1\n5,1\n10,1\n", {}, "seconds or milliseconds"),
        ("time_s,k\n0,1\n,1\n2,1\n", {}, "line 3: .* time is missing"),
        ("t,k\n20,1\n20,2\n19,1\n", {}, "--column time_s=NAME"),
        ("time_s,k\n0,1\n1,ERR\n", {}, "line 3: in column `k`, `ERR` is not a number"),
        ("time_s,k,oil_c\ns,1/m,°F\n0,1,140\n", {}, "line 1: column `oil_c` is marked `°F`"),
        ("time_s,k\n0 s,1 1/m\n1,1\n", {}, "line 2: .* not a number"),
        ("time_s,k\n0,inf\n", {}, "line 2: .* not a number"),
        ("time_s,k\n0,1_0\n", {}, "line 2: .* not a number"),
        ("time_s,k\n0,1\n1,10²\n", {}, "line 3: .* not a number"),
        ("time_s,k,rpm\n0,0,02,650\n", {}, "line 2: has 4 cells, but the header has 3"),
        ("time_s,k,rpm\n0,1,650\n1,1,650\n2,1,5,\n", {}, "line 4: has 4 cells"),
        ("Час, с,K, 1/м\n0,0,0,02\n0,1,0,02\n", {}, "line 1: the unit `с` stands as a column"),
        ('time_s,k,note\n0,1,"cold\n1,1,\n', {}, "line 2: a quotation mark"),
        ("time_s,Smoke\n0,1\n", {}, "`time_s`, `Smoke`. Name the right one with --column k=NAME"),
        ("time_s,k,Smoke (1/m)\n0,1,2\n", {}, r"line 1: both `k` \(column 2\) and `Smoke"),
        ("0,0;0,02;650\n0,1;0,02;650\n", {}, "no header"),
        ("time_s,k,k\n0,1,2\n", {}, "--column k=2"),
        ("Time (s),Time (ms),k\n0,0,1\n1,5,1\n", {}, "may be `time_s`"),
        ("time_s,k,n\n0,1,650\n1,1,4000\n", {}, "--column rpm=n"),
        ("time_s,k,Engine speed (x1000)\n0,1,0.6\n", {}, "not a known unit"),
        ("time_s,k,Drehzahl 1/min\n0,1,650\n1,1,900\n", {}, "line 1: .* unit of `rpm`.* --column rpm=3"),
        ("time_s,Rauch (1/m),n\n0,1,35\n1,2,58\n", {}, "line 1: .* unit of `k`.* --column k=2"),
        ("time_s,rpm,LAF\n0,700,71\n", {}, "add --procedure noise"),
        ("Time,k\n14h30m05s,1\n", {}, "`14h30m05s`, which is no known spelling of a time"),
        (PLAIN, {"k": "Smoke"}, "--column k=Smoke: there is no such column"),
        (PLAIN, {"rmp": "rpm"}, "Did you mean `rpm`"),
        ("time_s,Smoke (%)\n0,1\n", {"k": "Smoke"}, "is in %, which is no unit of `k`"),
    ],
)
def test_a_file_in_doubt_is_refused_with_the_cause(read, text, columns, message):
    with pytest.raises(InputError, match=message):
        read(text, columns)


def test_a_table_of_points(read):
    text = (
        "Режим;n, об/хв;M, Н·м;fuel_kg_h;CO, ppm;CO, %;Тиск, гПа;boost_kpa;Time;Note, if any\n"
        "1;650;0;0,8;300;0,03;1005;1,5;10:00;idle\n2;1800;41,5;2,4;;0,02;1005;?!;10:06;\nChecked\n"
    )
    first = {"torque_nm": 0, "fuel_kg_h": 0.8, "co_ppm": 300, "co_percent": 0.03, "boost_kpa": 1.5}
    second = {"torque_nm": 41.5, "fuel_kg_h": 2.4, "co_percent": 0.02}
    assert read(text, procedure="bench") == [
        (0, {"mode": 1, "rpm": 650, "pressure_kpa": 100.5} | first),
        (1, {"mode": 2, "rpm": 1800, "pressure_kpa": 100.5} | second),
    ]


def test_a_benchs_log_keeps_its_times(read):
    text = "time_s,mode,rpm\n" + "".join(f"{step / 2},{1 + step // 5},800\n" for step in range(10))
    assert times_of(read(text, procedure="bench")) == [step / 2 for step in range(10)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [("1,800,5\n,900,5\n", "line 3: the mode is missing"), ("1,800,5\n2,900,5\n3,9", "line 4: the file ends")],
)
def test_a_point_is_never_dropped(read, rows, message):
    with pytest.raises(InputError, match=message):
        read("mode,rpm,torque_nm\n" + rows, procedure="bench")


def workbook(path, *tables):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the time of the test"])
    for rows in tables:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize(
    "stamp",
    [
        lambda seconds: seconds,
        lambda seconds: timedelta(seconds=seconds + 59.5),
        lambda seconds: time(9, 30, int(seconds), int(seconds % 1 * 1e6)),
        lambda seconds: datetime.fromisoformat("2026-03-31 23:59:59.5") + timedelta(seconds=seconds),
    ],
)
def test_a_workbook(tmp_path, stamp):
    body = [[None, stamp(time_s), *values.values()] for time_s, values in CLEAN]
    workbook(tmp_path / "log.xlsx", [["Lane 1"], [], [None, "Час", "K, 1/м", "Оберти", "Олива, °C"], *body])
    assert list(read_trace(tmp_path / "log.xlsx")) == CLEAN


def test_a_workbooks_percentages_are_read_as_shown(tmp_path):
    book = workbook(tmp_path / "log.xlsx", [["time_s", "Opacity"], [0, 0.125], [1, 12.5]])
    book.worksheets[1]["B2"].number_format = "0.0%"
    book.worksheets[1]["B3"].number_format = '0.0" %"'
    book.save(tmp_path / "log.xlsx")
    assert list(read_trace(tmp_path / "log.xlsx")) == [(0, {"n": 12.5}), (1, {"n": 12.5})]


def test_a_workbook_with_two_traces_or_with_damage_is_refused(tmp_path):
    path = tmp_path / "log.xlsx"
    workbook(path, [["time_s", "k"], [0, 1]], [["time_s", "k"], [0, 2]])
    with pytest.raises(InputError, match="sheet `Sheet1` and sheet `Sheet2` both"):
        list(read_trace(path))
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="not a sound"):
        list(read_trace(path))


def test_a_ukrainian_loggers_file_gives_the_clean_files_result(sootline, tmp_path):
    lines = ["Протокол вимірювання", "", "N;Час;K, 1/м;Димність, %;Оберти, об/хв;Олива, °C"]
    for number, line in enumerate((TRACES / "smoke-truck.csv").read_text().splitlines()[1:], 1):
        seconds, *cells = line.split(",")
        clock = datetime.fromisoformat("2026-03-31 23:59:30") + timedelta(seconds=float(seconds))
        lines.append(";".join([str(number), f"{clock:%H:%M:%S.%f}", *cells]).replace(".", ","))
    (tmp_path / "log.csv").write_bytes("\r\n".join(lines).encode("cp1251"))
    clean, saved = (
        sootline("replay", path, "--json").json for path in (TRACES / "smoke-truck.csv", tmp_path / "log.csv")
    )
    assert clean["result"] is not None
    assert (saved["result"], saved["cycles"]) == (clean["result"], clean["cycles"])


def test_memory_does_not_grow_with_the_trace(write):
    def peak_bytes(rows):
        path = write("long.csv", "time_s,k\n" + "".join(f"{row}.5,0.{row:020}\n" for row in range(rows)))
        tracemalloc.start()
        try:
            assert sum(1 for _ in read_trace(path)) == rows
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak_bytes(30_000) < 1.3 * peak_bytes(10_000)


PIECES = [
    *'\n\n\n,,,;;\t"- .:',
    "time_s",
    "Time",
    "k",
    "n",
    "rpm",
    "mode",
    "(ms)",
    "0",
    "1",
    "1,234",
    "1e308",
    "10:00:00",
    "٣",
]


@settings(max_examples=400)
@given(st.sampled_from(["", "Time,k\n", "mode;n\n"]), st.lists(st.sampled_from(PIECES), max_size=30))
def test_any_text_is_read_in_order_of_time_or_refused(tmp_path_factory, header, pieces):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(header + "".join(pieces), encoding="utf-8")
    try:
        times = times_of(read_trace(path))
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert times == sorted(times)
        assert times[0] == 0
