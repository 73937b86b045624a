"""A capture, read by a driver's profile as if the requests in it had been the driver's own."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any

from ....drivers.protocol import Job, JobFailed
from ....drivers.readings import CONDITION, Reading, Status
from ..config import Instrument
from .captures import HOST, Frame

_MOST_REQUESTS = 32


def decode(frames: Sequence[Frame], instrument: Instrument) -> dict[str, Any]:
    protocol = instrument.protocol()
    readings: list[Reading] = []
    asked, asked_s = b"", 0.0
    for frame, is_request in _turns(frames, instrument):
        # On a shared wire, only its coming in time tells a reply that repeats its request from a second try.
        if is_request is None:
            is_request = not (
                protocol.waiting and frame.data == asked and frame.time_s - asked_s < protocol.settings.timeout_s
            )
        if is_request:
            if protocol.waiting:
                protocol.timed_out()
            protocol.sent(frame.data)
            asked, asked_s = frame.data, frame.time_s
        else:
            readings += protocol.received(frame.data, frame.time_s)
    return {
        "driver": instrument.driver,
        "readings": [
            {"time_s": each.time_s, "quantity": each.quantity, "value": _value(each), "status": each.status.value}
            for each in readings
            if each.quantity != CONDITION or each.status is not Status.OK
        ],
        "identity": protocol.identity,
        "errors": dict(sorted((+protocol.errors).items())),
    }


def _value(reading: Reading) -> float | None:
    """Return None for what a wrong register map can make of a float, since JSON has no word for it."""
    return reading.value if math.isfinite(reading.value) and reading.quantity != CONDITION else None


def _turns(frames: Sequence[Frame], instrument: Instrument) -> Iterator[tuple[Frame, bool | None]]:
    """Pair each frame with whether the computer sent it, or with None if it only looks like a request."""
    judge, own = instrument.protocol(), _requests(instrument)

    @cache
    def is_request(data: bytes) -> bool:
        judge.reset()
        judge.sent(data)
        return judge.waiting

    def answers(data: bytes, request: bytes) -> bool:
        judge.reset()
        judge.sent(request)
        judge.received(data, 0.0)
        return judge.answered

    channels = {frame.channel for frame in frames}
    asking = Counter(frame.channel for frame in frames if is_request(frame.data))
    if len(channels) > 1:
        host = HOST if HOST in channels else max(asking, key=lambda channel: asking[channel], default=None)
        yield from ((frame, frame.channel == host) for frame in frames)
        return
    # One wire of an RS-232 cable carries the replies alone. A reply that fits only one request implies it.
    implying = all(answers(frame.data, frame.data) for frame in frames if is_request(frame.data))
    for frame in frames:
        data = frame.data
        if is_request(data):
            yield frame, None
        elif request := next((each for each in own if data.startswith(each)), None):  # a quick reply ran into it
            yield frame._replace(data=request), True
            yield frame._replace(data=data[len(request) :]), False
        else:
            if implying and len(implied := [each for each in own if answers(data, each)]) == 1:
                yield frame._replace(data=implied[0]), True
            yield frame, False


def _requests(instrument: Instrument) -> list[bytes]:
    """Return the requests that the driver would send for its readings."""
    protocol, found = instrument.protocol(), []
    for job in protocol.jobs & {Job.POLL, Job.STATUS, Job.READ_PEAK}:
        with suppress(JobFailed):
            for request in islice(protocol.job(job), _MOST_REQUESTS):
                found.append(request.data)
                protocol.answered = True
    return sorted(set(found) - {b""})
