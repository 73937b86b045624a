"""The untidy smoke scenarios do what their names say. No procedure takes part."""

from pathlib import Path
from statistics import fmean

import pytest

from sootline.simulators.scene import Casting
from sootline.simulators.scenes.smoke import SCENARIOS, build
from sootline.simulators.smoke_world import SmokeWorld


def watched(scenario, until_s=66.0, every_s=0.1):
    """The world after five presses, and its readings by quantity."""
    world = SmokeWorld(SCENARIOS[scenario], seed=1, prompted=False)
    readings = {"k": [], "rpm": [], "gas_c": []}
    for step in range(1, round(until_s / every_s) + 1):
        world.advance(step * every_s)
        for quantity, values in readings.items():
            values.append(world.value(quantity))
    return world, readings


@pytest.fixture(scope="module")
def honest_peak():
    return watched("smoky")[0].true_peaks[3]


@pytest.mark.parametrize(
    ("scenario", "least", "most"),
    [
        ("probe-falls-out", 0, 0.001),
        ("probe-half-out", 0.49, 0.51),
        ("gentle-after-full", 0.2, 0.7),
        ("part-throttle", 0.2, 0.8),
        ("pumped-pedal", 0.5, 0.95),
        ("foot-holds-idle-up", 0.5, 0.95),
        ("late-obd", 1, 1),
    ],
)
def test_a_fault_hides_its_share_of_the_fourth_puff(honest_peak, scenario, least, most):
    assert least <= watched(scenario)[0].true_peaks[3] / honest_peak <= most


def test_the_governor_overshoots_and_then_holds_its_speed():
    world, readings = watched("governor-overshoot", until_s=9.0)
    assert max(readings["rpm"]) / world.engine.governed_rpm == pytest.approx(1.15, abs=0.015)
    assert readings["rpm"][-1] / world.engine.governed_rpm == pytest.approx(1, abs=0.03)


def test_a_stalled_engine_is_started_again():
    world, readings = watched("stall")
    assert min(readings["rpm"]) < 30
    assert world.true_peaks[2] == pytest.approx(0.8, rel=0.15)


def test_the_gas_cools_gradually_when_the_probe_falls_out():
    gas_c = watched("probe-falls-out")[1]["gas_c"]
    assert gas_c[255] > 70  # the probe falls out at about 26 s
    assert 40 < gas_c[290] < 65
    assert gas_c[-1] == pytest.approx(20, abs=0.5)


def test_a_frozen_meter_repeats_one_reading():
    world, readings = watched("meter-freezes-in-puff")
    assert len(set(readings["k"][200:])) == 1
    assert 0.5 < readings["k"][-1] < world.true_peaks[1]


def test_a_wild_reading_is_sent_once_and_never_held():
    world, readings = watched("wild-readings")
    assert (readings["k"].count(9.99), world.cell.held < 2) == (1, True)


def test_fouled_lenses_raise_the_baseline():
    k = watched("fouling-lenses")[1]["k"]
    assert fmean(k[-20:]) - fmean(k[150:170]) > 0.15


@pytest.mark.parametrize("scenario", ["clip-on-bursts", "late-obd", "noisy-meter", "wandering-idle-smoke"])
def test_the_world_is_the_same_however_often_it_is_polled(scenario):
    often, seldom = (watched(scenario, 20, every_s)[1] for every_s in (0.125, 0.5))
    assert often["k"][3::4] == seldom["k"]
    assert often["rpm"][3::4] == seldom["rpm"] or not SCENARIOS[scenario].speed_sensor


def test_the_manual_names_every_scenario():
    manual = (Path(__file__).parents[2] / "docs" / "trials.md").read_text(encoding="utf-8")
    assert [name for name in SCENARIOS if f"`{name}`" not in manual] == []


@pytest.mark.parametrize("connects_s", range(5, 20))
def test_a_test_that_connects_at_any_moment_finds_clean_air(connects_s):
    world = build(SCENARIOS["smoky"], Casting(left_running=True)).world
    for tenth in range(30):
        world.advance(connects_s + tenth / 10)
        assert world.value("k") < 0.05
    for second in range(3, 12):
        world.advance(connects_s + second)
        world.value("k")
    assert world.operator.presses == 1
