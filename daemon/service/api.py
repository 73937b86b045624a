"""The HTTP application: the API, the console and the routes for operations, behind the gate."""

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp

from ...config import messages
from ...config.notices import InputError
from ..metrology.errors import MetrologyError
from ..procedures.limits import LimitError
from ..station.plan import software_version
from .access import Access, Gate
from .events import Streams
from .exposition import exposition
from .pages import console_file
from .refusals import Cause, Refusal
from .responses import Json, refused
from .routes import lanes, languages, tests
from .routes.common import refusals
from .site import Site
from .worker import Worker

_ANY_ROUTE = {401: "The token is missing or wrong.", 422: "The request is at fault; `detail` says how."}


def build_api(site: Site, access: Access, worker: Worker) -> ASGIApp:
    # FastAPI's own pages for the document load their scripts from another host.
    app = FastAPI(title="Sootline", version=software_version(), docs_url=None, redoc_url=None)
    app.state.site, app.state.worker, app.state.streams = site, worker, Streams(site)
    for module in (lanes, tests, languages):
        app.include_router(module.router, prefix="/api/v1", responses=refusals(_ANY_ROUTE))
    for kind in (Refusal, InputError, MetrologyError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _explain)

    @app.api_route("/healthz", methods=["HEAD"], include_in_schema=False)
    @app.get("/healthz", tags=["operations"])
    async def health() -> Response:
        """The service is alive, whatever the state of its lanes. It needs no token, and so tells nothing more."""
        return Json({"status": "ok"})

    @app.get("/metrics", tags=["operations"], response_class=Response)
    def metrics() -> Response:
        """For Prometheus."""
        return Response(exposition(site), media_type=CONTENT_TYPE_PLAIN_0_0_4)

    @app.get("/", include_in_schema=False)
    @app.get("/console/{name:path}", include_in_schema=False)
    def console(request: Request) -> Response:
        return console_file(request.path_params.get("name", "index.html"))

    @app.api_route("/sign-in", methods=["GET", "POST"], include_in_schema=False)
    async def signed_in() -> Response:
        return RedirectResponse("/", 303)

    if access.token:
        document = app.openapi()
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        document["security"], document["paths"]["/healthz"]["get"]["security"] = [{"token": []}], []
    return Gate(app, access)


async def _explain(request: Request, error: Exception) -> Response:
    """Every refusal has one shape."""
    if isinstance(error, HTTPException):
        code = "not_found" if error.status_code == 404 else "bad_request"
        detail = f"{error.detail}. /openapi.json lists the routes."
        return Json({"code": code, "detail": detail, "reasons": []}, error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        error = InputError(" ".join(f"`{each['loc'][-1]}`: {each['msg']}." for each in error.errors()))
    language = request.query_params.get("lang", "")
    reasons = [error.notice] if isinstance(error, LimitError) else []
    refusal = error if isinstance(error, Refusal) else Refusal(Cause.BAD_REQUEST, str(error), reasons)
    return refused(refusal, language if language in messages.languages() else messages.ENGLISH)
