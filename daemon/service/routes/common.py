"""What several routes take from a request, and how they describe themselves in the OpenAPI document."""

from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import Depends, Query, Request
from pydantic import BaseModel

from ....config import messages
from ..openapi import reference
from ..replies import RefusedJson
from ..site import Site
from ..worker import Worker


async def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


async def _worker(request: Request) -> Worker:
    worker: Worker = request.app.state.worker
    return worker


async def _language(lang: Annotated[str, Query(max_length=20, description="The language of messages.")] = "en") -> str:
    return messages.known_language(lang)


TheSite = Annotated[Site, Depends(_site)]
TheWorker = Annotated[Worker, Depends(_worker)]
Language = Annotated[str, Depends(_language)]


class Refused(BaseModel):
    """For programs written for 0.1.1. Today's routes declare `RefusedJson`."""

    code: str
    detail: str
    reasons: list[dict[str, Any]]


Responses = dict[int | str, dict[str, Any]]
TEXT = {"type": "string"}


def gives(description: str, schemas: Mapping[str, object], status: int = 200) -> Responses:
    """Describe a reply by the schema of each of its media types. A route that returns `Json[...]` needs none."""
    content = {media_type: {"schema": schema} for media_type, schema in schemas.items()}
    return {status: {"description": description, "content": content}}


def refusals(by_status: dict[int, str]) -> Responses:
    schemas = {"application/json": reference(RefusedJson)}
    return {status: gives(text, schemas, status)[status] for status, text in by_status.items()}


ANY_ROUTE = gives("The program is at fault, and its log says how.", {"text/plain": TEXT}, 500) | refusals(
    {
        400: "The Host header does not name this service (`bad_host`).",
        413: "The body has more than 64 KiB (`too_large`).",
        422: "The request is at fault, and `detail` says how (`bad_request`).",
    }
)
NEEDS_TOKEN = refusals({401: "The token is missing or wrong (`token_needed`)."})
SAME_ORIGIN = refusals({403: "A page of another site sent the request (`bad_origin`)."})


def takes(model: type[BaseModel], *, required: bool = True) -> dict[str, Any]:
    """Describe a request's body. FastAPI never sees it: the checker of station files has better messages."""
    schema = model.model_json_schema()
    definitions = schema.pop("$defs", {})

    def inlined(node: Any) -> Any:
        if isinstance(node, dict):
            node = definitions[node["$ref"].rsplit("/", 1)[1]] if "$ref" in node else node
            return {key: inlined(value) for key, value in node.items()}
        return [inlined(each) for each in node] if isinstance(node, list) else node

    return {"requestBody": {"required": required, "content": {"application/json": {"schema": inlined(schema)}}}}
