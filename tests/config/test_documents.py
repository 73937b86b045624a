from datetime import date

import pytest

from sootline.config import documents
from sootline.config.notices import InputError
from sootline.config.schema import Section


class Inner(Section):
    a: float = 0
    b: float = 0


class Model(Section):
    name: str = ""
    certificate: str | None = None
    length: float | None = None
    unit: int = 0
    on: bool = False
    readings: list[float] = []
    inner: Inner = Inner()
    other: Inner = Inner()
    valid_until: date | None = None


def build(text):
    return documents.parse(text, "f.yaml").validate(Model)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Пост № 1, Харків", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")]
    + [("Prüfstraße 1, Besançon, été", "cp1252"), ("ТОВ «АвтоТехСервіс»", "cp1251")],
)
def test_notepads_encodings(tmp_path, name, encoding):
    (tmp_path / "f.yaml").write_bytes(f"name: {name}\r\nlength: 0.43\r\n".encode(encoding))
    assert documents.load(tmp_path / "f.yaml").data == {"name": name, "length": 0.43}


@pytest.mark.parametrize("raw", ["Харків".encode() + b"\xe9", "検査ライン".encode("cp932")])
def test_an_unknown_encoding_is_not_read_as_another(tmp_path, raw):
    (tmp_path / "f.yaml").write_bytes(b"unit: 1\nname: " + raw)
    with pytest.raises(InputError, match=r"line 2: .* Save the file as UTF-8"):
        documents.load(tmp_path / "f.yaml")


@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        ("length: 1e-3", "length", 0.001),
        ("length: −.5", "length", -0.5),
        ("length:\u00a00.43", "length", 0.43),
        ("length:\t0.43\t# m", "length", 0.43),
        ("length: 010", "length", 10),
        ("unit: 010", "unit", 10),
        ("unit: 0x10", "unit", 16),
        ("certificate: 12.10", "certificate", "12.10"),
        ("certificate: 12e3", "certificate", "12e3"),
        ("certificate:", "certificate", None),
        ("name: и\u0306", "name", "й"),
        ("name: no", "name", "no"),
        ("readings: [8,10]", "readings", [8, 10]),
        ("readings: [13.6,17,18]", "readings", [13.6, 17, 18]),
        ("inner: {a: 1,b: 2}", "inner", Inner(a=1, b=2)),
        ("inner:\n\ta: 1\n\t\n\tb: 2", "inner", Inner(a=1, b=2)),
        ("inner: &x {a: 1, b: 2}\nother: {b: 3, <<: *x}", "other", Inner(a=1, b=3)),
        ("other: {<<: [{a: 1}, {a: 2, b: 3}]}", "other", Inner(a=1, b=3)),
        *(
            (f"valid_until: {spelling}", "valid_until", date(2027, 5, 1))
            for spelling in ("2027-05-01", "2027/5/1", "01.05.2027", "1 May 2027", "1 травня 2027 р.", "20270501")
        ),
        ("valid_until: 5/31/2027", "valid_until", date(2027, 5, 31)),
    ],
)
def test_a_value_is_what_its_writer_meant(text, key, expected):
    assert getattr(build(text), key) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("length: 0,43", "as in 0.43"),
        ("inner: {a: 0,43}", "Write 0.43 with a point"),
        ("inner: {a: 0,05, b: 2}", "Write 0.05 with a point"),
        ("readings: [0,43]", "write 0.43 with a point"),
        ("readings: [13,6, 16,88]", "write 13.6 with a point"),
        ("readings: [13,6,16,88]", "write 13.6 with a point"),
        ("readings: [13.6, 16,88]", "write 16.88 with a point"),
        ("readings: [1,013.2, 1,014.5]", "write 1013.2;"),
        ("readings: [13.6,17,05]", "write 17.05 with a point"),
        ("inner: {a: 9,600}", "Write 9600, or 9.600 with a point"),
        ("inner: {a: %}", 'in quotes, as in "%"'),
        ("name: lane: 1", "holds a colon in quotes"),
        ("length = 0.43\nunit: 1", "with a colon"),
        ("---\nunit: 1", "second document"),
        ("length: 1:30", "valid number"),
        ("length: .inf", "valid number"),
        ("length: 1e999", "finite"),
        (f"length: {'9' * 5000}", "finite"),
        ("length: true", "should be a number, not true"),
        ("readings: [1, false]", "`readings.1` should be a number"),
        ("length:", "has no value"),
        ("inner: {a:1}", "space after the colon"),
        ("length:0.43\nunit: 1", "space after the colon"),
        ("on: false", "given twice, first on line 1"),
        ("valid_until: 01/05/2027", "either of two"),
        ("valid_until: 2027-02-30", "not a date"),
        ("valid_until: 0", "should be a date"),
        ('name: "C:\\users"', "single quotes"),
        ("name: !!python/name:os.system x", "tags"),
        ("name: \x00", "not text"),
        ("inner: &x {a: *x}", "stands for nothing"),
        ("inner: {<<: 1}", "merges only mappings"),
        ("[a]: 1", "plain name"),
        ("lenght: 1", "Did you mean `length`"),
    ],
    ids=lambda value: value[:24],
)
def test_a_trap_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=f"^f.yaml, line 2: .*{message}"):
        build("on: true\n" + text)


def test_tabs_among_spaces_are_refused_since_their_width_decides():
    with pytest.raises(InputError, match=r"line 3: .* spaces, not with tabs"):
        build("inner:\n  a: 1\n\tb: 2\n")


def test_a_part_keeps_its_lines():
    with pytest.raises(InputError, match="line 4"):
        documents.parse("name: x\ninner:\n  a: 1\n  b: x\n", "f.yaml").part("inner").validate(Inner)


def test_a_list_that_replaces_another_has_none_of_its_lines():
    base = documents.parse("points:\n  - {a: 1}\nb: {c: 1}\n", "base.yaml")
    merged = documents.parse("points: [{}]\nb: {d: 1}\n", "own.yaml").over(base)
    assert (merged.place(("points", 0, "a")), merged.place(("b", "c"))) == ("own.yaml, line 1", "base.yaml, line 3")
