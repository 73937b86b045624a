"""A program that was written against a release keeps working: nothing on a release's list is lost or changed.

Never edit a list to pass these tests. Keep the old spelling working beside the new one.
"""

import json
from pathlib import Path

import pytest

from released import doors, names
from released.draw import PROCEDURES

RELEASES = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(Path(__file__).parent.glob("*.json"))]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lost(section, today, starting=""):
    promised = [each for release in RELEASES for each in release[section].items() if each[0].startswith(starting)]
    assert promised
    found = [f"{heading}: all of it" for heading, _ in promised if heading not in today]
    for heading, lines in promised:
        found += [f"{heading}: {line}" for line in lines if heading in today and not is_kept(line, today[heading])]
    return found


def is_kept(line, today):
    """A key that was null may now have a value, and an option that took a few words may now take any."""
    option, _, word = line.partition(" takes ")
    widened = word not in ("", "nothing") and f"{option} takes {doors.ANY_TEXT}" in today
    return line in today or widened or any(each.startswith(f"{line}: ") for each in today)


def test_every_command_and_option_is_still_there():
    assert lost("options", doors.options()) == []


def test_every_command_prints_the_same_keys_and_exits_the_same():
    assert lost("printed", doors.printed()) == []


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_a_live_test_has_the_same_keys(procedure):
    assert lost("live", doors.live(procedure), starting=procedure) == []


def test_every_route_takes_and_answers_the_same():
    assert lost("served", doors.served()) == []


def test_every_register_and_code_keeps_its_number():
    assert lost("modbus", doors.modbus()) == []


def test_every_offered_python_name_can_be_used_as_it_was():
    assert [fault for release in RELEASES for fault in names.broken(release["python"])] == []


def test_a_lost_option_and_a_changed_type_are_found():
    today = doors.options()
    today["sootline verify"].remove("--key")
    del today["sootline lab anova"]
    assert lost("options", today) == ["sootline lab anova: all of it", "sootline verify: --key"]
    assert not is_kept("limit.value: number", doors.keys({"limit": {"value": "2.5"}}))


@pytest.mark.parametrize(
    ("name", "signature"),
    [
        ("explained", None),
        ("Budget.no_such_field", None),
        ("explain", ["language", "caveat"]),
        ("explain", ["caveat", "language='uk'"]),
        ("explain", ["caveat", "language='en'", "*", "short=False"]),
        ("explain", []),
    ],
)
def test_a_broken_python_name_is_found(name, signature):
    assert len(list(names.broken({f"sootline.daemon.uncertainty:{name}": signature}))) == 1
