import socket
import threading
from functools import reduce
from operator import xor
from pathlib import Path
from random import Random

import pytest

from sootline.daemon.station.commissioning.captures import Frame, capture, read_capture, saving
from sootline.daemon.station.commissioning.framing import study
from sootline.drivers.settings import Settings

CAPTURES = Path(__file__).parents[5] / "shared" / "captures"
DRAFT = """
family: binary
title: A draft
checksum: neg8
commands:
  live: {send: "A5 5B", reply: {start: "A5", length: 6}, fields: {n: {at: 1, scale: 0.1}}}
jobs: {poll: [live]}
"""


def neg8(body):
    return body + bytes([-sum(body) % 256])


def live(count):
    return neg8(b"\xa5" + count.to_bytes(2) + b"\x0b\xb8")


def talk(request, replies, channels=("host", "meter")):
    pairs = [(step / 10, request, reply) for step, reply in enumerate(replies)]
    sides = [(Frame(at, channels[0], asked), Frame(at + 0.05, channels[1], reply)) for at, asked, reply in pairs]
    return [frame for pair in sides for frame in pair if frame.data]


def checksum_of(frames):
    found = study(frames)[1]["checksum"]
    return found and (found["name"], found["checksum_from"], found["trailer"])


def test_the_checksums_of_known_meters_are_found():
    def infrakar(body):
        return body + bytes([sum(body[1:]) % 256])

    def bswa(payload):
        body = b"\x02\x01" + payload + b"\x03"
        return body + bytes([reduce(xor, body)]) + b"\r\n"

    assert checksum_of(talk(b"\xa5\x5b", map(live, range(20)))) == ("neg8", 0, None)
    replies = [infrakar(b"\xfa\xff\x2a\x07\x2c\x01\x09\x01\x01%05.3f\x00\x02" % (step / 7)) for step in range(20)]
    assert checksum_of(talk(bytes.fromhex("CA 02 2A 07 00 00 04 01 01 00 FF 38"), replies)) == ("sum8", 1, None)
    replies = [bswa(b"A0,0,0,%05.1f,0" % (70 + step / 7)) for step in range(20)]
    assert checksum_of(talk(bswa(b"CDMA1 ?"), replies)) == ("xor8", 0, "0D 0A")


def test_random_bytes_fit_nothing_and_two_frames_may_fit_by_chance():
    random = Random(1)
    assert checksum_of(talk(b"", [random.randbytes(9) for _ in range(200)])) is None
    assert study(talk(b"\xa5\x5b", [live(1)] * 20))[1]["checksum"]["by_chance"]


def test_the_length_byte_and_the_bytes_that_change():
    replies = [neg8(b"\x06\x08\x02" + (200 + 9 * step).to_bytes(2) + b"\x01\xf4") for step in range(20)]
    found = study(talk(bytes.fromhex("02 04 02 F8"), replies))[1]
    reply = next(kind for kind in found["kinds"] if kind["channel"] == "meter")
    assert (found["length_byte"], reply["changing"], reply["follows"]) == ({"at": 1, "plus": 0}, [3, 4], "02 04 02 F8")


def test_frames_that_timing_split_or_merged_are_cut_again():
    request, reply = bytes.fromhex("01 03 00 00 00 01 84 0A"), bytes.fromhex("01 03 02 02 18 B9 2E")
    pieces = [(0.0, request + reply[:3]), (0.016, reply[3:])]
    frames, found = study([Frame(step / 10 + at, "line", data) for step in range(5) for at, data in pieces])
    assert [frame.data for frame in frames] == [request, reply] * 5
    assert found["modbus_reads"] == [{"unit": 1, "function": 3, "address": 0, "words": "0218"}]
    frames, found = study([Frame(0, "line", b"3000\r3010\r30"), Frame(1, "line", b"20\r")])
    assert (found["family"], [frame.data for frame in frames]) == ("text", [b"3000\r", b"3010\r", b"3020\r"])


@pytest.mark.parametrize(
    ("request_bytes", "channels"),
    [(b"\xa5\x5b", ("host", "meter")), (b"\xa5\x5b", ("1", "0")), (b"\xa5\x5b", ("line", "line")), (b"", ("", "line"))],
)
def test_a_saved_capture_is_decoded_with_a_draft(sootline, write, tmp_path, request_bytes, channels):
    with saving(tmp_path / "capture.tsv") as save:
        for frame in talk(request_bytes, map(live, range(500, 505)), channels):
            save(frame)
    arguments = ("sniff", tmp_path / "capture.tsv", "--driver", write("draft.yaml", DRAFT))
    decoded = sootline(*arguments, "--json").json["decoded"]
    assert ([each["value"] for each in decoded["readings"]], decoded["errors"]) == ([50, 50.1, 50.2, 50.3, 50.4], {})
    assert "n 50.4" in sootline(*arguments).out


def test_a_damaged_capture_names_its_line(sootline, write):
    ran = sootline("sniff", write("capture.tsv", "t_s\tchannel\thex\n0.1\thost\ta5 5b\n0.2\tmeter\ta5 zz\n"))
    assert (ran.status, "line 3" in ran.err) == (2, True)


@pytest.mark.skipif(not CAPTURES.is_dir(), reason="the captures of real Modbus traffic are not at hand")
def test_real_modbus_captures():
    found = [study(read_capture(path))[1] for path in CAPTURES.glob("*.tsv")]
    assert {each["family"] for each in found} == {"modbus"}
    assert sum(each["checksum"]["fits"] for each in found) == 268


def url(server):
    return f"socket://127.0.0.1:{server.getsockname()[1]}"


def test_between_two_ports_each_side_gets_what_the_other_said():
    stop, got = threading.Event(), []
    with socket.create_server(("127.0.0.1", 0)) as meter, socket.create_server(("127.0.0.1", 0)) as host:

        def converse():
            with meter.accept()[0] as meters, host.accept()[0] as hosts:
                hosts.sendall(b"\xa5\x5b")
                got.append(meters.recv(2, socket.MSG_WAITALL))
                meters.sendall(live(500))
                got.append(hosts.recv(6, socket.MSG_WAITALL))
                stop.wait(30)

        thread = threading.Thread(target=converse, daemon=True)
        thread.start()
        ports = {
            name: Settings(family="", title="", port=url(each)) for name, each in {"meter": meter, "host": host}.items()
        }
        frames = []
        for frame in capture(ports, 30, stop):
            frames.append((frame.channel, frame.data))
            if len(frames) == 2:
                stop.set()
        thread.join()
    assert (frames, got) == ([("host", b"\xa5\x5b"), ("meter", live(500))], [b"\xa5\x5b", live(500)])


def test_on_one_port_nothing_is_sent_and_a_lost_link_loses_no_frame(sootline, tmp_path):
    got = []
    with socket.create_server(("127.0.0.1", 0)) as meter:

        def stream():
            with meter.accept()[0] as line:
                line.sendall(b"3000\r3010\r")
                line.shutdown(socket.SHUT_WR)
                got.append(line.recv(1))

        thread = threading.Thread(target=stream, daemon=True)
        thread.start()
        ran = sootline("sniff", url(meter), "--seconds", 30, "-o", tmp_path / "capture.tsv")
        thread.join()
    assert (ran.status, "was lost" in ran.err, "family: text" in ran.out, got) == (3, True, True, [b""])
    assert b"".join(frame.data for frame in read_capture(tmp_path / "capture.tsv")) == b"3000\r3010\r"
