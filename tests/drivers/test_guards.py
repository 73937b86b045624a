import math
from collections import Counter
from random import Random

import pytest

from sootline.drivers.guards import Guards
from sootline.drivers.readings import Reading, Status, plausibility
from sootline.drivers.settings import Settings


def opacity(k, path_m=0.43):
    return round(100 * (1 - math.exp(-k * path_m)), 1)


def guarded(frames, period_s=0.05, **keys):
    """The readings that pass, and the errors. A frame is a mapping, a K with its N, or None if it is lost."""
    errors = Counter()
    guards, passed = Guards(Settings(family="binary", title="", **keys), errors), []
    for number, frame in enumerate(frames):
        if frame is not None:
            frame = frame if isinstance(frame, dict) else {"k": round(frame, 2), "n": min(99.9, opacity(frame))}
            passed += guards.check([Reading(q, v, number * period_s, plausibility(q, v)) for q, v in frame.items()])
    return passed, errors


def good(passed, quantity="k"):
    return [each.value for each in passed if each.quantity == quantity and each.status is Status.OK]


def puff(height, rise_s, fall_s, time_s):
    return 0.02 + (height * (1 - math.exp(-time_s / rise_s)) * math.exp(-time_s / fall_s) if time_s > 0 else 0)


@pytest.mark.parametrize("period_s", [0.016, 0.05, 0.1, 0.25, 0.45, 1.0])
@pytest.mark.parametrize("refresh_s", [0.001, 0.1, 0.2, 0.5, 1.0])
def test_no_real_puff_loses_a_reading(period_s, refresh_s):
    random = Random(1)
    for _ in range(12):
        shape = random.choice([0.2, 1, 4, 60]), random.choice([0.001, 0.05, 0.4]), random.choice([0.25, 0.43, 1])
        start_s = 1 + random.random()
        times = [i * period_s // refresh_s * refresh_s for i in range(int(12 / period_s))]
        smoke = [round(min(16, puff(*shape, time_s - start_s) + random.uniform(0, 0.02)), 2) for time_s in times]
        passed, errors = guarded(smoke, period_s)
        assert (good(passed), errors) == (smoke, {}), shape


def test_a_raw_signal_may_flicker():
    raw = [0.8, 0.8, 1.6, 0.8, 0.8]
    assert good(guarded(raw, 0.02, filter="bessel")[0]) == raw
    assert max(good(guarded([0.8, 0.8, 8.0, 0.8], 0.02, filter="bessel")[0])) == 0.8


def test_a_meter_that_jumps_to_its_top_and_stays_is_believed():
    assert good(guarded([0.02, 0.02, *[16.0] * 5])[0]) == [0.02, 0.02, *[16.0] * 5]


@pytest.mark.parametrize("k", [9.99, 16.0, 16.06, 30.0])
def test_a_saturated_meter_may_cap_k_anywhere(k):
    assert good(guarded([{"k": k, "n": 100.0}])[0]) == [k]


def test_k_off_its_scale_in_total_darkness_is_a_lower_bound():
    k = guarded([{"k": 655.35, "n": 100.0}])[0][0]
    assert (k.value, k.status) == (pytest.approx(-math.log(0.001) / 0.43, abs=0.005), Status.OVERLOAD)


@pytest.mark.parametrize("spike", [[3.0], [0.0], [1.3], [8.0, 8.0], [3.0, 8.0], [8.0, 3.0], [8.0, 8.0, 8.0]])
def test_a_spike_is_dropped(spike):
    passed, errors = guarded([0.8, 0.82, *spike, 0.83, 0.83, 0.82, 0.81, 0.8])
    assert good(passed) == [0.8, 0.82, 0.83, 0.83, 0.82, 0.81, 0.8]
    assert max(good(passed, "n")) == opacity(0.83)
    assert errors["spikes"] and all(each.status is Status.OK for each in passed)


@pytest.mark.parametrize("frames", [[0.8, *[None] * 6, 2.0, 0.8], [0.8, 2.0, *[None] * 6, 0.8]])
def test_a_spike_beside_a_gap_may_be_real_and_so_voids_its_cycle(frames):
    passed, _ = guarded(frames)
    assert good(passed) == [0.8, 0.8]
    assert Status.OUT_OF_RANGE in {each.status for each in passed}


@pytest.mark.parametrize(("quantity", "usual", "spike"), [("rpm", 750, 9750), ("rpm", 2600, 600), ("oil_c", 38, 88)])
def test_spikes_of_speed_and_oil(quantity, usual, spike):
    passed, _ = guarded([{quantity: each} for each in (usual, spike, usual)], 0.1)
    assert good(passed, quantity) == [usual, usual]


@pytest.mark.parametrize("wrong", [{"k": 0.89}, {"n": 36.0}, {"k": 7.8}])
def test_one_wrong_digit_is_caught_by_the_other_value(wrong):
    passed, errors = guarded([0.8, {"k": 0.8, "n": opacity(0.8)} | wrong, 0.8])
    assert (good(passed), errors) == ([0.8, 0.8], {"k_against_n": 1})


def test_a_lasting_disagreement_voids():
    passed, _ = guarded([0.8, *[{"k": 5.0, "n": opacity(0.8)}] * 20])
    assert good(passed) == [0.8]
    assert passed[-1].status is Status.OUT_OF_RANGE


def test_a_meter_that_corrects_only_k_is_learnt():
    passed, _ = guarded([{"k": 0.9, "n": opacity(0.8)}] * 10)
    assert good(passed) == [0.9] * 8


def test_n_may_refer_to_the_stations_path():
    frame = {"k": 1.61, "n": opacity(1.61, 0.215)}
    assert good(guarded([frame], path_length_m=0.215)[0]) == [1.61]
    assert good(guarded([frame])[0]) == []


def test_k_falls_with_an_impossible_n():
    assert {each.status for each in guarded([{"k": 3.0, "n": 650.0}])[0]} == {Status.OUT_OF_RANGE}


def test_each_guard_can_be_turned_off():
    assert good(guarded([0.8, 3.0, 0.8], guards={"rate_of_change": False})[0]) == [0.8, 3.0, 0.8]
    assert good(guarded([{"k": 3.0, "n": 1.0}], guards={"k_against_n": False})[0]) == [3.0]
