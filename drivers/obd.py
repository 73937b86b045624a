"""The lines that an ELM327 prints, as OBD messages: with or without headers and spaces, on CAN and the older buses."""

import re
from collections.abc import Iterable

_HEX = re.compile(r"[0-9A-F]+")
_COUNTED = re.compile(r"([0-9A-F]):((?:[0-9A-F]{2})+)")  # a part of a long CAN message, without headers
_VIN = re.compile(rb"[0-9A-Z]{17}")
_REPLIES = ("41", "49", "7F")


def messages(lines: Iterable[str]) -> list[tuple[str, bytes]]:
    """Return each whole message with the header of its control unit, which is empty where headers are off."""
    found: list[tuple[str, bytes]] = []
    partial: dict[str, tuple[int, int, bytes]] = {}  # by unit: the message's length, the next part's number, the data

    def extend(unit: str, part: int, data: bytes) -> None:
        length, expected, so_far = partial.pop(unit, (0, -1, b""))
        if part == expected and len(so_far := so_far + data) >= length:
            found.append((unit, so_far[:length]))
        elif part == expected:
            partial[unit] = (length, (part + 1) % 16, so_far)

    for line in lines:
        if counted := _COUNTED.fullmatch(line):
            extend("", int(counted[1], 16), bytes.fromhex(counted[2]))
        elif not _HEX.fullmatch(line):
            continue
        elif len(line) == 3:
            partial[""] = (int(line, 16), 0, b"")
        elif digits := _can_header(line):
            unit, data = line[:digits], bytes.fromhex(line[digits:])
            kind, count = divmod(data[0], 16)  # ISO 15765-2: a single frame, a first one, or a further one
            if kind == 0 and len(data) > count:
                found.append((unit, data[1 : 1 + count]))
            elif kind == 1 and len(data) > 2:
                partial[unit] = (256 * count + data[1], 1, data[2:])
            elif kind == 2:
                extend(unit, count, data[1:])
        elif len(line) % 2:
            continue
        elif line[2:4] in ("6B", "F1") and line[6:8] in _REPLIES:  # priority, target, source, ..., checksum
            found.append((line[4:6], bytes.fromhex(line[6:-2])))
        elif line[:2] in _REPLIES:
            found.append(("", bytes.fromhex(line)))
    return found


def vin(replies: Iterable[tuple[str, bytes]]) -> str | None:
    """Read the VIN. CAN sends it as one message, and the older buses as five of four bytes, padded in front."""
    parts: dict[str, dict[int, bytes]] = {}
    for unit, data in replies:
        if data.startswith(b"\x49\x02") and len(data) > 3:
            parts.setdefault(unit, {})[data[2]] = data[3:]
    for unit in sorted(parts):
        text = b"".join(data for _, data in sorted(parts[unit].items())).strip(b"\0\xff")
        if _VIN.fullmatch(text):
            return text.decode()
    return None


def _can_header(line: str) -> int:
    """Count the digits of the line's CAN identifier. Return 0 if it has none."""
    if len(line) % 2:
        return 3 if line.startswith("7E") and len(line) >= 7 else 0
    return 8 if line.startswith("18DAF1") and len(line) >= 12 else 0
