"""The plan of a check, from the value of its reference, and what a check must be to speak for its meter."""

from ....config.documents import Document
from ....config.notices import InputError
from ....config.quantities import quantity
from ...documents import number_at
from ...procedures import catalog
from ...procedures.base import Origin, Profile
from ..plan import Plan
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


def refuse_unsound_check(plan: Plan) -> None:
    """Refuse a new check whose pass would show nothing of the meter. Any other test goes through."""
    check = plan.definition.check
    if check is None:
        return
    station = plan.station
    instrument = station.instruments.get(check.role)
    # A meter that can be read must be read, or else a typed number could clear a check that it has failed.
    if plan.origin is not Origin.LIVE and instrument and instrument.port:
        raise InputError(
            f"`{instrument.name}` of station {station.name} has a port, so its check is read from the meter."
            " Leave out the typed readings or the trace."
        )
    reference = getattr(plan.profile, check.reference)
    if reference is not None and reference < check.least:
        unit = quantity(check.quantity).unit
        raise InputError(
            f"a {check.name} of {reference:g} {unit} is too near zero to test the meter's span."
            f" Use one of at least {check.least:g} {unit}, and give the value from its certificate."
        )
    own = station.profile(None, plan.profile.procedure)
    is_required = getattr(station.policy.checks, check.name, None) is not None
    if is_required and (looser := looser_tolerances(own, plan.profile.model_dump())):
        raise InputError(
            f"this check would not count, since its profile allows more than the station's in {', '.join(looser)}."
            " Run `sootline check STATION --filter K`."
        )


def looser_tolerances(own: Profile, settings: object) -> list[str]:
    """Name each tolerance among a check's settings that is wider than in the station's `own` profile."""
    keys = catalog.checks()[own.procedure].tolerances
    return [key for key in keys if (number_at(settings, key) or 0) > getattr(own, key)]
