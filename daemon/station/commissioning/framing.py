"""What framing and checksum fit a capture. These are suggestions, each with the count of frames that bear it out.

Timing is a poor guide to where frames end: an adapter splits them, and a quick reply runs into its request. So the
capture is cut in several ways, and the cut that a checksum or a terminator confirms best is kept.
"""

from binascii import crc_hqx
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from typing import Any, NamedTuple

from ....drivers.checksums import CHECKSUMS, check_bytes
from .captures import MAX_FRAME_BYTES, Frame, Framer

_STUDIED_BYTES = 30_000
_JOIN_WITHIN_S = (0.02, 0.04)
_MOST = 0.8  # of the frames; a capture begins and ends in mid-frame, and lines have faults
_ENOUGH_DIFFERENT = 3  # one frame in 256 fits any 8-bit checksum by chance, and many checksums are tried
_KINDS_SHOWN = 40
_TERMINATORS = (b">", b"\r\n", b"\r", b"\n", b"\x03")
_TEXT = bytes([*range(32, 127), *b"\r\n\t\x02\x03\x1b"])

IN_PROFILES = (*CHECKSUMS, "crc16-modbus")
_CHECKS: dict[str, Callable[[bytes], bytes]] = {name: partial(check_bytes, name) for name in IN_PROFILES} | {
    "inverted sum8": lambda data: bytes([~sum(data) & 0xFF]),
    "sum16, high byte first": lambda data: (sum(data) & 0xFFFF).to_bytes(2, "big"),
    "sum16, low byte first": lambda data: (sum(data) & 0xFFFF).to_bytes(2, "little"),
    "crc16-xmodem": lambda data: crc_hqx(data, 0).to_bytes(2),
    "crc16-ccitt-false": lambda data: crc_hqx(data, 0xFFFF).to_bytes(2),
}
_SIZES = {name: len(check(b"")) for name, check in _CHECKS.items()}


class Checksum(NamedTuple):
    name: str
    start: int  # the first byte that it covers
    trailer: bytes

    def fits(self, data: bytes) -> bool:
        end = len(data) - len(self.trailer)
        body = end - _SIZES[self.name]
        return (
            body > self.start
            and data.endswith(self.trailer)
            and any(data[self.start : body])
            and _CHECKS[self.name](data[self.start : body]) == data[body:end]
        )


_MODBUS_CRC = Checksum("crc16-modbus", 0, b"")


def study(frames: Sequence[Frame]) -> tuple[list[Frame], dict[str, Any]]:
    """Return the frames as they are best cut, and what was found out about them."""
    opening = _opening(frames)
    cuts: list[Callable[[Sequence[Frame]], list[Frame]]] = [
        list,
        *(partial(_joined, gap_s=gap) for gap in _JOIN_WITHIN_S),
    ]
    cuts += [partial(_as_modbus, first=cut) for cut in cuts]
    terminator = _terminator(opening)
    if terminator:
        cuts = [partial(_ended, terminator=terminator)]
    tried = [(cut, *_best_checksum(cut(opening))) for cut in cuts]
    cut, checksum, _ = max(tried, key=lambda each: (_SIZES[each[1].name] if each[1] else 0, each[2]))
    frames = cut(frames)
    datas = [frame.data for frame in _opening(frames)]
    modbus = checksum == _MODBUS_CRC and sum(len(data) in _modbus_lengths(data) for data in datas) >= _MOST * len(datas)
    return frames, {
        "family": "modbus" if modbus else "text" if terminator else "binary" if frames else None,
        "terminator": terminator and _hex(terminator),
        "checksum": checksum and _checksum_facts(checksum, datas),
        "length_byte": None if modbus or terminator else _length_byte(datas),
        "kinds": _kinds(_opening(frames), checksum, text=bool(terminator)),
        "modbus_reads": _modbus_reads(datas) if modbus else [],
    }


def _hex(data: bytes) -> str:
    return data.hex(" ").upper()


def _opening(frames: Sequence[Frame]) -> Sequence[Frame]:
    total = 0
    for count, frame in enumerate(frames, 1):
        if (total := total + len(frame.data)) > _STUDIED_BYTES:
            return frames[:count]
    return frames


def _joined(frames: Sequence[Frame], gap_s: float) -> list[Frame]:
    framer = Framer(gap_s)
    return [*(whole for frame in frames for whole in framer.add(frame)), *framer.close()]


def _modbus_lengths(data: bytes) -> tuple[int, ...]:
    """Return the lengths that a request or a reply may have, given its first bytes."""
    if len(data) < 5:
        return ()
    if data[1] in (1, 2, 3, 4):
        return 8, 5 + data[2]
    if data[1] in (5, 6, 15, 16):
        return 8, 9 + data[min(6, len(data) - 1)]
    return (5,) if data[1] & 0x80 else ()


def _as_modbus(frames: Sequence[Frame], first: Callable[[Sequence[Frame]], list[Frame]]) -> list[Frame]:
    parted = []
    for frame in first(frames):
        data = frame.data
        while data:
            good = [size for size in _modbus_lengths(data) if size <= len(data) and _MODBUS_CRC.fits(data[:size])]
            size = len(data) if len(data) in good or not good else good[0]
            parted.append(frame._replace(data=data[:size]))
            data = data[size:]
    return parted


def _terminator(frames: Sequence[Frame]) -> bytes | None:
    """Find what ends each message, if the capture is text."""
    everything = b"".join(frame.data for frame in frames)
    if len(everything.translate(None, _TEXT)) > 0.01 * len(everything):
        return None
    # A prompt follows only the replies, which are about half of the frames.
    ending = (end for end in _TERMINATORS if 3 * sum(frame.data.endswith(end) for frame in frames) >= len(frames) > 0)
    return next(ending, None) or next((end for end in _TERMINATORS[1:] if everything.count(end) > 1), None)


def _ended(frames: Sequence[Frame], terminator: bytes) -> list[Frame]:
    messages: list[Frame] = []
    for frame in frames:
        if messages and _goes_on(messages[-1], frame, terminator):
            begun = messages.pop()
            frame = begun._replace(data=begun.data + frame.data)
        *whole, rest = frame.data.split(terminator)
        messages += [frame._replace(data=data) for data in (*(each + terminator for each in whole), rest) if data]
    return messages


def _goes_on(begun: Frame, frame: Frame, terminator: bytes) -> bool:
    return begun.channel == frame.channel and not begun.data.endswith(terminator) and len(begun.data) < MAX_FRAME_BYTES


def _best_checksum(frames: Sequence[Frame]) -> tuple[Checksum | None, float]:
    """Find the checksum, and the part of the bytes that it confirms. Ties go to the plainest, then the strongest."""
    counts = Counter(frame.data for frame in frames)
    if not counts:
        return None, 0.0
    trailers = {b""}
    for size in 1, 2:
        ending, count = Counter(frame.data[-size:] for frame in frames).most_common(1)[0]
        trailers |= {ending} if count >= _MOST * len(frames) else set()
    total = sum(len(frame.data) for frame in frames)
    best: tuple[Checksum | None, float] = (None, 0.0)
    for trailer, start, name in product(sorted(trailers, key=len), range(4), sorted(_CHECKS, key=lambda n: -_SIZES[n])):
        checksum = Checksum(name, start, trailer)
        if not any(checksum.fits(data) for data, _ in counts.most_common(8)):
            continue
        share = sum(len(data) * count for data, count in counts.items() if checksum.fits(data)) / total
        if share >= _MOST and share > best[1]:
            best = checksum, share
    return best


def _checksum_facts(checksum: Checksum, datas: Sequence[bytes]) -> dict[str, Any]:
    fitting = [data for data in datas if checksum.fits(data)]
    return {
        "name": checksum.name,
        "checksum_from": checksum.start,
        "trailer": _hex(checksum.trailer) or None,
        "fits": len(fitting),
        "of": len(datas),
        "by_chance": _SIZES[checksum.name] * len(set(fitting)) < _ENOUGH_DIFFERENT,
        "in_profiles": checksum.name in IN_PROFILES,
    }


def _length_byte(datas: Sequence[bytes]) -> dict[str, int] | None:
    """Find a byte that, plus a constant, is the frame's length. It takes frames of two lengths to tell."""
    found = []
    for at in range(8):
        long_enough = [data for data in datas if len(data) > at]
        for plus, count in Counter(len(data) - data[at] for data in long_enough).most_common(1):
            lengths = {len(data) for data in long_enough if len(data) - data[at] == plus}
            if count >= _MOST * len(datas) and 0 <= plus <= 16 and len(lengths) > 1:
                found.append({"at": at, "plus": plus})
    return min(found, key=lambda each: each["plus"], default=None)


def _kinds(frames: Sequence[Frame], checksum: Checksum | None, *, text: bool) -> list[dict[str, Any]]:
    """Group the frames by side, length and first byte. The values lie in the bytes that change within a group."""
    groups: dict[tuple[str, int, bytes], list[bytes]] = {}
    before: dict[tuple[str, int, bytes], Counter[bytes]] = {}
    whole = [frame for frame in frames if checksum is None or checksum.fits(frame.data)]
    for previous, frame in pairwise([None, *whole]):
        assert frame is not None
        start = frame.data[:1].translate(None, b"0123456789 -" if text else b"")
        groups.setdefault(key := (frame.channel, len(frame.data), start), []).append(frame.data)
        before.setdefault(key, Counter()).update([previous.data] if previous else [])
    tail = _SIZES[checksum.name] + len(checksum.trailer) if checksum else 0
    return [
        {
            "channel": key[0],
            "length": key[1],
            "count": len(datas),
            "changing": list(_changing(datas, key[1] - tail)),
            "example": _hex(datas[-1]),
            "follows": next((_hex(data) for data, n in before[key].most_common(1) if n >= _MOST * len(datas)), None),
        }
        for key, datas in sorted(groups.items(), key=lambda group: -len(group[1]))[:_KINDS_SHOWN]
    ]


def _changing(datas: Sequence[bytes], length: int) -> Iterator[int]:
    return (at for at in range(length) if len({data[at] for data in datas}) > 1)


def _modbus_reads(datas: Sequence[bytes]) -> list[dict[str, Any]]:
    """List each block of registers that was asked for, with the words of its last reply."""
    reads: dict[bytes, dict[str, Any]] = {}
    for request, reply in pairwise(data for data in datas if _MODBUS_CRC.fits(data)):
        words = int.from_bytes(request[4:6])
        if len(request) == 8 and request[1] in (3, 4) and reply[:2] == request[:2] and len(reply) == 5 + 2 * words:
            reads[request] = {
                "unit": request[0],
                "function": request[1],
                "address": int.from_bytes(request[2:4]),
                "words": reply[3:-2].hex(" ", 2).upper(),
            }
    return list(reads.values())
