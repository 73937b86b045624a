"""Modbus RTU traffic from real devices, from the public-domain sigrok-dumps."""

import struct
from itertools import pairwise

import pytest

from sootline.drivers.checksums import check_bytes

from support.system import ROOT
from support.wires import exchange, protocol_for

CAPTURES = ROOT.parent / "shared" / "captures"
pytestmark = pytest.mark.skipif(not CAPTURES.is_dir(), reason="the captures are not beside the repository")


def frames_by_file():
    return {
        path.name: [bytes.fromhex(row.split("\t")[2]) for row in path.read_text().splitlines()[1:]]
        for path in sorted(CAPTURES.glob("*.tsv"))
    }


def test_every_frame_passes_its_crc():
    frames = [frame for each in frames_by_file().values() for frame in each]
    assert len(frames) == 268
    assert all(check_bytes("crc16-modbus", frame[:-2]) == frame[-2:] for frame in frames)


def test_every_register_read_is_found_in_the_unsplit_traffic():
    """The driver gets each request back as an echo, then the reply, and then all that followed on the wire."""
    found = 0
    for frames in frames_by_file().values():
        for at, (request, reply) in enumerate(pairwise(frames)):
            if len(request) != 8 or request[1] not in (3, 4):
                continue
            unit, function, address, count = struct.unpack(">BBHH", request[:6])
            registers = {f"r{i}": {"address": address + i, "function": function} for i in range(count)}
            protocol = protocol_for("modbus", unit=unit, registers=registers)
            assert next(protocol.job("poll")).data == request
            traffic = b"".join(frames[at : at + 4])
            readings = exchange(protocol, request, *(traffic[i : i + 3] for i in range(0, len(traffic), 3)))
            assert [each.value for each in readings] == list(struct.unpack(f">{count}H", reply[3:-2]))
            found += 1
    assert found > 100


def test_floats_with_the_low_word_first():
    request, reply = frames_by_file()["wizmodbus.tsv"][2:4]
    protocol = protocol_for("modbus", registers={"x": {"address": 0x3EA, "type": "float32", "word_order": "little"}})
    assert exchange(protocol, request, reply)[0].value == pytest.approx(0xACA471 / 2**10, rel=1e-6)  # 462C A471
