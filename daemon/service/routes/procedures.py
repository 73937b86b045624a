"""`/api/v1/procedures`. The docstrings of these types and of their keys are published in the OpenAPI document."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, get_args

from fastapi import APIRouter, Query
from typing_extensions import TypedDict

from ....config import messages
from ....config.quantities import quantity
from ...documents import OriginName
from ...procedures import catalog
from ...procedures.definition import Cue, Definition
from ...procedures.option_groups import CommonOptions, InForm, Option, OptionKind
from ..orders import usable_procedures
from ..permissions import READERS
from ..responses import Json
from .common import Language

router = APIRouter(prefix="/procedures", tags=["procedures"])


class OptionJson(TypedDict):
    """One key of the request that starts a test."""

    name: str
    kind: OptionKind
    description: str | None
    choices: Sequence[str]
    """The values that a form should offer, for the kinds `choice` and `choices`."""
    default: object
    required: bool
    is_date: bool
    """Whether its text is a date, as 2008-06-30."""
    least: float | None
    """The bounds of a number, where it has any. The service may refuse a number that equals one of them."""
    most: float | None
    common: bool
    """Whether every test takes it, and the procedure says nothing more of it."""
    recalled: bool
    """Whether a form may fill it in from the vehicle's last test."""


class InstrumentRolesJson(TypedDict):
    """The instruments that take part, by their keys in a station file."""

    needs: Sequence[str] | None
    """A live test cannot start without these. It is null where the test takes every instrument of the station."""
    uses: Sequence[str]
    """The test needs these too, if the station has them."""
    extras: Sequence[str]
    """These only add information."""


class TraceColumnsJson(TypedDict):
    """The quantities that are read from another logger's table."""

    needs: Sequence[Sequence[str]]
    """The table must hold one quantity of each group."""
    judged: Sequence[str] | None
    """It is null where every known quantity is read."""


class PromptJson(TypedDict):
    """How one state of a test is shown."""

    plc_code: int
    cue: Cue
    off_pedal: bool
    """Whether the operator's foot should be off the pedal, so that a gauge gives no advice."""


class QuantityJson(TypedDict):
    """A quantity that a screen shows during the test."""

    name: str
    symbol: str
    unit: str
    decimals: int
    least_span: float
    """The least range that a chart's axis should cover."""
    from_zero: bool
    """Whether that axis starts at zero."""


class ProcedureJson(TypedDict):
    """A test of a vehicle, as its definition declares it."""

    name: str
    title: str
    check: str | None
    """Its name under `policy.checks`, if it checks an instrument and tests no vehicle."""
    default_profile: str
    origins: list[OriginName]
    """Where its values may come from."""
    options: list[OptionJson]
    has_limit: bool
    """Whether its limit is known before it starts, so that the route `preview` can give it."""
    limit_may_be_opacity: bool
    instruments: InstrumentRolesJson
    typed: str | None
    """How to write each of `values`. It is null where none can be typed in."""
    trace: TraceColumnsJson | None
    prompts: dict[str, PromptJson]
    """By the `state` of a view."""
    shown: list[QuantityJson]
    """The first is the one to plot."""


@router.get("", dependencies=[READERS], response_description="The procedures, with the default first.")
async def list_procedures(
    language: Language,
    checks: Annotated[bool, Query(description="Also describe the routine checks of instruments.")] = False,
) -> Json[list[ProcedureJson]]:
    """Describe each test that can be started, those of other installed packages included."""
    described = usable_procedures() | {name: catalog.definition(name) for name in catalog.checks() if checks}
    return Json([_procedure(name, each, language) for name, each in described.items()])


def _procedure(name: str, definition: Definition, language: str) -> ProcedureJson:
    words = {**messages.catalogue(messages.ENGLISH), **messages.catalogue(language)}
    typed, trace = definition.typed, definition.trace
    own = definition.options.described()
    common = [each for each in CommonOptions.described() if each.attribute not in definition.options.model_fields]
    return {
        "name": name,
        "title": words.get(f"console.procedure.{name}", name),
        "check": definition.check.name if definition.check else None,
        "default_profile": definition.default_profile,
        "origins": [origin for origin, way in (("live", definition.live), ("trace", trace), ("entered", typed)) if way],
        "options": [_option(each, common=each in common) for each in (*own, *common)],
        "has_limit": definition.limit is not None or "limit" in definition.options.model_fields,
        "limit_may_be_opacity": definition.limit_may_be_opacity,
        "instruments": {"needs": definition.needs, "uses": definition.uses, "extras": definition.extras},
        "typed": words.get(f"console.values.{name}", typed.help) if typed else None,
        "trace": {"needs": trace.needs, "judged": trace.judged} if trace else None,
        "prompts": {
            state: {"plc_code": each.plc_code, "cue": each.cue, "off_pedal": each.off_pedal}
            for state, each in definition.every_prompt.items()
        },
        "shown": [_quantity(each) for each in definition.shown],
    }


def _option(option: Option, *, common: bool) -> OptionJson:
    field = option.field
    form = next((each for each in field.metadata if isinstance(each, InForm)), InForm())
    return {
        "name": option.key,
        "kind": option.kind,
        "description": field.description,
        "choices": form.choices or option.choices,
        "default": None if field.is_required() else field.get_default(call_default_factory=True),
        "required": field.is_required(),
        "is_date": date in get_args(field.annotation),
        "least": _bound(option, "ge", "gt"),
        "most": _bound(option, "le", "lt"),
        "common": common,
        "recalled": form.recalled and not common,
    }


def _bound(option: Option, *names: str) -> float | None:
    bounds = (getattr(each, name, None) for each in option.field.metadata for name in names)
    return next((each for each in bounds if isinstance(each, int | float)), None)


def _quantity(name: str) -> QuantityJson:
    described = quantity(name)
    return {
        "name": name,
        "symbol": described.symbol or name,
        "unit": described.unit,
        "decimals": described.decimals,
        "least_span": described.least_span,
        "from_zero": described.from_zero,
    }
