"""The HTTP application: the API, the console and the routes for operations, behind the gate."""

from functools import cache

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp

from ...config import messages
from ...config.notices import InputError
from ..metrology.errors import MetrologyError
from ..procedures.vehicle import VehicleError
from ..station.admission import PolicyError
from ..station.plan import software_version
from .access import Access, Gate
from .events import Streams
from .openapi import describe
from .option_keys import AT_A_PROMPT
from .permissions import address_of, declared_permissions
from .refusals import Cause, Refusal
from .replies import RefusedJson
from .responses import Json, refused
from .routes import (
    checks,
    corrections,
    lanes,
    languages,
    measurements,
    operations,
    people,
    previews,
    procedures,
    quality,
    tests,
    wordings,
)
from .routes.common import ANY_ROUTE, NEEDS_TOKEN
from .sign_ins import SignIns
from .site import Site
from .verifier import Verifier
from .worker import Worker

_ABOUT = (
    "Start vehicle tests on the lanes of this service, follow them, and fetch their results, recordings and reports."
    " A later release may add keys to any reply, so a client should ignore those that it does not know."
)
_ROUTERS = [
    *(("/api/v1", module.router) for module in (corrections, quality)),
    *(
        ("/api/v1", module.router)
        for module in (procedures, people, checks, previews, lanes, tests, measurements, languages, wordings)
    ),
    ("", operations.router),
]


def build_api(site: Site, access: Access, worker: Worker) -> ASGIApp:
    # `operations` serves the description, since FastAPI's own page loads its scripts from another host.
    app = FastAPI(title="Sootline", version=software_version(), description=_ABOUT, openapi_url=None)
    app.state.site = site
    app.state.worker = worker
    app.state.verifier = Verifier(site.archive.folder)
    app.state.sign_ins = sign_ins = SignIns(site, access.sign_in_hours * 3600, needed=access.has_users)
    app.state.streams = Streams(site)
    app.state.permissions = list(declared_permissions(_ROUTERS))
    for prefix, router in _ROUTERS:
        app.include_router(router, prefix=prefix, responses=ANY_ROUTE | (NEEDS_TOKEN if prefix else {}))
    for kind in (Refusal, InputError, MetrologyError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _explain)
    described = cache(lambda closed: describe(app, _ROUTERS, token_needed=closed))
    app.state.describe = lambda: described(bool(access.token) or sign_ins.needed(sign_ins.roster()))
    return Gate(app, access, sign_ins)


async def _explain(request: Request, error: Exception) -> Response:
    """Answer an error in the one shape that every refusal has."""
    if isinstance(error, HTTPException):
        code = "not_found" if error.status_code == 404 else "bad_request"
        detail = f"{error.detail}. /docs lists the routes."
        return Json(RefusedJson(code=code, detail=detail, reasons=[]), error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        error = InputError(" ".join(f"`{each['loc'][-1]}`: {each['msg']}." for each in error.errors()))
    language = request.query_params.get("lang", "")
    reasons = [error.notice] if isinstance(error, VehicleError) else []
    refusal = error if isinstance(error, Refusal) else Refusal(Cause.BAD_REQUEST, str(error), reasons)
    if isinstance(error, PolicyError):
        refusal = Refusal(Cause.FORBIDDEN if error.forbidden else Cause.BAD_REQUEST, str(error), error.notices)
    if isinstance(error, PolicyError) or refusal.cause is Cause.FORBIDDEN:
        act = f"{request.method} {request.scope['path']}"
        log = request.app.state.site.log
        await run_in_threadpool(log.refusal, request.scope["caller"].name, act, address_of(request), refusal.reasons)
    own_keys = AT_A_PROMPT if request.scope["path"].endswith("/confirm") else None
    return refused(refusal, language if language in messages.languages() else messages.ENGLISH, own_keys)
