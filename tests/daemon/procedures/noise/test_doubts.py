"""Untidy noise tests, from traces and typed levels: what is doubted, and on which side."""

import json
import math
from pathlib import Path
from random import Random

import pytest

from support.noise_traces import IDLE_DB, Rev, beside, heard, judged, rows_of, without_speed
from support.rig import codes
from support.traces import change, used, voids

UNTIDY = Path(__file__).parents[3] / "data" / "untidy"
EXPECTED = json.loads((UNTIDY / "expected-noise.json").read_text())
THREE = (84.1, 85.0, 84.6)
FIVE = (84.1, 85.0, 84.6, 84.8, 84.4)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_untidy_traces(sootline, name):
    expected = EXPECTED[name]
    result = sootline("replay", UNTIDY / name, *expected["options"].split(), "--json").json
    assert result["verdict"] in expected["verdict"].split("|")
    if "value" in expected:
        assert result["result"]["value"] == pytest.approx(expected["value"], abs=expected.get("within", 0))


@pytest.mark.parametrize(
    ("alter", "fault"),
    [
        (lambda _: IDLE_DB, "run_level_flat"),
        (lambda level_db: level_db - 4, "run_microphone_moved"),
        (lambda level_db: level_db + 5, "run_microphone_moved"),
        (beside(80), "run_background_rose"),
    ],
)
def test_a_mishap_after_the_first_run_drops_the_others_and_is_named(alter, fault):
    rows, revs = rows_of(FIVE, rate_hz=20)
    result = judged(heard(rows, revs[0].release_s + revs[0].fall_s, math.inf, alter), limit=84)
    assert voids(result) == {number: [fault] for number in (2, 3, 4, 5)}
    assert (result["verdict"], codes(result["reasons"])[-1]) == ("invalid", fault)


@pytest.mark.parametrize(
    ("lost_db", "limit", "verdict", "code"),
    [(4, 90, "pass", "idle_fell"), (4, 84, "invalid", "idle_fell"), (7, 90, "invalid", "run_idle_fell")],
)
def test_an_idle_that_falls_before_the_first_run(lost_db, limit, verdict, code):
    rows, _ = rows_of(THREE, idle_s=10, rate_hz=20)
    change(rows, 3, 3.2, level_db=58.0)  # the level takes a moment to follow the engine's start
    result = judged(heard(rows, 9, math.inf, lambda level_db: level_db - lost_db), limit=limit)
    assert (result["verdict"], code in codes(result["reasons"] + result["warnings"])) == (verdict, True)


@pytest.mark.parametrize("has_speed", [True, False])
@pytest.mark.parametrize(
    ("by_db", "limit", "verdict", "code"),
    [
        (-2.5, 84, "invalid", "microphone_may_be_further"),
        (-2.5, 86, "pass", "microphone_may_be_further"),
        (2.5, 86, "invalid", "microphone_may_be_nearer"),
        (2.5, 84, "fail", "microphone_may_be_nearer"),
    ],
)
def test_a_nudged_microphone_bars_only_a_verdict_that_it_could_have_caused(has_speed, by_db, limit, verdict, code):
    """The engine starts 2.5 s before the first run, so the silence lies just before that run's idle."""
    rows, revs = rows_of([85.0, 85.0, 84.9, 85.1], idle_s=2.5, rate_hz=20)
    heard(rows, revs[0].release_s + revs[0].fall_s + 1.5, math.inf, lambda level_db: level_db + by_db)
    result = judged(rows if has_speed else without_speed(rows), limit=limit)
    assert (result["verdict"], code in codes(result["reasons"] + result["warnings"])) == (verdict, True)


@pytest.mark.parametrize(("rate_hz", "flicker_db"), [(1, 0), (2, 0), (10, 0.1)])
def test_a_meter_that_clips_is_known_in_a_slow_log_and_though_its_top_flickers(rate_hz, flicker_db):
    random = Random(1)
    rows, _ = rows_of([Rev(level_db, rise_s=3) for level_db in THREE], rate_hz=rate_hz)
    heard(rows, 0, math.inf, lambda level_db: round(level_db + random.gauss(0, 0.3), 1))
    assert judged(rows, limit=90)["verdict"] == "pass"
    heard(rows, 0, math.inf, lambda level_db: min(level_db, 80.3 + flicker_db * random.choice([-1, 0, 1])))
    assert codes(judged(rows, limit=90)["reasons"]) == ["level_flat_top"]


@pytest.mark.parametrize(("second_db", "verdict"), [(IDLE_DB + 1.5, "invalid"), (IDLE_DB + 5, "pass")])
def test_runs_that_barely_answer_cannot_pass_beside_one_that_did_not(second_db, verdict):
    rows, _ = rows_of([IDLE_DB + 5.1, second_db, IDLE_DB + 5.3, IDLE_DB + 4.9], rate_hz=20)
    result = judged(rows, limit=90)
    assert (result["verdict"], codes(result["reasons"])) == (verdict, ["run_level_flat"] * (verdict == "invalid"))


@pytest.mark.parametrize(("stopped_s", "background_db"), [(0, None), (1, 48), (4, 48)])
def test_an_engine_that_a_late_speed_does_not_yet_show_is_no_background(stopped_s, background_db):
    rows, _ = rows_of([73.0, 73.4, 73.2], stopped_s=stopped_s, rate_hz=20)
    result = judged(change(rows, 0, stopped_s + 1.3, rpm=0), limit=90)
    assert (result["verdict"], result["checks"]["background_db"]) == ("pass", background_db)


@pytest.mark.parametrize(("limit", "verdict"), [(76, "pass"), (75.4, "invalid"), (74, "fail")])
def test_a_small_rise_of_the_idle_bars_only_a_fail_that_it_could_have_caused(limit, verdict):
    rows, revs = rows_of([75.0] * 3, idle_s=10, rate_hz=20)  # with the new source of 67 dB, the runs are at 75.64 dB
    result = judged(heard(rows, revs[0].press_s - 4, math.inf, beside(67)), limit=limit)
    assert result["verdict"] == verdict
    assert "idle_rose" in codes(result["warnings"] + result["reasons"])


@pytest.mark.parametrize("has_speed", [True, False])
@pytest.mark.parametrize(("limit", "verdict"), [(90, "invalid"), (77, "fail"), (None, "measured")])
def test_a_flat_top_is_a_lower_bound(has_speed, limit, verdict):
    rows = heard(rows_of(THREE, rate_hz=20)[0], 0, math.inf, lambda level_db: min(level_db, 78.0))
    result = judged(rows if has_speed else without_speed(rows), limit=limit)
    assert result["verdict"] == verdict
    assert "level_flat_top" in codes(result["warnings"] + result["reasons"])
    assert verdict == "invalid" or result["result"]["lower_bound"]


def test_a_meter_that_sticks_under_an_earlier_level_costs_that_run():
    rows, revs = rows_of(FIVE, rate_hz=20)
    change(rows, revs[1].press_s + 1.1, revs[1].release_s + 1, level_db=77.0)
    assert voids(judged(rows)) == {2: ["run_level_stuck"]}


@pytest.mark.parametrize(("level_db", "second_db"), [(110.0, 85.0), (86.0, 85.0), (85.6, 85.6)])
def test_a_lone_row_counts_only_if_fast_can_fall_from_it(level_db, second_db):
    rows, revs = rows_of(THREE)  # the hold is at 83.5 dB, and in 25 ms Fast falls by 0.87 dB
    result = judged(change(rows, revs[1].release_s - 0.8, revs[1].release_s - 0.79, level_db=level_db))
    assert used(result) == [84.1, second_db, 84.6]
    assert ("wild_level_ignored" in codes(result["warnings"])) is (level_db != second_db)


def test_a_lone_row_in_every_run_down_may_be_the_exhaust():
    rows, revs = rows_of(THREE)
    for rev in revs:
        change(rows, rev.release_s + 0.2, rev.release_s + 0.21, level_db=92.0)
    assert codes(judged(rows, limit=90)["reasons"]) == ["wild_level_in_every_run"]
    assert judged(rows, limit=93)["verdict"] == "pass"


@pytest.mark.parametrize("late_rows", [0, 20, 52])
def test_a_late_speed_does_not_cut_off_the_last_second_of_the_hold(late_rows):
    rows, _ = rows_of(THREE)
    late = [row | {"rpm": rows[max(0, i - late_rows)]["rpm"]} for i, row in enumerate(rows)]
    assert used(judged(late, profile="eu-540-2014")) == list(THREE)


@pytest.mark.parametrize("factor", [0, 0.5, 2])
def test_a_second_of_wrong_speed_in_every_hold_costs_nothing(factor):
    rows, revs = rows_of(THREE)
    for rev in revs:
        change(rows, rev.release_s - 1.5, rev.release_s - 0.5, rpm=3000 * factor)
    assert used(judged(rows)) == list(THREE)


def test_a_repeated_speed_on_its_way_through_the_band_is_no_hold():
    rows, _ = rows_of([Rev(level_db, part=1.1, fall_s=2.5) for level_db in THREE], idle_s=4.5)
    stairs = [row | {"rpm": rows[i - i % 40]["rpm"]} for i, row in enumerate(rows)]
    assert any(2910 < row["rpm"] < 3090 for row in stairs)
    assert len(voids(judged(stairs))) == 3


@pytest.mark.parametrize(("quiet_db", "verdict"), [(72.5, "invalid"), (78.0, "pass")])
def test_without_speeds_no_pass_comes_from_what_may_be_background(quiet_db, verdict):
    rows, _ = rows_of([Rev(quiet_db + 1.5 + step / 10) for step in range(3)] + [88.0, 88.3], rate_hz=10)
    result = judged(without_speed(rows), limit=86)
    assert result["verdict"] == verdict
    assert "later_runs_over_limit" in codes(result["warnings"])
    assert codes(result["reasons"]) == (["runs_may_be_background"] if verdict == "invalid" else [])


@pytest.mark.parametrize(("later_db", "warned"), [(91.0, True), (89.0, False)])
def test_a_later_run_that_would_fail_is_warned_of(sootline, later_db, warned):
    traced = judged(rows_of([*THREE, later_db], rate_hz=10)[0], limit=90)
    typed = sootline("enter", "noise", *map(str, (*THREE, later_db)), "--limit", "90", "--json").json
    for result in (traced, typed):
        assert (result["verdict"], "later_runs_over_limit" in codes(result["warnings"])) == ("pass", warned)


def test_a_log_with_no_speed_and_no_run_does_not_blame_the_speed_signal():
    rows = change(rows_of(THREE, rate_hz=10)[0], 0, math.inf, rpm=None, level_db=70.0)
    assert codes(judged(rows)["reasons"]) == ["no_runs_in_level"]


@pytest.mark.parametrize(
    ("levels", "limit", "verdict", "reason"),
    [
        ("100 100 100", 95, "fail", None),
        ("99.5 100 99.2", 99.8, "fail", None),
        ("100 100 100", 100, "invalid", "run_overload"),
        ("99.5 100 99.2 99.4", 101, "invalid", "overload_among_runs"),
        ("99.5 100 99.2 99.4", 101.3, "pass", None),
        ("84.1 100 85.0 84.6", 90, "pass", None),
    ],
)
def test_a_declared_overload_can_fail_a_vehicle_and_never_pass_one(sootline, write, levels, limit, verdict, reason):
    station = write("station.yaml", "instruments: {sound: {range: {level_db: 100}}}")
    result = sootline("enter", "noise", *levels.split(), "--limit", str(limit), "--station", station, "--json").json
    assert (result["verdict"], codes(result["reasons"])[-1:]) == (verdict, [reason] if reason else [])
    assert verdict != "fail" or result["result"]["text"].startswith("L ≥")


@pytest.mark.parametrize(("option", "verdict"), [((), "fail"), (("--rule", "simple"), "pass")])
def test_the_profiles_decision_rule_applies_unless_another_is_given(sootline, write, option, verdict):
    profile = write("guarded.yaml", "extends: un-r51-02\nrule: guarded")
    station = write("station.yaml", "instruments: {sound: {calibration: {level: {half_width: 0.7}}}}")
    arguments = ("--limit", "86", "--profile", profile, "--station", station, *option)  # 85.0 + 1.196 is over it
    assert sootline("enter", "noise", *map(str, THREE), *arguments, "--json").json["verdict"] == verdict


@pytest.mark.parametrize(("lacking_db", "verdict"), [(1, "pass"), (3, "invalid")])
def test_what_an_uncertified_meter_may_lack_is_a_setting(sootline, write, lacking_db, verdict):
    profile = write("own.yaml", f"extends: un-r51-02\nrule: guarded\ndoubts: {{u_may_lack_db: {lacking_db}}}")
    ran = sootline("enter", "noise", *map(str, THREE), "--limit", "88.5", "--profile", profile, "--json")
    assert ran.json["verdict"] == verdict


@pytest.mark.parametrize(
    ("levels", "verdict", "doubted"),
    [("38 38.5 38 95", "invalid", True), ("58 59.9 58", "pass", True), ("59 60 59 95", "pass", False)],
)
def test_typed_levels_that_may_be_background(sootline, levels, verdict, doubted):
    result = sootline("enter", "noise", *levels.split(), "--limit", "90", "--json").json
    assert (result["verdict"], "runs_too_quiet" in codes(result["reasons"] + result["warnings"])) == (verdict, doubted)


def test_without_speeds_the_flare_of_a_starting_engine_is_no_run():
    rows, _ = rows_of(THREE, idle_s=8, rate_hz=20)
    change(rows, 0, 3, level_db=54.0)
    assert used(judged(without_speed(change(rows, 3, 4.5, level_db=86.0)))) == list(THREE)


@pytest.mark.parametrize("idle_s", [2.5, 8])
def test_a_run_that_ends_while_its_level_still_falls_cannot_vouch_for_the_microphone(idle_s):
    """The level trails the speed by 0.4 s, and the microphone loses 5 dB as the first run begins."""
    rows, revs = rows_of(THREE, idle_s=idle_s, rate_hz=20)
    late = [row | {"level_db": rows[max(0, i - 8)]["level_db"]} for i, row in enumerate(rows)]
    result = judged(heard(late, revs[0].press_s + 1.5, math.inf, lambda level_db: level_db - 5), limit=84)
    assert codes(result["reasons"]) == ["idle_fell"]


def test_without_speeds_a_calibrator_that_is_only_tried_for_a_moment_is_no_run():
    rows, _ = rows_of(THREE, stopped_s=20, rate_hz=20)
    for start_s in (2, 8, 14):
        change(rows, start_s, start_s + 1.5, level_db=114.0)
    assert used(judged(without_speed(rows))) == list(THREE)


@pytest.mark.parametrize("seed", range(3))
def test_a_rough_idle_has_not_fallen(seed):
    random = Random(seed)
    rows, _ = rows_of(THREE, idle_s=8, rate_hz=10)
    heard(rows, 0, math.inf, lambda level_db: level_db + (random.gauss(0, 1) if level_db == IDLE_DB else 0))
    assert judged(rows, limit=85.5)["verdict"] == "pass"
