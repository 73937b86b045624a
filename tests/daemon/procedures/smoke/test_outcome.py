"""From the cycles to the outcome: when a smoke test ends, what it warns of, and what its budgets hold."""

import math
from statistics import fmean

import pytest

from support.rig import Rig, codes, plan_for, scene_of
from support.traces import Press, change, entered, judged, rows_of, used, voids

STEADY = [2.0, 2.1, 2.0, 2.1, 2.0, 2.1]
EU = "eu-2014-45"
TOP_K = -math.log(0.001) / 0.43  # at 99.9 %


def traced(presses, **given):
    return judged(rows_of(presses, rate_hz=10)[0], **{"columns": ("k", "rpm")} | given)


def facts_of(result, code):
    return [each["params"] for each in result["warnings"] if each["code"] == code]


def rows_by_source(result):
    return {row["source"]: row["standard_uncertainty"] for row in result["budgets"]["k_direct"]["rows"]}


# When the test ends


@pytest.mark.parametrize(("values", "verdict"), [("1.1 1.0 1.05 1.0", "measured"), ("1.1 1.0 1.0 1.0", "invalid")])
def test_where_ties_decrease_one_rise_still_breaks_the_decrease(write, values, verdict):
    profile = write("ties.yaml", "extends: dstu-4276\nacceptance: {ties_decrease: true}")
    assert entered(values, profile=str(profile))["verdict"] == verdict


def test_nothing_counts_after_the_fifteenth_cycle():
    result = entered("1.0 1.3 " * 7 + "1.0 " * 5)
    assert (result["verdict"], len(result["cycles"]), used(result)) == ("invalid", 15, [])


def test_the_last_cycle_that_is_allowed_can_end_a_test(write):
    profile = write("six.yaml", "extends: dstu-4276\nacceptance: {max_cycles: 6}")
    result = traced(STEADY, profile=str(profile))
    assert (result["verdict"], result["band"]) == ("measured", {"width": 0.25, "last": 4})


@pytest.mark.parametrize(
    ("count", "profile", "limit", "verdict", "warned"),
    [
        (3, EU, 2.5, "pass", True),
        (3, EU, 1.5, "invalid", False),
        (6, EU, 1.5, "fail", False),
        (2, EU, 2.5, "invalid", False),
        (4, None, 2.5, "invalid", False),
    ],
)
def test_only_the_directive_lets_a_short_log_pass(count, profile, limit, verdict, warned):
    result = traced(STEADY[:count], profile=profile, limit=limit)
    assert (result["verdict"], "no_purge" in codes(result["warnings"])) == (verdict, warned)


def test_six_typed_peaks_of_which_two_are_void_are_too_few():
    assert codes(entered("0 0 2 2.1 2 2.1", limit=2.5)["reasons"]) == ["too_few_cycles", "smoke_came_later"]


def test_a_short_test_names_its_void_cycle():
    assert codes(traced([Press(2.0, rise_s=5), 2.0, 2.1])["reasons"])[-1] == "slow_press"


@pytest.mark.parametrize(("last", "limit"), [("2.8 3 3 3", 2.97), ("3 3 3 3", 3)])
def test_lower_bounds_that_are_not_over_the_limit_stay_void(last, limit):
    result = entered(f"6 6.1 6 {last}", limit=limit)
    assert (codes(result["reasons"])[0], list(voids(result))) == ("too_few_cycles", [4, 5, 6, 7])


def test_peaks_that_all_leapt_cannot_fail_a_vehicle():
    rows, starts = rows_of([0.0] * 6)
    for start_s in starts:
        change(rows, start_s + 1, start_s + 1.5, k=3.0)
    result = judged(rows, columns=("k", "rpm"), limit=2.5)
    assert (codes(result["reasons"]), used(result)) == (["smoke_leapt"], [])


# Humps that were no presses


@pytest.mark.parametrize(
    ("before", "columns", "dropped"),
    [([0.2, 0.4], ("k",), True), ([0.2, 0.7], ("k",), False), ([0.5], ("k",), False), ([0.2], ("k", "rpm"), False)],
)
def test_a_puff_drops_the_humps_before_it_only_if_it_dwarfs_them_all_and_no_speed_shows_them(before, columns, dropped):
    first = traced([*before, 2.0], columns=columns)["cycles"][0]["peak"]
    assert first == (2.0 if dropped else before[0])


def test_a_puff_with_a_gap_drops_nothing():
    rows, starts = rows_of([0.2, 2.0], rate_hz=10)
    result = judged(change(rows, starts[1] + 2, starts[1] + 3, k=None), columns=("k",))
    assert [cycle["peak"] for cycle in result["cycles"]] == [0.2, 2.0]


@pytest.mark.parametrize(
    ("accepted", "later", "columns", "verdict"),
    [
        ([0.0] * 6, 0.5, ("k", "rpm"), "invalid"),
        ([0.0] * 5 + [0.1], 2.0, ("k", "rpm"), "pass"),
        ([0.45, 0.55] * 3, 2.4, ("k",), "pass"),
        ([0.45, 0.5] * 3, 2.4, ("k",), "pass"),
    ],
)
def test_what_counts_as_background_beside_a_later_puff(accepted, later, columns, verdict):
    assert traced([*accepted, later], columns=columns, limit=2.5)["verdict"] == verdict


def test_later_cycles_that_show_up_the_accepted_presses_give_one_reason():
    presses = [Press(k, top_rpm=2200) for k in STEADY] + [Press(3.4)] * 2
    assert codes(traced(presses, limit=2.5)["reasons"]) == ["low_speed"]


def test_a_hundred_later_cycles_are_looked_at_even_from_a_pass_at_the_limit():
    assert facts_of(entered("2 " * 6 + "2.2 " * 102, limit=2), "later_cycles_fail") == [{"count": 100, "k": 2.2}]


# Warnings and limits


def test_a_warning_names_its_cycle():
    result = traced([2.0, Press(2.1, rise_s=2.6), *STEADY[2:]])
    assert [facts["cycles"] for facts in facts_of(result, "timing_rise")] == [[2]]


@pytest.mark.parametrize(("peaks", "warned"), [(STEADY, True), ([0.0], False)])
def test_the_want_of_a_speed_signal_is_a_warning_once_there_are_cycles(peaks, warned):
    warnings = codes(traced(peaks, columns=("k",))["warnings"])
    assert ("accelerations_not_verified" in warnings, "full_speed_not_checked" in warnings) == (warned, False)


@pytest.mark.parametrize(
    ("options", "warnings"),
    [
        ({}, []),
        ({"class": "euro-5"}, []),
        ({"class": "before-1980"}, ["class_exempt"]),
        ({"class": "euro-5", "limit": 2.5}, ["limit_above_class"]),
    ],
)
def test_what_is_said_of_the_limit(options, warnings):
    assert codes(entered("1 " * 6, profile=EU, **options)["warnings"]) == ["budget_incomplete", *warnings]


def test_a_limit_that_was_given_as_an_opacity_is_stated_so():
    assert entered("1 " * 6, limit="66%")["limit"]["given"]["value"] == 66


@pytest.mark.parametrize(("profile", "remedy"), [(EU, "euro-6"), ("un-r24", "--limit")])
def test_a_class_that_the_profile_lacks_is_refused(sootline, profile, remedy):
    ran = sootline("enter", "smoke", *["1"] * 6, "--profile", profile, "--class", "euro6x")
    assert (ran.status, remedy in ran.err) == (2, True)


def test_a_cold_engine_cannot_fail_under_the_directive():
    rows = change(rows_of(STEADY, rate_hz=10)[0], 0, math.inf, oil_c=50.0)
    assert codes(judged(rows, profile=EU, limit=1.5)["reasons"]) == ["cold_cannot_fail"]


def test_a_certified_guard_band_decides_near_the_limit():
    smoke = {"calibration": {"k": {"standard": 0.02}}}
    assert entered("2 " * 6, smoke=smoke, limit=2.05, rule="guarded")["verdict"] == "pass"


# Budgets


@pytest.mark.parametrize(
    ("values", "names", "value"),
    [
        ("1/34.95 1 1 1", {"k_direct", "n_from_k"}, 1),
        ("1/34.95 34.95% 34.95% 34.95%", {"n_direct", "k_from_n"}, 1),
        ("1 34.95% 1 34.95%", {"k_direct", "n_from_k"}, 1),
        ("0% 0% 0% 0%", {"n_direct", "k_from_n"}, 0),
    ],
)
def test_a_budget_needs_its_quantity_in_every_peak(values, names, value):
    result = entered(values)
    assert (set(result["budgets"]), result["result"]["value"]) == (names, pytest.approx(value, abs=1e-3))


def test_a_resolution_corrects_nothing():
    result = entered("1 1 1 1", smoke={"resolution": {"k": 0.01}})["result"]
    assert (result["value"], result["standard_uncertainty"]) == pytest.approx((1, 0.01 / math.sqrt(12)))


def test_two_lines_with_no_corrections_lend_each_other_nothing():
    lines = {"k": {"standard": 0.025}, "n": {"standard": 1.0}}
    assert entered("1 1 1 1", smoke={"calibration": lines})["budgets"]["k_direct"]["model"] == "K + ΔK"


def test_a_borrowed_line_is_read_at_its_own_quantity():
    result = entered("1 1 1 1", smoke={"calibration": {"n": {"standard": "2 %"}}})["result"]
    clear = math.exp(-0.43)  # u(N) is 2 % of N, and dK/dN is 1 / (0.43 (100 - N))
    assert result["standard_uncertainty"] == pytest.approx(0.02 * (1 - clear) / (0.43 * clear))


@pytest.mark.parametrize("peak", ["12", "99.4%"])
def test_no_correction_takes_an_opacity_past_the_top(peak):
    smoke = {"calibration": {"n": {"standard": 0.01, "correction": 2}}}
    assert entered(f"{peak} " * 4, smoke=smoke)["result"]["value"] == pytest.approx(TOP_K)


@pytest.mark.parametrize(("deviation", "uncertainty"), [(0.3, 0.15), (0.01, 0.05 / math.sqrt(3))])
def test_a_pooled_repeatability_stands_in_where_it_is_the_larger(write, deviation, uncertainty):
    profile = write("pooled.yaml", f"extends: dstu-4276\npooled_repeatability: {{deviation: {deviation}, dof: 300}}")
    result = entered("2.0 2.1 2.0 2.1", profile=str(profile))["result"]
    assert result["standard_uncertainty"] == pytest.approx(uncertainty)


def test_the_response_time_is_a_row_only_where_it_is_declared_and_the_puffs_were_seen():
    declared = {"response_tolerance_s": 0.1}
    assert rows_by_source(traced(STEADY, smoke=declared))["response time"] > 0
    assert list(rows_by_source(traced(STEADY))) == ["repeatability"]
    assert list(rows_by_source(entered("2.0 2.1 2.0 2.1", smoke=declared))) == ["repeatability"]


@pytest.mark.parametrize("loses_a_held_peak", [False, True])
def test_a_live_peak_that_the_meter_did_not_hold_may_have_been_missed(write, loses_a_held_peak):
    scene = scene_of(scenario="smoky")
    brief = write("brief.yaml", f"extends: {EU}\nacceptance: {{min_cycles: 2, last: 2}}")
    rig = Rig(scene, plan_for(scene, profile=str(brief)))
    while rig.session.view()["state"] != "rest":
        rig.run_until(rig.now_s + 0.1)
    if loses_a_held_peak:
        scene.world.cell.held = 0.0
    result = rig.run()
    assert (rows_by_source(result).get("peak missed", 0) > 0) == loses_a_held_peak
    assert ("peak missed" in rows_by_source(result)) == loses_a_held_peak
    assert result["result"]["value"] == pytest.approx(fmean(scene.world.true_peaks), abs=0.02)
