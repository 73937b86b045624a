"""A live test on real ports when something other than the vehicle goes wrong, and the watch between tests."""

import errno
import os
import socket

import pytest

from sootline.config.documents import Document
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.recorder import Recorder
from sootline.daemon.records.recording import Recording
from sootline.daemon.reports.publish import compose
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import Lane
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.recovery import recover
from sootline.daemon.station.replay import trace
from sootline.daemon.station.session import Session
from sootline.daemon.station.verification import verify
from sootline.drivers.clock import ScaledClock

from support.rig import codes
from support.service import PATIENCE_S, eventually, simulators


@pytest.fixture
def start(archive):
    with simulators(speed=5) as (instruments, clock), Lane(archive, clock) as lane:
        station = build_station(Document({"instruments": instruments}))

        def start_test(operator=None):
            lane.watch(station)
            test = lane.start(Plan(station, load_profile(None, "smoke"), Options()), operator)
            eventually(lambda: test.view()["confirm"] or test.wait(0))
            return test

        yield start_test


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("step", ["write", "flush", "sync"])
def test_a_disk_that_fills_in_mid_test(start, archive, monkeypatch, step):
    test = start()
    with monkeypatch.context() as patch:
        patch.setattr(Recorder, step, failing(OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))))
        result = test.wait(PATIENCE_S)
    assert (result["verdict"], codes(result["reasons"])) == ("aborted", ["aborted_disk"])
    assert [each["id"] for each in recover(archive)] == [test.plan.id]
    assert start().abort()


def test_a_verdict_that_cannot_be_sealed_is_not_given(start, archive, monkeypatch):
    test, real = start(), Session.result
    monkeypatch.setattr(Session, "result", lambda session: real(session) | {"verdict": "pass"})
    monkeypatch.setattr(archive, "seal", failing(OSError(errno.EIO, os.strerror(errno.EIO))))
    test.abort()
    assert test.wait(PATIENCE_S)["verdict"] == archive.result(test.plan.id)["verdict"] == "aborted"


def test_a_fault_in_working_out_the_result(start, archive, monkeypatch):
    test = start()
    monkeypatch.setattr(Session, "result", failing(ZeroDivisionError()))
    test.abort()
    assert codes(test.wait(PATIENCE_S)["reasons"]) == ["aborted_by_error"]
    assert archive.find(test.plan.id).sealed


def test_a_crash_is_recorded_so_that_it_verifies(start, archive):
    test = start(failing(KeyError()))
    assert codes(test.wait(PATIENCE_S)["reasons"]) == ["aborted_by_error"]
    assert verify(test.recording, archive.public_keys()).intact


def test_bytes_that_crash_a_driver_are_recorded(start, archive, monkeypatch):
    test = start()
    driver = type(test.plan.instruments()["smoke"].protocol())
    real, fatal = driver.received, []

    def received(protocol, data, time_s):
        if protocol.name == "smoke":
            fatal.append(data)
            raise IndexError
        return real(protocol, data, time_s)

    monkeypatch.setattr(driver, "received", received)
    assert codes(test.wait(PATIENCE_S)["reasons"]) == ["aborted_by_error"]
    *_, last_bytes, abort = Recording(test.recording).events()
    assert ([last_bytes.data], abort.data) == (fatal, "aborted_by_error")
    assert verify(test.recording, archive.public_keys()).intact
    assert "k" not in trace(test.recording)  # it opens, though the driver still crashes
    assert compose(test.recording)[1] is None


def test_nothing_changes_a_test_after_its_end(start):
    test = start()
    assert test.abort("aborted_by_shutdown")
    assert (test.abort(), test.confirm(), test.enter("1")) == (False, False, False)
    assert codes(test.wait(PATIENCE_S)["reasons"]) == ["aborted_by_shutdown"]


def test_the_watch_tells_a_silent_instrument_from_a_missing_one(archive):
    with socket.create_server(("127.0.0.1", 0)) as mute, Lane(archive, ScaledClock(20)) as lane:
        smoke = {"driver": "nanhua-nht6", "port": f"socket://127.0.0.1:{mute.getsockname()[1]}", "start_within_s": 0.3}
        lane.watch(build_station(Document({"instruments": {"smoke": smoke}})))

        def reason():
            return lane.vitals["smoke"].health(lane.clock.now())[1].code

        eventually(lambda: reason() == "no_reply")
        mute.close()
        eventually(lambda: reason() in ("port_lost", "port_unreachable"))
    assert lane.vitals["smoke"].errors["link_down"] == 1
