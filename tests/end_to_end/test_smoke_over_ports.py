"""The smoke test as a user runs it: separate processes, and real ports."""

import errno
import itertools
import json
import os
import shlex
import signal
import subprocess

import pytest
import serial

from support.rig import codes
from support.system import SOOTLINE


def station_on(write, **ports):
    lines = [f"  smoke: {{driver: nanhua-nht6, port: {ports['smoke']}, start_within_s: 0.6}}"]
    if "tachometer" in ports:
        lines.append(
            f"  tachometer: {{driver: modbus, port: {ports['tachometer']}, registers: {{rpm: {{address: 0}}}}}}"
        )
    return write("station.yaml", "\n".join(["instruments:", *lines]))


@pytest.fixture
def unanswered_port():
    master, slave = os.openpty()
    yield os.ttyname(slave)
    os.close(master)
    os.close(slave)


@pytest.fixture
def simulated_station(tmp_path):
    path = tmp_path / "simulated.yaml"
    with subprocess.Popen([SOOTLINE, "simulate", "--station", path], stdout=subprocess.PIPE, text=True) as simulators:
        try:
            assert any("Wrote" in line for line in simulators.stdout)
            yield path
        finally:
            simulators.terminate()


@pytest.mark.parametrize(("procedure", "quantities"), [("smoke", {"k", "rpm"}), ("bench", {"torque_nm", "nox_ppm"})])
def test_the_probes_that_simulate_prints_work_as_they_stand(tmp_path, sootline, procedure, quantities):
    command = [SOOTLINE, "simulate", procedure, "--station", tmp_path / "simulated.yaml"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as simulators:
        try:
            lines = itertools.takewhile(lambda line: "Wrote" not in line, simulators.stdout)
            probes = [shlex.split(line)[1:] for line in lines if " probe " in line]
            ran = [sootline(*each, "--seconds", 0.2, "--set", "start_within_s=20", "--json") for each in probes]
        finally:
            simulators.terminate()
    assert [each.status for each in ran] == [0, 0]
    assert quantities <= {quantity for each in ran for quantity in each.json["values"]}


def test_the_demo_passes_on_an_ascii_console_and_its_replay_is_identical():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    demo = subprocess.run(
        [SOOTLINE, "demo", "--speed", "30"], capture_output=True, text=True, env=environment, check=True
    )
    assert all(text in demo.stdout for text in ("PASS", ") m^-1", "k_direct", "n_direct", "k_from_n", "n_from_k"))
    assert "\x1b" not in demo.stdout
    recording = demo.stdout.split(" replay ")[-1].strip()
    assert (
        "identical"
        in subprocess.run([SOOTLINE, "replay", recording], capture_output=True, text=True, check=True).stdout
    )


def test_ctrl_c_aborts_a_run_and_keeps_its_recording(simulated_station, sootline):
    command = [SOOTLINE, "run", "smoke", "--station", simulated_station, "--json"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        assert any("clean air" in line for line in run.stderr)
        run.stdin.write("\n")
        run.stdin.flush()
        assert any("zeroing" in line for line in run.stderr)
        run.send_signal(signal.SIGINT)
        result = json.loads(run.stdout.read())
    assert (run.returncode, result["verdict"], codes(result["reasons"])) == (3, "aborted", ["aborted_by_operator"])
    assert sootline("replay", result["recording"], "--json").json == result


def test_a_run_with_nobody_to_answer_says_so(simulated_station):
    command = [SOOTLINE, "run", "smoke", "--station", simulated_station]
    run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    assert (run.returncode, "--unattended" in run.stdout) == (3, True)


def test_missing_ports_are_reported_together(sootline, write, tmp_path):
    station = station_on(write, smoke=tmp_path / "one", tachometer=tmp_path / "two")
    ran = sootline("run", "smoke", "--unattended", "--station", station, "--json")
    assert (ran.status, codes(ran.json["reasons"])) == (3, ["port_missing"] * 2)
    assert f"smoke: there is no port {tmp_path / 'one'}" in ran.err


def test_a_busy_port(sootline, write, unanswered_port):
    with serial.Serial(unanswered_port, exclusive=True):
        ran = sootline("run", "smoke", "--unattended", "--station", station_on(write, smoke=unanswered_port), "--json")
    assert (ran.status, codes(ran.json["reasons"])) == (3, ["port_busy"])


def test_a_forbidden_port(sootline, write, unanswered_port, monkeypatch):
    real_open = os.open

    def refuse(path, *arguments, **keywords):  # file modes do not stop root, who runs CI
        if path == unanswered_port:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, *arguments, **keywords)

    monkeypatch.setattr(os, "open", refuse)
    ran = sootline("run", "smoke", "--unattended", "--station", station_on(write, smoke=unanswered_port))
    assert (ran.status, "dialout" in ran.out) == (3, True)


def test_a_silent_meter(sootline, write, unanswered_port):
    ran = sootline("run", "smoke", "--unattended", "--station", station_on(write, smoke=unanswered_port))
    assert (ran.status, f"smoke: no reply on {unanswered_port} at 9600 8N1" in ran.out) == (3, True)
