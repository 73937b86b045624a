"""Readiness and the watchdog, by the protocol of sd_notify(3). Without systemd, nothing is sent."""

import os
import socket
import sys
from contextlib import suppress


def notify(state: str) -> None:
    address = os.environ.get("NOTIFY_SOCKET", "")
    if sys.platform == "linux" and address[:1] in ("/", "@"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
            link.setblocking(False)
            link.sendto(state.encode(), f"\0{address[1:]}" if address[0] == "@" else address)


def watchdog_interval_s() -> float:
    """A third of the unit's `WatchdogSec`, and a second at most."""
    microseconds = os.environ.get("WATCHDOG_USEC", "")
    return min(1.0, int(microseconds) / 3e6) if microseconds.isdecimal() else 1.0
