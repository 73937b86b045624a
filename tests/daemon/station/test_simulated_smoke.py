"""Whole live smoke tests, from simulated bytes to a verdict, on a virtual clock."""

from statistics import fmean

import pytest

from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind
from sootline.simulators.smoke_meter import ZEROING_S

from support.rig import Rig, codes, plan_for, scene_of, simulated_test
from support.traces import voids

LISTED_COMMANDS = {"a0015f", "a15f", "a35d", "a45c", "a55b", "a65a", "a759"}


def sent(rig, name="smoke"):
    return [event.data.hex() for event in rig.events if event.kind is Kind.TX and event.source == name]


@pytest.mark.parametrize("first_seed", range(0, 200, 20))
def test_each_peak_is_within_0_01_of_the_meters_true_peak(first_seed):
    for seed in range(first_seed, first_seed + 20):
        scene = scene_of(scenario=("clean", "smoky")[seed % 2], seed=seed, tachometer="none" if seed % 10 else "modbus")
        station = {"instruments": {"smoke": {"held_peak": seed % 4 < 2}}}
        result = Rig(scene, plan_for(scene, station=station, engine="aspirated")).run()
        truth = scene.world.true_peaks
        assert [cycle["peak"] for cycle in result["cycles"]] == pytest.approx(truth, abs=0.01), seed
        assert result["result"]["value"] == pytest.approx(fmean(truth[-4:]), abs=0.01), seed
        assert result["verdict"] == ("pass", "fail")[seed % 2], seed


@pytest.mark.parametrize(
    ("scenario", "verdict", "fewest_cycles", "void"),
    [
        ("clean", "pass", 6, {}),
        ("smoky", "fail", 6, {}),
        ("never-settling", "invalid", 15, {}),
        ("decreasing-at-first", "pass", 8, {}),
        ("particle-filter", "pass", 6, {}),
        ("slow-press", "pass", 7, {3: ["slow_press"]}),
        ("meter-dropping-out", "pass", 8, {4: ["smoke_gap"]}),
    ],
)
def test_scenarios(scenario, verdict, fewest_cycles, void):
    _, result = simulated_test(scenario=scenario)
    assert (result["verdict"], voids(result)) == (verdict, void)
    assert len(result["cycles"]) >= fewest_cycles  # four peaks may fall by chance, and then the test goes on


def test_an_operator_who_follows_the_prompts_earns_no_timing_warning():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene, limit=2.5, governed_rpm=scene.world.engine.governed_rpm))
    assert codes(rig.run()["warnings"]) == ["simulated"]
    assert rig.states[:10] == [
        *("connecting", "clean_air", "zeroing", "zero_check", "probe_in", "idle"),
        *("press", "hold", "release", "rest"),
    ]
    assert rig.states[-2:] == ["probe_out", "zero_after"]


def test_an_unattended_test_zeroes_once_sends_only_listed_commands_and_warns_of_skipped_checks():
    scene = scene_of(prompted=False, tachometer="none")
    rig = Rig(scene, plan_for(scene, unattended=True))
    rig.operator = lambda view: None
    result = rig.run()
    assert result["verdict"] == "pass"
    assert set(sent(rig)) <= LISTED_COMMANDS
    assert sent(rig).count("a45c") == 1
    assert {"clean_air_not_confirmed", "zero_after_not_checked"} <= set(codes(result["warnings"]))


@pytest.mark.parametrize("prompted", [True, False])
def test_with_no_speed_signal_cycles_come_from_the_smoke(prompted):
    scene = scene_of(tachometer="none", prompted=prompted)
    scene.wires["smoke"].device.speed_sensor = False
    result = Rig(scene, plan_for(scene, unattended=not prompted)).run()
    assert [cycle["peak"] for cycle in result["cycles"]] == pytest.approx(scene.world.true_peaks, abs=0.01)
    assert "accelerations_not_verified" in codes(result["warnings"])


def test_a_warming_meter_is_waited_for_and_only_asked_its_mode():
    scene = scene_of()
    scene.wires["smoke"].device.warm_at_s = 90
    rig = Rig(scene, plan_for(scene)).run_until(89)
    assert (rig.states[-1], set(sent(rig))) == ("warming", {"a15f"})
    assert rig.run()["verdict"] == "pass"


def test_cold_oil_blocks_an_unattended_start():
    _, result = simulated_test(scenario="cold-engine", unattended=True)
    assert (result["verdict"], codes(result["reasons"]), result["result"]) == ("invalid", ["oil_cold"], None)


@pytest.mark.parametrize("options", [{}, {"unattended": True, "override": ["oil"]}])
def test_an_override_of_cold_oil_is_printed(options):
    _, result = simulated_test(scenario="cold-engine", **options)
    assert result["verdict"] == "pass"
    assert "oil_overridden" in codes(result["warnings"])


def test_an_expired_calibration_blocks_until_overridden():
    station = {"instruments": {"smoke": {"calibration": {"valid_until": "2020-01-01"}}}}
    scene = scene_of()
    assert "calibration_expired" in codes(
        Rig(scene, plan_for(scene, station=station, unattended=True)).run()["reasons"]
    )
    scene = scene_of()
    assert "calibration_overridden" in codes(Rig(scene, plan_for(scene, station=station)).run()["warnings"])


def test_a_zero_that_drifts_makes_the_test_invalid():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene)).run_until(20)
    scene.world.cell.offset = 0.3
    result = rig.run()
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["zero_drifted"])


def test_a_silent_meter_is_named_with_its_line_and_does_not_stall_the_tachometer():
    scene = scene_of()
    scene.wires["smoke"].device.receive = lambda data: []
    rig = Rig(scene, plan_for(scene))
    result = rig.run()
    assert result["verdict"] == "invalid"
    assert "smoke: no reply on /virtual/smoke at 9600 8N1. Check the cable" in result["reasons"][0]["message"]
    assert len(sent(rig, "tachometer")) == pytest.approx(20 * rig.now_s, abs=2)


def test_the_poll_rate_is_a_setting():
    scene = scene_of(scenario="cold-engine")
    rig = Rig(
        scene, plan_for(scene, station={"instruments": {"smoke": {"rate_hz": "max"}, "tachometer": {"rate_hz": 5}}})
    )
    rig.operator = lambda view: None
    rig.run_until(10)
    exchange_s = 12 * 10 / 9600 + 0.004  # twelve bytes on the wire, and the simulator's latency
    assert sent(rig).count("a55b") == pytest.approx(10 / exchange_s, rel=0.02)
    assert len(sent(rig, "tachometer")) == pytest.approx(50, abs=1)


def test_an_abort_keeps_the_cycles_so_far():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene)).run_until(36)
    rig.apply(Event(36, Kind.ABORT, data="aborted_by_operator"))
    result = rig.run()
    assert (result["verdict"], result["result"], len(result["cycles"])) == ("aborted", None, 2)


def test_a_link_that_drops_during_the_zero_costs_only_time():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene)).run_until(1.5)
    assert rig.states[-1] == "zeroing"
    rig.unplug("smoke")
    rig.run_until(3.0).plug_in("smoke")
    assert rig.run()["verdict"] == "pass"


def test_a_meter_that_warms_up_again_is_not_zeroed_again_and_the_result_says_so():
    scene = scene_of()
    rig = Rig(scene, plan_for(scene)).run_until(22)
    scene.wires["smoke"].device.warm_at_s = 25
    result = rig.run()
    assert (sent(rig).count("a45c"), "meter_restarted" in codes(result["warnings"])) == (1, True)


def test_an_unattended_meter_that_reads_smoke_is_never_zeroed():
    scene = scene_of(prompted=False)
    scene.world.cell.offset = 0.8
    rig = Rig(scene, plan_for(scene, unattended=True))
    assert (codes(rig.run()["reasons"]), "a45c" in sent(rig)) == (["not_in_clean_air"], False)


def driven_on_its_own(first_press_s):
    """The probe is in the exhaust from the start, the pedal keeps its own time, and a zero takes effect as it ends."""
    scene = scene_of(scenario="smoky", prompted=False, tachometer="none")
    world, zero, due_s = scene.world, scene.world.cell.zero, []

    def follow_zeroing(now_s):
        world._probe_in = True
        if due_s and now_s >= due_s[0]:
            zero()
            due_s.clear()

    world._follow_zeroing, world.cell.zero = follow_zeroing, lambda: due_s.append(world.time_s + ZEROING_S)
    world.operator._change_at_s = first_press_s
    return scene


@pytest.mark.parametrize("first_press_s", [0.2, 1.0])
def test_an_unattended_zero_is_never_left_standing_in_a_puff(first_press_s):
    scene = driven_on_its_own(first_press_s)
    rig = Rig(scene, plan_for(scene, unattended=True)).run_until(12.5)
    assert "idle" in rig.states
    assert scene.world.cell.offset == pytest.approx(0, abs=0.05)  # the puff is over 2 1/m


def with_tops_lost(within_s, profile=None, **meter):
    scene = scene_of(scenario="smoky")
    rig = Rig(scene, plan_for(scene, profile=profile, station={"instruments": {"smoke": {"held_peak": False} | meter}}))
    tops_s = [cycle["peak_s"] for cycle in rig.run()["cycles"]]
    session = Session(rig.session.plan)
    for event in rig.events:
        if not (event.source == "smoke" and any(abs(event.time_s - top_s) < within_s for top_s in tops_s)):
            session.apply(event)
    return scene, session.result()


@pytest.mark.parametrize(("within_s", "rate_hz"), [(0.19, 20), (0.06, 5)])
def test_readings_lost_at_the_top_of_a_puff_void_its_cycle_unless_they_hide_little(within_s, rate_hz):
    scene, result = with_tops_lost(within_s, rate_hz=rate_hz)
    assert "top_lost" in {code for cycle in result["cycles"] for code in codes(cycle["faults"])}
    for cycle, true_peak in zip(result["cycles"], scene.world.true_peaks, strict=False):
        assert not cycle["valid"] or cycle["peak"] == pytest.approx(true_peak, abs=0.1)


def test_what_a_gap_may_hide_widens_the_peak_missed_row_to_cover_it(write):
    scene, result = with_tops_lost(0.19, str(write("lax.yaml", "extends: dstu-4276\nvoid: {hidden_over_per_m: 5}")))
    lost = fmean(scene.world.true_peaks[-4:]) - result["result"]["value"]
    (row,) = (row for row in result["budgets"]["k_direct"]["rows"] if "peak missed" in row.values())
    assert 0.01 < lost < row["standard_uncertainty"] * 3**0.5
    assert "peak_in_gap" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("driver", "oil_c", "hinted"), [("fuli-flb100", 8.4, True), ("fuli-flb100", 40, False), ("nanhua-nht6", 8, False)]
)
def test_oil_that_may_be_warm_at_the_meters_other_scale_points_to_the_setting(driver, oil_c, hinted):
    scene = scene_of(smoke=driver)
    scene.world.engine.oil_c = oil_c
    prompt = Rig(scene, plan_for(scene)).run_until(0.4).session.view()["prompt"]["message"]
    scene = scene_of(smoke=driver)
    scene.world.engine.oil_c = oil_c
    reasons = Rig(scene, plan_for(scene, unattended=True)).run()["reasons"]
    assert reasons[0]["code"] == "oil_cold"
    assert ["`scale: {oil_c: 1}`" in text for text in (prompt, reasons[-1]["message"])] == [hinted] * 2


@pytest.mark.parametrize(("offset", "warned"), [(0.1, False), (0.4, True)])
def test_an_unattended_zero_that_takes_much_off_says_so(offset, warned):
    scene = scene_of(prompted=False, tachometer="none")
    scene.world.cell.offset = offset
    result = Rig(scene, plan_for(scene, unattended=True)).run_until(16).session.result()
    assert (len(result["cycles"]), "zero_moved_far" in codes(result["warnings"])) == (1, warned)
