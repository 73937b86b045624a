"""Checksums. Each takes the bytes that it covers."""

from collections.abc import Callable
from functools import reduce
from operator import xor

CHECKSUMS: dict[str, Callable[[bytes], int]] = {
    "neg8": lambda data: -sum(data) & 0xFF,  # makes the frame sum to 0 modulo 256
    "sum8": lambda data: sum(data) & 0xFF,
    "xor8": lambda data: reduce(xor, data, 0),
}


def check_bytes(name: str, data: bytes) -> bytes:
    """Return the bytes that follow `data` on the wire, for one of `CHECKSUMS`, `crc16-modbus`, or `none`."""
    if name in CHECKSUMS:
        return bytes((CHECKSUMS[name](data),))
    if name == "none":
        return b""
    from pymodbus.framer import FramerRTU  # slow to import

    return FramerRTU.compute_CRC(data).to_bytes(2)
