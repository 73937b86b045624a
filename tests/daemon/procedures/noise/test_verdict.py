"""From accepted runs to the result: positions, the most runs, and what the result says of itself."""

import math

import pytest

from support.noise_traces import judged, rows_of
from support.rig import Rig, codes, plan_for, scene_of
from support.traces import change

RUNS = "84.1 85.0 84.6"
SCATTERED = "80 84 " * 6  # twelve runs, of which no three agree


@pytest.fixture
def enter(sootline, write):
    def run(line, sound="{}", profile="extends: un-r51-02"):
        files = (
            "--station",
            write("lane.yaml", f"instruments: {{sound: {sound}}}"),
            "--profile",
            write("p.yaml", profile),
        )
        return sootline("enter", "noise", *line.split(), *files, "--json").json

    return run


def row_of(result, source):
    return next(row for row in result["budgets"]["level"]["rows"] if row["source"] == source)


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        (f"{SCATTERED} 90 90.5 90", "measured"),
        (f"{SCATTERED} 70 90 90.5 90", "invalid"),
        (f"{RUNS} {SCATTERED} 90 90.5 90 --positions 2", "measured"),
    ],
)
def test_each_position_has_fifteen_runs_and_no_more(enter, line, verdict):
    assert enter(line)["verdict"] == verdict


@pytest.mark.parametrize(
    ("line", "reasons"),
    [("84 85", ["too_few_runs"]), (f"{RUNS} --positions 2", ["position_unsettled", "too_few_runs"])],
)
def test_the_position_that_lacks_runs_is_named_if_there_are_several(enter, line, reasons):
    assert codes(enter(line)["reasons"]) == reasons


def test_of_two_equally_loud_positions_the_one_that_scatters_more_gives_the_result(enter):
    result = enter("85 84.9 84.8 85 84 83.5 --positions 2")
    assert ([each["position"] for each in result["positions"]], result["loudest_position"]) == ([1, 2], 2)


@pytest.mark.parametrize(("deviation", "dof"), [(2, 200), (1, 3)])
def test_a_pooled_deviation_stands_in_only_if_it_is_larger(enter, deviation, dof):
    """The four runs have a deviation of exactly 1."""
    profile = "extends: un-r51-02\nresult: mean\nacceptance: {runs: 4}\npooled_repeatability: "
    result = enter("84 84 84 86", profile=f"{profile}{{deviation: {deviation}, dof: 200}}")
    row = result["budgets"]["level"]["rows"][0]
    assert (row["standard_uncertainty"], row["dof"]) == (pytest.approx(deviation / 2), dof)


def test_a_level_that_is_noted_to_a_tenth_has_no_finer_resolution(enter):
    result = enter(RUNS, "{resolution: {level_db: 0.01}}", "extends: eu-540-2014")
    assert row_of(result, "resolution")["standard_uncertainty"] == pytest.approx(0.1 / math.sqrt(12))


def test_a_certified_meter_has_a_guard_band_of_its_own_u_alone(enter):
    """85.0 and a U of 1.196 come to just under the limit."""
    assert (
        enter(f"{RUNS} --limit 86.2 --rule guarded", "{calibration: {level: {half_width: 0.7}}}")["verdict"] == "pass"
    )


@pytest.mark.parametrize(
    ("later", "limit", "warned"),
    [("80 91", 90, True), ("100", 90, True), ("90", 90, False), ("91", 84, False)],
)
def test_a_later_run_is_told_if_it_alone_would_fail(enter, later, limit, warned):
    result = enter(f"{RUNS} {later} --limit {limit}", "{range: {level_db: 100}}")
    assert ("later_runs_over_limit" in codes(result["warnings"])) is warned


@pytest.mark.parametrize(("sound", "warned"), [("{}", True), ("{meter_class: 1}", False)])
def test_a_meter_of_unknown_class_is_told(enter, sound, warned):
    assert ("meter_class_not_checked" in codes(enter(RUNS, sound)["warnings"])) is warned


def test_one_sparse_run_makes_the_result_indicative():
    rows, revs = rows_of([84.1, 85.0, 84.6])
    assert "indicative" not in judged(rows)
    change(rows, revs[1].release_s - 1, revs[1].release_s - 0.9, level_db=None)
    result = judged(rows)
    assert (result["indicative"], "indicative_rate" in codes(result["warnings"])) == (True, True)


def test_a_live_meter_that_states_no_class_is_indicative():
    scene = scene_of("noise", prompted=False, options={"unattended": True}, sound="modbus-noise")
    warnings = codes(Rig(scene, plan_for(scene, "noise", unattended=True)).run()["warnings"])
    assert ("indicative_no_class" in warnings, "meter_class_not_checked" in warnings) == (True, False)


def test_a_calibrator_that_drifts_down_widens_the_budget_and_leaves_the_level():
    scene = scene_of("noise", sound="bswa-308")
    rig = Rig(scene, plan_for(scene, "noise"))
    while rig.session.view()["state"] != "calibrator_after":
        rig.run_until(rig.now_s + 0.1)
    scene.world.microphone.error_db = -0.4
    result = rig.run()
    assert row_of(result, "calibrator drift")["standard_uncertainty"] == pytest.approx(0.4 / math.sqrt(3), rel=0.05)
    assert result["result"]["value"] == pytest.approx(max(scene.world.true_peaks), abs=0.051)
    assert codes(result["warnings"]) == ["simulated"]
