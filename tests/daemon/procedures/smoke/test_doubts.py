"""Untidy smoke tests, from traces and typed peaks: what is doubted, and on which side."""

import json
import math
from random import Random

import GTC
import pytest

from support.rig import codes
from support.system import DATA, ROOT
from support.traces import Press, change, judged, rows_of, used, voids

UNTIDY = DATA / "untidy"
EXPECTED = json.loads((UNTIDY / "expected-smoke.json").read_text())
STEADY = [2.0, 2.1, 2.0, 2.1, 2.0, 2.1]  # the last four average 2.05
WITH_SPEED, NO_SPEED = ("k", "rpm"), ("k",)


def altered(rows, alter, start_s=0.0, end_s=math.inf):
    for row in rows:
        if start_s <= row["time_s"] < end_s:
            row["k"] = round(alter(row["k"]), 6)
    return rows


def rounded_puffs(peaks, rate_hz, width_s=1.0, noise=0.0):
    """Bell-shaped puffs, each read at another phase, to two decimals."""
    rows, starts = rows_of([Press(0.0, rest_s=7.53)] * len(peaks), rate_hz=rate_hz)
    random = Random(1)
    for row in rows:
        ages = (row["time_s"] - start_s - 2 for start_s in starts)
        smoke = sum(k * math.exp(-((age_s / width_s) ** 2)) for k, age_s in zip(peaks, ages, strict=True))
        row["k"] = round(smoke + random.gauss(0, noise), 2)
    return rows, starts


def scaled(peaks, factor):
    return [round(factor * peak, 6) for peak in peaks]


def told(result):
    """The verdict, with its last reason if it has any."""
    return (result["verdict"], *codes(result["reasons"])[-1:])


@pytest.fixture
def enter(sootline, write):
    def typed(values, *options, smoke=None):
        station = write("lane.yaml", json.dumps({"instruments": {"smoke": smoke or {}}}))
        return sootline("enter", "smoke", *values.split(), "--station", station, "--json", *options).json

    return typed


@pytest.mark.parametrize("name", EXPECTED)
def test_the_untidy_traces(sootline, name):
    expected = EXPECTED[name]
    result = sootline("replay", UNTIDY / name, *expected["options"].split(), "--json").json
    assert result["verdict"] in expected["verdict"].split("|")
    if "value" in expected:
        assert result["result"]["value"] == pytest.approx(expected["value"], abs=expected["within"])


# Did the reading answer the pedal?


def test_typed_peaks_that_vanish_give_no_pass(enter):
    assert told(enter("3.6 3.5 0 0 0 0", "--limit", 2.5)) == ("invalid", "smoke_vanished")


def test_a_standalone_profile_gets_the_guards_too(enter, write):
    shipped = (ROOT / "config" / "procedures" / "dstu-4276.yaml").read_text(encoding="utf-8")
    before, _, rest = shipped.partition("\ndoubts:")
    profile = write("own.yaml", before + rest[rest.index("\nheld_peak:") :])
    assert told(enter("3.6 3.5 0 0 0 0", "--limit", 2.5, "--profile", profile)) == ("invalid", "smoke_vanished")


def test_soot_that_blows_out_by_degrees_passes():
    result = judged(rows_of([4.0, 2.2, 1.4, 1.0, 0.9, 0.95, 0.9])[0], limit=2.5)
    assert (result["verdict"], voids(result), used(result)) == ("pass", {}, [1.0, 0.9, 0.95, 0.9])


def test_a_probe_that_slips_half_out_of_a_vehicle_that_still_fails_gives_a_lower_bound():
    result = judged(rows_of([6.0, 6.1, 6.0, 3.0, 3.1, 3.0, 3.1, 3.0])[0], limit=2.5)
    assert (result["verdict"], used(result), result["result"]["lower_bound"]) == ("fail", [3.0, 3.1, 3.0, 3.1], True)
    assert (len(result["cycles"]), codes(result["warnings"]).count("smoke_dropped")) == (7, 1)


@pytest.mark.parametrize(("limit", "verdict"), [(3.0, "invalid"), (2.9, "fail")])
def test_a_live_test_or_a_log_that_runs_out_of_cycles_fails_only_over_the_limit(limit, verdict):
    assert judged(rows_of([6.0, 6.1, 6.0] + [3.0] * 13)[0], limit=limit)["verdict"] == verdict


@pytest.mark.parametrize(
    ("gas_c", "outcome", "warnings"),
    [
        (None, ("pass",), ["no_smoke_seen"]),
        (80.0, ("pass",), ["no_smoke_seen", "gas_was_warm"]),
        (18.0, ("invalid", "gas_cold"), []),
    ],
)
def test_with_no_smoke_the_gas_temperature_tells_a_filter_from_air(gas_c, outcome, warnings):
    rows = change(rows_of([0.0] * 6)[0], 0, math.inf, gas_c=gas_c)
    result = judged(rows, columns=(*WITH_SPEED, "gas_c"), limit=0.7)
    assert told(result) == outcome
    assert [code for code in codes(result["warnings"]) if code in ("no_smoke_seen", "gas_was_warm")] == warnings


@pytest.mark.parametrize(("limit", "outcome"), [(2.5, ("invalid", "flat_top")), (1.5, ("fail",))])
def test_a_display_that_stops_gives_a_lower_bound(limit, outcome):
    rows = altered(rows_of(scaled(STEADY, 2))[0], lambda k: min(k, 2.0))
    result = judged(rows, columns=WITH_SPEED, limit=limit)
    assert told(result) == outcome
    assert result["result"] is None or result["result"]["lower_bound"]


@pytest.mark.parametrize("rate_hz", [5, 10, 20])
def test_a_round_top_is_no_flat_one(rate_hz):
    result = judged(rounded_puffs([0.9] * 6, rate_hz)[0], columns=WITH_SPEED, limit=0.95)
    assert (result["verdict"], "flat_top" in codes(result["warnings"])) == ("pass", False)


@pytest.mark.parametrize(
    ("offset", "limit", "outcome"),
    [
        (-0.4, 9.0, ("invalid", "baseline_below_zero")),
        (-0.4, 1.5, ("fail",)),
        (-0.1, 2.0, ("invalid", "baseline_below_zero")),
        (-0.1, 2.09, ("invalid", "baseline_below_zero")),
        (-0.1, 2.11, ("pass",)),
        (0.6, 2.5, ("invalid", "baseline_high")),
        (0.6, 2.0, ("fail",)),
        (0.6, 2.7, ("pass",)),
        (0.25, 2.2, ("fail",)),
    ],
)
def test_a_wrong_zero_bars_the_verdict_that_it_could_have_caused(offset, limit, outcome):
    rows = altered(rows_of(STEADY)[0], lambda k: k + offset)
    assert told(judged(rows, columns=WITH_SPEED, limit=limit)) == outcome


@pytest.mark.parametrize(
    ("limit", "outcome"), [(2.5, ("pass",)), (2.1, ("invalid", "baseline_rose")), (2.0, ("fail",))]
)
def test_a_background_that_rises_can_pass_a_vehicle_and_cannot_fail_it(limit, outcome):
    rows, starts = rows_of(STEADY)
    rows = altered(altered(rows, lambda k: k + 0.05), lambda k: k + 0.2, starts[2] - 5)
    assert told(judged(rows, columns=WITH_SPEED, limit=limit)) == outcome


@pytest.mark.parametrize("smoke", [{}, {"filter": "first-order"}, {"filter": "bessel"}])
def test_a_lone_wild_row_is_left_out_before_any_filter(smoke):
    rows, starts = rows_of(STEADY)
    honest = judged(rows, columns=WITH_SPEED, smoke=smoke)
    result = judged(change(rows, starts[4] + 3.0, starts[4] + 3.04, k=9.0), columns=WITH_SPEED, smoke=smoke)
    assert used(result) == pytest.approx(used(honest), abs=1e-6)
    assert codes(result["warnings"]).count("wild_reading") == 1


@pytest.mark.parametrize("lost", ["k", "rpm"])
def test_smoke_that_a_void_cycle_showed_is_not_forgotten(lost):
    rows, starts = rows_of([3.4, 3.3] + [0.0] * 7)
    for start_s in starts[:2]:
        change(rows, start_s + 3.0, start_s + 5.2, **{lost: None})
    assert told(judged(rows, columns=WITH_SPEED, limit=2.5)) == ("invalid", "smoke_vanished")


def test_nor_is_smoke_from_before_the_speed_signal_began():
    rows, starts = rows_of([3.4, 3.3] + [0.0] * 7)
    result = judged(change(rows, 0, starts[2] - 4, rpm=None), columns=WITH_SPEED, limit=2.5)
    assert told(result) == ("invalid", "smoke_vanished")


def test_nor_is_that_of_hasty_presses():
    hasty = [Press(3.3, rest_s=2.0), Press(3.26, rest_s=2.0), Press(3.2)]
    assert told(judged(rows_of([*hasty, *[1.4, 1.5] * 4])[0], limit=2.5)) == ("invalid", "smoke_dropped")


@pytest.mark.parametrize(
    ("second", "outcome"), [(4.8, ("invalid", "smoke_dropped")), (3.0, ("pass",))], ids=["grows", "shrinks"]
)
def test_soot_that_clears_falls_by_ever_smaller_steps(second, outcome):
    peaks = [7.0, second, 1.1, 1.2, 1.1, 1.2, 1.1, 1.2]
    assert told(judged(rows_of(peaks)[0], limit=2.5)) == outcome


@pytest.mark.parametrize(("idle_after", "outcome"), [(0.02, ("invalid", "exhaust_diluted")), (0.06, ("pass",))])
def test_idle_smoke_that_thins_with_the_puff_shows_that_the_probe_slipped(idle_after, outcome):
    rows, starts = rows_of([3.4, *[1.0, 1.1] * 4])
    rows = altered(altered(rows, lambda k: k + 0.06), lambda k: k - 0.06 + idle_after, starts[1] - 5)
    assert told(judged(rows, columns=WITH_SPEED, limit=2.5)) == outcome


@pytest.mark.parametrize(
    ("peaks", "limit", "outcome"),
    [
        ("3.4 3.1 2.7 2.3 1.9 1.6", 3.0, ("invalid", "peaks_kept_falling")),
        ("3.4 3.1 2.7 2.3 1.9 1.6", 3.4, ("pass",)),
        ("3.4 3.1 2.7 2.3 1.9 1.6", 1.5, ("fail",)),
        ("4.4 3.1 2.5 2.2 2.0 1.8", 3.0, ("pass",)),
        ("3.1 3.0 2.9 2.8 2.7 2.6", 3.0, ("pass",)),
    ],
)
def test_peaks_that_never_level_off_may_be_a_probe_that_creeps_out(enter, peaks, limit, outcome):
    assert told(enter(peaks, "--limit", limit, "--profile", "eu-2014-45")) == outcome


@pytest.mark.parametrize(("limit", "outcome"), [(2.6, ("invalid", "top_unread")), (3.0, ("pass",))])
def test_a_logger_that_repeats_its_last_value_over_the_top_gives_no_narrow_pass(limit, outcome):
    rows, starts = rounded_puffs([2.7] * 6, 20)
    for start_s, held in zip(starts[2:], (2.5, 2.44, 2.54, 2.48), strict=True):
        altered(rows, lambda k, held=held: min(k, held), start_s, start_s + 5)
    assert told(judged(rows, columns=WITH_SPEED, limit=limit)) == outcome


@pytest.mark.parametrize(("later_c", "outcome"), [(61.0, ("invalid", "exhaust_diluted")), (68.0, ("pass",))])
def test_so_does_gas_that_is_no_warmer_after_the_puff_halved(later_c, outcome):
    rows, starts = rows_of([3.4, *[1.6, 1.7] * 4])
    rows = change(change(rows, 0, math.inf, gas_c=66.0), starts[1] - 5, math.inf, gas_c=later_c)
    assert told(judged(rows, columns=(*WITH_SPEED, "gas_c"), limit=2.5)) == outcome


@pytest.mark.parametrize(("first", "outcome"), [(0.8, ("pass",)), (1.5, ("invalid", "smoke_vanished"))])
def test_only_a_slight_puff_can_be_the_loose_soot_behind_a_filter(first, outcome):
    rows, _ = rounded_puffs([first] + [0.0] * 6, 10, noise=0.004)
    assert told(judged(rows, columns=WITH_SPEED, limit=2.5)) == outcome


def test_a_log_that_opens_in_a_puff_shows_no_fall_of_the_idle_smoke():
    rows, starts = rows_of([2.0, *STEADY])
    assert told(judged([row for row in rows if row["time_s"] > starts[0] + 1], limit=2.5)) == ("pass",)


def test_gas_that_cools_through_the_test_is_no_exhaust():
    rows = [row | {"gas_c": 20 + 70 * math.exp(-row["time_s"] / 90)} for row in rows_of([0.0] * 8)[0]]
    assert told(judged(rows, columns=(*WITH_SPEED, "gas_c"), limit=0.7)) == ("invalid", "gas_cooling")


@pytest.mark.parametrize(
    ("idle", "peaks", "limit", "outcome"),
    [
        (1.2, STEADY, 9.0, ("invalid", "baseline_fell")),
        (0.4, [0.0] * 6, 9.0, ("invalid", "baseline_fell")),
        (0.4, STEADY, 2.8, ("invalid", "baseline_fell")),
        (0.4, STEADY, 2.9, ("pass",)),
        (0.2, [0.0] * 6, 0.3, ("pass",)),
        (0.1, STEADY, 2.1, ("pass",)),
    ],
)
def test_idle_smoke_that_steps_to_nothing_was_zeroed_away_or_lost(idle, peaks, limit, outcome):
    rows = change(rows_of(peaks, lead_s=12)[0], 0, 5, k=idle)
    assert told(judged(rows, columns=WITH_SPEED, limit=limit)) == outcome


def test_a_filter_check_before_the_first_press_is_no_zero_in_smoke():
    rows = change(rows_of(STEADY, lead_s=14)[0], 3, 7, k=1.6)
    assert told(judged(rows, columns=WITH_SPEED, limit=2.5)) == ("pass",)


@pytest.mark.parametrize(("last_k", "outcome"), [(0.04, ("invalid", "smoke_frozen")), (0.0, ("pass",))])
def test_a_meter_that_flickered_and_then_stands_still_has_frozen(last_k, outcome):
    rows, _ = rounded_puffs([0.0] * 6, 10, noise=0.01)
    rows = change(altered(rows, lambda k: k + 0.04), 4, math.inf, k=last_k)
    assert told(judged(rows, columns=WITH_SPEED, limit=0.7)) == outcome


@pytest.mark.parametrize(("rate_hz", "width_s"), [(2, 0.6), (2, 1.5), (20, 1.0)])
def test_a_ceiling_shows_in_a_slow_log_too(rate_hz, width_s):
    rows = altered(rounded_puffs([3.6] * 6, rate_hz, width_s)[0], lambda k: min(k, 2.7))
    result = judged(rows, columns=WITH_SPEED, limit=3.2)
    assert (result["verdict"], codes(result["reasons"])[0]) == ("invalid", "flat_top")


def test_the_top_stair_of_a_slowly_refreshed_meter_is_no_wild_row():
    rows, _ = rounded_puffs(scaled(STEADY, 1.5), 10, width_s=0.6)
    stairs = [row | {"k": rows[index - index % 3]["k"]} for index, row in enumerate(rows)]
    result = judged(stairs, columns=WITH_SPEED, profile="eu-2014-45", limit=2.5)
    assert (result["verdict"], "wild_reading" in codes(result["warnings"])) == ("fail", False)


@pytest.mark.parametrize(("lost_s", "faults"), [(0.04, {}), (0.9, {6: ["smoke_gap"]})])
def test_zeros_in_the_middle_of_a_puff_are_lost_readings(lost_s, faults):
    rows, starts = rows_of(STEADY)
    assert voids(judged(change(rows, starts[5] + 0.9, starts[5] + 0.9 + lost_s, k=0.0), columns=WITH_SPEED)) == faults


def test_a_drop_of_water_costs_its_cycle_and_fails_no_vehicle():
    rows, starts = rows_of([*STEADY, 2.0, 2.1])
    for row in rows:
        row["k"] += 6 * math.exp(-(((row["time_s"] - starts[4] - 4.5) / 0.4) ** 2))
    result = judged(rows, columns=WITH_SPEED, profile="eu-2014-45", limit=2.5)
    assert (result["verdict"], voids(result)) == ("pass", {5: ["stray_smoke"]})


@pytest.mark.parametrize(
    ("values", "limit", "outcome"),
    [
        ("0.52 0.5 0.51 0.5 0.51 5.2", 1.5, "invalid"),
        ("1.0 1.0 1.0 1.0 1.0 1.7", 1.2, "invalid"),
        ("1.0 1.0 1.0 1.0 1.0 1.7", 0.9, "fail"),
        ("1.0 1.0 1.0 1.0 1.0 1.7 1.7", 1.2, "fail"),
    ],
)
def test_one_leap_over_the_limit_fails_a_vehicle_only_if_the_next_press_bears_it_out(enter, values, limit, outcome):
    assert enter(values, "--limit", limit, "--profile", "eu-2014-45")["verdict"] == outcome


@pytest.mark.parametrize(
    ("peak", "limit", "outcome"),
    [
        ("0.43/80", 3.7, ("invalid", "opacity_disagrees")),
        ("0.43/80", 3.8, ("pass",)),  # 80 % is 3.743 1/m
        ("0.43/80", 0.4, ("fail",)),
        ("4.3/16.9", 0.44, ("invalid", "opacity_disagrees")),
        ("4.3/16.9", 0.42, ("fail",)),  # 16.9 % is 0.431 1/m
    ],
)
def test_a_typed_k_and_n_that_disagree_must_earn_the_same_verdict(enter, peak, limit, outcome):
    assert told(enter(f"{peak} " * 6, "--limit", limit)) == outcome


def test_a_typed_k_that_no_meter_shows_is_taken_for_an_opacity(sootline):
    ran = sootline("enter", "smoke", *["35"] * 6, "--limit", 2.5)
    assert (ran.status, "add a % sign" in ran.err) == (2, True)


# With no speed signal


@pytest.mark.parametrize("seed", range(4))
def test_a_noisy_meter_in_clean_air_gives_no_pass(seed):
    random, k, rows = Random(seed), 0.0, []
    for step in range(4000):
        k = 0.8 * k + random.gauss(0, 0.02)
        rows.append({"time_s": step / 10, "k": round(max(0.0, k), 2)})
    assert judged(rows, columns=NO_SPEED, profile="eu-2014-45", limit=0.7)["verdict"] == "invalid"


@pytest.mark.parametrize(("k", "outcome"), [(0.15, ("pass",)), (0.08, ("invalid", "puffs_like_background"))])
def test_faint_puffs_must_stand_out(k, outcome):
    assert told(judged(rows_of([k] * 6)[0], columns=NO_SPEED, limit=0.7)) == outcome


def test_small_humps_before_the_first_real_puff_are_no_cycles():
    result = judged(rows_of([0.2, 0.2, 0.2, *STEADY])[0], columns=NO_SPEED, limit=1.5)
    assert (result["verdict"], [cycle["peak"] for cycle in result["cycles"]]) == ("fail", STEADY)


@pytest.mark.parametrize(("k", "columns"), [(0.0, WITH_SPEED), (0.2, NO_SPEED)])
def test_accepted_cycles_that_a_later_one_shows_to_be_background_give_no_pass(k, columns):
    result = judged(rows_of([k] * 6 + [2.0])[0], columns=columns, limit=2.5)
    assert told(result) == ("invalid", "accepted_background")


@pytest.mark.parametrize(("k", "limit", "verdict"), [(0.6, 2.5, "invalid"), (0.6, 3.0, "pass"), (1.0, 2.5, "pass")])
def test_larger_humps_are_background_only_beside_a_puff_that_fails(k, limit, verdict):
    rows, _ = rows_of([k, k + 0.05] * 3 + [4.5 if k == 1 else 3.0])
    assert judged(rows, columns=NO_SPEED, limit=limit)["verdict"] == verdict


@pytest.mark.parametrize(("limit", "verdict", "warned"), [(2.5, "pass", 1), (2.8, "pass", 0), (1.5, "fail", 0)])
def test_the_first_acceptance_stands_with_a_warning_of_later_cycles_that_fail(limit, verdict, warned):
    result = judged(rows_of([*STEADY, 2.8, 2.7])[0], limit=limit)
    assert (result["verdict"], len(result["cycles"])) == (verdict, 6)
    assert codes(result["warnings"]).count("later_cycles_fail") == warned


# The test's own evidence


@pytest.mark.parametrize(
    ("poor", "fault"), [(Press(1.8, rise_s=3.0), "gentle_press"), (Press(1.8, top_rpm=2200), "low_speed")]
)
def test_presses_that_hide_smoke_give_no_pass_before_or_after_the_full_ones(poor, fault):
    full = Press(3.4, rise_s=1.0)
    for presses in ([full] * 2 + [poor] * 6, [poor] * 6 + [full] * 2):
        result = judged(rows_of(presses)[0], limit=2.5)
        assert (result["verdict"], fault in codes(result["reasons"])) == ("invalid", True)


@pytest.mark.parametrize(("rise_s", "verdict"), [(1.4, "pass"), (2.1, "invalid")])
def test_climbs_that_a_slow_speed_signal_times_roughly_are_taken_together(rise_s, verdict):
    """After a first press over the limit, less smoke is soot blown out only if the later presses were as brisk."""
    rows, _ = rows_of([Press(3.4, rise_s=1.4), *[Press(2.0 + i % 2 / 10, rise_s=rise_s) for i in range(8)]])
    for index, row in enumerate(rows):
        row["rpm"] = rows[index - index % 10]["rpm"]  # refreshed twice a second
    result = judged(rows, limit=2.5)
    assert (result["verdict"], "gentle_press" in codes(result["reasons"])) == (verdict, verdict == "invalid")


def test_a_pedal_that_goes_down_in_two_steps_gives_no_pass():
    rows, starts = rows_of([Press(k, rise_s=2.4) for k in STEADY])
    for start_s in starts:
        change(rows, start_s + 0.6, start_s + 1.5, rpm=1700)
    assert told(judged(rows, limit=2.5)) == ("invalid", "stepped_press")


@pytest.mark.parametrize(("idle_rpm", "top_rpm"), [(2500, 4500), (1300, 2300)])
def test_a_foot_that_never_leaves_the_pedal_gives_no_pass_unless_the_maker_gives_that_idle(idle_rpm, top_rpm):
    rows, _ = rows_of([Press(k, top_rpm=top_rpm) for k in STEADY], idle_rpm=idle_rpm)
    assert told(judged(rows, limit=2.5)) == ("invalid", "idle_too_high")
    assert told(judged(rows, limit=2.5, idle_rpm=idle_rpm)) == ("pass",)


def test_the_full_speed_is_checked_only_against_a_given_one():
    rows, _ = rows_of(STEADY)
    warned = [
        "full_speed_not_checked" in codes(judged(rows, **given)["warnings"])
        for given in ({}, {"rated_rpm": 2900}, {"governed_rpm": 3000})
    ]
    assert warned == [True, False, False]


# Saturation and the certificate


@pytest.mark.parametrize("rule", ["simple", "non-binary"])
@pytest.mark.parametrize("limit", [4.0, 4.5])
def test_one_saturated_peak_bars_any_kind_of_pass(enter, rule, limit):
    smoke = {"range": {"k": 4.0}, "calibration": {"k": {"standard": 0.1}}}
    result = enter("3.9 3.9 3.9 3.9 3.9 4.0", "--limit", limit, "--rule", rule, smoke=smoke)
    assert told(result) == ("invalid", "saturated_cannot_pass")


def test_a_display_of_three_nines_is_a_lower_bound(enter):
    assert enter("9.99 " * 6)["result"]["lower_bound"]


@pytest.mark.parametrize("peak", ["65.13%", "2.45"])
def test_a_correction_of_k_applies_however_k_was_reached(enter, peak):
    smoke = {"calibration": {"k": {"correction": 0.15, "expanded": 0.05, "coverage_factor": 2}}}
    result = enter(f"{peak} " * 6, "--limit", 2.5, smoke=smoke)
    assert (result["verdict"], result["result"]["value"]) == ("fail", pytest.approx(2.6, abs=1e-3))
    assert result["result"]["standard_uncertainty"] == pytest.approx(0.025)


@pytest.mark.parametrize("peak", ["2.45", f"{100 * (1 - math.exp(-0.43 * 2.45)):.8f}%"])
def test_a_correction_of_n_applies_however_k_was_reached(enter, peak):
    smoke = {"calibration": {"n": {"correction": 2.0, "expanded": 1.0, "coverage_factor": 2}}}
    n = 100 * (1 - math.exp(-0.43 * 2.45)) + GTC.ureal(2.0, 0.5)
    k = -GTC.log(1 - n / 100) / 0.43
    result = enter(f"{peak} " * 6, smoke=smoke)["result"]
    assert (result["value"], result["standard_uncertainty"]) == pytest.approx((k.x, k.u))


@pytest.mark.parametrize(
    ("n_line", "value"), [({"correction": 2.0}, 2.5874), ({}, 2.45)], ids=["N has one", "neither has one"]
)
def test_a_line_with_no_correction_takes_the_other_lines_and_keeps_its_own_uncertainty(enter, n_line, value):
    lines = {"k": {"standard": 0.025}, "n": {"standard": 5.0} | n_line}
    result = enter("2.45 " * 6, smoke={"calibration": lines})["result"]
    assert result["value"] == pytest.approx(value, abs=1e-4)  # -ln(exp(-0.43 · 2.45) - 0.02) / 0.43
    assert result["standard_uncertainty"] == pytest.approx(0.025, rel=0.07)


def test_a_line_that_states_no_error_keeps_it(enter):
    lines = {"k": {"standard": 0.025, "correction": 0}, "n": {"standard": 1.0, "correction": 2.0}}
    assert enter("2.45 " * 6, smoke={"calibration": lines})["result"]["value"] == pytest.approx(2.45)


@pytest.mark.parametrize(("limit", "outcome"), [(2.1, ("invalid", "rule_needs_uncertainty")), (2.5, ("pass",))])
def test_a_guard_band_without_a_certificate_decides_only_far_from_the_limit(enter, limit, outcome):
    assert told(enter("2.0 2.02 2.0 2.02 2.0 2.02", "--limit", limit, "--rule", "guarded")) == outcome
