from sootline.config.messages import catalogue
from sootline.daemon.procedures.smoke.machine import TRANSITIONS
from sootline.daemon.procedures.smoke.states import CYCLING, State

from support.system import ROOT


def test_the_docs_show_the_table_as_it_is():
    assert TRANSITIONS.mermaid(cycling=CYCLING) in (ROOT / "docs" / "smoke.md").read_text(encoding="utf-8")


def test_every_state_can_be_reached_and_only_the_last_two_cannot_be_left():
    assert {row.next for row in TRANSITIONS.rows} == set(State) - {State.CONNECTING}
    assert {row.state for row in TRANSITIONS.rows} == set(State) - {State.DONE, State.INVALID}


def test_every_state_has_its_word_and_its_prompt():
    assert {f"{kind}.{state}" for state in State for kind in ("state", "prompt")} <= catalogue("en").keys()
