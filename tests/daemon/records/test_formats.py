"""Data folders that earlier releases wrote. If one fails, mend the code: a fixture never changes."""

import json
import shutil

import pytest

from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import FORMAT, Recording

from support.archives import typed_test
from support.system import DATA

FIXTURES = sorted(path.parent for path in (DATA / "formats").glob("*/verdicts.json"))


@pytest.fixture(params=FIXTURES, ids=lambda folder: folder.name)
def old(request, tmp_path):
    return Archive(shutil.copytree(request.param, tmp_path / "old"))


def test_every_format_has_a_fixture_and_none_has_a_private_key():
    formats = {Recording(path).header["format"] for folder in FIXTURES for path in Archive(folder).paths()}
    assert formats == set(range(1, FORMAT + 1))
    assert not list((DATA / "formats").rglob("*.pem"))


def test_it_lists_replays_and_exports(old, sootline):
    verdicts = json.loads((old.folder / "verdicts.json").read_text())
    for command in ("list", "export"):
        tests = sootline(command, "--data", old.folder, "--json").json["tests"]
        assert {test["id"]: test["verdict"] for test in tests} == verdicts
    for path in old.paths():
        ran = sootline("replay", path, "--json")
        assert ran.status != 2, ran.err
        assert ran.json.get("stored_verdict", ran.json["verdict"]) == verdicts[path.stem]


def test_it_verifies_and_takes_a_new_test(old, sootline):
    count = len(old.paths())
    assert Recording(typed_test(old)).seal.number == count + 1
    tests = sootline("verify", "--data", old.folder, "--json").json["tests"]
    assert [test["state"] for test in tests] == ["intact"] * (count + 1), tests
