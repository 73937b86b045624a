"""Polling, decoded and recorded: its rate beside a bare loop, and its CPU per Modbus poll beside two other clients.

python tests/benchmarks/polling.py [--seconds S] [--rounds N]

The meters are simulated at 9600 baud in another process, whose CPU is not counted.
"""

import argparse
import multiprocessing
import statistics
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import minimalmodbus
import serial
from pymodbus.client import ModbusSerialClient

sys.path.insert(0, str(Path(__file__).parents[1]))

from sootline.config.documents import Document
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.archive import Archive
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import Lane
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.drivers.clock import Clock
from sootline.simulators.device import Wire
from sootline.simulators.devices.modbus import ModbusDevice
from sootline.simulators.ports import serve

from support.rig import scene_of

REGISTERS = {"k": {"address": 0, "scale": 0.01}}
UNIT = 1
SETTLE_S = 0.3


def simulate(pipe):
    scene = scene_of(tachometer="none")
    scene.wires["smoke"].device.live = True
    scene.wires["modbus"] = Wire(ModbusDevice(scene.world, REGISTERS, UNIT))
    with serve(scene, Clock()) as ports:
        pipe.send(ports)
        pipe.recv()


@contextmanager
def meters():
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=simulate, args=(theirs,), daemon=True)
    process.start()
    try:
        yield ours.recv()
    finally:
        ours.send(None)
        process.join()


def looped(poll, seconds):
    """Polls a second, and CPU seconds a poll."""
    poll()
    polls, start, cpu = 0, time.perf_counter(), time.process_time()
    while time.perf_counter() - start < seconds:
        poll()
        polls += 1
    return polls / (time.perf_counter() - start), (time.process_time() - cpu) / polls


def bare(port, seconds):
    with serial.Serial(port, 9600, timeout=1) as link:

        def poll():
            link.write(b"\xa5\x5b")
            assert len(link.read(10)) == 10

        return looped(poll, seconds)


def with_minimalmodbus(port, seconds):
    instrument = minimalmodbus.Instrument(port, UNIT)
    instrument.serial.baudrate, instrument.serial.timeout = 9600, 1
    with closing(instrument.serial):
        return looped(lambda: instrument.read_register(0, 2), seconds)


def with_pymodbus(port, seconds):
    with ModbusSerialClient(port, baudrate=9600) as client:
        return looped(lambda: client.read_holding_registers(0, device_id=UNIT).registers[0], seconds)


def with_sootline(meter, archive, seconds):
    """A live smoke test that waits at its first question. All of the process's threads are counted."""
    station = build_station(Document({"instruments": {"smoke": meter | {"rate_hz": "max"}}}))
    polls = []
    with Lane(archive) as lane:
        lane.on_poll = lambda *_: polls.append(None)
        test = lane.start(Plan(station, load_profile(None, "smoke"), Options()))
        time.sleep(SETTLE_S)
        first, start, cpu = len(polls), time.perf_counter(), time.process_time()
        time.sleep(seconds)
        count, elapsed_s, cpu_s = len(polls) - first, time.perf_counter() - start, time.process_time() - cpu
        assert "k" in test.view()["live"]
        test.abort()
        failed = test.wait()["instruments"]["smoke"]["errors"].get("timeouts", 0)
    return (count - failed) / elapsed_s, cpu_s / (count - failed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3.0)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with meters() as ports, tempfile.TemporaryDirectory() as folder:
        archive = Archive(Path(folder))
        nht = {"driver": "nanhua-nht6", "port": ports["smoke"]}
        modbus = {"driver": "modbus", "port": ports["modbus"], "unit": UNIT, "registers": REGISTERS}
        works = {
            "bare loop": lambda seconds: bare(ports["smoke"], seconds),
            "Sootline, NHT-6": lambda seconds: with_sootline(nht, archive, seconds),
            "minimalmodbus": lambda seconds: with_minimalmodbus(ports["modbus"], seconds),
            "pymodbus": lambda seconds: with_pymodbus(ports["modbus"], seconds),
            "Sootline, Modbus": lambda seconds: with_sootline(modbus, archive, seconds),
        }
        rounds = [{name: work(options.seconds) for name, work in works.items()} for _ in range(options.rounds)]
    rate, cpu = ({name: statistics.median(each[name][i] for each in rounds) for name in works} for i in (0, 1))
    for name in works:
        print(f"{name:18} {rate[name]:6.1f} polls/s {1e6 * cpu[name]:7.0f} µs of CPU a poll")
    print(f"rate / bare loop's: {rate['Sootline, NHT-6'] / rate['bare loop']:.3f} (target: at least 0.95)")
    for peer in ("minimalmodbus", "pymodbus"):
        print(f"CPU a Modbus poll / {peer}'s: {cpu['Sootline, Modbus'] / cpu[peer]:.2f} (target: below 1)")


if __name__ == "__main__":
    main()
