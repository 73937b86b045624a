"""Mingquan MQY-200: the NHT-6's frames under other codes."""

from .nanhua_nht6 import Nht6


class Mqy200(Nht6):
    commands = {
        "a0015f": "live_mode",
        "a15f": "mode",
        "a25e": "zero",
        "a65a": "live",
        "a858": "clear",
        "a957": "maxima",
    }


DEVICE, ROLES = Mqy200, ("smoke",)
