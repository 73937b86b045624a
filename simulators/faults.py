"""What a bad line does to a simulated instrument. Seeded, so that a run can be repeated."""

from collections.abc import Collection
from enum import StrEnum, auto
from random import Random


class Fault(StrEnum):
    SPLIT = auto()  # every frame comes in two parts
    ECHO = auto()  # every request comes back
    LATE = auto()
    CORRUPT = auto()
    SHORT = auto()
    MISSING = auto()
    JUNK = auto()
    IMPOSSIBLE = auto()  # a good frame with a value that is not true
    UNPLUG = auto()  # the adapter vanishes, and returns under the same symbolic link
    DROP = auto()  # the instrument is served over TCP, and the connection is dropped
    RESTART = auto()


OUTAGES = (Fault.UNPLUG, Fault.DROP, Fault.RESTART)
_COSTLY = (Fault.LATE, Fault.IMPOSSIBLE)  # one of these can void a cycle, so they are made rarer
_USB_LATENCY_S = 0.016
_MISREADINGS: list[dict[str, float]] = [
    {"k": 99.99, "n": 650.0, "rpm": 60000, "level_db": 800.0},  # past any range
    {"k": 7.77, "rpm": 0, "level_db": 0.0},  # K without its N
    {"k": 8.0, "n": 96.8, "rpm": 9000},  # a pair that agrees, and is gone at the next reading
]


class Faults:
    """`rate` is the part of the frames that a kind strikes. Outages take turns, from `first_s` on."""

    def __init__(
        self,
        kinds: Collection[Fault] = (),
        seed: int | str = 1,
        rate: float = 0.02,
        *,
        first_s: float = 30.0,
        every_s: float = 120.0,
        lasting_s: float = 1.5,
    ) -> None:
        self.kinds, self._rate, self._random = frozenset(kinds), rate, Random(seed)
        self._outages = [kind for kind in OUTAGES if kind in self.kinds]
        self._first_s, self._every_s, self._lasting_s = first_s, every_s, lasting_s

    def outage(self, now_s: float) -> Fault | None:
        if not self._outages or now_s < self._first_s:
            return None
        turn, since_s = divmod(now_s - self._first_s, self._every_s)
        return self._outages[int(turn) % len(self._outages)] if since_s < self._lasting_s else None

    def misreading(self) -> dict[str, float]:
        return self._random.choice(_MISREADINGS) if self._strikes(Fault.IMPOSSIBLE) else {}

    def mangle(self, frame: bytes) -> list[tuple[float, bytes]]:
        """The pieces that arrive, each after a pause."""
        random = self._random
        if self._strikes(Fault.MISSING):
            return []
        if self._strikes(Fault.CORRUPT):  # a flipped bit, or two, which an 8-bit sum may miss
            damaged = bytearray(frame)
            for _ in range(random.choice((1, 1, 2))):
                damaged[random.randrange(len(frame))] ^= 1 << random.randrange(8)
            frame = bytes(damaged)
        if self._strikes(Fault.SHORT):
            frame = frame[: random.randrange(len(frame))]
        if self._strikes(Fault.JUNK):
            frame = random.randbytes(random.randint(1, 12)) + frame
        delay_s = random.uniform(0.25, 0.9) if self._strikes(Fault.LATE) else 0.0
        if Fault.SPLIT in self.kinds and len(frame) > 1:
            cut = random.randrange(1, len(frame))
            return [(delay_s, frame[:cut]), (_USB_LATENCY_S, frame[cut:])]
        return [(delay_s, frame)]

    def _strikes(self, kind: Fault) -> bool:
        return kind in self.kinds and self._random.random() < self._rate / (20 if kind in _COSTLY else 1)
