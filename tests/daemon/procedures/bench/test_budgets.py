"""The chain and the weighted results against GTC, and the worked values of the methods."""

import math
from random import Random

import pytest
from GTC import exp, log, type_a, ureal

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin, Setup
from sootline.daemon.procedures.bench.chain import Chain
from sootline.daemon.procedures.bench.points import Point
from sootline.daemon.procedures.bench.weighting import weighted_budget
from sootline.daemon.procedures.meters import Facts, Meter
from sootline.daemon.procedures.options import Options
from sootline.daemon.station.profiles import load_profile

from support.bench import COLUMNS, WEIGHTS, grams_per_hour, modes, power_kw, weighted
from support.rig import codes

ROOT_3 = math.sqrt(3)
CYCLE = ("--profile", "un-r49-02", "--engine", "turbocharged", "--stage", "a")
CALIBRATION = {
    "rpm": {"half_width": 5},
    "torque_nm": {"half_width": 4, "correction": 1.5},
    "fuel_kg_h": {"half_width": "1%"},
    "air_kg_h": {"percent_of_reading": 2, "half_width": 3},
    "co_ppm": {"expanded": 10, "coverage_factor": 2, "dof": 8},
    "hc_ppm": {"half_width": 5, "components": [{"resolution": 10}]},
    "nox_ppm": {"half_width": "2%", "components": [{"name": "calibration gas", "standard": "0.5%"}]},
    "intake_c": {"half_width": 0.5},
    "pressure_kpa": {"half_width": 0.1},
    "humidity_g_kg": {"half_width": "5%"},
}


def with_errors(rows):
    """CALIBRATION in GTC's terms: one error for each instrument, and a rounding for each reading of HC."""
    e = {name: ureal(0, 1 / ROOT_3) for name in CALIBRATION}
    co, span_gas = ureal(0, 5, 8), ureal(0, 0.005)

    def uncertain(row, plain):
        return {
            "rpm": row["rpm"] + 5 * e["rpm"],
            "torque_nm": row["torque_nm"] + 1.5 + 4 * e["torque_nm"],
            "fuel_kg_h": row["fuel_kg_h"] + 0.01 * plain["fuel_kg_h"] * e["fuel_kg_h"],
            "air_kg_h": row["air_kg_h"] + (0.02 * plain["air_kg_h"] + 3) * e["air_kg_h"],
            "co_ppm": row["co_ppm"] + co,
            "hc_ppm": row["hc_ppm"] + 5 * e["hc_ppm"] + ureal(0, 5 / ROOT_3),
            "nox_ppm": row["nox_ppm"] + plain["nox_ppm"] * (0.02 * e["nox_ppm"] + span_gas),
            "intake_c": row["intake_c"] + 0.5 * e["intake_c"],
            "pressure_kpa": row["pressure_kpa"] + 0.1 * e["pressure_kpa"],
            "humidity_g_kg": row["humidity_g_kg"] + 0.05 * plain["humidity_g_kg"] * e["humidity_g_kg"],
        }

    return [uncertain(row, {name: getattr(value, "x", value) for name, value in row.items()}) for row in rows]


def agrees(budget, expected):
    found = (budget["value"], budget["standard_uncertainty"], budget["dof"] or math.inf)
    return found == pytest.approx((expected.x, expected.u, expected.df), rel=1e-9)


def point_of(replay_table, row, *options, **files):
    return replay_table([{"mode": 1} | row], *options, **files).json["points"][0]


def test_the_weighted_results_agree_with_gtc(replay_table):
    result = replay_table(modes(), *CYCLE, calibration=CALIBRATION).json
    for gas, expected in weighted(with_errors(modes())).items():
        assert agrees(result["results"][gas], expected), gas
    assert "budget_incomplete" not in codes(result["warnings"])


def test_an_analysers_error_does_not_average_out(replay_table):
    nox = replay_table(modes(), *CYCLE, calibration={"nox_ppm": {"standard": "2%"}}).json["results"]["nox"]
    assert nox["standard_uncertainty"] == pytest.approx(0.02 * nox["value"])


def test_monte_carlo_confirms_the_weighted_budget(replay_table):
    nox = replay_table(modes(), *CYCLE, "--trials", 20_000, calibration=CALIBRATION).json["results"]["nox"]
    assert nox["monte_carlo"]["standard_uncertainty"] == pytest.approx(nox["standard_uncertainty"], rel=0.03)


def test_block_means_are_paired_within_a_mode_and_independent_between_modes():
    random, points, rows = Random(1), [], []
    for row, weight in zip(modes(), WEIGHTS, strict=True):
        wander = [random.gauss(0, 0.02) for _ in range(6)]
        blocks = {name: [(row[name] + 1) * (1 + w + random.gauss(0, 0.01)) for w in wander] for name in COLUMNS[1:]}
        points.append(Point(row["mode"], blocks, weight=weight))
        rows.append(dict(zip(blocks, type_a.multi_estimate_real(list(blocks.values())), strict=True)))
    meters = {"rack": Meter("rack", Document({"calibration": CALIBRATION}).validate(Facts))}
    chain = Chain(Setup(load_profile("un-r49-02", "bench"), Options(), Origin.LIVE, None, meters))
    rows = with_errors(rows)
    for gas, expected in weighted(rows).items():
        assert agrees(weighted_budget(gas, gas, points, chain, ()).as_json(), expected), gas
    specific = chain.budgets(points[5])[0]["fuel_g_kwh"].as_json()
    assert agrees(specific, 1000 * rows[5]["fuel_kg_h"] / power_kw(rows[5]))


def test_every_quantity_of_a_point_agrees_with_gtc(replay_table):
    results = replay_table(modes(), "--displacement-l", 6, calibration=CALIBRATION).json["points"][7]["results"]
    row = with_errors(modes())[7]
    gas_constant, zero_c, ratio = (ureal(x, step / 2 / ROOT_3) for x, step in ((287, 0.1), (273.15, 0.01), (14.5, 0.1)))
    density = 1000 * row["pressure_kpa"] / (gas_constant * (row["intake_c"] + zero_c))
    expected = row | {
        "air_density_kg_m3": density,
        "power_kw": power_kw(row),
        "fuel_g_kwh": 1000 * row["fuel_kg_h"] / power_kw(row),
        "excess_air": row["air_kg_h"] / (ratio * row["fuel_kg_h"]),
        "volumetric_efficiency": row["air_kg_h"] / (0.03 * row["rpm"] * 6 * density),
    }
    for gas, flow in grams_per_hour(row).items():
        expected |= {f"{gas}_g_h": flow, f"{gas}_g_kwh": flow / power_kw(row)}
    for name, value in expected.items():
        assert agrees(results[name], value), name


def test_flows_come_from_a_dose_and_its_time_and_density_cancels_in_volumetric_efficiency(replay_table):
    row = {"fuel_dose_ml": 100, "fuel_density_kg_l": 0.84, "fuel_time_s": 70, "air_dose_m3": 2, "air_time_s": 78}
    row |= {"rpm": 1800, "intake_c": 25, "pressure_kpa": 100.9}
    calibration = {"pressure_kpa": {"standard": 1}, "air_dose_m3": {"standard": "1%"}}
    results = point_of(replay_table, row, "--displacement-l", 2, calibration=calibration)["results"]
    assert results["fuel_kg_h"]["value"] == pytest.approx(3600 * 0.084 / 70)
    assert results["air_kg_h"]["value"] == pytest.approx(3600 * 2 * 1.179165 / 78, rel=1e-6)
    efficiency = results["volumetric_efficiency"]
    assert efficiency["value"] == pytest.approx(3600 * 2 / 78 / (0.03 * 1800 * 2))
    assert efficiency["standard_uncertainty"] == pytest.approx(0.01 * efficiency["value"])


def test_worked_air_density(replay_table):
    calibration = {
        "pressure_kpa": {"half_width": 0.067, "components": [{"scale_division": 0.1}]},
        "intake_c": {"half_width": 0.1, "components": [{"scale_division": 1}]},
    }
    point = point_of(replay_table, {"pressure_kpa": 100.9, "intake_c": 25}, calibration=calibration)
    density = point["results"]["air_density_kg_m3"]
    assert (density["value"], density["standard_uncertainty"]) == pytest.approx((1.179165, 0.000790578), rel=1e-6)


@pytest.mark.parametrize("co", [{"co_percent": 0.18}, {"co_ppm": 1800}])
def test_worked_lambda(replay_table, co):
    results = point_of(replay_table, {"co2_percent": 14.6, "o2_percent": 1.8, "hc_ppm": 80} | co)["results"]
    assert results["exhaust_lambda"]["value"] == pytest.approx(1.07676, abs=5e-6)


@pytest.mark.parametrize(
    ("n", "hc", "fuel", "air", "kg_h", "worst_case", "u"),
    [
        (19.1, 210, 0.439, 48.8, 2.43785e-3, 2.0117e-4, 8.2617e-5),
        (67.6, 105, 3.593, 72.3, 2.25242e-2, 1.9849e-3, 8.0849e-4),
        (38.9, 72, 4.321, 109.1, 1.45065e-2, 1.2342e-3, 5.0552e-4),
    ],
)
def test_worked_particulates(replay_table, n, hc, fuel, air, kg_h, worst_case, u):
    limits = {"n": "2.5%", "hc_ppm": "5%", "fuel_kg_h": "1%", "air_kg_h": "5%"}
    row = dict(zip(limits, (n, hc, fuel, air), strict=True))
    point = point_of(replay_table, row, calibration={name: {"half_width": each} for name, each in limits.items()})
    found = point["results"]["particulates_g_h"]
    expected = [1000 * each for each in (kg_h, worst_case, u)]
    assert [found["value"], found["worst_case"], found["standard_uncertainty"]] == pytest.approx(expected, rel=5e-5)


def test_smoke_is_taken_from_the_scale_that_has_a_certificate(replay_table):
    results = point_of(replay_table, {"k": 1.19, "n": 40}, calibration={"n": {"standard": 1}})["results"]
    assert agrees(results["k"], k := -log(1 - ureal(40, 1) / 100) / 0.43)
    assert agrees(results["opacity_percent"], 100 * (1 - exp(-0.43 * k)))


@pytest.mark.parametrize(("dm3_s", "limit"), [(20, 1.857), (75, 1.857), (75.01, 1.707), (200, 1.112), (3001, 0.297)])
def test_the_steady_smoke_limit_follows_the_exhaust_flow(replay_table, dm3_s, limit):
    row = {
        "mode": 1,
        "rpm": 1800,
        "torque_nm": 95,
        "k": 1.8,
        "fuel_kg_h": 2,
        "air_kg_h": (3.6 * dm3_s - 1.4478) / 0.7734,
    }
    result = replay_table([row]).json
    judged = result["points"][0]["limits"]["k"]
    assert (judged["value"], judged["verdict"]) == (limit, "pass" if limit > 1.8 else "fail")
    assert (result["verdict"], "steady_smoke_over" in codes(result["warnings"])) == ("measured", limit < 1.8)


def test_relative_humidity_stands_in_for_the_mixing_ratio(replay_table):
    point = point_of(replay_table, {}, "--ambient-c", 25, "--pressure-kpa", 101.325, "--humidity-percent", 50)
    vapour_kpa = 0.5 * 3.17  # steam tables, at 25 °C
    assert point["results"]["humidity_g_kg"]["value"] == pytest.approx(
        622 * vapour_kpa / (101.325 - vapour_kpa), rel=0.005
    )


@pytest.mark.parametrize("intake", [{}, {"intake_c": 25, "pressure_kpa": 100}])
def test_the_humidity_option_needs_a_certificate_only_where_a_result_rests_on_it(replay_table, intake):
    readings = {"rpm": 1800, "torque_nm": 95, "fuel_kg_h": 4} | intake
    calibration = {name: {"standard": "0.1%"} for name in readings}
    result = replay_table([{"mode": 1} | readings], "--humidity-percent", 50, calibration=calibration).json
    lacking = [each["params"]["instrument"] for each in result["warnings"] if each["code"] == "budget_incomplete"]
    assert lacking == (["humidity_percent"] if intake else [])


def test_harm_factors_weight_a_total_in_which_the_flows_stay_common(replay_table):
    profile = {"extends": "un-r49-02", "harm_factors": {"co": 1, "hc": 3, "nox": 40}}
    result = replay_table(modes(), calibration=CALIBRATION, profile=profile).json
    gases = weighted(with_errors(modes()))
    assert agrees(result["results"]["harm"], gases["co"] + 3 * gases["hc"] + 40 * gases["nox"])


def test_a_loggers_own_power_gives_way_and_its_other_channels_are_kept(replay_table):
    results = point_of(replay_table, {"rpm": 1800, "torque_nm": 95, "power_kw": 99, "exhaust_c": 480})["results"]
    assert results["power_kw"]["value"] == pytest.approx(2 * math.pi * 1800 * 95 / 60000)
    assert (results["exhaust_c"]["value"], results["exhaust_c"]["unit"]) == (480, "°C")


@pytest.mark.parametrize(
    "name", ["engine-flows", "engine-performance", "exhaust-lambda", "engine-emissions", "engine-smoke"]
)
def test_each_shipped_model_stands_alone_as_a_budget_file(sootline, name):
    outputs = sootline("budget", name, "--json").json["outputs"]
    assert all(0 < each["standard_uncertainty"] < 0.1 * each["value"] for each in outputs.values())
