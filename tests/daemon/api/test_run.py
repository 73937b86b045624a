"""`run`, against simulators on real ports."""

import logging
import threading

import pytest

from sootline.daemon import api
from sootline.daemon.api import prompts
from sootline.daemon.records.archive import Archive
from sootline.drivers.families.binary import Binary

from support.rig import codes

STATION = "simulated-station.yaml"


def stop_at(state, answer):
    """Return a callback that gives `answer(view)` until the test reaches `state`, and the views that it saw."""
    seen = []

    def callback(view):
        assert threading.current_thread() is threading.main_thread()
        seen.append(view)
        if view.state == state:
            raise api.Abort
        return answer(view)

    return callback, seen


def test_each_prompt_comes_once_and_in_the_language_asked_for(simulate, capfd):
    simulate()
    callback, seen = stop_at("rest", lambda view: view.confirm)
    result = api.run("smoke", on_prompt=callback, station=STATION, lang="uk")
    assert (result.verdict, codes(result.reasons), result.exit_status) == ("aborted", ["aborted_by_operator"], 3)
    assert [view.state for view in seen if view.confirm] == ["clean_air", "probe_in"]
    assert all("а" in view.prompt.message for view in seen if view.confirm)  # Cyrillic
    assert api.verify(result).intact
    assert capfd.readouterr() == ("", "")


def test_an_unanswered_question_is_put_again(simulate, monkeypatch):
    simulate()
    monkeypatch.setattr(prompts, "_ASK_AGAIN_S", 0.1)
    answers = iter([None, False, True])
    callback, seen = stop_at("probe_in", lambda view: view.state == "clean_air" and next(answers))
    api.run("smoke", callback, station=STATION)
    assert [view.state for view in seen].count("clean_air") == 3


@pytest.mark.parametrize(
    ("answer", "raised", "reason"),
    [
        (lambda view: 1 / 0, ZeroDivisionError, "aborted_by_shutdown"),
        (lambda view: "no", api.ArgumentError, "aborted_by_shutdown"),
        (lambda view: (_ for _ in ()).throw(KeyboardInterrupt), KeyboardInterrupt, "aborted_by_operator"),
    ],
)
def test_a_failing_callback_leaves_a_sealed_abort(simulate, answer, raised, reason):
    simulate()
    with pytest.raises(raised):
        api.run("smoke", answer, station=STATION)
    [entry] = Archive().search().tests
    assert (codes(Archive().result(entry.id)["reasons"]), api.verify().intact) == ([reason], True)


def test_a_late_answer_does_not_go_to_the_next_question():
    """The oil warms while the person thinks, and the certificate's override is on the screen by then."""

    class Test:
        state, confirmed = "oil", []

        def view(self, language="en"):
            return {"state": self.state, "prompt": {"code": self.state}, "confirm": True, "asks_value": False}

        def wait(self, timeout_s=None):
            return None if self.state == "oil" else {}

        def confirm(self, state=None):
            self.confirmed.append(state)

    def slow(view):
        test.state = "calibration"
        return True

    test = Test()
    prompts.follow(test, "en", slow, None)
    assert test.confirmed == []


def test_a_refused_value_is_asked_for_again_with_its_cause(simulate):
    scene = simulate("bench", "typed-fuel", speed=60)
    refusals = []

    def on_prompt(view):
        if view.cycles:
            raise api.Abort
        if view.asks_value:
            refusals.append(view.refusal)
            return "much" if len(refusals) == 1 else 12.5
        return True

    result = api.run("bench", on_prompt, station=STATION, **scene.options)
    assert (refusals[0], "`much`" in refusals[1], len(result.cycles)) == (None, True, 1)


def test_a_value_that_never_does_ends_the_test(simulate):
    simulate("bench")
    with pytest.raises(api.InputError, match="gave 5 values that would not do: `much`"):
        api.run("bench", lambda view: "much" if view.asks_value else True, station=STATION, profile="un-r49-02")


def test_a_drivers_crash_is_logged_and_not_printed(simulate, monkeypatch, caplog, capfd):
    simulate()
    monkeypatch.setattr(Binary, "received", lambda *_: 1 / 0)
    with caplog.at_level(logging.ERROR, "sootline"):
        result = api.run("smoke", station=STATION, unattended=True)
    assert (codes(result.reasons), "ZeroDivisionError" in caplog.text) == (["aborted_by_error"], True)
    assert capfd.readouterr() == ("", "")
