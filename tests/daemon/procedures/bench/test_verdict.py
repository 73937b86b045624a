"""From the points to the result: which options are refused, what is a lower bound, and what is warned of."""

import json
from pathlib import Path

import pytest
import yaml

from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice

from support.bench import as_csv, grams_per_hour, modes, power_kw, weighted
from support.rig import Rig, codes, plan_for, scene_of

SHIPPED = yaml.safe_load((Path(__file__).parents[4] / "config/procedures/engine-bench.yaml").read_text("utf-8"))
STAGE = {"co": 4.5, "hc": 1.1, "nox": 8.0, "source": "a test"}
# A cycle of two modes is quick to judge.
POINTS = [{"speed": 1400, "load_percent": 100, "weight": 0.5}, {"speed": 2200, "load_percent": 100, "weight": 0.5}]
SHORT = {"extends": "un-r49-02", "points": POINTS}
TWO = [modes()[5] | {"mode": 1}, modes()[7] | {"mode": 2}]
ONE = TWO[:1]
ENGINE = "--engine turbocharged"
CERTIFIED = {name: {"half_width": "1%"} for name in ("rpm", "torque_nm", "fuel_kg_h", "air_kg_h", "nox_ppm")}


@pytest.fixture
def judge(sootline, write):
    def run(rows, options="", profile=None, **station):
        files = ["--station", write("lane.yaml", json.dumps({"instruments": {}} | station))]
        files += ["--profile", write("own.yaml", json.dumps({"extends": "engine-bench"} | (profile or {})))]
        return sootline(
            "replay", write("t.csv", as_csv(rows)), "--procedure", "bench", *options.split(), *files, "--json"
        )

    return run


def warned(ran, code):
    return [each["params"] for each in ran.json["warnings"] if each["code"] == code]


@pytest.mark.parametrize("profile", [{"limits": {"b": STAGE}}, {"points": POINTS, "limits": {"a": STAGE}}])
def test_a_stage_needs_both_a_cycle_and_its_limits(judge, profile):
    ran = judge(TWO, "--stage b", profile)
    assert (ran.status, "no limits for stage b" in ran.err) == (2, True)


def test_a_cycle_of_under_a_kilowatt_is_still_judged(judge):
    assert judge([row | {"torque_nm": 4} for row in TWO], ENGINE, SHORT).json["verdict"] == "measured"


def test_a_plain_point_is_valid_and_earns_no_warning_but_for_its_budget(judge):
    result = judge(ONE).json
    assert (result["points"][0]["valid"], codes(result["warnings"])) == (True, ["budget_incomplete"])


def test_budget_rows_are_not_used_without_a_cycle(judge):
    assert warned(judge(ONE, budget_rows={"bench": [{"standard": "1%"}]}), "budget_rows_unused")


def test_a_void_point_is_not_also_told_as_undefined(judge):
    ran = judge([ONE[0] | {"rpm": 0, "fuel_kg_h": 1, "air_kg_h": 0}])
    assert (ran.json["points"][0]["valid"], warned(ran, "mode_undefined")) == (False, [])


@pytest.mark.parametrize("name", ["particulates_g_h", "soot_mg_m3"])
def test_soot_from_any_formula_is_called_an_estimate(judge, name):
    assert warned(judge(ONE, profile={"models": [{"outputs": {name: {"model": "rpm / 100"}}}]}), "soot_is_estimated")


@pytest.mark.parametrize("scale", ["k", "n"])
def test_smoke_with_no_scale_does_not_matter_beside_smoke_with_one(judge, scale):
    assert not warned(judge([ONE[0] | {"smoke": 4, scale: 0.5}]), "smoke_scale_unknown")


@pytest.mark.parametrize(
    ("co", "changes", "is_warned"),
    [
        ("co_percent", {}, True),
        ("co_ppm", {}, False),
        ("co_percent", {"constants": SHIPPED["constants"] | {"hc_carbon_atoms": 6}}, False),
        ("co_percent", {"models": ["engine-performance"]}, False),
        ("co_percent", {"models": [{"outputs": {"hc_g_h": {"model": "hc_ppm"}}}], "constants": {}}, False),
    ],
)
def test_an_analyser_that_gives_co_in_percent_may_read_hc_as_hexane(write, co, changes, is_warned):
    scene = scene_of("bench")
    value_of = scene.world.value
    scene.world.value = lambda name: value_of("co_ppm") / 10_000 if name == "co_percent" else value_of(name)
    registers = {name: {"address": 2 * index, "type": "float32"} for index, name in enumerate((co, "hc_ppm"))}
    scene.wires["analysers"] = Wire(ModbusDevice(scene.world, registers))
    scene.instruments["analysers"] = {"driver": "modbus", "rate_hz": 1}
    profile = SHIPPED | {"points": [{"speed": 1400, "load_percent": 100}]} | changes
    result = Rig(scene, plan_for(scene, "bench", str(write("own.yaml", json.dumps(profile))))).run()
    assert (result["verdict"], "hc_may_be_hexane" in codes(result["warnings"])) == ("measured", is_warned)


@pytest.mark.parametrize(("cells", "named"), [({"co2_percent": 9}, ["co2_percent"]), ({"boost_bar": 1}, [])])
def test_a_known_channel_needs_a_certificate_though_no_model_reads_it(judge, cells, named):
    assert [each["instrument"] for each in warned(judge([{"mode": 1} | cells]), "budget_incomplete")] == named


def test_what_a_saturated_gas_lowers_is_left_out_and_what_it_does_not_touch_stays(judge):
    rows = [ONE[0] | {"co2_percent": 10, "o2_percent": 6.5}]
    plain = judge(rows).json["points"][0]["results"]
    ran = judge(rows, instruments={"gas": {"range": {"hc_ppm": 118}}})
    assert plain.keys() - ran.json["points"][0]["results"].keys() == {"exhaust_lambda"}
    assert warned(ran, "channel_saturated") == [{"quantity": "hc_ppm", "modes": [1]}]


@pytest.mark.parametrize(("tops", "bounds"), [({"nox_ppm": 1240}, ["nox", "harm"]), ({"hc_ppm": 124}, ["hc"])])
def test_the_harm_is_a_lower_bound_if_one_of_its_gases_is(judge, tops, bounds):
    ran = judge(TWO, ENGINE, SHORT | {"harm_factors": {"co": 1, "nox": 40}}, instruments={"gas": {"range": tops}})
    assert [name for name, each in ran.json["results"].items() if each.get("lower_bound")] == bounds
    assert warned(ran, "saturated")


@pytest.mark.parametrize(
    ("calibration", "verdict"), [(CERTIFIED, "pass"), ({"nox_ppm": CERTIFIED["nox_ppm"]}, "invalid")]
)
def test_a_guard_band_is_known_once_all_behind_a_gas_are_certified(replay_table, calibration, verdict):
    """NOx is 6 % under its limit. That is more than its U, and less than the 10 % that U may lack."""
    rows = [row | {"nox_ppm": row["nox_ppm"] * 7.5 / weighted(modes())["nox"]} for row in modes()]
    options = f"{ENGINE} --profile un-r49-02 --stage a --rule guarded".split()
    assert replay_table(rows, *options, calibration=calibration).json["verdict"] == verdict


@pytest.mark.parametrize(
    ("options", "profile", "expected"),
    [
        (ENGINE, SHORT, {"stage_not_given"}),
        ("--stage a", SHORT, {"atmosphere_not_checked", "limits_unverified"}),
        ("", {"points": POINTS}, set()),
        ("--stage a", {"points": POINTS, "limits": {"a": STAGE}}, set()),
    ],
)
def test_what_a_cycle_warns_of(judge, options, profile, expected):
    told = set(codes(judge(TWO, options, profile).json["warnings"]))
    assert told & {"stage_not_given", "atmosphere_not_checked", "limits_unverified"} == expected


@pytest.mark.parametrize("calibration", [{}, {"particulates": {"half_width": "5%"}}])
def test_weighed_particulates_need_a_certificate_too(judge, calibration):
    ran = judge(TWO, f"{ENGINE} --particulates 0.2", SHORT, instruments={"scales": {"calibration": calibration}})
    assert ({"instrument": "particulates"} in warned(ran, "budget_incomplete")) is (not calibration)


def test_a_cycle_may_have_a_single_mode(judge):
    profile = SHORT | {"points": [POINTS[0] | {"weight": 1}]}
    nox = judge(ONE, ENGINE, profile).json["results"]["nox"]
    assert nox["value"] == pytest.approx(grams_per_hour(ONE[0])["nox"] / power_kw(ONE[0]))


@pytest.mark.parametrize(("co2", "is_given"), [(9, True), ("", False)])
def test_the_harm_is_given_only_if_every_mode_has_all_of_its_gases(judge, co2, is_given):
    rows = [TWO[0] | {"co2_percent": 10}, TWO[1] | {"co2_percent": co2}]
    assert ("harm" in judge(rows, ENGINE, SHORT | {"harm_factors": {"co2": 1}}).json["results"]) is is_given
