"""One verdict from several quantities, and what is said of each one's doubts. Each limit is 2.5, and each U is 0.2."""

from dataclasses import replace
from datetime import date

import pytest

from sootline.config.notices import Notice
from sootline.daemon.procedures.base import Origin, Setup
from sootline.daemon.procedures.conformity import given_limit
from sootline.daemon.procedures.doubts import higher
from sootline.daemon.procedures.options import Options
from sootline.daemon.procedures.verdicts import judge_each, judge_together
from sootline.daemon.station.profiles import load_profile

from support.models import budget

AIR, ZERO = Notice("may_hold_air"), Notice("zero_may_be_low")
LIMIT = given_limit(2.5)


def measured(value, **changes):
    return replace(budget(f"x: {{value: {value}, components: [{{standard: 0.1}}]}}"), coverage_factor=2, **changes)


def setup_of(rule=None):
    return Setup(load_profile(None, "idle-gas"), Options(rule=rule), Origin.ENTERED, date(2027, 1, 1))


def together(budgets, doubts, rule=None):
    return judge_together(budgets, doubts, dict.fromkeys(budgets, LIMIT), setup_of(rule), {})


@pytest.mark.parametrize(("rule", "named"), [(None, "simple"), ("guarded", "guarded")])
def test_beside_a_sure_failure_a_quantity_in_doubt_has_its_rule_and_no_probability(rule, named):
    budgets = {"a": measured(4), "b": measured(2), "c": measured(2, lower_bound=True)}
    overall = together(budgets, {"b": [higher(AIR)]}, rule)
    assert (overall.verdict, overall.reasons, overall.warnings) == ("fail", [], [Notice("saturated"), AIR])
    assert [(each["verdict"], each["rule"], each["conformance_probability"]) for each in overall.limits.values()] == [
        ("fail", named, pytest.approx(0)),
        ("invalid", named, None),
        ("invalid", named, None),
    ]


def test_a_doubt_that_bars_one_quantity_is_a_reason_and_is_not_also_a_warning():
    doubts = [higher(AIR, 0.5)]
    overall = together({"a": measured(2.2), "b": measured(1)}, {"a": doubts, "b": [*doubts, higher(ZERO, 0.1)]})
    assert (overall.verdict, overall.reasons, overall.warnings) == ("invalid", [AIR], [ZERO])


def test_a_quantity_with_no_limit_is_not_judged():
    assert list(judge_each({"a": measured(2), "b": measured(9)}, {"a": LIMIT}, setup_of())) == ["a"]
