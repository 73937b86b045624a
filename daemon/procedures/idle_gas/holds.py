"""Find: since when has the engine been held at idle, or at raised idle?

A tachometer may read zero, half, double or wildly for a moment. Nothing here needs the speed during that moment, so
a hold simply outlasts it: the speed must leave its band for longer than a glitch to end a hold, and stay in one for
as long to begin one. An engine that hunts also leaves its band briefly, but often, and `was_steady` tells it apart.
"""

from collections import deque
from collections.abc import Mapping
from enum import StrEnum, auto

from ...metrology.decisions import at_most
from .profile import IdleGasProfile


class Phase(StrEnum):
    IDLE = auto()
    RAISED = auto()


class Hold:
    def __init__(self, targets_rpm: Mapping[Phase, float], profile: IdleGasProfile) -> None:
        self.phase: Phase | None = None  # None between the two speeds
        self.since_s = 0.0
        self._targets_rpm = targets_rpm
        self._within_rpm = profile.speeds.within_rpm
        self._settings = profile.doubts
        self._interval_s = profile.timing.interval_s
        self._shown: Phase | None = None  # by the latest speed
        self._shown_since_s = 0.0
        self._left_s: float | None = None  # when the speed left the band, if it has not come back
        self._looks: deque[tuple[float, bool]] = deque()  # over the last interval: when, and whether in the band

    def phase_of(self, rpm: float) -> Phase | None:
        for phase, target_rpm in self._targets_rpm.items():
            if at_most(abs(rpm - target_rpm), self._within_rpm):
                return phase
        return None

    def follow(self, time_s: float, rpm: float | None) -> None:
        shown = None if rpm is None else self.phase_of(rpm)
        if shown is not self._shown:
            self._shown = shown
            self._shown_since_s = time_s
        if shown is self.phase:
            self._left_s = None
        elif self._left_s is None:
            self._left_s = time_s
        elif shown is not None and time_s - self._shown_since_s > self._settings.longest_glitch_s:
            self.begin(shown, self._shown_since_s)
        elif time_s - self._left_s > self._settings.longest_glitch_s:
            self.phase = None
        self._looks.append((time_s, self._left_s is None))
        while self._looks[0][0] < time_s - self._interval_s:
            self._looks.popleft()

    def begin(self, phase: Phase | None, time_s: float) -> None:
        """Start afresh, as the operator's word does where nothing measures the speed."""
        self.phase = self._shown = phase
        self.since_s = time_s
        self._left_s = None
        self._looks.clear()

    @property
    def in_band(self) -> bool:
        return self.phase is not None and self._left_s is None

    def until_s(self, now_s: float) -> float:
        """The latest time at which the hold is known to have lasted."""
        return now_s if self._left_s is None else self._left_s

    def was_steady(self) -> bool:
        """Whether the speed was in its band for enough of the last interval."""
        outside = sum(not inside for _, inside in self._looks)
        return outside <= len(self._looks) * self._settings.off_speed_percent / 100
