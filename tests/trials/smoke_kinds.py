"""The kinds of smoke test. `smoke_lane.py` says how one is run, and where its truth comes from."""

import math
from collections.abc import Callable, Container

from trials.smoke_lane import Changes, Draw, smoke_kind

from sootline.simulators.mishaps import START, Moment
from sootline.simulators.operator import Press
from sootline.simulators.tachometer import Glitch, Phase, Slip, SpeedSensor, obd

Change = Callable[[Draw], Changes]
_EVER = 100  # presses


def both(*parts: Change) -> Change:
    return lambda draw: {name: value for part in parts for name, value in part(draw).items()}


def given(**changes) -> Change:
    return lambda _: changes


def drawn(**ranges: tuple[float, float]) -> Change:
    return lambda draw: {name: draw.uniform(*ends) for name, ends in ranges.items()}


def at_rest(draw: Draw, first: int, last: int) -> Moment:
    """At idle after one of these presses, when its puff has gone."""
    return Moment(draw.randint(first, last), draw.uniform(7.5, 10))


UNCHANGED = given()
NO_SPEED = given(has_speed=False)
NO_MAKERS_SPEED = given(options={})

# Vehicles

OVERSHOOT = drawn(overshoot=(0.08, 0.15))
HUNTING = drawn(hunting_rpm=(40, 110), hunting_period_s=(1.2, 4))
LONG_HOLDS = drawn(pressed_s=(5, 8))
RELEASE_PUFF = both(drawn(release_puff=(0.3, 1.0)), drawn(pressed_s=(3.5, 6.5)))
FAST_IDLE = drawn(fast_idle_rpm=(200, 450), fast_idle_s=(15, 60))
LONG_HOSE = drawn(hose_s=(1.5, 2.0))
VISIBLE_IDLE_SMOKE = drawn(idle_smoke_per_m=(0.2, 0.45))


def heavy_truck(draw: Draw) -> Changes:
    spin_up_s = draw.uniform(2.1, 2.9)
    governed_rpm = draw.uniform(1900, 2500)
    return {
        "idle_rpm": draw.uniform(480, 650),
        "governed_rpm": governed_rpm,
        "spin_up_s": spin_up_s,
        "pedal_limits_fuel": False,
        "pressed_s": spin_up_s + draw.uniform(1.5, 2.5),
        "rest_s": draw.uniform(10, 14),
        "options": draw.choice([{}, {"governed_rpm": round(governed_rpm)}]),
    }


def quick_car(draw: Draw) -> Changes:
    travel_s = draw.uniform(0.15, 0.3)
    car = drawn(idle_rpm=(780, 950), governed_rpm=(4500, 5300), spin_up_s=(0.5, 0.8))
    return {**car(draw), "pedal_travel_s": lambda _: travel_s, "options": {}}


def limited_at_standstill(draw: Draw) -> Changes:
    """Many cars will not pass about 2500 rpm unless they are moving."""
    top_rpm = draw.uniform(2400, 2700)
    car = drawn(idle_rpm=(750, 900), spin_up_s=(0.7, 1.0))
    return {**car(draw), "governed_rpm": top_rpm, "options": draw.choice([{}, {"governed_rpm": round(top_rpm)}])}


def sooty_at_first(draw: Draw) -> Changes:
    settled_per_m = draw.uniform(0.5, 1.6)
    stored_per_m = draw.uniform(1.5, 4.0)
    left = draw.uniform(0.15, 0.45)
    return {"soot_per_m": lambda press: settled_per_m + stored_per_m * left ** (press - 1), "scatter": 0.02}


def slowly_clearing(draw: Draw) -> Changes:
    settled_per_m = draw.uniform(0.8, 2.0)
    step_per_m = draw.uniform(0.08, 0.2)
    return {"soot_per_m": lambda press: settled_per_m + step_per_m * max(0, 6 - press), "scatter": 0.015}


def scattering(draw: Draw) -> Changes:
    soot_per_m = draw.uniform(0.5, 1.0)
    return {"soot_per_m": lambda _: soot_per_m, "scatter": draw.uniform(0.05, 0.08)}


def faint_smoke(draw: Draw) -> Changes:
    soot_per_m = draw.uniform(0.08, 0.3)
    return {"soot_per_m": lambda _: soot_per_m, "idle_smoke_per_m": draw.uniform(0, 0.02), "limit": 0.7}


def particle_filter(draw: Draw, stored_per_m: float = 0.0) -> Changes:
    settled_per_m = draw.uniform(0, 0.012)
    left = draw.uniform(0.1, 0.35)
    return {
        "soot_per_m": lambda press: settled_per_m + stored_per_m * left ** (press - 1),
        "idle_smoke_per_m": 0.0,
        "limit": draw.choice([0.5, 0.7, 1.5]),
    }


def sooty_particle_filter(draw: Draw) -> Changes:
    return particle_filter(draw, stored_per_m=draw.uniform(0.1, 0.5))


def wandering_idle_smoke(draw: Draw) -> Changes:
    wander_per_m = draw.uniform(0.02, 0.05)
    return {**drawn(idle_smoke_per_m=(0.12, 0.3))(draw), "idle_wander_per_m": wander_per_m, "slack_per_m": wander_per_m}


def thick_smoke(least_per_m: float, most_per_m: float) -> Change:
    def change(draw: Draw) -> Changes:
        soot_per_m = draw.uniform(least_per_m, most_per_m)
        return {"soot_per_m": lambda _: soot_per_m, "scatter": 0.003, "limit": draw.choice([1.5, 2.5, 3.0])}

    return change


def stall(draw: Draw) -> Changes:
    return {"engine_stalls": Moment(draw.randint(1, 4), draw.uniform(6, 8)), "stalled_s": draw.uniform(3, 10)}


def log_opens_with_engine_stopped(draw: Draw) -> Changes:
    stalled_s = draw.uniform(6, 12)
    return {"engine_stalls": START, "stalled_s": stalled_s}


# Probes and meters


def noisy_meter(draw: Draw, most_per_m: float = 0.035) -> Changes:
    noise_per_m = draw.uniform(most_per_m / 2, most_per_m)
    return {
        "noise_per_m": noise_per_m,
        "noise_lasts_s": draw.choice([0.01, 0.5]),
        "lowest_per_m": draw.choice([0.0, -math.inf]),
        "slack_per_m": 2 * noise_per_m,
    }


def small_offset(least_per_m: float, most_per_m: float) -> Change:
    def change(draw: Draw) -> Changes:
        offset_per_m = draw.uniform(least_per_m, most_per_m)
        return {"zero_error_per_m": offset_per_m, "lowest_per_m": -math.inf, "slack_per_m": abs(offset_per_m)}

    return change


def probe_falls_out(first: int, last: int) -> Change:
    return lambda draw: {"probe_share": {at_rest(draw, first, last): 0.0}}


def probe_falls_out_mid_puff(draw: Draw) -> Changes:
    return {"probe_share": {Moment(draw.randint(2, 6), draw.uniform(0.3, 0.8)): 0.0}}


def probe_slips(first: int, last: int) -> Change:
    return lambda draw: {"probe_share": {at_rest(draw, first, last): draw.uniform(0.3, 0.6)}}


def probe_put_back(draw: Draw) -> Changes:
    out = at_rest(draw, 1, 4)
    return {"probe_share": {out: 0.0, at_rest(draw, out.press + 1, out.press + 2): 1.0}}


def probe_works_loose(draw: Draw) -> Changes:
    first = draw.randint(3, 4)
    kept = draw.uniform(0.5, 0.75)
    return {"probe_share": {Moment(first + step, 8.0): kept ** (step + 1) for step in range(12)}}


PROBE_NEVER_IN = given(probe_share={START: 0.0})


def freezes_at_idle(draw: Draw) -> Changes:
    return {"meter_freezes": at_rest(draw, 1, 5)}


def freezes_in_puff(draw: Draw) -> Changes:
    return {"meter_freezes": Moment(draw.randint(1, 5), draw.setup.vehicle.hose_s + draw.uniform(0.5, 2.2))}


def frozen_at(least_per_m: float, most_per_m: float) -> Change:
    frozen = given(meter_freezes=Moment(0, 0.02), idle_smoke_per_m=0.0)
    return both(frozen, drawn(zero_error_per_m=(least_per_m, most_per_m)))


def clipped_below_limit(draw: Draw) -> Changes:
    return {"highest_per_m": round(min(draw.limit_per_m, 0.9 * draw.true_per_m) * draw.uniform(0.7, 0.98), 2)}


def wild_rows(*values_per_m: float, after_s: tuple[float, float]) -> Change:
    """`after_s` counts from when the smoke of a press first reaches the meter."""

    def change(draw: Draw) -> Changes:
        presses = draw.sample(range(3, 7), draw.randint(1, 2))
        moments = [Moment(press, draw.setup.vehicle.hose_s + draw.uniform(*after_s)) for press in presses]
        return {"wild_readings_per_m": {moment: draw.choice(values_per_m) for moment in moments}}

    return change


def zero_low(draw: Draw) -> Changes:
    return {"zero_error_per_m": -draw.uniform(0.2, 0.35) * max(1.0, draw.true_per_m), "lowest_per_m": -math.inf}


def zero_drifts_down(draw: Draw) -> Changes:
    return {"drift_per_m_per_s": -draw.uniform(0.003, 0.006) * max(1.0, draw.true_per_m), "lowest_per_m": -math.inf}


def smoky_at_idle(least_per_m: float, most_per_m: float) -> Change:
    def change(draw: Draw) -> Changes:
        idle_per_m = draw.uniform(least_per_m, most_per_m)
        soot_per_m = idle_per_m * draw.uniform(1.5, 2.5)
        return {"idle_smoke_per_m": idle_per_m, "soot_per_m": lambda _: soot_per_m, "scatter": 0.015}

    return change


def zeroed_in_smoke_before_the_log(draw: Draw) -> Changes:
    """The log opens in clean air, which now reads below zero."""
    vehicle = draw.setup.vehicle
    return {
        "zero_error_per_m": -vehicle.idle_smoke_per_m,
        "lowest_per_m": -math.inf,
        "probe_share": {START: 0.0, Moment(0, 8.0): 1.0},
        "first_wait_s": draw.uniform(14, 18),
    }


FOULING = drawn(fouling_per_s=(0.015, 0.04))

# Speed sensors


def clip_on(slip: Slip, *phases: Phase) -> Change:
    def change(draw: Draw) -> Changes:
        glitches = tuple(Glitch(slip, phase, chance=draw.uniform(0.3, 0.7)) for phase in phases)
        return {"speed_sensor": SpeedSensor(noise_rpm=draw.uniform(5, 25), glitches=glitches)}

    return change


def clip_on_with_every_fault(draw: Draw) -> Changes:
    glitches = tuple(Glitch(slip, phase, (0.1, 0.6), chance=0.08) for slip in Slip for phase in Phase)
    return {"speed_sensor": SpeedSensor(noise_rpm=draw.uniform(10, 30), glitches=glitches)}


def over_obd(refresh_hz: tuple[float, float], late_s: tuple[float, float]) -> Change:
    return lambda draw: {"speed_sensor": obd(draw.uniform(*refresh_hz), draw.uniform(*late_s), draw.uniform(0.1, 0.4))}


def sensor(**ranges: tuple[float, float]) -> Change:
    return lambda draw: {"speed_sensor": SpeedSensor(**drawn(**ranges)(draw))}


def sensor_dies(draw: Draw) -> Changes:
    return {"speed_sensor": SpeedSensor(dies_at_s=draw.uniform(20, 70), sticks_when_dead=draw.random() < 0.5)}


def wrong_factor(draw: Draw) -> Changes:
    return {"speed_sensor": SpeedSensor(factor=draw.choice([0.5, 2 / 3, 1.5, 2.0]))}


INJECTOR_CLAMP = given(speed_sensor=SpeedSensor(noise_rpm=12, silent_on_overrun=True))
LATE_OBD = both(over_obd((2, 5), (0.9, 1.3)), drawn(hose_s=(0.1, 0.4)))
NEIGHBOURS_SPEED = given(neighbours_speed=True, options={})

# Operators


def gentle(draw: Draw) -> Press:
    travel_s = draw.setup.vehicle.spin_up_s * draw.uniform(1.6, 2.4)
    return Press(travel_s=travel_s, pressed_s=travel_s + draw.uniform(1, 2))


def part_throttle(draw: Draw) -> Press:
    return Press(depth=draw.uniform(0.4, 0.7))


def pumped(draw: Draw) -> Press:
    spin_up_s = draw.setup.vehicle.spin_up_s
    pump_s = spin_up_s * draw.uniform(0.25, 0.35)
    return Press(travel_s=0.15, pumps=2, pump_s=pump_s, pressed_s=4 * pump_s + spin_up_s + draw.uniform(0.5, 1.5))


def stab(draw: Draw) -> Press:
    """The foot comes off before the engine is at its top."""
    return Press(travel_s=0.2, pressed_s=draw.uniform(0.2, 0.3))


def hasty(draw: Draw) -> Press:
    return Press(rest_s=draw.uniform(2, 4))


def blip(draw: Draw) -> Press:
    vehicle = draw.setup.vehicle
    return Press(blip=draw.uniform(200, 300) / (vehicle.governed_rpm - vehicle.idle_rpm))


def pressing(way: Callable[[Draw], Press], which: Callable[[Draw], Container[int]]) -> Change:
    def change(draw: Draw) -> Changes:
        press = way(draw)
        presses = which(draw)
        return {"press": lambda number: press if number in presses else Press()}

    return change


def always(draw: Draw) -> range:
    return range(_EVER)


def after_full(draw: Draw) -> range:
    return range(draw.randint(2, 5), _EVER)


def after_three_full(draw: Draw) -> range:
    return range(draw.randint(4, 5), _EVER)


def before_full(draw: Draw) -> range:
    return range(draw.randint(2, 5))


def alternately(draw: Draw) -> range:
    return range(draw.randint(1, 2), _EVER, 2)


def once(draw: Draw) -> set[int]:
    return {draw.randint(2, 6)}


def uneven_foot(draw: Draw) -> Changes:
    """Each press differs, and each is within the method."""
    soot_per_m = draw.uniform(0.6, 1.2)
    presses = [
        Press(travel_s=draw.uniform(0.3, 1.0), pressed_s=draw.uniform(2.6, 4.5), rest_s=draw.uniform(7, 14))
        for _ in range(_EVER)
    ]
    return {"soot_per_m": lambda _: soot_per_m, "press": presses.__getitem__}


def foot_holds_idle_up(from_s: tuple[float, float], by_rpm: tuple[float, float] = (550, 900)) -> Change:
    def change(draw: Draw) -> Changes:
        vehicle = draw.setup.vehicle
        pedal = draw.uniform(*by_rpm) / (vehicle.governed_rpm - vehicle.idle_rpm)
        return {"resting_pedal": pedal, "foot_rests_from_s": draw.uniform(*from_s), "first_wait_s": 18.0}

    return change


def with_governed_speed(draw: Draw) -> Changes:
    return {"options": {"governed_rpm": round(draw.setup.vehicle.governed_rpm)}}


def log_opens_in_a_press(draw: Draw) -> Changes:
    return {"log_begins_s": draw.setup.vehicle.habits.first_wait_s + draw.uniform(0.5, 3)}


def logger_pauses(draw: Draw) -> Changes:
    begins_s = draw.uniform(25, 70)
    return {"log_pauses_s": (begins_s, begins_s + draw.uniform(1, 4))}


# Live lanes


def on(smoke: str, tachometer: str, **changes) -> Change:
    """With `none`, the speed is the smoke meter's own, if it has one."""
    return given(drivers={"smoke": smoke, "tachometer": tachometer}, **changes)


HELD = on("nanhua-nht6", "modbus", held_peak=True)
POLLED = on("nanhua-nht6", "rpm5300", held_peak=False)
ELM327 = on("mingquan-mqy200", "elm327")
FLB100 = on("fuli-flb100", "none")
CAP3030 = on("capelec-cap3030", "owen-tx01")
KOENG = on("koeng", "none")


def with_gas_thermometer(draw: Draw) -> Changes:
    return draw.choice([FLB100, CAP3030])(draw)


def live(name: str, lane: Change, vehicle: Change = UNCHANGED, fault: Change = UNCHANGED, **facts):
    return smoke_kind(f"live-{name}", both(lane, vehicle), fault, live=True, **facts)


def spoiled(name: str, fault: Change, vehicle: Change = UNCHANGED, **facts):
    return smoke_kind(name, vehicle, fault, spoils=True, **facts)


_HONEST_VEHICLES = [
    smoke_kind("ordinary"),
    smoke_kind("ordinary-no-speed", NO_SPEED),
    smoke_kind("governor-overshoot", OVERSHOOT),
    smoke_kind("hunting-idle", HUNTING),
    smoke_kind("heavy-truck", heavy_truck),
    smoke_kind("heavy-truck-no-speed", both(heavy_truck, NO_SPEED)),
    smoke_kind("quick-car", quick_car),
    smoke_kind("limited-at-standstill", limited_at_standstill),
    smoke_kind("bouncing-limiter", drawn(limiter_bounce=(0.02, 0.07))),
    smoke_kind("turbo-lag", drawn(turbo_lag_s=(1.8, 3.0))),
    smoke_kind("puff-on-release", RELEASE_PUFF),
    smoke_kind("puff-on-release-no-speed", both(RELEASE_PUFF, NO_SPEED)),
    smoke_kind("wandering-idle-smoke", wandering_idle_smoke),
    smoke_kind("wandering-idle-smoke-no-speed", both(wandering_idle_smoke, NO_SPEED, drawn(first_wait_s=(15, 65)))),
    smoke_kind("smoky-at-idle", smoky_at_idle(0.5, 1.3)),
    smoke_kind("sooty-first-presses", sooty_at_first),
    smoke_kind("sooty-first-presses-no-speed", both(sooty_at_first, NO_SPEED)),
    smoke_kind("slowly-clearing", slowly_clearing),
    smoke_kind("scattering-peaks", scattering),
    smoke_kind("faint-smoke", faint_smoke),
    smoke_kind("particle-filter", particle_filter),
    smoke_kind("particle-filter-clears", sooty_particle_filter),
    smoke_kind(
        "particle-filter-offset", both(particle_filter, small_offset(0.01, 0.04), drawn(noise_per_m=(0, 0.004)))
    ),
    smoke_kind("saturating-smoke", thick_smoke(30, 45), checks_value=False),
    smoke_kind("fast-idle-settles", FAST_IDLE),
    smoke_kind("stall-and-restart", fault=stall),
]
_AWKWARD_METERS = [
    smoke_kind("noisy-meter", noisy_meter),
    smoke_kind("noisy-meter-no-speed", both(noisy_meter, NO_SPEED, drawn(first_wait_s=(15, 65)))),
    smoke_kind("zero-a-little-low", small_offset(-0.035, -0.01)),
    smoke_kind("long-hose", LONG_HOSE),
    smoke_kind("wild-row-up", fault=wild_rows(6.5, 9.99, 16.0, after_s=(0, 4))),
    smoke_kind("wild-row-down", fault=wild_rows(0.0, after_s=(0.8, 2))),
    smoke_kind("wild-row-at-idle-no-speed", NO_SPEED, wild_rows(5.0, 9.99, after_s=(7, 9))),
    smoke_kind("display-stops-at-9.99", thick_smoke(19, 24), given(highest_per_m=9.99), checks_value=False),
    smoke_kind("probe-put-back", fault=probe_put_back),
    smoke_kind("log-opens-in-a-press", fault=log_opens_in_a_press),
    smoke_kind("log-opens-with-engine-stopped", fault=log_opens_with_engine_stopped),
    smoke_kind("log-opens-in-clean-air", VISIBLE_IDLE_SMOKE, given(probe_share={START: 0.0, Moment(0, 7.0): 1.0})),
    smoke_kind("logger-pauses", fault=logger_pauses),
]
_AWKWARD_SPEEDS = [
    smoke_kind("clip-on-zero-at-idle", fault=clip_on(Slip.ZERO, Phase.IDLE)),
    smoke_kind("clip-on-zero-at-top", fault=clip_on(Slip.ZERO, Phase.TOP)),
    smoke_kind("clip-on-zero-on-rise", fault=clip_on(Slip.ZERO, Phase.RISE)),
    smoke_kind("clip-on-halves", fault=clip_on(Slip.HALF, Phase.IDLE, Phase.TOP)),
    smoke_kind("clip-on-halves-on-slopes", fault=clip_on(Slip.HALF, Phase.RISE, Phase.FALL)),
    smoke_kind("clip-on-doubles-at-idle", fault=clip_on(Slip.DOUBLE, Phase.IDLE)),
    smoke_kind("clip-on-doubles-at-top", fault=clip_on(Slip.DOUBLE, Phase.TOP)),
    smoke_kind("clip-on-doubles-on-slopes", fault=clip_on(Slip.DOUBLE, Phase.RISE, Phase.FALL)),
    smoke_kind("clip-on-bursts", fault=clip_on(Slip.BURST, Phase.IDLE, Phase.TOP)),
    smoke_kind("clip-on-with-every-fault", fault=clip_on_with_every_fault),
    smoke_kind("noisy-tachometer", fault=sensor(noise_rpm=(30, 60))),
    smoke_kind("injector-clamp", fault=INJECTOR_CLAMP),
    smoke_kind("injector-clamp-with-overshoot", OVERSHOOT, INJECTOR_CLAMP),
    smoke_kind("obd-repeated-values", fault=over_obd((2, 5), (0.1, 0.6))),
    smoke_kind("obd-own-rows", given(speed_in_own_rows=True), over_obd((2, 3), (0.1, 0.8))),
    smoke_kind("obd-late", fault=LATE_OBD),
    smoke_kind("obd-on-a-quick-car", quick_car, over_obd((2, 4), (0.2, 1.3))),
    smoke_kind("obd-on-sooty-first-presses", sooty_at_first, over_obd((2, 5), (0.2, 1.3))),
    smoke_kind("obd-on-a-particle-filter", sooty_particle_filter, over_obd((2, 5), (0.2, 1.3))),
]
_AWKWARD_OPERATORS = [
    smoke_kind("uneven-foot", uneven_foot),
    smoke_kind("uneven-foot-over-obd", uneven_foot, over_obd((2, 5), (0.2, 1.3))),
    smoke_kind("blips", fault=pressing(blip, always)),
    smoke_kind("blips-no-speed", NO_SPEED, pressing(blip, alternately)),
    smoke_kind("long-holds", LONG_HOLDS),
    smoke_kind("long-waits", fault=both(drawn(rest_s=(18, 40)), given(presses=11, rate_hz=5))),
    smoke_kind("gentle-before-full", fault=pressing(gentle, before_full)),
    smoke_kind("part-throttle-before-full", fault=pressing(part_throttle, before_full)),
    smoke_kind("one-gentle-press", fault=pressing(gentle, once)),
    smoke_kind("one-pumped-press", fault=pressing(pumped, once)),
    smoke_kind("one-stab", fault=pressing(stab, once)),
    smoke_kind("one-hasty-press", fault=pressing(hasty, once)),
]
_SPOILED = [
    spoiled("probe-falls-out", probe_falls_out(1, 4)),
    spoiled("probe-falls-out-before-last-press", probe_falls_out(5, 5)),
    spoiled("probe-falls-out-mid-puff", probe_falls_out_mid_puff),
    spoiled("probe-falls-out-no-speed", probe_falls_out(1, 5), NO_SPEED),
    spoiled("probe-falls-out-of-noisy-meter", probe_falls_out(1, 5), noisy_meter),
    spoiled("probe-falls-out-of-noisy-meter-no-speed", probe_falls_out(1, 5), both(noisy_meter, NO_SPEED)),
    spoiled("probe-slips-half-out", probe_slips(3, 5)),
    spoiled("probe-slips-early-in-idle-smoke", probe_slips(1, 2), VISIBLE_IDLE_SMOKE),
    spoiled("probe-works-loose", probe_works_loose),
    spoiled("probe-never-in-gas-temperature", PROBE_NEVER_IN, given(other_columns=("gas_c",))),
    spoiled("probe-never-in-no-speed", PROBE_NEVER_IN, both(noisy_meter, NO_SPEED)),
    spoiled("meter-freezes-at-idle", freezes_at_idle),
    spoiled("meter-freezes-in-puff", freezes_in_puff, fails=0.5),
    spoiled("meter-frozen-from-start", frozen_at(0.15, 0.8)),
    spoiled("display-stops-below-limit", clipped_below_limit),
    spoiled("display-stops-below-limit-no-speed", clipped_below_limit, NO_SPEED),
    spoiled("zero-low", zero_low, checks_value=False),
    spoiled("zero-drifts-down", zero_drifts_down, checks_value=False),
    spoiled("zeroed-in-smoke-reads-below-zero", zeroed_in_smoke_before_the_log, smoky_at_idle(0.5, 1.3)),
    spoiled("fouling-lenses", FOULING, fails=0.2, checks_value=False),
    spoiled(
        "another-vehicles-speed",
        both(NEIGHBOURS_SPEED, given(first_wait_s=math.inf, log_ends_s=200)),
        drawn(idle_smoke_per_m=(0.12, 0.5)),
    ),
    spoiled("another-vehicles-speed-both-revving", NEIGHBOURS_SPEED),
    spoiled("tachometer-dies", sensor_dies, fails=0.5),
    spoiled("tachometer-with-wrong-factor", wrong_factor, fails=0.5),
    spoiled("gentle-after-full", pressing(gentle, after_full)),
    spoiled("gentle-after-full-no-speed", pressing(gentle, after_three_full), NO_SPEED),
    spoiled("gentle-after-full-over-obd", both(pressing(gentle, after_full), over_obd((2, 5), (0.2, 1.3)))),
    spoiled("gentle-every-other", pressing(gentle, alternately)),
    spoiled("part-throttle-after-full", pressing(part_throttle, after_full), NO_MAKERS_SPEED),
    spoiled("part-throttle-every-other", pressing(part_throttle, alternately), NO_MAKERS_SPEED),
    spoiled("part-throttle-below-governed-speed", pressing(part_throttle, always), with_governed_speed),
    spoiled("pumped-pedal", pressing(pumped, always)),
    spoiled("stabs", pressing(stab, always)),
    spoiled("foot-holds-idle-up", foot_holds_idle_up((9, 13))),
    spoiled("foot-holds-idle-up-later", foot_holds_idle_up((24, 50))),
]
_LIVE = [
    live("overshoot-held-peak", HELD, OVERSHOOT),
    live("heavy-truck-polled", POLLED, heavy_truck),
    live("quick-car-elm327", ELM327, quick_car, over_obd((3, 5), (0.1, 0.5))),
    live("late-obd-held-peak", ELM327, fault=LATE_OBD),
    live("late-obd-polled", on("fuli-flb100", "elm327"), fault=LATE_OBD),
    live("clip-on-held-peak", HELD, fault=clip_on_with_every_fault),
    live("injector-clamp", FLB100, fault=INJECTOR_CLAMP),
    live("hunting-idle-streamed", KOENG, HUNTING),
    live("fast-idle-settles", POLLED, FAST_IDLE),
    live("stall-and-restart", HELD, fault=stall),
    live("particle-filter-gas-temperature", with_gas_thermometer, particle_filter),
    live("particle-filter-clears", HELD, sooty_particle_filter),
    live("sooty-first-presses", CAP3030, sooty_at_first),
    live("saturating-smoke", HELD, thick_smoke(30, 45), checks_value=False),
    live("puff-on-release-no-speed", on("capelec-cap3030", "none"), RELEASE_PUFF),
    live("long-hose-held-peak", HELD, LONG_HOSE),
    live("wild-reading", POLLED, fault=wild_rows(6.5, 9.99, after_s=(0, 4))),
    live(
        "slow-clearing-cell", FLB100, both(VISIBLE_IDLE_SMOKE, drawn(clearing_s=(2, 5)), given(checks_zero_after=True))
    ),
    live("unattended", HELD, given(prompted=False)),
    live("probe-put-back", FLB100, fault=probe_put_back),
    live("operator-takes-advice", HELD, fault=both(pressing(gentle, after_full), given(takes_advice=True))),
    live("probe-falls-out", HELD, fault=probe_falls_out(1, 5), spoils=True),
    live("probe-slips-gas-temperature", with_gas_thermometer, fault=probe_slips(1, 5), spoils=True),
    live("probe-never-in-gas-temperature", with_gas_thermometer, fault=PROBE_NEVER_IN, spoils=True),
    live("meter-freezes-at-idle", KOENG, fault=freezes_at_idle, spoils=True),
    live("meter-freezes-in-puff", HELD, fault=freezes_in_puff, spoils=True, fails=0.5),
    live("display-stops-below-limit", HELD, fault=clipped_below_limit, spoils=True),
    live("zeroed-in-smoke", POLLED, smoky_at_idle(0.5, 1.3), given(probe_in_at_zero=True), spoils=True),
    live(
        "zeroed-in-smoke-unattended",
        both(HELD, given(prompted=False)),
        smoky_at_idle(0.25, 0.7),
        given(probe_in_at_zero=True, probe_in_at_zero_after=True),
        spoils=True,
    ),
    live("fouling-lenses", FLB100, fault=FOULING, spoils=True, fails=0.2, checks_value=False),
    live("part-throttle-elm327", ELM327, NO_MAKERS_SPEED, pressing(part_throttle, after_full), spoils=True),
    live("pumped-pedal", POLLED, fault=pressing(pumped, always), spoils=True),
]
_UNREVEALABLE = [
    smoke_kind(
        "every-press-gentle",
        drawn(spin_up_s=(0.9, 1.2)),
        pressing(gentle, always),
        unrevealable="A quick engine pressed gently every time rises like a heavy one pressed hard.",
    ),
    smoke_kind(
        "every-press-part-throttle",
        NO_MAKERS_SPEED,
        pressing(part_throttle, always),
        unrevealable="Without the rated or governed speed, the top that is reached may be the governor's.",
    ),
    smoke_kind(
        "foot-holds-idle-up-from-start",
        fault=foot_holds_idle_up((0, 0), by_rpm=(250, 400)),
        unrevealable="The true idle is never seen, and some engines idle this fast.",
    ),
    smoke_kind(
        "probe-never-in",
        fault=PROBE_NEVER_IN,
        unrevealable="With no gas temperature, clean air reads like the exhaust of a particle filter.",
    ),
    smoke_kind(
        "probe-half-out-from-start",
        fault=lambda draw: {"probe_share": {START: draw.uniform(0.3, 0.6)}},
        unrevealable="Evenly diluted exhaust reads like that of a cleaner vehicle.",
    ),
    smoke_kind(
        "probe-slips-after-first-press",
        given(idle_smoke_per_m=0.0),
        probe_slips(1, 1),
        unrevealable="With no smoke at idle and no gas temperature, it reads like soot blown out by the first press.",
    ),
    smoke_kind(
        "meter-frozen-at-zero",
        fault=frozen_at(0.0, 0.0),
        unrevealable="A steady 0.00 is also what a quiet meter shows behind a particle filter.",
    ),
    smoke_kind(
        "zero-low-on-clamping-meter",
        fault=both(zero_low, given(lowest_per_m=0.0)),
        unrevealable="A meter that shows nothing below zero hides the error, unless the zero itself is in the log.",
    ),
]

KINDS = [
    *_HONEST_VEHICLES,
    *_AWKWARD_METERS,
    *_AWKWARD_SPEEDS,
    *_AWKWARD_OPERATORS,
    *_SPOILED,
    *_LIVE,
    *_UNREVEALABLE,
]
