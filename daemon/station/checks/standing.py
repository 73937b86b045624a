"""Where each of a station's checks stands, and what that means for a test.

A test copies the latest check into its header as it begins, and its result is made from that copy. So a replay needs no
archive, and gives the same result however many checks have been made since.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Literal

from typing_extensions import TypedDict

from ....config import messages
from ....config.notices import InputError, Notice, NoticeJson
from ...documents import CheckJson
from ...procedures import catalog
from ...procedures.definition import Check, Definition
from ...records.archive import Archive
from ..config import Station
from ..plan import Plan
from .drift import TREND_CHECKS, drift_warning
from .history import latest_check, past_checks
from .notices import failed_notice

_CLOCK_SLACK = timedelta(minutes=5)  # a clock that is set right may step back a little


class CheckNeeded(InputError):
    """The station's policy lets no such test begin until a meter has passed its check."""

    def __init__(self, lane: str, reasons: Sequence[Notice]) -> None:
        told = " ".join(f"{messages.say(each)} ({each.code})" for each in reasons)
        remedy = "Run the check in the console, or with `sootline check STATION --filter K`."
        super().__init__(f"lane {lane} is not ready. {told} {remedy}")
        self.reasons = reasons


class StandingJson(TypedDict):
    """Where one routine check of a lane's meter stands."""

    check: str
    """Its name under `policy.checks`, such as `filter`."""
    procedure: str
    instrument: str
    state: Literal["passed", "failed", "due", "never"]
    """`never` is for a check that was not made and that no policy asks for. If one does, that is `due`."""
    every_days: int | None
    """The policy's interval. Without one, the check bars no test."""
    due: str | None
    """The moment at which a passed check runs out, in ISO 8601."""
    latest: CheckJson | None
    reason: NoticeJson | None
    """Why the tests that need this meter are refused: `check_due` or `check_failed`."""
    warning: NoticeJson | None
    """What bars no test, but should be seen to: a drift, or a failed check without a policy."""


@dataclass(frozen=True)
class Standing:
    procedure: str
    check: Check
    every_days: int | None
    latest: CheckJson | None
    drift: Notice | None

    @property
    def failed(self) -> bool:
        return self.latest is not None and self.latest["verdict"] != "pass"

    @property
    def due(self) -> datetime | None:
        if self.latest is None or self.every_days is None or self.failed:
            return None
        return datetime.fromisoformat(self.latest["started"]) + timedelta(days=self.every_days)

    def obstacle(self, now: datetime) -> Notice | None:
        """Return the reason why the policy refuses the tests that need this meter, if it does."""
        if self.every_days is None:
            return None
        if self.latest and self.failed:
            return failed_notice(self.latest)
        age = now - datetime.fromisoformat(self.latest["started"]) if self.latest else None
        if age is not None and -_CLOCK_SLACK <= age <= timedelta(days=self.every_days):
            return None
        return Notice("check_due", check=self.check.name, instrument=self.check.role, days=self.every_days)

    def as_json(self, now: datetime, language: str = messages.ENGLISH) -> StandingJson:
        obstacle = self.obstacle(now)
        warning = failed_notice(self.latest) if self.latest and self.failed and not obstacle else self.drift
        return {
            "check": self.check.name,
            "procedure": self.procedure,
            "instrument": self.check.role,
            "state": "failed" if self.failed else "due" if obstacle else "passed" if self.latest else "never",
            "every_days": self.every_days,
            "due": self.due.isoformat(timespec="milliseconds") if self.due else None,
            "latest": self.latest,
            "reason": messages.as_json(obstacle, language) if obstacle else None,
            "warning": messages.as_json(warning, language) if warning else None,
        }


def standings(station: Station, archive: Archive, test: Definition | None = None) -> list[Standing]:
    """Look up each check that the station has the meter or a policy for. With `test`, only those that bear on it."""
    found = []
    for procedure, check in catalog.checks().items():
        interval = getattr(station.policy.checks, check.name, None)
        if not (interval or check.role in station.instruments) or (test and not bears_on(check, test, station)):
            continue
        latest = latest_check(station, procedure, archive)
        drift = drift_warning(islice(past_checks(station, procedure, archive), TREND_CHECKS)) if latest else None
        found.append(Standing(procedure, check, interval.every_days if interval else None, latest, drift))
    return found


def bears_on(check: Check, test: Definition, station: Station) -> bool:
    """Tell whether a test's result rests on the meter that this check is of."""
    if test.checks_instrument:
        return False
    if test.needs is None:
        return check.role in station.instruments
    return check.role in test.needs or (check.role in test.uses and check.role in station.instruments)


def obstacles(found: Iterable[Standing], now: datetime | None = None) -> list[Notice]:
    return [why for each in found if (why := each.obstacle(now or datetime.now(UTC)))]


def with_checks(plan: Plan, archive: Archive) -> Plan:
    """Give a new test its meters' latest checks. Raises `CheckNeeded` if the policy does not let it begin."""
    if not plan.station.name:
        return plan
    found = standings(plan.station, archive, plan.definition)
    if reasons := obstacles(found):
        raise CheckNeeded(plan.station.name, reasons)
    latest = tuple(each.latest for each in found if each.latest)
    return replace(plan, checks=latest) if latest else plan
