"""A Modbus noise sensor: tenths of a decibel in register 0, refreshed twice a second."""

import math
from typing import Any

from ..world import World
from .modbus import ModbusDevice

_REFRESH_S = 0.5


class NoiseSensor(ModbusDevice):
    def __init__(self, world: World) -> None:
        super().__init__(world, {"level_db": {"address": 0, "scale": 0.1}}, unit=1)
        self._shown: tuple[float, bytes] = (-math.inf, b"")

    def settings(self) -> dict[str, Any]:
        return {}

    def _answer(self, function: int, address: int, count: int) -> bytes:
        answer = super()._answer(function, address, count)
        if answer[0] != 3:
            return answer
        if self.world.time_s - self._shown[0] >= _REFRESH_S:
            self._shown = (self.world.time_s, answer)
        return self._shown[1]


DEVICE, ROLES = NoiseSensor, ("sound",)
