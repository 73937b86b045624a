"""OWEN TX01: Modbus RTU at 115200 baud, unit 16, with the speed in 32 bits at 0x0029."""

from typing import Any

from .modbus import ModbusDevice


class Tx01(ModbusDevice):
    baud = 115200

    def settings(self) -> dict[str, Any]:
        return {}


DEVICE, ROLES = Tx01, ("tachometer",)
