"""The routes outside `/api/v1`: those for monitoring, the API's description, and the console's files."""

from typing import Any

from fastapi import APIRouter, Request
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from starlette.responses import HTMLResponse, RedirectResponse, Response

from ..exposition import exposition
from ..pages import console_file
from ..permissions import PUBLIC, READERS
from ..reference import reference_page
from ..replies import AliveJson
from ..responses import Json
from .common import NEEDS_TOKEN, TEXT, TheSite, gives

router = APIRouter(tags=["operations"])

_METRICS = gives("The metrics, in the text format of Prometheus.", {"text/plain": TEXT})
_PAGE = gives("The page.", {"text/html": TEXT}) | gives("The page that asks for the token.", {"text/html": TEXT}, 401)


@router.api_route("/healthz", dependencies=[PUBLIC], methods=["HEAD"], include_in_schema=False)
@router.get(
    "/healthz", dependencies=[PUBLIC], openapi_extra={"security": []}, response_description="The service is alive."
)
async def health() -> Json[AliveJson]:
    """Ask whether the service is alive, whatever the state of its lanes. It needs no token, and so tells no more."""
    return Json({"status": "ok"})


@router.get("/metrics", dependencies=[READERS], response_class=Response, responses=NEEDS_TOKEN | _METRICS)
def metrics(site: TheSite) -> Response:
    """Get the counts and timings of every lane, for Prometheus."""
    return Response(exposition(site), media_type=CONTENT_TYPE_PLAIN_0_0_4)


@router.api_route("/openapi.json", dependencies=[READERS], methods=["HEAD"], include_in_schema=False)
@router.get(
    "/openapi.json", dependencies=[READERS], responses=NEEDS_TOKEN, response_description="The document, in OpenAPI 3.1."
)
def get_description(request: Request) -> Json[dict[str, Any]]:
    """Get the description of this API for programs."""
    return Json(request.app.state.describe())


@router.get("/docs", dependencies=[READERS], response_class=Response, responses=_PAGE)
def get_reference(request: Request) -> Response:
    """Get the same description as a page."""
    return HTMLResponse(reference_page(request.app.state.describe()))


@router.get("/", dependencies=[READERS], include_in_schema=False)
@router.get("/console/{name:path}", dependencies=[READERS], include_in_schema=False)
def console(request: Request) -> Response:
    return console_file(request.path_params.get("name", "index.html"))


@router.api_route("/sign-in", dependencies=[PUBLIC], methods=["GET", "POST"], include_in_schema=False)
async def signed_in() -> Response:
    return RedirectResponse("/", 303)
