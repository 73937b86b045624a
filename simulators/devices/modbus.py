"""A Modbus RTU or TCP instrument that answers functions 03 and 04. By default, a tachometer."""

import struct
from collections.abc import Mapping
from typing import Any

from ..device import Device, Reply
from ..world import World

_FLOATS = {"float32": ">f", "float64": ">d"}
_ILLEGAL_FUNCTION, _ILLEGAL_ADDRESS = 1, 2
_LATENCY_S = 0.004

_TACHOMETER = {"rpm": {"address": 0x29, "type": "uint32"}}


def crc(data: bytes) -> bytes:
    """CRC-16 with the reflected polynomial A001, low byte first."""
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = (value >> 1) ^ 0xA001 if value & 1 else value >> 1
    return value.to_bytes(2, "little")


class ModbusDevice(Device[World]):
    """`registers` is a map as a station file gives it: by quantity, an `address`, a `type` and so on."""

    def __init__(
        self,
        world: World,
        registers: Mapping[str, Mapping[str, Any]] = _TACHOMETER,
        unit: int = 16,
        *,
        tcp: bool = False,
    ) -> None:
        super().__init__(world)
        self.registers, self.unit, self.tcp = registers, unit, tcp
        self.scheme = "tcp" if tcp else None
        self._buffer = b""

    def settings(self) -> dict[str, Any]:
        registers = {name: dict(each) for name, each in self.registers.items()}
        return {"baud": self.baud, "unit": self.unit, "registers": registers} | ({"framing": "tcp"} if self.tcp else {})

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer += data
        replies = []
        length = 12 if self.tcp else 8
        while len(self._buffer) >= length:
            request = self._buffer[:length]
            if not self.tcp and crc(request[:6]) != request[6:]:
                self._buffer = self._buffer[1:]
                continue
            self._buffer = self._buffer[length:]
            unit, function, address, count = struct.unpack(">BBHH", request[6:] if self.tcp else request[:6])
            if unit == self.unit:
                body = bytes([unit]) + self._answer(function, address, count)
                replies.append(
                    (_LATENCY_S, request[:4] + len(body).to_bytes(2) + body if self.tcp else body + crc(body))
                )
        return replies

    def _answer(self, function: int, address: int, count: int) -> bytes:
        if function not in (3, 4):
            return bytes([function | 0x80, _ILLEGAL_FUNCTION])
        words: dict[int, bytes] = {}
        for quantity, register in self.registers.items():
            if register.get("function", 3) == function:
                words |= dict(enumerate(_words(self.sense(quantity), register), register["address"]))
        if not 0 < count <= 125 or not all(address + i in words for i in range(count)):
            return bytes([function | 0x80, _ILLEGAL_ADDRESS])
        return bytes([function, 2 * count]) + b"".join(words[address + i] for i in range(count))


def _words(value: float, register: Mapping[str, Any]) -> list[bytes]:
    kind = register.get("type", "uint16")
    raw = (value - register.get("offset", 0)) / register.get("scale", 1)
    if kind in _FLOATS:
        data = struct.pack(_FLOATS[kind], raw)
    else:
        bits, signed = int(kind[-2:]), kind.startswith("int")
        lowest = -(2 ** (bits - 1)) if signed else 0
        data = min(lowest + 2**bits - 1, max(lowest, round(raw))).to_bytes(bits // 8, signed=signed)
    words = [data[i : i + 2] for i in range(0, len(data), 2)]
    if register.get("byte_order") == "little":
        words = [word[::-1] for word in words]
    return words[::-1] if register.get("word_order") == "little" else words


DEVICE, ROLES = ModbusDevice, ("tachometer",)
