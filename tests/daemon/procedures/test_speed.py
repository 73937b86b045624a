"""The speed cleaner, against an engine whose true speed is known at every moment."""

import math
from random import Random

import pytest

from sootline.daemon.procedures.speed import SpeedCleaner

GLITCHES = {
    "zero": lambda rpm, random: 0.0,
    "half": lambda rpm, random: rpm / 2,
    "double": lambda rpm, random: rpm * 2,
    "burst": lambda rpm, random: rpm * random.uniform(1.8, 3),
}


def true_rpm(time_s):
    """Idle, a rise from 3 s to 4.2 s, a hold, and a fall from 7 s to 9.5 s."""
    part = max(0.0, min((time_s - 3) / 1.2, 1.0, (9.5 - time_s) / 2.5))
    return 800 + 3600 * (1 - math.cos(math.pi * part)) / 2


def cleaned(samples):
    cleaner = SpeedCleaner(1.2)
    return [each for sample in samples for each in cleaner.add(*sample)] + cleaner.flush()


@pytest.mark.parametrize("rate_hz", [1, 2, 5, 10, 50])
@pytest.mark.parametrize("refresh_s", [0.001, 0.5])
def test_a_real_acceleration_passes_whole(rate_hz, refresh_s):
    samples = [(i / rate_hz, true_rpm(i / rate_hz // refresh_s * refresh_s)) for i in range(12 * rate_hz)]
    assert cleaned(samples) == samples


@pytest.mark.parametrize("glitch", GLITCHES)
@pytest.mark.parametrize("rate_hz", [10, 20])
def test_a_glitch_of_up_to_a_second_is_left_out_wherever_it_falls(glitch, rate_hz):
    random = Random(1)
    for _ in range(100):
        from_s, lasts_s = random.uniform(1, 10), random.uniform(0.1, 1)
        samples = [(i / rate_hz, true_rpm(i / rate_hz)) for i in range(12 * rate_hz)]
        shown = [(t, GLITCHES[glitch](rpm, random) if from_s <= t < from_s + lasts_s else rpm) for t, rpm in samples]
        kept = cleaned(shown)
        assert set(kept) <= set(samples), (from_s, lasts_s)
        assert len(kept) >= len(samples) - (lasts_s + 0.3) * rate_hz, (from_s, lasts_s)


def test_a_long_silence_is_passed_on_as_zeros():
    samples = [(i / 10, 0.0 if 70 <= i < 95 else true_rpm(i / 10)) for i in range(120)]
    assert cleaned(samples) == samples


def test_a_steady_speed_is_never_held_back():
    cleaner = SpeedCleaner(1.2)
    assert all(cleaner.add(i / 10, 800 + 40 * (i % 2)) for i in range(50))


def test_a_burst_that_strays_near_the_true_speed_is_left_out_whole():
    burst = [7170, 2676, 2887, 4717, 2731, 5688, 3176, 668, 1010, 1879, 6299, 4349, 282, 298, 5655, 4207]
    speeds = [1853, 1806, 1737, 1664, 1620, *burst, *range(933, 600, -5)]
    kept = [rpm for _, rpm in cleaned([(i / 20, rpm) for i, rpm in enumerate(speeds)])]
    assert kept == speeds[:5] + speeds[21:]
