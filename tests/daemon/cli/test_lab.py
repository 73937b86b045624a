"""`lab` and `convert`. The manual's examples, which run too, cover their plain output."""

import math
import shlex

import pytest
from pytest import approx

from support.models import printed


def test_convert(sootline):
    document = sootline("convert", "16,315", "--from", "N", "--to", "K", "--uncertainty", 2, "--json").json
    assert (document["value"], document["uncertainty"]) == (printed("0.414210"), approx(2 * 0.0277897))
    assert (document["unit"], document["warnings"]) == ("1/m", [])


def test_convert_says_what_is_empirical_and_unverified(sootline):
    shown = sootline("convert", 3.37, "--from", "bosch", "--to", "soot", "--method", "alkidas").out
    assert all(each in shown for each in ("193.3", "factor of two", "unverified"))


def test_readings_may_be_negative_or_come_from_a_table(sootline, write):
    readings = ["-1,0", "-1,1", "-0,9", "-1,0", "-5"]
    table = write("t.csv", "no;error\n" + "".join(f"{i};{each}\n" for i, each in enumerate(readings)))
    typed, read = (sootline("lab", "grubbs", *each, "--json").json for each in (readings, ["error", "--table", table]))
    assert typed == read
    assert (typed["rejected"], typed["mean"]) == ([-5], approx(-1))


def test_groups_in_a_table_may_differ_in_size(sootline, write):
    table = write("t.csv", "Mon,Tue\n1,3\n1,3\n,3\n")
    document = sootline("lab", "anova", "Mon", "Tue", "--table", table, "--json").json
    assert (document["f"], document["groups_differ"], document["standard_uncertainty"]) == (None, True, approx(1))


def test_a_line_from_a_table(sootline, write):
    table = write("t.csv", "t,b\n0,0\n1,2\n2,1\n")
    outputs = sootline("lab", "line", "--x", "t", "--y", "b", "--table", table, "--at", 1, "--json").json["outputs"]
    assert (outputs["slope"]["value"], outputs["y"]["standard_uncertainty"]) == approx((0.5, math.sqrt(0.5)))


def test_dynamic_takes_any_column_and_warns_of_a_record_that_is_no_period(sootline, write):
    rows = "".join(f"{i / 100},{math.sin(2 * math.pi * i / 100)},{i}\n" for i in range(100))
    options = ["--response-time", math.log(10) / (2 * math.pi), "--json"]
    trace = write("t.csv", f"time_s,Wave form,ramp\n{rows}")
    wave, ramp = (
        sootline("lab", "dynamic", trace, "--quantity", each, *options).json for each in ("Wave form", "ramp")
    )
    assert (wave["standard_uncertainty"], wave["warnings"]) == (approx(0.5), [])
    assert ramp["warnings"][0]["code"] == "record_ends_differ"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("convert -1 --from k --to n", "off its scale"),
        ("convert nan --from k --to n", "not a finite number"),
        ("convert 95 --from n --to bosch", "above the table"),
        ("convert 40 --from n --to k --uncertainty -1", "not negative"),
        ("convert 0 --from soot --to bosch --method alkidas --uncertainty 1", "no finite slope"),
        ("lab grubbs 1 2 x", "not a number"),
        ("lab grubbs y --table TABLE", "y"),
        ("lab anova '1 2' 3", "group 2"),
        ("lab anova --size 5 '1 2' 3", "group 2"),
        ("lab least-squares a b", "no equation"),
        ("lab line --x time_s --y n --table TABLE", "line 3: `n` has no value"),
        ("lab errors --random-error 1 --type-b 1", "either"),
        ("lab errors --random-error 1 --probability 95", "0.95 or 0.99"),
        ("lab dynamic TABLE", "either"),
        ("lab dynamic TABLE --response-time 1", "no column holds `k`"),
        ("lab dynamic TABLE --denominator '1 1' --tolerance 0.1", "Give both"),
    ],
)
def test_bad_usage(sootline, write, command, message):
    table = write("t.csv", "time_s,n\n0,1\n1,\n2,3\n")
    ran = sootline(*(table if each == "TABLE" else each for each in shlex.split(command)))
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err
