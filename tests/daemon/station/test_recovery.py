import os
import subprocess
import time
from pathlib import Path

import pytest

from sootline.config.documents import Document
from sootline.daemon.cli.simulation import simulation
from sootline.daemon.procedures.options import Options
from sootline.daemon.records import disk
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import TICK_S, Lane
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.recovery import recover
from sootline.daemon.station.replay import replay
from sootline.daemon.station.verification import State, verify, verify_archive
from sootline.drivers.clock import ScaledClock
from sootline.simulators.scene import Casting

from support.archives import running_test, typed_test
from support.rig import Rig, codes, plan_for, scene_of
from support.system import SOOTLINE


class PowerCut(BaseException):
    pass


def states(archive):
    return sorted(finding.state for finding in verify_archive(archive, archive.public_keys()))


def verdicts(archive):
    return [test.verdict for test in archive.search().tests]


@pytest.mark.parametrize("tail", [b"", b'{"t":9.1,"ki', bytes(5000), bytes(99) + b'"}\n{"t"'], ids=len)
def test_a_cut_test_is_sealed_as_aborted_with_all_its_events(archive, tail):
    scene = scene_of()
    rig = Rig(scene, plan_for(scene, vehicle="AA1"), archive).run_until(2)
    rig.recorder.close()
    path = rig.recorder.path
    disk.append(path, tail)
    assert (states(archive), verdicts(archive)) == ([State.INTERRUPTED], ["aborted"])
    assert verify(path, archive.public_keys()).state is State.ALTERED
    assert replay(path).result["verdict"] == "aborted"

    (result,) = recover(archive)
    assert (result["verdict"], codes(result["reasons"]), result["vehicle"]) == ("aborted", ["recording_cut"], "AA1")
    assert archive.result(path.stem) == result
    assert list(Recording(path).events()) == rig.events
    assert Recording(path).seal.recovered
    assert (states(archive), recover(archive), archive.unfinished()) == ([State.INTACT], [], [])


def test_a_running_test_is_left_alone(archive):
    recorder = running_test(archive)
    before = recorder.path.read_bytes()
    assert recover(Archive(archive.folder)) == []
    assert (recorder.path.read_bytes(), states(archive)) == (before, [State.RUNNING])
    recorder.close()


def test_a_crash_at_any_write_leaves_one_chain_and_no_unsealed_pass(archive, monkeypatch):
    """The process dies before its first sync, then before its second, and so on until a test gets through."""
    typed_test(archive)
    for survived in range(99):
        allowed = iter(range(survived))

        def sync(_, allowed=allowed):
            if next(allowed, None) is None:
                raise PowerCut

        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", sync)
            try:
                typed_test(archive, limit=1, vehicle="passes")
                break
            except PowerCut:
                pass
        typed_test(archive)
        assert set(states(archive)) <= {State.INTACT, State.INTERRUPTED}
    recover(archive)
    assert states(archive) == [State.INTACT] * (2 * survived + 2)
    assert [seal.number for seal in archive.ledger] == list(range(1, 2 * survived + 3))
    # Three got as far as their seal: into the ledger, onto the file, and to the end.
    assert (verdicts(archive).count("pass"), verdicts(archive).count("aborted")) == (3, survived - 2)


def test_a_seal_that_was_cut_off_is_not_replaced(archive):
    path = typed_test(archive, limit=0.1)
    cut = b"".join(path.read_bytes().splitlines(keepends=True)[:-2])
    path.write_bytes(cut)
    assert (recover(archive), states(archive)) == ([], [State.ALTERED])
    (archive.folder / "unfinished" / f"{path.parent.name}_{path.stem}").touch()
    assert states(archive) == [State.ALTERED]
    assert (recover(archive), states(archive), path.read_bytes()) == ([], [State.ALTERED], cut)


def test_a_finished_test_cannot_pass_for_a_crashed_one(archive):
    path, _ = typed_test(archive, limit=0.1), typed_test(archive)
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-2]))
    (archive.folder / "unfinished" / f"{path.parent.name}_{path.stem}").touch()
    archive.ledger.path.unlink()
    assert State.MISSING in states(archive)
    recover(archive)
    assert State.MISSING in states(archive)


def test_a_cut_recording_that_was_edited_is_not_sealed(archive):
    recorder = running_test(archive)
    recorder.close()
    recorder.path.write_bytes(recorder.path.read_bytes().replace(b'"0.40"', b'"0.10"'))
    assert (recover(archive), states(archive)) == ([], [State.ALTERED])


def test_a_file_cut_inside_its_header_or_gone_stops_nothing(archive):
    recorders = [running_test(archive) for _ in range(3)]
    for recorder in recorders:
        recorder.close()
    os.truncate(recorders[0].path, 40)
    recorders[1].path.unlink()
    assert [result["id"] for result in recover(archive)] == [recorders[2].path.stem]
    assert (verdicts(archive), states(archive)) == (["aborted"] * 2, [State.INTACT, State.INTERRUPTED])


def test_a_killed_process_leaves_what_it_had_recorded_and_is_recovered_only_then(archive):
    command = [SOOTLINE, "demo", "--speed", "1", "--json", "--data", archive.folder]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while not (seen := [event for path in archive.paths() for event in Recording(path).events()]):
                assert process.poll() is None
                time.sleep(0.05)
            assert (recover(archive), verdicts(archive)) == ([], [])
        finally:
            process.kill()
    assert verdicts(archive) == ["aborted"]
    (result,) = recover(archive)
    assert list(Recording(Path(result["recording"])).events())[: len(seen)] == seen
    assert states(archive) == [State.INTACT]


def test_the_file_is_never_more_than_one_tick_behind_a_live_test(archive):
    """What a kill leaves is what has been flushed. The operator is asked once in each tick, and looks at the file."""
    clock, asked_s, looks = ScaledClock(10), [0.0], []
    with simulation("smoke", Casting(None, 1, {}, True), clock) as (_, station), Lane(archive, clock) as lane:

        def look(view):
            on_disk_s = max((event.time_s for event in Recording(archive.paths()[0]).events()), default=0.0)
            looks.append(on_disk_s >= asked_s[-1])
            asked_s.append(view["time_s"])

        test = lane.start(Plan(build_station(Document(station)), load_profile(None, "smoke"), Options()), look)
        while len(looks) < 10 and not test.wait(0.02):
            pass
        test.abort()
        test.wait()
    assert TICK_S <= 1
    assert len(looks) >= 10
    assert all(looks)
