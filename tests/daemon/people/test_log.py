"""The sealed log: whatever is done to it shows in `verify`, and nothing that Sootline does to it does."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from sootline.config.notices import Notice
from sootline.daemon import api
from sootline.daemon.people.log import Logged, SealedLog
from sootline.daemon.people.rations import BURST, RationedLog

from support.people import add_users, logged


@pytest.fixture
def log(archive):
    add_users(archive)
    return SealedLog(archive)


def faults(archive):
    found = api.verify(data=archive.folder)
    assert found.exit_status == (0 if found.intact else 1)
    return " ".join(each.detail for each in found.tests if each.id == "log" and each.state != "interrupted")


def write_more(log):
    log.append(Logged.SIGNED_IN, "Ivan", client="127.0.0.1")


@pytest.mark.parametrize("place", range(4))
@pytest.mark.parametrize("change", ["remove", "edit", "tear", "double", "garble"])
def test_a_change_of_any_line_fails_verify_even_after_more_is_written(archive, log, place, change):
    assert faults(archive) == ""
    lines = log.path.read_bytes().splitlines(keepends=True)
    line = lines[place]
    changed = {"remove": b"", "edit": line.replace(b'"role":"', b'"role":"x'), "tear": line[:-20], "double": line * 2}
    lines[place] = changed.get(change, b"\xff[]\n")
    log.path.write_bytes(b"".join(lines))
    first = faults(archive)
    write_more(log)
    assert first and faults(archive)
    if change == "edit":
        assert first == f"Line {place + 1} of the log was changed, or was not written by this station."


@pytest.mark.parametrize("names", [["audit.log"], ["audit.head"], ["audit.log", "audit.head"], ["users.json"]])
def test_a_deleted_file_fails_verify_even_after_more_is_written(archive, log, names):
    for name in names:
        (archive.folder / name).unlink()
    first = faults(archive)
    write_more(log)
    assert first and faults(archive)


def test_a_test_shows_that_every_file_of_the_log_was_deleted_or_put_back(archive, log):
    files = [archive.folder / name for name in ("audit.log", "audit.head", "users.json")]
    older = [each.read_bytes() for each in files]
    write_more(log)
    test = api.enter("noise", [84.1, 85.0, 84.6], data=archive.folder)
    for file, content in zip(files, older, strict=True):
        file.write_bytes(content)
    write_more(log)
    api.enter("noise", [84.1, 85.0, 84.6], data=archive.folder)
    assert faults(archive) == f"The log lacks entry 5, which was there when test {test.id} began."
    for file in files:
        file.unlink()
    assert faults(archive) == "The log was deleted."


def test_a_role_that_was_raised_by_hand_shows_and_then_goes_on_record(archive, log, sootline):
    file = archive.folder / "users.json"
    file.write_text(file.read_text().replace('"operator"', '"admin"'))
    assert "users.json" in faults(archive)
    assert sootline("log", "--data", archive.folder).status == 1
    sootline("users", "remove", "Ada", "--data", archive.folder)
    assert "Ivan (admin)" in logged(archive, "users_edited")[0]["message"]


@pytest.mark.parametrize("kept", [slice(None), slice(40)])
def test_a_crash_during_an_entry_is_no_fault(archive, log, kept):
    head = log.head_path.read_bytes()
    before = log.path.read_bytes()
    write_more(log)
    log.path.write_bytes(before + log.path.read_bytes().removeprefix(before)[kept])
    log.head_path.write_bytes(head)
    assert faults(archive) == ""
    write_more(log)
    assert (faults(archive), len(logged(archive))) == ("", 5 if kept.stop else 6)


def test_two_processes_and_their_threads_write_at_once(archive, log):
    script = (
        "import sys, pathlib; from sootline.daemon.people.log import *"
        "; log = SealedLog(Archive(pathlib.Path(sys.argv[1])))"
        "; print(flush=True); [log.append(Logged.SIGNED_OUT) for _ in range(30)]"
    )
    with subprocess.Popen([sys.executable, "-c", script, archive.folder], stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        with ThreadPoolExecutor(3) as pool:
            writes = [pool.submit(write_more, log) for _ in range(30)]
            assert faults(archive) == ""
    assert [each.exception() for each in writes] == [None] * 30
    assert ([each["number"] for each in logged(archive)], faults(archive)) == (list(range(1, 65)), "")


def test_a_flood_is_counted_and_crowds_nobody_out(archive, log):
    now_s = 0.0
    rationed = RationedLog(log, lambda: now_s)
    for _ in range(5000):
        rationed.refused_sign_in(None, "x" * 100_000, Notice("wrong_token"))
    rationed.refused_sign_in("Ivan", "127.0.0.1", Notice("wrong_password"))
    now_s = 60.0
    rationed.count_omitted()
    for _ in range(2):
        rationed.refused_sign_in(None, "127.0.0.1", Notice("wrong_token"))
    assert [each["name"] for each in logged(archive, "sign_in_refused")] == [None] * BURST + ["Ivan", None]
    assert logged(archive, "omitted")[0]["facts"] == {"omitted": "sign_in_refused", "count": 5000 - BURST}
    assert log.path.stat().st_size < 1000 * (BURST + 7)


def test_what_a_failing_disk_lost_is_counted_afterwards(archive, log):
    rationed = RationedLog(log)
    lock = archive.folder / "audit.lock"
    lock.unlink()
    lock.mkdir()
    rationed.note(Logged.SIGNED_IN, "Ivan", client="127.0.0.1")
    rationed.count_omitted(at_once=True)
    lock.rmdir()
    rationed.count_omitted(at_once=True)
    assert (logged(archive)[-1]["name"], logged(archive)[-1]["facts"]["count"]) == ("Ivan", 1)
