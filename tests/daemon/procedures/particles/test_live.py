"""A simulated diesel on a Modbus counter, under each profile."""

from dataclasses import replace

import pytest

from sootline.simulators.particle_world import Counter, Diesel
from sootline.simulators.scene import Casting
from sootline.simulators.scenes import particles

from support.rig import Rig, codes, plan_for, scene_of, simulated_test

GERMAN, DUTCH = "de-au-particles", "nl-apk-particles"


def own(notices):
    return [code.removeprefix("particles.") for code in codes(notices)]


def rig_for(diesel, profile=GERMAN, station=None, drivers=None, **options):
    scene = particles.build(diesel, Casting(drivers=drivers or {}, prompted=True))
    return Rig(scene, plan_for(scene, "particles", profile, station, **options))


@pytest.mark.parametrize(
    ("scenario", "profile", "verdict", "rule", "void"),
    [
        ("passing", GERMAN, "pass", "all_phases", []),
        ("passing", DUTCH, "pass", "all_phases", []),
        ("failing", GERMAN, "fail", "all_phases", []),
        ("failing", DUTCH, "fail", "all_phases", []),
        ("fast-pass", GERMAN, "pass", "fast_pass", []),
        ("cracked-filter", DUTCH, "pass", "all_phases", []),
        ("no-filter", DUTCH, "fail", "early_fail", []),
        ("coarse-counter", DUTCH, "pass", "all_phases", []),
        ("clip-on-tachometer", DUTCH, "pass", "all_phases", []),
        ("probe-put-back", GERMAN, "fail", "all_phases", ["probe_out"]),
        ("engine-stalls", DUTCH, "pass", "all_phases", ["engine_stopped"]),
        ("foot-on-pedal", DUTCH, "pass", "all_phases", ["not_at_idle"]),
    ],
)
def test_the_result_is_the_vehicle_s_own_count(scenario, profile, verdict, rule, void):
    scene, result = simulated_test("particles", scenario, profile=profile)
    assert (result["verdict"], result["decided_by"]) == (verdict, rule)
    assert [code for phase in result["cycles"] for code in own(phase["faults"])] == void
    assert result["result"]["value"] == pytest.approx(scene.world.diesel.count, rel=0.1)
    assert result["room_per_cm3"] == pytest.approx(scene.world.diesel.room, rel=0.1)


@pytest.mark.parametrize(
    ("scenario", "profile", "reason"),
    [
        ("probe-in-room-air", GERMAN, "like_room"),
        ("probe-in-room-air", DUTCH, "like_room"),
        ("probe-falls-out", GERMAN, "probe_out"),
        ("probe-falls-out", DUTCH, "count_fell"),
        ("probe-slips", GERMAN, "count_fell"),
        ("dead-counter", GERMAN, "counter_dead"),
        ("counter-dies", GERMAN, "probe_out"),
        ("frozen-counter", DUTCH, "frozen"),
        ("narrow-range", DUTCH, "saturated_cannot_pass"),
        ("wild-reading", DUTCH, "wild_readings"),
    ],
)
def test_a_count_in_doubt_gives_no_verdict(scenario, profile, reason):
    _, result = simulated_test("particles", scenario, profile=profile)
    assert (result["verdict"], own(result["reasons"])[-1]) == ("invalid", reason)


@pytest.mark.parametrize(
    ("diesel", "unchecked", "checked"),
    [
        (Diesel(8000), "like_room", "pass"),
        (Diesel(0), "zero_count", "pass"),
        (Diesel(1_500_000, counter=Counter(gain=0.001, step=0.001)), "room_empty", "pass"),
        (Diesel(1500, counter=Counter(gain=0)), "counter_dead", "invalid"),
        (Diesel(1_500_000, slips_at_s=0.0), "probe_out", "invalid"),
    ],
)
def test_the_inspector_s_word_lifts_only_the_doubt_of_a_low_count(diesel, unchecked, checked):
    assert own(rig_for(diesel, DUTCH).run()["reasons"])[-1] == unchecked
    result = rig_for(diesel, DUTCH, low_count_checked=True).run()
    assert (result["verdict"], "low_count_checked" in own(result["warnings"])) == (checked, checked == "pass")


@pytest.mark.parametrize(
    ("diesel", "reason"),
    [(Diesel(1_200_000, plume_until_s=4.0), "count_rose"), (Diesel(1_200_000, out_at_s=2.0), "wild_readings")],
)
def test_some_seconds_of_air_cannot_pass_a_vehicle(diesel, reason):
    result = rig_for(diesel, DUTCH).run()
    assert (result["verdict"], own(result["reasons"])) == ("invalid", [reason])


def test_the_room_comes_first_and_only_germany_asks_for_a_rise():
    german, dutch = rig_for(Diesel(1500)), rig_for(Diesel(1500), DUTCH)
    german.run()
    dutch.run()
    opening = ["connecting", "probe_to_room", "count_room", "probe_in", "let_settle"]
    assert german.states[:9] == [*opening, "raise_speed", "back_to_idle", "let_settle", "count_exhaust"]
    assert dutch.states[:6] == [*opening, "count_exhaust"]


def test_the_screen_says_what_the_rule_waits_for():
    def waiting(rig, time_s):
        notice = rig.run_until(time_s).session.view()["waiting"]
        return notice["code"], notice["params"]

    german = rig_for(Diesel(150_000))
    rule = {"needed": 3, "limit": 250_000}
    assert waiting(german, 60) == ("particles.waiting_for_first", {"under": 50_000, **rule})
    assert waiting(german, 90) == ("particles.waiting_for_more", {"valid": 1, **rule})
    assert german.session.view()["progress"] == {"attempt": 2, "needed": 3}
    assert waiting(rig_for(Diesel(150_000), DUTCH), 35) == ("particles.waiting_for_one", {"limit": 1_000_000})


@pytest.mark.parametrize(
    ("diesel", "line", "options", "lasted_s"),
    [
        (Diesel(2_500_000), {}, {}, 8),
        (Diesel(2_500_000), {"correction": -800_000}, {}, 15),
        (Diesel(2_500_000), {}, {"limit": 1_500_000}, 15),
        (Diesel(2_500_000), {"expanded": "80%"}, {"rule": "guarded-rejection"}, 15),
        (Diesel(150_000, counter=Counter(wild_at_s=2.0)), {}, {}, 15),
    ],
)
def test_an_early_fail_goes_by_the_corrected_count_the_limit_and_the_rule(diesel, line, options, lasted_s):
    station = {"instruments": {"counter": {"calibration": {"pn_per_cm3": line}}}}
    [phase] = rig_for(diesel, DUTCH, station, **options).run()["cycles"]
    assert phase["end_s"] - phase["start_s"] == pytest.approx(lasted_s, abs=0.6)


@pytest.mark.parametrize("declared", [True, False])
def test_a_saturated_counter_fails_a_vehicle_with_a_lower_bound(declared):
    result = rig_for(Diesel(9e6, counter=Counter(top=5e6, top_declared=declared)), DUTCH).run()
    assert (result["verdict"], result["result"]["value"], result["result"]["lower_bound"]) == ("fail", 5e6, True)


@pytest.mark.parametrize(("instrument", "fault"), [("counter", "readings_lost"), ("tachometer", "speed_lost")])
def test_a_gap_voids_a_phase_and_another_is_made(instrument, fault):
    rig = rig_for(Diesel(150_000), DUTCH).run_until(33)
    rig.unplug(instrument)
    rig.run_until(38).plug_in(instrument)
    result = rig.run()
    assert (result["verdict"], [own(phase["faults"]) for phase in result["cycles"]]) == ("pass", [[fault], []])


def test_a_rise_that_never_comes_ends_the_test():
    rig = rig_for(Diesel(150_000))
    rig.operator = lambda view: view["state"] != "raise_speed" and rig.scene.see(view)
    assert own(rig.run()["reasons"]) == ["no_rise"]


def test_an_engine_that_is_not_at_the_maker_s_idle_is_never_counted():
    result = rig_for(Diesel(150_000), DUTCH, idle_rpm=1100).run()
    assert (own(result["reasons"]), result["cycles"]) == (["not_at_idle"], [])


def test_without_a_tachometer_the_result_says_so():
    result = rig_for(Diesel(1500), drivers={"tachometer": "none"}).run()
    assert (result["verdict"], "speed_not_measured" in own(result["warnings"])) == ("pass", True)


@pytest.mark.parametrize("profile", [GERMAN, DUTCH])
def test_an_unattended_test_asks_nothing(profile):
    scene = scene_of("particles", "fast-pass", prompted=False, profile=profile)
    rig = Rig(scene, plan_for(scene, "particles", profile, unattended=True))
    rig.operator = lambda view: view["confirm"] and pytest.fail(view["state"])
    result = rig.run()
    assert (result["verdict"], "probe_not_confirmed" in own(result["warnings"])) == ("pass", True)


def test_an_unattended_test_takes_a_high_first_count_for_exhaust():
    result = rig_for(replace(Diesel(1_500_000), room=1_500_000), DUTCH, unattended=True).run()
    assert (result["verdict"], result["room_per_cm3"]) == ("fail", None)


def test_a_demo_on_real_ports_is_sealed_and_reported(sootline, tmp_path):
    data = ("--data", tmp_path / "data")
    ran = sootline("demo", "particles", "--profile", DUTCH, "--scenario", "failing", "--speed", 200, "--json", *data)
    assert (ran.status, sootline("verify", *data).status) == (1, 0)
    assert sootline("report", ran.json["recording"], "--output", tmp_path / "report.html", *data).status == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Limit 1 000 000 cm⁻³" in " ".join(page.split())
    assert "on a logarithmic scale" in page
