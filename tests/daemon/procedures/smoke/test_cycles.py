"""Finding cycles in a trace, and every rule that voids one."""

import json
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sootline.daemon.station.profiles import load_profile

from support.rig import codes
from support.system import DATA
from support.traces import Press, change, judged, rows_of, used, voids

SIX = [0.9, 0.8, 0.61, 0.66, 0.58, 0.63]
EIGHT = [0.9, 0.8, 0.7, 0.72, 0.61, 0.66, 0.58, 0.63]
EXPECTED = json.loads((DATA / "traces" / "expected.json").read_text())


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("smoke")])
def test_the_reference_traces(sootline, name):
    expected = EXPECTED[name]
    ran = sootline("replay", DATA / "traces" / name, *expected["options"].split(), "--json")
    assert (ran.json["verdict"], used(ran.json)) == (expected["verdict"], expected["used"])
    assert ran.json["result"]["value"] == pytest.approx(expected["value"], abs=1e-12)
    assert ran.status == {"pass": 0, "fail": 1}[expected["verdict"]]


@settings(max_examples=30)
@given(
    idle_rpm=st.integers(450, 1300),
    top_rpm=st.integers(2100, 5200),
    rate_hz=st.sampled_from([4, 5, 10, 25]),
    noise_rpm=st.integers(0, 25),
    delay_s=st.floats(0, 2),
    lead_s=st.floats(0.6, 9),
    columns=st.sampled_from([("k", "n", "rpm"), ("k", "rpm"), ("n", "rpm"), ("k",), ("n",)]),
)
def test_any_engine_logger_and_set_of_signals_gives_the_peaks(
    idle_rpm, top_rpm, rate_hz, noise_rpm, delay_s, lead_s, columns
):
    presses = [Press(k, top_rpm=top_rpm, delay_s=delay_s) for k in SIX]
    rows, _ = rows_of(presses, idle_rpm=idle_rpm, rate_hz=rate_hz, noise_rpm=noise_rpm, lead_s=lead_s)
    result = judged(rows, columns=columns)
    assert (voids(result), used(result)) == ({}, pytest.approx(SIX[2:], abs=1e-6))
    assert ("accelerations_not_verified" in codes(result["warnings"])) == ("rpm" not in columns)


def test_timings_are_measured_at_5_95_and_90_percent_of_the_rise():
    rows, starts = rows_of(SIX, noise_rpm=0)
    cycle = judged(rows)["cycles"][1]
    assert cycle["press_s"] == pytest.approx(starts[1] + 0.05 * 1.5)
    assert cycle["rise_s"] == pytest.approx(0.9 * 1.5)
    assert cycle["pressed_s"] == pytest.approx(0.95 * 1.5 + 2 + 0.1 * 1.5)
    assert cycle["rest_s"] == pytest.approx(0.9 * 1.5 + 7.5 + 0.05 * 1.5)


@pytest.mark.parametrize(
    ("third", "void"),
    [
        (Press(0.7, rise_s=4.0), {3: ["slow_press"]}),
        (Press(0.7, rise_s=9.0), {3: ["slow_press"]}),
        (Press(0.7, rise_s=3.7), {}),
        (Press(0.7, rise_s=1.0, hold_s=0.2), {3: ["short_press"]}),
        (Press(0.7, rest_s=3.0), {4: ["short_rest"]}),
        (Press(0.7, rest_s=0.5), {4: ["short_rest"]}),
        (Press(0.7, top_rpm=2600), {3: ["low_speed"]}),
    ],
)
def test_void_rules(third, void):
    assert voids(judged(rows_of([*EIGHT[:2], third, *EIGHT[3:]])[0])) == void


def test_a_timing_outside_its_window_is_only_a_warning():
    result = judged(rows_of([*SIX[:5], Press(0.63, rise_s=3.0)])[0])
    assert (result["verdict"], used(result)) == ("measured", SIX[2:])
    assert "timing_rise" in codes(result["warnings"])


def test_a_void_cycle_neither_counts_nor_stands_among_the_four():
    peaks = [0.6, 0.62, 0.6, 0.62, Press(0.6, rise_s=5), 0.61, 0.63, 0.6, 0.64, 0.5]
    result = judged(rows_of(peaks)[0])
    assert (len(result["cycles"]), used(result)) == (9, [0.61, 0.63, 0.6, 0.64])


def test_a_low_first_cycle_is_void_once_the_median_shows_it():
    assert voids(judged(rows_of([Press(0.9, top_rpm=2000), *SIX])[0])) == {1: ["low_speed"]}


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ({"governed_rpm": 3400}, "invalid"),
        ({"rated_rpm": 3400}, "invalid"),
        ({"governed_rpm": 3100, "rated_rpm": 9000}, "measured"),
    ],
)
def test_the_governed_speed_comes_before_the_rated_one_and_both_before_the_median(options, verdict):
    assert judged(rows_of(SIX)[0], **options)["verdict"] == verdict


@pytest.mark.parametrize(
    ("blank", "from_s", "to_s", "void"),
    [
        ({"k": None, "n": None}, 1.01, 1.56, {3: ["smoke_gap"]}),
        ({"k": None, "n": None}, 2.01, 2.49, {}),  # exactly 0.5 s from one reading to the next
        ({"k": None, "n": None}, 5.0, 6.0, {3: ["smoke_gap"]}),  # after the release, but inside the window
        ({"rpm": None}, 2.0, 2.8, {3: ["speed_gap"]}),
        ({"rpm": None}, -1.0, 0.3, {3: ["speed_gap", "start_not_seen"]}),
        ({"k": None, "n": None, "rpm": None}, 7.5, 11.0, {}),  # at rest
        ({"k": 655.35}, 1.0, 1.05, {3: ["impossible_value"]}),
    ],
)
def test_lost_and_impossible_readings(blank, from_s, to_s, void):
    rows, starts = rows_of(EIGHT)
    assert voids(judged(change(rows, starts[2] + from_s, starts[2] + to_s, **blank))) == void


@pytest.mark.parametrize("blank", [{"rpm": None}, {"rpm": None, "k": None, "n": None}])
def test_a_cycle_that_passes_unseen_still_breaks_the_four(blank):
    rows, starts = rows_of(EIGHT)
    result = judged(change(rows, starts[3] - 3, starts[3] + 9, **blank))
    assert (voids(result), used(result)) == ({4: ["cycle_unseen"]}, EIGHT[4:])


def test_blips_and_lone_wild_speeds_are_no_cycles():
    rows, starts = rows_of(SIX)
    for start_s in starts:
        change(rows, start_s + 8, start_s + 9.5, rpm=1050, k=0.1)
        change(rows, start_s + 11, start_s + 11.01, rpm=4000)
        change(rows, start_s + 2.5, start_s + 2.51, rpm=0)
    result = judged(rows)
    assert (len(result["cycles"]), voids(result), used(result)) == (6, {}, SIX[2:])


def test_a_log_may_open_with_the_engine_stopped_then_starting():
    rows, _ = rows_of(SIX, lead_s=30)
    change(rows, 0, 15, rpm=0)
    change(rows, 3, 5, k=0.4, n=15.8)  # the probe goes in
    change(rows, 15, 17, rpm=220)
    change(rows, 17, 18.5, rpm=1400, k=2.0, n=57.7)
    result = judged(rows)
    assert (len(result["cycles"]), voids(result), used(result)) == (6, {}, SIX[2:])


@pytest.mark.parametrize("top_rpm", [1500, 3000])
def test_a_log_may_open_revving(top_rpm):
    rows, _ = rows_of(
        [Press(1.5, hold_s=4, top_rpm=top_rpm), *(Press(k, top_rpm=top_rpm) for k in SIX)], lead_s=-2, idle_rpm=600
    )
    result = judged(rows)
    assert (voids(result), used(result)) == ({1: ["start_not_seen"]}, SIX[2:])


def test_a_fast_idle_that_settles_and_a_long_wait_change_nothing():
    rows, _ = rows_of(SIX, lead_s=1500, rate_hz=5)
    for row in rows:
        row["rpm"] += max(0.0, 600 - row["time_s"])
    result = judged(rows)
    assert (voids(result), used(result)) == ({}, SIX[2:])


def test_a_speed_column_of_zeros_is_no_speed_signal():
    result = judged(change(rows_of(SIX)[0], 0, 999, rpm=0))
    assert used(result) == SIX[2:]
    assert "accelerations_not_verified" in codes(result["warnings"])


def test_noise_and_a_second_hump_are_no_cycles_without_speed():
    rows, starts = rows_of(SIX, lead_s=120)
    for start_s in starts:
        change(rows, start_s + 4.2, start_s + 5, k=0.3)
    random = Random(1)
    for row in rows:
        row["k"] += 0.1 + random.uniform(-0.02, 0.02)
    assert used(judged(rows, columns=["k"])) == pytest.approx([k + 0.1 for k in SIX[2:]], abs=0.02)


def test_a_first_puff_of_old_soot_hides_no_later_cycle_without_speed():
    assert used(judged(rows_of([6.0, *SIX[1:]])[0], columns=["k"])) == SIX[2:]


def test_smoke_counts_until_three_seconds_after_the_release():
    rows, starts = rows_of(SIX)
    change(rows, starts[5] + 6.4, starts[5] + 6.6, k=0.7)
    change(rows, starts[5] + 6.7, starts[5] + 7.0, k=5.0)
    assert used(judged(rows, columns=["k", "rpm"]))[-1] == 0.7


def test_a_trace_that_ends_inside_the_last_window_gives_no_verdict():
    rows, starts = rows_of(SIX)
    result = judged([row for row in rows if row["time_s"] < starts[5] + 5], limit=2.5)
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["ended_early", "too_few_cycles", "cycle_cut"])


def test_the_test_ends_at_the_first_acceptance_or_after_fifteen_cycles():
    assert len(judged(rows_of([*SIX, 3.0, 3.0])[0])["cycles"]) == 6
    result = judged(rows_of([0.5, 1.0] * 7 + [0.5] * 5, rate_hz=5)[0])
    assert (result["verdict"], len(result["cycles"]), codes(result["reasons"])) == (
        "invalid",
        15,
        ["not_settled", "outside_band"],
    )


@pytest.mark.parametrize(
    ("rows", "columns", "reason"),
    [
        (rows_of(SIX, rate_hz=1)[0], ["k", "rpm"], "sampled_too_slowly"),
        (
            [row | {"rpm": None} if row["time_s"] % 1 else row for row in rows_of(SIX, rate_hz=5)[0]],
            ["k", "rpm"],
            "speed_sampled_too_slowly",
        ),
        (rows_of([0.0] * 6)[0], ["k"], "no_cycles_without_speed"),
        (rows_of(SIX)[0], ["rpm"], "no_smoke_readings"),
        (change(rows_of(SIX)[0], 0, 999, oil_c=40), ["k", "rpm", "oil_c"], "oil_cold"),
    ],
)
def test_a_trace_that_cannot_be_judged_says_just_why(rows, columns, reason):
    assert codes(judged(rows, columns=columns)["reasons"]) == [reason]


def test_presses_before_the_oil_is_warm_do_not_start_the_test():
    rows, starts = rows_of(EIGHT)
    result = judged(change(rows, 0, starts[1] + 2, oil_c=55))
    assert (len(result["cycles"]), used(result)) == (6, EIGHT[4:])


def test_a_users_profile_changes_a_number(write):
    rows, _ = rows_of([Press(k, rest_s=1.5) for k in SIX] + [Press(0.6)])
    profile = write("quick.yaml", "extends: dstu-4276\nvoid: {rest_under_s: 2}\n")
    assert judged(rows)["verdict"] == "invalid"
    for columns in (["k", "rpm"], ["k"]):
        result = judged(rows, profile=str(profile), columns=columns)
        assert (result["profile"], used(result)) == ("quick", SIX[2:])
    assert load_profile(str(profile), "smoke").departures == ["void.rest_under_s: 2"]


@pytest.mark.parametrize(("limit", "verdict"), [(2.5, "fail"), ("99.95%", "invalid"), (None, "measured")])
def test_a_saturated_meter_can_fail_a_vehicle_but_not_pass_one(limit, verdict):
    result = judged(rows_of([40.0] * 6)[0], columns=["n", "rpm"], limit=limit)
    assert result["verdict"] == verdict
    if result["result"]:
        assert result["result"]["value"] == pytest.approx(16.0645, abs=1e-4)  # -ln(0.001) / 0.43
        assert result["result"]["text"].startswith("K ≥")


def test_the_top_of_a_declared_range_saturates_too():
    assert judged(rows_of([2.0] * 6)[0], smoke={"range": {"k": 2.0}}, limit=2.5)["verdict"] == "invalid"


@pytest.mark.parametrize(("columns", "notice"), [(["coolant_c"], "oil_cold"), (["coolant_c", "oil_c"], None)])
def test_the_coolant_stands_in_only_where_nothing_measures_the_oil(columns, notice):
    result = judged(change(rows_of(SIX)[0], 0, 999, coolant_c=40), columns=["k", "rpm", *columns])
    assert codes(result["reasons"]) == [notice] * bool(notice)


@pytest.mark.parametrize(
    ("count", "limit", "verdict"), [(3, 2.5, "pass"), (3, 1.5, "invalid"), (6, 1.5, "fail"), (2, 2.5, "invalid")]
)
def test_the_directive_needs_the_purge_cycles_only_to_fail(count, limit, verdict):
    assert judged(rows_of([2.0] * count)[0], profile="eu-2014-45", limit=limit)["verdict"] == verdict


@pytest.mark.parametrize(("refresh_s", "warnings"), [(1.0, 6), (0.4, 0)])
def test_smoke_that_is_logged_faster_than_it_is_refreshed_is_a_doubt(refresh_s, warnings):
    rows, starts = rows_of(SIX)
    for row in rows:  # each puff is a triangle, four seconds wide
        refreshed_s = row["time_s"] // refresh_s * refresh_s
        row["k"] = round(max(0, *(2 - abs(refreshed_s - start_s - 2) for start_s in starts)), 2)
    assert codes(judged(rows, columns=("k", "rpm"))["warnings"]).count("refreshed_slowly") == warnings


@pytest.mark.parametrize(("lost_from_s", "warned"), [(0.81, True), (2.01, False)])
def test_a_short_gap_is_a_doubt_only_where_it_can_hide_the_top(lost_from_s, warned):
    rows, starts = rows_of(SIX)
    for row in rows:  # the last puff is a triangle, with its top of 2 1/m a second after the press
        if row["time_s"] >= starts[5]:
            row["k"] = round(max(0, 2 - 2 * abs(row["time_s"] - starts[5] - 1)), 6)
    change(rows, starts[5] + lost_from_s, starts[5] + lost_from_s + 0.35, k=None)
    result = judged(rows, columns=("k", "rpm"))
    messages = [each["message"] for each in result["warnings"] if each["code"] == "peak_in_gap"]
    assert (voids(result), result["cycles"][5]["peak"]) == ({}, 1.6 if warned else 2)
    assert ["may have reached 2 1/m" in message for message in messages] == [True] * warned
