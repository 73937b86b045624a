"""The station file: a lane's instruments, their ports and their certificates."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import Field

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ...config.schema import Section
from ...drivers import registry
from ...drivers.protocol import AnyProtocol
from ...drivers.settings import Settings
from ..metrology.specs import ComponentSpec
from ..procedures import catalog
from ..procedures.meters import Facts

_ROLES = ("smoke", "tachometer", "sound", "gas")
_PROFILE_ONLY = ("family", "title", "evidence", "source")


class Laboratory(Section):
    name: str | None = None
    address: str | None = None
    logo: str | None = None  # a path, from the station file
    authorised_by: str | None = None


class _File(Section):
    name: str = Field("station", min_length=1, max_length=64)
    instruments: dict[str, Any] = {}
    laboratory: Laboratory = Laboratory()
    budget_rows: dict[str, list[ComponentSpec]] = {}  # by procedure
    simulated: bool = False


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
        """A new one, that has seen no bytes."""
        assert self.settings is not None
        return registry.protocol_class(self.settings.family)(self.name, self.settings)


@dataclass(frozen=True)
class Station:
    name: str = ""
    instruments: Mapping[str, Instrument] = field(default_factory=dict)
    laboratory: Laboratory = field(default_factory=Laboratory)
    budget_rows: Mapping[str, list[ComponentSpec]] = field(default_factory=dict)
    simulated: bool = False
    copy: Mapping[str, Any] = field(default_factory=dict)  # with each driver's profile spelt out, for recordings


def load_station(path: Path) -> Station:
    return build_station(documents.load(path), path.parent)


def build_station(document: Document, beside: Path = Path()) -> Station:
    """A station from a file's content, in which each instrument names its driver."""
    names = document.validate(_File).instruments
    return _station(document, {name: _over_profile(document.part("instruments", name), beside) for name in names})


def restore_station(document: Document) -> Station:
    """A station from a recording's copy, which needs no other file."""
    return _station(
        document, {name: document.part("instruments", name) for name in document.validate(_File).instruments}
    )


def _over_profile(own: Document, beside: Path) -> Document:
    if key := next((key for key in _PROFILE_ONLY if key in own.data), None):
        raise own.error(
            (key,), f"`{key}` belongs in a driver's profile. Write a profile, and name its file as `driver`."
        )
    if "driver" not in own.data:
        return own
    try:
        path = documents.find("instruments", str(own.data["driver"]), "driver", beside)
    except InputError as error:
        raise own.error(("driver",), str(error)) from None
    return own.over(documents.load(path))


def _station(document: Document, parts: Mapping[str, Document]) -> Station:
    file = document.validate(_File)
    for name in parts:
        if name not in _ROLES and (near := get_close_matches(name.lower(), _ROLES, n=1, cutoff=0.85)):
            raise document.error(("instruments", name), f"unknown instrument `{name}`. Did you mean `{near[0]}`?")
    for procedure in file.budget_rows.keys() - catalog.NAMES:
        raise document.error(("budget_rows", procedure), f"unknown key. {documents.suggest(procedure, catalog.NAMES)}")
    instruments = {name: _instrument(name, part) for name, part in parts.items()}
    copy = document.data | {"instruments": {name: part.data for name, part in parts.items()}}
    return Station(file.name, instruments, file.laboratory, file.budget_rows, file.simulated, copy)


def _instrument(name: str, part: Document) -> Instrument:
    line = part.without("driver", *Facts.model_fields)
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
    settings = line.validate(protocol.Settings, also_valid=Facts.model_fields)
    return Instrument(name, str(part.data["driver"]), settings, part.without("driver", *line.data).validate(Facts))
