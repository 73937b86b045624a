import csv
import io
import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sootline.daemon.records.spreadsheet import write_csv


def read_back(*cells, delimiter=","):
    stream = io.StringIO(newline="")
    write_csv(stream, [cells])
    return [cell for row in csv.reader(io.StringIO(stream.getvalue(), newline=""), delimiter=delimiter) for cell in row]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", "-", "-inf", "\n1"])
def test_text_that_could_start_a_formula_gets_an_apostrophe(text):
    (cell,) = read_back(text)
    assert cell.startswith("'")
    assert cell.replace("'", "") == text


def test_numbers_stay_numbers_unrounded():
    assert read_back(-0.1 - 0.2, -3, 1e-30, "-0.5") == ["-0.30000000000000004", "-3", "1e-30", "-0.5"]


def test_plain_text_is_untouched_and_what_is_no_number_is_empty():
    assert read_back('АА-12 "x", a=b', None, math.inf, math.nan, True) == ['АА-12 "x", a=b', "", "", "", "true"]


@given(st.lists(st.text('=+-@;,"\t\r\n a', max_size=8), max_size=3), st.sampled_from(",;\t"))
def test_no_cell_is_a_formula_whichever_separator_the_spreadsheet_assumes(texts, delimiter):
    for cell in read_back("id", *texts, delimiter=delimiter):
        assert not re.match(r"\s*[-=+@]", cell)
