"""`enter idle-gas`: the limits of each class, and the budget of a reading."""

import math

import pytest
from GTC import ureal

from support.rig import codes

NAMES = ("co_idle", "hc_idle", "co_raised", "hc_raised")


@pytest.fixture
def enter(sootline):
    return lambda line, *more: sootline("enter", "idle-gas", *line.split(), *more, "--json")


@pytest.mark.parametrize(
    ("options", "limits"),
    [
        ("petrol --carburettor --cylinders 4", (3.5, 1200, 2.0, 600)),
        ("petrol --carburettor --cylinders 5", (3.5, 2500, 2.0, 1000)),
        ("petrol --carburettor --cylinders 4 --odometer-km 2999", (3.5, 1440, 2.0, 720)),
        ("petrol --carburettor --cylinders 4 --odometer-km 3000", (3.5, 1200, 2.0, 600)),
        ("natural-gas --cylinders 4", (1.5, 600, 1.0, 300)),
        ("natural-gas --cylinders 8 --odometer-km 0", (1.5, 2160, 1.0, 720)),
        ("lpg --cylinders 3", (3.5, 1200, 1.5, 600)),
        ("lpg --cylinders 6", (3.5, 2500, 1.5, 1000)),
        ("oxidation-catalyst --cylinders 6 --odometer-km 10", (1.0, 600, 0.6, 300)),
        ("three-way --cylinders 8 --odometer-km 10", (0.5, 100, 0.3, 100)),
    ],
)
def test_a_reading_at_its_limit_passes_and_one_just_over_fails(enter, options, limits):
    ran = enter("{}/{} {}/{} --class {}".format(*limits, options))
    assert (ran.status, {name: each["value"] for name, each in ran.json["limits"].items()}) == (
        0,
        dict(zip(NAMES, limits, strict=True)),
    )
    ran = enter("{}/{} {}/{} --class {}".format(*(each + 0.01 for each in limits), options))
    assert (ran.status, codes(ran.json["reasons"])) == (1, [f"over_limit.{name}" for name in NAMES])


@pytest.mark.parametrize("index", range(4))
def test_any_one_reading_fails_the_vehicle(enter, index):
    values = [each * (2 if at == index else 1) for at, each in enumerate((0.4, 90, 0.2, 60))]
    result = enter("{}/{} {}/{} --class three-way".format(*values)).json
    assert (result["verdict"], codes(result["reasons"])) == ("fail", [f"over_limit.{NAMES[index]}"])


def test_petrol_is_judged_at_raised_idle_only_with_a_carburettor(enter):
    result = enter("3.0/900 2.5/700 --class petrol --cylinders 4").json
    assert (result["verdict"], list(result["limits"]), len(result["results"])) == ("pass", list(NAMES[:2]), 4)
    assert enter("3.0/900 --class petrol --cylinders 4").status == 0
    assert enter("3.0/900 2.5/700 --class petrol --cylinders 4 --carburettor").status == 1


@pytest.mark.parametrize(("hc", "verdict"), [(1200, "pass"), (1201, "invalid"), (2501, "fail")])
def test_the_cylinders_are_needed_only_where_they_decide(enter, hc, verdict):
    assert enter(f"1/{hc} 1/100 --class lpg").json["verdict"] == verdict


def test_without_a_class_the_readings_are_only_measured(enter):
    result = enter("0,4%/90ppm 0,2/60").json
    assert (result["verdict"], [each["value"] for each in result["results"].values()]) == (
        "measured",
        [0.4, 90, 0.2, 60],
    )
    assert {"class_not_given", "budget_incomplete"} <= set(codes(result["warnings"]))


def test_the_certificate_corrects_the_reading_and_gives_its_budget(enter, write):
    station = write(
        "station.yaml",
        """
        instruments:
          gas:
            resolution: {co_percent: 0.01}
            calibration:
              co_percent: {correction: 0.03, expanded: 0.04, coverage_factor: 2}
              hc_ppm: {half_width: 5%}
        """,
    )
    result = enter("0.47/90 0.2/60 --class three-way --rule non-binary --station", station).json
    expected = ureal(0.47, 0.005 / math.sqrt(3)) + ureal(0.03, 0.02)
    co, hc = result["results"]["co_idle"], result["results"]["hc_raised"]
    assert (co["value"], co["standard_uncertainty"]) == pytest.approx((expected.x, expected.u))
    assert hc["standard_uncertainty"] == pytest.approx(3 / math.sqrt(3))
    assert (result["verdict"], result["limits"]["co_idle"]["conformance_probability"]) == ("conditional_pass", 0.5)
    assert "budget_incomplete" not in codes(result["warnings"])


def test_a_laboratory_row_serves_both_gases_only_as_a_percentage(enter, write):
    rows = "[{name: sampling, standard: 2%}, {name: leak, standard: 0.1}]"
    station = write("station.yaml", f"instruments: {{}}\nbudget_rows: {{idle-gas: {rows}}}")
    result = enter("0.4/90 0.2/60 --station", station).json
    assert [result["results"][name]["standard_uncertainty"] for name in NAMES] == pytest.approx(
        [0.008, 1.8, 0.004, 1.2]
    )
    [warning] = [each for each in result["warnings"] if each["code"] == "budget_rows_not_relative"]
    assert warning["params"] == {"rows": ["leak"]}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("0.4/90 --class three-way", "raised idle is missing"),
        ("0.4/90 0.2/60 0.2/60", "one reading too many"),
        ("0.4 0.2", "is not a reading"),
        ("nan/90 0.2/60", "is not a reading"),
        ("0.1/5 0.1/-2", "Type 0 for a digit or two"),
        ("90/0.4 60/0.2", "Write CO first"),
        ("0.4/0.02 0.2/60", "HC is in ppm"),
        ("0.4/1,300 0.2/60", "may be in thousands"),
        ("0.4/90 0.2/60 --class threeway", "Did you mean `three-way`"),
        ("0.4/90 0.2/60 --limit 0.5", "several quantities"),
    ],
)
def test_a_mistake_is_named(enter, line, words):
    ran = enter(line)
    assert (ran.status, words in ran.err) == (2, True), ran.err


@pytest.mark.parametrize(
    ("line", "verdict", "reasons"),
    [
        ("1.0/1999 --cylinders 6", "pass", []),
        ("1.0/2000 --cylinders 6", "invalid", ["saturated_cannot_pass"]),
        ("1.0/2000 --cylinders 4", "fail", ["over_limit.hc_idle"]),
        ("4.0/2000 --cylinders 6", "fail", ["over_limit.co_idle"]),
        ("1.0/900 1.0/2000 --cylinders 6", "pass", []),  # raised idle is not judged
    ],
)
def test_a_reading_at_the_top_of_the_range_is_a_lower_bound(sootline, enter, write, line, verdict, reasons):
    options = ("--class", "petrol", "--station", write("lane.yaml", "instruments: {gas: {range: {hc_ppm: 2000}}}"))
    result = enter(line, *options).json
    assert (result["verdict"], codes(result["reasons"])) == (verdict, reasons)
    assert ("saturated" in codes(result["warnings"])) is ("2000" in line and verdict != "invalid")
    assert not sootline("enter", "idle-gas", *line.split(), *options).err


def test_a_full_display_is_a_lower_bound_with_no_range(enter):
    assert enter("1.0/9999 --class petrol --cylinders 6").json["results"]["hc_idle"]["lower_bound"]


@pytest.mark.parametrize("rule", ["guarded", "guarded-rejection", "non-binary"])
def test_a_rule_that_needs_the_uncertainty_gives_no_verdict_without_it(enter, rule):
    result = enter(f"0.499/99 0.299/99 --class three-way --rule {rule}").json
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["rule_needs_uncertainty"])


@pytest.mark.parametrize(("hc", "verdict"), [(80, "pass"), (95, "invalid")])
def test_a_resolution_alone_serves_only_far_from_the_limit(enter, write, hc, verdict):
    station = write("lane.yaml", "instruments: {gas: {resolution: {co_percent: 0.01, hc_ppm: 1}}}")
    assert enter(f"0.2/{hc} 0.1/40 --class three-way --rule guarded --station", station).json["verdict"] == verdict


@pytest.mark.parametrize(
    ("co", "hc", "verdict"),
    [
        (0.48, 50, "conditional_pass"),
        (0.48, 105, "conditional_fail"),
        (0.52, 95, "conditional_fail"),
        (0.52, 115, "fail"),
        (0.52, 108, "invalid"),  # HC is saturated, and so may fail outright
    ],
)
def test_the_verdict_is_the_worst_of_the_readings(enter, write, co, hc, verdict):
    """U is 0.04 % and 10 ppm, and the limits are 0.5 % and 100 ppm."""
    lines = "{co_percent: {expanded: 0.04, coverage_factor: 2}, hc_ppm: {expanded: 10, coverage_factor: 2}}"
    station = write("lane.yaml", f"instruments: {{gas: {{calibration: {lines}, range: {{hc_ppm: 108}}}}}}")
    assert enter(f"{co}/{hc} 0.1/40 --class three-way --rule non-binary --station", station).json["verdict"] == verdict


@pytest.mark.parametrize(
    ("line", "verdict", "code"),
    [
        ("2.5/300 0.01/8 --class lpg --cylinders 4", "invalid", "gas_too_clean"),
        ("0.01/8 0/0 --class three-way", "pass", "no_exhaust_seen"),
    ],
)
def test_only_a_catalyst_may_read_like_air(enter, line, verdict, code):
    result = enter(line).json
    assert (result["verdict"], code in codes(result["reasons"] + result["warnings"])) == (verdict, True)


@pytest.mark.parametrize("name", ["LPG", "Fleet"])
def test_a_class_is_found_in_capitals_or_as_its_profile_spells_it(enter, write, name):
    own = "extends: idle-co-hc\nlimits: {Fleet: {co_percent: [3.5, 1], hc_ppm: [300, 200], source: a fleet}}"
    result = enter(f"1/100 0.5/100 --class {name} --profile", write("own.yaml", own)).json
    assert result["limits"]["co_idle"]["value"] == 3.5


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("1/300 --class petrol", {"cylinders_assumed", "raised_not_judged"}),
        ("1/300 1/300 --class lpg --cylinders 4", set()),
        ("1/300 0/0 --class lpg", set()),  # it is invalid, so nothing was assumed
        ("0/0 0/0", {"no_exhaust_seen"}),
    ],
)
def test_what_was_assumed_or_left_out_is_told(enter, line, expected):
    assert (
        set(codes(enter(line).json["warnings"])) & {"cylinders_assumed", "raised_not_judged", "no_exhaust_seen"}
        == expected
    )


def test_the_readings_of_an_invalid_test_are_listed_as_unused(enter):
    assert [each["used"] for each in enter("1/1500 1/300 --class lpg").json["cycles"]] == [False, False]


def test_a_laboratory_row_leaves_the_value_and_is_named_by_its_kind_if_it_has_no_name(enter, write):
    station = write("lane.yaml", "instruments: {}\nbudget_rows: {idle-gas: [{standard: 2%}, {half_width: 3}]}")
    result = enter("0.4/90 0.2/60 --station", station).json
    assert result["results"]["co_idle"]["value"] == 0.4
    assert [each["params"]["rows"] for each in result["warnings"] if "rows" in each["params"]] == [["error limit"]]


@pytest.mark.parametrize("option", ["", "--class three-way"])
def test_limits_are_called_unverified_only_if_there_are_any(enter, option):
    assert ("limits_unverified" in codes(enter(f"0.4/90 0.2/60 {option}").json["warnings"])) is bool(option)
