"""Bench tests in time: live from simulated bytes on a virtual clock, and from a logger's trace."""

import json
import math
import re
from pathlib import Path
from random import Random
from statistics import stdev

import pytest

from sootline.config.notices import InputError
from sootline.daemon.procedures.bench.machine import TRANSITIONS
from sootline.daemon.station.replay import replay
from sootline.drivers.events import Event, Kind
from sootline.simulators.bench_world import ENGINE_DATA, full_load_nm

from support.bench import as_csv, modes, weighted
from support.rig import Rig, codes, plan_for, scene_of

DOCS = Path(__file__).parents[4] / "docs" / "bench.md"
THREE_POINTS = {
    "extends": "engine-bench",
    "points": [{"speed": rpm, "load_percent": 100} for rpm in (1000, 1200, 1400)],
}
SHORT_CYCLE = {"extends": "un-r49-02", "timing": {"lasts_s": 30, "hold_s": 24, "average_s": 12, "give_up_after_s": 60}}
CYCLE = ("--profile", "un-r49-02", "--engine", "turbocharged", "--stage", "a")
ENGINE = [part for key, value in ENGINE_DATA.items() for part in (f"--{key.replace('_', '-')}", value)]


@pytest.fixture
def rig(write):
    def build(profile=THREE_POINTS, scenario=None, archive=None, station=None, prompted=True, **options):
        scene = scene_of("bench", scenario, prompted=prompted)
        path = str(write("own.yaml", json.dumps(profile)))
        return Rig(scene, plan_for(scene, "bench", path, station, **options), archive)

    return build


def named(result):
    return [(each["code"], each["params"].get("mode")) for each in result["reasons"]]


def test_each_point_is_prompted_for_and_lands_on_the_engines_true_values(rig, archive):
    test = rig(archive=archive)
    result = test.run()
    assert (result["verdict"], test.states[:7]) == ("measured", ["connecting", *["set_point", "hold_point"] * 3])
    for point, rpm in zip(result["points"], (1000, 1200, 1400), strict=True):
        for name, value in test.scene.world.steady_state(rpm, full_load_nm(rpm)).items():
            assert point["results"][name]["value"] == pytest.approx(value, rel=0.01), name
        assert point["results"]["rpm"]["rows"][0]["dof"] == 4
    assert replay(Path(result["recording"])).differences == []


def test_nothing_but_reads_is_sent_to_the_bench(rig):
    test = rig().run_until(60)
    assert {event.data[1] for event in test.events if event.kind is Kind.TX} == {3}


def test_the_cycle_asks_for_the_engines_data_and_weights_the_modes(rig):
    test = rig(SHORT_CYCLE, stage="a")
    result = test.run()
    assert (result["verdict"], test.states[1]) == ("pass", "engine_data")
    true = [test.scene.world.steady_state(**cycle["target"]) for cycle in result["cycles"]]
    assert [row["torque_nm"] for row in true] == [0, 80, 200, 400, 600, 800, 0, 672, 504, 336, 168, 67.2, 0]
    assert {gas: each["value"] for gas, each in result["results"].items()} == pytest.approx(weighted(true), rel=0.01)
    assert not any("fuel_g_kwh" in result["points"][mode - 1]["results"] for mode in (1, 7, 13))


def test_a_mode_lasts_six_minutes_and_its_last_minute_counts(rig):
    test = rig({"extends": "un-r49-02"}, "thirteen-modes", prompted=False, unattended=True, **ENGINE_DATA)
    test.operator = lambda view: None
    view = test.run_until(380).session.view()
    assert (view["state"], view["gauge"]["target_nm"]) == ("hold_point", 80)
    cycle = view["cycles"][0]
    assert (cycle["start_s"], cycle["end_s"]) == pytest.approx((300, 360), abs=1.5)


@pytest.mark.parametrize(
    ("scenario", "reason"), [("never-steady", ("mode_never_steady", 3)), ("thin-air", ("mode_atmosphere", 1))]
)
def test_a_spoilt_mode_ends_the_cycle_at_once(rig, scenario, reason):
    result = rig(SHORT_CYCLE, scenario).run()
    assert (result["verdict"], named(result), len(result["cycles"])) == ("invalid", [reason], reason[1])


def test_outside_a_cycle_the_other_points_are_still_measured(rig):
    points = [{"speed": 1500, "torque_nm": torque} for torque in (200, 2000, 400)]
    result = rig({"extends": "engine-bench", "points": points, "timing": {"give_up_after_s": 50}}).run()
    assert (result["verdict"], named(result)) == ("invalid", [("mode_never_steady", 2)])
    assert [point["mode"] for point in result["points"]] == [1, 3]


def test_a_run_that_is_cut_short_keeps_its_finished_points(rig, archive):
    test = rig(archive=archive).run_until(100)
    test.apply(Event(100, Kind.ABORT, data="aborted_by_operator"))
    result = test.run()
    assert (result["verdict"], len(result["points"])) == ("aborted", 2)
    path = Path(result["recording"])
    lines = path.read_bytes().splitlines(keepends=True)
    cut = path.with_name("cut.jsonl")
    cut.write_bytes(b"".join(lines[: len(lines) * 6 // 10]))
    again = replay(cut).result
    assert (again["verdict"], again["points"]) == ("aborted", result["points"][:1])


def test_a_value_with_no_instrument_is_typed_in(rig, archive):
    test = rig(scenario="typed-fuel", archive=archive)
    operator, prompts = test.operator, []

    def keeps_the_dose(view):
        prompts.append(view["prompt"]["code"])
        return view["prompt"]["params"].get("last") == 200 or operator(view)

    test.operator = keeps_the_dose
    result = test.run()
    fuel = result["points"][2]["results"]["fuel_kg_h"]
    assert fuel["value"] == pytest.approx(test.scene.world.steady_state(1400, 800)["fuel_kg_h"], rel=0.01)
    assert {row["source"] for row in fuel["rows"]} == {"calibration", "reaction time"}
    assert "prompt.type_value_again" in prompts
    assert replay(Path(result["recording"])).differences == []


def test_a_sound_meter_with_no_port_adds_nothing_to_type(rig):
    calibration = {"level": {"half_width": 0.7}, "calibrator": {"expanded": 0.2, "coverage_factor": 2}}
    test = rig(station={"instruments": {"sound": {"calibration": calibration}}})
    operator, asked = test.operator, []

    def notes_questions(view):
        asked.append(view["prompt"]["params"].get("quantity"))
        return operator(view)

    test.operator = notes_questions
    test.run_until(100)
    assert set(asked) == {None}
    assert test.session.view()["cycles"][0]["valid"]


@pytest.mark.parametrize("text", ["200 g", "nan", "1e999", "-5", "1,2,3"])
def test_a_mistyped_value_is_refused_and_asked_again(rig, text):
    test = rig(scenario="typed-fuel")
    test.run_until(10).operator = lambda view: None
    test.run_until(50)
    with pytest.raises(InputError):
        test.apply(Event(50, Kind.ENTRY, data=text))
    test.apply(Event(50, Kind.CONFIRM))
    assert test.session.view()["prompt"]["params"]["quantity"] == "fuel_dose_g"


@pytest.mark.parametrize("text", ["1,400", "0", "90000"])
def test_an_unlikely_speed_is_refused(rig, text):
    test = rig(SHORT_CYCLE).run_until(1)
    with pytest.raises(InputError):
        test.apply(Event(1, Kind.ENTRY, data=text))
    assert test.session.view()["prompt"]["code"] == "prompt.idle_rpm"


def test_a_bench_with_no_link_at_all_is_set_and_read_by_hand(write):
    scene = scene_of("bench")
    scene.wires.clear()
    scene.instruments = {"dials": {"calibration": {"torque_nm": {"scale_division": 5}}}}
    result = Rig(scene, plan_for(scene, "bench", str(write("own.yaml", json.dumps(THREE_POINTS))))).run()
    assert result["points"][2]["results"]["power_kw"]["value"] == pytest.approx(math.tau * 1400 * 800 / 6e4, rel=0.01)
    assert "points_set_by_hand" in codes(result["warnings"])


def test_an_unattended_test_asks_nothing(rig):
    test = rig(prompted=False, unattended=True)
    test.operator = lambda view: None
    assert test.run()["verdict"] == "measured"
    with pytest.raises(InputError, match="--idle-rpm, --intermediate-rpm, --rated-rpm"):
        rig(SHORT_CYCLE, unattended=True)


def test_a_lost_link_delays_a_point_that_needs_it_and_is_left_out_of_one_that_does_not(rig):
    ends = {}
    for needs in (["rpm"], ["rpm", "nox_ppm"]):
        test = rig(THREE_POINTS | {"needs": needs, "points": THREE_POINTS["points"][:1]}).run_until(30)
        test.unplug("analysers")
        test.run_until(38).plug_in("analysers")
        result = test.run()
        has_nox = "nox_g_h" in result["points"][0]["results"]
        ends[has_nox] = (round(result["cycles"][0]["end_s"], -1), "channel_left_out" in codes(result["warnings"]))
    assert ends == {False: (40, True), True: (60, False)}


def test_an_expired_certificate_blocks_until_overridden(rig):
    station = {"instruments": {"brake": {"calibration": {"valid_until": "2020-01-01"}}}}
    assert "calibration_expired" in codes(rig(station=station, unattended=True).run()["reasons"])
    test = rig(station=station).run_until(5)
    assert test.states[1:3] == ["calibration", "set_point"]
    assert "calibration_overridden" in codes(test.session.result()["warnings"])


def trace(rows, lasts_s=360, change=lambda row, time_s: row):
    """A row every 2 s, as a logger would write while the engine is taken through these modes."""
    return [
        {"time_s": index * lasts_s + time_s} | change(row, time_s)
        for index, row in enumerate(rows)
        for time_s in range(0, lasts_s, 2)
    ]


@pytest.mark.parametrize("keeps_mode", [True, False])
def test_a_trace_gives_the_end_of_each_mode(replay_table, keeps_mode):
    def settling(row, time_s):
        kept = {name: value for name, value in row.items() if keeps_mode or name != "mode"}
        return kept | {"nox_ppm": row["nox_ppm"] * (1.5 if time_s < 290 else 1)}

    result = replay_table(trace(modes(), change=settling), *CYCLE, *ENGINE).json
    assert {gas: each["value"] for gas, each in result["results"].items()} == pytest.approx(weighted(modes()))


def test_a_trace_names_the_mode_that_was_too_short_or_kept_drifting(replay_table):
    assert named(replay_table(trace(modes()[:2], 200), *CYCLE, *ENGINE).json)[0] == ("mode_never_steady", 1)

    def drifting(row, time_s):
        return row | ({"co_ppm": 2000 * 0.995**time_s} if row["mode"] == 2 else {})

    assert named(replay_table(trace(modes()[:3], change=drifting), *CYCLE, *ENGINE).json) == [("mode_unsteady", 2)]


@pytest.mark.parametrize(("quantity", "wild"), [("humidity_g_kg", 655.35), ("humidity_g_kg", 99), ("torque_nm", 400)])
def test_a_wild_reading_never_enters_a_mean(replay_table, quantity, wild):
    rows = trace(modes()[:1], change=lambda row, time_s: row | ({quantity: wild} if time_s == 350 else {}))
    cycle = replay_table(rows, *CYCLE, *ENGINE).json["cycles"][0]
    assert (cycle["valid"], cycle["values"][quantity]) == (True, modes()[0][quantity])


def test_a_trace_that_stops_early_names_every_mode_that_it_lacks(replay_table):
    result = replay_table(trace(modes()[:2]), *CYCLE, *ENGINE).json
    assert ([mode for _, mode in named(result)], len(result["points"])) == (list(range(3, 14)), 2)


def test_type_a_allows_for_readings_that_are_correlated_in_time(sootline, write):
    """Twenty readings a second of a wander with a time constant of 0.5 s: s/√n would be 4.5 times too small."""
    random, wander, rows = Random(2), 0.0, []
    for step in range(20 * 35 * 20):
        wander = 0.9 * wander + random.gauss(0, math.sqrt(1 - 0.9**2))
        rows.append({"time_s": step / 20, "rpm": 1000 + 100 * (step // 700), "torque_nm": round(500 + wander, 3)})
    points = [{"speed": 1000 + 100 * index, "load_percent": 100} for index in range(20)]
    profile = write("own.yaml", json.dumps({"extends": "engine-bench", "points": points}))
    result = sootline("replay", write("log.csv", as_csv(rows)), "--profile", profile, "--json").json
    torques = [point["results"]["torque_nm"] for point in result["points"]]
    stated = math.sqrt(sum(each["standard_uncertainty"] ** 2 for each in torques) / 20)
    assert stated == pytest.approx(math.sqrt((1 + 0.9) / (1 - 0.9) / 400), rel=0.25)
    assert stated == pytest.approx(stdev(each["value"] for each in torques), rel=0.4)


def test_the_docs_station_profile_and_table_are_accepted(sootline, write):
    station, profile, table = re.findall(r"```(?:yaml|csv)\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)
    files = ("--station", write("bench.yaml", station), "--profile", write("own.yaml", profile))
    results = sootline("replay", write("table.csv", table), *files, "--json").json["points"][1]["results"]
    assert (results["torque_nm"]["value"], "harm_g_kwh" in results) == (799.5, True)


def test_the_docs_diagram_is_the_table():
    assert TRANSITIONS.mermaid() in DOCS.read_text(encoding="utf-8")
