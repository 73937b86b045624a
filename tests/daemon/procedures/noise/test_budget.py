"""Typed-in levels, and the budget against its worked values and GTC."""

import math

import GTC
import pytest

from support.rig import codes
from support.traces import used

STATION = "instruments: {sound: {driver: nti-xl2, calibration: {level: {correction: 0, half_width: 0.7}}}}"
RUNS = ("84.1", "85.0", "84.6")


@pytest.fixture
def enter(sootline, write):
    def run(*arguments, station=STATION):
        return sootline("enter", "noise", *arguments, "--station", write("station.yaml", station), "--json")

    return run


@pytest.mark.parametrize("profile", ["un-r51-02", "eu-540-2014"])
def test_the_worked_example(enter, profile):
    result = enter(*RUNS, "--profile", profile).json
    summary, rows = result["result"], result["budgets"]["level"]["rows"]
    assert (result["verdict"], summary["value"], summary["text"]) == ("measured", 85.0, "L = (85.0 ± 1.2) dB")
    assert [(row["type"], row["dof"]) for row in rows] == [("A", 2), ("B", None)]
    assert rows[0]["standard_uncertainty"] == pytest.approx(0.343510, abs=5e-7)
    assert summary["standard_uncertainty"] == pytest.approx(0.530408, abs=5e-7)
    assert summary["dof"] == pytest.approx(11.369, abs=5e-4)
    assert summary["expanded_uncertainty"] == pytest.approx(1.19600, abs=5e-6)


def test_the_mean_has_the_usual_type_a_term(enter, write):
    result = enter(*RUNS, "--profile", write("mean.yaml", "extends: eu-540-2014\nresult: mean")).json["result"]
    reference = GTC.type_a.estimate([84.1, 85.0, 84.6]) + GTC.ureal(0, GTC.type_b.uniform(0.7))
    assert (result["value"], result["standard_uncertainty"], result["dof"]) == pytest.approx(
        (reference.x, reference.u, reference.df)
    )


@pytest.mark.parametrize(
    ("result", "deviation", "u", "dof"),
    [("max", 1.0, 0.761790, 200), ("mean", 1.0, 1 / math.sqrt(3), 200), ("max", 0.4, 0.343510, 2)],
)
def test_a_pooled_repeatability_stands_in_where_it_is_the_larger(enter, write, result, deviation, u, dof):
    text = f"extends: un-r51-02\nresult: {result}\npooled_repeatability: {{deviation: {deviation}, dof: 200}}"
    row = enter(*RUNS, "--profile", write("pooled.yaml", text)).json["budgets"]["level"]["rows"][0]
    assert (row["standard_uncertainty"], row["dof"]) == (pytest.approx(u, abs=5e-7), dof)
    assert row["source"] == ("repeatability" if dof == 2 else "pooled repeatability")


def test_declared_rows_join_the_budget(enter):
    station = """
        instruments:
          sound:
            resolution: {level_db: 0.1}
            calibration:
              level: {correction: -0.2, half_width: 0.7}
              calibrator: {expanded: 0.3, coverage_factor: 2}
        budget_rows: {noise: [{name: microphone position, standard: 0.4}]}
    """
    budget = enter(*RUNS, station=station).json["budgets"]["level"]
    assert budget["value"] == pytest.approx(84.8)
    assert {row["source"]: row["contribution"] for row in budget["rows"][1:]} == pytest.approx(
        {
            "calibration": 0.7 / math.sqrt(3),
            "calibrator": 0.15,
            "resolution": 0.1 / math.sqrt(12),
            "microphone position": 0.4,
        }
    )


def test_without_a_certificate_type_a_stands_alone(sootline):
    result = sootline("enter", "noise", "85", "85", "85", "--json").json
    assert result["result"]["standard_uncertainty"] == 0
    assert "budget_incomplete" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("options", "verdict", "status"),
    [("--limit 85", "pass", 0), ("--limit 84.9", "fail", 1), ("--limit 86 --rule guarded", "fail", 1)],
)
def test_the_limit(enter, options, verdict, status):
    ran = enter(*RUNS, *options.split())
    assert (ran.json["verdict"], ran.status) == (verdict, status)


def test_levels_as_people_write_them(enter):
    assert used(enter("84,1", "85 dB(A)", "84.6dBA").json) == [84.1, 85.0, 84.6]


def test_the_eu_profile_notes_a_level_to_a_tenth(enter):
    assert used(enter("84.25", "86.34", "84.649", "--profile", "eu-540-2014").json) == [84.3, 86.3, 84.6]


@pytest.mark.parametrize("text", ["loud", "nan", "800", "0", "8e1", "84.1.2", ""])
def test_what_is_no_level_is_refused(enter, text):
    ran = enter("84.1", text, "84.6")
    assert (ran.status, ran.out) == (2, "")
    assert f"`{text}`" in ran.err


@pytest.mark.parametrize(("values", "reason"), [("84 85", "too_few_runs"), ("84 86.1 85", "runs_scattered")])
def test_runs_that_settle_nothing_are_invalid(enter, values, reason):
    ran = enter(*values.split())
    assert (ran.status, ran.json["result"], codes(ran.json["reasons"])) == (3, None, [reason])


def test_values_after_the_acceptance_are_ignored_aloud(enter):
    result = enter(*RUNS, "99").json
    assert result["result"]["value"] == 85.0
    assert "later_runs_ignored" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("target: {by_rated_speed: [{part: 0.5, rpm: 3000}]}", "either `part`"),
        ("target: {by_rated_speed: [{rated_up_to_rpm: 5000, part: 0.5}]}", "any engine"),
        ("acceptance: {runs: 20}", "max_runs"),
    ],
)
def test_a_profile_that_cannot_work_is_refused(enter, write, change, said):
    ran = enter(*RUNS, "--profile", write("own.yaml", f"extends: un-r51-02\n{change}"))
    assert ran.status == 2
    assert said in ran.err
