"""`/api/v1/lanes/{name}/preview`: what a test would be judged against, before it starts."""

from fastapi import APIRouter, Request
from typing_extensions import TypedDict

from ....config.documents import Document
from ....config.notices import InputError
from ....config.quantities import quantity
from ...documents import LimitJson
from ...metrology.errors import MetrologyError
from ...procedures.options import read_options, with_every_option
from ...procedures.vehicle import VehicleError
from ...station.plan import Plan
from ...station.result import spell_out
from ..lanes import ServedLane
from ..orders import Order, read_order
from ..permissions import OPERATORS
from ..refusals import Cause
from ..replies import RefusedJson
from ..responses import Json, decode
from .common import SAME_ORIGIN, Language, TheSite, takes
from .lanes import NO_LANE, LaneName

router = APIRouter(prefix="/lanes", tags=["lanes"])


class PreviewJson(TypedDict):
    """The limit of a test that has not started."""

    limit: LimitJson | None
    """Of several limits, the first. It is null if there is none, or if the test would be refused."""
    unit: str
    """The unit of the limit."""
    refusal: RefusedJson | None
    """Why these options would be refused, as when the profile needs a fact of the vehicle that was not given."""


@router.post(
    "/{name:path}/preview",
    dependencies=[OPERATORS],
    responses=NO_LANE | SAME_ORIGIN,
    response_description="The limit, or the refusal.",
    openapi_extra=takes(with_every_option(Order)),
)
async def preview_test(name: LaneName, request: Request, site: TheSite, language: Language) -> Json[PreviewJson]:
    """Find the limit that a start with this body would get. Nothing is started or recorded."""
    lane = site.lane(name)
    body = decode(await request.body())
    try:
        return Json(_preview(lane, read_order(body)))
    except (InputError, MetrologyError) as error:
        reasons = spell_out([error.notice] if isinstance(error, VehicleError) else [], language)
        refusal: RefusedJson = {"code": Cause.BAD_REQUEST.value, "detail": str(error), "reasons": reasons}
        return Json({"limit": None, "unit": "", "refusal": refusal})


def _preview(lane: ServedLane, order: Order) -> PreviewJson:
    profile = lane.profile_for(order)
    plan = Plan(lane.station, profile, read_options(Document({**lane.usual_options(order), **order.options})))
    if (limit := plan.limit()) is None:
        return {"limit": None, "unit": "", "refusal": None}
    unit = limit.unit or next((quantity(each).unit for each in plan.definition.shown), "")
    return {"limit": limit.as_json(plan.options.rule or profile.rule, None), "unit": unit, "refusal": None}
