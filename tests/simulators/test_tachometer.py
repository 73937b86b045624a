"""The speed sensor's faults, on a rev whose true speed is known by construction."""

from itertools import pairwise

import pytest

from sootline.simulators.tachometer import Glitch, Phase, Slip, SpeedSensor, Tachometer, obd

IDLE_RPM, TOP_RPM, STEP_S = 800, 3000, 0.01
TIMES_S = [step * STEP_S for step in range(1400)]
PHASES_S = {Phase.IDLE: (0, 6), Phase.RISE: (6, 7.5), Phase.TOP: (7.5, 10), Phase.FALL: (10, 12)}


def true_rpm(time_s):
    return IDLE_RPM + (TOP_RPM - IDLE_RPM) * max(0, min((time_s - 6) / 1.5, 1, (12 - time_s) / 2))


def readings(sensor, seed=1):
    tachometer = Tachometer(sensor, seed, IDLE_RPM)
    shown = {}
    for time_s in TIMES_S:
        tachometer.step(true_rpm(time_s), STEP_S)
        shown[time_s] = tachometer.rpm
    return shown


@pytest.mark.parametrize("phase", Phase)
@pytest.mark.parametrize("slip", Slip)
def test_a_glitch_begins_in_its_phase_and_lasts_at_most_a_second(slip, phase):
    shown = readings(SpeedSensor(noise_rpm=0, glitches=(Glitch(slip, phase, revs={int(phase is not Phase.IDLE)}),)))
    wrong = {time_s: rpm / true_rpm(time_s) for time_s, rpm in shown.items() if rpm != true_rpm(time_s)}
    assert PHASES_S[phase][0] <= min(wrong) <= PHASES_S[phase][1]
    assert 0.18 <= max(wrong) - min(wrong) <= 1
    if slip is Slip.BURST:
        assert min(wrong.values()) > 1.25
    else:
        assert set(wrong.values()) == {{Slip.ZERO: 0, Slip.HALF: 0.5, Slip.DOUBLE: 2}[slip]}


def test_an_injector_clamp_is_silent_only_while_the_speed_falls():
    silent_s = [time_s for time_s, rpm in readings(SpeedSensor(silent_on_overrun=True)).items() if not rpm]
    assert (min(silent_s), max(silent_s)) == pytest.approx(PHASES_S[Phase.FALL], abs=0.02)


def test_obd_is_late_and_uneven():
    shown = readings(obd(refresh_hz=2, late_s=1.3))
    changes_s = [after for before, after in pairwise(TIMES_S) if shown[before] != shown[after]]
    intervals_s = [after - before for before, after in pairwise(changes_s)]
    assert 0.3 <= min(intervals_s) < 0.4
    assert 0.6 < max(intervals_s) <= 0.72
    assert all(shown[time_s] == pytest.approx(true_rpm(time_s - 1.3), abs=25) for time_s in changes_s)


@pytest.mark.parametrize(("sticks", "last_rpm"), [(False, 0), (True, TOP_RPM / 2)])
def test_a_sensor_with_a_wrong_factor_dies(sticks, last_rpm):
    shown = readings(SpeedSensor(noise_rpm=0, factor=0.5, dies_at_s=9, sticks_when_dead=sticks))
    assert (shown[0], shown[TIMES_S[-1]]) == (IDLE_RPM / 2, last_rpm)
