"""The test in another logger's trace. Nobody was prompted, so the steps are found once the whole log is read."""

from collections.abc import Iterator
from itertools import pairwise

from ....config.notices import Notice
from ....drivers.readings import Reading
from ...metrology.decisions import Verdict
from ..base import Outcome, Procedure, Setup, View
from ..channels import Channels
from ..conformity import expired_certificates
from .acceptance import accept, fails_before_its_end, fast_pass_under
from .doubts import is_like
from .evidence import Level
from .limits import limit_for
from .profile import ParticlesProfile
from .signals import Signals
from .steadiness import puffs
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
        rises = self._rises_before_the_phases(idle_s)
        start_s = (rises[-1][1] if rises else idle_s) + self._timing.settle_s
        if not rises and idle_s == first_s:  # the logger may have been started when the count had settled
            whole = min(self._setup.profile.acceptance.phases, (self._end_s - first_s) // self._timing.phase_s)
            latest_s = max(first_s, round(self._end_s - _ROUNDING_S - whole * self._timing.phase_s, 3))
            if latest_s < start_s:
                self._warnings.append(Notice("particles.settling_not_shown", seconds=self._timing.settle_s))
                start_s = latest_s
        if self._setup.profile.rise_first and not (rises and self._signals.idling.measured):
            self._warnings.append(Notice("particles.rise_not_seen"))
        from_s = idle_s
        if idle_s > probe_in_s:
            self._signals.expect_puff(idle_s)
        for rise_s, back_s in rises:
            self._signals.note_levels(from_s, rise_s, settling=True)
            self._signals.expect_puff(back_s)
            from_s = back_s
        self._signals.note_levels(from_s, start_s, settling=True)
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
                if self._ends_in_the_room(opens_s, start_s, opening):
                    self._evidence.room = self._signals.level(start_s, self._end_s)
                    self._warnings.append(Notice("particles.room_came_last", room=self._evidence.room))
                    self._end_s = self._left_the_room_s(start_s, opening)
                    return opens_s
                self._evidence.room = self._signals.level(opens_s, start_s)
                return self._left_the_room_s(start_s, opening)
        return opens_s

    def _ends_in_the_room(self, opens_s: float, changes_s: float, opening: float) -> bool:
        """Whether most of the log is a working filter's count, and the rest is higher but no more than a room's."""
        timing = self._timing
        is_most = changes_s - opens_s >= max(self._end_s - changes_s, timing.settle_s + timing.phase_s)
        rest = [count for _, _, count in self._signals.blocks(changes_s, self._end_s)]
        most = min(self._setup.profile.doubts.room_up_to, limit_for(self._setup).value)
        return is_most and all(opening < count <= most for count in rest)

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

    def _rises_before_the_phases(self, idle_s: float) -> list[tuple[float, float]]:
        """Find the rise that the profile asks for, and any that follows too soon. Each has a start and an end."""
        timing = self._timing
        profile = self._setup.profile
        taken: list[tuple[float, float]] = []
        for start_s, end_s in self._rises(idle_s):
            settled_s = (taken[-1][1] if taken else idle_s) + timing.settle_s
            is_asked_for = profile.rise_first and not taken
            disturbs_until_s = settled_s + (timing.phase_s if profile.rise_first else 0.0)
            if not is_asked_for and start_s >= disturbs_until_s:
                break
            first_phase_s = end_s + timing.settle_s
            # With no test on either side of the rise, the phases after it show how much is missing.
            is_best_left = self._signals.idling.measured and not self._holds_a_test(settled_s, start_s)
            holds_a_phase = first_phase_s + timing.phase_s <= self._end_s
            if not self._holds_a_test(first_phase_s, self._end_s) and not (is_best_left and holds_a_phase):
                break
            taken.append((start_s, end_s))
        return taken

    def _holds_a_test(self, start_s: float, end_s: float) -> bool:
        """Whether a window is long enough for all the phases, or for a first one that is low enough to pass."""
        phase_s = self._timing.phase_s
        level = self._signals.level(start_s, start_s + phase_s)
        is_low = level is not None and level < (fast_pass_under(self._setup) or 0.0)
        return start_s + phase_s * (1 if is_low else self._setup.profile.acceptance.phases) <= end_s

    def _rises(self, idle_s: float) -> Iterator[tuple[float, float]]:
        """Yield each rise in speed. With no speed signal, a puff stands for the rise that the profile asks for."""
        idling = self._signals.idling
        if (idle_rpm := idling.rpm(idle_s, self._end_s)) is None:
            if self._setup.profile.rise_first:
                blocks = self._signals.blocks(idle_s, self._end_s)
                levels = [Level(end_s, count, settling=True) for _, end_s, count in blocks]
                yield from puffs(levels, self._timing.settle_s, self._setup.profile.doubts)
            return
        speeds = self._channels.series["rpm"].part(idle_s, self._end_s)
        back_s = idle_s
        for (start_s, rpm), (_, following) in pairwise(zip(speeds.times, speeds.values, strict=True)):
            if start_s >= back_s and idling.has_risen(min(rpm, following), idle_rpm):
                back_s = self._next_idle_s(start_s)
                if back_s == start_s:  # the engine never idles again
                    return
                yield start_s, back_s

    def _take_phases(self, start_s: float) -> None:
        """Lay phases end to end until the rule is met. The rest of the log can only cast doubt on them."""
        evidence = self._evidence
        max_void = self._setup.profile.acceptance.max_void
        while not accept(evidence.valid, self._setup) and len(evidence.phases) - len(evidence.valid) < max_void:
            end_s = min(start_s + self._timing.phase_s, self._end_s)
            phase = self._signals.phase(start_s, end_s)
            is_whole = start_s + self._timing.phase_s <= self._end_s
            if not is_whole and not fails_before_its_end(phase, evidence.valid, self._setup):
                evidence.cut_short = self._cut_short()
                break
            evidence.phases.append(phase)
            self._signals.note_levels(start_s, end_s, settling=False)
            start_s = end_s
            if any(fault.code in ("particles.not_at_idle", "particles.engine_stopped") for fault in phase.faults):
                start_s = self._next_idle_s(end_s) + self._timing.settle_s
        self._signals.note_levels(start_s, self._end_s, settling=False)

    def _cut_short(self) -> Notice | None:
        if not self._evidence.phases:
            return None
        needed_s = self._setup.profile.acceptance.phases * self._timing.phase_s
        start_s = self._evidence.phases[0].start_s or 0.0
        return Notice("particles.trace_ends_early", left=self._end_s - start_s, needed=needed_s)
