"""What several routes take from a request, and how they describe themselves in the OpenAPI document."""

from typing import Annotated, Any

from fastapi import Depends, Query, Request
from pydantic import BaseModel

from ....config import messages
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
    code: str
    detail: str
    reasons: list[dict[str, Any]]


def refusals(by_status: dict[int, str]) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Refused, "description": text} for status, text in by_status.items()}


def takes(model: type[BaseModel], *, required: bool = True) -> dict[str, Any]:
    """Bodies are read by the station files' own checker, for its messages, so FastAPI must be told of them."""
    schema = model.model_json_schema()
    definitions = schema.pop("$defs", {})

    def inlined(node: Any) -> Any:
        if isinstance(node, dict):
            node = definitions[node["$ref"].rsplit("/", 1)[1]] if "$ref" in node else node
            return {key: inlined(value) for key, value in node.items()}
        return [inlined(each) for each in node] if isinstance(node, list) else node

    return {"requestBody": {"required": required, "content": {"application/json": {"schema": inlined(schema)}}}}
