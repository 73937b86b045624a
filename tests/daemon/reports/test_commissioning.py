import io

import pytest
from rich.console import Console

from sootline.daemon.reports.commissioning import print_instrument

PROBLEM = "there is no port /dev/ttyUSB0. Check that the adapter is plugged in; `sootline probe` lists the ports."
METER = {"title": "A meter", "driver": "a", "evidence": "documented", "port": "/dev/ttyUSB0", "line": "9600 8N1"}


def shown(report, *, terminal=False):
    console = Console(file=io.StringIO(), width=60, force_terminal=terminal, color_system=None)
    print_instrument(console, "smoke", METER | report)
    return console.file.getvalue().splitlines()


def test_a_long_fact_is_broken_between_words_and_keeps_to_its_column():
    report = {"health": "missing", "problem": {"message": f"smoke: {PROBLEM}"}}
    lines = shown(report, terminal=True)[3:]
    assert max(map(len, lines)) <= 60
    assert " ".join(line[15:] for line in lines) == PROBLEM
    assert shown(report)[3:] == [f"  Problem      {PROBLEM}"]  # a pipe gets it whole


@pytest.mark.parametrize(("changed", "said"), [([], "nothing; it was only read"), (["one", "two"], "one; two")])
def test_what_was_changed_on_the_instrument_is_said(changed, said):
    report = {"health": "ok", "answers": True, "identity": {}, "rate_hz": 20, "values": {}, "errors": {}}
    assert f"  Changed      {said}" in shown(report | {"changed": changed})
