import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.console import Console

from sootline.config.messages import as_json, catalogue, languages
from sootline.config.notices import Notice
from sootline.daemon.reports.banner import banner
from sootline.daemon.reports.console import as_shown
from sootline.daemon.reports.gauge import gauge_lines
from sootline.daemon.reports.live import live_display, screen
from sootline.daemon.reports.model import Column, Row, Table
from sootline.daemon.reports.tables import table_lines
from sootline.daemon.reports.terminal import print_budget_document, print_result
from sootline.daemon.reports.wording import Words

from support.reports import MARKUP, STATION, TRUCK
from support.system import DATA

GAUGE = {"target_rpm": 3000, "low_rpm": 2910, "high_rpm": 3090}


def terminal(width=80, height=24, encoding="utf-8", *, piped=False):
    """Strict about its encoding, so that a letter which it lacks fails the test."""
    file = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    return Console(file=file, width=width, height=height, force_terminal=not piped, color_system=None, markup=False)


def shown(console):
    return console.file.buffer.getvalue().decode(console.encoding)


def view_of(cycles=(), state="rest", procedure="smoke", **more):
    prompt = as_json(Notice("prompt.rest"))
    plain = {"time_s": 12.5, "prompt": prompt, "countdown_s": 5.2, "confirm": False, "gauge": None}
    return plain | {"procedure": procedure, "state": state, "live": {"k": 0.5, "rpm": 800}, "cycles": cycles} | more


@pytest.fixture
def smoke(sootline, write):
    options = ("--station", write("station.yaml", STATION), "--engine", "aspirated", "--vehicle", MARKUP + "\x1b[2J")
    return sootline("replay", DATA / "traces" / "smoke-slow-press.csv", *options, "--json").json


@pytest.mark.parametrize("language", languages())
def test_a_result_fits_any_terminal_and_loses_no_number(smoke, language):
    for width, encoding in (
        (80, "utf-8"),
        (120, "utf-8"),
        (80, "ascii"),
        (80, "cp1252"),
        (80, "cp1251"),
        (80, "cp437"),
    ):
        console = terminal(width, encoding=encoding)
        print_result(console, smoke, language)
        text = shown(console)
        assert max(map(len, text.splitlines())) <= width
        assert "?" not in text
        assert "\x1b" not in text
        assert all(f"{cycle['peak']:.3f}" in text.replace(",", ".") for cycle in smoke["cycles"])


@pytest.mark.parametrize(
    "arguments",
    [("noise", "84.1", "85.0", "84.6", "--limit", "90"), ("idle-gas", "0.4/90", "0.2/160", "--class", "three-way")],
)
def test_the_other_procedures_fit_eighty_columns(sootline, arguments):
    result = sootline("enter", *arguments, "--json").json
    for language in languages():
        console = terminal()
        print_result(console, result, language)
        assert max(map(len, shown(console).splitlines())) <= 80
        assert f" {catalogue(language)['verdict.' + result['verdict']]} " in shown(console)


def test_the_verdict_comes_last_and_a_users_text_stays_text(smoke):
    console = terminal(200, piped=True)
    print_result(console, smoke)
    assert MARKUP in shown(console)
    assert shown(console).splitlines()[-4].startswith(" PASS   K = (")


@pytest.mark.parametrize(
    ("language", "encoding", "statement"),
    [
        ("en", "utf-8", "K = (0.415 ± 0.081) m⁻¹"),
        ("uk", "utf-8", "K = (0,415 ± 0,081) м⁻¹"),
        ("en", "ascii", "K = (0.415 +/- 0.081) m^-1"),
        ("en", "cp1252", "K = (0.415 ± 0.081) m^-1"),
        ("uk", "cp1251", "K = (0,415 ± 0,081) м^-1"),
    ],
)
def test_the_worked_budget(sootline, write, language, encoding, statement):
    result = sootline("enter", "smoke", *TRUCK, "--station", write("station.yaml", STATION), "--json").json
    console = terminal(90, encoding=encoding)
    outputs = {"k_direct": result["budgets"]["k_direct"]}
    print_budget_document(console, {"title": None, "source": None, "warnings": [], "outputs": outputs}, language)
    heading, *table, totals, _worst_case = shown(console).strip().splitlines()
    assert heading == f"k_direct: {statement}"
    assert len(set(map(len, table))) == 1
    assert re.findall(r"\d+\.\d+", totals.replace(",", ".")) == [
        "0.41475",
        "0.0359522",
        "11.247",
        "2.25487",
        "0.0810675",
        "95.45",
    ]


def test_monte_carlo_is_drawn(sootline):
    console = terminal()
    print_budget_document(console, sootline("budget", "k_from_n", "--trials", "20000", "--json").json)
    assert all(each in shown(console) for each in ("20000 trials", "Shortest interval", "████", "First-order interval"))


def test_a_table_of_points_shows_each_interval_and_warning(sootline, write):
    model = write(
        "square.yaml", "inputs: {a: {value: 1, components: [{standard: 0.5}]}}\noutputs: {y: {model: a ** 2}}"
    )
    document = sootline("budget", model, "--table", write("a.csv", "a\n500\n0.1\n"), "--trials", "50000", "--json").json
    console = terminal(120)
    print_budget_document(console, document)
    assert "first order does not hold" in shown(console)
    assert "y, first at point 2" in shown(console)


def test_no_probability_is_given_without_an_uncertainty(sootline):
    assert "99.9" not in sootline("enter", "smoke", "0.4", "0.4", "0.4", "0.4", "--limit", "2.5").out


def test_ukrainian_is_romanised_where_the_terminal_has_no_cyrillic():
    assert as_shown("Шум і димність: ВІДПОВІДАЄ", terminal(encoding="ascii")) == "Shum i dymnist: VIDPOVIDAIE"


@given(st.integers(30, 120), st.lists(st.tuples(st.text("ab ", max_size=90), st.floats(-1e9, 1e9)), max_size=4))
def test_a_table_fits_and_keeps_its_numbers_whole(width, rows):
    columns = [Column("A long heading", numeric=False), Column("Value, m"), Column("Spare", optional=True)]
    table = Table(columns, [Row([name, f"{value:.3f}", "0"], remark=name) for name, value in rows])
    lines = [line.plain for line in table_lines(table, terminal(width))]
    assert max(map(len, lines)) <= width
    assert all(any(row.cells[1] in line for line in lines) for row in table.rows)


@pytest.mark.parametrize("language", languages())
def test_every_state_is_drawn_large_on_eighty_columns(language):
    states = [word for code, word in catalogue(language).items() if code.startswith("state.")]
    assert [word for word in states if len(banner(word, 80).splitlines()) != 5] == []


def test_a_word_that_cannot_be_drawn_is_written():
    assert banner("WAIT 6", 10) == "WAIT 6"
    assert banner("等", 80) == "等"


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize(("width", "height"), [(80, 24), (120, 40)])
def test_the_live_screen_fits_and_keeps_the_newest_cycle(smoke, language, width, height):
    cycles = [smoke["cycles"][3] | {"number": number} for number in range(1, 16)]  # void, so with a reason each
    lines = [line.plain for line in screen(view_of(cycles), terminal(width, height), Words(language))]
    assert len(lines) < height
    assert max(map(len, lines)) <= width
    assert any(line.startswith("15 ") for line in lines)
    assert "█" in lines[1]


@pytest.mark.parametrize(
    ("rpm", "advice", "side"),
    [
        (0, "too low", -1),
        (2909, "too low", -1),
        (2910, "on target", 0),
        (3090, "on target", 0),
        (3091, "too high", 1),
        (9000, "too high", 1),
    ],
)
def test_the_needle_is_in_the_band_only_when_the_speed_is(rpm, advice, side):
    empty, _ = gauge_lines(GAUGE, {}, terminal(), Words())
    scale, caption = gauge_lines(GAUGE, {"rpm": rpm}, terminal(), Words())
    needle = scale.plain.index("█")
    assert (needle > empty.plain.rindex("═")) - (needle < empty.plain.index("═")) == side
    assert caption.plain.endswith(f"{rpm} rpm: {advice}")


@pytest.mark.parametrize(("state", "advised"), [("hold", True), ("rev_up", True), ("rest", False), ("release", False)])
def test_the_gauge_never_contradicts_the_prompt(state, advised):
    lines = screen(view_of(state=state, procedure="noise", gauge=GAUGE), terminal(), Words())
    assert any("too low" in line.plain for line in lines) == advised


def test_a_pipe_gets_a_line_for_each_new_prompt_and_cycle():
    cycle = {"number": 1, "peak": 0.52, "top_rpm": 3491.0, "valid": True, "used": False, "faults": []}
    other = as_json(Notice("prompt.hold"))
    console = terminal(piped=True)
    with live_display(console) as show:
        for view in (view_of(), view_of(), view_of([cycle]), view_of([cycle], prompt=other)):
            show(view)
    assert shown(console).splitlines() == [
        "  12.5 s  WAIT: Let the engine idle.",
        "  12.5 s  Cycle 1, valid: K 0.520 m⁻¹; Top speed 3491 rpm.",
        "  12.5 s  WAIT: Keep the pedal down.",
    ]
