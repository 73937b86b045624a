import errno
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_public_key

from sootline.config.notices import InputError
from sootline.daemon.records import disk
from sootline.daemon.records.archive import Archive, DiskFull
from sootline.daemon.records.recording import Recording
from sootline.daemon.station.verification import State, verify_archive

from support.archives import running_test, typed_test
from support.system import ROOT


def states(archive):
    return [finding.state for finding in verify_archive(archive, archive.public_keys())]


def test_the_format_is_as_documented(archive):
    """Checked with no code of ours, as an auditor would."""
    earlier, path = typed_test(archive), typed_test(archive, vehicle='Ж "\n\u2028')
    *lines, last = path.read_bytes().splitlines(keepends=True)
    for number, line in enumerate(lines):
        before = b"".join(lines[:number]) + line[: line.rindex(b',"chain":')]
        assert json.loads(line)["chain"] == hashlib.sha256(before).hexdigest()[:16]
    seal = json.loads(last)
    assert seal["seal"]["sha256"] == hashlib.sha256(b"".join(lines)).hexdigest()
    fingerprint = hashlib.sha256(earlier.read_bytes().splitlines(keepends=True)[-1]).hexdigest()
    assert (seal["seal"]["number"], seal["seal"]["previous"]) == (2, {"id": earlier.stem, "fingerprint": fingerprint})
    key = load_pem_public_key((archive.folder / "station-key.pub").read_bytes())
    key.verify(bytes.fromhex(seal["signature"]), last[: last.rindex(b',"signature":')])


def test_threads_and_processes_make_one_chain(archive):
    script = (
        "import sys, pathlib; from support.archives import typed_test;"
        "from sootline.daemon.records.archive import Archive; archive = Archive(pathlib.Path(sys.argv[1]));"
        "print(flush=True); [(typed_test(archive), archive.search()) for _ in range(12)]"
    )
    command = [sys.executable, "-c", script, archive.folder]
    with subprocess.Popen(command, cwd=ROOT / "tests", stdout=subprocess.PIPE) as other, ThreadPoolExecutor(4) as pool:
        other.stdout.readline()
        list(pool.map(lambda _: (typed_test(archive), archive.search()), range(12)))
    assert other.returncode == 0
    assert sorted(Recording(path).seal.number for path in archive.paths()) == list(range(1, 25))
    assert states(archive) == [State.INTACT] * 24
    assert archive.search().total == 24


@pytest.mark.parametrize("keep_bytes", [None, 0, 700], ids=["lost", "emptied", "cut"])
def test_the_chain_goes_on_after_damage_to_the_ledger(archive, keep_bytes):
    typed_test(archive), typed_test(archive)
    archive.ledger.path.unlink() if keep_bytes is None else os.truncate(archive.ledger.path, keep_bytes)
    typed_test(archive)
    assert [seal.number for seal in archive.ledger] == [1, 2, 3]
    assert states(archive) == [State.INTACT] * 3


def test_the_chain_goes_on_under_a_new_key(archive):
    typed_test(archive)
    (archive.folder / "station-key.pem").unlink()
    typed_test(archive)
    assert len({seal.key for seal in archive.ledger}) == 2
    assert states(archive) == [State.INTACT] * 2


def test_a_result_is_on_the_disk_with_its_name_before_it_is_given_out(archive, monkeypatch):
    synced = set()
    monkeypatch.setattr(os, "fsync", lambda file: synced.add((os.fstat(file).st_ino, os.fstat(file).st_size)))
    path = typed_test(archive)
    places = [path, archive.ledger.path] + ([] if sys.platform == "win32" else [path.parent, path.parent.parent])
    assert synced >= {(each.stat().st_ino, each.stat().st_size) for each in places}


def test_a_full_disk_refuses_a_new_test_and_lets_a_running_one_finish(archive, monkeypatch):
    recorder = running_test(archive)
    monkeypatch.setattr(Archive, "free_bytes", lambda _: 3_000_000)
    with pytest.raises(DiskFull, match="the disk is full: 3 MB are free"):
        typed_test(archive)
    recorder.finish({"verdict": "invalid"})
    assert [test.verdict for test in archive.search().tests] == ["invalid"]


@pytest.mark.parametrize("refused", [".log", ".jsonl"])
def test_a_seal_that_cannot_be_written_gives_no_result_and_takes_no_number(archive, monkeypatch, refused):
    append = disk.append

    def full(path, data):
        if path.suffix == refused:
            raise OSError(errno.ENOSPC, "No space left on device")
        append(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(disk, "append", full)
        with pytest.raises(InputError, match="No space left"):
            typed_test(archive, limit=1)
    assert Recording(typed_test(archive, limit=1)).seal.number == 1
    assert [test.verdict for test in archive.search().tests] == ["pass", "aborted"]
    assert sorted(states(archive)) == [State.INTACT, State.INTERRUPTED]


def test_a_discarded_test_leaves_nothing(archive):
    recorder = running_test(archive)
    archive.search()
    recorder.discard()
    assert (archive.paths(), archive.unfinished(), archive.search().total) == ([], [], 0)


def test_a_data_folder_that_is_a_file_is_refused(write):
    with pytest.raises(InputError, match="cannot be written here"):
        typed_test(Archive(write("file", "")))
