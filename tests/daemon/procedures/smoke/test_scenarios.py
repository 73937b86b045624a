"""The untidy scenarios of `sootline demo`, live: from simulated bytes to a verdict, on a virtual clock."""

from statistics import fmean

import pytest

from support.rig import Rig, codes, plan_for, scene_of, simulated_test

HONEST = """
governor-overshoot hunting-idle heavy-truck quick-car bouncing-limiter turbo-lag puff-on-release sooty-first-presses
particle-filter-clears fast-idle stall probe-put-back wild-readings long-hose clip-on-drops-out clip-on-halves
clip-on-doubles clip-on-bursts injector-clamp late-obd blips operator-takes-advice
"""


@pytest.mark.parametrize("scenario", HONEST.split())
def test_a_sound_test_gives_the_true_peaks(scenario):
    scene, result = simulated_test(scenario=scenario)
    truth = fmean(scene.world.true_peaks[-4:])
    assert result["result"]["value"] == pytest.approx(truth, abs=0.02)
    assert result["verdict"] == ("pass" if truth < 3.0 else "fail")


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        ("probe-falls-out", "smoke_vanished"),
        ("probe-half-out", "smoke_dropped"),
        ("meter-freezes-in-puff", "no_answer"),
        ("display-stops-below-limit", "flat_top"),
        ("zeroed-in-smoke", "zero_moved_far"),
        ("fouling-lenses", "zero_drifted"),
        ("gentle-after-full", "gentle_press"),
        ("part-throttle", "low_speed"),
        ("pumped-pedal", "pumped_pedal"),
    ],
)
def test_a_spoiled_test_gives_no_verdict_and_names_the_cause(scenario, reason):
    _, result = simulated_test(scenario=scenario)
    assert (result["verdict"], codes(result["reasons"])[-1]) == ("invalid", reason)


@pytest.mark.parametrize(
    ("scenario", "prompt", "reason"),
    [("tachometer-dies", "speed_lost", "speed_lost"), ("foot-holds-idle-up", "prompt.release", "never_released")],
)
def test_a_test_that_cannot_go_on_says_why_while_it_waits(write, scenario, prompt, reason):
    scene = scene_of(scenario=scenario)
    impatient = write("impatient.yaml", "extends: dstu-4276\ntiming: {give_up_after_s: 40}")
    rig = Rig(scene, plan_for(scene, profile=str(impatient))).run_until(62)
    assert rig.session.view()["prompt"]["code"] == prompt
    assert codes(rig.run()["reasons"]) == ["gave_up", reason]


def test_a_meter_with_a_thermometer_shows_that_the_probe_was_never_in():
    _, result = simulated_test(scenario="probe-never-in", drivers={"smoke": "fuli-flb100"})
    assert (result["verdict"], codes(result["reasons"])[-1]) == ("invalid", "gas_cold")


def test_the_zero_after_the_test_waits_for_the_puff_to_clear():
    _, result = simulated_test(scenario="slow-clearing-cell")
    assert abs(result["checks"]["zero_after"]) < 0.03
