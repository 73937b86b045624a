"""Line faults in whole smoke tests: a bad cable may cost a cycle, but never changes a result."""

from random import Random
from statistics import fmean

import pytest

from sootline.simulators.faults import OUTAGES, Fault, Faults

from support.rig import Rig, codes, plan_for, scene_of

METERS = ["nanhua-nht6", "mingquan-mqy200", "fuli-flb100", "capelec-cap3030", "koeng", "infrakar-d"]
TACHOMETERS = ["modbus", "rpm5300", "owen-tx01", "elm327", "none"]
NOISE_PER_M = 0.015  # the simulated meter's noise and its last digit
MISSED = 0.04  # of a peak that falls in the middle of the longest gap allowed


def is_right(value, true):
    return true * (1 - MISSED) - NOISE_PER_M <= value <= true + NOISE_PER_M


def check(scene, result):
    """Each counted cycle has the peak that the engine made, and the result is the mean of the last four."""
    truths, cycles = scene.world.true_peaks, result["cycles"]
    if len(cycles) > len(truths):  # a long silence counts as a void cycle, though the engine may have made none
        cycles = [cycle for cycle in cycles if "cycle_unseen" not in codes(cycle["faults"])]
    for cycle, true in zip(cycles, truths, strict=True):
        assert not cycle["valid"] or is_right(cycle["peak"], true)
    assert scene.world.cell.zeroings <= 1 or scene.world.cell.offset == pytest.approx(0, abs=1e-6)
    if result["verdict"] == "invalid":
        assert result["result"] is None and result["reasons"]
    else:
        assert is_right(result["result"]["value"], fmean(truths[-4:]))


def faulty_test(seed):
    random = Random(seed)
    drivers = {"smoke": METERS[seed % len(METERS)], "tachometer": TACHOMETERS[seed % len(TACHOMETERS)]}
    scene = scene_of(scenario=random.choice(["clean", "smoky"]), seed=seed, **drivers)
    for name, wire in scene.wires.items():
        kinds, rate = random.sample(list(Fault), random.randint(2, 7)), random.choice([0.003, 0.01, 0.05])
        timing = {"first_s": random.uniform(3, 70), "lasting_s": random.uniform(0.1, 3)}
        wire.faults = Faults(kinds, f"{seed} {name}", rate, **timing)
    return scene, Rig(scene, plan_for(scene)).run()


def test_random_faults_never_give_a_wrong_reading():
    tests = [faulty_test(seed) for seed in range(18)]
    for scene, result in tests:
        check(scene, result)
    assert sum(result["verdict"] != "invalid" for _, result in tests) >= len(tests) / 2
    errors = {name for _, result in tests for each in result["instruments"].values() for name in each["errors"]}
    assert errors >= {"timeouts", "corrupt", "junk_bytes", "link_down", "out_of_range"}


@pytest.mark.parametrize("outage", [OUTAGES[0], OUTAGES[-1]])
def test_an_outage_voids_only_its_cycle_and_brings_no_second_zero(outage):
    scene = scene_of()
    scene.wires["smoke"].faults = Faults([outage], lasting_s=0.2)
    result = Rig(scene, plan_for(scene)).run()
    check(scene, result)
    assert result["verdict"] == "pass" and scene.world.cell.zeroings == 1
    assert [cycle["number"] for cycle in result["cycles"] if not cycle["valid"]] == [2]
    assert {"instrument_fault", "meter_warming"} & set(codes(result["cycles"][1]["faults"]))


def test_split_echoed_and_junk_laden_replies_cost_nothing():
    scene = scene_of()
    for wire in scene.wires.values():
        wire.faults = Faults([Fault.SPLIT, Fault.ECHO, Fault.JUNK], rate=0.5)
    result = Rig(scene, plan_for(scene)).run()
    check(scene, result)
    assert [cycle["valid"] for cycle in result["cycles"]] == [True] * 6
    assert result["instruments"]["smoke"]["errors"]["junk_bytes"] > 1000
