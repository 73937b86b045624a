"""Message catalogues: `messages/<language>.yaml` maps each notice's code to a sentence with `{placeholders}`."""

from collections.abc import Mapping
from functools import cache
from string import Formatter
from typing import Any

import yaml

from .documents import SHIPPED, Loader
from .notices import Notice


@cache
def catalogue(language: str) -> Mapping[str, str]:
    sentences: dict[str, str] = {}
    for path in sorted((SHIPPED / "messages").glob(f"{language}*.yaml")):
        sentences |= yaml.load(path.read_text(encoding="utf-8"), Loader)
    return sentences


class _Sentence(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, float) and not format_spec:
            return f"{value:g}"
        return format(value, format_spec)


def say(notice: Notice, language: str = "en") -> str:
    return _Sentence().vformat(catalogue(language)[notice.code], (), notice.params)


def as_json(notice: Notice, language: str = "en") -> dict[str, Any]:
    """The notice as results carry it. `params` lets a report say it again in another language."""
    return {"code": notice.code, "message": say(notice, language), "params": notice.params}
