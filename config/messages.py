"""Message catalogues: `messages/<language>.yaml` maps each notice's code to a sentence with `{placeholders}`.

A topic, such as a procedure, keeps its own sentences in `messages/<topic>/<language>.yaml`.
A package that adds a procedure brings a `messages/` of its own, which can add sentences but replace none.
English is the base: it stands in for a sentence that another catalogue lacks.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

import yaml

from .documents import SHIPPED
from .extensions import added_files, extensions
from .notices import InputError, Notice, NoticeJson

ENGLISH = "en"
_LEAST_WITH_EXPONENT = 1e9  # a limit of 1000000 is not to be read as 1e+06
_LONG_WHOLE_PART = re.compile(r"(?<![0-9.,])[0-9]{4,}")
_FOLDER = SHIPPED / "messages"
_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every value is text, even `no`


@cache
def languages() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.yaml")))


def known_language(text: str) -> str:
    """The catalogue's name for the language that a user asked for."""
    for language in languages():
        if language.lower() == text.lower():
            return language
    raise InputError(f"there is no language `{text}`. Choose from: {', '.join(languages())}.")


@cache
def catalogue(language: str) -> Mapping[str, str]:
    sentences: dict[str, str] = {}
    for path in [_FOLDER / f"{language}.yaml", *sorted(_FOLDER.glob(f"*/{language}.yaml"))]:
        sentences |= yaml.load(path.read_text(encoding="utf-8"), _Loader)
    for path in added_files(f"messages/{language}.yaml"):
        with suppress(InputError):  # `check_added` tells of it, and its procedure is refused
            sentences = _added_sentences(path) | sentences
    return sentences


def check_added(folder: Path) -> None:
    """Raise `InputError` if a package's catalogue is unreadable, or gives other words to a code that is taken."""
    for path in sorted(folder.glob("messages/*.yaml")):
        for code, sentence in _added_sentences(path).items():
            if path.stem == ENGLISH and catalogue(ENGLISH).get(code, sentence) != sentence:
                raise InputError(f"{path}: the code `{code}` is taken, for “{catalogue(ENGLISH)[code]}”. Rename it.")


@cache
def _added_sentences(path: Path) -> dict[str, str]:
    try:
        sentences: dict[str, str] = dict(yaml.load(path.read_text(encoding="utf-8"), _Loader) or {})
    except (OSError, ValueError, TypeError, yaml.YAMLError) as error:
        raise InputError(f"{path}: is not a list of `code: sentence` lines ({' '.join(str(error).split())}).") from None
    for code, sentence in sentences.items():
        try:
            list(Formatter().parse(sentence))
        except (ValueError, TypeError):
            raise InputError(f"{path}: `{code}` is not a sentence. Put it in quotes, and pair its braces.") from None
    return sentences


def say(notice: Notice, language: str = ENGLISH) -> str:
    return _Sentence(language).vformat(_template(notice.code, language), (), notice.params)


def as_json(notice: Notice, language: str = ENGLISH) -> NoticeJson:
    """The notice as results carry it. `params` lets a report say it again in another language."""
    try:
        message = say(notice, language)
    except LookupError:
        if not extensions():
            raise
        # Another package may lack a sentence for a rare notice, and that must not cost the test its result.
        facts = ", ".join(f"{key} = {value}" for key, value in notice.params.items())
        message = f"{notice.code} ({facts})" if facts else notice.code
    return {"code": notice.code, "message": message, "params": notice.params}


def retell(stored: NoticeJson, language: str) -> str:
    """A result's notice, in any language. One from another version, which no sentence fits, keeps its own words."""
    try:
        return say(Notice(stored["code"], **stored.get("params", {})), language)
    except (LookupError, TypeError, ValueError):
        return str(stored["message"])


def write_number(value: float, spec: str, language: str) -> str:
    """`spec` is as for `format`. The decimal mark is the language's, and a `,` in `spec` groups with spaces."""
    if "," in spec:
        return in_threes(write_number(value, spec.replace(",", ""), language))
    if spec.endswith("g") and "e+" in format(value, spec) and abs(value) < _LEAST_WITH_EXPONENT:
        spec = ".0f"
    return format(value, spec).replace(".", _template("language.decimal_mark", language))


def in_threes(written: str) -> str:
    """Part the thousands by no-break spaces, which nobody can take for a decimal mark."""
    return _LONG_WHOLE_PART.sub(lambda digits: f"{int(digits[0]):,}".replace(",", "\N{NO-BREAK SPACE}"), written)


def _template(code: str, language: str) -> str:
    return catalogue(language).get(code) or catalogue(ENGLISH)[code]


class _Sentence(Formatter):
    """Only numbers get the decimal mark: a port or an address keeps its dots."""

    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            items = [self.format_field(item, format_spec) for item in value]
            return ("; " if any("," in item for item in items) else ", ").join(items)
        if isinstance(value, float) or (isinstance(value, int) and format_spec):
            return write_number(value, format_spec or "g", self._language)
        return format(value, format_spec)
