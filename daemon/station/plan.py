"""All that is fixed before a test begins. A recording's header is a full copy of it."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache
from typing import Any, cast

from ...config.documents import Document
from ...config.notices import InputError
from ..documents import AttemptJson, CheckJson, HeaderJson, LogMarkJson, OptionsJson, ProfileJson, SignedInJson
from ..procedures import catalog
from ..procedures.base import Origin, Profile, Setup
from ..procedures.conformity import Limit
from ..procedures.definition import Definition
from ..procedures.limits import refuse_unlikely_facts, refuse_unlikely_limit, vehicle_limit
from ..procedures.meters import Meter
from ..procedures.options import Options, read_options
from .config import Instrument, Station, restore_station
from .profiles import restore_profile
from .rules import RULES_VERSION


@cache
def software_version() -> str:
    from importlib.metadata import version  # slow to import

    return version("sootline")


def _new_id() -> str:
    return f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(4)}"


@dataclass(frozen=True)
class Plan:
    station: Station
    profile: Profile
    options: Options
    origin: Origin = Origin.LIVE
    id: str = field(default_factory=_new_id)
    started: datetime = field(default_factory=lambda: datetime.now(UTC))
    checks: tuple[CheckJson, ...] = field(default=(), kw_only=True)  # the latest of each meter; see `with_checks`
    earlier_attempts: tuple[AttemptJson, ...] = field(default=(), kw_only=True)  # see `with_earlier_attempts`
    signed_in: SignedInJson | None = field(default=None, kw_only=True)  # this and the next come from `admit`
    log_mark: LogMarkJson | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        refuse_unlikely_limit(self.definition, self.profile, self.options.limit)
        refuse_unlikely_facts(self.definition, self.profile, self.options, self.started.date())

    @property
    def definition(self) -> Definition:
        return catalog.definition(self.profile.procedure)

    def instruments(self) -> dict[str, Instrument]:
        """Return the instruments that take part. In a live test each has a port, and is polled."""
        return _taking_part(self.definition, self.station, self.origin)

    def setup(self, meters: Mapping[str, Meter]) -> Setup[Any]:
        rows = self.station.budget_rows.get(self.profile.procedure, ())
        return Setup(self.profile, self.options, self.origin, self.started.date(), meters, rows)

    def limit(self) -> Limit | None:
        """Return the limit that the test will be judged against; of several, the first.

        Raises `InputError` if the profile needs a fact of the vehicle that was not given.
        """
        meters = {name: Meter(name, each.facts, driver=each.driver) for name, each in self.station.instruments.items()}
        takes_a_limit = "limit" in self.definition.options.model_fields
        find = self.definition.limit or (vehicle_limit if takes_a_limit else None)
        return find(self.setup(meters)) if find else None

    def options_json(self) -> OptionsJson:
        return cast(OptionsJson, self.options.model_dump(mode="json", by_alias=True, exclude_defaults=True))

    def header(self) -> HeaderJson:
        header: HeaderJson = {
            "software": software_version(),
            "rules": RULES_VERSION,
            "id": self.id,
            "started": self.started.isoformat(timespec="milliseconds"),
            "origin": self.origin.value,
            "station": self.station.copy,
            "profile": cast(ProfileJson, self.profile.model_dump(mode="json", by_alias=True)),
            "options": self.options_json(),
        }
        if self.checks:
            header["latest_checks"] = list(self.checks)
        if forbidden := self.station.policy.forbid:
            header["forbidden"] = [each.value for each in forbidden]
        if self.earlier_attempts:
            header["earlier_attempts"] = list(self.earlier_attempts)
        if package := catalog.package_of(self.profile.procedure):
            header["package"] = package
        if self.signed_in:
            header["signed_in"] = self.signed_in
        if self.log_mark:
            header["log"] = self.log_mark
        return header

    @classmethod
    def from_header(cls, header: HeaderJson, place: str) -> "Plan":
        document = Document(dict(header), {(): f"{place}, line 1"})
        try:
            origin = Origin(header["origin"])
            test_id = str(header["id"])
            started = datetime.fromisoformat(header["started"])
            attempts = tuple(header.get("earlier_attempts", ()))
        except (KeyError, ValueError, TypeError):
            raise document.error((), "the recording's header is damaged. Restore it from a backup.") from None
        station = _recorded_station(document)
        profile = restore_profile(document.part("profile"))
        options = read_options(document.part("options"))
        checks = tuple(header.get("latest_checks", ()))
        return cls(
            station,
            profile,
            options,
            origin,
            test_id,
            started,
            checks=checks,
            earlier_attempts=attempts,
            signed_in=header.get("signed_in"),
        )


def recorded_instruments(header: HeaderJson, place: str) -> dict[str, Instrument]:
    """Return the instruments of a recorded test, even if today's rules refuse its profile or its options."""
    procedure = header["profile"]["procedure"]
    if (package := header.get("package")) and procedure not in catalog.definitions():
        raise InputError(f"{place}: its readings can be read only with the package {package}. Install that.")
    station = _recorded_station(Document(dict(header), {(): f"{place}, line 1"}))
    return _taking_part(catalog.definition(procedure), station, Origin(header["origin"]))


def _recorded_station(header: Document) -> Station:
    return restore_station(header.part("station")) if header.data["station"] else Station()


def _taking_part(definition: Definition, station: Station, origin: Origin) -> dict[str, Instrument]:
    present = station.instruments
    roles = present if definition.needs is None else [*definition.needs, *definition.uses, *definition.extras]
    found = {name: present[name] for name in roles if name in present}
    if origin is not Origin.LIVE:
        return found
    for name in definition.needs or ():
        if name not in found or not found[name].port:
            raise InputError(
                f"station {station.name} has no instrument `{name}` with a port. Add it under `instruments`,"
                " or use `sootline enter` for a meter that has no PC link."
            )
    found = {name: each for name, each in found.items() if each.port or definition.needs is None}
    if "tachometer" not in found:
        others = (present[name] for name in definition.stand_in_for_speed if name in present)
        if other := next((each for each in others if each.port and "rpm" in each.protocol().quantities), None):
            found[other.name] = other
    return found
