"""`/api/v1/lanes`"""

import asyncio
import time
from typing import Annotated

from fastapi import APIRouter, Header, Request
from starlette.responses import Response, StreamingResponse

from ...procedures import catalog
from ...procedures.options import with_every_option
from ..orders import Order, read_order
from ..responses import Json, decode
from ..status import lane_status
from .common import Language, TheSite, refusals, takes

router = APIRouter(prefix="/lanes", tags=["lanes"], responses=refusals({404: "There is no such lane."}))

_GRACE_S = 1.0  # an instrument that has only just come back is found in this time
_Key = Annotated[str | None, Header(max_length=255, description="A retry with the same key starts no second test.")]
_NOT_STARTED = {409: "The lane is busy (`lane_busy`) or not ready (`lane_not_ready`).", 507: "The disk is full."}


@router.get("")
@router.get("/", include_in_schema=False)
async def list_lanes(site: TheSite, language: Language) -> Response:
    """Every lane, with its readiness, its instruments and its running test."""
    return Json([lane_status(site, lane, language) for lane in site.lanes.values()])


@router.get("/{name:path}/profiles")
async def list_profiles(name: str, site: TheSite) -> Response:
    """The profiles that a test on this lane may name: the shipped ones, and those in its station file."""
    profiles = []
    for key, profile in site.lane(name).profiles.items():
        content = profile.model_dump(mode="json", by_alias=True)
        profiles.append(
            {
                "name": key,
                "procedure": profile.procedure,
                "title": profile.title,
                "default": key == catalog.definition(profile.procedure).default_profile,
                "classes": list(content.get("limits") or ()),
                "content": content,
            }
        )
    return Json(profiles)


@router.get("/{name:path}/events", response_class=StreamingResponse)
async def stream_events(name: str, request: Request, site: TheSite, language: Language) -> Response:
    """Server-sent events: `lane` twice a second, `view` ten times a second in a test, and `finished` at its end."""
    events = request.app.state.streams.open(site.lane(name), language)
    return StreamingResponse(events, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


@router.post(
    "/{name:path}/tests",
    status_code=201,
    responses=refusals(_NOT_STARTED),
    openapi_extra=takes(with_every_option(Order)),
)
async def start_test(name: str, request: Request, site: TheSite, idempotency_key: _Key = None) -> Response:
    """Start a test, and get its `id`. With `values` it has finished by the time of the answer."""
    lane = site.lane(name)
    order = read_order(decode(await request.body()))
    deadline = time.monotonic() + _GRACE_S
    while not lane.running and lane.obstacles(order) and time.monotonic() < deadline:
        await asyncio.sleep(0.05)
    test_id, new = await site.start(lane, order, idempotency_key or None)
    headers = {"Location": f"/api/v1/tests/{test_id}"} | ({} if new else {"Idempotent-Replayed": "true"})
    return Json({"id": test_id}, 201, headers)


@router.get("/{name:path}")  # last, since a name may hold a slash
async def get_lane(name: str, site: TheSite, language: Language) -> Response:
    """One lane, as in the list."""
    return Json(lane_status(site, site.lane(name), language))
