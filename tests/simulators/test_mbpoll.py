"""Debian's mbpoll, which shares no code with this project, reads the Modbus simulator."""

import re
import subprocess
import sys

import pytest

from sootline.drivers.clock import Clock
from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice
from sootline.simulators.ports import serve
from sootline.simulators.scene import Scene

from support.system import program
from support.wires import Steady

REGISTERS = {
    "rpm": {"address": 0x29, "type": "uint32"},
    "level_db": {"address": 0, "scale": 0.1},
    "k": {"address": 10, "function": 4, "type": "float32"},
    "n": {"address": 12, "function": 4, "type": "float32", "word_order": "little"},
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a pty")
@pytest.mark.parametrize("tcp", [False, True])
def test_mbpoll_reads_the_simulator(tcp):
    mbpoll, world = program("mbpoll"), Steady(rpm=3750, level_db=53.6, k=1.5, n=47.5)
    with serve(Scene(world, {"meter": Wire(ModbusDevice(world, REGISTERS, tcp=tcp))}, {}), Clock()) as ports:
        port = ports["meter"]
        line = ["-m", "rtu", "-b", "9600", "-P", "none", port]
        if tcp:
            line = ["-m", "tcp", "-p", port.rsplit(":")[-1], "127.0.0.1"]

        def read(*options):
            command = [mbpoll, "-1", "-0", "-a", "16", "-o", "10", *options, *line]
            ran = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
            return re.findall(r"^\[\d+\]:\s+(\S+)", ran.stdout, re.MULTILINE) or ran.stderr

        assert read("-r", "41", "-t", "4:int", "-B") == ["3750"]
        assert read("-r", "0", "-t", "4") == ["536"]
        assert read("-r", "10", "-t", "3:float", "-B") == ["1.5"]
        assert read("-r", "12", "-t", "3:float") == ["47.5"]
        assert "Illegal data address" in read("-r", "1", "-t", "4")
