"""JSON over HTTP, both ways."""

import json
from collections.abc import Mapping
from typing import Any, ClassVar, Generic

from starlette.responses import JSONResponse
from typing_extensions import TypeVar

from ...config.documents import Document
from ...config.notices import InputError
from ..station.result import spell_out
from .option_keys import with_keys
from .refusals import Cause, Refusal
from .replies import RefusedJson

STATUS = {
    Cause.BAD_HOST: 400,
    Cause.TOKEN_NEEDED: 401,
    Cause.BAD_ORIGIN: 403,
    Cause.FORBIDDEN: 403,
    Cause.WRONG_PASSWORD: 403,
    Cause.NOT_FOUND: 404,
    Cause.LANE_BUSY: 409,
    Cause.LANE_NOT_READY: 409,
    Cause.TEST_FINISHED: 409,
    Cause.TEST_RUNNING: 409,
    Cause.TOO_LARGE: 413,
    Cause.BAD_REQUEST: 422,
    Cause.KEY_REUSED: 422,
    Cause.TOO_MANY_GUESSES: 429,
    Cause.USERS_UNREADABLE: 503,
    Cause.STOPPING: 503,
    Cause.OVERLOADED: 503,
    Cause.DISK_FULL: 507,
}


Content = TypeVar("Content", default=Any)


class Json(JSONResponse, Generic[Content]):
    """A reply that is sent just as it is given. Bytes are taken to be JSON already."""

    holds: ClassVar[object] = None  # the type in the brackets, from which `openapi.py` makes the reply's schema

    def __init__(self, content: Content | bytes, status_code: int = 200, *more: Any, **named: Any) -> None:
        super().__init__(content, status_code, *more, **named)

    def __class_getitem__(cls, content: object) -> type:
        """Make a true subclass, since FastAPI leaves a route's reply alone only if its annotation is one."""
        return type(cls.__name__, (cls,), {"holds": content})

    def render(self, content: Any) -> bytes:
        return content if isinstance(content, bytes) else encode(content)


def encode(content: Any) -> bytes:
    """Write JSON on one line. Half a surrogate pair, which a client can send, goes back as the same escape."""
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"), default=str)
    return text.encode(errors="backslashreplace")


def refused(refusal: Refusal, language: str = "en", own_keys: Mapping[str, str] | None = None) -> Json[RefusedJson]:
    headers = {"WWW-Authenticate": "Bearer"} if refusal.cause is Cause.TOKEN_NEEDED else {}
    if refusal.retry_after_s:
        headers["Retry-After"] = str(refusal.retry_after_s)
    content: RefusedJson = {
        "code": refusal.cause.value,
        "detail": with_keys(str(refusal), own_keys),
        "reasons": [
            each | {"message": with_keys(each["message"], own_keys)} for each in spell_out(refusal.reasons, language)
        ],
    }
    return Json(content, STATUS[refusal.cause], headers)


def decode(body: bytes) -> Document:
    """Read a request's body, whatever its Content-Type says: `curl -d` and many a PLC gateway send a wrong one."""
    try:
        content = json.loads(body.strip() or b"{}", object_pairs_hook=_once_each)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the body is not valid JSON ({error!s:.100}).") from None
    if not isinstance(content, dict):
        raise InputError('the body must be a JSON object, such as {"procedure": "smoke"}.')
    return Document({key: value for key, value in content.items() if value is not None})  # null: not given


def _once_each(pairs: list[tuple[str, Any]]) -> Mapping[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise InputError(f"`{key:.60}` is given twice. Keep one.")
        content[key] = value
    return content
