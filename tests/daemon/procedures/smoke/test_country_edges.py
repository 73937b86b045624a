"""The edges of the rules that see the limit, of the standard path, and of a profile's conditions."""

import math
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from sootline.daemon.api.arguments import plan
from sootline.daemon.procedures.base import Origin
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.smoke import SCENARIOS, build
from sootline.simulators.smoke_cell import Optics

from support.rig import Rig, codes, plan_for
from support.traces import Press, entered, judged, rows_of, used, voids

NL, UK, US = "nl-apk", "uk-mot", "sae-j1667"
THIN_AIR = {"ambient_c": 20, "pressure_kpa": 1.1 * 0.28705 * 293.15}  # K is multiplied by 0.845


def test_a_void_cycle_is_no_fast_pass_and_uses_up_no_chance_of_one():
    rows, _ = rows_of([Press(0.8, rise_s=5, rest_s=10), Press(0.9, rest_s=10)])
    result = judged(rows, profile=UK, limit=1.5)
    assert (result["verdict"], used(result), voids(result)) == ("pass", [0.9], {1: ["slow_press"]})


def test_an_early_pass_that_the_zeros_drift_takes_away_is_no_fail(write):
    """The peak is about 1.25 with a U of 0.055. A drift of about 0.1 1/m then makes U over 0.11."""
    profile = write("own.yaml", f"extends: {UK}\npooled_repeatability: {{deviation: 0.01, dof: 300}}")
    scene = build(replace(SCENARIOS["clean"], optics=Optics(drift_per_m_per_s=0.005)), Casting(prompted=True))
    result = Rig(scene, plan_for(scene, profile=str(profile), limit=1.33, rule="guarded")).run()
    assert (result["verdict"], codes(result["reasons"]), len(result["cycles"])) == ("invalid", ["early_pass_lost"], 1)


def test_an_exempt_vehicle_does_not_go_on(write):
    rows = "limit_by_vehicle: {rows: [{value: null, source: exempt}]}"
    result = entered("4 4 4", profile=str(write("own.yaml", f"extends: {UK}\n{rows}")))
    assert (result["verdict"], "vehicle_exempt" in codes(result["warnings"])) == ("measured", True)
    assert entered("9% 9% 9%", profile=str(write("us.yaml", f"extends: {US}\n{rows}")), power_kw=90)["limit"] is None


@pytest.mark.parametrize(("peaks", "void"), [("2.6 2.6 1.9", {3: ["smoke_dropped"]}), ("2.2 2.2 1.7", {})])
def test_a_typed_fall_is_doubted_only_beyond_the_band(peaks, void):
    assert voids(entered(peaks, profile=NL, limit=2.0)) == void


def test_a_band_that_is_set_to_null_takes_its_steps_with_it(write):
    profile = write("own.yaml", f"extends: {NL}\nacceptance: {{band_per_m: null}}")
    assert entered("2.6 3.0 3.4", profile=str(profile), limit=2.8)["verdict"] == "fail"


def test_a_plan_gives_the_limit_in_its_own_unit():
    limit = plan("smoke", None, US, {"limit": "20%", "power_kw": 90}, Origin.ENTERED).limit()
    assert (limit.value, limit.unit) == (20, "%")


def test_the_result_says_how_its_opacity_came_about():
    result = entered("20% 20% 20%", profile=US, power_kw=90, limit=40, ambient_c=20)
    assert result["opacity"] == {
        "standard_path_m": 0.076,
        "chosen_by": {"power_kw": 90},
        "meter_path_m": 0.076,
        "air_density_kg_m3": None,
        "density_factor": 1,
    }
    (warning,) = (each for each in result["warnings"] if each["code"] == "density_not_corrected")
    assert warning["params"] == {"options": ["--pressure-kpa"]}
    assert entered("20% 20% 20%", profile=US, power_kw=90, limit=40, pressure_kpa=80)["opacity"]["density_factor"] == 1


@pytest.mark.parametrize(("typed_n", "side"), [(40.0, 1), (10.0, -1)])
def test_a_doubt_reaches_just_as_far_as_its_k_does_at_the_standard_path(typed_n, side):
    """K is typed as 2, and N as another smoke. The verdict stands only for a limit beyond both."""
    other_k = -math.log(1 - typed_n / 100) / 0.127
    other_result = 100 * (1 - math.exp(-other_k * 0.127 / 1.18302))

    def verdict(limit):
        return entered([f"2.00/{typed_n}"] * 3, profile=US, power_kw=300, limit=limit, **THIN_AIR)["verdict"]

    assert verdict(other_result - side * 0.02) == "invalid"
    assert verdict(other_result + side * 0.02) == ("pass" if side > 0 else "fail")


@pytest.mark.parametrize(("later", "warned"), [("23.5%", True), ("23%", False)])
def test_a_later_peak_is_held_against_the_limit_in_the_same_air(later, warned):
    """In this air a meter shows 23.2 % for a vehicle that is just at 20 %."""
    result = entered(f"{'22% ' * 6} {later}", profile=US, power_kw=300, limit=20, **THIN_AIR)
    assert (result["verdict"], "later_cycles_fail" in codes(result["warnings"])) == ("pass", warned)


def test_a_row_may_name_categories_and_a_missing_one_is_asked_for(sootline, write):
    rows = "[{when: {category: [M1, N1]}, value: 1, source: light}, {when: {category: [N3]}, value: 2, source: lorry}]"
    profile = write("own.yaml", f"extends: {UK}\nlimit_by_vehicle: {{rows: {rows}}}")
    limits = [entered("0.1", profile=str(profile), category=each)["limit"]["value"] for each in ("N1", "N3")]
    assert limits == [1, 2]
    assert "Give --category." in " ".join(sootline("enter", "smoke", "0.1", "--profile", profile).err.split())


@pytest.mark.parametrize("when", ["{model_year_before: 2000}", "{engine: [spark]}", "{altitude_over_m: 900}"])
def test_a_row_that_repeats_the_conditions_above_it_is_refused(sootline, write, when):
    row = f"{{when: {when}, value: 1, source: a}}"
    profile = write("own.yaml", f"extends: {UK}\nlimit_by_vehicle: {{rows: [{row}, {row}]}}")
    assert "row 2 is never reached" in " ".join(sootline("enter", "smoke", "0.1", "--profile", profile).err.split())


def test_a_path_that_fits_no_vehicle_is_named(sootline, write):
    paths = "opacity: {standard_path: [{when: {power_under_kw: 75}, path_m: 0.051}]}"
    profile = write("own.yaml", f"extends: {US}\n{paths}")
    ran = sootline("enter", "smoke", "1%", "--profile", profile, "--power-kw", 80, "--limit", 20)
    assert (ran.status, "has no standard path" in " ".join(ran.err.split())) == (2, True)


def test_a_new_vehicle_is_not_in_the_future():
    today = datetime.now(UTC).date()
    facts = {"first_registered": today + timedelta(days=1), "model_year": today.year + 2}
    assert entered("0.1", profile=UK, **facts)["verdict"] == "pass"


@pytest.mark.parametrize(
    ("profile", "options"),
    [
        (UK, {"first_registered": "2016-01-01", "registered_value": 0.7}),
        (NL, {"first_registered": "2016-01-01", "model_year": 2016}),
        ("eu-2014-45", {"class": "euro-6", "first_registered": "2016-01-01"}),
        ("eu-2014-45", {"engine": "turbocharged", "first_registered": "2001-01-01", "model_year": 2001}),
        ("eu-2014-45", {}),
        ("dstu-4276", {"engine": "turbocharged", "model_year": 2001, "registered_value": 3}),
    ],
)
def test_facts_that_agree_earn_no_warning(profile, options):
    about_facts = {"limit_above_vehicle", "vehicle_exempt", "exempt_despite_facts", "model_year_not_used"}
    warnings = codes(entered("0.1 " * 6, profile=profile, **options)["warnings"])
    assert not {*about_facts, "registered_value_not_used"} & set(warnings)
