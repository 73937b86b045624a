"""Typed-in peaks: the acceptance rule, the four budgets and the limits, as `sootline enter` gives them."""

import math

import GTC
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.rig import codes
from support.system import ROOT
from support.traces import entered, used

STATION = ROOT / "config" / "stations" / "example.yaml"
TRUCK = ["0.340/13.6", "0.430/16.88", "0.459/17.9", "0.430/16.88"]
K_LINE, N_LINE = {"expanded": 0.05, "coverage_factor": 2}, {"expanded": 2.0, "coverage_factor": 2}
FIGURES = ("value", "standard_uncertainty", "dof", "coverage_factor", "expanded_uncertainty")


@pytest.mark.parametrize(
    ("name", "figures", "sensitivity"),
    [
        ("k_direct", (0.41475, 0.0359522, 11.247, 2.25487, 0.0810675), 1),
        ("n_direct", (16.315, 1.36997, 13.745, 2.21180, 3.03011), 1),
        ("k_from_n", (0.414210, 0.0380711, 13.745, 2.21180, 0.0842058), 0.0277897),
        ("n_from_k", (16.3344, 1.29342, 11.247, 2.25487, 2.91650), 35.9762),
    ],
)
def test_the_worked_budgets(sootline, name, figures, sensitivity):
    result = sootline("enter", "smoke", *TRUCK, "--station", STATION, "--json").json
    budget = result["budgets"][name]
    assert [budget[key] for key in FIGURES] == pytest.approx(figures, rel=4e-5)
    assert [(row["type"], row["dof"]) for row in budget["rows"]] == [("A", 3), ("B", None)]
    assert [row["sensitivity"] for row in budget["rows"]] == pytest.approx([sensitivity] * 2, rel=1e-5)
    assert (result["verdict"], result["result"]["text"]) == ("measured", "K = (0.415 ± 0.081) m⁻¹")


@settings(max_examples=60)
@given(
    base=st.integers(5, 500),
    steps=st.lists(st.integers(0, 25), min_size=4, max_size=4, unique=True).map(sorted),
    correction=st.floats(-0.04, 0.04),
    expanded=st.floats(0.01, 0.3),
    path_m=st.sampled_from([0.215, 0.364, 0.43]),
)
def test_random_peaks_agree_with_gtc(base, steps, correction, expanded, path_m):
    ks = [(base + step) / 100 for step in steps]
    ns = [round(100 * (1 - math.exp(-k * path_m)), 2) for k in ks]
    lines = {
        "k": K_LINE | {"correction": correction, "expanded": expanded},
        "n": N_LINE | {"correction": 10 * correction},
    }
    budgets = entered(
        [f"{k}/{n}" for k, n in zip(ks, ns, strict=True)], {"calibration": lines, "path_length_m": path_m}
    )["budgets"]
    k = GTC.type_a.estimate(ks) + GTC.ureal(correction, expanded / 2)
    n = GTC.type_a.estimate(ns) + GTC.ureal(10 * correction, 1.0)
    converted = {"k_from_n": -GTC.log(1 - n / 100) / path_m, "n_from_k": 100 * (1 - GTC.exp(-k * path_m))}
    for name, y in ({"k_direct": k, "n_direct": n} | converted).items():
        assert [budgets[name][key] for key in FIGURES[:3]] == pytest.approx([y.x, y.u, y.df], rel=1e-9)
        assert budgets[name]["coverage_factor"] == pytest.approx(GTC.reporting.k_factor(int(y.df), 95.45), rel=2e-5)


@pytest.mark.parametrize(
    ("values", "objection"),
    [
        ("0.340 0.430 0.459 0.430", None),
        ("0.30 0.55 0.40 0.41", None),  # 0.55 - 0.30 exceeds 0.25 in floating point
        ("0.30 0.551 0.40 0.41", "outside_band"),
        ("0.60 0.55 0.50 0.45", "decreasing"),
        ("0.60 0.55 0.55 0.45", None),
        ("0,43 0,43 0,43 0,43", None),
        ("0,43; 0,43; 0.43, 0.43", None),
        ("0.4 0.5 0.45", "too_few_cycles"),
        ("0.4 0.5 0.45 0.5 1.0 0.5", "outside_band"),  # the first four agree, but six are needed
    ],
)
def test_the_acceptance_rule(values, objection):
    result = entered(values)
    assert (result["verdict"], codes(result["reasons"])) == (
        ("invalid", [objection]) if objection else ("measured", [])
    )


@pytest.mark.parametrize(("values", "verdict"), [("0.60 0.55 0.55 0.45", "invalid"), ("0 0 0 0", "measured")])
def test_a_profile_may_count_ties_as_decreasing(write, values, verdict):
    profile = write("ties.yaml", "extends: dstu-4276\nacceptance: {ties_decrease: true}\n")
    assert entered(values, profile=str(profile))["verdict"] == verdict


def test_fewer_than_six_values_and_values_after_the_acceptance_earn_a_warning():
    five, six, seven = (
        entered(" ".join(["0.9"] + ["0.5"] * count + last)) for count, last in ((4, []), (5, []), (5, ["2"]))
    )
    assert used(five) == used(six) == used(seven) == [0.5] * 4
    assert [codes(each["warnings"])[0] for each in (five, six, seven)] == [
        "taken_as_last",
        "budget_incomplete",
        "later_values_ignored",
    ]


@pytest.mark.parametrize(
    ("values", "lines", "names", "value"),
    [
        ("0.340 0.430 0.459 0.430", {"k": K_LINE, "n": N_LINE}, ["k_direct", "n_from_k"], 0.41475),
        ("13.6% 16,88% 17.9% 16.88%", {"k": K_LINE, "n": N_LINE}, ["n_direct", "k_from_n"], 0.414210),
        (TRUCK, {"n": N_LINE}, ["n_direct", "k_from_n"], 0.414210),
        (TRUCK, {"k": K_LINE | {"correction": 0.02}}, ["k_direct", "n_from_k"], 0.43475),
    ],
)
def test_a_budget_needs_its_quantity_and_its_calibration(values, lines, names, value):
    result = entered(values, {"calibration": lines})
    assert (list(result["budgets"]), result["result"]["value"]) == (names, pytest.approx(value, abs=1e-6))


def test_with_no_calibration_type_a_stands_alone_with_a_warning():
    result = entered(TRUCK)
    assert [row["type"] for row in result["budgets"]["k_direct"]["rows"]] == ["A"]
    assert "budget_incomplete" in codes(result["warnings"])


def test_declared_rows_join_the_budgets():
    smoke = {
        "calibration": {"k": K_LINE, "n": N_LINE},
        "resolution": {"k": 0.01},
        "path_length_uncertainty": {"half_width": 0.003},
    }
    own = {"budget_rows": {"smoke": [{"name": "probe placement", "half_width": 0.3}]}}
    budgets = entered(TRUCK, smoke, station=own)["budgets"]
    rows = {name: {row["source"]: row["contribution"] for row in budget["rows"]} for name, budget in budgets.items()}
    assert rows["k_direct"]["resolution"] == pytest.approx(0.01 / math.sqrt(12))
    assert rows["k_direct"]["probe placement"] == pytest.approx(0.3 / math.sqrt(3))
    assert rows["k_from_n"]["probe placement"] == pytest.approx(0.3 / math.sqrt(3), rel=1e-3)
    assert rows["k_from_n"]["path length"] == pytest.approx(0.414210 / 0.43 * 0.003 / math.sqrt(3), rel=1e-5)


@pytest.mark.parametrize(
    ("arguments", "verdict", "status", "limit"),
    [
        ("", "measured", 0, None),
        ("--engine aspirated", "fail", 1, 2.5),
        ("--engine turbocharged", "pass", 0, 3.0),
        ("--engine aspirated --limit 2,7", "pass", 0, 2.7),
        ("--limit 2.72 --rule guarded", "fail", 1, 2.72),
        ("--limit 2.68 --rule guarded-rejection", "pass", 0, 2.68),
        ("--limit 2.72 --rule non-binary", "conditional_pass", 0, 2.72),
        ("--limit 2.68 --rule non-binary", "conditional_fail", 1, 2.68),
        ("--profile un-r24 --engine aspirated", "measured", 0, None),
        ("--profile eu-2014-45 --class euro-6 --engine turbocharged", "fail", 1, 0.7),
        ("--profile eu-2014-45 --class before-1980 --engine aspirated", "measured", 0, None),
    ],
)
def test_limits_rules_and_exit_status(sootline, arguments, verdict, status, limit):
    ran = sootline("enter", "smoke", *["2.7"] * 6, "--station", STATION, "--json", *arguments.split())
    assert (ran.json["verdict"], ran.status, (ran.json["limit"] or {}).get("value")) == (verdict, status, limit)


def test_a_limit_that_was_not_checked_against_the_standard_says_so():
    assert "limit_unverified" in codes(entered(TRUCK, engine="aspirated")["warnings"])


def test_the_directive_takes_the_last_three_with_no_band():
    assert used(entered("3 2.8 2.6 2.0 1.5 1.0", profile="eu-2014-45")) == [2.0, 1.5, 1.0]


def test_a_k_and_an_n_that_cannot_both_be_right_earn_a_warning():
    assert "k_and_n_disagree" in codes(entered([*TRUCK[:3], "0.43/61.88"])["warnings"])


@pytest.mark.parametrize("value", ["abc", "nan", "inf", "1e3", "101%", "0.4/", "0.4/120", "1.2.3", "75", "-0.4"])
def test_a_value_that_is_no_peak_is_refused(sootline, archive, value):
    ran = sootline("enter", "smoke", "0.4", "0.4", "0.4", value, "--data", archive.folder)
    assert (ran.status, value in ran.err, list(archive.folder.rglob("*.jsonl"))) == (2, True, [])
