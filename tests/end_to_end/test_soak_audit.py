"""Each check of the soak run can fail."""

import pytest

from support import soak_audit as audit


def visit(verdict="pass", value=1.0, truth=1.0, limit=1.1, reason=None):
    result = {"verdict": verdict, "result": {"value": value}, "reasons": [{"code": reason}] if reason else []}
    return audit.Visit(1, truth, limit, "a", result)


@pytest.mark.parametrize(
    ("verdict", "limit", "wrong"),
    [("pass", 1.1, 0), ("fail", 0.9, 0), ("invalid", 0.9, 0), ("pass", 0.9, 1), ("fail", 1.1, 1), ("measured", 1.1, 1)],
)
def test_a_verdict_is_held_against_the_truth(verdict, limit, wrong):
    assert len(audit.wrong_verdicts([visit(verdict, limit=limit)])) == wrong


@pytest.mark.parametrize(("value", "wrong"), [(1.04, 0), (1.06, 1), (0.94, 1), (float("nan"), 1)])
def test_a_value_is_held_against_the_truth(value, wrong):
    assert len(audit.wrong_values([visit(value=value)])) == wrong


@pytest.mark.parametrize(
    ("kept", "verified", "complaints"),
    [
        (visit().result, {"a": "intact"}, []),
        (None, {"a": "intact"}, ["a: gone"]),
        (visit(value=1.01).result, {"a": "intact"}, ["a: changed"]),
        (visit().result, {}, ["a: not in the archive"]),
        (visit().result, {"a": "altered"}, ["a: altered"]),
        (visit().result, {"a": "intact", "b": "intact"}, ["b: nobody was told of it"]),
    ],
)
def test_a_record_must_be_there_the_same_and_intact(kept, verified, complaints):
    assert audit.lost_records([visit()], {"a": kept}, verified) == complaints


@pytest.mark.parametrize(
    ("last", "grown"),
    [((101, 51, 99), []), ((110, 50, 100), ["megabytes"]), ((100, 55, 105), ["threads", "files"])],
)
def test_growth_is_named(last, grown):
    complaints = audit.growth(audit.Usage(100, 50, 100), audit.Usage(*last))
    assert [each.partition(":")[0] for each in complaints] == grown


def test_giving_no_verdict_is_no_way_to_be_right():
    assert not audit.unjudged([visit(), visit("aborted", reason="recording_cut")])
    assert audit.unjudged([visit(), visit("invalid", reason="not_settled")])
    assert audit.unjudged([visit()] * 99 + [visit("aborted", reason="aborted_by_error")])
