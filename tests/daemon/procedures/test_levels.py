"""A held maximum counts only where it can be placed in time."""

import math

import pytest

from sootline.daemon.procedures.levels import Levels
from sootline.daemon.procedures.meters import Meter
from sootline.drivers.protocol import Job
from sootline.drivers.readings import Reading


def levels_of(held_db, *flags, jobs=(), in_window=False):
    """Ten polls a second, each of 80 dB and one held maximum. Also the jobs that were asked for."""
    asked = []
    levels = Levels(Meter("sound", jobs=frozenset(jobs)), asked.append)
    for step, level_db in enumerate(held_db):
        levels.add(Reading("level_db", 80.0, step / 10))
        levels.add(Reading("level_db_peak", level_db, step / 10, flags=frozenset(flags)))
        levels.tick(step / 10, in_window=in_window)
    return levels, asked


@pytest.mark.parametrize(
    ("held_db", "flags", "level_db", "at_most_db"),
    [
        ([80, 99, 80, 83, 80, 99], ["since_last"], 83, 83),
        ([80, 99, 80, 83, 80, 99], ["since_last", "after_loss"], 83, math.inf),
        ([80, 81, 81, 83, 83, 99], [], 83, 83),
        ([80, 99, 99, 99, 99, 99], [], 80, 99),  # a door, before the window
        ([80, 99, 99, 82, 83, 83], [], 83, math.inf),  # cleared within it
        ([80, 80, 80, 83, 83, 83], ["C"], 80, math.inf),
    ],
)
def test_the_loudest_level_from_the_second_poll_to_the_fifth(held_db, flags, level_db, at_most_db):
    loudest = levels_of(held_db, *flags)[0].loudest(0.1, 0.4)
    assert (loudest.level_db, loudest.at_most_db) == (level_db, at_most_db)


@pytest.mark.parametrize(("held_db", "in_window", "clears"), [(99, False, 2), (99, True, 0), (81, False, 0)])
def test_a_stale_maximum_is_cleared_between_windows(held_db, in_window, clears):
    assert levels_of([held_db] * 30, jobs=[Job.CLEAR_PEAK], in_window=in_window)[1] == [Job.CLEAR_PEAK] * clears


def test_a_silent_meter_is_not_asked_again_and_again():
    levels, asked = levels_of([80] * 10, jobs=[Job.READ_PEAK])
    assert asked == [Job.READ_PEAK] * 4
    for time_s in range(1, 60):
        levels.tick(time_s, in_window=True)
    assert len(asked) <= 5
