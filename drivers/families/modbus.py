"""Modbus RTU, RTU over TCP, and TCP: read-only, with the register map in YAML.

pymodbus's framers build the requests and check the CRC, over our own link so that every byte is recorded. A reply
counts only if its unit, function and length fit the request, which pymodbus's clients do not check.
"""

import struct
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from ...config.notices import Notice
from ...config.schema import Section
from ..protocol import Job, JobFailed, Request
from ..readings import Reading, scaled
from ..replies import ReplyProtocol
from ..settings import Settings

_FORMATS = {"uint16": ">H", "int16": ">h", "uint32": ">I", "int32": ">i", "uint64": ">Q", "int64": ">q"}
_FORMATS |= {"float32": ">f", "float64": ">d"}
_MOST_REGISTERS = 125  # in one request, by the Modbus application protocol
_MBAP = 6  # the bytes of a TCP frame before its unit


class Register(Section):
    address: int = Field(ge=0, le=0xFFFF)  # zero-based, as on the wire
    function: Literal[3, 4] = 3
    type: Literal["uint16", "int16", "uint32", "int32", "uint64", "int64", "float32", "float64"] = "uint16"
    word_order: Literal["big", "little"] = "big"
    byte_order: Literal["big", "little"] = "big"
    scale: float = 1.0
    offset: float = 0.0

    @property
    def words(self) -> int:
        return struct.calcsize(_FORMATS[self.type]) // 2

    def value(self, data: bytes) -> float:
        return self.decoder()(data)

    def decoder(self) -> Callable[[bytes], float]:
        """Return a function that does what `value` does, with the settings looked up once."""
        byte_step, word_step = (-1 if order == "little" else 1 for order in (self.byte_order, self.word_order))
        unpack, single = struct.Struct(_FORMATS[self.type]).unpack, self.type == "float32"
        scale, offset = self.scale, self.offset

        def decode(data: bytes) -> float:
            if byte_step < 0 or word_step < 0:
                data = b"".join([data[i : i + 2][::byte_step] for i in range(0, len(data), 2)][::word_step])
            raw: float = unpack(data)[0]
            if single:
                raw = float(f"{raw:.7g}")  # all the digits that it holds: 0.43, not 0.4300000072
            return scaled(raw, scale, offset)

        return decode


class ModbusSettings(Settings):
    unit: int = Field(1, ge=0, le=255)
    framing: Literal["rtu", "tcp"] | None = None  # None: `tcp` on a tcp:// port, else `rtu`
    registers: dict[str, Register] = {}

    @model_validator(mode="after")
    def _reads_something(self) -> Self:
        if self.port and not self.quantities:
            raise ValueError("`registers` is missing. Add the manual's map, such as `rpm: {address: 0, type: uint16}`.")
        for name, register in self.registers.items():
            if register.address + register.words > 0x10000:
                raise ValueError(f"`registers.{name}` runs past the last address, 0xFFFF. Check its `address`.")
        return self

    @property
    def rests_between_frames(self) -> bool:
        return True

    @property
    def described(self) -> frozenset[str]:
        return frozenset(self.registers)


class _Block(NamedTuple):
    function: int
    address: int
    words: int


class Modbus(ReplyProtocol[ModbusSettings]):
    Settings = ModbusSettings

    def __init__(self, name: str, settings: ModbusSettings) -> None:
        super().__init__(name, settings)
        self._tcp = settings.framing == "tcp" or (not settings.framing and (settings.port or "").startswith("tcp://"))
        from pymodbus.framer import FramerRTU, FramerSocket  # slow to import, and reading a station file needs neither
        from pymodbus.pdu import DecodePDU

        self._framer = (FramerSocket if self._tcp else FramerRTU)(DecodePDU(is_server=False))
        self._check_crc = FramerRTU.check_CRC
        self._registers = {
            quantity: register.model_copy(update={"scale": settings.scale.get(quantity, register.scale)})
            for quantity, register in settings.registers.items()
            if quantity not in settings.ignore
        }
        self._blocks = _blocks(list(self._registers.values()))
        self._contents = {block: _contents(block, self._registers) for block in self._blocks}
        self._requests = [self._request_for(block, 0) for block in self._blocks]
        self._transaction = 0
        self._asked = _Block(3, 0, 1)
        self._expected: bytes | None = None  # the last request
        self._header = b""  # what the reply starts with
        self._refusal = b""  # and what an exception reply does
        self._missed: dict[bytes, _Block] = {}  # by the header of their replies: requests that timed out
        if not self._tcp:
            self.gap_s = max(3.5 * settings.character_s, 0.00175)  # Modbus over serial line, 2.5.1.1
            self.drain_s = settings.timeout_s / 2

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset(self._registers)

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.POLL})

    @property
    def shapes(self) -> list[object]:
        return [request.shape for request in self._requests if request.shape]

    def job(self, job: Job) -> Iterator[Request]:
        for block, request in zip(self._blocks, self._requests, strict=True):
            if self._tcp:
                self._transaction = self._framer.next_transaction_id(self._transaction)
                request = self._request_for(block, self._transaction)
            yield request
            if not (self.answered or self.refused):
                raise JobFailed

    def timed_out(self) -> None:
        begun = self._buffer.startswith(self._header)
        super().timed_out()
        self.owed &= not (self._tcp or begun)
        if self.owed:
            self._missed[self._header] = self._asked
        self._listening = self.owed

    def _request_for(self, block: _Block, transaction: int) -> Request:
        unit = self.settings.unit
        frame = self._framer.encode(struct.pack(">BHH", *block), unit, transaction)
        shape = None if self._tcp else (unit, block.function, block.words)
        return Request(frame, None, 2 * block.words + (9 if self._tcp else 5), optional=True, shape=shape)

    def _expect(self, request: bytes) -> bytes | None:
        self._listening = False
        if request == self._expected:  # as every poll of one block over RTU is
            return self._header
        self._expected = None
        body = request[_MBAP:] if self._tcp else request[:-2]
        if len(body) != 6 or body[0] != self.settings.unit or body[1] not in (3, 4):
            return None
        self._asked = asked = _Block(*struct.unpack(">BHH", body[1:]))
        if asked.words > _MOST_REGISTERS:
            return None
        self._header = bytes((body[0], asked.function, 2 * asked.words))
        self._refusal = bytes((body[0], asked.function | 0x80))
        if self._tcp:
            self._header = request[:4] + (3 + 2 * asked.words).to_bytes(2) + self._header
            self._refusal = request[:4] + b"\0\3" + self._refusal
        self._expected = request
        return self._header

    def _frame_length(self, buffer: bytes) -> int | None:
        if buffer.startswith(self._header):
            length = len(self._header) + 2 * self._asked.words
        elif buffer.startswith(self._refusal):
            length = len(self._refusal) + 1
        else:
            return None if self._header.startswith(buffer) or self._refusal.startswith(buffer) else 0
        if len(buffer) < length + (0 if self._tcp else 2):
            return None
        if self._tcp:
            return length
        if self._check_crc(buffer[:length], int.from_bytes(buffer[length : length + 2])):
            return length + 2
        self._note_corrupt()
        return 0

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        asked = self._asked
        missed = self._missed.pop(self._header, None) if self._missed else None
        if not self.waiting:
            self.errors["late"] += 1
            self.owed = self._listening = False
            return []
        # An RTU reply does not name its registers. After a time-out it may be the late one, or have it on its heels.
        if missed and (missed != asked or self.shapes.count((self.settings.unit, asked.function, asked.words)) > 1):
            self.errors["late"] += 1
            self._finish(answered=False)
            return []
        if not frame.startswith(self._header):
            self._refuse()
            self.complaint = Notice("modbus_exception", exception=frame[len(self._refusal)], address=asked.address)
            return []
        self._finish(answered=True)
        self.complaint = None
        data = frame[len(self._header) :]
        contents = self._contents.get(asked) or _contents(asked, self._registers)
        return [self._reading(name, decode(data[place]), time_s) for name, decode, place in contents]


def _contents(block: _Block, registers: dict[str, Register]) -> list[tuple[str, Callable[[bytes], float], slice]]:
    """List the quantities that a block holds, each with its decoder and its place in the block's data."""
    return [
        (quantity, register.decoder(), slice(2 * first, 2 * (first + register.words)))
        for quantity, register in registers.items()
        if register.function == block.function
        and 0 <= (first := register.address - block.address) <= block.words - register.words
    ]


def _blocks(registers: list[Register]) -> list[_Block]:
    """Join adjacent registers into one request. A hole parts them, since a device may refuse an address it lacks."""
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
