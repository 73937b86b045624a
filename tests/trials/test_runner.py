"""The runner's counting, on made-up results."""

import json
import shutil

import pytest
from trials import run
from trials.evidence import evidence_folder
from trials.kinds import Kind, Trial
from trials.scoring import Outcome


def kind_giving(verdict, truth="pass", k=1.0, name="made-up", **facts):
    def once(seed):
        if folder := evidence_folder():
            (folder / "trace.csv").touch()
        return Trial({"verdict": verdict, "result": {"quantity": "k", "value": k}}, truth, {"k": 1.0}, {"k": 0.05})

    return Kind(name, "smoke", once, **facts)


@pytest.fixture
def trials(monkeypatch, capsys):
    """Runs these kinds beside so many that come out right. Returns the exit status, and what was printed."""

    def run_them(kinds, *arguments, right=100):
        kinds = [*kinds, *(kind_giving("pass", name=f"right-{number}") for number in range(right))]
        monkeypatch.setattr(run, "all_kinds", lambda: kinds)
        return run.main(["--processes", "1", "--seeds", "2", *map(str, arguments)]), capsys.readouterr().out

    return run_them


@pytest.mark.parametrize(
    ("kind", "outcome"),
    [
        (kind_giving("pass", k=1.04), Outcome.RIGHT),
        (kind_giving("pass", k=0.94), Outcome.WRONG_VALUE),
        (kind_giving("pass", k=None), Outcome.WRONG_VALUE),
        (kind_giving("pass", "fail", may_be_invalid=True), Outcome.FALSE_PASS),
        (kind_giving("conditional_pass", "fail"), Outcome.FALSE_PASS),
        (kind_giving("fail", k=9.0), Outcome.FALSE_FAIL),
        (kind_giving("invalid"), Outcome.NEEDLESS_INVALID),
        (kind_giving("measured"), Outcome.NEEDLESS_INVALID),
        (kind_giving("invalid", may_be_invalid=True), Outcome.RIGHTLY_INVALID),
        (Kind("raises", "smoke", lambda seed: 1 / 0), Outcome.CRASH),
    ],
)
def test_each_trial_has_one_outcome(kind, outcome):
    assert run.try_once(kind, 1)[0] is outcome


@pytest.mark.parametrize(
    ("kinds", "right", "status"),
    [
        ([], 100, 0),
        ([], 99, 1),
        ([kind_giving("pass", "fail")], 100, 1),
        ([kind_giving("fail")], 100, 1),
        ([kind_giving("invalid"), kind_giving("pass", k=2.0, name="other")], 98, 0),
        ([kind_giving("invalid"), *[kind_giving("pass", k=2.0, name="other")] * 2], 98, 1),
        ([kind_giving("pass", "fail", unrevealable="It looks honest.")], 100, 0),
        ([kind_giving("pass", unrevealable="It looks honest.")], 99, 1),
        ([Kind("raises", "smoke", lambda seed: 1 / 0, unrevealable="It looks honest.")], 100, 1),
    ],
)
def test_the_exit_status_follows_the_targets(trials, kinds, right, status):
    assert trials(kinds, right=right)[0] == status


def test_a_wrong_trial_is_named_and_kept(trials, tmp_path):
    _, printed = trials([kind_giving("pass", "fail")], "--kind", "made-*", "--first-seed", 7, "--keep", tmp_path)
    assert "smoke made-up: false pass, seeds 7 8" in printed
    assert "2 (100.0 %)" in printed
    assert json.loads((tmp_path / "smoke-made-up-8" / "result.json").read_text())["verdict"] == "pass"
    assert (tmp_path / "smoke-made-up-7" / "trace.csv").exists()


def test_publishing_rewrites_the_manuals_tables(trials, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "MANUAL", shutil.copyfile(run.MANUAL, tmp_path / "trials.md"))
    trials([kind_giving("pass", "fail", unrevealable="It looks honest.")], "--publish")
    text = run.MANUAL.read_text(encoding="utf-8")
    assert "| All       | 100   | 200 " in text
    assert "| smoke | made-up | 2 of 2 | It looks honest. |" in text
    assert text.count("| All ") == 1
