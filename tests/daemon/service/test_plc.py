"""The PLC interface, through Debian's `mbpoll` alone. Addresses and codes are spelt out as the docs give them."""

import re
import socket
import subprocess
from contextlib import suppress

import pytest
from structlog.testing import capture_logs

from sootline.config import messages
from sootline.config.notices import InputError
from sootline.daemon.service.registers import PROMPTS, REFUSALS, VERDICTS, Register

from support.service import TYPED, eventually, free_port, in_process, lane_of, simulators
from support.system import ROOT, program

START, CONFIRM, ABORT, LIMIT, RATED_RPM, LIMIT_OPACITY = range(6)
HEARTBEAT, STATE, PROMPT, COUNTER, TICKET, VERDICT, REFUSAL = 10, 11, 12, 14, 15, 16, 17
RESULT, U, LIMIT_APPLIED, RPM = 20, 22, 24, 30
NONE = 2**31 - 1
READ_STATE = bytes.fromhex("0001 0000 0006 01 03 000b 0001")


class Mbpoll:
    def __init__(self, port, unit=1):
        self._command = [program("mbpoll"), "-0", "-1", "-o", "10", "-p", str(port), "-a", str(unit)]

    def read(self, register, kind="4"):
        ran = self._run("-r", register, "-t", kind, "-B", "127.0.0.1")
        assert ran.returncode == 0, ran.stderr
        return int(re.search(rf"\[{register}\]:\s+(-?\d+)", ran.stdout)[1])

    def long(self, register):
        return self.read(register, "4:int")

    def write(self, register, *words, kind="4"):
        """The Modbus exception's name, or "" if there was none."""
        return self._run("-r", register, "-t", kind, "127.0.0.1", *words).stderr

    def wait_for(self, register, value):
        eventually(lambda: self.read(register) == value, 0.1)

    def _run(self, *arguments):
        return subprocess.run([*self._command, *map(str, arguments)], capture_output=True, text=True, check=False)


@pytest.fixture
def port():
    return free_port()


def test_a_whole_test_and_the_next_vehicle(archive, port):
    plc, settings = Mbpoll(port), {"port": port, "options": {"unattended": True, "engine": "turbocharged"}}
    with (
        simulators(speed=20) as (instruments, clock),
        in_process(archive, [lane_of(archive, clock, instruments=instruments, plc=settings)]),
    ):
        plc.wait_for(STATE, 1)
        assert 400_000 < eventually(lambda: plc.long(RPM) % NONE) < 4_000_000
        assert not plc.write(LIMIT, 51) + plc.write(START, 7)
        assert [plc.read(each) for each in (TICKET, COUNTER, VERDICT)] == [7, 1, 0]
        plc.wait_for(VERDICT, 2)  # a fail: the vehicle gives about 0.8

        (entry,) = archive.search().tests
        assert (entry.verdict, entry.vehicle, plc.read(TICKET)) == ("fail", "PLC ticket 7", 7)
        assert plc.long(RESULT) == round(1000 * entry.value)
        assert plc.long(U) == round(1000 * entry.expanded_uncertainty)
        assert plc.long(LIMIT_APPLIED) == 510

        clock.speed = 1.0
        assert not plc.write(START, 7)  # a careless PLC uses one ticket for every vehicle
        assert [plc.read(COUNTER), plc.read(VERDICT), plc.long(RESULT)] == [2, 0, NONE]
        assert not plc.write(ABORT, 1)
        plc.wait_for(VERDICT, 7)
    assert "limit" not in archive.result(archive.search().tests[0].id)["options"]


def test_confirm_a_repeated_start_and_a_start_while_busy(archive, port):
    plc = Mbpoll(port)
    with (
        simulators(speed=5) as (instruments, clock),
        in_process(archive, [lane_of(archive, clock, instruments=instruments, plc={"port": port})]) as api,
    ):
        assert not plc.write(START, 1, 0, 0, 250)
        plc.wait_for(STATE, 3)
        assert plc.read(PROMPT) == 5  # clean air
        assert not plc.write(START, 1)
        assert not plc.write(CONFIRM, 1)
        eventually(lambda: plc.read(PROMPT) != 5)

        test_id = api.lane()["test"]
        assert "busy" in plc.write(START, 2)
        assert api.post(f"tests/{test_id}/abort").json()["result"]["options"]["limit"] == 2.5
        assert [plc.read(each) for each in (COUNTER, REFUSAL, TICKET, VERDICT)] == [1, 1, 0, 0]


@pytest.fixture
def line(archive, port):
    """A PLC, and the API of its lane, whose tests wait at their first prompt."""
    with (
        simulators() as (instruments, clock),
        in_process(archive, [lane_of(archive, clock, instruments=instruments, plc={"port": port})]) as api,
    ):
        yield Mbpoll(port), api


def settings_of_the_running_test(api):
    """It is aborted, to see them."""
    options = api.post(f"tests/{api.lane()['test']}/abort").json()["result"]["options"]
    return {key: options[key] for key in ("limit", "rated_rpm") if key in options}


def test_no_vehicle_gets_the_settings_of_the_one_before(line):
    plc, api = line
    while_it_runs = {
        "a retry": [(START, 7, 0, 0, 400, 4000)],
        "a retry in two writes": [(LIMIT, 400, 4000), (START, 7)],
        "a start that is refused as busy": [(START, 9, 0, 0, 0, 4000, 6600)],
        "the whole block, to confirm": [(START, 0, 1, 0, 400, 4000), (START, 0, 0, 0, 400, 4000)],
    }
    for case, writes in while_it_runs.items():
        assert not plc.write(START, 7, 0, 0, 400, 4000)
        for write in writes:
            plc.write(*write)
        assert settings_of_the_running_test(api) == {"limit": 4.0, "rated_rpm": 4000}, case
        assert not plc.write(START, 8)
        assert settings_of_the_running_test(api) == {}, case

    while_it_is_free = {
        "a start that is refused for its limit": lambda: plc.write(START, 7, 0, 0, 6600),
        "a test over HTTP": lambda: api.start(**TYPED),
        "an abort": lambda: plc.write(ABORT, 1),
    }
    for case, happen in while_it_is_free.items():
        assert not plc.write(LIMIT, 400, 4000)
        assert plc.read(LIMIT) == 400
        happen()
        assert [plc.read(LIMIT), plc.read(RATED_RPM)] == [0, 0], case
        assert not plc.write(START, 8)
        assert settings_of_the_running_test(api) == {}, case


def test_settings_written_alone_during_a_test_are_the_next_vehicles(line):
    plc, api = line
    assert not plc.write(START, 7, 0, 0, 400) + plc.write(LIMIT, 150) + plc.write(CONFIRM, 1)
    assert settings_of_the_running_test(api) == {"limit": 4.0}
    assert not plc.write(START, 8)
    assert settings_of_the_running_test(api) == {"limit": 1.5}


def test_an_opacity_and_the_limits_that_are_refused(line):
    plc, api = line
    for settings, named in [((6600, 0, 0), "`limit_opacity`"), ((150, 0, 6600), "both"), ((0, 0, 10000), "100 %")]:
        with capture_logs() as log:
            assert "value" in plc.write(START, 7, 0, 0, *settings)
        assert [plc.read(REFUSAL), plc.read(COUNTER)] == [4, 0]
        assert named in next(each["detail"] for each in log if each["event"] == "start by PLC refused")
    assert not plc.write(LIMIT_OPACITY, 6650) + plc.write(START, 7)
    assert settings_of_the_running_test(api) == {"limit": "66.5%"}


def test_a_refused_start_takes_the_last_verdict_away(archive, port):
    plc, absent = Mbpoll(port, unit=2), {"smoke": {"driver": "nanhua-nht6", "port": str(archive.folder / "absent")}}
    lanes = [
        lane_of(archive, name="other", plc={"port": port}),
        lane_of(archive, instruments=absent, plc={"port": port, "unit": 2}),
    ]
    with in_process(archive, lanes) as api:
        api.start(**TYPED)
        assert [plc.read(VERDICT), plc.read(TICKET), plc.long(RESULT), plc.read(STATE)] == [1, 0, 415, 0]
        assert Mbpoll(port, unit=1).read(VERDICT) == 0
        assert "failure" in plc.write(START, 9)
        assert [plc.read(VERDICT), plc.read(TICKET), plc.long(RESULT), plc.read(REFUSAL)] == [0, 0, NONE, 2]

        assert "address" in plc.write(VERDICT, 1)
        assert "function" in plc.write(START, 1, kind="0")
        beat = plc.read(HEARTBEAT)
        eventually(lambda: plc.read(HEARTBEAT) != beat, 0.2)


@pytest.mark.parametrize(("allow", "answered"), [([], True), (["127.0.0.0/24"], True), (["127.0.0.2"], False)])
def test_only_allowed_clients_are_answered(archive, port, allow, answered):
    reply = b""
    with (
        in_process(archive, [lane_of(archive, plc={"port": port, "allow": allow})]),
        socket.create_connection(("127.0.0.1", port), 60) as client,
        suppress(ConnectionError),
    ):
        client.sendall(READ_STATE)
        reply = client.recv(100)
    assert reply == (bytes.fromhex("0001 0000 0005 01 03 02 0001") if answered else b"")


@pytest.mark.parametrize(
    ("second", "complaint"),
    [
        ({}, "own `unit`"),
        ({"unit": 2, "allow": ["127.0.0.2"]}, "different clients"),
        ({"unit": 2, "profile": "x"}, "plc"),
    ],
)
def test_mistakes_stop_the_start(archive, port, second, complaint):
    lanes = [lane_of(archive, plc={"port": port}), lane_of(archive, name="lane-2", plc={"port": port} | second)]
    with pytest.raises(InputError, match=complaint), in_process(archive, lanes):
        pass


def test_every_prompt_has_a_number():
    states = {code.removeprefix("state.") for code in messages.catalogue("en") if code.startswith("state.")}
    assert states - PROMPTS.keys() == set()
    assert len(set(PROMPTS.values())) == len(PROMPTS)


def test_the_docs_give_every_number():
    page = (ROOT / "docs" / "integration.md").read_text(encoding="utf-8")
    assert [each.name for each in Register if f"| {each.value} | `{each.name.lower()}` |" not in page] == []
    codes = [*PROMPTS.items(), *VERDICTS.items(), *REFUSALS.items()]
    assert [name for name, code in codes if f"{code} `{name}`" not in page] == []


def test_particles_are_counted_in_thousands(archive, port):
    options = {"unattended": True}
    settings = {"port": port, "procedure": "particles", "profile": "nl-apk-particles", "options": options}
    plc = Mbpoll(port)
    with (
        simulators(procedure="particles") as (instruments, clock),
        in_process(archive, [lane_of(archive, clock, instruments=instruments, plc=settings)]),
    ):
        plc.wait_for(STATE, 1)
        assert not plc.write(LIMIT, 10_000) + plc.write(START, 1)
        clock.speed = 40.0
        plc.wait_for(VERDICT, 2)  # a fail: the vehicle gives about 150 000, and the limit is 100 000
        (entry,) = archive.search().tests
        assert (plc.long(RESULT), plc.long(LIMIT_APPLIED)) == (round(entry.value), 100_000)
