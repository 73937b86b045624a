"""The plan of a check, from the value of its reference."""

from ....config.documents import Document
from ....config.notices import InputError
from ....config.quantities import quantity
from ...procedures import catalog
from ...procedures.base import Origin, Profile
from ..config import Station
from ..profiles import restore_profile


def check_procedure(name: str) -> str:
    """Find the procedure that makes the check of this name."""
    procedures = {check.name: procedure for procedure, check in catalog.checks().items()}
    if name not in procedures:
        raise InputError(f"there is no check `{name:.80}`. Choose from: {', '.join(procedures)}.")
    return procedures[name]


def with_reference(profile: Profile, reference: float, place: str) -> Profile:
    """Put the value from the reference's certificate into a check's profile. `place` names where it was given."""
    check = catalog.checks()[profile.procedure]
    if reference > check.most:
        raise InputError(
            f"{place}: {reference:g} is over {check.most:g} {quantity(check.quantity).unit}, which no {check.name} has."
            " Give the value from its certificate in that unit, and check the decimal mark."
        )
    return restore_profile(Document(profile.model_dump() | {check.reference: reference}, {(): place}))


def refuse_typed_check(station: Station, procedure: str, origin: Origin) -> None:
    """A meter that can be read must be read, or else a typed number could clear a check that it has failed."""
    instrument = station.instruments.get(catalog.checks()[procedure].role)
    if origin is Origin.ENTERED and instrument and instrument.port:
        raise InputError(
            f"`{instrument.name}` of station {station.name} has a port, so its check is read from the meter."
            " Leave out the typed readings."
        )
