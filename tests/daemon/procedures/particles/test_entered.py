"""`enter particles`: the two rules, the spellings of a large count, and the budget."""

import math

import pytest
from GTC import type_a, ureal

import sootline.daemon.api as api

from support.rig import codes

DUTCH = "--profile nl-apk-particles"


@pytest.fixture
def enter(sootline):
    return lambda line, *more: sootline("enter", "particles", *line.split(), *more, "--json")


@pytest.fixture
def station(write):
    return lambda counter, more="": ("--station", write("station.yaml", f"instruments:\n  counter: {counter}\n{more}"))


def own(notices):
    return [code.removeprefix("particles.") for code in codes(notices) if code != "budget_incomplete"]


@pytest.mark.parametrize(
    ("line", "verdict", "value", "rule"),
    [
        ("200000 300000 220000", "pass", 240_000, "all_phases"),
        ("40000", "pass", 40_000, "fast_pass"),
        ("49999", "pass", 49_999, "fast_pass"),
        ("50000 300000 400000", "pass", 250_000, "all_phases"),
        ("250000 250000 250003", "fail", 250_001, "all_phases"),
        ("2000000 5000 4000", "fail", 669_666.667, "all_phases"),
        ("40000 --limit 80001", "pass", 40_000, "fast_pass"),
        ("40000 35000 36000 --limit 30000", "fail", 37_000, "all_phases"),
        (f"1000000 {DUTCH}", "pass", 1_000_000, "all_phases"),
        (f"1000001 {DUTCH}", "fail", 1_000_001, "all_phases"),
        (f"2500000 {DUTCH}", "fail", 2_500_000, "all_phases"),
    ],
)
def test_the_rule_of_each_country(enter, line, verdict, value, rule):
    result = enter(line).json
    assert (result["verdict"], result["decided_by"], result["room_per_cm3"]) == (verdict, rule, None)
    assert result["result"]["value"] == pytest.approx(value, abs=1e-3)
    assert all(phase["used"] for phase in result["cycles"])


@pytest.mark.parametrize(
    ("line", "reasons"),
    [
        ("50000", ["too_few", "no_fast_pass"]),
        ("900000 900000", ["too_few"]),
        ("40000 --limit 30000", ["too_few", "no_fast_pass"]),
        ("40000 --limit 80000", ["too_few", "no_fast_pass"]),
        ("40000 --rule guarded", ["too_few", "no_fast_pass"]),  # nothing is known of its uncertainty
        ("0", ["zero_count"]),
        (f"0 {DUTCH}", ["zero_count"]),
        ("300", ["may_be_thousands"]),
        ("600000 5000 6000", ["uneven"]),
        ("300000 300000 30001", ["uneven"]),
        ("40000 400000 500000", ["uneven"]),
        ("240000 241000 242000 --rule guarded", ["rule_needs_uncertainty"]),
    ],
)
def test_too_little_evidence_gives_no_verdict(enter, line, reasons):
    result = enter(line).json
    assert (result["verdict"], own(result["reasons"])) == ("invalid", reasons)
    assert (result["result"], result["decided_by"], result["room_per_cm3"]) == (None, None, None)
    assert not any(phase["used"] for phase in result["cycles"])


@pytest.mark.parametrize(
    ("line", "warnings"),
    [
        ("200000 300000 220000", []),
        ("200000 300000 220000 --limit 250000", []),
        ("200000 300000 220000 --limit 250001", ["limit_above_profile"]),
        ("40000", ["no_scatter"]),
        ("5000", ["may_be_room", "no_scatter"]),
        ("0 --low-count-checked", ["low_count_checked", "no_scatter"]),
        ("40000 45000 60000", ["phases_not_used", "no_scatter"]),
    ],
)
def test_a_pass_says_what_it_lacks(enter, line, warnings):
    result = enter(line).json
    assert (result["verdict"], own(result["warnings"])) == ("pass", warnings)
    assert result["warnings"][codes(result["warnings"]).index("budget_incomplete")]["params"] == {
        "instrument": "counter"
    }


def test_phases_after_a_fast_pass_are_listed_but_not_used(enter):
    result = enter("40000 45000 60000").json
    assert [phase["used"] for phase in result["cycles"]] == [True, False, False]
    assert result["warnings"][0]["params"] == {"count": 2}


@pytest.mark.parametrize(
    "text",
    [
        "1250000",
        "1 250 000",
        "1\u202f250\u202f000",
        "1,250,000",
        "1.250.000",
        "1'250'000",
        "1.25e6",
        "1,25E+06",
        "12,5x10^5",
    ],
)
def test_a_count_and_a_limit_are_read_in_any_clear_spelling(enter, text):
    result = enter(DUTCH, text, "--limit", text).json
    assert (result["result"]["value"], result["limit"]["value"]) == (1_250_000, 1_250_000)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("300,000", "may be 300000 or a number a thousand times smaller"),
        ("300.000", "may be 300000 or a number a thousand times smaller"),
        ("300 000", "may be one count, with a space between its thousands"),
        ("1200.000", "may be 1200000 or a number"),
        ("1200,000", "may be 1200000 or a number"),
        ("1 200 000", "as in 250000 or 1200000."),
        ("1 200 500", "may be one count"),
        ("2.5", "may be in thousands or millions"),
        ("300k", "is not a count"),
        ("1,25,000", "is not a count"),
        ("nan", "is not a count"),
        ("-5", "no count is below zero"),
        ("2.5e11", "If it is per m³"),
        ("1e999", "no exhaust holds so many"),
        ("1e5 1e5 1e5 1e5", "is one count too many"),
        (f"1e5 1e5 {DUTCH}", "is one count too many"),
        ("40000 --limit 250,000", "If 250000 was meant"),
        ("40000 --limit 250.000", "If 250000 was meant"),
        ("40000 --limit 2.5", "A limit of 2.5 per cm³ is outside 10 000 to 5 000 000"),
        ("40000 --limit 25000000", "is outside"),
    ],
)
def test_an_unclear_figure_is_refused_with_the_reason(enter, line, said):
    ran = enter(line)
    assert ran.status == 2
    assert said in " ".join(ran.err.split())


def test_a_policy_against_overrides_forbids_vouching_for_a_low_count(enter, station):
    strict = station("{}", "policy: {forbid: [overrides]}")
    refused = enter("0 --low-count-checked", *strict)
    assert (refused.status, "forbids overriding" in " ".join(refused.err.split())) == (2, True)
    assert enter("40000", *strict).json["verdict"] == "pass"


def test_python_gives_counts_as_numbers(tmp_path):
    assert api.enter("particles", [2e5, 300_000, "2.2×10^5"], data=tmp_path).document["result"]["value"] == 240_000


def test_the_budget_agrees_with_gtc(enter, station):
    line = "{correction: 3000, expanded: 10%, coverage_factor: 2, components: [{half_width: 5000}]}"
    counter = f"{{resolution: {{pn_per_cm3: 1000}}, calibration: {{pn_per_cm3: {line}}}}}"
    result = enter("200000 300000 220000", *station(counter, "budget_rows: {particles: [{standard: 2%}]}")).json
    expected = type_a.estimate([200_000, 300_000, 220_000]) + 3000
    for u in (500 / math.sqrt(3), 12_000, 5000 / math.sqrt(3), 4800):
        expected += ureal(0, u)
    budget = result["budgets"]["pn_per_cm3"]
    assert (budget["value"], budget["standard_uncertainty"], budget["dof"]) == pytest.approx(
        (expected.x, expected.u, expected.df)
    )
    assert (budget["model"], result["warnings"]) == ("PN + ΔPN + δlab", [])
    assert [(row["source"], round(row["standard_uncertainty"])) for row in budget["rows"][:2]] == [
        ("repeatability", 30_551),
        ("resolution", 289),
    ]


@pytest.mark.parametrize(
    ("line", "certificate", "verdict"),
    [
        ("45000", "correction: 5000, standard: 100", "invalid"),
        ("52000", "correction: -2001, standard: 100", "pass"),
        ("40000 --rule guarded", "standard: 104000", "pass"),
        ("40000 --rule guarded", "standard: 106000", "invalid"),  # and not a fail on one phase
        ("40000 --rule non-binary", "standard: 106000", "invalid"),
        ("240000 240000 240000 --rule guarded", "standard: 4999.9", "pass"),
    ],
)
def test_a_pass_goes_by_the_corrected_count_and_the_decision_rule(enter, station, line, certificate, verdict):
    assert enter(line, *station(f"{{calibration: {{pn_per_cm3: {{{certificate}}}}}}}")).json["verdict"] == verdict


@pytest.mark.parametrize(("top", "verdict"), [(900_000, "invalid"), (2_000_000, "fail")])
def test_a_count_at_the_top_of_the_range_is_a_lower_bound(enter, station, top, verdict):
    assert enter(f"{top} {DUTCH}", *station(f"{{range: {{pn_per_cm3: {top}}}}}")).json["verdict"] == verdict


def test_one_saturated_phase_of_three_bars_a_pass(enter, station):
    result = enter("200000 300000 220000", *station("{range: {pn_per_cm3: 300000}}")).json
    assert codes(result["reasons"]) == ["saturated_cannot_pass"]


@pytest.mark.parametrize(
    ("line", "verdict", "rule"),
    [
        ("500001", "fail", "early_fail"),
        ("500000", "invalid", None),
        ("400000 700000", "fail", "early_fail"),
        ("400000 700000 --rule guarded-rejection", "invalid", None),  # U is too wide to show a fail
        ("60000 20000", "invalid", None),  # only a first phase passes at once
    ],
)
def test_a_profile_may_join_both_short_cuts(enter, write, line, verdict, rule):
    profile = write("own.yaml", "extends: de-au-particles\nacceptance: {early_fail: {over_times_limit: 2, after_s: 8}}")
    result = enter(line, "--profile", profile).json
    assert (result["verdict"], result["decided_by"]) == (verdict, rule)


def test_each_profile_keeps_its_evidence(enter):
    german, dutch = enter("40000").json, enter(f"40000 {DUTCH}").json
    assert (german["method"]["unverified"], dutch["method"]["unverified"]) == (
        [],
        ["timing.settle_s", "timing.phase_s"],
    )
    assert [(each["limit"]["value"], each["limit"]["verified"]) for each in (german, dutch)] == [
        (250_000, False),
        (1_000_000, False),
    ]


def test_the_terminal_parts_the_thousands(sootline):
    shown = sootline("enter", "particles", "200000", "300000", "220000").out
    assert "PN = (240 000 ± 140 000) cm⁻³" in shown
    assert "Limit 250 000 cm⁻³" in shown
