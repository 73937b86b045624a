"""What the console asks before a test starts, and after it has ended."""

import pytest

from support.rig import codes
from support.service import in_process, lane_of


@pytest.fixture
def api(archive):
    with in_process(archive, [lane_of(archive)]) as client:
        yield client


def preview(api, **order):
    response = api.post("lanes/lane-1/preview?lang=uk", json={"procedure": "smoke"} | order)
    assert response.status_code == 200, response.text
    return response.json()


def test_a_preview_gives_the_limit_or_the_refusal_and_starts_nothing(api):
    assert preview(api) == {"limit": None, "unit": "", "refusal": None}
    opacity = preview(api, limit="66%")
    assert (opacity["limit"]["value"], opacity["unit"]) == (pytest.approx(2.509, abs=0.001), "1/m")  # -ln(0.34)/0.43
    gas = preview(api, **{"procedure": "idle-gas", "class": "three-way"})
    assert (gas["limit"]["value"], gas["unit"]) == (0.5, "%")
    slip = preview(api, limit=66)["refusal"]
    assert codes(slip["reasons"]) == ["limit_slip.opacity"]
    assert "Норма" in slip["reasons"][0]["message"]
    assert "pressure_kpa" in preview(api, pressure_kpa=1013)["refusal"]["detail"]
    assert api.get("tests").json()["total"] == 0


def test_the_measurements_of_a_gas_test_give_lambda_as_the_model_does(api, archive, sootline, write):
    """The values are those of the example in the model `exhaust-lambda`, which works the same balance out apart."""
    seconds = [(2200, 0.1)] * 130 + [(800, 0.18)] * 35 + [(2200, 0.1)] * 35
    rows = (f"{second},{rpm},{co},80,14.6,1.8" for second, (rpm, co) in enumerate([(800, 0.18)] * 15 + seconds))
    trace = write("gas.csv", "\n".join(["time_s,rpm,co_percent,hc_ppm,co2_percent,o2_percent", *rows]))
    test_id = sootline("replay", trace, "--procedure", "idle-gas", "--data", archive.folder, "--json").json["id"]
    expected = sootline("budget", "exhaust-lambda", "--json").json["outputs"]["exhaust_lambda"]["value"]

    (table,) = api.get(f"tests/{test_id}/measurements").json()["blocks"]
    shown = dict(zip((each["heading"] for each in table["columns"]), table["rows"][0]["cells"], strict=True))
    assert (shown["CO₂, %"], shown["O₂, %"], shown["λ (petrol)"]) == ("14.6", "1.80", f"{expected:.3f}")


def test_the_measurements_of_a_bench_test_hold_its_curves(api, archive, sootline, write):
    table = write("points.csv", "mode,rpm,torque_nm,fuel_kg_h\n1,1000,600,13\n2,2000,300,14\n")
    test_id = sootline("replay", table, "--procedure", "bench", "--data", archive.folder, "--json").json["id"]
    curves = {
        each["title"]: each["lines"][0]["points"] for each in api.get(f"tests/{test_id}/measurements").json()["curves"]
    }
    power_kw = 62.832  # 2π · 1000 rpm · 600 N·m / 60, and the same at the second point
    assert [point[:2] for point in curves["Power, kW"]] == [
        [rpm, pytest.approx(power_kw, abs=0.01)] for rpm in (1000, 2000)
    ]
    assert curves["Specific fuel, g/kWh"][0][1] == pytest.approx(13_000 / power_kw, abs=0.1)
