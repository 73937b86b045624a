"""Lines on one switchboard, over real ports and in real time."""

import socket
import sys
import threading
from contextlib import ExitStack

import pytest

from sootline.config.documents import Document
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import Lane
from sootline.drivers.clock import Clock
from sootline.drivers.switchboard import Switchboard
from sootline.simulators.ports import serve
from sootline.simulators.scene import Casting, build_scene

from support.service import PATIENCE_S, eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs epoll")


@pytest.fixture
def watch(archive):
    """Gives a lane that watches one instrument. Each is on the same switchboard."""
    switchboard = Switchboard()
    with ExitStack() as stack:

        def watch_one(role, driver=None, *, tcp=False, **entry):
            if "port" not in entry:
                scene = build_scene("smoke", Casting(drivers={role: driver}))
                entry = scene.station(stack.enter_context(serve(scene, Clock(), tcp=tcp)))["instruments"][role]
            lane = stack.enter_context(Lane(archive, switchboard=switchboard))
            lane.watch(build_station(Document({"instruments": {role: {"driver": driver} | entry}})))
            return lane

        yield watch_one
    eventually(lambda: all(thread.name != "switchboard" for thread in threading.enumerate()))


def fresh(lane, quantity):
    """Waits for a reading that is newer than this call."""
    (vitals,), since_s = lane.vitals.values(), lane.clock.now()
    return eventually(
        lambda: quantity in vitals.values(max(lane.clock.now(), since_s + 1.5 + 2 * vitals.protocol.settings.period_s))
    )


def test_polled_and_streaming_instruments_side_by_side(watch):
    lanes = [
        (watch("smoke", "nanhua-nht6"), "k"),
        (watch("tachometer", "modbus", tcp=True), "rpm"),
        (watch("tachometer", "rpm5300"), "rpm"),
        (watch("sound", "nti-xl2"), "level_db"),
    ]
    assert all(fresh(*each) for each in lanes)
    assert sum(thread.name == "switchboard" for thread in threading.enumerate()) == 1


def test_a_fault_ends_its_own_line_alone(watch):
    good, broken = watch("smoke", "nanhua-nht6"), watch("smoke", "nanhua-nht6")
    protocol = broken.vitals["smoke"].protocol
    protocol.received = None
    eventually(lambda: not broken.ports.is_polled(protocol.settings.port))
    assert fresh(good, "k")


def test_a_line_that_floods_and_drops_is_reopened(watch):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        good = watch("smoke", "nanhua-nht6")
        bad = watch("smoke", "nanhua-nht6", port=f"socket://127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as link:
            link.recv(10)
            link.sendall(b"\x00" * 20_000)
            assert fresh(good, "k")
        with server.accept()[0] as link:
            assert link.recv(3)[:2] == bytes.fromhex("A1 5F")
    errors = bad.vitals["smoke"].errors
    assert errors["link_down"] >= 1
    assert errors["junk_bytes"] > 0
