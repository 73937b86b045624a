"""Sounds that are not the prescribed runs: blips, warm-ups, rev-ups, the workshop, and a second outlet."""

import math

import pytest

from support.noise_traces import IDLE_DB, Rev, beside, heard, judged, rows_of, without_speed
from support.rig import codes
from support.traces import change, used, voids

THREE = (84.1, 85.0, 84.6)


def outcome(result, code):
    return result["verdict"], code in codes(result["reasons"] + result["warnings"])


@pytest.mark.parametrize(
    ("first_db", "limit", "expected"),
    [(79, 84, ("invalid", True)), (79, 87, ("pass", True)), (82, 84, ("pass", False))],
)
def test_a_warm_up_cannot_pass_a_vehicle_whose_runs_fail(first_db, limit, expected):
    rows, _ = rows_of([first_db] * 3 + [86.0, 86.2, 86.1], rate_hz=10)
    assert outcome(judged(without_speed(rows), limit=limit), "runs_may_be_warm_up") == expected


@pytest.mark.parametrize(("limit", "verdict"), [(90, "invalid"), (80, "fail")])
def test_blips_of_the_pedal_cannot_pass(limit, verdict):
    rows, _ = rows_of([Rev(level_db, rise_s=1.3, hold_s=0, fall_s=1.3) for level_db in THREE], rate_hz=20)
    assert outcome(judged(without_speed(rows), limit=limit), "runs_never_steady") == (verdict, True)


@pytest.mark.parametrize(
    ("levels", "reasons"),
    [
        ("65 65.2 65.1 95 95 95", ["runs_may_be_background"]),
        ("65 65.2 65.1 95", []),
        ("84 84.2 84.1 95 95 95", []),
        ("14 15 14.5", ["runs_too_quiet"]),
    ],
)
def test_typed_levels_that_are_no_runs_cannot_pass(sootline, levels, reasons):
    result = sootline("enter", "noise", *levels.split(), "--limit", "90", "--json").json
    assert (result["verdict"], codes(result["reasons"])) == ("invalid" if reasons else "pass", reasons)


@pytest.mark.parametrize(("limit", "verdict"), [(89, "pass"), (86, "invalid"), (84, "fail")])
def test_a_loud_rev_up_bars_only_a_fail_that_it_could_have_caused(limit, verdict):
    rows, revs = rows_of(THREE, rate_hz=20)
    for rev in revs:
        change(rows, rev.press_s + 1.5, rev.press_s + 2.2, level_db=rev.level_db + 3)
    assert outcome(judged(without_speed(rows), limit=limit), "loudest_in_rev_up") == (verdict, True)


@pytest.mark.parametrize("has_speed", [True, False])
@pytest.mark.parametrize(("every_s", "expected"), [(1.5, ("invalid", True)), (12, ("fail", False))])
def test_a_hammer_cannot_fail_a_vehicle_and_a_door_cannot_save_one(has_speed, every_s, expected):
    rows, _ = rows_of(THREE, rate_hz=20)
    for row in rows[60:]:
        if (since_s := (row["time_s"] - 5) % every_s) < 0.8:
            row["level_db"] = max(row["level_db"], round(88 - 34 * since_s, 1))
    result = judged(rows if has_speed else without_speed(rows), limit=84.5)
    assert outcome(result, "bursts_between_runs") == expected


@pytest.mark.parametrize(("limit", "verdict"), [(87, "pass"), (86, "invalid"), (84, "fail")])
def test_a_machine_that_starts_late_in_the_stop(limit, verdict):
    rows, _ = rows_of(THREE, stopped_s=10, rate_hz=20)  # with 82 dB beside it, 85 dB reads 86.76
    assert outcome(judged(heard(rows, 8, math.inf, beside(82)), limit=limit), "sound_before_start") == (verdict, True)


@pytest.mark.parametrize(("limit", "verdict"), [(86, "invalid"), (84, "fail")])
def test_a_machine_that_stops_after_the_runs_that_count(limit, verdict):
    rows, revs = rows_of(THREE * 2, rate_hz=20)
    heard(rows, 3, revs[3].press_s - 2, beside(82))
    assert outcome(judged(rows, limit=limit), "sound_stopped_later") == (verdict, True)


@pytest.mark.parametrize(("limit", "verdict"), [(83, "invalid"), (86, "pass")])
def test_spare_runs_at_one_outlet_cannot_stand_for_a_louder_one(limit, verdict):
    rows, _ = rows_of([80.0, 80.2, 80.1] * 2 + [*THREE], rate_hz=10)
    assert outcome(judged(rows, positions=2, limit=limit), "outlet_may_be_missed") == (verdict, True)


def test_a_spare_run_at_one_outlet_does_not_drop_the_runs_at_the_next():
    rows, revs = rows_of([*THREE, 84.5, *THREE], rate_hz=10)
    result = judged(heard(rows, revs[4].press_s - 2, math.inf, lambda level_db: level_db - 5), positions=2)
    assert [position["value"] for position in result["positions"]] == [85.0, 80.0]


def test_a_bang_late_in_a_slow_run_down_counts_without_a_speed():
    rows, revs = rows_of([Rev(level_db, fall_s=7) for level_db in THREE], rate_hz=20)
    for rev in revs:  # 5.5 s after the release, the level is 2 dB over the idle
        change(rows, rev.release_s + 5.5, rev.release_s + 5.8, level_db=90.0)
    assert used(judged(without_speed(rows))) == [90.0] * 3


def test_a_microphone_that_falls_before_the_first_run_is_heard_without_a_speed():
    rows, _ = rows_of(THREE, idle_s=10, rate_hz=20)
    heard(rows, 11, math.inf, lambda level_db: level_db - 8)
    assert codes(judged(without_speed(rows), limit=84)["reasons"]) == ["idle_fell"]


@pytest.mark.parametrize(("tau_s", "expected"), [(1.0, ("invalid", True)), (0.125, ("pass", False))])
def test_a_meter_on_slow_cannot_pass(tau_s, expected):
    rows, _ = rows_of(THREE, rate_hz=20)
    power = 0.0
    for row in rows:
        power += (1 - math.exp(-0.05 / tau_s)) * (10 ** (row["level_db"] / 10) - power)
        row["level_db"] = round(10 * math.log10(power), 2)
    assert outcome(judged(rows, limit=90), "level_falls_as_slow") == expected


def test_a_row_of_zero_costs_no_run():
    rows, revs = rows_of(THREE, rate_hz=10)
    assert used(judged(change(rows, revs[1].release_s - 1, revs[1].release_s - 0.95, level_db=0.0))) == list(THREE)


def test_a_column_of_zeros_is_no_speed_signal():
    result = judged(change(rows_of(THREE, rate_hz=10)[0], 0, math.inf, rpm=0), limit=90)
    assert outcome(result, "indicative_no_speed") == ("pass", True)
    assert (used(result), result["checks"]["background_db"]) == (list(THREE), None)


def test_speech_before_the_start_does_not_drop_the_runs():
    rows, _ = rows_of(THREE, stopped_s=12, rate_hz=10)
    result = judged(without_speed(change(rows, 4, 6.5, level_db=70.0)))
    assert (used(result), voids(result)) == (list(THREE), {})


def test_an_engine_that_restarts_for_each_run_makes_runs():
    rows, revs = rows_of([Rev(level_db, rest_s=9) for level_db in THREE], idle_s=6, rate_hz=10)
    for rev in revs[1:]:
        change(rows, rev.press_s - 5, rev.press_s - 0.5, level_db=IDLE_DB - 25)
    assert used(judged(without_speed(rows))) == list(THREE)


@pytest.mark.parametrize(("put_back", "verdict"), [(True, "pass"), (False, "invalid")])
def test_a_fan_does_not_stand_for_a_microphone_that_is_put_back(put_back, verdict):
    rows, revs = rows_of([Rev(85.0, rest_s=8), *THREE], idle_s=10, rate_hz=10)
    mended_s = revs[1].press_s - 6
    heard(rows, 9, mended_s if put_back else math.inf, lambda level_db: level_db - 7)
    if not put_back:
        heard(rows, mended_s, math.inf, beside(IDLE_DB - 4))
    result = judged(rows, limit=90)
    assert (result["verdict"], voids(result)) == (verdict, {1: ["run_idle_fell"]})
