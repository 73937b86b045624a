"""Which roles may use a route, and who is asking.

Every route names one of the permissions below, and the service refuses to start if one does not:

    @router.post("/{test_id}/annul", dependencies=[SUPERVISORS])
    async def annul_test(test_id: str, caller: TheCaller) -> ...:
        by = caller.acting_name(body.by)

The gate has found out who the caller is before a route is reached.
"""

from collections.abc import Iterator, Sequence
from typing import Annotated

from fastapi import APIRouter, Depends, Request, params
from fastapi.routing import APIRoute

from ...config import messages
from ...config.notices import Notice
from ..people.roles import Caller, Role
from .refusals import Cause, Refusal


async def _caller(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


TheCaller = Annotated[Caller, Depends(_caller)]


class Permission:
    """A dependency that refuses every role but these. With none, the route is open to those who have not signed in."""

    def __init__(self, *roles: Role) -> None:
        self.roles = roles

    async def __call__(self, request: Request) -> None:
        if self.roles and (role := request.scope["caller"].role) not in self.roles:
            reason = Notice("role_refused", role=role.value, roles=[each.value for each in self.roles])
            raise Refusal(Cause.FORBIDDEN, messages.say(reason), [reason])


def _allow(*roles: Role) -> params.Depends:
    return params.Depends(Permission(*roles))


PUBLIC = _allow()  # the gate must let its path through too
READERS = _allow(*Role)  # to look at lanes, tests and reports
OPERATORS = _allow(Role.OPERATOR, Role.SUPERVISOR, Role.ADMIN)  # to run tests and checks
SUPERVISORS = _allow(Role.SUPERVISOR, Role.ADMIN)  # to correct and approve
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
