"""`/api/v1/lanes/{name}/checks`: the routine checks of a lane's meters."""

from datetime import UTC, datetime
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from ....config.schema import Section
from ...documents import CheckJson
from ...station.checks.drift import WARNING_SHARE
from ...station.checks.history import past_checks
from ...station.checks.plans import check_procedure
from ...station.checks.standing import StandingJson, standings
from ..orders import CheckOrder
from ..permissions import OPERATORS, READERS, TheCaller
from ..replies import StartedJson
from ..responses import Json, decode
from .common import Language, TheSite, takes
from .lanes import NO_LANE, START_RESPONSES, IdempotencyKey, LaneName, started

router = APIRouter(prefix="/lanes", tags=["lanes"])


class CheckRequest(Section):
    check: str = Field("filter", max_length=100, description="The name of the check, as under `policy.checks`.")
    reference: float = Field(gt=0, strict=True, description="The value on the filter's certificate, in 1/m.")
    values: list[Annotated[str, Field(max_length=100)]] | None = Field(
        None, min_length=1, max_length=20, description="What a meter with no port showed."
    )
    operator: str | None = Field(None, max_length=200, description="Who makes the check.")
    unattended: bool = Field(False, description="Ask no question, and wait until the meter shows the filter.")


class ControlChartJson(StandingJson):
    """Where a check stands, and how the meter has done in it over time."""

    history: list[CheckJson]
    """The checks of this meter that passed or failed, newest first."""
    warning_share: float
    """The part of the tolerance beyond which a passed check gives a warning."""


@router.get("/{name:path}/checks", dependencies=[READERS], responses=NO_LANE, response_description="The checks.")
async def list_checks(
    name: LaneName,
    site: TheSite,
    language: Language,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most checks in each history.")] = 60,
) -> Json[list[ControlChartJson]]:
    """Get each routine check of the lane's meters, with the points of its control chart."""
    station = site.lane(name).station

    def charts() -> list[ControlChartJson]:
        return [
            {
                **each.as_json(datetime.now(UTC), language),
                "history": list(islice(past_checks(station, each.procedure, site.archive), limit)),
                "warning_share": WARNING_SHARE,
            }
            for each in standings(station, site.archive)
        ]

    return Json(await run_in_threadpool(charts))


@router.post(
    "/{name:path}/checks",
    dependencies=[OPERATORS],
    status_code=201,
    responses=START_RESPONSES,
    openapi_extra=takes(CheckRequest),
)
async def start_check(
    name: LaneName, request: Request, site: TheSite, caller: TheCaller, idempotency_key: IdempotencyKey = None
) -> Json[StartedJson]:
    """Start a check of a meter. It is followed, answered and fetched under `/tests`, like any test."""
    lane = site.lane(name)
    asked = decode(await request.body()).validate(CheckRequest)
    given = asked.model_dump(exclude={"check"}, exclude_defaults=True)
    order = CheckOrder.model_validate(given | {"procedure": check_procedure(asked.check)})
    return await started(site, lane, order, idempotency_key, caller)
