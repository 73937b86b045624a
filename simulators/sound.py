"""Sound at a microphone: an exhaust's level, and the Fast detector that every simulated sound level meter reads."""

import math

from .world import World

_FAST_S = 0.125


def exhaust_db(rpm: float, reference_rpm: float, reference_db: float) -> float:
    """Exhaust noise grows by about 30 dB for each tenfold rise in speed."""
    return reference_db + 30 * math.log10(max(rpm, 1.0) / reference_rpm)


class Microphone:
    def __init__(self) -> None:
        self.top_db = 130.0  # of the meter's range
        self.clips_at_db = math.inf  # it shows no more than this, and reports no overload
        self.frozen = False
        self.error_db = 0.0
        self._power = self._held_power = 1e4

    def step(self, dt_s: float, *sources_db: float) -> None:
        """The sources add by their power."""
        if self.frozen:
            return
        power = sum(10 ** ((level_db + self.error_db) / 10) for level_db in sources_db)
        self._power += (power - self._power) * -math.expm1(-dt_s / _FAST_S)
        self._held_power = max(self._held_power, self._power)

    @property
    def level_db(self) -> float:
        return min(self.top_db, self.clips_at_db, 10 * math.log10(self._power))

    @property
    def held_db(self) -> float:
        """The highest level since `clear`."""
        return min(self.top_db, self.clips_at_db, 10 * math.log10(self._held_power))

    def clear(self) -> None:
        self._held_power = self._power

    def overloads(self, level_db: float) -> bool:
        return level_db >= self.top_db


class AudibleWorld(World):
    """A world that a sound level meter can stand in. Its `step` must step the microphone."""

    def __init__(self) -> None:
        super().__init__()
        self.microphone = Microphone()
