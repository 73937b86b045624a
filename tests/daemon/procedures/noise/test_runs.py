"""Finding, measuring and accepting runs, on traces whose answers are known by construction."""

import json
import math
from pathlib import Path
from random import Random

import pytest

from sootline.config.notices import InputError
from sootline.daemon.station.profiles import load_profile

from support.noise_traces import Rev, judged, rows_of
from support.rig import codes
from support.traces import change, used, voids

TRACES = Path(__file__).parents[3] / "data" / "traces"
EXPECTED = {name: each for name, each in json.loads((TRACES / "expected.json").read_text()).items() if "noise" in name}
THREE = (84.1, 85.0, 84.6)
FOUR = (84.1, 85.0, 84.6, 84.8)
PROFILES = ("un-r51-02", "eu-540-2014")


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_traces(sootline, name):
    expected = EXPECTED[name]
    result = sootline("replay", TRACES / name, *expected["options"].split(), "--json").json
    assert (result["verdict"], result["result"]["value"]) == (expected["verdict"], expected["value"])
    assert used(result) == expected["used"]
    assert result["checks"]["background_db"] == 48.0


@pytest.mark.parametrize("seed", range(24, 40))
def test_any_engine_rate_and_style_gives_the_true_maxima(seed):
    random = Random(seed)
    rated_rpm = random.choice([1800, 2200, 3000, 4000, 5000])
    levels = [round(random.uniform(84, 86), 1) for _ in range(3)]
    revs = [
        Rev(
            level,
            random.uniform(0.99, 1.01),
            *(random.uniform(*span) for span in ((0.5, 5), (1.3, 6), (0.6, 5), (1, 6))),
        )
        for level in levels
    ]
    rows, _ = rows_of(
        revs,
        target_rpm=0.75 * rated_rpm,
        idle_rpm=random.uniform(500, min(1100, 0.45 * rated_rpm)),
        stopped_s=random.choice([0, 4]),
        idle_s=random.choice([0.3, 4]),
        rate_hz=random.choice([5, 10, 25, 50]),
        seed=seed,
    )
    result = judged(rows, profile=PROFILES[seed % 2], rated_rpm=rated_rpm)
    assert [run["peak"] for run in result["cycles"]] == used(result) == levels
    assert result["result"]["value"] == max(levels)


@pytest.mark.parametrize(
    ("profile", "rated_rpm", "governed_rpm", "target_rpm"),
    [
        ("un-r51-02", 4000, None, 3000),
        ("un-r51-02", 6000, None, 4500),
        ("eu-540-2014", 5000, None, 3750),
        ("eu-540-2014", 4999, None, 3749.25),
        ("eu-540-2014", 7499, None, 3750),
        ("eu-540-2014", 9000, None, 4500),
        ("eu-540-2014", 4000, 2500, 2375),
        ("eu-540-2014", 4000, 3000, 3000),
    ],
)
def test_the_target_speed(profile, rated_rpm, governed_rpm, target_rpm):
    assert load_profile(profile, "noise").target.rpm(rated_rpm, governed_rpm) == pytest.approx(target_rpm)


def test_a_trace_with_speeds_needs_the_rated_speed():
    with pytest.raises(InputError, match="--rated-rpm"):
        judged(rows_of(THREE)[0], rated_rpm=None)


@pytest.mark.parametrize("profile", PROFILES)
def test_sound_outside_the_windows_never_counts(profile):
    rows, revs = rows_of(THREE)
    change(rows, 1.0, 1.4, level_db=105.0)  # with the engine stopped
    for rev in revs:
        change(rows, rev.press_s - 1.0, rev.press_s + 1.6, level_db=105.0)
        change(rows, rev.release_s + 2.05, rev.release_s + 2.5, level_db=800.0)
    result = judged(rows, profile=profile)
    assert used(result) == list(THREE)
    assert result["checks"]["background_db"] == 48.0


@pytest.mark.parametrize(
    ("after_release_s", "counts_in"), [(-3.5, PROFILES[:1]), (-1.3, PROFILES[:1]), (-0.8, PROFILES), (1.5, PROFILES)]
)
def test_the_window_is_the_hold_or_its_last_second_and_the_run_down(after_release_s, counts_in):
    rows, revs = rows_of(THREE)
    change(rows, revs[1].release_s + after_release_s, revs[1].release_s + after_release_s + 0.05, level_db=85.9)
    for profile in PROFILES:
        assert used(judged(rows, profile=profile))[1] == (85.9 if profile in counts_in else 85.0)


@pytest.mark.parametrize(
    ("cells", "from_s", "to_s", "fault"),
    [
        ({"level_db": None}, -0.5, -0.2, "level_gap"),
        ({"level_db": None}, 0.5, 1.2, "level_gap"),
        ({"level_db": 800.0}, -0.5, -0.47, "impossible_value"),
        ({"level_db": 5.0}, -0.5, -0.47, "impossible_value"),
        ({"level_db": 0.0}, -0.5, -0.2, "level_gap"),
        ({"level_db": 120.0}, -0.5, -0.47, "run_overload"),
        ({"rpm": None}, -0.9, -0.2, "speed_gap"),
        ({"rpm": None}, -0.5, 3.0, "speed_gap"),
        ({"rpm": 2850}, -0.8, -0.5, "run_not_held"),
        ({"rpm": 3200}, -0.5, 0.0, "run_not_held"),
        ({"rpm": 2800}, -2.5, 0.3, "run_not_released"),
    ],
)
@pytest.mark.parametrize("profile", PROFILES)
def test_a_dropped_run_gives_its_reason_and_breaks_no_sequence(profile, cells, from_s, to_s, fault):
    rows, revs = rows_of(FOUR)
    change(rows, revs[1].release_s + from_s, revs[1].release_s + to_s, **cells)
    result = judged(rows, profile=profile, sound={"range": {"level_db": 120}})
    assert voids(result) == {2: [fault]}
    assert used(result) == [84.1, 84.6, 84.8]


def test_a_second_press_in_the_run_down_drops_the_run():
    rows, revs = rows_of([84.1, Rev(85.0, fall_s=4), 84.6, 84.8])
    for row in rows:
        row["rpm"] += max(0, 900 - 1500 * abs(row["time_s"] - revs[1].release_s - 2.2))
    assert voids(judged(rows)) == {2: ["run_not_released"]}


def test_a_tachometer_that_drops_to_zero_makes_no_run_and_no_background():
    rows, revs = rows_of(FOUR, stopped_s=0)
    change(rows, revs[1].release_s - 2.0, revs[1].release_s + 2.5, rpm=0)
    result = judged(rows)
    assert voids(result) == {2: ["run_speed_vanished"]}
    assert used(result) == [84.1, 84.6, 84.8]
    assert result["checks"]["background_db"] is None


def test_one_wild_speed_and_one_empty_cell_cost_nothing():
    rows, revs = rows_of(THREE)
    change(rows, revs[0].release_s - 0.5, revs[0].release_s - 0.49, rpm=6000, level_db=None)
    assert used(judged(rows)) == list(THREE)


@pytest.mark.parametrize(
    ("rev", "fault"),
    [
        (Rev(85.0, part=1.04), "run_off_speed"),
        (Rev(85.0, part=1.5), "run_off_speed"),
        (Rev(85.0, part=1.04, rise_s=6, fall_s=6), "run_off_speed"),
        (Rev(85.0, part=0.96), "run_off_speed"),
        (Rev(85.0, part=0.6), "run_off_speed"),
        (Rev(85.0, hold_s=0.3), "run_not_held"),
    ],
)
def test_a_run_without_a_hold_in_the_band_is_dropped(rev, fault):
    assert voids(judged(rows_of([84.1, rev, 84.6, 84.8])[0])) == {2: [fault]}


@pytest.mark.parametrize("part", [0.97, 1.03])
def test_the_band_is_inclusive(part):
    rows, _ = rows_of([Rev(level, part) for level in THREE], noise_rpm=0)
    assert used(judged([row | {"rpm": round(row["rpm"])} for row in rows])) == list(THREE)


def test_a_tachometer_that_flickers_at_the_edge_of_the_band_ends_no_hold():
    rows, revs = rows_of(THREE)
    for step in range(6):
        change(
            rows, revs[1].release_s - 0.2 + step / 10, revs[1].release_s - 0.1 + step / 10, rpm=(2900, 2915)[step % 2]
        )
    assert used(judged(rows)) == list(THREE)


def test_a_blip_is_no_run():
    assert len(judged(rows_of([84.1, Rev(70.0, part=0.36, hold_s=0.2), 85.0, 84.6])[0])["cycles"]) == 3


def test_runs_with_no_rest_between_them_are_told_apart():
    assert used(judged(rows_of([Rev(level, rest_s=-0.4) for level in THREE[:2]] + [THREE[2]])[0])) == list(THREE)


def test_a_trace_that_opens_in_a_hold_or_ends_in_a_run_down_drops_that_run():
    rows, revs = rows_of(FOUR)
    result = judged([row for row in rows if revs[0].press_s + 3 < row["time_s"] < revs[3].release_s + 0.8])
    assert voids(result) == {1: ["run_start_unseen"], 4: ["run_cut"]}
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["runs_ended_early", "too_few_runs"])


def test_a_trace_may_end_with_the_last_run_down():
    assert used(judged(rows_of([84.1, 85.0, Rev(84.6, rest_s=-0.2)])[0])) == list(THREE)


@pytest.mark.parametrize(
    ("levels", "counted"),
    [
        ((83.4, 85.4, 84.0), [83.4, 85.4, 84.0]),
        ((126.3, 128.3, 127.0), [126.3, 128.3, 127.0]),  # in floating point, these differ by more than 2
        ((83.4, 85.5, 84.0, 84.5), [85.5, 84.0, 84.5]),
        ((84.1, 85.0, 84.6, 99.0), [84.1, 85.0, 84.6]),
        ((84.0, 90.0, 84.0, 84.0, 90.0), []),
    ],
)
def test_the_first_three_valid_runs_within_2_db_count(levels, counted):
    result = judged(rows_of(levels, rate_hz=10)[0])
    assert used(result) == counted
    assert result["verdict"] == ("measured" if counted else "invalid")


def test_the_loudest_position_gives_the_result():
    rows, _ = rows_of([*THREE, 91.0, 87.0, 88.0, 87.5], rate_hz=10)
    result = judged(rows, positions=2)
    assert [run["position"] for run in result["cycles"]] == [1, 1, 1, 2, 2, 2, 2]
    assert [each["value"] for each in result["positions"]] == [85.0, 88.0]
    assert (result["result"]["value"], result["loudest_position"]) == (88.0, 2)
    assert "positions_not_confirmed" in codes(result["warnings"])
    assert "position_unsettled" in codes(judged(rows, positions=3)["reasons"])


@pytest.mark.parametrize(("background_db", "verdict"), [(74.1, "measured"), (74.2, "invalid")])
@pytest.mark.parametrize("at_the_end", [False, True])
def test_the_background_must_be_10_db_under_each_run(background_db, verdict, at_the_end):
    rows, _ = rows_of([84.1, 85.0, Rev(84.6, rest_s=8)], stopped_s=0, rate_hz=10)
    start_s = rows[-1]["time_s"] - 3 if at_the_end else 0
    result = judged(change(rows, start_s, start_s + 3.01, rpm=0, level_db=background_db))
    assert result["verdict"] == verdict
    if verdict == "invalid":
        assert codes(result["reasons"]) == ["background_too_loud"]
    else:
        row = next(row for row in result["budgets"]["level"]["rows"] if row["source"] == "background")
        without_db = 10 * math.log10(10**8.5 - 10**7.41)
        assert row["standard_uncertainty"] == pytest.approx((85.0 - without_db) / math.sqrt(3))


def test_no_background_is_a_warning():
    assert "background_not_measured" in codes(judged(rows_of(THREE, stopped_s=0)[0])["warnings"])
    assert "background_not_measured" not in codes(judged(rows_of(THREE)[0])["warnings"])


@pytest.mark.parametrize(
    ("rate_hz", "meter_class", "why"),
    [(40, 1, []), (40, None, []), (100 / 3, 1, []), (25, 1, ["indicative_rate"]), (40, 2, ["indicative_class"])],
)
def test_a_slow_or_lesser_meter_makes_the_result_indicative(rate_hz, meter_class, why):
    result = judged(rows_of(THREE, rate_hz=rate_hz)[0], sound={"meter_class": meter_class})
    assert [code for code in codes(result["warnings"]) if code.startswith("indicative")] == why
    assert result.get("indicative", False) is bool(why)


def test_speed_may_be_logged_less_often_than_the_level():
    rows, _ = rows_of(THREE)
    assert used(judged([row | ({"rpm": None} if i % 20 else {}) for i, row in enumerate(rows)])) == list(THREE)


def test_without_speeds_runs_are_found_in_the_level_and_bangs_are_not():
    rows, revs = rows_of(THREE)
    change(rows, revs[1].press_s - 2.0, revs[1].press_s - 1.7, level_db=105.0)
    result = judged(change(rows, 0, math.inf, rpm=None), rated_rpm=None)
    assert [run["peak"] for run in result["cycles"]] == used(result) == list(THREE)
    assert "indicative_no_speed" in codes(result["warnings"])


@pytest.mark.parametrize(("cells", "reason"), [({"level_db": None}, "no_levels"), ({"rpm": 800}, "no_runs")])
def test_a_trace_with_nothing_to_judge_says_what_it_lacks(cells, reason):
    assert codes(judged(change(rows_of(THREE, rate_hz=10)[0], 0, math.inf, **cells))["reasons"]) == [reason]


def test_a_log_too_slow_to_show_a_run_says_just_that():
    rows, _ = rows_of([84.1, 85.0, 84.6], rate_hz=0.2)
    assert codes(judged(rows)["reasons"]) == ["level_sampled_too_slowly"]
