"""A cycle whose analyser was saturated, or showed nothing: from a table, from a log and live."""

import pytest

from support.bench import as_csv, modes, weighted
from support.rig import Rig, codes, plan_for, scene_of

OPTIONS = ("--procedure", "bench", "--engine", "turbocharged", "--stage", "a")
ENGINE = "--idle-rpm 650 --intermediate-rpm 1400 --rated-rpm 2200 --max-torque-nm 800 --rated-torque-nm 672"
QUICK = """
extends: un-r49-02
timing: {lasts_s: 12, hold_s: 10, average_s: 6, blocks: 3, give_up_after_s: 120}
"""


def scaled(quantity, factor, top=1e9):
    return [row | {quantity: min(top, round(factor * row[quantity], 1))} for row in modes()]


@pytest.fixture
def judge(sootline, write):
    def run(rows, *more, gas="{}", timed=False):
        if timed:
            values = [{name: row[name] for name in row if name != "mode"} for row in rows for _ in range(20)]
            rows = [{"time_s": time_s} | row for time_s, row in enumerate(values)]
        station = write("bench.yaml", f"instruments: {{gas: {gas}}}")
        files = ("--profile", write("quick.yaml", QUICK), "--station", station)
        return sootline("replay", write("t.csv", as_csv(rows)), *OPTIONS, *ENGINE.split(), *files, *more, "--json").json

    return run


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize(("quantity", "top"), [("nox_ppm", 1100), ("co_ppm", 600), ("hc_ppm", 281)])
def test_a_saturated_gas_cannot_pass(judge, quantity, top, timed):
    rows = scaled(quantity, 1, top)
    assert judge(rows, timed=timed)["verdict"] == "pass"
    result = judge(rows, gas=f"{{range: {{{quantity}: {top}}}}}", timed=timed)
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["saturated_cannot_pass"])
    assert "channel_saturated" in codes(result["warnings"])


@pytest.mark.parametrize("timed", [False, True])
def test_a_saturated_gas_can_fail(judge, timed):
    rows = scaled("nox_ppm", 2, 2200)
    result = judge(rows, gas="{range: {nox_ppm: 2200}}", timed=timed)
    nox = result["results"]["nox"]
    assert (result["verdict"], nox["value"], nox["lower_bound"]) == ("fail", pytest.approx(weighted(rows)["nox"]), True)
    assert [name for name, each in result["points"][5]["results"].items() if each.get("lower_bound")] == [
        "nox_ppm",
        "nox_g_h",
        "nox_g_kwh",
    ]


def test_a_sure_failure_stands_though_another_gas_is_in_doubt(judge):
    result = judge(scaled("nox_ppm", 2), gas="{range: {co_ppm: 600}}")
    assert (result["verdict"], result["limits"]["co"]["verdict"]) == ("fail", "invalid")


@pytest.mark.parametrize(("factor", "top"), [(1, 999), (1.1, 1000), (1.4, 1023)])
def test_a_flat_top_needs_no_declared_range(judge, factor, top):
    assert codes(judge(scaled("nox_ppm", factor, top))["reasons"]) == ["saturated_cannot_pass"]


def test_a_torque_at_the_top_of_its_range_is_no_value(judge):
    assert "mode_lacks" in codes(judge(modes(), gas="{range: {torque_nm: 800}}")["reasons"])


@pytest.mark.parametrize("quantity", ["co_ppm", "hc_ppm", "nox_ppm"])
@pytest.mark.parametrize("factor", [0, 0.001, -0.01])
def test_a_gas_that_reads_nothing_over_the_cycle_cannot_pass(judge, quantity, factor):
    result = judge(scaled(quantity, factor))
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["gas_reads_nothing"])


def test_a_mode_may_have_no_co_but_not_no_nox(judge):
    assert judge(modes(mode_6={"co_ppm": 0}))["verdict"] == "pass"
    assert codes(judge(modes(mode_6={"nox_ppm": 0}))["reasons"]) == ["gas_reads_nothing_in_mode"]


def test_a_guard_band_needs_the_certificates_near_a_limit(judge):
    rows = scaled("nox_ppm", 7.9 / weighted(modes())["nox"])
    resolutions = "{resolution: {nox_ppm: 1}, calibration: {rpm: {half_width: 5}}}"
    assert codes(judge(rows, "--rule", "guarded", gas=resolutions)["reasons"]) == ["rule_needs_uncertainty"]


def test_a_live_analyser_at_the_top_of_its_range_cannot_pass(write):
    profile = str(write("quick-r49.yaml", QUICK.replace("lasts_s: 12", "lasts_s: 30")))
    scene = scene_of("bench", profile=profile)
    station = {"instruments": {"analysers": {"range": {"nox_ppm": 900}}}}
    result = Rig(scene, plan_for(scene, "bench", profile, station)).run()
    assert codes(result["reasons"]) == ["saturated_cannot_pass"]


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("factor", [1, 3])
def test_an_analyser_that_freezes_in_the_cycle_gives_no_verdict(judge, factor, timed):
    rows = scaled("nox_ppm", factor)
    frozen = {gas: rows[3][gas] for gas in ("co_ppm", "hc_ppm", "nox_ppm")}
    result = judge([*rows[:4], *(row | frozen for row in rows[4:])], timed=timed)
    assert [(each["code"], each["params"]["mode"]) for each in result["reasons"]] == [("gas_frozen_in_mode", 5)]


@pytest.mark.parametrize(
    ("nox_g_kwh", "share", "verdict"), [(8.4, 1, "fail"), (8.4, 0.5, "invalid"), (7.6, 0.5, "pass")]
)
def test_air_in_the_sample_bars_a_pass_that_it_could_have_caused(judge, nox_g_kwh, share, verdict):
    """The limit is 8.0. A kilogram of diesel in 14.5 of air leaves 14.4 % of CO2."""
    rows = scaled("nox_ppm", nox_g_kwh / weighted(modes())["nox"])
    rows = [row | {"co2_percent": round(14.4 * 14.5 * row["fuel_kg_h"] / row["air_kg_h"], 2)} for row in rows]
    rows[5] |= {gas: share * rows[5][gas] for gas in ("co_ppm", "hc_ppm", "nox_ppm", "co2_percent")}
    result = judge(rows)
    assert result["verdict"] == verdict
    assert ("gas_diluted_in_mode" in codes(result["reasons"] + result["warnings"])) is (share < 1)
