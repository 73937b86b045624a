"""What a lane counts as it works. Plain numbers, since pollers add to them; `exposition.py` shows them."""

from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from ..documents import ResultJson

LATENESS_BOUNDS_S = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.5)


@dataclass
class Polls:
    by_lateness: list[int] = field(default_factory=lambda: [0] * (len(LATENESS_BOUNDS_S) + 1))
    late_s: float = 0.0


class LaneMetrics:
    def __init__(self) -> None:
        self.polls: defaultdict[str, Polls] = defaultdict(Polls)  # by instrument
        self.verdicts: Counter[tuple[str, str]] = Counter()  # by procedure and verdict
        self.void_cycles: Counter[tuple[str, str]] = Counter()  # by procedure and first fault

    def polled(self, instrument: str, late_s: float) -> None:
        polls = self.polls[instrument]
        polls.by_lateness[bisect_left(LATENESS_BOUNDS_S, late_s)] += 1
        polls.late_s += late_s

    def finished(self, result: ResultJson) -> None:
        procedure = str(result["procedure"])
        self.verdicts[procedure, result["verdict"]] += 1
        for cycle in result["cycles"]:
            if not cycle.get("valid", True):
                self.void_cycles[procedure, next((fault["code"] for fault in cycle.get("faults", ())), "")] += 1
