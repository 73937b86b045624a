"""What the sound level meters' protocols do beyond the exchanges of the conformance suite."""

from functools import reduce
from operator import xor

import pytest

from sootline.config.documents import SHIPPED, Document
from sootline.config.notices import InputError
from sootline.daemon.station.config import build_station
from sootline.drivers.protocol import Job
from sootline.drivers.readings import Status
from sootline.simulators.device import Device, Wire

from support.rig import Rig, codes, plan_for, scene_of
from support.traces import used, voids


def protocol_of(driver, **keys):
    content = {"instruments": {"sound": {"driver": driver, "port": "/virtual/sound", **keys}}}
    return build_station(Document(content)).instruments["sound"].protocol()


def exchange(protocol, request, reply):
    protocol.sent(request)
    return [reading for byte in reply for reading in protocol.received(bytes([byte]), 0.0)]


def bswa_frame(unit, body):
    frame = bytes([2, unit]) + body + b"\x03"
    return frame + bytes([reduce(xor, frame)]) + b"\r\n"


def bswa_poll(protocol, body):
    return exchange(protocol, next(protocol.job(Job.POLL)).data, bswa_frame(protocol.settings.unit, body))


def test_a_bswa_is_stopped_set_and_started():
    frames = [request.data for request in protocol_of("bswa-308").job(Job.CONNECT)]
    assert [frame[3:-4] for frame in frames] == [b"STA0", b"MEM1", b"PR10 0 0 0", b"PR20 0 3 0", b"STA1"]
    assert frames[-1] == bytes.fromhex("02 01 43 53 54 41 31 03 34 0D 0A")


def test_a_bswa_id_or_check_byte_may_look_like_a_delimiter():
    for unit in range(1, 256):  # which takes the check byte through every value but one
        readings = bswa_poll(protocol_of("bswa-308", unit=unit), b"A0,0,0,074.3,0,0,3,080.1,2,0,0,077.0,0")
        assert [(each.quantity, each.value) for each in readings] == [("level_db", 74.3), ("level_db_peak", 80.1)]


@pytest.mark.parametrize(
    ("flag", "status"),
    [
        (b"", "ok"),
        (b",0", "ok"),
        (b",1", "overload"),
        (b",2", "under_range"),
        (b",3", "overload"),
        (b",4", "under_range"),
    ],
)
def test_a_bswa_level_carries_its_flag_and_weightings(flag, status):
    (reading,) = bswa_poll(protocol_of("bswa-308"), b"A0,0,0,074.3" + flag)
    assert reading.status is Status(status)
    assert reading.flags == ({"A", "F", "range_checked"} if flag else {"A", "F"})


def test_a_bswa_that_was_changed_from_its_keypad_is_set_again():
    protocol = protocol_of("bswa-308")
    (reading,) = bswa_poll(protocol, b"A2,1,0,074.3,0")
    assert reading.flags >= {"C", "S"}
    assert not protocol.ready


def test_a_bswa_that_refuses_three_profiles_is_asked_for_its_main_screen():
    protocol = protocol_of("bswa-308")
    assert bswa_poll(protocol, b"\x15\x03\r\n\x02") == []
    assert protocol.errors == {"refused": 1}
    assert next(protocol.job(Job.POLL)).data == bytes.fromhex("02 01 43 44 4D 41 31 20 3F 03 25 0D 0A")


@pytest.mark.parametrize(("before", "errors"), [("00 0D 07 43", {}), ("00" * 8, {"junk_bytes": 3})])
def test_a_dt8852_may_be_joined_in_the_middle_of_a_packet(before, errors):
    protocol = protocol_of("cem-dt8852")
    assert [each.value for each in protocol.received(bytes.fromhex(f"{before} A5 0D 08 00"), 0.0)] == [80.0]
    assert protocol.errors == errors


def test_an_xl2_says_when_a_maximum_went_unread():
    protocol, lost = protocol_of("nti-xl2"), []
    for reply in (b"80.0 dB, OK\r\n", b"8#.0 dB, OK\r\n", b"81.0 dB, OK\r\n", b"82.0 dB, OK\r\n"):
        protocol.sent(b"MEAS:INIT\r\n")
        lost += ["after_loss" in each.flags for each in exchange(protocol, b"MEAS:SLM:123:dt? LAFMAX\r\n", reply)]
    assert lost == [False, True, False]


@pytest.mark.parametrize(
    ("reply", "code"), [(b";", "xl2_no_level"), (b"-999 dB, OPTION_REQUIRED", "xl2_option_missing")]
)
def test_an_xl2_that_gives_no_level_says_why(reply, code):
    protocol = protocol_of("nti-xl2")
    assert exchange(protocol, b"MEAS:SLM:123? LAF\r\n", reply + b"\r\n") == []
    assert protocol.complaint.code == code


@pytest.mark.parametrize("body", [b"true", b"null", b'"84"', b"NaN", b"1e999", b"[" * 5000, b"9" * 5000, b"8" * 20000])
def test_a_2245_reply_that_is_no_number_is_no_level(body):
    protocol = protocol_of("bk-2245")
    protocol.sent(next(protocol.job(Job.POLL)).data)
    assert protocol.received(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body), 0.0) == []
    assert (protocol.waiting, protocol.errors) == (False, {"corrupt": 1})


def test_a_2245_path_cannot_hold_a_second_line():
    with pytest.raises(InputError, match="max_path"):
        protocol_of("bk-2245", max_path="/a HTTP/1.1\r\nX: y")


class MadeUpMeter(Device):
    """A text meter of our own. Its commands are nobody's, and least of all those of the 2236."""

    baud = 19200

    def __init__(self, world):
        super().__init__(world)
        self.set = set()

    def receive(self, data):
        microphone = self.world.microphone
        if data == b"LEVEL?\n" and self.set == {b"WEIGHT A\n", b"TIME FAST\n"}:
            over = "OVER" if microphone.overloads(microphone.level_db) else "FINE"
            return [(0.003, f"{microphone.level_db:.1f} {over}\r\n".encode())]
        self.set.add(data)
        return []


def test_the_2236_template_completes_a_test_once_it_is_filled_in(write):
    text = (SHIPPED / "instruments" / "bk-2236.yaml").read_text(encoding="utf-8")
    head, blanks, notes = text.split("\n\n")
    blanks = "\n".join(line.removeprefix("#") for line in blanks.splitlines())
    for blank, filled in {
        "<what ends a command>": "\\n",
        "<the command for A-weighting>": "WEIGHT A",
        "<the command for Fast>": "TIME FAST",
        "<the query for the shown level>": "LEVEL?",
        "<the reply>": r"(?P<level_db>[\d.]+) (?P<overload>\w+)",
        "<the sign of an overload>": "OVER",
    }.items():
        assert blank in blanks
        blanks = blanks.replace(blank, filled)
    scene = scene_of("noise", "overload")
    scene.wires["sound"] = Wire(MadeUpMeter(scene.world))
    scene.instruments["sound"] |= {"driver": str(write("my-2236.yaml", f"{head}\n{blanks}\n{notes}")), "baud": 19200}
    result = Rig(scene, plan_for(scene, "noise")).run()
    truth = scene.world.true_peaks
    assert used(result) == pytest.approx([truth[0], *truth[2:]], abs=0.3)
    assert voids(result) == {2: ["run_overload"]}
    assert set(codes(result["warnings"])) == {"simulated", "driver_unconfirmed", "weighting_not_checked"}


def test_the_2236_template_as_shipped_sends_nothing():
    with pytest.raises(InputError, match="reads nothing"):
        protocol_of("bk-2236", baud=9600)
