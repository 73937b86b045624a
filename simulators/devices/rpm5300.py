"""RPM5300: four digits and CR, unasked."""

from ..device import Device
from ..world import World


class Rpm5300(Device[World]):
    stream_period_s = 0.1

    def stream(self) -> bytes:
        return b"%04d\r" % min(9999, max(0, round(self.sense("rpm"))))


DEVICE, ROLES = Rpm5300, ("tachometer",)
