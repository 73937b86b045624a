import pytest

from sootline.config.notices import InputError
from sootline.daemon.records.tables import Row, read_table


@pytest.fixture
def values(write):
    return lambda text, **units: [row.values for row in read_table(write("table.csv", text), units)]


def test_a_row_has_its_line_its_values_and_its_labels(write):
    path = write("table.csv", "Bench 2\n\nPoint;P, hPa;m\n;;g\nidle;1009;250\nrated;;500,5\nTotal;1009;750,5\n")
    assert list(read_table(path, {"p": "kPa", "m": "kg", "T": "K"})) == [
        Row(5, {"p": 100.9, "m": 0.25}, {"Point": "idle"}),
        Row(6, {"m": 0.5005}, {"Point": "rated"}),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a;b\n1,234;2,345\n", [1.234]),
        ("a,b\n1.234,2.345\n", [1.234]),
        ("a\tb\n1,234\t2,5\n", [1.234]),
        ('a,b\n"1,234",2.5\n', [1234]),
        ("a;b\n987;2,5\n1.234;2,5\n", [987, 1234]),
        ("a;b\n1.234,5;1\n1.234;1\n", [1234.5, 1234]),
        ("a,b\n-,-\n0.5,1\n", [0.5]),
        ("a\n0,5\n1,25\n", [0.5, 1.25]),
        ("a\n0.5\n−1.25", [0.5, -1.25]),
        ("a, kPa\n0.5\n1.25\n", [0.5, 1.25]),
    ],
)
def test_decimal_marks_and_thousands(values, text, expected):
    assert [row["a"] for row in values(text, a="")] == expected


def test_letter_case_counts_where_it_tells_names_apart(values):
    assert values("N,n\n40,1500\n", n="", N="") == [{"N": 40, "n": 1500}]
    assert values("n,x\n1500,1\n", n="", N="") == [{"n": 1500}]


def test_names_that_are_also_units(values):
    assert values("x,m,s,K\n1,2,3,4\n", x="", m="", s="", K="") == [{"x": 1, "m": 2, "s": 3, "K": 4}]
    assert values("x,m,s\n1,2\n", x="", m="", s="") == [{"x": 1, "m": 2}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T\tb\n1,234\t2\n", "line 2: in column `T`, `1,234` may be 1234"),
        ("T;b\n1.234;2,5\n", "line 2: .* may be 1234"),
        ("T,b\n1,2\nwarm,2\n", "line 3: .* not a number"),
        ("T,b\n5%,2\n", "line 2: .* not a number"),
        ("T (°C),b\n20,2\n", "line 1: .* is in °C, but its quantity is in K"),
        ("T (bar),b\n20,2\n", "is in bar"),
        ("T, K\n290,5\n", "the unit `K` stands as a column"),
        ("T,T\n1,2\n", "both `T` and `T`"),
        ("x,y\n1,2\n", "no column is named after any of T. The columns are `x`, `y`"),
        ("T,b\n1,2\n3,4\n5", "line 4: the file ends"),
    ],
)
def test_a_table_in_doubt_is_refused(values, text, message):
    with pytest.raises(InputError, match=message):
        values(text, T="K")
