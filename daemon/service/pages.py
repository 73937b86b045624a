"""The console's files, and the headers that keep a browser from running anything else."""

import base64
import hashlib
import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from starlette.responses import HTMLResponse, Response

from ...config import messages
from ...config.notices import Notice
from .refusals import Cause, Refusal

if TYPE_CHECKING:
    from jinja2 import Template

CONSOLE = Path(__file__).with_name("console")

_NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'; img-src 'self' data:; form-action 'self'"
REPORT_POLICY = f"{_NOTHING}; style-src 'unsafe-inline'; font-src data:"
GUARDS = [
    (b"content-security-policy", f"{_NOTHING}; script-src 'self'; style-src 'self'; connect-src 'self'".encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),  # with `no-referrer`, a form is posted with `Origin: null`
    (b"cache-control", b"no-store"),
]
# Spelt out, because on Windows `mimetypes` reads the registry, which often calls JavaScript plain text.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def console_file(name: str) -> Response:
    """`name` is looked for among the files, and never made into a path."""
    for path in CONSOLE.rglob("*"):
        if path.suffix in _MEDIA_TYPES and path.relative_to(CONSOLE).as_posix() == name:
            return Response(path.read_bytes(), media_type=_MEDIA_TYPES[path.suffix])
    raise Refusal(Cause.NOT_FOUND, "The console has no such file.")


def sign_in_page(alert: Notice | None = None, *, by_name: bool = False, name: str = "") -> Response:
    """It can load nothing before the sign-in. So it holds every language, and its style and script pass by hash."""
    languages = messages.languages()

    def spoken(notice: Notice) -> dict[str, str]:
        return {language: messages.say(notice, language) for language in languages}

    page = _sign_in_template().render(
        languages=languages,
        words=lambda code: spoken(Notice(f"sign_in.{code}")),
        alert=alert and spoken(alert),
        by_name=by_name,
        name=name[:200],
    )
    policy = _NOTHING
    for tag in ("style", "script"):
        blocks = re.findall(rf"<{tag}[^>]*>(.*?)</{tag}>", page, re.DOTALL)
        hashes = [f"'sha256-{base64.b64encode(hashlib.sha256(each.encode()).digest()).decode()}'" for each in blocks]
        policy += f"; {tag}-src {' '.join(hashes)}" if hashes else ""
    return HTMLResponse(page, 401, {"Content-Security-Policy": policy, "WWW-Authenticate": "Bearer"})


@cache
def _sign_in_template() -> "Template":
    from jinja2 import Environment  # slow to import

    text = Path(__file__).with_name("sign-in.html").read_text(encoding="utf-8")
    return Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(text)
