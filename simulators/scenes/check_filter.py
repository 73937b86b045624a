"""A smoke meter in clean air, and someone who puts a check filter of 1.7 1/m into it soon after each zero."""

from collections.abc import Mapping
from typing import Any

from ..device import Wire
from ..scene import Casting, Scene, device_for
from ..smoke_world import SmokeWorld, Vehicle

FILTER_PER_M = 1.7
SCENARIOS = {"true": 1.0, "reads-low": 0.95}  # the meter's gain

_FILTER_IN_S = (8.0, 40.0)  # after the zero


class FilterWorld(SmokeWorld):
    def __init__(self, gain: float, seed: int) -> None:
        super().__init__(Vehicle(lambda _: 0.0), seed, prompted=True)
        self._gain = gain
        self._zeroed = (0, 0.0)  # the count of zeroings, and the time of the last
        self._put_in = False

    def step(self, dt_s: float) -> None:
        if self.cell.zeroings != self._zeroed[0]:
            self._zeroed = (self.cell.zeroings, self.time_s)
        count, zeroed_s = self._zeroed
        inside = self._put_in or (count and _FILTER_IN_S[0] < self.time_s - zeroed_s < _FILTER_IN_S[1])
        self.cell.step(self._gain * FILTER_PER_M if inside else 0.0, dt_s)

    def see(self, view: Mapping[str, Any]) -> bool | None:
        self._put_in = view["state"] in ("filter_in", "filter_read")
        return bool(view["confirm"])


def build(gain: float, cast: Casting) -> Scene:
    world = FilterWorld(gain, cast.seed)
    driver = cast.drivers.get("smoke", "nanhua-nht6")
    wires = {"smoke": Wire(device_for("smoke", driver, world))}
    return Scene(
        world, wires, {"smoke": {"driver": driver}}, command=["check", "STATION", "--filter", f"{FILTER_PER_M}"]
    )
