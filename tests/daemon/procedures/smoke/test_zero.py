"""The zero before and after an attended test, on a Modbus meter that can read below zero and is zeroed by hand."""

import math

import pytest

from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice

from support.rig import Rig, codes, plan_for, scene_of

BRIEF = "extends: eu-2014-45\nacceptance: {min_cycles: 2, last: 2}\nchecks: {zero_settle_s: 15}"


class Lane:
    """In clean air, the meter shows `before` or `after`: functions of the time since the check began."""

    def __init__(self, profile, before, after, quantity, **settings):
        self._scripts = {"zero_check": before, "zero_after": after}
        self.began_s = {}
        scene = scene_of()
        self._world = scene.world
        scene.wires["smoke"] = Wire(ModbusDevice(self, {quantity: {"address": 0, "type": "float64"}}))
        scene.instruments["smoke"] = {"driver": "modbus", **settings}
        self.rig = Rig(scene, plan_for(scene, profile=str(profile)))

    def __getattr__(self, name):
        return getattr(self._world, name)

    def value(self, quantity):
        state = self.rig.session.view()["state"]
        if state not in self._scripts:
            return self._world.value(quantity)
        k = self._scripts[state](self.rig.now_s - self.began_s.setdefault(state, self.rig.now_s))
        return k if quantity == "k" else 100 * (1 - math.exp(-0.43 * k))


@pytest.fixture
def run(write):
    def result_and_wait_s(before=lambda _: 0.0, after=lambda _: 0.0, quantity="k"):
        lane = Lane(write("brief.yaml", BRIEF), before, after, quantity)
        result = lane.rig.run()
        return result, lane.rig.now_s - max(lane.began_s.values())

    return result_and_wait_s


@pytest.mark.parametrize(("k", "reasons"), [(0.04, []), (0.06, ["zero_off"]), (-0.06, ["zero_off"])])
def test_the_zero_before_must_be_near_zero_on_either_side(run, k, reasons):
    result, _ = run(before=lambda _: k)
    assert (codes(result["reasons"]), result["checks"]["zero_before"]) == (reasons, pytest.approx(k, abs=0.005))


@pytest.mark.parametrize("quantity", ["k", "n"])
@pytest.mark.parametrize(("k", "reasons"), [(-0.14, []), (0.16, ["zero_drifted"]), (-0.16, ["zero_drifted"])])
def test_so_must_the_zero_after(run, quantity, k, reasons):
    result, _ = run(after=lambda _: k, quantity=quantity)
    assert (codes(result["reasons"]), result["checks"]["zero_after"]) == (reasons, pytest.approx(k))


@pytest.mark.parametrize("k", [0.0, 0.1])
def test_a_steady_zero_is_read_as_soon_as_the_hose_has_emptied(run, k):
    _, waited_s = run(after=lambda _: k)
    assert waited_s == pytest.approx(4, abs=0.2)  # three seconds for the hose, and one to average


def test_a_puff_that_is_still_clearing_is_waited_for(run):
    result, waited_s = run(after=lambda age_s: max(0.0, 0.14 - 0.02 * age_s))
    assert result["checks"]["zero_after"] == 0
    assert waited_s == pytest.approx(9, abs=0.25)  # from 6 s to 7 s it averaged 0.01, and that is two seconds back


def test_a_reading_that_never_stops_falling_counts_once_the_time_is_up(run):
    result, waited_s = run(after=lambda age_s: 0.14 - 0.008 * age_s)
    assert (codes(result["reasons"]), waited_s) == ([], pytest.approx(15, abs=0.2))


def test_the_drift_between_the_two_is_a_row_of_the_budget(run):
    result, _ = run(before=lambda _: 0.02, after=lambda _: -0.1)
    (row,) = (row for row in result["budgets"]["k_direct"]["rows"] if row["source"] == "zero drift")
    assert row["standard_uncertainty"] == pytest.approx(0.12 / math.sqrt(3), abs=0.002)


def test_a_meter_in_clean_air_is_zeroed_as_soon_as_the_operator_confirms():
    scene = scene_of()
    assert Rig(scene, plan_for(scene)).run_until(1.0).session.view()["state"] == "zeroing"


def test_the_zero_waits_for_a_meter_that_is_silent_just_then():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene))
    rig.operator = lambda view: None
    rig.run_until(3.0).unplug("smoke")
    rig.run_until(4.2).operator = scene.see
    assert rig.run_until(5.5).session.view()["state"] == "clean_air"


@pytest.mark.parametrize(("rate_hz", "reasons"), [(0.8, ["zero_unread"]), (1.5, [])])
def test_one_reading_in_a_second_is_no_zero(write, rate_hz, reasons):
    lane = Lane(write("brief.yaml", BRIEF), lambda _: 0.0, lambda _: 0.0, "k", rate_hz=rate_hz)
    lane.rig.run_until(20)
    assert ("probe_in" in lane.rig.states) == (not reasons)
    assert not reasons or codes(lane.rig.run()["reasons"]) == reasons
