"""Pollers on real ports: ptys, loopback TCP and RFC 2217. They wait for what must happen, and time nothing."""

import os
import socket
import sys
import threading
import time
from contextlib import contextmanager, suppress

import pytest
import serial
from serial.rfc2217 import PortManager

from sootline.drivers.clock import Clock
from sootline.drivers.events import Kind
from sootline.drivers.links import Link, LinkError
from sootline.drivers.poller import Poller
from sootline.simulators import ports
from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice
from sootline.simulators.faults import Fault, Faults
from sootline.simulators.scene import Scene

from support.wires import Listener, Steady, protocol_for

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a pty")


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def polling(protocol, link=None):
    listener, crashes = Listener(protocol), []
    own = link or Link(protocol.settings)
    poller = Poller(listener.line, own, Clock(), crashes.append)
    poller.start()
    try:
        yield listener
    finally:
        poller.stop()
        poller.join()
        if link is None:
            own.close()
    assert not crashes


class Switched(Faults):
    """An outage that lasts for as long as the test says."""

    now = None

    def outage(self, now_s):
        return self.now


@contextmanager
def served(device, faults=None):
    wire = Wire(device)
    wire.faults = faults or Faults()
    with ports.serve(Scene(device.world, {"meter": wire}, {}), Clock()) as urls:
        yield urls["meter"]


@pytest.mark.parametrize(
    ("fault", "modbus_tcp"), [pytest.param(Fault.UNPLUG, False, marks=linux), (Fault.DROP, False), (Fault.DROP, True)]
)
def test_a_link_that_fails_is_reopened(fault, modbus_tcp):
    """An unplugged adapter that returns under a new name; a dropped link with RTU over TCP, and with Modbus TCP."""
    device, faults = ModbusDevice(Steady(rpm=750), tcp=modbus_tcp), Switched([fault])
    with (
        served(device, faults) as port,
        polling(protocol_for("modbus", port=port, unit=16, registers=device.registers)) as line,
    ):
        eventually(lambda: line.readings)
        faults.now = fault
        eventually(lambda: line.seen(Kind.DOWN))
        before, faults.now = len(line.readings), None
        eventually(lambda: len(line.readings) > before)
    assert line.seen(Kind.DOWN)[0].data["cause"] == "lost"
    assert {each.value for each in line.readings} == {750}


@linux
@pytest.mark.parametrize("call", [lambda link: link.read(1, 0.1), lambda link: link.write(b"x")])
def test_a_closed_master_is_a_lost_link_whichever_call_meets_it(call):
    port = ports.PtyPort()
    link = Link(protocol_for("rpm5300", port=port.url).settings)
    link.open()
    port.close()
    with pytest.raises(LinkError) as error:
        call(link)
    link.close()
    assert error.value.cause == "lost"


@linux
def test_what_a_meter_streamed_between_tests_is_not_read():
    port = ports.PtyPort()
    link = Link(protocol_for("rpm5300", port=port.url).settings)
    link.open()
    for _ in range(8):
        port.write(b"3000\r" * 200)
    with polling(protocol_for("rpm5300", port=port.url), link) as line:
        eventually(lambda: line.seen(Kind.UP))
        port.write(b"0750\r")
        eventually(lambda: line.readings)
    link.close()
    port.close()
    assert [each.value for each in line.readings] == [750]


@linux
def test_a_reply_to_the_last_test_does_not_reach_the_next():
    port = ports.PtyPort()
    keys = {"port": port.url, "timeout_s": 30, "registers": {"count": {"address": 0}}}
    link = Link(protocol_for("modbus", **keys).settings)
    with polling(protocol_for("modbus", **keys), link):
        eventually(lambda: port.read(0.01))
    assert link.busy_until > 0
    link.busy_until = time.perf_counter() + 0.3
    with polling(protocol_for("modbus", **keys), link) as line:
        port.write(bytes.fromhex("01 03 02 02 18 B9 2E"))
        written_in_time = time.perf_counter() < link.busy_until - 0.1
        eventually(lambda: port.read(0.01))
    link.close()
    port.close()
    assert not (written_in_time and line.seen(Kind.RX))


@linux
def test_a_descriptor_past_1023_works():
    import resource

    if resource.getrlimit(resource.RLIMIT_NOFILE)[0] < 1200:
        pytest.skip("too few open files are allowed")
    spare = [os.open(os.devnull, os.O_RDONLY) for _ in range(1030)]
    try:
        with served(ModbusDevice(Steady(rpm=750))) as port, polling(protocol_for("owen-tx01", port=port)) as line:
            eventually(lambda: line.readings)
    finally:
        for each in spare:
            os.close(each)
    assert line.readings[0].value == 750


@linux
def test_why_a_port_will_not_open(tmp_path):
    def cause(url):
        with pytest.raises(LinkError) as error:
            Link(protocol_for("rpm5300", port=url).settings).open()
        return error.value.cause

    port = ports.PtyPort()
    first = Link(protocol_for("rpm5300", port=port.url).settings)
    first.open()
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert cause(f"socket://127.0.0.1:{deaf.getsockname()[1]}") == "unreachable"
    assert cause(port.url) == "busy"
    assert cause(str(tmp_path / "absent")) == "missing"
    assert {cause(each) for each in (__file__, "socket://127.0.0.1", "tcp://127.0.0.1:x", "nosuch://x")} == {"unusable"}
    first.close()
    port.close()


@pytest.mark.filterwarnings("ignore:set(Daemon|Name):DeprecationWarning")  # pyserial's own
def test_rfc2217():
    device = ModbusDevice(Steady(rpm=750))

    def device_server(listener, far_port):
        with listener.accept()[0] as client, suppress(OSError):
            manager = PortManager(far_port, type("Writer", (), {"write": staticmethod(client.sendall)}))
            while data := client.recv(1024):
                for _, reply in device.receive(b"".join(manager.filter(data))):
                    client.sendall(b"".join(manager.escape(reply)))

    with socket.create_server(("127.0.0.1", 0)) as listener, serial.serial_for_url("loop://") as far_port:
        server = threading.Thread(target=device_server, args=(listener, far_port), daemon=True)
        server.start()
        with polling(protocol_for("owen-tx01", port=f"rfc2217://127.0.0.1:{listener.getsockname()[1]}")) as line:
            eventually(lambda: line.readings)
        server.join()
        assert (line.readings[0].value, far_port.baudrate) == (750, 115200)
