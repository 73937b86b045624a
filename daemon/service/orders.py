"""An order for a test, as a client of the service gives it. A client names a profile, and never a file."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

import structlog
from pydantic import Field, ValidationInfo, field_validator

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.base import Profile
from ..procedures.definition import Definition
from ..procedures.options import Options, refuse_thousands, with_every_option
from ..station.config import Station
from ..station.profiles import load_profile


class Order(Options):
    procedure: str = Field(description="A name from `GET /api/v1/procedures`, such as smoke.")
    profile: str | None = Field(None, description="A profile that is shipped, or listed in the station file.")
    values: list[Annotated[str, Field(max_length=100)]] | None = Field(
        None, min_length=1, max_length=200, description="Values read off a meter. The test then needs no port."
    )

    @field_validator("*", mode="before")
    @classmethod
    def _is_unambiguous(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name or ""].annotation is not bool:
            raise ValueError("it cannot be true or false.")
        if isinstance(value, str):
            refuse_thousands(info.field_name or "", value)
        return value

    @property
    def options(self) -> dict[str, Any]:
        """The options that were given."""
        names = set(with_every_option(Options).model_fields)
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True, include=names)


class CheckOrder(Order):
    """An order for a routine check of a meter."""

    reference: float


def read_order(document: Document) -> Order:
    """Validate an order, which may hold the options of any installed procedure."""
    return document.validate(with_every_option(Order))


def shipped_profiles() -> Mapping[str, Profile]:
    """Return the profiles that came with Sootline, and those of other packages that are sound."""
    return _installed_profiles()[0]


def prepare_procedures() -> None:
    """Import every machine before a lane polls, and log what other packages brought that cannot be used."""
    log = structlog.get_logger()
    problems = dict(catalog.problems())
    for name, definition in usable_procedures().items():
        try:
            definition.import_machines()
        except InputError as error:
            problems[name] = str(error)
    for name, problem in problems.items():
        log.error("procedure cannot be used", procedure=name, cause=problem)
    for name, problem in _installed_profiles()[1].items():
        log.error("profile cannot be used", profile=name, cause=problem)


@cache
def _installed_profiles() -> tuple[dict[str, Profile], dict[str, str]]:
    profiles, problems = {}, {}
    for name, path in documents.installed("procedures").items():
        try:
            profiles[name] = load_profile(name, None)
        except Exception as error:
            if path.is_relative_to(documents.SHIPPED):
                raise
            problems[name] = str(error)
    return profiles, problems


def usable_procedures() -> dict[str, Definition]:
    """Return the tests of a vehicle that the service can start. Another package's may lack a sound default profile."""
    definitions = {name: catalog.definition(name) for name in catalog.names()}
    return {name: each for name, each in definitions.items() if each.default_profile in shipped_profiles()}


def offered_profiles(station: Station) -> dict[str, Profile]:
    """Read a lane's profiles. This is done once, when the service starts, so a request never opens a file."""
    offered = dict(shipped_profiles())
    for path in station.profiles:
        profile = load_profile(str(path.absolute()), None)
        if profile.name.lower() in offered:
            raise InputError(f"{path}: lane {station.name} has a profile `{profile.name}` already. Rename this one.")
        offered[profile.name.lower()] = profile
    return offered


def choose_profile(offered: Mapping[str, Profile], procedure: str, name: str | None) -> Profile:
    default = catalog.definition(procedure).default_profile
    fitting = {key: profile for key, profile in offered.items() if profile.procedure == procedure}
    if (key := (name or default).lower()) not in fitting:
        raise InputError(
            f"`profile` must name a {procedure} profile that is shipped, or listed under `profiles` in the station"
            f" file. Choose from: {', '.join(fitting)}."
        )
    return fitting[key]
