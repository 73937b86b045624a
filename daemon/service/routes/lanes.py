"""`/api/v1/lanes`"""

import asyncio
import time
from typing import Annotated, cast

from fastapi import APIRouter, Header, Path, Request
from starlette.responses import Response, StreamingResponse

from ...documents import ProfileJson, ViewJson
from ...people.roles import Caller
from ...procedures.chosen_limits import classes_of, facts_used_by
from ...procedures.options import with_every_option
from ..events import MOST_STREAMS
from ..lanes import ServedLane
from ..openapi import reference
from ..orders import Order, read_order
from ..permissions import OPERATORS, READERS, TheCaller, while_admitted
from ..replies import FinishedJson, LaneJson, OfferedProfileJson, StartedJson
from ..responses import Json, decode
from ..site import Site
from ..status import lane_status
from .common import TEXT, Language, Responses, TheSite, gives, refusals, takes

router = APIRouter(prefix="/lanes", tags=["lanes"])

_GRACE_S = 1.0  # an instrument that has only just come back is found in this time
LaneName = Annotated[str, Path(description="The name of the lane, from its station file.")]
IdempotencyKey = Annotated[
    str | None, Header(max_length=255, description="A retry with the same key starts no second test.")
]
NO_LANE = refusals({404: "There is no such lane (`not_found`)."})
_EVENTS = {"`lane`": reference(LaneJson), "`view`": reference(ViewJson), "`finished`": reference(FinishedJson)}
_STREAM = gives(
    "The events, each with one line of JSON as its data.", {"text/event-stream": TEXT | {"x-parts": _EVENTS}}
)
_TOO_MANY_STREAMS = refusals({503: f"{MOST_STREAMS} streams are open already (`overloaded`)."})
_STARTED: Responses = {
    201: {
        "description": "The test has started.",
        "headers": {
            "Location": {"description": "The address of the test.", "schema": TEXT, "required": True},
            "Idempotent-Replayed": {
                "description": "It is `true` if this key had started the test before.",
                "schema": TEXT,
            },
        },
    }
}
_NOT_STARTED = refusals(
    {
        403: "The lane's policy forbids it (`forbidden`), or a page of another site sent it (`bad_origin`).",
        409: "The lane is busy (`lane_busy`), or an instrument is silent or needs its check (`lane_not_ready`).",
        422: "The request is at fault (`bad_request`), or its key came before with another body (`key_reused`).",
        503: "The service is stopping (`stopping`).",
        507: "The disk is full (`disk_full`).",
    }
)
START_RESPONSES = _STARTED | _NOT_STARTED | NO_LANE


@router.get("", dependencies=[READERS], response_description="The lanes.")
@router.get("/", dependencies=[READERS], include_in_schema=False)
async def list_lanes(site: TheSite, language: Language) -> Json[list[LaneJson]]:
    """List every lane, with its readiness, its instruments and its running test."""
    return Json([lane_status(site, lane, language) for lane in site.lanes.values()])


@router.get("/{name:path}/profiles", dependencies=[READERS], responses=NO_LANE, response_description="The profiles.")
async def list_profiles(name: LaneName, site: TheSite) -> Json[list[OfferedProfileJson]]:
    """List the profiles that a test on this lane may name: the shipped ones, and those in its station file."""
    profiles: list[OfferedProfileJson] = []
    lane = site.lane(name)
    for key, profile in lane.profiles.items():
        content = profile.model_dump(mode="json", by_alias=True)
        profiles.append(
            {
                "name": key,
                "procedure": profile.procedure,
                "title": profile.title,
                "default": key == lane.station.default_profile_name(profile.procedure),
                "classes": classes_of(profile),
                "facts": facts_used_by(profile),
                "content": cast(ProfileJson, content),
            }
        )
    return Json(profiles)


@router.get(
    "/{name:path}/events",
    dependencies=[READERS],
    response_class=StreamingResponse,
    responses=_STREAM | NO_LANE | _TOO_MANY_STREAMS,
)
async def stream_events(name: LaneName, request: Request, site: TheSite, language: Language) -> Response:
    """Follow a lane: `lane` comes twice a second, `view` ten times a second in a test, and `finished` at its end."""
    events = request.app.state.streams.open(site.lane(name), language)
    return StreamingResponse(
        while_admitted(request, events), media_type="text/event-stream", headers={"X-Accel-Buffering": "no"}
    )


@router.post(
    "/{name:path}/tests",
    dependencies=[OPERATORS],
    status_code=201,
    responses=START_RESPONSES,
    openapi_extra=takes(with_every_option(Order)),
)
async def start_test(
    name: LaneName, request: Request, site: TheSite, caller: TheCaller, idempotency_key: IdempotencyKey = None
) -> Json[StartedJson]:
    """Start a test, and get its `id`. With `values` it has finished by the time of the answer."""
    lane = site.lane(name)
    order = read_order(decode(await request.body()))
    return await started(site, lane, order, idempotency_key, caller)


async def started(
    site: Site, lane: ServedLane, order: Order, idempotency_key: str | None, caller: Caller
) -> Json[StartedJson]:
    deadline = time.monotonic() + _GRACE_S
    while not lane.running and lane.obstacles(order) and time.monotonic() < deadline:
        await asyncio.sleep(0.05)
    test_id, new = await site.start(lane, order, idempotency_key or None, caller)
    headers = {"Location": f"/api/v1/tests/{test_id}"} | ({} if new else {"Idempotent-Replayed": "true"})
    return Json({"id": test_id}, 201, headers)


# This route comes last, since a name may hold a slash.
@router.get("/{name:path}", dependencies=[READERS], responses=NO_LANE, response_description="The lane.")
async def get_lane(name: LaneName, site: TheSite, language: Language) -> Json[LaneJson]:
    """Get one lane, as it is in the list."""
    return Json(lane_status(site, site.lane(name), language))
