"""A lane's server-sent events.

Nothing is pushed and nothing queues: each stream looks at the lane when its client has taken the last event. A slow
client therefore sees fewer views, costs no memory, and is never waited for by a poller.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from typing import Any

from .lanes import ServedLane
from .responses import encode
from .site import Site
from .status import lane_status

_VIEW_EVERY_S = 0.1
_LANE_EVERY_S = 0.5


def lane_events(site: Site, lane: ServedLane, language: str) -> AsyncIterator[bytes]:
    """Every test that ends after this call gets its `finished`."""
    return _events(site, lane, language, max((run.number for run in lane.runs if run.result), default=0))


async def _events(site: Site, lane: ServedLane, language: str, told: int) -> AsyncIterator[bytes]:
    lane_at = 0.0
    opening = b"retry: 1000\n"
    while True:
        closed = site.closed.is_set()  # before the look, so that the tests that the stop aborted are told
        events = []
        for run in lane.runs:
            if run.number > told and run.result:
                told, lane_at = run.number, 0.0
                events.append(_event("finished", {"id": run.plan.id, "verdict": run.result["verdict"]}))
        if time.monotonic() >= lane_at:
            lane_at = time.monotonic() + _LANE_EVERY_S
            events.append(_event("lane", lane_status(site, lane, language)))
        if live := (running := lane.running) and running.live:
            events.append(_event("view", live.view(language)))
        if events:
            yield opening + b"".join(events)
            opening = b""
        if closed:
            return
        await asyncio.sleep(_VIEW_EVERY_S)


def _event(name: str, content: Any) -> bytes:
    return b"event: %b\ndata: %b\n\n" % (name.encode(), encode(content))
