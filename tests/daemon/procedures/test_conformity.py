"""From a value, its doubts and a limit to a verdict. Each expected verdict follows from the rules of ILAC-G8."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from sootline.config.notices import Notice
from sootline.daemon.metrology.decisions import Rule
from sootline.daemon.procedures.base import Origin, Setup
from sootline.daemon.procedures.conformity import given_limit, judge, judge_doubted, undated_certificates
from sootline.daemon.procedures.doubts import SATURATED, higher, lower, unknown
from sootline.daemon.procedures.meters import Meter
from sootline.daemon.procedures.options import Options
from sootline.daemon.station.profiles import load_profile

from support.models import budget
from support.rig import Rig, codes, plan_for, scene_of

CERTIFIED = "instruments: {smoke: {range: {k: 5}, calibration: {k: {expanded: 0.2, coverage_factor: 2}}}}"
UP, DOWN, VOID = Notice("may_be_higher"), Notice("may_be_lower"), Notice("says_nothing")


@pytest.fixture
def enter(sootline, write):
    def six_peaks(k_per_m, options, station=CERTIFIED):
        arguments = ["--station", write("station.yaml", station), *options.split(), "--json"]
        return sootline("enter", "smoke", *[k_per_m] * 6, *arguments).json

    return six_peaks


def test_the_rule_is_the_options_or_else_the_profiles(enter, write):
    guarded = write("guarded.yaml", "extends: dstu-4276\nrule: guarded")
    assert enter(2.4, "")["verdict"] == "measured"
    assert enter(2.4, "--limit 2.5")["verdict"] == "pass"
    assert enter(2.4, f"--limit 2.5 --profile {guarded}")["verdict"] == "fail"
    result = enter(2.4, f"--limit 2.5 --profile {guarded} --rule non-binary")
    assert (result["verdict"], result["limit"]["verified"]) == ("conditional_pass", True)


def test_a_saturated_meter_can_fail_a_vehicle_and_cannot_pass_one(enter):
    failed, barred = enter(5, "--limit 2.5"), enter(5, "--limit 6")
    assert (failed["verdict"], codes(failed["warnings"]).count("saturated")) == ("fail", 1)
    assert (barred["verdict"], codes(barred["reasons"])) == ("invalid", ["saturated_cannot_pass"])
    assert enter(5, "--limit 5.1 --rule non-binary")["verdict"] == "invalid"


def test_a_guard_band_needs_an_uncertainty(enter):
    """Six equal peaks and no certificate give a U of 0."""
    assert enter(2.45, "--limit 2.5", "{}")["verdict"] == "pass"
    result = enter(2.45, "--limit 2.5 --rule guarded", "{}")
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["rule_needs_uncertainty"])


def judged(value, *doubts, rule="simple", u_may_lack=0.0, **changes):
    """Against a limit of 2.5, with a U of 0.2."""
    measured = replace(budget(f"x: {{value: {value}, components: [{{standard: 0.1}}]}}"), coverage_factor=2, **changes)
    setup = Setup(load_profile(None, "smoke"), Options(rule=rule), Origin.ENTERED, date(2027, 1, 1))
    return judge_doubted(measured, doubts, given_limit(2.5), setup, u_may_lack=u_may_lack)


@pytest.mark.parametrize(
    ("value", "doubts", "rule", "verdict"),
    [
        (1.0, [higher(UP)], "simple", "invalid"),
        (3.0, [higher(UP)], "simple", "fail"),
        (2.6, [higher(UP)], "non-binary", "invalid"),  # it may be an outright fail
        (2.0, [higher(UP, by=0.5)], "simple", "pass"),
        (2.0, [higher(UP, by=0.51)], "simple", "invalid"),
        (2.0, [higher(UP, by=0.3), higher(UP, by=0.3)], "simple", "invalid"),
        (1.0, [lower(DOWN)], "simple", "pass"),
        (2.4, [lower(DOWN)], "non-binary", "conditional_pass"),
        (2.6, [lower(DOWN)], "non-binary", "invalid"),
        (3.0, [lower(DOWN)], "simple", "invalid"),
        (3.0, [lower(DOWN, by=0.49)], "simple", "fail"),
        (3.0, [lower(DOWN, by=0.5)], "simple", "invalid"),
        (1.0, [unknown(VOID)], "simple", "invalid"),
        (3.0, [unknown(VOID)], "simple", "invalid"),
    ],
)
def test_a_verdict_stands_only_if_it_holds_wherever_the_truth_may_lie(value, doubts, rule, verdict):
    found, notices = judged(value, *doubts, rule=rule), [doubt.notice for doubt in doubts]
    expected = (notices, []) if verdict == "invalid" else ([], notices)
    assert (found.verdict, (found.reasons, found.warnings)) == (verdict, expected)


def test_only_the_doubt_that_bars_the_verdict_is_its_reason():
    found = judged(1.0, higher(UP), lower(DOWN))
    assert (found.reasons, found.warnings) == ([UP], [DOWN])
    assert judged(3.0, SATURATED, lower_bound=True).warnings == [SATURATED.notice]
    assert judged(3.0, lower_bound=True).warnings == [SATURATED.notice]


@pytest.mark.parametrize(("value", "verdict"), [(2.2, "pass"), (2.21, "invalid"), (2.3, "invalid"), (2.31, "fail")])
def test_a_guarded_verdict_must_hold_with_what_u_may_lack(value, verdict):
    assert judged(value, rule="guarded", u_may_lack=0.1).verdict == verdict


def test_a_budget_with_no_rows_has_no_guard_band():
    assert [judged(1.0, rule=rule, rows=()).verdict for rule in ("simple", "guarded")] == ["pass", "invalid"]


@pytest.mark.parametrize(
    ("days_left", "policy", "override", "reasons", "warnings"),
    [
        (0, "block", [], [], []),
        (0, "block", ["calibration"], [], []),
        (-1, "block", [], ["calibration_expired", "calibration_blocks"], None),
        (-1, "block", ["calibration"], [], ["calibration_expired", "calibration_overridden"]),
        (-1, "warn", [], [], ["calibration_expired"]),
        (None, "block", [], [], ["calibration_not_checked"]),
    ],
)
def test_a_certificate_is_valid_through_its_last_day(write, days_left, policy, override, reasons, warnings):
    started = datetime.fromisoformat("2027-05-01T12:00Z")
    until = None if days_left is None else (started.date() + timedelta(days_left)).isoformat()
    station = {"instruments": {"smoke": {"calibration": {"valid_until": until}}}}
    profile = write("own.yaml", f"extends: dstu-4276\nchecks: {{expired_calibration: {policy}}}")
    scene = scene_of()
    plan = plan_for(scene, "smoke", str(profile), station, unattended=True, override=override)
    result = Rig(scene, replace(plan, started=started)).run()

    def about_calibration(notices):
        return [code for code in codes(notices) if code.startswith("calibration_")]

    assert about_calibration(result["reasons"]) == reasons
    assert warnings is None or about_calibration(result["warnings"]) == warnings


def test_only_a_polled_instrument_is_asked_for_its_date():
    meters = [Meter("gas", quantities=frozenset({"co_ppm"})), Meter("scales")]
    assert undated_certificates(meters) == [Notice("calibration_not_checked", instrument="gas")]


def test_a_value_with_no_limit_is_only_measured():
    assert judge(budget("x: {value: 1}"), None, Rule.SIMPLE) == ("measured", None)


def test_equal_peaks_with_no_certificate_give_no_guard_band_however_far_the_limit(sootline):
    result = sootline("enter", "smoke", *["0.5"] * 6, "--limit", 2, "--rule", "guarded", "--json").json
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["rule_needs_uncertainty"])
