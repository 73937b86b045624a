"""The shipped profiles of other countries. The sequences and their outcomes are worked by hand from each rule."""

import math
from dataclasses import replace

import GTC
import pytest

from sootline.daemon.metrology.filters import Bessel
from sootline.daemon.procedures.meters import Facts
from sootline.daemon.procedures.smoke.filtering import constants_for
from sootline.daemon.station.profiles import load_profile
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.smoke import SCENARIOS, build

from support.rig import Rig, codes, plan_for, scene_of, simulated_test
from support.traces import Press, entered, judged, rows_of, used, voids

NL, UK, US, CN, EU, R24 = "nl-apk", "uk-mot", "sae-j1667", "gb-3847", "eu-2014-45", "un-r24"
CORRECTED = {"calibration": {"k": {"expanded": 0.1, "coverage_factor": 2, "correction": 0.1}}}
OPACITY = "opacity: {standard_path: [{path_m: 0.1}]}"
BELOW = "{when: {model_year_before: 2000, engine: [spark], altitude_over_m: 1000}, value: 1, source: b}"
CERTIFIED = {"calibration": {"k": {"expanded": 0.1, "coverage_factor": 2}}}


@pytest.fixture
def enter(sootline):
    return lambda line: sootline("enter", "smoke", *line.split(), "--json")


def counted(result):
    return [cycle["number"] for cycle in result["cycles"] if cycle["used"]]


@pytest.mark.parametrize(
    ("profile", "peaks", "options", "verdict", "value", "cycles"),
    [
        (NL, "0.9", "--limit 1.5", "pass", 0.9, [1]),
        (NL, "2.8 2.4", "--limit 3.0", "pass", 2.4, [2]),
        (NL, "2.6 2.9 3.2", "--limit 3.0", "pass", 2.9, [1, 2, 3]),
        (NL, "2.4 1.8 1.7 1.6", "--limit 1.5", "fail", 1.7, [2, 3, 4]),
        (NL, "1.0", "--limit 1.5", "pass", 1.0, [1]),
        (NL, "1.2 1.1 0.7", "--limit 1.5", "pass", 1.0, [1, 2, 3]),  # the third is no fast pass
        (NL, "2.9 2.2 2.7", "--limit 2.6", "pass", 2.6, [1, 2, 3]),
        (NL, "0.9 0.9 0.9", "--first-registered 1979-12-31", "measured", 0.9, [1, 2, 3]),
        (UK, "2.2 1.9 1.6 1.4 1.2", "--limit 1.5", "pass", 1.4, [3, 4, 5]),
        (UK, "2.4 2.2 2.0 1.8 1.7 1.6", "--limit 1.5", "fail", 1.7, [4, 5, 6]),
        (NL, "1.8 1.6 1.2 1.6", "--limit 1.5", "pass", 4.4 / 3, [2, 3, 4]),
        (UK, "3.0 2.0 1.6 1.2 1.0", "--limit 1.5", "pass", 3.8 / 3, [3, 4, 5]),
        (UK, "2 2 1.4 1.4 1.4", "--limit 1.5", "pass", 1.4, [3, 4, 5]),
        (US, "2% 1% 1% 0% 1% 0%", "--limit 5 --power-kw 60", "pass", 1 / 3, [4, 5, 6]),
        (UK, "1.5", "--limit 1.5", "pass", 1.5, [1]),
        (UK, "1.6 1.5 1.4", "--limit 1.5", "pass", 1.5, [1, 2, 3]),
        (UK, "1.7 1.2 0.8 1.3", "--limit 1.5", "pass", 1.4, [1, 2, 4]),
        (UK, "1.8 1.3 0.9 0.9", "--limit 1.5", "pass", 3.1 / 3, [2, 3, 4]),
        (UK, "1.65 1.35 1.0", "--limit 1.5", "pass", 4 / 3, [1, 2, 3]),  # just 75 % of the mean
        (UK, "1.9 1.9 0.4 1.9 1.9 1.9", "--limit 1.5", "fail", 1.9, [4, 5, 6]),
        (US, "50% 47% 45% 41% 42% 43%", "--limit 40% --power-kw 200", "fail", 42, [4, 5, 6]),
        (US, "30% 25% 22% 21% 20% 19%", "--limit 20 --power-kw 60", "pass", 20, [4, 5, 6]),
        (US, "30% 25% 22% 21% 20% 19%", "--model-year 2000 --power-kw 300", "pass", 20, [4, 5, 6]),
        (US, "30% 25% 22% 24% 20% 18% 19%", "--limit 20% --power-kw 100", "pass", 19, [5, 6, 7]),
        (US, "30% 25% 22% 23% 20% 18%", "--limit 20% --power-kw 100", "fail", 61 / 3, [4, 5, 6]),
        (CN, "1.5 1.4 1.3 1.1 1.2 1.3", "--class a", "fail", 1.2, [4, 5, 6]),
        (CN, "1.5 1.4 1.3 1.1 1.2 1.29", "--class A", "pass", 3.59 / 3, [4, 5, 6]),
        (CN, "0.9 0.8 0.8 0.7 0.7 0.7", "--limit 0.7", "fail", 0.7, [4, 5, 6]),
        (R24, "1.4 1.4 1.4 1.4", "--registered-value 1.2", "pass", 1.4, [1, 2, 3, 4]),
        (R24, "1.4 1.4 1.4 1.4", "--limit 1.2", "fail", 1.4, [1, 2, 3, 4]),
        (EU, "1.9 1.8 1.7 1.6 1.6 1.5 1.4 1.3", "--limit 1.5", "pass", 1.4, [6, 7, 8]),
        (EU, "1.3 1.3 1.3 1.4 1.4 1.5 1.6 1.7", "--limit 1.5", "fail", 1.6, [6, 7, 8]),
    ],
)
def test_worked_sequences(enter, profile, peaks, options, verdict, value, cycles):
    result = enter(f"{peaks} --profile {profile} {options}").json
    assert (result["verdict"], counted(result)) == (verdict, cycles)
    assert result["result"]["value"] == pytest.approx(value)
    assert result["result"]["unit"] == ("%" if profile == US else "1/m")


@pytest.mark.parametrize(
    ("profile", "peaks", "options", "reason"),
    [
        (NL, "1.01", "--limit 1.5", "too_few_cycles"),
        (NL, "2.4 1.8 1.7", "--limit 1.5", "outside_band"),
        (NL, "2.2 2.5 2.8", "--limit 2", "outside_band"),  # a mean of just 2.5 has the narrow band
        (NL, "2.6 3.0 3.4", "--limit 3", "outside_band"),
        (UK, "2 2 2 1 1 1", "--limit 1.5", "void_among_last"),
        (US, "2.1 1.8 2.0", "--limit 5 --power-kw 200", "may_be_opacity"),
        (UK, "1.51", "--limit 1.5", "too_few_cycles"),
        (UK, "1.9 1.9 0.4", "--limit 1.5", "low_peak_to_replace"),
        (UK, "0.4 1.9 1.9", "--limit 0.3", "low_peak_to_replace"),
        (UK, "2 2 2 2 2", "--limit 1.5", "over_limit_go_on"),
        (UK, "2.4 2.2 2.0 1.8 1.7 1.0", "--limit 1.5", "low_peak_to_replace"),
        (US, "30% 25% 22% 24% 20% 18%", "--limit 20% --power-kw 200", "outside_band_percent"),
    ],
)
def test_sequences_that_must_go_on(enter, profile, peaks, options, reason):
    result = enter(f"{peaks} --profile {profile} {options}").json
    assert (result["verdict"], codes(result["reasons"])[0]) == ("invalid", reason)


@pytest.mark.parametrize(
    ("options", "verdict"),
    [("", "fail"), ("--automatic", "invalid"), ("--automatic --category n3", "fail"), ("--category M1", "fail")],
)
def test_a_light_dutch_automatic_gets_six_cycles(enter, options, verdict):
    assert enter(f"2 2.6 2 2.6 2 2.6 2.5 2.4 --profile {NL} --limit 1.5 {options}").json["verdict"] == verdict


@pytest.mark.parametrize(
    ("options", "limit", "chosen_by"),
    [
        (f"{NL} --first-registered 2008-06-30 --engine turbocharged", 3.0, ["first_registered", "engine"]),
        (f"{NL} --first-registered 1.1.1980 --engine aspirated", 2.5, ["first_registered", "engine"]),
        (f"{NL} --first-registered 01.07.2008 --engine turbocharged", 1.5, ["first_registered"]),
        (f"{NL} --first-registered 2012-01-01 --registered-value 0.5", 1.5, ["first_registered"]),
        (f"{NL} --first-registered 2012-01-01 --registered-value 1,8", 1.8, ["registered_value", "first_registered"]),
        (f"{UK} --first-registered 2008-06-30 --engine aspirated", 2.5, ["first_registered", "engine"]),
        (f"{UK} --first-registered 2007-01-01 --engine turbocharged", 3.0, ["first_registered", "engine"]),
        (f"{UK} --first-registered 31/12/2013", 1.5, ["first_registered"]),
        (f"{UK} --first-registered 2014-01-01", 0.7, ["first_registered"]),
        (f"{UK} --registered-value 0.51", 0.51, ["registered_value"]),
        (f"{UK} --registered-value 0.51 --limit 1", 1.0, []),
        *(
            (f"{US} --power-kw 200 --model-year {year}", limit, ["class", "model_year"])
            for year, limit in ((1990, 40), (1991, 30), (1996, 30), (1997, 20), (2006, 20), (2007, 5))
        ),
        *(
            (f"{US} --power-kw 200 --model-year {year} --class New-York", limit, ["class", "model_year"])
            for year, limit in ((1973, 70), (1974, 55), (1990, 55), (1991, 40))
        ),
        (f"{CN} --class a --altitude-m 1500", 1.2, ["altitude_m", "class"]),
        (f"{CN} --class a --altitude-m 1501", 1.7, ["class", "altitude_m"]),
        (f"{CN} --class b", 0.7, ["class"]),
        (f"{CN} --class b --altitude-m 2000", 1.2, ["class", "altitude_m"]),
        ("dstu-4276 --class gas-diesel-aspirated", 1.7, ["class"]),
        ("dstu-4276 --class gas-diesel-turbocharged", 2.0, ["class"]),
        ("dstu-4276 --engine aspirated --registered-value 1.1", 1.1, ["registered_value"]),
        (f"{R24} --registered-value 1.2", 1.7, ["registered_value"]),
        (f"{EU} --engine turbocharged", 3.0, ["engine"]),
        (f"{EU} --engine turbocharged --first-registered 2008-07-01", 3.0, ["first_registered", "engine"]),
        (f"{EU} --engine turbocharged --first-registered 2008-07-02", 1.5, ["first_registered"]),
        (f"{EU} --class turbocharged --first-registered 2018-01-01", 1.5, ["first_registered"]),
        (f"{EU} --class euro-6 --first-registered 2016-01-01", 0.7, ["class"]),
    ],
)
def test_the_vehicle_chooses_its_limit(enter, options, limit, chosen_by):
    judged_against = enter(f"0.1 0.1 0.1 0.1 0.1 0.1 --profile {options}").json["limit"]
    assert judged_against["value"] == limit
    assert judged_against.get("strict", False) == options.startswith(CN)
    assert set(judged_against.get("chosen_by", ())) == set(chosen_by)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (NL, "Give --first-registered."),
        (f"{NL} --registered-value 1.2", "Give --first-registered."),
        (f"{UK} --first-registered 2001-05-01", "Give --engine."),
        (f"{EU} --first-registered 2001-05-01", "Give --engine."),
        (US, "Give --model-year, --power-kw."),
        (f"{US} --limit 20%", "Give --power-kw."),
        (CN, "Give --class."),
        (f"{CN} --class a --pressure-kpa 80", "Give --altitude-m."),
        (f"{CN} --class c", "has no class `c`"),
        (f"{EU} --class gas-diesel-aspirated", "has no class"),
        (f"{UK} --first-registered 1/7/2008", "either of two days"),
        (f"{UK} --first-registered 2008", "not a whole date"),
        (f"{UK} --first-registered 25.12.95", "four digits"),
        (f"{UK} --first-registered 2008-13-01", "not a whole date"),
        (f"{UK} --first-registered 2181-01-01", "lies in the future"),
        (f"{US} --power-kw 200 --model-year 2107", "lies in the future"),
        (f"{US} --power-kw 200 --model-year 97", "--model-year"),
        (f"{US} --power-kw 2,500 --limit 20", "may be in thousands"),
        (f"{US} --power-kw 200 --limit 2.5%", "not in 1/m"),
        (f"{US} --power-kw 200 --limit 2.5", "not in 1/m"),
        (f"{US} --power-kw 200 --limit 20 --ambient-c 68 --pressure-kpa 101", "give --ambient-c 20."),
        (f"{UK} --registered-value 51", "outside 0-10"),
    ],
)
def test_a_missing_or_mistyped_fact_is_refused_before_the_test(sootline, archive, options, said):
    ran = sootline("enter", "smoke", "0.5", "--profile", *options.split(), "--data", archive.folder)
    assert (ran.status, said in " ".join(ran.err.split())) == (2, True), ran.err
    assert not list(archive.folder.rglob("*.jsonl"))


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        (f"{NL} --first-registered 1975-01-01", "vehicle_exempt"),
        (f"{UK} --first-registered 2016-01-01 --registered-value 5.1", "limit_above_vehicle"),
        (f"{US} --power-kw 200 --model-year 2010 --limit 40%", "limit_above_vehicle"),
        (f"{EU} --class euro-6 --registered-value 5.1", "limit_above_vehicle"),
        ("dstu-4276 --engine aspirated --registered-value 5.1", "limit_above_vehicle"),
        (f"{EU} --class before-1980 --first-registered 2018-01-01", "exempt_despite_facts"),
        (f"{EU} --engine turbocharged --model-year 2018", "model_year_not_used"),
        (f"{CN} --class a --registered-value 2", "registered_value_not_used"),
        (f"{CN} --class a --ambient-c 20", "not_recorded"),
        (f"{US} --power-kw 200 --limit 40%", "typed_as_k"),
        (f"{UK} --first-registered 2016-01-01", "limit_unverified"),
    ],
)
def test_warnings(enter, options, warning):
    assert warning in codes(enter(f"0.1 0.1 0.1 0.1 0.1 0.1 --profile {options}").json["warnings"])


def test_the_terminal_says_which_facts_chose_the_limit(sootline):
    dutch = sootline("enter", "smoke", "0.9", "--profile", NL, "--first-registered", "2012-03-01", "--lang", "uk").out
    assert "перша реєстрація 01.03.2012" in dutch
    assert "Достроковий" in dutch
    plate = sootline("enter", "smoke", *["1.4"] * 4, "--profile", R24, "--registered-value", "1.2").out
    assert "with an allowance of 0.5" in plate
    assert "not equal to it" in sootline("enter", "smoke", *["1"] * 3, "--profile", CN, "--class", "a").out


def test_a_fast_pass_takes_its_scatter_from_the_laboratory_or_says_that_it_has_none(write):
    alone = entered("0.9", CERTIFIED, NL, limit=1.5)
    assert "no_repeatability" in codes(alone["warnings"])
    assert (alone["fast_pass"], alone["result"]["standard_uncertainty"]) == (True, pytest.approx(0.05))
    profile = write("own.yaml", f"extends: {NL}\npooled_repeatability: {{deviation: 0.12, dof: 300}}")
    pooled = entered("0.9", CERTIFIED, str(profile), limit=1.5)
    assert "no_repeatability" not in codes(pooled["warnings"])
    assert pooled["result"]["standard_uncertainty"] == pytest.approx(0.13)


@pytest.mark.parametrize(
    ("profile", "peaks", "smoke", "rule", "verdict"),
    [
        (NL, "0.95", CORRECTED, "simple", "invalid"),  # it is 1.05
        (NL, "0.9", CORRECTED, "simple", "pass"),
        (UK, "1.45", CORRECTED, "simple", "invalid"),
        (UK, "1.6 1.4 1.35", CORRECTED, "simple", "invalid"),  # it goes on, and does not fail at three
        (UK, "1.45", CERTIFIED, "guarded", "invalid"),
        (UK, "1.2", CERTIFIED, "guarded", "invalid"),  # one peak's scatter is not known
        (UK, "1.1", CERTIFIED, "guarded", "pass"),
        (UK, "1.45 1.45 1.45", CERTIFIED, "guarded", "invalid"),
        (UK, "1.45 1.45 1.45", CERTIFIED, "non-binary", "conditional_pass"),
        (UK, "4.0 3.1 2.6 2.5 2.5 2.5", CERTIFIED, "guarded-rejection", "fail"),  # at three, U is wide enough to pass
        (UK, "1.45 " * 6, CERTIFIED, "guarded", "fail"),
        (NL, "0.8", {"range": {"k": 0.8}}, "simple", "invalid"),
    ],
)
def test_an_early_end_goes_by_the_corrected_value_and_the_decision_rule(profile, peaks, smoke, rule, verdict):
    assert entered(peaks, smoke, profile, limit=1.5, rule=rule)["verdict"] == verdict


def trace(ks, **press):
    return rows_of([Press(k, **{"rest_s": 10.0, "hold_s": 2.5} | press) for k in ks])[0]


def test_a_puff_with_no_speed_signal_is_no_fast_pass():
    assert counted(judged(trace([0.8] * 3), profile=NL, limit=1.5)) == [1]
    assert counted(judged(trace([0.8] * 3), columns=["k"], profile=NL, limit=1.5)) == [1, 2, 3]


def test_a_log_that_goes_on_to_show_the_probe_was_not_in_takes_back_a_fast_pass():
    result = judged(trace([0.7, 2.4, 2.4]), profile=NL, limit=1.5)
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["smoke_came_later"])


def test_dutch_governed_speeds_must_agree():
    def test(lowest_rpm):
        rows, _ = rows_of([Press(2, rest_s=10, top_rpm=rpm) for rpm in (4000, 3750, lowest_rpm)], noise_rpm=0)
        return judged(rows, profile=NL, limit=1.5)

    assert test(3610)["verdict"] == "fail"
    assert "speeds_differ" in codes(test(3590)["reasons"])


@pytest.mark.parametrize(
    ("profile", "options", "press", "fault"),
    [
        (R24, {}, {"rise_s": 1.0, "hold_s": 0.1, "rest_s": 1.5}, None),
        (EU, {}, {"rise_s": 1.0, "hold_s": 0.1, "rest_s": 1.5}, None),
        ("dstu-4276", {}, {"rest_s": 1.5}, "short_rest"),
        (EU, {"category": "N1"}, {"rest_s": 7}, None),
        (EU, {"category": "N3"}, {"rest_s": 7}, "short_rest"),
        (EU, {"category": "M2"}, {"rest_s": 9}, None),
        (NL, {}, {"rest_s": 7}, "short_rest"),
        (US, {"power_kw": 200}, {"rest_s": 2.5}, "short_rest"),
        (EU, {"governed_rpm": 4500}, {}, "low_speed"),
        (EU, {"governed_rpm": 4500, "automatic": True}, {}, None),
        (EU, {"governed_rpm": 4400, "automatic": True}, {"hold_s": 0.1}, None),
        (EU, {"governed_rpm": 4700, "automatic": True}, {}, "low_speed"),
        (EU, {"governed_rpm": 4700, "automatic": True, "target_rpm": 3000}, {}, None),
        (EU, {"governed_rpm": 4500, "automatic": True, "target_rpm": 3200}, {}, "low_speed"),
        (R24, {"governed_rpm": 4500, "automatic": True}, {}, "low_speed"),
        (CN, {"rated_rpm": 3000}, {}, None),
        (CN, {"rated_rpm": 3100}, {}, "low_speed"),
    ],
)
def test_what_each_method_asks_of_the_pedal(profile, options, press, fault):
    result = judged(trace([2.0] * 6, **press), profile=profile, limit=10 if profile == US else 1.5, **options)
    assert voids(result).get(2) == (fault and [fault])
    assert result["verdict"] == ("invalid" if fault else "fail")
    assert not {"timing_rest", "timing_pressed"} & set(codes(result["warnings"])) or fault


@pytest.mark.parametrize(("power_kw", "k"), [(74.9, 4.375), (75, 2.936), (149.5, 2.936), (150, 2.188), (225, 1.757)])
def test_twenty_percent_is_another_k_at_each_standard_path(power_kw, k):
    result = entered([str(k)] * 6, profile=US, power_kw=power_kw, limit=30)
    assert result["result"]["value"] == pytest.approx(20, abs=0.005)


@pytest.mark.parametrize("smoke", [{"path_length_m": 0.43}, {"driver": "nanhua-nht6"}])
def test_a_meters_opacities_go_to_the_standard_path_before_they_are_averaged(smoke):
    result = entered("60% 60% 60% 57% 60% 63%", smoke, US, power_kw=200, limit="20%")
    standard = [100 * (1 - (1 - n / 100) ** (0.102 / 0.43)) for n in (57, 60, 63)]
    assert result["result"]["value"] == pytest.approx(sum(standard) / 3)
    assert [cycle["peak_standard_n"] for cycle in result["cycles"][3:]] == pytest.approx(standard)
    assert (result["verdict"], result["limit"]["value"]) == ("pass", 20)


def test_the_budget_at_the_standard_path_agrees_with_gtc():
    smoke = CORRECTED | {"path_length_m": 0.43}
    result = entered("2.0 2.0 2.0 1.9 2.0 2.2", smoke, US, power_kw=200, limit=20)["result"]
    mean = GTC.type_a.estimate([100 * (1 - math.exp(-0.102 * k)) for k in (1.9, 2.0, 2.2)])
    expected = 100 - (100 - mean) * GTC.exp(-0.102 * GTC.ureal(0.1, 0.05))
    assert (result["value"], result["standard_uncertainty"]) == pytest.approx((expected.x, expected.u))


@pytest.mark.parametrize(("density", "factor"), [(1.1567, 1.0), (1.1, 0.845), (1.35, 1 / 0.96304)])
def test_the_mean_is_corrected_for_the_airs_density(density, factor):
    air = {"ambient_c": 20, "pressure_kpa": density * 0.28705 * 293.15}
    result = entered("20% " * 6, profile=US, power_kw=200, limit=40, **air)
    assert result["opacity"]["density_factor"] == pytest.approx(factor, abs=0.0005)
    assert result["result"]["value"] == pytest.approx(100 * (1 - 0.8**factor), abs=0.01)
    assert ("density_outside" in codes(result["warnings"])) == (density > 1.24)


def test_the_water_in_the_air_is_left_out_of_its_density():
    result = entered(
        "20% " * 6, profile=US, power_kw=200, limit=40, ambient_c=20, pressure_kpa=100, humidity_percent=50
    )
    assert result["opacity"]["air_density_kg_m3"] == pytest.approx((100 - 2.339 / 2) / 0.28705 / 293.15, abs=1e-4)


def test_a_whole_number_is_neither_an_opacity_nor_a_k(enter):
    ran = enter(f"5 4 4 3 3 4 --profile {US} --power-kw 200 --model-year 2010")
    assert (ran.status, "Write 5% for an opacity" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("response_s", "limit", "verdict"), [(1, 20, "invalid"), (1, 5, "fail"), (0.2, 5, "invalid"), (0.5, 20, "pass")]
)
def test_a_meter_with_another_response_settles_only_one_side(response_s, limit, verdict):
    result = entered("10% " * 6, {"response_s": response_s}, US, power_kw=200, limit=limit)
    assert result["verdict"] == verdict
    assert "response_not_checked" not in codes(result["warnings"])


def test_a_doubts_bound_is_taken_to_the_standard_path():
    """The zero is 0.1 1/m low, so the smoke may be 0.15 1/m higher: at 127 mm that is 1.5 points."""
    rows = [row | {"k": row["k"] - 0.1} for row in trace([2.0, 1.85, 1.75, 1.7, 1.7, 1.7])]
    verdicts = [judged(rows, columns=["k", "rpm"], profile=US, power_kw=300, limit=n)["verdict"] for n in (19.8, 20)]
    assert verdicts == ["invalid", "pass"]  # 1.6 1/m is 18.39 %, and 1.75 1/m is 19.93 %


def test_the_j1667_filter_has_the_published_constants():
    meter = Facts(physical_response_s=0.02, electrical_response_s=0.01)
    assert constants_for(meter, load_profile(US, "smoke").filter) == pytest.approx((0.0007295, 0.905719), rel=1e-4)


def test_a_slower_meter_is_made_up_to_the_same_half_second():
    bessel = Bessel(
        *constants_for(Facts(physical_response_s=0.3, electrical_response_s=0), load_profile(US, None).filter)
    )
    step = [bessel.step(1.0) for _ in range(100)]
    assert sum(0.1 <= each < 0.9 for each in step) / 100 == pytest.approx(0.4, abs=0.015)  # √(0.5² - 0.3²)


@pytest.mark.parametrize("meter_path_m", [0.102, 0.43])
@pytest.mark.parametrize(("lasts_s", "peak"), [(0.3, 30.02), (0.5, 42.15), (1.0, 50.11)])
def test_the_j1667_filter_gives_the_peaks_of_square_puffs(lasts_s, peak, meter_path_m):
    rows, starts = rows_of([Press(0, rest_s=4)] * 6, rate_hz=100)
    in_puff = {round(100 * start_s) + 50 + step for start_s in starts for step in range(round(100 * lasts_s))}
    shown = 100 * (1 - 0.5 ** (meter_path_m / 0.102))
    rows = [row | {"n": shown * (index in in_puff)} for index, row in enumerate(rows)]
    raw = {
        "filter": "bessel",
        "physical_response_s": 0.02,
        "electrical_response_s": 0.01,
        "path_length_m": meter_path_m,
    }
    result = judged(rows, columns=["n", "rpm"], profile=US, smoke=raw, power_kw=200, limit=40)
    assert result["result"]["value"] == pytest.approx(peak, abs=0.006)
    assert result["verdict"] == ("pass" if peak < 40 else "fail")


@pytest.mark.parametrize(("scenario", "verdict"), [("clean", "pass"), ("smoky", "fail")])
@pytest.mark.parametrize(
    ("profile", "cycles"), [(NL, (1, 5)), (UK, (1, 6)), (US, (6, 6)), (CN, (6, 6)), (R24, (6, 7)), (EU, (6, 6))]
)
def test_a_simulated_vehicle_passes_and_fails_live(profile, cycles, scenario, verdict):
    _, result = simulated_test(scenario=scenario, profile=profile)
    assert (result["verdict"], voids(result)) == (verdict, {})
    assert len(result["cycles"]) <= cycles[verdict == "fail"]
    assert not [code for code in codes(result["warnings"]) if code.startswith("timing_")]


def test_the_operator_is_told_what_the_rule_waits_for():
    scene = scene_of(scenario="smoky", profile=UK)
    rig = Rig(scene, plan_for(scene, profile=UK))
    seen = {}
    for second in range(1, 120):
        rig.run_until(second)
        view = rig.session.view()
        if view["waiting"]:
            seen[tuple(view["progress"].values())] = view["waiting"]["code"]
    assert list(seen) == [(1, 3), (2, 3), (3, 3), (4, 6), (5, 6), (6, 6)]
    assert list(seen.values()) == ["fast_pass_open", *["too_few_cycles"] * 2, *["over_limit_go_on"] * 3]


def test_a_slow_engine_is_held_at_its_governor_for_the_prescribed_time():
    slow = replace(SCENARIOS["clean"], idle_rpm=550, governed_rpm=2200, spin_up_s=2.0)
    scene = build(slow, Casting(prompted=True, profile=NL))
    (cycle,) = Rig(scene, plan_for(scene, profile=NL)).run()["cycles"]
    assert cycle["rise_s"] > 1.5
    assert 2 <= cycle["held_s"] <= 5  # the window of the profile


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (OPACITY, "they are in 1/m"),
        (f"{OPACITY}\nlimits: null\nacceptance: {{band_per_m: null}}", "give `given_limit` in %"),
        ("limit_by_vehicle: {rows: [{value: 25, source: a}]}", "25 in `limit_by_vehicle` is outside"),
        (
            "limit_by_vehicle: {default_class: texas, rows: [{when: {class: ohio}, value: 2, source: a}]}",
            "no row is for",
        ),
        *(
            (f"limit_by_vehicle: {{rows: [{{when: {above}, value: 2, source: a}}, {BELOW}]}}", "row 2 is never reached")
            for above in ("{}", "{model_year_before: 2001}", "{engine: [spark, aspirated]}", "{altitude_over_m: 900}")
        ),
        ("acceptance: {band_percent: 5}", "need `opacity`"),
        ("acceptance: {go_on_while_over_until: 3}", "must lie between"),
        ("by_vehicle: [{when: {heavy: true}, void: {rest_under: 10}}]", "`void.rest_under` under `by_vehicle`"),
        ("by_vehicle: [{when: {hevy: true}}]", "Did you mean `heavy`?"),
    ],
)
def test_a_mistake_in_a_countrys_rule_is_named(enter, write, text, said):
    ran = enter(f"1 1 1 1 --profile {write('own.yaml', 'extends: dstu-4276' + chr(10) + text)}")
    assert (ran.status, said in " ".join(ran.err.split())) == (2, True), ran.err


def test_a_profile_that_lengthens_the_rest_is_prompted_so(write):
    profile = write("own.yaml", f"extends: {EU}\ntiming: {{rest_s: [12, 16]}}\nacceptance: {{min_cycles: 3}}")
    _, result = simulated_test(profile=str(profile))
    assert "timing_rest" not in codes(result["warnings"])
    assert len(used(result)) == 3


def test_a_clipped_puff_is_no_fast_pass():
    rows = [row | {"k": min(row["k"], 2.5)} for row in trace([5.8])]
    result = judged(rows, columns=["k", "rpm"], profile=UK, limit=3)
    assert (result["verdict"], "fast_pass_withheld" in codes(result["reasons"])) == ("invalid", True)
    assert simulated_test(scenario="display-stops-below-limit", profile=NL)[1]["verdict"] == "invalid"


@pytest.mark.parametrize(
    ("after_press_s", "verdict", "reason"),
    [(7.0, "fail", None), (5.0, "invalid", "cycle_cut"), (1.2, "invalid", "cycle_cut")],
)
def test_a_log_that_ends_inside_its_smokiest_cycle_does_not_pass(after_press_s, verdict, reason):
    rows, starts = rows_of([1.4, 1.35, 1.4, 1.45, 1.5, 2.1])
    result = judged([row for row in rows if row["time_s"] < starts[-1] + after_press_s], profile=EU, limit=1.5)
    assert result["verdict"] == verdict
    assert codes(result["reasons"])[-1:] == ([reason] if reason else [])


@pytest.mark.parametrize(
    ("ks", "verdict", "cycles"),
    [
        ([2.4, 2.1, 1.9, 1.7, 1.55, 1.45, 1.4, 1.35], "pass", [6, 7, 8]),
        ([1.2, 1.3, 1.35, 1.4, 1.45, 1.5, 1.65, 1.7, 1.75], "fail", [7, 8, 9]),
        ([2.1, 2.0, 2.05, 2.0, 1.95, 2.0, 2.05, 0.0, 0.0], "fail", [5, 6, 7]),  # the probe was taken out
        ([1.3, 1.2, 1.25, 1.2, 1.15, 1.2, 3.0], "invalid", []),
    ],
)
def test_the_last_three_cycles_of_a_trace_count(ks, verdict, cycles):
    result = judged(trace(ks), profile=EU, limit=1.5)
    assert (result["verdict"], counted(result)) == (verdict, cycles)


def test_a_replay_takes_no_limit_and_no_opacity_into_another_unit(enter, sootline, write):
    def refusal(options):
        recording = enter(f"7% 7% 7% --profile {US} --limit 5 --power-kw 250 {options}").json["recording"]
        return sootline("replay", recording, "--profile", EU).err, recording

    assert "type its values" in " ".join(refusal("")[0].split())
    said, recording = refusal(f"--station {write('lane.yaml', 'instruments: {smoke: {path_length_m: 0.127}}')}")
    assert "Give the limit anew" in " ".join(said.split())
    again = sootline("replay", recording, "--profile", EU, "--limit", "0.5", "--json").json
    assert (again["verdict"], again["result"]["value"]) == ("fail", pytest.approx(-math.log(0.93) / 0.127))


def test_a_result_just_at_a_strict_limit_has_no_chance_of_conforming(enter):
    assert enter(f"1.2 1.2 1.2 --profile {CN} --class a").json["limit"]["conformance_probability"] == 0


@pytest.mark.parametrize(
    ("tops_rpm", "options", "verdict"),
    [
        ([3000, 3020, 2990, 3010, 3000, 2980], {}, "pass"),
        ([3000, 2850, 2900, 3080, 2950, 3020], {}, "invalid"),
        ([3000, 2850, 2900, 3080, 2950, 3020], {"governed_rpm": 2950}, "pass"),
    ],
)
def test_brief_presses_must_show_that_they_reached_the_governor(tops_rpm, options, verdict):
    rows, _ = rows_of([Press(1.0, rise_s=0.7, hold_s=0.1, top_rpm=rpm) for rpm in tops_rpm])
    result = judged(rows, profile=R24, limit=2.5, **options)
    assert (result["verdict"], "governor_not_seen" in codes(result["reasons"])) == (verdict, verdict == "invalid")
