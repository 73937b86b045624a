"""Modbus RTU, RTU over TCP, and TCP: read-only, with the register map in YAML.

pymodbus's framers build the requests and check the CRC, over our own link so that every byte is recorded. A reply
counts only if its unit, function and length fit the request, which pymodbus's clients do not check.
"""

import struct
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pydantic import Field
from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from ...config.schema import Section
from ..protocol import Job, Request
from ..readings import Reading
from ..replies import ReplyProtocol
from ..settings import Settings

_FORMATS = {"uint16": ">H", "int16": ">h", "uint32": ">I", "int32": ">i", "float32": ">f", "float64": ">d"}
_MOST_REGISTERS = 125  # in one request, by the Modbus application protocol
_MBAP = 6  # the bytes of a TCP frame before its unit


class Register(Section):
    address: int = Field(ge=0, le=0xFFFF)  # zero-based, as on the wire
    function: Literal[3, 4] = 3
    type: Literal["uint16", "int16", "uint32", "int32", "float32", "float64"] = "uint16"
    word_order: Literal["big", "little"] = "big"
    byte_order: Literal["big", "little"] = "big"
    scale: float = 1.0
    offset: float = 0.0

    @property
    def words(self) -> int:
        return struct.calcsize(_FORMATS[self.type]) // 2

    def value(self, data: bytes) -> float:
        if self.word_order == "little" or self.byte_order == "little":
            words = [data[i : i + 2][:: -1 if self.byte_order == "little" else 1] for i in range(0, len(data), 2)]
            data = b"".join(words[:: -1 if self.word_order == "little" else 1])
        raw: float = struct.unpack(_FORMATS[self.type], data)[0]
        return float(f"{raw * self.scale + self.offset:.12g}")  # 536 × 0.1 is 53.6, not 53.60000000000001


class ModbusSettings(Settings):
    unit: int = Field(1, ge=0, le=255)
    framing: Literal["rtu", "tcp"] | None = None  # None: `tcp` on a tcp:// port, else `rtu`
    registers: dict[str, Register] = Field(min_length=1)


class _Block(NamedTuple):
    function: int
    address: int
    words: int


class Modbus(ReplyProtocol[ModbusSettings]):
    Settings = ModbusSettings

    def __init__(self, name: str, settings: ModbusSettings) -> None:
        super().__init__(name, settings)
        self._tcp = settings.framing == "tcp" or (not settings.framing and (settings.port or "").startswith("tcp://"))
        self._framer = (FramerSocket if self._tcp else FramerRTU)(DecodePDU(is_server=False))
        self._blocks = _blocks(list(settings.registers.values()))
        self._transaction = 0
        self._asked = self._blocks[0]
        self._request = b""
        self._owed: _Block | None = None  # a request that timed out, whose reply may yet come
        if not self._tcp:
            self.gap_s = max(3.5 * settings.character_s, 0.00175)  # Modbus over serial line, 2.5.1.1
            self.drain_s = settings.timeout_s

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset(self.settings.registers)

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.POLL})

    def job(self, job: Job) -> Iterator[Request]:
        for block in self._blocks:
            self._transaction = self._framer.next_transaction_id(self._transaction)
            frame = self._framer.encode(struct.pack(">BHH", *block), self.settings.unit, self._transaction)
            yield Request(frame, None, 2 * block.words + (9 if self._tcp else 5))

    def timed_out(self) -> None:
        super().timed_out()
        if not self._tcp:
            self._owed = self._asked

    def _expect(self, request: bytes) -> bytes | None:
        body = request[_MBAP:] if self._tcp else request[:-2]
        if len(body) != 6 or body[0] != self.settings.unit or body[1] not in (3, 4):
            return None
        self._request, self._asked = request, _Block(*struct.unpack(">BHH", body[1:]))
        return b""

    def _frame_length(self, buffer: bytes) -> int | None:
        at = _MBAP if self._tcp else 0
        if len(buffer) < at + 3:
            return None
        unit, function, size = buffer[at : at + 3]
        if unit != self.settings.unit or function & 0x7F != self._asked.function:
            return 0
        if function & 0x80:
            size = 0
        elif size != 2 * self._asked.words:
            return 0
        length = at + 3 + size + (0 if self._tcp else 2)
        if self._tcp and buffer[:_MBAP] != self._request[:4] + (3 + size).to_bytes(2):
            return 0
        if len(buffer) < length:
            return None
        if self._tcp or FramerRTU.check_CRC(buffer[: length - 2], int.from_bytes(buffer[length - 2 : length])):
            return length
        self.errors["corrupt"] += 1
        return 0

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        body = frame[_MBAP:] if self._tcp else frame[:-2]
        asked, owed, self._owed = self._asked, self._owed, None
        # An RTU reply does not name its registers. After a time-out it may be the late one, or have it on its heels.
        late = owed is not None and (owed != asked or len(self._blocks) > 1)
        self._finish(answered=not (late or body[1] & 0x80))
        if not self.answered:
            self.errors["late" if late else "refused"] += 1
            return []
        readings = []
        for quantity, register in self.settings.registers.items():
            first, last = register.address - asked.address, register.address - asked.address + register.words
            if register.function == asked.function and first >= 0 and last <= asked.words:
                readings.append(self._reading(quantity, register.value(body[3 + 2 * first : 3 + 2 * last]), time_s))
        return readings


def _blocks(registers: list[Register]) -> list[_Block]:
    """Neighbours share a request. Holes are not bridged, since a device may refuse an address that it lacks."""
    blocks: list[_Block] = []
    for each in sorted(registers, key=lambda register: (register.function, register.address)):
        if blocks and blocks[-1].function == each.function and each.address <= blocks[-1].address + blocks[-1].words:
            words = max(blocks[-1].words, each.address + each.words - blocks[-1].address)
            if words <= _MOST_REGISTERS:
                blocks[-1] = blocks[-1]._replace(words=words)
                continue
        blocks.append(_Block(each.function, each.address, each.words))
    return blocks


PROTOCOL = Modbus
