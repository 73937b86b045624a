"""Koeng: 27 ASCII bytes, unasked. Its real rate is unknown."""

from ..device import Device
from ..smoke_world import SmokeWorld


class Koeng(Device[SmokeWorld]):
    stream_period_s = 0.1

    def __init__(self, world: SmokeWorld) -> None:
        super().__init__(world)
        self.speed_sensor = self.oil_probe = True
        world.cell.offset = 0.0  # it is zeroed by its own key

    def stream(self) -> bytes:
        rpm = f"{max(0.0, self.sense('rpm')):05.0f}" if self.speed_sensor else "-----"
        oil = f"{self.sense('oil_c'):03.0f}" if self.oil_probe else "---"
        return f"\x1b{self.sense('n'):05.1f} {self.sense('k'):05.2f} {rpm} --- {oil}\r".encode()


DEVICE, ROLES = Koeng, ("smoke",)
