"""Idle-gas tests in time: live from simulated bytes on a virtual clock, and from a logger's trace."""

import math
import re
from pathlib import Path

import pytest

from sootline.config.notices import InputError
from sootline.daemon.procedures.idle_gas.machine import TRANSITIONS
from sootline.daemon.station.replay import replay
from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice

from support.bench import as_csv
from support.rig import Rig, codes, plan_for, scene_of

DOCS = Path(__file__).parents[4] / "docs" / "idle-gas.md"
SLOWLY = {"instruments": {"gas": {"rate_hz": 1}}}
RAISED, IDLE = (2200, 0.2, 60), (800, 0.4, 90)


def values(result):
    return [each["value"] for each in result["results"].values()]


def with_modbus_analyser(*quantities, scenario="carburettor", prompted=True):
    scene = scene_of("idle-gas", scenario, prompted=prompted, gas="none")
    registers = {name: {"address": 2 * index, "type": "float32"} for index, name in enumerate(quantities)}
    scene.wires["gas"] = Wire(ModbusDevice(scene.world, registers))
    scene.instruments["gas"] = {"driver": "modbus", "rate_hz": 2}
    return scene


def test_a_whole_test_follows_the_method_and_replays(archive):
    scene = scene_of("idle-gas")
    rig = Rig(scene, plan_for(scene, "idle-gas"), archive)
    result = rig.run()
    assert rig.states[:7] == [
        "connecting",
        "probe_in",
        "precondition",
        "to_idle",
        "read_idle",
        "to_raised",
        "read_raised",
    ]
    assert (result["verdict"], values(result)) == ("pass", pytest.approx([0.18, 55, 0.09, 32], rel=0.05))
    assert result["cycles"][0]["start_s"] > 120
    assert replay(Path(result["recording"])).differences == []


@pytest.mark.parametrize(
    ("scenario", "verdict", "code"),
    [
        ("dead-catalyst", "fail", "over_limit.co_idle"),
        ("hunting", "invalid", "gas_unstable"),
        ("probe-half-out", "invalid", "gas_diluted"),
        ("no-speed-sensor", "pass", "speeds_not_verified"),
        ("probe-falls-out", "invalid", "gas_probe_fell_out"),
        ("probe-slips", "invalid", "gas_partly_air"),
        ("catalyst-lights-off", "pass", "no_exhaust_seen"),
        ("frozen-analyser", "invalid", "gas_frozen"),
        ("zero-too-low", "invalid", "gas_zero_low"),
        ("hc-hang-up", "invalid", "gas_hang_up"),
        ("slow-analyser", "fail", "over_limit.co_idle"),
        ("wild-rows", "pass", "limits_unverified"),
        ("clip-on-tachometer", "pass", "limits_unverified"),
        ("obd-speed", "pass", "limits_unverified"),
    ],
)
def test_scenarios(scenario, verdict, code):
    scene = scene_of("idle-gas", scenario)
    result = Rig(scene, plan_for(scene, "idle-gas", station=SLOWLY)).run()
    assert (result["verdict"], code in codes(result["reasons"] + result["warnings"])) == (verdict, True)


def test_any_analyser_set_up_in_yaml_serves_an_unattended_test():
    scene = with_modbus_analyser("co_percent", "hc_ppm", "rpm", prompted=False)
    rig = Rig(scene, plan_for(scene, "idle-gas", unattended=True))
    rig.operator = lambda view: None
    result = rig.run()
    assert values(result) == pytest.approx([2.4, 640, 1.1, 310], rel=0.01)
    assert {"gas_zero_not_confirmed", "dilution_not_checked"} <= set(codes(result["warnings"]))


def test_an_analyser_without_the_gases_is_refused():
    scene = with_modbus_analyser("co_percent", "rpm")
    with pytest.raises(InputError, match="does not read hc_ppm"):
        Rig(scene, plan_for(scene, "idle-gas"))


def test_a_lost_link_delays_the_reading():
    scene = with_modbus_analyser("co_percent", "hc_ppm", "rpm")
    rig = Rig(scene, plan_for(scene, "idle-gas")).run_until(50)
    rig.unplug("gas")
    rig.run_until(52).plug_in("gas")
    assert rig.run()["cycles"][0]["start_s"] > 51.9


@pytest.mark.parametrize(("cylinders", "verdict"), [(6, "invalid"), (4, "fail")])
@pytest.mark.parametrize("scenario", ["saturated", "flat-top"])
def test_an_analyser_at_the_top_of_its_range_can_fail_a_vehicle_but_not_pass_one(scenario, cylinders, verdict):
    """It stops at 2000 ppm, between the limits of 1200 and 2500."""
    scene = scene_of("idle-gas", scenario)
    result = Rig(scene, plan_for(scene, "idle-gas", station=SLOWLY, cylinders=cylinders)).run()
    assert result["verdict"] == verdict
    if verdict == "fail":
        assert (result["results"]["hc_idle"]["value"], result["results"]["hc_idle"]["lower_bound"]) == (2000, True)
    else:
        assert "saturated_cannot_pass" in codes(result["reasons"])


def test_the_operator_is_told_of_a_probe_that_fell_out_and_may_put_it_back():
    scene = scene_of("idle-gas", "probe-put-back")
    rig = Rig(scene, plan_for(scene, "idle-gas", station=SLOWLY))
    prompts = set()
    rig.operator = lambda view: prompts.add(view["prompt"]["code"]) or scene.see(view)
    assert values(rig.run()) == pytest.approx([0.18, 55, 0.09, 32], rel=0.06)
    assert "gas_diluted" in prompts


@pytest.fixture
def replay_trace(sootline, write):
    """Each stretch is its length in seconds, and the speed, CO, HC and any O2, or a function of time for them."""

    def run(stretches, options="--class lpg --cylinders 4"):
        rows = []
        for lasts_s, level in stretches:
            for time_s in range(lasts_s):
                cells = (len(rows), *(level(time_s) if callable(level) else level))
                rows.append(dict(zip(("time_s", "rpm", "co_percent", "hc_ppm", "o2_percent"), cells, strict=False)))
        path = write("trace.csv", as_csv(rows))
        return sootline("replay", path, "--procedure", "idle-gas", *options.split(), "--json").json

    return run


def test_a_reading_is_the_midpoint_of_the_extremes_not_the_mean(replay_trace):
    def uneven(time_s):
        return (800, 0.5, 100) if time_s % 5 == 0 else (800, 0.4, 80)

    result = replay_trace([(20, (800, 3, 900)), (30, RAISED), (30, uneven), (30, RAISED)])
    assert values(result) == pytest.approx([0.45, 90, 0.2, 60])
    assert result["results"]["co_idle"]["standard_uncertainty"] == pytest.approx(0.05 / math.sqrt(3))


def test_gas_that_is_still_on_its_way_is_not_read(replay_trace):
    def late(time_s):
        part = math.exp(-max(0, time_s - 12) / 5)
        return 800, round(4 - 3.8 * part, 2), 90

    result = replay_trace([(35, RAISED), (60, late), (30, RAISED)])
    assert (result["verdict"], values(result)[0]) == ("fail", pytest.approx(4, rel=0.05))


@pytest.mark.parametrize(
    ("stretches", "reasons"),
    [
        ([(25, RAISED), (40, IDLE), (25, RAISED)], ["not_preconditioned"]),
        ([(20, RAISED), (10, IDLE), (20, RAISED), (40, IDLE)], ["not_preconditioned"]),
        ([(35, RAISED), (90, (1000, 0.4, 90))], ["idle_not_reached"]),
        ([(35, RAISED), (90, lambda t: (800, 0.05 * t, 90)), (30, RAISED)], ["no_idle_reading", "gas_unstable"]),
        ([(35, RAISED), (90, (800, "", 90)), (30, RAISED)], ["no_idle_reading", "gas_gap"]),
        ([(35, RAISED), (90, (800, -327.68, 90)), (30, RAISED)], ["no_idle_reading", "gas_gap"]),
        ([(35, RAISED), (30, IDLE)], ["raised_not_reached"]),
        ([(35, RAISED), (30, IDLE), (10, RAISED), (70, IDLE)], ["no_raised_reading", "speed_not_held"]),
        ([(200, ("", 0.4, 90))], ["gas_needs_speed"]),
    ],
)
def test_a_trace_that_departs_from_the_method_is_invalid(replay_trace, stretches, reasons):
    result = replay_trace(stretches)
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", reasons)


@pytest.mark.parametrize(("options", "least_s"), [("", 120), ("--ambient-c -1", 180)])
def test_a_catalyst_is_warmed_for_longer(replay_trace, options, least_s):
    verdicts = [
        replay_trace([(lasts_s, RAISED), (30, IDLE), (30, RAISED)], f"--class three-way {options}")["verdict"]
        for lasts_s in (least_s - 2, least_s)
    ]
    assert verdicts == ["invalid", "pass"]


def test_a_moments_slip_and_the_makers_own_speeds_are_allowed(replay_trace):
    fast, slow = (2800, 0.2, 60), (620, 0.4, 90)
    stretches = [(20, fast), (2, RAISED), (12, fast), (30, slow), (30, fast)]
    assert replay_trace(stretches, "--class lpg --idle-rpm 600 --raised-rpm 2800")["verdict"] == "pass"


def test_petrol_injection_needs_no_reading_at_raised_idle(replay_trace):
    assert values(replay_trace([(35, RAISED), (30, IDLE)], "--class petrol")) == [0.4, 90]


def fading(rpm, start_s, lag_s, co=2.5, hc=300):
    """CO and HC that fall to nothing, from `start_s` into their stretch."""

    def level(time_s):
        part = math.exp(-max(0, time_s - start_s) / lag_s)
        return rpm, round(co * part, 2), round(hc * part)

    return level


@pytest.mark.parametrize("limit_class", ["petrol", "lpg", "three-way"])
@pytest.mark.parametrize("falls_at_s", [60, 125, 131, 140])
def test_co_that_falls_suddenly_to_nothing_is_a_probe_that_fell_out(replay_trace, limit_class, falls_at_s):
    stretches = [(130, fading(2200, falls_at_s, 2)), (50, fading(800, falls_at_s - 130, 2)), (50, (2200, 0, 0))]
    result = replay_trace(stretches, f"--class {limit_class} --cylinders 4")
    assert (result["verdict"], codes(result["reasons"])[-1]) == ("invalid", "gas_probe_fell_out")


@pytest.mark.parametrize("first", [fading(2200, 20, 12), (2200, 0, 0)])
def test_a_catalyst_that_lights_off_or_was_lit_passes_with_a_warning(replay_trace, first):
    result = replay_trace([(130, first), (30, (800, 0, 0)), (30, (2200, 0, 0))], "--class three-way")
    assert (result["verdict"], "no_exhaust_seen" in codes(result["warnings"])) == ("pass", True)


def test_a_probe_that_slipped_by_the_second_reading_puts_the_first_in_doubt(replay_trace):
    """Raised idle reads half of what it did, so the 2.0 % at idle may be 4.0, over the limit of 3.5."""
    verdicts = [replay_trace([(35, (2200, 1, 400)), (30, (800, co, 400)), (30, (2200, 0.5, 200))]) for co in (2, 1.7)]
    assert [each["verdict"] for each in verdicts] == ["invalid", "pass"]
    assert "gas_probe_slipped" in set(codes(verdicts[0]["reasons"])) & set(codes(verdicts[1]["warnings"]))


@pytest.mark.parametrize("wild", [0, 0.6, 9.99, 655.35, -999])
@pytest.mark.parametrize("at_s", [10, 15, 20])
def test_a_lone_wild_row_neither_costs_the_test_nor_moves_the_midpoint(replay_trace, wild, at_s):
    result = replay_trace([(35, RAISED), (21, lambda t: (800, wild, 90) if t == at_s else IDLE), (21, RAISED)])
    assert values(result) == [0.4, 90, 0.2, 60]


def test_a_frozen_analyser_is_known_by_ignoring_the_speed(replay_trace):
    result = replay_trace([(35, RAISED), (40, (800, *RAISED[1:])), (40, RAISED)])
    assert codes(result["reasons"]) == ["no_idle_reading", "gas_frozen"]


def test_a_probe_that_falls_out_as_preconditioning_begins_leaves_raised_idle_unknown(replay_trace):
    stretches = [(12, (800, 0.3, 80)), (130, fading(2200, 0, 2, 0.3, 80)), (30, (800, 0, 0)), (30, (2200, 0, 0))]
    assert codes(replay_trace(stretches, "--class three-way")["reasons"])[0] == "gas_probe_fell_out"


@pytest.mark.parametrize(("co", "verdict"), [(3.7, "invalid"), (3.2, "pass")])
def test_a_slip_is_measured_to_its_end_behind_a_slow_analyser(replay_trace, co, verdict):
    def slipping(time_s):
        part = 0.2 + 0.8 * math.exp(-max(0, time_s - 25) / 5)
        return 2200, round(2 * part, 2), round(500 * part)

    result = replay_trace([(70, slipping), (30, (800, round(0.2 * co, 2), 120))], "--class petrol --cylinders 4")
    assert (result["verdict"], "gas_probe_slipped" in codes(result["reasons"] + result["warnings"])) == (verdict, True)


def noisy(rpm, *gases):
    """The last of the gases flickers by 1 and 2 %."""
    return lambda time_s: (rpm, *gases[:-1], round(gases[-1] * (1 + (0, 0.02, 0.01, -0.02)[time_s % 4]), 2))


@pytest.mark.parametrize(
    ("limit_class", "stretches", "code"),
    [
        ("lpg", [(35, (2200, 1, 300)), (5, (800, 4, 500)), (40, (800, 0, 500)), (30, (2200, 0, 300))], "channel_dead"),
        ("lpg", [(35, (2200, 1, 0)), (40, (800, 3, 0)), (30, (2200, 1, 0))], "channel_dead"),
        ("three-way", [(60, (2200, 0.2, 150)), (70, (2200, 0.2, 0)), (40, (800, 0.4, 0))], "channel_dead"),
        # HC sticks long before the reading, while CO goes on.
        ("three-way", [(30, noisy(2200, 0.2, 90)), (110, (2200, 0.2, 90)), (40, (800, 0.4, 90))], "frozen"),
        # The analyser stops just after the speed has changed, and only its O2 had been noisy.
        ("lpg", [(35, noisy(2200, 1, 300, 1)), (3, noisy(800, 1, 300, 1)), (40, (800, 1, 300, 1.02))], "frozen"),
        # It drops to standby, and shows zeros.
        ("three-way", [(100, noisy(2200, 0.1, 50, 1)), (30, (2200, 0, 0, 0)), (40, (800, 0, 0, 0))], "frozen"),
    ],
)
def test_an_analyser_that_dies_in_part_or_quietly_gives_no_reading(replay_trace, limit_class, stretches, code):
    result = replay_trace(stretches, f"--class {limit_class} --cylinders 4")
    assert codes(result["reasons"]) == ["no_idle_reading", f"gas_{code}"]


def test_a_catalyst_may_leave_no_co_from_the_moment_that_the_speed_is_raised(replay_trace):
    result = replay_trace([(130, (2200, 0, 30)), (30, (800, 0.3, 70)), (30, (2200, 0, 30))], "--class three-way")
    assert (result["verdict"], values(result)) == ("pass", [0.3, 70, 0, 30])


@pytest.mark.parametrize(("true_hc", "verdict"), [(1000, "pass"), (1400, "invalid")])
def test_a_round_value_is_a_flat_top_only_if_the_gas_ran_into_it(replay_trace, true_hc, verdict):
    def settling(time_s):
        hc = min(1000, round(true_hc - (true_hc - 300) * math.exp(-time_s / 1.2)))
        return 800, 1.2 + 0.01 * (time_s % 2), hc

    assert replay_trace([(35, (2200, 1, 300)), (30, settling), (30, (2200, 1, 300))])["verdict"] == verdict


@pytest.mark.parametrize(("co", "verdict"), [(2, "pass"), (4.5, "fail")])
def test_a_mixture_that_wanders_is_read_though_its_gases_never_pause_together(replay_trace, co, verdict):
    def wandering(time_s):
        return 800, round(co * (1 + 0.07 * math.sin(time_s / 2.5)), 2), round(600 * (1 + 0.07 * math.cos(time_s / 2.5)))

    result = replay_trace([(35, RAISED), (45, wandering), (30, RAISED)])
    assert (result["verdict"], values(result)[:2]) == (verdict, pytest.approx([co, 600], rel=0.05))


@pytest.mark.parametrize("hc", [3, 1])
def test_a_slip_shows_though_hc_was_no_more_than_air_may_read(replay_trace, hc):
    stretches = [(130, (2200, 0.6, 7 * hc)), (30, (800, 0.3, 18)), (30, (2200, 0.08, hc))]
    assert codes(replay_trace(stretches, "--class three-way")["reasons"]) == ["gas_probe_slipped"]


def test_an_engine_that_hunts_is_not_taken_for_a_tachometer_that_glitches(replay_trace):
    result = replay_trace([(35, RAISED), (5, IDLE), (80, lambda t: (800 + 200 * (t % 2), 0.4, 90)), (30, RAISED)])
    assert codes(result["reasons"]) == ["no_idle_reading", "speed_not_held"]


def test_a_reading_that_creeps_to_the_end_cannot_pass_just_under_its_limit(replay_trace):
    def verdict(co):
        return replay_trace([(35, RAISED), (30, lambda t: (800, co + 0.008 * t, 90)), (30, RAISED)])["verdict"]

    assert [verdict(3.2), verdict(2.6)] == ["invalid", "pass"]


def test_a_sure_failure_at_idle_stands_though_raised_idle_cannot_be_read(replay_trace):
    result = replay_trace([(35, RAISED), (30, (800, 4.2, 900)), (70, (2200, 0, 0))])
    assert (result["verdict"], codes(result["reasons"])) == ("fail", ["over_limit.co_idle"])
    assert "gas_probe_fell_out" in codes(result["warnings"])


@pytest.mark.parametrize(("later", "warned"), [((800, 4.2, 90), True), ((800, 3.4, 90), False)])
def test_the_first_readings_count_but_later_ones_that_would_fail_are_told(replay_trace, later, warned):
    result = replay_trace([(35, RAISED), (30, IDLE), (30, RAISED), (30, later)])
    assert (result["verdict"], values(result)) == ("pass", [0.4, 90, 0.2, 60])
    assert ("later_readings_fail" in codes(result["warnings"])) is warned


def test_a_declared_range_holds_for_a_trace(replay_trace, write):
    station = write("lane.yaml", "instruments: {gas: {range: {hc_ppm: 1100}}}")
    result = replay_trace([(35, RAISED), (30, (800, 1, 1100)), (30, RAISED)], f"--class lpg --station {station}")
    assert codes(result["reasons"]) == ["saturated_cannot_pass"]


def test_the_docs_station_and_profile_are_accepted(sootline, write):
    station, profile = re.findall(r"```yaml\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)
    files = ("--station", write("lane.yaml", station), "--profile", write("own.yaml", profile))
    result = sootline("enter", "idle-gas", "0.4/90", "0.2/60", "--class", "three-way", *files, "--json").json
    assert codes(result["reasons"]) == ["over_limit.co_idle"]


def test_the_docs_diagram_is_the_table():
    assert TRANSITIONS.mermaid() in DOCS.read_text(encoding="utf-8")
