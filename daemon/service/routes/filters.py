"""The filters that choose tests, which the list, the figures and the export share."""

import inspect
from collections.abc import Set
from typing import Annotated

from fastapi import Depends, Query, Request

from ....config.notices import InputError
from ...metrology.decisions import Verdict
from ...procedures import catalog
from ...records import listing

_Moment = Annotated[str | None, Query(max_length=40, description="A date or a moment in ISO 8601, which is included.")]
_Part = Annotated[str | None, Query(max_length=200, description="Any part of it. Spaces and case do not count.")]


async def _query(
    vehicle: _Part = None,
    lane: Annotated[str | None, Query(max_length=200, description="The name of a lane.")] = None,
    verdict: Annotated[Verdict | None, Query(description="It finds no annulled test, unless `annulled` does.")] = None,
    procedure: Annotated[str | None, Query(max_length=200, description="The name of a procedure.")] = None,
    date: _Moment = None,
    since: _Moment = None,
    until: _Moment = None,
    vin: _Part = None,
    operator: _Part = None,
    customer: _Part = None,
    annulled: Annotated[bool | None, Query(description="Only annulled tests, or only the others.")] = None,
) -> listing.Query:
    if procedure:
        catalog.definition(procedure)
    bounds = {"since": since or date, "until": until or date}
    first, last = (listing.parse_moment(text, key) if text else None for key, text in bounds.items())
    return listing.Query(vehicle, lane, verdict, procedure, first, last, vin, operator, customer, annulled)


Filters = Annotated[listing.Query, Depends(_query)]


def refuse_unknown(request: Request, own: Set[str], *, filters: bool = False) -> None:
    """Refuse a parameter that a route does not take, since a misspelt filter would choose every vehicle."""
    known = {*own, *(inspect.signature(_query).parameters if filters else ())}
    if unknown := request.query_params.keys() - known - {"lang"}:
        raise InputError(f"unknown parameter `{min(unknown):.60}`. Choose from: {', '.join(sorted(known))}.")
