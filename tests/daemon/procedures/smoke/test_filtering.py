"""The prescribed filters, and the budget rows that only a live test can measure."""

import math

import pytest

from sootline.daemon.metrology.filters import FirstOrder, bessel_constants

from support.rig import Rig, codes, plan_for, scene_of
from support.traces import change, judged, rows_of, used


def test_the_bessel_constants_of_the_directives_example():
    e, f = bessel_constants(0.15, 0.05, 150)
    assert (e, f) == (pytest.approx(8.2728e-5, rel=1e-4), pytest.approx(0.968410, abs=2e-6))


@pytest.mark.parametrize("steps", [1, 7, 50])
def test_the_first_order_filter_reaches_90_percent_in_a_second_at_any_rate(steps):
    smoothing = FirstOrder()
    assert [smoothing.step(1.0, 1 / steps) for _ in range(steps)][-1] == pytest.approx(0.9)


def square_puffs(seconds):
    rows, starts = rows_of([0.0] * 6)
    for start_s in starts:
        change(rows, start_s + 0.51, start_s + 0.51 + seconds, k=2.0, n=100 * (1 - math.exp(-0.86)))
    return rows


@pytest.mark.parametrize("columns", [("k", "rpm"), ("n", "rpm"), ("k", "n", "rpm")])
def test_the_first_order_filter_works_on_opacity(columns):
    peak = -math.log(1 - 0.9 * (1 - math.exp(-0.86))) / 0.43
    assert used(judged(square_puffs(1.0), columns=columns, smoke={"filter": "first-order"})) == pytest.approx(
        [peak] * 4, abs=1e-5
    )


def test_the_bessel_filter_passes_a_long_puff_and_flattens_a_short_one():
    overshoot = math.exp(-math.pi * math.sqrt(3))  # of a second-order system with a damping of √3/2
    assert used(judged(square_puffs(4.0), smoke={"filter": "bessel"})) == pytest.approx(
        [2 * (1 + overshoot)] * 4, abs=1e-3
    )
    assert max(used(judged(square_puffs(0.1), smoke={"filter": "bessel"}))) < 0.25


def test_the_directive_lets_a_cold_engine_pass_but_not_fail():
    rows = change(rows_of([2.0] * 6)[0], 0, 999, oil_c=70)
    passed, failed = (judged(rows, profile="eu-2014-45", limit=limit) for limit in (2.5, 1.5))
    assert (passed["verdict"], "oil_low" in codes(passed["warnings"])) == ("pass", True)
    assert (failed["verdict"], codes(failed["reasons"])) == ("invalid", ["cold_cannot_fail"])
    assert judged(rows, profile="eu-2014-45", limit=1.5, override=["oil"])["verdict"] == "fail"


def rows_by_source(result):
    return {row["source"]: row["standard_uncertainty"] for row in result["budgets"]["k_direct"]["rows"]}


def test_a_live_test_measures_its_zero_drift():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene)).run_until(20)
    scene.world.cell.offset = 0.1
    assert rows_by_source(rig.run())["zero drift"] == pytest.approx(0.1 / math.sqrt(3), abs=0.003)


@pytest.mark.parametrize("held", [True, False])
def test_the_peak_missed_between_slow_polls_is_in_the_budget_unless_the_meter_holds_it(held):
    scene = scene_of(scenario="smoky")
    result = Rig(scene, plan_for(scene, station={"instruments": {"smoke": {"rate_hz": 3, "held_peak": held}}})).run()
    missed = sum(scene.world.true_peaks[-4:]) / 4 - result["result"]["value"]
    assert ("peak missed" in rows_by_source(result)) != held
    assert missed <= math.sqrt(3) * rows_by_source(result).get("peak missed", 0) + 0.005


@pytest.mark.parametrize(
    ("factor", "warning", "fault"),
    [(1.15, "held_peak_high", None), (0.5, "held_peak_low", None), (2.0, None, "held_peak_disagrees")],
)
def test_a_held_peak_is_checked_against_the_polls(factor, warning, fault):
    scene = scene_of()
    cell, device = scene.world.cell, scene.wires["smoke"].device
    honest = device.receive

    def receive(data):
        if data == bytes.fromhex("A6 5A") and len(scene.world.true_peaks) == 1:
            cell.held *= factor
        return honest(data)

    device.receive = receive
    result = Rig(scene, plan_for(scene, limit=3, governed_rpm=scene.world.engine.governed_rpm)).run()
    assert codes(result["cycles"][0]["faults"]) == [fault] * bool(fault)
    assert codes(result["warnings"]) == ["simulated", *[warning] * bool(warning)]
    if warning:
        assert result["cycles"][0]["peak"] == pytest.approx(max(1, factor) * scene.world.true_peaks[0], abs=0.01)


def test_a_peak_that_the_meter_failed_to_clear_is_not_counted_again():
    scene = scene_of()
    cell, device = scene.world.cell, scene.wires["smoke"].device
    honest = device.receive

    def receive(data):
        held, reply = cell.held, honest(data)
        if data == bytes.fromhex("A7 59"):
            cell.held = held
        return reply

    device.receive = receive
    result = Rig(scene, plan_for(scene, limit=3)).run()
    assert "held_peak_missing" in codes(result["warnings"])
    assert [each["peak"] for each in result["cycles"]] == pytest.approx(scene.world.true_peaks, abs=0.06)


def test_the_response_time_row_is_the_peaks_change_across_the_tolerance():
    rows, starts = rows_of([0.0] * 6, rate_hz=100)
    for row in rows:  # a meter that reaches 90 % in 1 s, fed a puff of 2 1/m for 0.5 s
        age_s = min((row["time_s"] - each - 0.5 for each in starts if row["time_s"] >= each + 0.5), default=0)
        row["k"] = 2 * (1 - 10 ** -min(age_s, 0.5)) * 10 ** -max(0, age_s - 0.5)
    result = judged(rows, columns=["k", "rpm"], smoke={"response_tolerance_s": 0.1})
    faster_by = 2 * (10**-0.5 - 10 ** (-0.5 / 0.9))
    assert rows_by_source(result)["response time"] == pytest.approx(faster_by / math.sqrt(3), rel=0.02)
