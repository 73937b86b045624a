"""The Dutch and the motorcycle profiles: the speed, the limit and the calibrator, in traces and live."""

import math

import pytest

from sootline.config.notices import InputError

from support.noise_traces import judged, rows_of, without_speed
from support.rig import Rig, codes, plan_for, scene_of, simulated_test
from support.traces import used

DUTCH, MOTORCYCLES = "nl-apk-noise", "eu-134-2014"
RUNS = [84.1, 85.0, 84.6]


def trace_at(speed_rpm, profile, idle_rpm=700, **options):
    rows, _ = rows_of(RUNS, target_rpm=speed_rpm, idle_rpm=idle_rpm)
    return judged(rows, profile=profile, **{"rated_rpm": None} | options)


def run_until(rig, state):
    while rig.session.view()["state"] != state:
        assert not rig.session.procedure.finished
        rig.run_until(rig.now_s + 0.1)


@pytest.mark.parametrize(
    ("profile", "facts", "rpm"),
    [
        (DUTCH, {"engine": "spark"}, 3500),
        (DUTCH, {"engine": "aspirated", "category": "N1"}, 2000),
        (DUTCH, {"engine": "turbocharged"}, 2000),
        (DUTCH, {"category": "N2"}, 1500),
        (DUTCH, {"engine": "spark", "governed_rpm": 3000}, 2850),
        (MOTORCYCLES, {"rated_rpm": 5000}, 3750),
        (MOTORCYCLES, {"rated_rpm": 5002}, 2501),
    ],
)
def test_the_facts_choose_the_speed_and_are_named(profile, facts, rpm):
    result = trace_at(rpm, profile, **facts)
    assert (result["target"]["target_rpm"], result["target_chosen_by"], used(result)) == (rpm, facts, [84, 85, 85])


@pytest.mark.parametrize("profile", ["un-r51-02", "eu-540-2014", DUTCH, MOTORCYCLES])
def test_a_given_speed_comes_before_all_else(profile):
    result = trace_at(2750, profile, target_rpm=2750, rated_rpm=6000, governed_rpm=2700, category="N3")
    assert (result["verdict"], result["target_chosen_by"]) == ("measured", {"target_rpm": 2750})


def test_a_scooter_idles_faster_than_any_car():
    result = trace_at(2600, MOTORCYCLES, idle_rpm=1950, rated_rpm=5200)
    assert used(result) == [84, 85, 85]


@pytest.mark.parametrize(
    ("profile", "facts", "said"),
    [
        (DUTCH, {"rated_rpm": 4000}, "Give --engine, or the speed itself as --target-rpm"),
        (MOTORCYCLES, {"engine": "spark"}, "Give --rated-rpm, or the speed itself as --target-rpm"),
        (DUTCH, {"target_rpm": 350}, "no more than idle. Check --target-rpm"),
    ],
)
def test_a_fact_that_is_missing_is_asked_for_before_the_test(profile, facts, said):
    with pytest.raises(InputError, match=said):
        trace_at(3000, profile, **facts)
    scene = scene_of("noise")
    scene.options = facts
    with pytest.raises(InputError, match=said):
        Rig(scene, plan_for(scene, "noise", profile))


def test_a_profile_may_leave_the_speed_to_the_registration(write):
    profile = write("own.yaml", f"extends: {DUTCH}\ntarget: {{by_vehicle: []}}")
    with pytest.raises(InputError, match="sets no engine speed for this vehicle"):
        trace_at(3000, str(profile), engine="spark")


def test_a_trace_with_no_speed_needs_no_facts():
    assert used(judged(without_speed(rows_of(RUNS)[0]), profile=DUTCH, rated_rpm=None)) == [84, 85, 85]


@pytest.mark.parametrize(
    ("options", "warned"), [({}, True), ({"target_rpm": 3500}, False), ({"limit": 92}, False)], ids=str
)
def test_a_registered_level_at_a_default_speed_is_told(options, warned):
    result = trace_at(3500, DUTCH, engine="spark", registered_value=90, **options)
    assert ("registered_speed_not_given" in codes(result["warnings"])) is warned


def test_the_limit_is_the_registered_level_and_two_decibels(sootline):
    line = ("enter", "noise", "91.6", "91.2", "91.9", "--profile", DUTCH, "--registered-value", "90")
    limit = sootline(*line, "--json").json["limit"]
    assert (limit["value"], limit["allowance"], limit["chosen_by"]) == (92, 2, {"registered_value": 90})
    assert sootline(*line, "--limit", "91", "--json").json["verdict"] == "fail"
    assert "Chosen by: registered value 90" in sootline(*line).out


def test_a_profile_with_no_allowance_makes_no_limit_of_a_registered_level(sootline):
    result = sootline("enter", "noise", *map(str, RUNS), "--profile", MOTORCYCLES, "--registered-value", "80", "--json")
    assert (result.json["verdict"], "registered_value_not_used" in codes(result.json["warnings"])) == ("measured", True)


@pytest.mark.parametrize(
    ("profile", "scenario", "rpm", "verdict"),
    [
        (DUTCH, "normal", 2000, "pass"),
        (DUTCH, "truck", 1500, "pass"),
        (DUTCH, "loud-truck", 1500, "fail"),
        (DUTCH, "loud-motorcycle", 3500, "fail"),
        (MOTORCYCLES, "motorcycle", 4750, "pass"),
        (MOTORCYCLES, "loud-motorcycle", 4750, "fail"),
    ],
)
def test_a_simulated_vehicle_passes_or_fails(profile, scenario, rpm, verdict):
    scene, result = simulated_test("noise", scenario, seed=2, profile=profile)
    assert (result["verdict"], result["target"]["target_rpm"], result["limit"]["value"]) == (verdict, rpm, 90)
    as_read_db = [run["peak_as_read"] for run in result["cycles"]]
    assert as_read_db == pytest.approx(scene.world.true_peaks, abs=0.051)
    assert result["result"]["value"] == math.floor(max(as_read_db) + 0.5)


@pytest.mark.parametrize(
    ("before_db", "after_db", "reasons", "runs"),
    [
        (0.1, 1.0, [], 3),
        (-1.1, 0.0, ["calibrator_misread"], 0),
        (0.6, 1.1, ["calibrator_misread"], 3),
        (-0.6, 0.6, ["calibrator_drifted"], 3),
    ],
)
def test_the_dutch_calibrator_must_read_within_a_decibel_before_and_after(before_db, after_db, reasons, runs):
    scene = scene_of("noise", profile=DUTCH)
    rig = Rig(scene, plan_for(scene, "noise", DUTCH))
    scene.world.microphone.error_db = before_db
    if runs:
        run_until(rig, "calibrator_after")
        scene.world.microphone.error_db = after_db
    result = rig.run()
    assert (codes(result["reasons"]), len(result["cycles"])) == (reasons, runs)


def test_the_limit_is_known_before_the_test_starts():
    assert plan_for(scene_of("noise", profile=DUTCH), "noise", DUTCH, registered_value=79).limit().value == 81


def test_the_view_says_what_the_acceptance_waits_for():
    scene = scene_of("noise", "scattered-runs", profile=DUTCH)
    rig = Rig(scene, plan_for(scene, "noise", DUTCH))
    seen = {}
    while not rig.session.procedure.finished:
        if (view := rig.session.view())["waiting"]:
            seen[len(view["cycles"])] = (
                view["waiting"]["code"],
                view["progress"]["attempt"],
                view["progress"]["needed"],
            )
        rig.run_until(rig.now_s + 1)
    assert seen == {
        **{made: ("waiting.more_runs", made + 1, 3) for made in (0, 1, 2)},
        **{made: ("waiting.runs_to_agree", made + 1, made + 1) for made in (3, 4, 5)},
    }
