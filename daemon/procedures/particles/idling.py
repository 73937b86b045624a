"""What the speed signal says of the engine: whether it idles, and whether its speed has risen."""

from statistics import median

from ....config.notices import Notice
from ..base import Setup
from ..channels import Channels
from .profile import ParticlesProfile

_SHARE_COUNTS_FROM_S = 5.0  # one glitch is a large part of a shorter window


class Idling:
    def __init__(self, channels: Channels, setup: Setup[ParticlesProfile]) -> None:
        self._channels = channels
        self._speed = speed = setup.profile.speed
        self._gap_over_s = setup.profile.timing.gap_over_s
        given = setup.options.idle_rpm
        self.low_rpm = max(speed.stopped_under_rpm, given - speed.idle_within_rpm if given else 0.0)
        self.high_rpm = given + speed.idle_within_rpm if given else speed.idle_up_to_rpm

    @property
    def measured(self) -> bool:
        """Whether there is a speed signal. A live tachometer counts even if it has given nothing yet."""
        return self._channels.sources.get("rpm") == "tachometer" or bool(self._channels.series["rpm"])

    def rpm(self, start_s: float, end_s: float) -> float | None:
        values = self._channels.series["rpm"].between(start_s, end_s)
        return median(values) if values else None

    def is_idle(self, rpm: float | None) -> bool:
        return rpm is not None and self.low_rpm <= rpm <= self.high_rpm

    def has_risen(self, rpm: float | None, idle_rpm: float) -> bool:
        return rpm is not None and rpm >= idle_rpm + self._speed.rise_by_rpm

    def is_raised_or_stopped(self, start_s: float, end_s: float) -> bool:
        speeds = self._channels.series["rpm"].between(start_s, end_s)
        is_raised = sum(rpm > self.high_rpm for rpm in speeds) > 1
        return is_raised or (bool(speeds) and median(speeds) < self._speed.stopped_under_rpm)

    def fault(self, start_s: float, end_s: float) -> Notice | None:
        """Say why the engine did not idle throughout a window. A tachometer's short glitch is forgiven."""
        if not self.measured:
            return None
        if not self._channels.is_valid("rpm", start_s, end_s, self._gap_over_s):
            return Notice("particles.speed_lost")
        off = self._off_idle(start_s, end_s)
        if not off:
            return None
        if (rpm := median(off)) < self._speed.stopped_under_rpm:
            return Notice("particles.engine_stopped")
        return Notice("particles.not_at_idle", rpm=rpm, low=self.low_rpm, high=self.high_rpm)

    def _off_idle(self, start_s: float, end_s: float) -> list[float]:
        """The speeds outside the band, if they lasted longer than a glitch or came too often."""
        part = self._channels.series["rpm"].part(start_s, end_s)
        off = []
        left_s = None
        longest_s = 0.0
        for time_s, rpm in zip(part.times, part.values, strict=True):
            if self.is_idle(rpm):
                left_s = None
                continue
            off.append(rpm)
            left_s = time_s if left_s is None else left_s
            longest_s = max(longest_s, time_s - left_s)
        is_often = 100 * len(off) > self._speed.off_speed_percent * len(part.values)
        counts = longest_s > self._speed.longest_glitch_s or (is_often and end_s - start_s >= _SHARE_COUNTS_FROM_S)
        return off if counts else []
