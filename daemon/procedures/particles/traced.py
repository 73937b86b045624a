"""The test in another logger's trace. Nobody was prompted, so the steps are found once the whole log is read."""

from itertools import pairwise

from ....config.notices import Notice
from ....drivers.readings import Reading
from ...metrology.decisions import Verdict
from ..base import Outcome, Procedure, Setup, View
from ..channels import Channels
from ..conformity import expired_certificates
from .acceptance import accept, fails_before_its_end
from .doubts import is_like
from .profile import ParticlesProfile
from .signals import Signals
from .verdict import conclude

_ROUNDING_S = 1e-3


class TracedParticles(Procedure):
    def __init__(self, setup: Setup[ParticlesProfile]) -> None:
        super().__init__()
        self._setup = setup
        self._timing = setup.profile.timing
        self._channels = Channels(setup.meters.values())
        self._signals = Signals(self._channels, setup)
        self._evidence = self._signals.evidence
        self._warnings = expired_certificates(setup.meters.values(), setup.today)
        self._end_s = 0.0

    def reading(self, reading: Reading) -> None:
        self._channels.add(reading)

    def end(self, time_s: float) -> None:
        if series := self._signals.series:
            # The last reading stands for the time until the next would have come.
            self._end_s = series.times[-1] + min(series.interval_s(), self._timing.gap_over_s) + _ROUNDING_S
            self._take_phases(self._first_phase_s())
        if not self._evidence.phases:
            self.stop(Verdict.INVALID, Notice("particles.trace_too_short", seconds=self._timing.phase_s))
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"), cycles=self._evidence.rows())

    def outcome(self) -> Outcome:
        return conclude(self._setup, self._evidence, [*self._warnings, *self._signals.warnings()], self.stopped)

    def _first_phase_s(self) -> float:
        """Phases begin once the count has settled after the probe went in, the engine started, and its speed rose."""
        first_s = self._signals.series.times[0]
        probe_in_s = self._find_probe_in_s() or first_s
        idle_s = self._next_idle_s(probe_in_s)
        rise = self._find_rise(idle_s) if self._setup.profile.rise_first else None
        if rise:
            self._signals.note_levels(idle_s, rise[0], settling=True)
            return rise[1] + self._timing.settle_s
        start_s = idle_s + self._timing.settle_s
        if idle_s == first_s:  # the logger may have been started when the count had settled
            whole = min(self._setup.profile.acceptance.phases, (self._end_s - first_s) // self._timing.phase_s)
            latest_s = max(first_s, round(self._end_s - _ROUNDING_S - whole * self._timing.phase_s, 3))
            if latest_s < start_s:
                self._warnings.append(Notice("particles.settling_not_shown", seconds=self._timing.settle_s))
                start_s = latest_s
        if self._setup.profile.rise_first:  # an unseen rise may have made a puff, so these levels are not noted
            self._warnings.append(Notice("particles.rise_not_seen"))
        else:
            self._signals.note_levels(idle_s, start_s, settling=True)
        return start_s

    def _find_probe_in_s(self) -> float | None:
        """Find where the count leaves the room's level, if the log opens there.

        The log opens at its first steady level. Zeros before that are the counter's own check.
        """
        thresholds = self._setup.profile.doubts
        blocks = self._signals.blocks(self._signals.series.times[0], self._end_s)
        opens_s = None
        opening = 0.0
        for (start_s, _, count), (_, _, following) in pairwise(blocks):
            if opens_s is None:
                if count > thresholds.room_up_to:
                    return start_s
                if count >= thresholds.zero_under and is_like(following, count, thresholds):
                    opens_s = start_s
                    opening = count
            elif not is_like(count, opening, thresholds) and not is_like(following, opening, thresholds):
                self._evidence.room = self._signals.level(opens_s, start_s)
                return self._left_the_room_s(start_s, opening)
        return opens_s

    def _left_the_room_s(self, block_s: float, room: float) -> float:
        """Find the moment itself, which lies in this block or late in the one before."""
        thresholds = self._setup.profile.doubts
        part = self._signals.series.part(block_s - thresholds.level_s, block_s + thresholds.level_s)
        samples = zip(part.values, part.times[1:], strict=False)
        return max((next_s for count, next_s in samples if is_like(count, room, thresholds)), default=block_s)

    def _next_idle_s(self, from_s: float) -> float:
        """Find when the engine next idles. If it never does, the phases are void and say so."""
        speeds = self._channels.series["rpm"]
        span = speeds.indices(from_s, self._end_s)
        index = next((index for index in span if self._signals.idling.is_idle(speeds.values[index])), None)
        return from_s if index is None or index == span.start else speeds.times[index]

    def _find_rise(self, idle_s: float) -> tuple[float, float] | None:
        """Find the start and the end of the first rise in speed that leaves time for a phase."""
        idling = self._signals.idling
        speeds = self._channels.series["rpm"].part(idle_s, self._end_s)
        if (idle_rpm := idling.rpm(idle_s, self._end_s)) is None:
            return None
        for (start_s, rpm), (_, following) in pairwise(zip(speeds.times, speeds.values, strict=True)):
            if idling.has_risen(min(rpm, following), idle_rpm):
                end_s = self._next_idle_s(start_s)
                leaves_time = end_s + self._timing.settle_s + self._timing.phase_s <= self._end_s
                return (start_s, end_s) if leaves_time else None
        return None

    def _take_phases(self, start_s: float) -> None:
        """Lay phases end to end until the rule is met. The rest of the log can only cast doubt on them."""
        evidence = self._evidence
        max_void = self._setup.profile.acceptance.max_void
        while not accept(evidence.valid, self._setup) and len(evidence.phases) - len(evidence.valid) < max_void:
            end_s = min(start_s + self._timing.phase_s, self._end_s)
            phase = self._signals.phase(start_s, end_s)
            is_whole = start_s + self._timing.phase_s <= self._end_s
            if not is_whole and not fails_before_its_end(phase, evidence.valid, self._setup):
                break
            evidence.phases.append(phase)
            self._signals.note_levels(start_s, end_s, settling=False)
            start_s = end_s
            if any(fault.code in ("particles.not_at_idle", "particles.engine_stopped") for fault in phase.faults):
                start_s = self._next_idle_s(end_s) + self._timing.settle_s
        self._signals.note_levels(start_s, self._end_s, settling=False)
