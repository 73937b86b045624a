"""Runs and results that a profile rounds to the whole decibel."""

import math

import GTC
import pytest

from sootline.config.notices import Notice
from sootline.daemon.procedures.doubts import higher
from sootline.daemon.procedures.noise.profile import Acceptance
from sootline.daemon.procedures.noise.rounding import Rounding
from sootline.daemon.procedures.noise.tally import Tally
from sootline.daemon.procedures.pooling import repeated_values

from support.noise_traces import heard, judged, rows_of
from support.rig import codes
from support.traces import change, used

DUTCH = "extends: nl-apk-noise"
MEAN_ROUNDED = "extends: eu-540-2014\nresult: mean\nround_result_to_db: 1"


@pytest.fixture
def enter(sootline, write):
    def run(line, profile=DUTCH, sound="{}"):
        station = write("lane.yaml", f"instruments: {{sound: {sound}}}")
        files = ("--station", station, "--profile", write("p.yaml", profile))
        return sootline("enter", "noise", *line.split(), *files, "--json").json

    return run


def corrected(level_db, calibrator_db=0):
    level = f"{{correction: {level_db}, half_width: 0.7}}"
    return f"{{calibration: {{level: {level}, calibrator: {{correction: {calibrator_db}, standard: 0.1}}}}}}"


def rounding_rows(result):
    return [row for row in result["budgets"]["level"]["rows"] if row["source"] == "rounding"]


@pytest.mark.parametrize(
    ("line", "runs", "verdict", "value"),
    [
        ("84.6 86.9 85.0 --profile nl-apk-noise", [85, 87, 85], "measured", 87),
        ("91.6 91.2 91.9 --profile nl-apk-noise --registered-value 90", [92, 91, 92], "pass", 92),
        ("94.5 95.5 95.4 --profile eu-134-2014 --limit 95", [95, 96, 95], "fail", 96),
        ("92.49 92.45 91.5 --profile nl-apk-noise --registered-value 90", [92, 92, 92], "pass", 92),
        ("92.5 92 92 --profile nl-apk-noise --registered-value 90", [93, 92, 92], "fail", 93),
        ("84.5 87.4 85 --profile eu-134-2014", [85, 87, 85], "measured", 87),
    ],
)
def test_worked_sequences(sootline, line, runs, verdict, value):
    result = sootline("enter", "noise", *line.split(), "--json").json
    assert (used(result), result["verdict"], result["result"]["value"]) == (runs, verdict, value)
    assert [run["peak_as_read"] for run in result["cycles"]] == [float(each) for each in line.split()[:3]]
    assert result["positions"] == [{"position": 1, "value": value, "runs": runs}]
    assert result["rounding"] == {"run_db": 1, "result_db": None}


def test_runs_must_agree_after_the_rounding(enter):
    (reason,) = enter("84.4 86.5 85")["reasons"]
    assert (reason["code"], reason["params"]["spread_db"]) == ("runs_scattered", 3)


@pytest.mark.parametrize(
    ("level", "sound", "verdict", "value"),
    [
        (91.6, corrected(0.3), "pass", 92),
        (92.3, corrected(0.2), "fail", 93),
        (92.6, corrected(-0.2), "pass", 92),
        (92.1, corrected(0.3, 0.1), "fail", 93),
        (92.6, corrected(-0.2, 0.1), "fail", 93),
    ],
)
def test_the_corrections_come_before_the_rounding(enter, level, sound, verdict, value):
    result = enter(f"{level} 91 91 --limit 92", sound=sound)
    assert (result["verdict"], result["result"]["value"]) == (verdict, value)
    assert sum(row["estimate"] for row in result["budgets"]["level"]["rows"]) == pytest.approx(value, abs=1e-9)


def test_the_budget_has_the_scatter_as_read_and_a_row_for_the_rounding(enter):
    """The runs all round to 85. Their deviation is 0.4, and that of the highest of three is 0.761790 times as much."""
    result = enter("84.6 85.0 85.4", sound="{resolution: {level_db: 0.1}}")
    rows = result["budgets"]["level"]["rows"]
    assert {row["source"]: (row["estimate"], row["standard_uncertainty"]) for row in rows} == {
        "repeatability": (85.4, pytest.approx(0.4 * 0.761790, abs=1e-6)),
        "resolution": (0, pytest.approx(0.1 / math.sqrt(12))),
        "rounding": (-0.4, pytest.approx(1 / math.sqrt(12))),
    }


@pytest.mark.parametrize(
    ("line", "sound", "value"),
    [("84.4 84.5 84.6", "{}", 85), ("84.4 84.4 84.6", "{}", 84), ("84.1 84.2 84.3", corrected(0.3), 85)],
)
def test_the_mean_of_three_is_rounded_to_the_whole_decibel(enter, line, sound, value):
    result = enter(line, MEAN_ROUNDED, sound)
    assert (used(result), result["result"]["value"]) == ([float(each) for each in line.split()], value)
    assert result["rounding"] == {"run_db": None, "result_db": 1}


def test_a_rounded_mean_has_the_uncertainty_that_gtc_gives(enter):
    result = enter("84.1 85.0 84.6", MEAN_ROUNDED)["result"]
    reference = GTC.type_a.estimate([84.1, 85.0, 84.6]) + GTC.ureal(0, GTC.type_b.uniform(0.5))
    assert (result["standard_uncertainty"], result["dof"]) == pytest.approx((reference.u, reference.df))


@pytest.mark.parametrize(("combined", "value", "rows"), [("max", 85, 1), ("mean", 85, 2)])
def test_each_rounding_that_can_move_the_result_has_a_row(enter, combined, value, rows):
    """The runs round to 85, 85 and 84, though their own mean is 84.2."""
    result = enter("84.5 84.5 83.6", f"{DUTCH}\nresult: {combined}\nround_result_to_db: 1")
    assert (result["result"]["value"], len(rounding_rows(result))) == (value, rows)


def test_a_step_of_a_tenth_is_only_how_the_meter_is_read(enter):
    result = enter("84.1 85.0 84.6", "extends: eu-540-2014", corrected(0.25))
    assert (used(result), result["result"]["value"]) == ([84.1, 85.0, 84.6], 85.25)
    assert ("rounding" in result, rounding_rows(result), "peak_as_read" in result["cycles"][0]) == (False, [], False)


def test_of_two_positions_that_round_alike_the_louder_as_read_gives_the_budget(enter):
    assert enter("84.6 83 84 85.4 85 85 --positions 2")["loudest_position"] == 2


def test_the_position_with_the_highest_rounded_mean_gives_the_result(enter):
    """As read, the second position has the higher mean."""
    result = enter("84.5 84.5 84.5 84.4 85.4 85.4 --positions 2", f"{DUTCH}\nresult: mean")
    assert (result["loudest_position"], result["result"]["value"]) == (1, 85)


@pytest.mark.parametrize(
    ("top", "profile", "verdict", "reason"),
    [
        (92.4, DUTCH, "invalid", ["too_few_runs", "run_overload"]),
        (92.5, DUTCH, "fail", []),
        (91.5, f"{DUTCH}\nstrict_limit: true", "fail", []),
        (91.4, f"{DUTCH}\nstrict_limit: true", "invalid", ["too_few_runs", "run_overload"]),
    ],
)
def test_overloaded_runs_fail_a_vehicle_only_if_they_round_to_a_fail(enter, top, profile, verdict, reason):
    result = enter(f"{top} {top} {top} --limit 92", profile, f"{{range: {{level_db: {top}}}}}")
    assert (result["verdict"], codes(result["reasons"])) == (verdict, reason)


def test_an_overloaded_run_may_have_agreed_after_the_rounding(enter):
    """It may have been 93.4, which counts as 93 and so agrees with 90.5."""
    result = enter("92.4 90.5 90.5 90.5 --limit 92", sound="{range: {level_db: 92.4}}")
    assert codes(result["reasons"]) == ["overload_among_runs"]


@pytest.mark.parametrize(("later", "warned"), [(92.4, False), (92.5, True)])
def test_a_later_run_is_over_the_limit_only_after_its_rounding(enter, later, warned):
    assert ("later_runs_over_limit" in codes(enter(f"91 91 91 {later} --limit 92")["warnings"])) is warned


@pytest.mark.parametrize(("level", "later", "verdict"), [(58.4, 58.5, "invalid"), (57.5, 58.4, "pass")])
def test_a_doubt_bars_a_pass_only_if_it_reaches_the_next_step(enter, level, later, verdict):
    """Runs this quiet may be background, and the truth may be as high as the later run."""
    result = enter(f"{level} {level} {level} {later} --limit 58")
    assert (result["verdict"], "runs_too_quiet" in codes(result["reasons"] + result["warnings"])) == (verdict, True)


@pytest.mark.parametrize(("level_db", "verdict"), [(85.4, "fail"), (84.6, "invalid")])
def test_a_doubt_bars_a_fail_only_if_it_reaches_the_step_below(level_db, verdict):
    """A fan of 76 dB lifts the idle from 72 to 77.5 dB. It adds 0.5 to 0.7 dB to runs that round to 85."""
    rows, revs = rows_of([level_db] * 3, idle_s=10)
    heard(rows, 3, math.inf, lambda each: max(each, 72.0))
    heard(rows, revs[0].release_s + 2, math.inf, lambda each: max(each, 77.5))
    result = judged(rows, profile="eu-134-2014", limit=84)
    assert (result["verdict"], "idle_rose" in codes(result["reasons"] + result["warnings"])) == (verdict, True)


def test_the_background_is_compared_with_the_runs_as_read():
    rows, _ = rows_of([84.6, 84.6, 84.6])
    result = judged(heard(rows, 0, 3, lambda _: 74.8), profile="eu-134-2014")
    assert codes(result["reasons"]) == ["background_too_loud"]


def test_repeatability_is_pooled_from_the_runs_as_read():
    result = judged(rows_of([84.6, 85.0, 85.4])[0], profile="eu-134-2014")
    assert (used(result), repeated_values("noise", result["cycles"])) == ([85, 85, 85], [[84.6, 85.0, 85.4]])


def test_with_no_limit_overloaded_runs_settle_nothing(enter):
    assert enter("100 100 100", sound="{range: {level_db: 100}}")["verdict"] == "invalid"


def test_a_run_with_no_level_has_nothing_to_round():
    rows, revs = rows_of([85] * 4)
    result = judged(change(rows, revs[1].press_s, revs[2].press_s - 3, level_db=None), profile="eu-134-2014")
    assert [(run["peak"], "peak_as_read" in run) for run in result["cycles"]][:2] == [(85, True), (None, False)]


def test_doubts_add_up_before_the_rounding_and_one_with_no_bound_keeps_none():
    """Neither doubt alone takes the louder position's 92.2 to the next step."""
    doubts = [higher(Notice("idle_fell"), by) for by in (0.2, math.inf, 0.2)]
    restated = Rounding(run_step_db=1).restated(doubts, [[80.0, 80.0], [92.2, 91.0]])
    assert [doubt.by for doubt in restated] == [1, math.inf, 0]


def test_a_tally_that_is_given_no_rounding_takes_the_highest_run_as_read():
    tally = Tally(Acceptance(runs=3, band_db=2, max_runs=15), 1)
    assert tally.rounding.result_db([84.1, 85.2, 84.6]) == 85.2
