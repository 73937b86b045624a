"""Whole live noise tests, from simulated bytes to a verdict, on a virtual clock."""

import pytest

from sootline.config.notices import InputError
from sootline.drivers.events import Kind
from sootline.simulators.faults import Fault, Faults

from support.rig import Rig, codes, plan_for, scene_of, simulated_test
from support.traces import used, voids

SKIPPED = {"calibrator_not_checked"}


def rig_of(scenario=None, *, seed=1, entry=None, profile=None, archive=None, drivers=None, **options):
    """`entry` is laid over the sound meter's entry in the station file."""
    scene = scene_of("noise", scenario, seed, not options.get("unattended"), profile, options, **(drivers or {}))
    station = {"instruments": {"sound": entry or {}}}
    return Rig(scene, plan_for(scene, "noise", profile, station, **options), archive)


def meter(rig):
    return rig.scene.wires["sound"].device


def until(rig, state, run=0):
    while rig.session.view()["state"] != state or len(rig.session.view()["cycles"]) < run:
        assert not rig.session.procedure.finished
        rig.run_until(rig.now_s + 0.1)
    return rig


def warnings(result):
    return set(codes(result["warnings"])) - {"simulated"}


@pytest.mark.parametrize(
    ("driver", "seed", "profile"),
    [("nti-xl2", 1, "un-r51-02"), ("nti-xl2", 2, "eu-540-2014"), ("bswa-308", 3, "eu-540-2014"), ("bk-2245", 4, None)],
)
def test_a_held_maximum_misses_no_peak_and_no_door_counts(driver, seed, profile):
    rig = rig_of(seed=seed, profile=profile, drivers={"sound": driver})
    result = rig.run()
    assert used(result) == pytest.approx(rig.scene.world.true_peaks, abs=0.051)
    assert (result["verdict"], warnings(result)) == ("pass", set())
    assert meter(rig).unknown_requests == []


@pytest.mark.parametrize(
    ("driver", "entry", "expected"),
    [
        ("nti-xl2", {"held_peak": False}, {"indicative_rate"}),
        ("cem-dt8852", {}, {"indicative_class", "indicative_rate"}),
        ("bk-2245", {"max_path": None, "overload_path": None, "rate_hz": 50}, {"overload_not_checked"}),
        (
            "modbus-noise",
            {},
            {"indicative_no_class", "indicative_rate", "weighting_not_checked", "overload_not_checked"},
        ),
    ],
)
def test_polled_levels_come_close_and_the_result_says_what_is_in_doubt(driver, entry, expected):
    rig = rig_of(entry=entry, drivers={"sound": driver})
    result = rig.run()
    for level_db, true_db in zip(used(result), rig.scene.world.true_peaks, strict=True):
        assert -0.051 <= true_db - level_db <= (2.5 if driver == "modbus-noise" else 0.8)
    assert warnings(result) == expected
    assert result.get("indicative", False) is any(code.startswith("indicative") for code in expected)


@pytest.mark.parametrize(
    ("scenario", "verdict", "reasons", "runs", "dropped"),
    [
        ("loud-exhaust", "fail", [], 3, {}),
        ("scattered-runs", "pass", [], 6, {}),
        ("loud-background", "invalid", ["background_too_loud"], 3, {}),
        ("overload", "pass", [], 4, {2: ["run_overload"]}),
        ("drifting-calibrator", "invalid", ["calibrator_drifted"], 3, {}),
        ("unsteady-foot", "pass", [], 5, {1: ["run_not_held"], 3: ["run_not_held"]}),
        ("injector-clamp", "pass", [], 3, {}),
        ("late-obd", "fail", [], 3, {}),
        ("microphone-knocked", "fail", [], 6, {run: ["run_microphone_moved"] for run in (2, 3, 4)}),
        ("clipping-meter", "fail", [], 3, {}),
        ("overloaded-throughout", "fail", [], 3, {}),
    ],
)
def test_scenarios(scenario, verdict, reasons, runs, dropped):
    _, result = simulated_test("noise", scenario)
    assert (result["verdict"], codes(result["reasons"])) == (verdict, reasons)
    assert (len(result["cycles"]), voids(result)) == (runs, dropped)


@pytest.mark.parametrize("driver", ["bswa-308", "bk-2245", "cem-dt8852"])
def test_an_overload_costs_one_run_even_where_its_flag_runs_on(driver):
    assert voids(rig_of("overload", drivers={"sound": driver}).run()) == {2: ["run_overload"]}


def test_the_operator_is_led_through_two_positions():
    rig = rig_of(positions=2)
    result = rig.run()
    runs = ["rest", "rev_up", "hold", "release"] * 3
    assert rig.states == [
        *("connecting", "calibrator_on", "calibrator_before", "microphone", "background", "start_engine"),
        *(*runs, "next_position", *runs, "calibrator_again", "calibrator_after"),
    ]
    assert result["result"]["value"] == pytest.approx(max(rig.scene.world.true_peaks), abs=0.051)
    assert result["checks"] == {"background_db": 48.0, "calibrator_before_db": 94.0, "calibrator_after_db": 94.1}
    rows = {row["source"]: row["standard_uncertainty"] for row in result["budgets"]["level"]["rows"]}
    assert rows["calibrator drift"] == pytest.approx(0.1 / 3**0.5)


def test_the_view_shows_the_band_the_level_and_the_runs():
    view = until(rig_of(), "hold", run=1).session.view()
    assert view["gauge"] == {"target_rpm": 3000, "low_rpm": 2910, "high_rpm": 3090}
    assert 2910 <= view["live"]["rpm"] <= 3090 and 78 < view["live"]["level_db"] < 86
    assert 0 < view["countdown_s"] <= 2 and len(view["cycles"]) == 1


def test_a_drift_of_exactly_half_a_decibel_is_allowed():
    rig = until(rig_of(), "calibrator_after")
    rig.scene.world.microphone.error_db = -0.5
    assert rig.run()["verdict"] == "pass"


def test_a_calibrator_that_was_never_fitted_is_no_check():
    rig = rig_of(drivers={"sound": "modbus-noise", "tachometer": "none"})
    rig.operator = lambda view: view["confirm"]
    assert codes(rig.run()["reasons"]) == ["calibrator_unread"]


def test_the_background_waits_for_the_engine_to_stop():
    rig = until(rig_of(), "microphone")
    rig.run_until(rig.now_s + 0.2).scene.world.engine.running = True
    rig.run_until(rig.now_s + 10)
    assert rig.session.view()["prompt"]["code"] == "prompt.stop_engine"
    rig.scene.world.engine.running = False
    assert rig.run()["checks"]["background_db"] == 48.0


@pytest.mark.parametrize(("late_s", "skipped"), [(0, SKIPPED), (13.5, SKIPPED | {"background_not_measured"})])
def test_unattended_it_follows_the_engine_and_warns_of_each_skipped_check(late_s, skipped):
    rig = rig_of(unattended=True)
    world, advance = rig.scene.world, rig.scene.world.advance
    world.advance = lambda now_s: advance(now_s + late_s)  # the test may begin in the middle of a hold
    rig.operator = lambda view: None
    result = rig.run()
    assert used(result) == pytest.approx(world.true_peaks[-3:], abs=0.051)
    assert warnings(result) == skipped


@pytest.mark.parametrize("unattended", [False, True])
def test_without_a_tachometer_the_result_is_indicative(unattended):
    rig = rig_of(drivers={"tachometer": "none"}, unattended=unattended)
    result = rig.run()
    assert used(result) == pytest.approx(rig.scene.world.true_peaks[:3], abs=0.051)
    assert "indicative_no_speed" in warnings(result)
    assert result["checks"]["background_db"] == (None if unattended else 48.0)


@pytest.mark.parametrize("name", ["sound", "tachometer"])
def test_an_unplugged_instrument_costs_one_run(name):
    rig = until(rig_of(), "release", run=1)
    rig.unplug(name)
    rig.run_until(rig.now_s + 1).plug_in(name)
    result = rig.run()
    assert list(voids(result)) == [2]
    assert "instrument_fault" in voids(result)[2]
    assert result["verdict"] == "pass"


def test_a_meter_that_does_not_clear_its_maximum_never_lends_it_to_a_run():
    rig = rig_of(drivers={"sound": "bswa-308"})
    meter(rig).start_clears = False
    result = rig.run()
    assert max(used(result)) <= max(rig.scene.world.true_peaks) + 0.051  # the calibrator was louder, and so was a door
    assert warnings(result) == {"indicative_rate"}


def test_a_bswa_without_the_flag_warns_that_overload_is_unchecked():
    rig = rig_of(drivers={"sound": "bswa-308"})
    meter(rig).sends_flag = False
    assert warnings(rig.run()) == {"overload_not_checked"}


@pytest.mark.parametrize(("key", "said"), [("a_weighted", "A/C"), ("fast", "FAST/SLOW"), ("live", "MAX/MIN")])
def test_a_wrongly_set_dt8852_is_refused_with_the_key_to_press(key, said):
    rig = rig_of(drivers={"sound": "cem-dt8852"}, unattended=True)
    setattr(meter(rig), key, False)
    (reason,) = rig.run()["reasons"]
    assert f"press the {said} key" in reason["message"]
    assert not any(event.kind is Kind.TX and event.source == "sound" for event in rig.events)


def test_the_test_goes_on_once_the_key_is_pressed_and_a_later_change_drops_the_run():
    rig = rig_of(drivers={"sound": "cem-dt8852"})
    meter(rig).a_weighted = False
    assert "A/C" in rig.run_until(5).session.view()["prompt"]["message"]
    meter(rig).a_weighted = True
    meter(until(rig, "hold", run=1)).fast = False
    meter(until(rig, "release")).fast = True
    assert "wrong_weighting" in voids(rig.run())[2]


@pytest.mark.parametrize(
    ("driver", "switch", "reason"),
    [("nti-xl2", "remote_option", "xl2_option_missing"), ("bk-2245", "licensed", "webxi_refused")],
)
def test_a_missing_licence_is_named(driver, switch, reason):
    rig = rig_of(drivers={"sound": driver})
    setattr(meter(rig), switch, False)
    assert codes(rig.run()["reasons"]) == [reason]
    assert rig.now_s < 10


@pytest.mark.parametrize("state", ["Running", "Paused", "Activated"])
def test_the_2245_is_toggled_only_if_it_is_not_running(state):
    rig = rig_of(drivers={"sound": "bk-2245"})
    meter(rig).state = state
    puts = [each for each in rig.run_until(1).events if each.kind is Kind.TX and each.data.startswith(b"PUT")]
    assert (len(puts), meter(rig).state) == (state != "Running", "Running")


def test_the_xl2_is_stopped_to_set_its_range():
    rig = rig_of(entry={"input_range": "HIGH"})
    meter(rig).running_from_s = 0.0
    assert meter(until(rig, "calibrator_on")).input_range == "HIGH"


def test_an_expired_certificate_blocks_unless_overridden():
    entry = {"calibration": {"valid_until": "2001-01-01"}}
    assert "calibration_blocks" in codes(rig_of(entry=entry, unattended=True).run()["reasons"])
    result = rig_of(entry=entry, unattended=True, override=["calibration"]).run()
    assert {"calibration_expired", "calibration_overridden"} <= warnings(result)


def test_a_live_test_needs_the_rated_speed():
    with pytest.raises(InputError, match="--rated-rpm"):
        rig_of(rated_rpm=None)


def test_an_engine_that_never_runs_ends_the_test(write):
    rig = rig_of(profile=str(write("brief.yaml", "extends: un-r51-02\ntiming: {give_up_after_s: 3}")), unattended=True)
    assert codes(rig.run()["reasons"]) == ["gave_up"]


@pytest.mark.parametrize(("driver", "rate"), [("nti-xl2", 0.001), ("bswa-308", 0.01), ("bk-2245", 0.0003)])
def test_a_bad_line_costs_runs_but_changes_no_level(driver, rate):
    rig = rig_of(drivers={"sound": driver})
    kinds = set(Fault) - {Fault.UNPLUG, Fault.DROP, Fault.ECHO}
    if driver != "bswa-308":  # their text has no checksum of its own, and leaves that to USB or TCP
        kinds.remove(Fault.CORRUPT)
    rig.scene.wires["sound"].faults = Faults(kinds, 1, rate, first_s=17)
    result = rig.run()
    assert result["verdict"] == "pass" and voids(result)
    for run, true_db in zip(result["cycles"], rig.scene.world.true_peaks, strict=True):
        assert not run["valid"] or run["peak"] == pytest.approx(true_db, abs=0.051)


@pytest.mark.parametrize("sensor", [True, False])
def test_a_smoke_meter_stands_in_for_the_tachometer_if_it_shows_a_speed(sensor):
    scene = scene_of("noise")
    scene.wires["smoke"], scene.instruments["smoke"] = (
        scene.wires.pop("tachometer"),
        scene.instruments.pop("tachometer"),
    )
    scene.wires["smoke"].device.misreading = {} if sensor else {"rpm": 0}
    result = Rig(scene, plan_for(scene, "noise")).run()
    assert used(result) == pytest.approx(scene.world.true_peaks, abs=0.051)
    assert warnings(result) == (set() if sensor else {"indicative_no_speed"})


@pytest.mark.parametrize("driver", ["nti-xl2", "bswa-308"])
def test_a_smoke_test_notes_each_cycles_level_and_a_lost_sound_meter_voids_none(driver):
    scene = scene_of(sound=driver)
    rig = Rig(scene, plan_for(scene))
    until(rig, "hold", run=3).unplug("sound")
    result = rig.run()
    assert (result["verdict"], voids(result)) == ("pass", {})
    # The simulated exhaust makes 92 dB at the governed speed.
    assert [cycle.get("level_db") for cycle in result["cycles"][:3]] == pytest.approx([92.0] * 3, abs=0.11)
    assert [cycle.get("level_db") for cycle in result["cycles"][3:]] == [None] * 3
