"""`Attendance` notices an instrument that never answers, or stops for good, and says why."""

from collections.abc import Collection, Mapping

from ...config.notices import Notice
from ...drivers.protocol import AnyProtocol

LOST_AFTER_S = 30.0  # a shorter silence only voids the cycles that it touches
_GATHER_S = 0.5  # ports that will not open are reported together


def explain_silence(protocol: AnyProtocol, down: Mapping[str, str] | None, *, heard: bool = False) -> Notice:
    """Say why an instrument gives no readings.

    `down` is the cause, while its link is down. If it was `heard` before, its line's settings are not to blame.
    """
    where = {"instrument": protocol.name, "port": protocol.settings.port}
    if down:
        return Notice(f"port_{down['cause']}", detail=down["detail"], **where)
    if protocol.complaint:
        return Notice(protocol.complaint.code, instrument=protocol.name, **protocol.complaint.params)
    garbled = not heard and (protocol.errors["junk_bytes"] or protocol.errors["refused"])
    return Notice("no_good_reply" if garbled else "no_reply", line=protocol.settings.line, **where)


class Attendance:
    def __init__(self, protocols: Mapping[str, AnyProtocol], extras: Collection[str]) -> None:
        self._protocols, self._extras = protocols, extras
        self.heard_s: dict[str, float] = {}  # each instrument's last reading
        self.down: dict[str, Mapping[str, str]] = {}  # the cause, while its link is down

    def absentees(self, time_s: float) -> list[Notice]:
        """Return a notice for each needed instrument that has been missing too long."""
        needed = [name for name in self._protocols if name not in self._extras]
        return [
            explain_silence(self._protocols[name], self.down.get(name), heard=name in self.heard_s)
            for name in needed
            if self._is_absent(name, time_s)
        ]

    def warnings(self) -> list[Notice]:
        silent = [name for name in self._protocols if name in self._extras and name not in self.heard_s]
        return [Notice("extra_silent", instrument=name) for name in silent]

    def _is_absent(self, name: str, time_s: float) -> bool:
        if name in self.heard_s:
            return time_s - self.heard_s[name] > LOST_AFTER_S
        settings = self._protocols[name].settings
        return time_s > (_GATHER_S if name in self.down else settings.pause_after_connect_s + settings.start_within_s)
