"""Which roles may use a route, and who is asking.

Every route names one of the permissions below, and the service refuses to start if one does not:

    @router.post("/{test_id}/annul", dependencies=[SUPERVISORS])
    async def annul_test(test_id: str, caller: TheCaller) -> ...:
        by = caller.acting_name(body.by)

The gate has found out who the caller is before a route is reached.
"""

import time
from collections.abc import AsyncGenerator, AsyncIterator, Iterator, Sequence
from contextlib import aclosing
from typing import Annotated, cast

from fastapi import APIRouter, Depends, Request, params
from fastapi.routing import APIRoute

from ...config.notices import Notice
from ..people.roles import Caller, Role
from .refusals import Cause, refusal_for
from .sign_ins import SignIns

_LOOK_AGAIN_S = 1.0


async def _caller(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


async def _sign_ins(request: Request) -> SignIns:
    sign_ins: SignIns = request.app.state.sign_ins
    return sign_ins


TheCaller = Annotated[Caller, Depends(_caller)]
TheSignIns = Annotated[SignIns, Depends(_sign_ins)]


def address_of(request: Request) -> str:
    return request.client.host if request.client else "?"


async def while_admitted(request: Request, events: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
    """Pass a stream on until its caller's sign-in ends, or their token is revoked."""
    look_at_s = 0.0
    async with aclosing(cast(AsyncGenerator[bytes], events)):
        async for event in events:
            if time.monotonic() >= look_at_s:
                look_at_s = time.monotonic() + _LOOK_AGAIN_S
                if not request.scope["is_admitted"]():
                    return
            yield event


class Permission:
    """A dependency that refuses every role but these. With none, the route is open to those who have not signed in."""

    def __init__(self, *roles: Role) -> None:
        self.roles = roles

    async def __call__(self, request: Request) -> None:
        if self.roles and (role := request.scope["caller"].role) not in self.roles:
            reason = Notice(f"role_refused.{role}")
            raise refusal_for(Cause.FORBIDDEN, reason)


def _allow(*roles: Role) -> params.Depends:
    return params.Depends(Permission(*roles))


PUBLIC = _allow()  # the gate must let its path through too
READERS = _allow(*Role)  # to look at lanes, tests and reports
OPERATORS = _allow(Role.OPERATOR, Role.SUPERVISOR, Role.ADMIN)  # to run tests and checks, and to amend
SUPERVISORS = _allow(Role.SUPERVISOR, Role.ADMIN)  # to annul and approve
REVIEWERS = _allow(Role.SUPERVISOR, Role.AUDITOR, Role.ADMIN)  # to see figures on people, and to export
AUDITORS = _allow(Role.AUDITOR, Role.ADMIN)  # to read the log


def declared_permissions(routers: Sequence[tuple[str, APIRouter]]) -> Iterator[tuple[str, APIRoute, Permission]]:
    """Yield each route with its prefix and its permission. Raises `TypeError` for one that does not have just one."""
    for prefix, router in routers:
        for route in router.routes:
            dependencies = route.dependencies if isinstance(route, APIRoute) else ()
            found = [each.dependency for each in dependencies if isinstance(each.dependency, Permission)]
            if len(found) != 1 or not isinstance(route, APIRoute):
                raise TypeError(
                    f"the route {prefix}{getattr(route, 'path', route)} must say which roles may use it. Give it"
                    " one permission of service/permissions.py, as in `dependencies=[READERS]`."
                )
            yield prefix, route, found[0]
