"""One-byte checksums. Each takes the bytes that it covers."""

from collections.abc import Callable
from functools import reduce
from operator import xor

CHECKSUMS: dict[str, Callable[[bytes], int]] = {
    "neg8": lambda data: -sum(data) & 0xFF,  # makes the frame sum to 0 modulo 256
    "sum8": lambda data: sum(data) & 0xFF,
    "xor8": lambda data: reduce(xor, data, 0),
}
