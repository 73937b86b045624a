"""The kinds of vehicle, operator, sensor and mishap in the noise test. Each function changes an ordinary `Case`."""

from trials.kinds import Kind
from trials.noise_lane import ordinary, tried

from sootline.simulators.noise_world import Cue, Effect, Mishap, wild_reading
from sootline.simulators.tachometer import Glitch, Phase, Slip, SpeedSensor, obd

KINDS = []


def kind(*, may_be_invalid=False, unrevealable=None):
    def register(change):
        name = change.__name__.replace("_", "-")

        def run(seed):
            case = ordinary(seed, name)
            change(case)
            return tried(case)

        KINDS.append(Kind(name, "noise", run, may_be_invalid, unrevealable))
        return change

    return register


def at_rest(case, effect, db=0.0, **more):
    """It begins in the rest after the first run or the second."""
    return Mishap(effect, Cue.RELEASE, case.between(4, 5.5), db, run=case.random.choice([1, 2]), **more)


def in_the_hold_s(case):
    return case.vehicle.driver.pressed_s - case.between(0.2, 0.6)


def idling_under(case, low_db, high_db):
    """Returns the idle level."""
    case.change(idle_under_db=case.between(low_db, high_db))
    return case.level_db - case.vehicle.idle_under_db


# Honest vehicles and operators


@kind()
def tidy(case):
    pass


@kind()
def loud_idle(case):
    idling_under(case, 5, 10)


@kind()
def very_quiet_vehicle(case):
    level_db = case.between(64, 72)
    case.change(level_db=lambda _: level_db, background_db=case.between(35, 45))


@kind()
def every_run_alike(case):
    case.change(scatter_db=0.0, wobble=lambda _: 0.0, flutter_db=0.0, bark_db=None)


@kind()
def rough_exhaust(case):
    case.change(flutter_db=case.between(0.5, 0.9))


@kind()
def first_run_louder(case):
    extra_db = case.between(3, 6)
    case.change(level_db=lambda run: case.level_db + extra_db * (run == 1))


@kind()
def bang_late_in_the_run_down(case):
    case.change(bark_db=case.between(9, 15), bark_after_s=case.between(0.4, 0.8), spin_up_s=2.0)


@kind()
def cold_fast_idle(case):
    case.rated_rpm = max(case.rated_rpm, 3200)
    case.change(fast_idle=case.between(1.4, 1.8), warms_in_s=case.between(6, 40))


@kind()
def cooling_fan_starts(case):
    case.suffer(at_rest(case, Effect.FAN, idling_under(case, 7, 16) + case.between(-6, 0)))


@kind()
def cooling_fan_stops(case):
    level_db = idling_under(case, 8, 16) + case.between(-4, 3)
    case.suffer(Mishap(Effect.FAN, Cue.ENGINE_START, 0.5, level_db, lasts_s=case.between(4, 30)))


@kind()
def heavy_flywheel(case):
    case.change(spin_up_s=case.between(2.5, 3.5))
    case.drive(pressed_s=8.5, resting_s=9.0)


@kind()
def hurried_operator(case):
    case.change(spin_up_s=case.between(0.7, 1.0))
    case.drive(travel_s=0.6, pressed_s=case.between(2.6, 3.2), resting_s=case.between(1.8, 3))


@kind()
def log_opens_with_engine_running(case):
    case.drive(stopped_s=0.0, resting_s=case.between(3.5, 5))


@kind()
def one_unsteady_run(case):
    spoilt = case.spoilt_run = case.random.choice([1, 2, 3])
    case.change(wobble=lambda run: 0.12 if run == spoilt else 0.005, scatter_db=0.05)


@kind()
def overshoot(case):
    case.drive(overshoot=case.between(0.08, 0.15), travel_s=max(1.8, case.vehicle.driver.travel_s), pressed_s=6.5)


# Speed sensors


def clip_on(case, slip, *phases):
    case.change(sensor=SpeedSensor(glitches=tuple(Glitch(slip, phase) for phase in phases)))


@kind()
def clip_on_drops_to_zero(case):
    clip_on(case, Slip.ZERO, Phase.IDLE, case.random.choice([Phase.RISE, Phase.TOP, Phase.FALL]))


@kind()
def clip_on_halves(case):
    clip_on(case, Slip.HALF, Phase.IDLE, case.random.choice([Phase.RISE, Phase.TOP, Phase.FALL]))


@kind()
def clip_on_doubles(case):
    clip_on(case, Slip.DOUBLE, Phase.IDLE, case.random.choice([Phase.RISE, Phase.TOP, Phase.FALL]))


@kind()
def clip_on_bursts(case):
    clip_on(case, Slip.BURST, Phase.IDLE, case.random.choice([Phase.RISE, Phase.TOP, Phase.FALL]))


@kind()
def noisy_tachometer(case):
    case.change(sensor=SpeedSensor(noise_rpm=0.75 * case.rated_rpm * case.between(0.005, 0.01)))


@kind()
def injector_clamp(case):
    case.change(sensor=SpeedSensor(silent_on_overrun=True))


@kind()
def obd_in_its_own_rows(case):
    case.change(sensor=obd(case.between(2, 5), case.between(0, 0.5)))
    case.speed_rows = "own"


@kind()
def late_obd_and_a_bark(case):
    case.change(sensor=obd(case.between(2, 5), case.between(0.9, 1.3)), bark_db=case.between(6, 10))
    case.speed_rows = case.random.choice(["own", "every"])


@kind()
def late_obd_and_an_overshoot(case):
    overshoot(case)
    case.change(sensor=obd(case.between(2, 5), case.between(0.3, 1.3)))
    case.speed_rows = case.random.choice(["own", "every"])


@kind()
def speed_at_1_hz_and_an_overshoot(case):
    overshoot(case)
    case.change(sensor=obd(1.0, 0.0, 0.0))
    case.speed_rows = "own"


@kind()
def stair_stepped_speed(case):
    case.change(sensor=obd(case.random.choice([1.0, 2.0]), case.between(0, 0.4), 0.0))


# Meters


@kind()
def level_at_5_hz(case):
    case.change(bark_db=None)
    case.level_every_s = 0.2


@kind()
def level_at_1_hz(case):
    case.change(bark_db=None)
    case.level_every_s = 1.0


@kind()
def level_in_whole_decibels(case):
    case.step_db = 1.0
    case.within_db = 0.7


@kind()
def late_level_and_an_overshoot(case):
    overshoot(case)
    case.level_late_s = case.between(0.3, 0.8)


@kind()
def wild_row(case):
    case.suffer(wild_reading(case.level_db + case.between(7, 40), in_the_hold_s(case), case.random.choice([1, 3])))


@kind(may_be_invalid=True)
def wild_row_in_every_run(case):
    case.suffer(wild_reading(case.level_db + case.between(10, 25), in_the_hold_s(case), None))


@kind(may_be_invalid=True)
def meter_clips(case):
    case.change(clips_at_db=round(case.level_db - case.between(1.5, 6)))
    case.within_db = None


@kind(may_be_invalid=True)
def meter_clips_and_speed_is_late(case):
    meter_clips(case)
    case.change(sensor=obd(case.between(1, 4), case.between(0.3, 1.3)))


@kind(may_be_invalid=True)
def meter_clips_a_loud_bark(case):
    case.change(bark_db=case.between(20, 24), clips_at_db=round(case.level_db + case.between(2, 4)))
    case.within_db = None


@kind(may_be_invalid=True)
def declared_overload(case):
    top_db = round(case.level_db - case.between(0.5, 5))
    case.change(top_db=top_db)
    case.sound = {"range": {"level_db": top_db}}
    case.within_db = None


@kind(may_be_invalid=True)
def meter_clips_in_a_slow_log(case):
    case.level_every_s = case.random.choice([0.5, 1.0])
    case.change(clips_at_db=round(case.level_db - case.between(2, 5), 1), idle_under_db=18.0, flutter_db=0.4)
    case.within_db = None


@kind(may_be_invalid=True)
def meter_freezes_at_idle(case):
    case.suffer(at_rest(case, Effect.FREEZE))


@kind(may_be_invalid=True)
def meter_freezes_on_the_rise(case):
    case.suffer(Mishap(Effect.FREEZE, Cue.PRESS, case.between(0.3, 0.8), run=case.random.choice([1, 2, 3])))


@kind()
def meter_freezes_for_one_run(case):
    lasts_s = case.vehicle.driver.pressed_s + case.between(0.5, 3)
    case.suffer(Mishap(Effect.FREEZE, Cue.PRESS, case.between(0.2, 0.6), lasts_s=lasts_s, run=2))


# The microphone and the yard


@kind(may_be_invalid=True)
def microphone_knocked_away(case):
    case.suffer(at_rest(case, Effect.MUFFLE, case.between(4.5, 25)))


@kind(may_be_invalid=True)
def microphone_nudged(case):
    case.suffer(at_rest(case, Effect.MUFFLE, case.random.choice([-1, 1]) * case.between(2.3, 4.5)))
    case.within_db = None


@kind(may_be_invalid=True)
def microphone_covered_before_the_runs(case):
    case.suffer(Mishap(Effect.MUFFLE, Cue.ENGINE_START, case.between(4.5, 5.5), case.between(3, 25)))
    case.within_db = None


@kind(may_be_invalid=True)
def microphone_falls_in_the_first_run(case):
    case.suffer(Mishap(Effect.MUFFLE, Cue.PRESS, case.between(0.2, 4), case.between(4, 25), run=1))
    case.within_db = None


@kind(may_be_invalid=True)
def microphone_pushed_closer(case):
    case.suffer(at_rest(case, Effect.MUFFLE, -case.between(4.5, 9)))


@kind()
def microphone_put_back(case):
    lasts_s = case.vehicle.driver.pressed_s + case.vehicle.driver.resting_s - 1.5
    case.suffer(at_rest(case, Effect.MUFFLE, case.between(6, 20), lasts_s=lasts_s))


@kind(may_be_invalid=True)
def another_vehicles_speed(case):
    case.change(is_heard=False, flutter_db=case.between(0, 0.6))


@kind(may_be_invalid=True)
def compressor_starts_before_the_runs(case):
    case.suffer(Mishap(Effect.SOUND, Cue.ENGINE_START, case.between(3.5, 6), case.level_db + case.between(-4, 3)))


@kind(may_be_invalid=True)
def compressor_starts_between_runs(case):
    case.suffer(at_rest(case, Effect.SOUND, case.level_db + case.between(-4, 3)))


@kind()
def distant_compressor(case):
    idling_under(case, 18, 24)
    case.suffer(at_rest(case, Effect.SOUND, case.level_db - case.between(13, 16)))


@kind(may_be_invalid=True)
def loud_yard(case):
    case.change(background_db=case.level_db - case.between(0, 6))


@kind()
def door_between_runs(case):
    case.suffer(at_rest(case, Effect.SOUND, case.level_db + case.between(10, 25), lasts_s=0.05))


@kind()
def horn_in_one_run(case):
    level_db = case.level_db + case.between(9, 18)
    case.suffer(Mishap(Effect.SOUND, Cue.PRESS, in_the_hold_s(case), level_db, 0.5, case.random.choice([1, 2, 3])))


@kind()
def calibrator_in_the_log(case):
    case.drive(stopped_s=14.0)
    case.suffer(Mishap(Effect.CALIBRATOR, Cue.BEGINNING, 2.0, lasts_s=case.between(4, 9)))


# No speed signal


def without_speed(case):
    case.speed_rows = "none"
    case.level_every_s = case.random.choice([0.02, 0.02, 0.1])
    if case.level_every_s > 0.03:
        case.change(bark_db=None)


@kind()
def no_speed(case):
    without_speed(case)


@kind()
def no_speed_and_a_calibrator(case):
    without_speed(case)
    calibrator_in_the_log(case)
    level_db = case.between(92.2, 93.2)
    case.change(level_db=lambda _: level_db, bark_db=None)


@kind()
def no_speed_and_an_overshoot(case):
    without_speed(case)
    overshoot(case)
    case.within_db = 0.8


def rustles(case, level_db):
    without_speed(case)
    case.drive(stopped_s=24.0)
    case.change(background_db=level_db - case.between(8, 14))
    case.suffer(*(Mishap(Effect.SOUND, Cue.BEGINNING, at_s, level_db, case.between(1.5, 3)) for at_s in (3, 10, 17)))


@kind()
def no_speed_and_rustles(case):
    rustles(case, case.between(38, 58))


@kind(may_be_invalid=True)
def no_speed_and_voices(case):
    rustles(case, case.between(60, 65))


@kind()
def no_speed_and_a_flare_at_the_start(case):
    without_speed(case)
    case.suffer(Mishap(Effect.SOUND, Cue.ENGINE_START, 0.0, case.level_db + case.between(-1, 1.5), lasts_s=1.5))


@kind()
def no_speed_and_a_door(case):
    without_speed(case)
    door_between_runs(case)


@kind(may_be_invalid=True)
def no_speed_and_the_meter_clips(case):
    without_speed(case)
    case.change(clips_at_db=round(case.level_db - case.between(2.5, 5)), idle_under_db=18.0)
    case.drive(travel_s=1.0)
    case.within_db = None


@kind(may_be_invalid=True)
def no_speed_and_the_microphone_knocked(case):
    without_speed(case)
    microphone_knocked_away(case)


@kind(may_be_invalid=True)
def no_speed_and_a_compressor(case):
    without_speed(case)
    case.suffer(Mishap(Effect.SOUND, Cue.ENGINE_START, case.between(4, 5), case.level_db - case.between(3, 6)))


# Live, through the drivers


def live(case, sound, **drivers):
    case.live = {"sound": sound, **drivers}
    case.drive(travel_s=1.5, pressed_s=4.5)
    case.change(spin_up_s=1.35)


@kind()
def live_late_obd(case):
    live(case, "bswa-308")
    case.change(sensor=obd(case.between(2, 5), case.between(0.5, 1.3)), mishaps=())


@kind()
def live_clip_on(case):
    live(case, "bswa-308")
    clip_on(case, case.random.choice(list(Slip)), Phase.TOP, Phase.IDLE)


@kind()
def live_injector_clamp(case):
    live(case, "nti-xl2")
    injector_clamp(case)


@kind()
def live_microphone_knocked_and_put_back(case):
    live(case, "bswa-308")
    case.suffer(Mishap(Effect.MUFFLE, Cue.RELEASE, 2.5, case.between(6, 18), lasts_s=case.between(15, 30), run=1))


@kind()
def live_compressor_runs_for_a_while(case):
    live(case, "cem-dt8852")
    case.change(bark_db=None)
    case.suffer(Mishap(Effect.SOUND, Cue.RELEASE, 2.5, case.level_db - case.between(0, 4), case.between(15, 25), run=1))


# What no signal can reveal


@kind(unrevealable="A microphone that is too far away from the start hears a quieter vehicle.")
def microphone_misplaced_from_the_start(case):
    case.suffer(Mishap(Effect.MUFFLE, Cue.BEGINNING, 0.0, case.between(4, 10)))


@kind(unrevealable="A microphone that comes nearer before the first run sounds like a fan that starts.")
def microphone_nearer_before_the_runs(case):
    case.suffer(Mishap(Effect.MUFFLE, Cue.ENGINE_START, case.between(4.5, 5.5), -case.between(3, 6)))


@kind(unrevealable="With no speed signal, nothing shows that the louder sound before the first run was the idle.")
def no_speed_and_the_microphone_covered_before_the_runs(case):
    without_speed(case)
    case.suffer(Mishap(Effect.MUFFLE, Cue.ENGINE_START, case.between(4.5, 5.5), case.between(4, 10)))


@kind(unrevealable="A machine that starts with the engine sounds like a vehicle with a loud idle.")
def compressor_starts_with_the_engine(case):
    case.suffer(Mishap(Effect.SOUND, Cue.ENGINE_START, 0.0, case.level_db - case.between(0, 4)))


@kind(unrevealable="A meter that clips only a short bark, and reports no overload, shows an even exhaust.")
def meter_clips_a_short_bark(case):
    case.change(bark_db=9.0, clips_at_db=round(case.level_db + 2))


@kind(unrevealable="With no speed signal, runs made below the target speed sound like a quieter vehicle.")
def no_speed_and_too_little_throttle(case):
    without_speed(case)
    case.suffer(Mishap(Effect.MUFFLE, Cue.PRESS, 0.0, case.between(3, 5), case.vehicle.driver.pressed_s + 1))


@kind(unrevealable="A door that lifts one run by less than 2 dB sounds like a bang of the exhaust, which must count.")
def faint_door_in_one_run(case):
    case.change(bark_db=None)
    case.suffer(Mishap(Effect.SOUND, Cue.PRESS, in_the_hold_s(case), case.level_db + 2, lasts_s=0.05, run=2))
