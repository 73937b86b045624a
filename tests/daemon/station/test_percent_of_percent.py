"""A bare percentage on a quantity that is itself in %."""

import pytest

from sootline.config.documents import SHIPPED
from sootline.daemon.metrology.specs import ComponentSpec
from sootline.simulators.scene import Casting, build_scene

OPACITIES = ("smoke", *["30%"] * 6)
GASES = ("idle-gas", "0.4/90", "0.2/60")


def warned(document):
    return [each["params"] for each in document["warnings"] if each["code"] == "percent_of_percent"]


@pytest.fixture
def enter(sootline, write):
    def with_certificate(test, lines):
        role = "smoke" if test[0] == "smoke" else "gas"
        station = write("station.yaml", f"instruments:\n  {role}:\n    calibration: {{{lines}}}")
        return sootline("enter", *test, "--station", station, "--json").json

    return with_certificate


@pytest.mark.parametrize(
    ("test", "line", "written", "budget", "as_a_part", "as_absolute"),
    [
        (OPACITIES, "n: {{{}, coverage_factor: 2}}", "expanded: 2.0%", "n_direct", 0.3, 1.0),
        (OPACITIES, "n: {{standard: 0, components: [{{{}}}]}}", "standard: 1%", "n_direct", 0.3, 1.0),
        (GASES, "co_percent: {{{}}}", "half_width: 0.06 %", "co_idle", 0.00024 / 3**0.5, 0.06 / 3**0.5),
    ],
)
def test_it_is_a_part_of_the_reading_and_both_spellings_work(
    enter, test, line, written, budget, as_a_part, as_absolute
):
    (spellings,) = warned(enter(test, line.format(written)))
    assert spellings["written"] == written
    for spelling, expected in (("written", as_a_part), ("relative", as_a_part), ("absolute", as_absolute)):
        result = enter(test, line.format(spellings[spelling]))
        assert result["budgets"][budget]["standard_uncertainty"] == pytest.approx(expected)
        assert bool(warned(result)) == (spelling == "written")


def test_no_warning_for_another_unit_or_a_line_that_is_not_used(enter):
    assert not warned(enter(("smoke", *["0.8"] * 6), "k: {standard: 2%}, n: {standard: 2%}"))
    assert not warned(enter(GASES, "hc_ppm: {half_width: 5%}, co2_percent: {half_width: 5%}"))


def test_on_the_bench(sootline, write):
    station = write("station.yaml", "instruments: {gas: {calibration: {co2_percent: {half_width: 0.5%}}}}")
    table = write("points.csv", "mode,rpm,torque_nm,co2_percent\n1,1500,300,8.1\n2,2000,300,8.4\n")
    result = sootline("replay", table, "--procedure", "bench", "--station", station, "--json").json
    assert [each["place"] for each in warned(result)] == ["gas, calibration.co2_percent"]


def test_in_a_budget_file(sootline, write):
    inputs = "{n: {value: 30, unit: '%', components: [{standard: 2%}]}, m: {value: 3, components: [{standard: 2%}]}}"
    document = sootline("budget", write("model.yaml", f"inputs: {inputs}\noutputs: {{y: n * m}}"), "--json").json
    assert [each["place"] for each in warned(document)] == ["n"]


def test_nothing_that_is_shipped_warns(sootline):
    for path in (SHIPPED / "models").glob("*.yaml"):
        assert "percent_of_percent" not in sootline("budget", path, "--json").out, path.name
    for procedure in ("smoke", "idle-gas", "bench"):
        scene = build_scene(procedure, Casting())
        for instrument in scene.instruments.values():
            for quantity, line in instrument.get("calibration", {}).items():
                if quantity == "n" or quantity.endswith("_percent"):
                    for part in (line, *line.get("components", ())):
                        own = {key: value for key, value in part.items() if key in ComponentSpec.model_fields}
                        assert not ComponentSpec(**own).percent_spellings(), quantity
