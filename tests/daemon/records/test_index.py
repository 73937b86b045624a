import json
import os
import shutil
import sqlite3
import time
from contextlib import closing
from datetime import UTC, date, datetime, timedelta

import pytest

from sootline.config.notices import InputError
from sootline.daemon.records import index, index_rows
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.listing import Query, parse_moment

from support.archives import FIRST_DAY, fill, running_test, typed_test


def ids(archive, **filters):
    return [test.id for test in archive.search(Query(**filters)).tests]


def noon(day):
    return datetime(2026, 3, day, 12).astimezone()


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    archive = Archive(tmp_path_factory.mktemp("three"))
    tests = [
        typed_test(archive, started=noon(1), lane="lane-1", vehicle="ВС 1234 АІ", limit=1),
        typed_test(archive, started=noon(2), lane="lane-10", vehicle="Жигулі 100%", limit=0.1),
        typed_test(archive, started=noon(3), lane="lane-1"),
    ]
    return archive, [path.stem for path in tests]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({}, [2, 1, 0]),
        ({"vehicle": "жИГУЛ"}, [1]),
        ({"vehicle": "bc1234ai"}, [0]),
        ({"vehicle": "%"}, [1]),
        ({"vehicle": "_"}, []),
        ({"vehicle": "' OR 1=1 --"}, []),
        ({"vehicle": "\udcff\0"}, []),
        ({"lane": "lane-1"}, [2, 0]),
        ({"verdict": "fail"}, [1]),
        ({"procedure": "noise"}, []),
        ({"since": date(2026, 3, 2)}, [2, 1]),
        ({"until": date(2026, 3, 2)}, [1, 0]),
        ({"since": noon(2), "until": noon(2).astimezone(UTC)}, [1]),
        ({"since": date.min, "until": date.max}, [2, 1, 0]),
        ({"lane": "lane-1", "verdict": "pass", "procedure": "smoke"}, [0]),
    ],
    ids=ascii,
)
def test_filters(three, filters, expected):
    archive, tests = three
    assert ids(archive, **filters) == [tests[each] for each in expected]


def test_an_entry_sums_up_its_result(three):
    archive, tests = three
    entry, result = archive.find(tests[0]), archive.result(tests[0])
    assert (entry.verdict, entry.limit, entry.unit, entry.sealed) == ("pass", 1, "1/m", True)
    assert entry.value == pytest.approx(0.43)
    assert (entry.text, str(entry.recording)) == (result["result"]["text"], result["recording"])


@pytest.mark.parametrize("name", ["", "../lock", "%", "\0", "\ud800", "x" * 10_000], ids=lambda name: ascii(name[:9]))
def test_an_unknown_id_is_none(three, name):
    assert three[0].result(name) is None


@pytest.mark.parametrize("text", ["2026-03-01", "1.3.2026", " 01.03.2026 ", "20260301"])
def test_spellings_of_a_day(text):
    assert parse_moment(text, "--since") == date(2026, 3, 1)


@pytest.mark.parametrize("text", ["yesterday", "2026-02-30", "03/01/2026", "1.3.26"])
def test_what_is_no_day_is_refused(text):
    with pytest.raises(InputError, match=f"--since: `{text}` is not a date"):
        parse_moment(text, "--since")


def test_pages_cover_every_test_once(archive):
    fill(archive, 25, per_day=4)
    pages = [archive.search(limit=10, offset=offset) for offset in (0, 10, 20, 30, 10**30)]
    assert [page.total for page in pages] == [25] * 5
    assert [test.recording for page in pages for test in page.tests] == archive.paths()[::-1]


def test_a_question_opens_no_recording_that_is_indexed(archive, monkeypatch):
    fill(archive, 5)
    archive.search()
    monkeypatch.setattr(index_rows, "Recording", None)
    assert len(ids(archive)) == 5


def test_a_new_test_is_found_without_listing_its_day_again(archive, monkeypatch):
    fill(archive, 3)
    archive.search()
    monkeypatch.setattr(index.Index, "_refresh_folder", lambda _, database, folder, time: listed.append(folder))
    listed = []
    running_test(archive, started=FIRST_DAY).close()
    assert len(ids(archive, verdict="aborted")) == 1
    assert "2025-01-01" not in listed


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


DAMAGE = {
    "lost": lambda path: path.unlink(),
    "emptied": lambda path: path.write_bytes(b""),
    "overwritten": lambda path: path.write_bytes(b"no database " * 999),
    "cut": lambda path: os.truncate(path, 5000),
    "pages spoilt": lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(path.stat().st_size, b"\xa5")),
    "table dropped": lambda path: run_sql(path, "DROP TABLE tests"),
    "another release's": lambda path: run_sql(path, "DELETE FROM tests; PRAGMA user_version = 99"),
    "a folder in its place": lambda path: (path.unlink(), path.mkdir()),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_index_loses_no_test_and_breaks_no_chain(archive, sootline, damage):
    first = typed_test(archive)
    assert ids(archive) == [first.stem]
    DAMAGE[damage](archive.index.path)
    second = typed_test(archive)
    assert ids(archive) == [second.stem, first.stem]
    assert sootline("verify", "--data", archive.folder).status == 0


def test_an_index_that_another_process_holds_loses_no_test(archive, monkeypatch):
    first = typed_test(archive)
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **options: connect(path, **options | {"timeout": 0}))
    with closing(connect(archive.index.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        second = typed_test(archive)
        assert ids(archive) == [second.stem, first.stem]
    assert ids(archive) == [second.stem, first.stem]


def test_an_index_from_a_backup_catches_up(archive):
    fill(archive, 4, per_day=2)
    running = running_test(archive)
    assert len(ids(archive)) == 4
    stale = archive.index.path.read_bytes()
    running.close()
    typed_test(archive, started=FIRST_DAY + timedelta(hours=1))
    shutil.rmtree(archive.folder / "recordings" / "2025-01-02")
    archive.index.path.write_bytes(stale)
    assert sorted(ids(archive)) == sorted(path.stem for path in archive.paths())
    assert len(ids(archive)) == 4


def test_a_file_that_comes_within_one_tick_of_the_folders_clock_is_found(archive, tmp_path, monkeypatch):
    folder = typed_test(archive).parent
    other = typed_test(Archive(tmp_path / "other"))
    now_ns = time.time_ns()
    monkeypatch.setattr(time, "time_ns", lambda: now_ns)
    os.utime(folder, ns=(now_ns, now_ns))
    archive.search()
    shutil.copy(other, folder)
    os.utime(folder, ns=(now_ns, now_ns))
    assert other.stem in ids(archive)


def test_a_moved_folder_gives_its_new_paths(archive, tmp_path):
    test_id = typed_test(archive).stem
    moved = Archive(archive.folder.rename(tmp_path / "moved"))
    assert moved.result(test_id)["recording"] == str(moved.paths()[0])


def test_a_running_test_is_not_listed_and_a_cut_one_is_aborted(archive):
    recorder = running_test(archive, vehicle="cut", lane="lane-2")
    assert ids(archive) == []
    recorder.close()
    (entry,) = archive.search(Query(vehicle="cut", lane="lane-2", verdict="aborted")).tests
    assert not entry.sealed
    assert archive.result(entry.id)["reasons"][0]["code"] == "recording_cut"


def test_a_result_that_lost_its_seal_is_no_longer_listed_as_a_pass(archive):
    path = typed_test(archive, limit=1)
    assert ids(archive, verdict="pass") == [path.stem]
    os.truncate(path, path.stat().st_size - 10)
    assert ids(archive, verdict="pass") == []
    assert ids(archive, verdict="aborted") == [path.stem]


def test_a_file_whose_first_line_is_spoilt_leaves_the_list(archive):
    path = typed_test(archive)
    path.write_bytes(b"x" + path.read_bytes())
    assert ids(archive) == []


@pytest.mark.parametrize(
    "junk", [None, 7, 10**400, "\ud800", [], {"value": {}, "text": []}], ids=lambda x: ascii(x)[:9]
)
def test_a_result_of_any_shape_leaves_the_others_listed(archive, sootline, junk):
    good, bad = typed_test(archive), typed_test(archive)
    *lines, result, seal = bad.read_bytes().splitlines(keepends=True)
    keys = [*json.loads(result)["result"], "results"]
    bad.write_bytes(b"".join([*lines, json.dumps({"result": dict.fromkeys(keys, junk)}).encode() + b"\n", seal]))
    (bad.parent / "notes.jsonl").write_text("not a recording\n")
    (bad.parent / "folder.jsonl").mkdir()
    listed = sootline("list", "--data", archive.folder)
    assert listed.status == 0
    assert good.stem in listed.out
    assert sootline("export", "--data", archive.folder).status in (0, 2)
