"""The station file: a lane's instruments, their ports and their certificates."""

import base64
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any, cast

from pydantic import Field

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ...config.quantities import QUANTITIES
from ...config.schema import Section
from ...drivers import registry
from ...drivers.protocol import AnyProtocol
from ...drivers.settings import Settings
from ..documents import StationJson
from ..metrology.errors import MetrologyError
from ..metrology.specs import ComponentSpec
from ..procedures import catalog
from ..procedures.base import Profile
from ..procedures.meters import Facts
from .outlets import Mqtt, Plc
from .policy import Policy
from .profiles import load_profile
from .rehearsals import any_is_simulated

_SMOKE_QUANTITIES = ("k", "n", "rpm", "oil_c")
_SOUND_QUANTITIES = {
    "calibration": ("level", "level_db", "calibrator"),
    "resolution": ("level", "level_db"),
    "range": ("level_db",),
}
_JUDGED_GASES = {"co": "co_percent", "hc": "hc_ppm"}  # an analyser may have any other channel
_PROFILE_ONLY = ("family", "title", "evidence", "source")
_SERVICE_ONLY = ("profiles", "plc", "mqtt")  # no part of a test, and home to secrets, so no recording has them
_CREDENTIALS = re.compile(r"(?<=://).*@", re.DOTALL)  # in a port's address, where no link makes use of them

_LOGO_BYTES = 256_000  # every recording holds a copy
_LOGO_TYPES = {
    "image/png": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/svg+xml": re.compile(rb"(\xef\xbb\xbf)?\s*(?=<).*?<svg[\s>]", re.DOTALL),
}


class Laboratory(Section):
    name: str | None = None
    address: str | None = None
    logo: str | None = None  # a path, from the station file; once that is read, the picture as a data URI
    authorised_by: str | None = None


class _File(Section):
    name: str = Field("station", min_length=1, max_length=64)
    instruments: dict[str, Any] = {}
    laboratory: Laboratory = Laboratory()
    budget_rows: dict[str, list[ComponentSpec]] = {}  # by procedure
    simulated: bool = False
    profiles: list[str] = []  # files that `serve` offers by name
    plc: Plc | None = None
    mqtt: Mqtt | None = None
    policy: Policy = Policy()


@dataclass(frozen=True)
class Instrument:
    name: str
    driver: str | None
    settings: Settings | None
    facts: Facts

    @property
    def port(self) -> str | None:
        return self.settings.port if self.settings else None

    def protocol(self) -> AnyProtocol:
        """Make a new protocol, which has seen no bytes."""
        assert self.settings is not None
        return registry.protocol_class(self.settings.family)(self.name, self.settings)

    def slowed(self, rate_hz: float) -> "Instrument":
        """Return the same instrument, polled no faster than this rate."""
        assert self.settings is not None
        if self.settings.period_s >= 1 / rate_hz:
            return self
        return replace(self, settings=self.settings.model_copy(update={"rate_hz": rate_hz}))


@dataclass(frozen=True)
class Station:
    name: str = ""
    instruments: Mapping[str, Instrument] = field(default_factory=dict)
    laboratory: Laboratory = field(default_factory=Laboratory)
    budget_rows: Mapping[str, list[ComponentSpec]] = field(default_factory=dict)
    simulated: bool = False
    copy: StationJson = field(default_factory=StationJson)  # with each driver's profile spelt out, for recordings
    profiles: tuple[Path, ...] = ()
    plc: Plc | None = None
    mqtt: Mqtt | None = None
    policy: Policy = field(default_factory=Policy)  # for new tests, so a station from a recording has none
    default_profiles: Mapping[str, Profile] = field(default_factory=dict)  # those that the policy names, by procedure

    def default_profile_name(self, procedure: str) -> str:
        own = self.default_profiles.get(procedure)
        return own.name.lower() if own else catalog.definition(procedure).default_profile

    def profile(self, name: str | None, procedure: str | None) -> Profile:
        """Load a profile as `load_profile` does, but with the policy's default in place of the procedure's."""
        own = self.default_profiles.get(procedure or catalog.default_name())
        return own if own and (name or own.name).lower() == own.name.lower() else load_profile(name, procedure)


def load_station(path: Path) -> Station:
    """Read a station file. One that points at a running `sootline simulate` is simulated, whatever it says."""
    station = build_station(documents.load(path), path.parent)
    if not station.simulated and any_is_simulated(each.port for each in station.instruments.values() if each.port):
        return replace(station, simulated=True, copy=station.copy | {"simulated": True})
    return station


def build_station(document: Document, beside: Path = Path()) -> Station:
    """Build a station from a file's content, in which each instrument names its driver."""
    if document.data.get("mqtt") is not None:
        document.part("mqtt")  # refuses an address in its place without repeating it: it may hold a password
    file = document.validate(_File)
    if file.laboratory.logo:
        document = Document({"laboratory": {"logo": _logo(document, beside / file.laboratory.logo)}}).over(document)
    for procedure in file.budget_rows.keys() - {*catalog.names(), *catalog.problems()}:
        hint = documents.suggest(procedure, catalog.names())
        raise document.error(("budget_rows", procedure), f"`{procedure}` is not a procedure. {hint}")
    _check_roles(document, file.instruments)
    parts = {name: _over_profile(document.part("instruments", name), beside) for name in file.instruments}
    station = _station(document.without(*_SERVICE_ONLY), parts)
    for name, part in parts.items():
        _check_quantities(name, part, station.instruments[name].facts)
        _check_filter(part, station.instruments[name].facts)
    return replace(
        station,
        profiles=tuple(beside / name for name in file.profiles),
        plc=file.plc,
        mqtt=file.mqtt and file.mqtt.beside(beside),
        policy=file.policy,
        default_profiles={each: _default_profile(document, file, each, beside) for each in file.policy.profiles},
    )


def restore_station(document: Document) -> Station:
    """Build a station from a recording's copy, which needs no other file."""
    return _station(
        document, {name: document.part("instruments", name) for name in document.validate(_File).instruments}
    )


def _default_profile(document: Document, file: _File, procedure: str, beside: Path) -> Profile:
    """Load the profile that the policy names: a shipped one, or one of the station's own, by its name or its path."""
    keys = ("policy", "profiles", procedure)
    name = file.policy.profiles[procedure]
    if procedure not in catalog.names():
        raise document.error(keys, f"`{procedure}` is not a procedure. {documents.suggest(procedure, catalog.names())}")
    shipped = documents.installed("procedures")
    own = {each: load_profile(str((beside / each).absolute()), None) for each in file.profiles}
    by_name = {each.name.lower(): each for each in own.values()}
    profile = load_profile(name, None) if name.lower() in shipped else own.get(name) or by_name.get(name.lower())
    if profile is None:
        hint = documents.suggest(name, [*shipped, *by_name])
        raise document.error(keys, f"`{name:.80}` is neither a shipped profile nor listed under `profiles`. {hint}")
    if profile.procedure != procedure:
        raise document.error(keys, f"profile {profile.name} is for the {profile.procedure} test, not for {procedure}.")
    return profile


def _logo(document: Document, path: Path) -> str:
    keys = ("laboratory", "logo")
    try:
        with path.open("rb") as file:
            picture = file.read(_LOGO_BYTES + 1)
    except OSError as error:
        raise document.error(keys, f"the logo {path} cannot be read ({error.strerror}). Check the path.") from None
    if len(picture) > _LOGO_BYTES:
        raise document.error(keys, f"the logo {path} is over {_LOGO_BYTES // 1000} kB. Save a smaller one.")
    for media_type, opening in _LOGO_TYPES.items():
        if opening.match(picture):
            return f"data:{media_type};base64,{base64.b64encode(picture).decode()}"
    raise document.error(keys, f"the logo {path} is not a PNG, JPEG or SVG picture. Save it as one.")


def _over_profile(own: Document, beside: Path) -> Document:
    if key := next((key for key in _PROFILE_ONLY if key in own.data), None):
        raise own.error(
            (key,), f"`{key}` belongs in a driver's profile. Write a profile, and name its file as `driver`."
        )
    if isinstance(port := own.data.get("port"), str):
        own = Document(own.data | {"port": _CREDENTIALS.sub("", port)}, own.places)
    if "driver" not in own.data:
        return own
    try:
        path = registry.profile_path(str(own.data["driver"]), beside)
    except InputError as error:
        raise own.error(("driver",), str(error)) from None
    return own.over(documents.load(path))


def _station(document: Document, parts: Mapping[str, Document]) -> Station:
    file = document.validate(_File)
    instruments = {name: _instrument(name, part) for name, part in parts.items()}
    copy = cast(StationJson, document.data | {"instruments": {name: part.data for name, part in parts.items()}})
    return Station(file.name, instruments, file.laboratory, file.budget_rows, file.simulated, copy)


def _instrument(name: str, part: Document) -> Instrument:
    if "driver" not in part.data:
        if "port" in part.data:
            raise part.error(
                (), f"`{name}` has a port but no `driver`. {documents.suggest('', registry.driver_names())}"
            )
        return Instrument(name, None, None, part.validate(Facts, also_valid=["driver", "port"]))
    try:
        protocol = registry.protocol_class(str(part.data.get("family", "")))
    except InputError as error:
        raise part.error(("family",), str(error)) from None
    line = part.without("driver", *(Facts.model_fields.keys() - protocol.Settings.model_fields.keys()))
    settings = line.validate(protocol.Settings, also_valid=Facts.model_fields)
    facts = part.without(*(part.data.keys() - Facts.model_fields.keys())).validate(Facts)
    return Instrument(name, str(part.data["driver"]), settings, facts)


def _check_roles(document: Document, names: Collection[str]) -> None:
    """Refuse a misspelt role, which would lose its certificate. Beside `gas`, a bench may have `gas2`."""
    roles = catalog.roles()
    for name in names:
        jumbled = [role for role in roles if sorted(role) == sorted(name.lower())]
        near = jumbled or get_close_matches(name.lower(), roles, n=1, cutoff=0.85)
        if near and near[0] not in names:
            raise document.error(("instruments", name), f"unknown instrument `{name}`. Did you mean `{near[0]}`?")


def _check_filter(part: Document, facts: Facts) -> None:
    if facts.filter:
        from ..procedures.smoke.filtering import Filtering  # a noise test has no use for the smoke test's modules

        try:
            Filtering(facts)
        except MetrologyError as error:
            key = max("physical_response_s", "electrical_response_s", key=lambda key: getattr(facts, key))
            raise part.error((key,), f"`{key}`: {error} Correct it, or remove `filter`.") from None


def _check_quantities(role: str, part: Document, facts: Facts) -> None:
    """Refuse a misspelt quantity, which would lose its correction, or the top of its range, without a word."""
    named: dict[str, Mapping[str, Any]] = {
        "calibration": facts.calibration.quantities,
        "resolution": facts.resolution,
        "range": facts.range,
    }
    for key, quantities in named.items():
        for quantity in quantities:
            known = {"smoke": _SMOKE_QUANTITIES, "sound": _SOUND_QUANTITIES[key]}.get(role)
            if role == "gas":
                known = tuple(full for short, full in _JUDGED_GASES.items() if quantity.lower() in (short, full))
            elif not known and (declared := catalog.roles().get(role)) and declared.certified:
                known = None if quantity in QUANTITIES else (*declared.reads, *declared.certified)
            if known and quantity not in known:
                hint = documents.suggest(quantity, known)
                raise part.error((key, quantity), f"the `{key}` of `{role}` has no quantity `{quantity}`. {hint}")
