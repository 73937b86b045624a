"""A lane's server-sent events.

Nothing is pushed and nothing queues: each stream looks at the lane when its client has taken the last event. A slow
client therefore sees fewer views, costs no memory, and is never waited for by a poller.
"""

import asyncio
import time
from collections.abc import AsyncIterator, Callable

from ..documents import ViewJson
from .lanes import ServedLane
from .refusals import Cause, Refusal
from .replies import FinishedJson, LaneJson
from .responses import encode
from .site import Site
from .status import lane_status

MOST_STREAMS = 256
_VIEW_EVERY_S = 0.1
_LANE_EVERY_S = 0.5
_SHARED_FOR_S = 0.05


class Streams:
    """The open streams of all lanes. Only the event loop may use them."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._open = 0
        self._shared: dict[tuple[str, str, str], tuple[object, float, bytes]] = {}

    def open(self, lane: ServedLane, language: str) -> AsyncIterator[bytes]:
        """Every test that ends after this call gets its `finished`."""
        if self._open >= MOST_STREAMS:
            raise Refusal(Cause.OVERLOADED, f"{MOST_STREAMS} event streams are open, which is the most. Close some.")
        return self._events(lane, language, max((run.number for run in lane.runs if run.result), default=0))

    async def _events(self, lane: ServedLane, language: str, told: int) -> AsyncIterator[bytes]:
        site, events, lane_at = self._site, [b"retry: 1000\n"], 0.0
        self._open += 1
        try:
            while True:
                closed = site.closed.is_set()  # before the look, so that the tests that the stop aborted are told
                for run in lane.runs:
                    if run.number > told and run.result:
                        told, lane_at = run.number, 0.0
                        events.append(_event("finished", FinishedJson(id=run.plan.id, verdict=run.result["verdict"])))
                if time.monotonic() >= lane_at:
                    lane_at = time.monotonic() + _LANE_EVERY_S
                    events.append(self._share("lane", lane, language, lambda each: lane_status(site, lane, each)))
                if live := (running := lane.running) and running.live:
                    events.append(self._share("view", lane, language, live.view))
                if events:
                    yield b"".join(events)
                    events = []
                if closed:
                    return
                await asyncio.sleep(_VIEW_EVERY_S)
        finally:
            self._open -= 1

    def _share(self, name: str, lane: ServedLane, language: str, make: Callable[[str], LaneJson | ViewJson]) -> bytes:
        """However many clients watch a lane, its test is looked at a bounded number of times a second."""
        key, phase, now = (name, lane.name, language), (lane.count, lane.running is None), time.monotonic()
        was, made_at, event = self._shared.get(key, (None, 0.0, b""))
        if was != phase or now - made_at > _SHARED_FOR_S:
            event = _event(name, make(language))
            self._shared[key] = (phase, now, event)
        return event


def _event(name: str, content: LaneJson | ViewJson | FinishedJson) -> bytes:
    return b"event: %b\ndata: %b\n\n" % (name.encode(), encode(content))
