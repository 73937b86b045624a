import pytest

from sootline.config.messages import catalogue
from sootline.daemon.procedures.noise.machine import TRANSITIONS
from sootline.daemon.procedures.noise.states import RUNNING, State

from support.system import ROOT


def test_the_docs_show_the_table_as_it_is():
    assert TRANSITIONS.mermaid(running=RUNNING) in (ROOT / "docs" / "noise.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("language", ["en", "uk"])
def test_every_state_has_its_word_and_its_prompt(language):
    assert {f"{kind}.{state}" for kind in ("state", "prompt") for state in State} <= catalogue(language).keys()
