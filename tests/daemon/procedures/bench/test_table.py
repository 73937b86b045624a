"""The 13-mode cycle from a table: its verdict, and what makes it invalid."""

import pytest

from support.bench import modes, weighted
from support.rig import codes

CYCLE = ("--profile", "un-r49-02", "--engine", "turbocharged")
STAGE_A = (*CYCLE, "--stage", "a")


def named(result):
    return [(each["code"], each["params"].get("mode")) for each in result["reasons"]]


def test_without_a_station_the_values_come_with_a_warning(replay_table):
    ran = replay_table(modes(), *STAGE_A)
    assert (ran.status, ran.json["verdict"]) == (0, "pass")
    assert {gas: each["value"] for gas, each in ran.json["results"].items()} == pytest.approx(weighted(modes()))
    assert {"budget_incomplete", "particulates_not_judged", "engine_data_inferred"} <= set(codes(ran.json["warnings"]))


def test_rows_may_come_in_any_order(replay_table):
    result = replay_table(modes()[5:] + modes()[4::-1], *STAGE_A).json
    assert result["results"]["nox"]["value"] == pytest.approx(weighted(modes())["nox"])
    assert [point["mode"] for point in result["points"]] == list(range(1, 14))


@pytest.mark.parametrize(("stage", "limits"), [("a", (4.5, 1.1, 8.0, 0.36)), ("b", (4.0, 1.1, 7.0, 0.15))])
def test_each_limit_is_inclusive(replay_table, stage, limits):
    *gases, particulates = limits
    scales = {f"{gas}_ppm": limit / value for (gas, value), limit in zip(weighted(modes()).items(), gases, strict=True)}
    for factor, status, verdict in ((1, 0, "pass"), (1.0001, 1, "fail")):
        rows = [row | {name: row[name] * scale * factor for name, scale in scales.items()} for row in modes()]
        ran = replay_table(rows, *CYCLE, "--stage", stage, "--particulates", particulates * factor)
        assert (ran.status, ran.json["verdict"]) == (status, verdict)
        judged = ran.json["limits"].values()
        assert [(each["value"], each["verdict"]) for each in judged] == [(limit, verdict) for limit in limits]


def test_one_gas_over_its_limit_fails_the_engine(replay_table):
    assert 7.0 < weighted(modes())["nox"] < 8.0
    result = replay_table(modes(), *CYCLE, "--stage", "b").json
    assert (result["verdict"], [each["params"]["gas"] for each in result["reasons"]]) == ("fail", ["NOx"])


def test_without_a_stage_the_cycle_is_only_measured(replay_table):
    result = replay_table(modes(), *CYCLE).json
    assert (result["verdict"], result["limits"], list(result["results"])) == ("measured", {}, ["co", "hc", "nox"])


@pytest.mark.parametrize(
    ("rows", "reasons"),
    [
        (modes()[:5] + modes()[6:], [("mode_missing", 6)]),
        ([*modes(), modes()[8]], [("mode_repeated", 9)]),
        (modes(mode_13={"mode": 7}), [("mode_repeated", 7), ("mode_missing", 13)]),
        (modes()[:1] * 13, [("mode_repeated", 1), *(("mode_missing", mode) for mode in range(2, 14))]),
        ([*modes(), modes()[0] | {"mode": 14}], [("mode_unknown", 14)]),
        (modes(mode_4={"nox_ppm": ""}), [("mode_lacks", 4)]),
        (modes(mode_4={"rpm": 1550}), [("mode_off_speed", 4)]),
        (modes(mode_6={"rpm": 1550}), [("mode_off_speed", 6)]),
        (modes(mode_10={"torque_nm": 400}), [("mode_off_torque", 10)]),
        (modes(mode_7={"torque_nm": 40}), [("mode_off_torque", 7)]),
        (modes(mode_2={"fuel_kg_h": 283, "air_kg_h": 4.4}), [("mode_too_rich", 2)]),
        (modes(mode_2={"air_kg_h": 0}), [("mode_too_rich", 2)]),
        (modes(mode_11={"pressure_kpa": 90}), [("mode_atmosphere", 11)]),
        (modes(mode_11={"intake_c": 10}), [("mode_atmosphere", 11)]),
        (modes(mode_6={"torque_nm": 0}), [("mode_without_load", 6)]),
        ([row | {"rpm": 0} for row in modes()], [("cycle_without_power", None)]),
    ],
)
def test_an_invalid_cycle_names_the_mode_and_keeps_its_points(replay_table, rows, reasons):
    ran = replay_table(rows, *STAGE_A)
    assert (ran.status, ran.json["verdict"], named(ran.json)) == (3, "invalid", reasons)
    assert "results" not in ran.json
    assert len(ran.json["points"]) == len(rows)


def test_the_makers_figures_make_the_tolerances_exact(replay_table):
    engine = ("--rated-rpm", 2200, "--intermediate-rpm", 1400, "--max-torque-nm", 800, "--rated-torque-nm", 672)
    at_the_edge = modes(mode_4={"rpm": 1450, "torque_nm": 416})
    assert replay_table(at_the_edge, *STAGE_A, *engine).json["verdict"] == "pass"
    beyond = modes(mode_4={"rpm": 1451, "torque_nm": 417})
    assert named(replay_table(beyond, *STAGE_A, *engine).json) == [("mode_off_speed", 4), ("mode_off_torque", 4)]
    assert replay_table(beyond, *STAGE_A).json["verdict"] == "pass"  # some engine's figures would allow it


@pytest.mark.parametrize(
    ("engine", "a", "b"), [("aspirated", 1, 0.7), ("turbocharged", 0.7, 1.5), ("spark", 0.65, 0.5)]
)
def test_the_atmospheric_factor_takes_the_dry_pressure(replay_table, engine, a, b):
    point = replay_table(modes(), "--profile", "un-r49-02", "--engine", engine).json["points"][7]
    vapour_kpa = 100.0 * 8.5 / (622 + 8.5)
    expected = (99 / (100.0 - vapour_kpa)) ** a * ((27.1 + 273.15) / 298) ** b
    assert point["results"]["atmospheric_factor"]["value"] == pytest.approx(expected)


def test_without_the_kind_of_engine_only_air_that_suits_none_is_refused(replay_table):
    warm = replay_table(modes(mode_3={"intake_c": 40}), "--profile", "un-r49-02").json
    assert (warm["verdict"], "atmosphere_not_checked" in codes(warm["warnings"])) == ("measured", True)
    thin = replay_table(modes(mode_3={"pressure_kpa": 80}), "--profile", "un-r49-02").json
    assert named(thin) == [("mode_atmosphere", 3)]


def test_with_no_profile_any_points_are_measured(replay_table):
    ran = replay_table([modes()[0], modes()[7] | {"rpm": 3333}])
    assert (ran.status, ran.json["verdict"], [point["mode"] for point in ran.json["points"]]) == (0, "measured", [1, 8])


def test_at_zero_power_a_specific_value_is_absent(replay_table):
    rows = [modes()[0], modes()[6] | {"torque_nm": 0.3}, modes()[1]]
    points = replay_table(rows, calibration={"torque_nm": {"half_width": 1}}).json["points"]
    assert [("fuel_g_kwh" in each["results"], "co_g_kwh" in each["results"]) for each in points] == [
        (False, False),
        (True, True),
        (False, False),  # mode 7: the power cannot be told from zero
    ]
    assert all("co_g_h" in each["results"] for each in points)


def test_smoke_with_no_scale_is_not_guessed(replay_table):
    rows = [modes()[5] | {"smoke": 4}]
    assert "smoke_scale_unknown" in codes(replay_table(rows).json["warnings"])
    assert replay_table(rows, "--column", "n=smoke").json["points"][0]["results"]["n"]["value"] == 4


def test_channels_that_no_model_reads_are_still_given(replay_table):
    results = replay_table([{"mode": 1, "oil_c": 90, "sqrt": 1e200}]).json["points"][0]["results"]
    assert {name: each["value"] for name, each in results.items()} == {"oil_c": 90, "sqrt": 1e200}


def test_a_stopped_engine_gives_what_it_can(replay_table):
    result = replay_table([modes()[0] | {"rpm": 0, "fuel_kg_h": 0, "air_kg_h": 0}]).json
    assert result["points"][0]["results"]["power_kw"]["value"] == 0
    assert "mode_undefined" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (modes(mode_5={"pressure_kpa": 1001}), (), "mode 5 of the table: pressure_kpa = 1001 is outside"),
        (modes(mode_5={"intake_c": 298}), (), "intake_c = 298 is outside"),
        (modes(mode_5={"mode": 4.5}), (), "row 5"),
        ([row | {"nox_ppm": ""} for row in modes()], CYCLE, "the table has no nox_ppm"),
        (modes(), ("--stage", "a"), "--profile un-r49-02"),
        (modes(), ("--particulates", "0.1"), "--profile un-r49-02"),
        (modes(), (*CYCLE, "--limit", "8"), "several quantities"),
        ([modes()[0] | {"mode": mode} for mode in range(1, 600)], (), "may have 500 points"),
    ],
)
def test_a_mistake_is_named(replay_table, rows, options, words):
    ran = replay_table(rows, *options)
    assert (ran.status, words in ran.err) == (2, True), ran.err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"points": [{"speed": "fast", "load_percent": 100}]}, "one of idle, intermediate, rated"),
        ({"points": [{"speed": 1500, "load_percent": 50}]}, "Give `torque_nm`"),
        ({"points": [{"speed": 1500}]}, "either `load_percent` or `torque_nm`"),
        ({"points": [{"speed": "idle", "weight": 0.5}]}, "add up to 0.5"),
        ({"points": [{"speed": "idle", "weight": 1}, {"speed": "idle"}]}, "every point a `weight`"),
        ({"timing": {"average_s": 100}}, "cannot exceed `hold_s`"),
        ({"models": [{"outputs": {"x": "1 +"}}]}, "1 +"),
        ({"models": ["engine-flow"]}, "Did you mean `engine-flows`"),
        ({"constants": {"bore_m": {"unit": "m"}}}, "needs a `value`"),
    ],
)
def test_a_mistake_in_a_profile_is_named(replay_table, change, words):
    ran = replay_table(modes(), profile={"extends": "engine-bench"} | change)
    assert (ran.status, words in ran.err, "own.yaml" in ran.err) == (2, True, True), ran.err


def test_the_recording_of_a_table_replays_and_can_be_judged_again(replay_table, sootline):
    recording = replay_table(modes(), *STAGE_A, calibration={"nox_ppm": {"half_width": "2%"}}).json["recording"]
    again = sootline("replay", recording, "--json")
    assert (again.status, "differences" in again.json) == (0, False)
    assert sootline("replay", recording, "--stage", "b", "--json").json["verdict"] == "fail"
