"""These functions turn what a Python caller gives into what the command line would have given, or say why not."""

import inspect
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from decimal import Decimal, InvalidOperation
from enum import Enum
from keyword import iskeyword
from numbers import Real
from pathlib import Path
from typing import Any, SupportsFloat

from ...config.documents import Document, suggest
from ...config.messages import known_language
from ...config.notices import InputError
from ...config.numerals import typed_number
from ..people.log import SealedLog
from ..procedures.base import Origin
from ..procedures.option_groups import Option, OptionKind, flag, refuse_thousands
from ..procedures.options import Options, read_options, with_every_option
from ..records.archive import Archive
from ..station.admission import PolicyError
from ..station.config import Station, load_station
from ..station.plan import Plan
from .results import Result

AnyPath = str | os.PathLike[str]
Recorded = AnyPath | Result  # a recording's path, its id, or its result
Value = str | SupportsFloat | Iterable[str | SupportsFloat]


class ArgumentError(InputError, TypeError):
    """A function was given a keyword that it does not know, or an argument of the wrong kind."""


def plan(
    procedure: str | None,
    station_file: AnyPath | Station | None,
    profile_name: AnyPath | None,
    given: Mapping[str, Any],
    origin: Origin,
) -> Plan:
    """Fix all that a new test needs. `given` holds its options, by their keys in JSON."""
    loaded = Station() if station_file is None else station(station_file)
    checked = read_options(Document(dict(given), {(key,): flag(key) for key in given}))
    return Plan(loaded, loaded.profile(profile(profile_name), procedure), checked, origin)


@contextmanager
def refusals_logged(folder: Archive, act: str) -> Iterator[None]:
    """Write what the policy refuses inside this block to the folder's sealed log."""
    try:
        yield
    except PolicyError as error:
        from ..people.rations import RationedLog  # slow to import

        RationedLog(SealedLog(folder)).refusal(None, act, "localhost", error.notices)
        raise


def options(function: Callable[..., object], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options among `keywords`, of any installed procedure, by their keys in JSON. None is not given."""
    offered = with_every_option(Options).described()
    spellings = {name: each for each in offered for name in (each.key, each.attribute, _keyword(each.key))}
    unknown = [name for name in keywords if name not in spellings]
    refuse_keywords(function, unknown, [_keyword(each.key) for each in offered])
    given: dict[str, Any] = {}
    for name, value in keywords.items():
        option, value = spellings[name], plain(value)
        if value is None or (value is False and option.kind is OptionKind.FLAG):
            continue
        if option.key in given:
            raise ArgumentError(f"`{name}` is another spelling of an option that was given already. Give only one.")
        given[option.key] = _option_value(option, value)
    return given


def refuse_keywords(function: Callable[..., object], unknown: Iterable[str], others: Iterable[str] = ()) -> None:
    """Raise an error for the first of `unknown`, if there is one, and name the keyword that was probably meant."""
    for name in unknown:
        parameters = inspect.signature(function).parameters.values()
        own = [each.name for each in parameters if each.kind is not each.VAR_KEYWORD]
        remedy = "Call `as_json()` on what it returns." if name == "json" else suggest(name, [*own, *others])
        raise ArgumentError(f"{function.__name__}() has no keyword `{name}`. {remedy}")


def _keyword(key: str) -> str:
    return f"{key}_" if iskeyword(key) else key


def _option_value(option: Option, value: Any) -> Any:
    if option.kind is OptionKind.CHOICES:
        words = map(plain, value) if _is_collection(value) else [value]
        return [_choice(option, word) for word in words]
    if isinstance(value, bool) and option.kind is not OptionKind.FLAG:
        raise ArgumentError(f"`{_keyword(option.key)}` takes a value, and cannot be {value}.")
    if isinstance(value, str) and option.kind is OptionKind.NUMBER and "%" not in value:
        try:
            refuse_thousands(option.key, value)
        except ValueError as error:
            raise InputError(f"{flag(option.key)}: {error}") from None
        try:
            return typed_number(value)
        except ValueError:
            raise InputError(f"{flag(option.key)}: `{value:.40}` is not a number.") from None
    return _choice(option, value)


def _choice(option: Option, word: Any) -> Any:
    """Let a choice be written in any case, as the command line does."""
    return next((each for each in option.choices if isinstance(word, str) and each.lower() == word.lower()), word)


def plain(value: Any) -> Any:
    """Return Python's own number, truth value or text for one of numpy's, an enum's member or a `Decimal`."""
    if isinstance(value, Enum):
        return value.value
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        # A float32 of 0.43 is 0.4300000072 as a float, which would exceed a limit of 0.43. Its own digits are meant.
        return _as_printed(value) if isinstance(value.item(), float) else value.item()
    if isinstance(value, Real | Decimal) and not isinstance(value, int | float):
        return float(value)
    return value


def _as_printed(number: Any) -> float:
    try:
        return float(Decimal(str(number)))
    except InvalidOperation:  # a masked entry prints as dashes, and is no reading
        return float("nan")


def typed_values(values: object) -> list[str]:
    """Write each value as it would be typed. One text is parted at its spaces."""
    if isinstance(values, str):
        values = values.split()
    # A set has no order, and a mapping or a table would give its headings.
    if not isinstance(values, Iterable) or not _is_collection(values) or _is_unordered(values):
        raise ArgumentError(f"`values` must be the readings in order, as in [0.43, 0.41], not {_kind(values)}.")
    if not (texts := [typed_value(each) for each in values]):
        raise InputError("`values` is empty. Give the readings in order, as in [0.43, 0.41].")
    return texts


def typed_value(value: Any) -> str:
    """Write a number in full, with no exponent, and the parts of a pair with a slash between them."""
    value = plain(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return format(Decimal(repr(value + 0)), "f")  # adding 0 drops the sign of -0.0
    if _is_collection(value) and not _is_unordered(value):
        return "/".join(map(typed_value, value))
    raise ArgumentError(f"a value must be a number or text, not {value!r:.40}.")


def _is_collection(value: Any) -> bool:
    scalar = isinstance(value, str | bytes | bytearray) or getattr(value, "shape", None) == ()
    return isinstance(value, Iterable) and not scalar


def _is_unordered(value: Any) -> bool:
    return isinstance(value, Set | Mapping) or hasattr(value, "columns")


def columns(given: Mapping[str, str] | Iterable[str] | str | None) -> dict[str, str]:
    """Read a mapping from quantities to a trace's headings, or the command line's `QUANTITY=NAME`."""
    pairs: Iterable[Any] = given if _is_collection(given) else [] if given is None else [given]  # type: ignore[assignment]
    if isinstance(given, Mapping):
        pairs = [f"{quantity}={name}" for quantity, name in given.items()]
    found = {}
    for pair in pairs:
        quantity, sign, name = text(pair, "column").partition("=")
        if not sign:
            raise InputError(f"--column {pair}: write the quantity, `=`, and the column's name, as in k=Smoke.")
        found[quantity.strip().lower()] = name.strip()
    return found


def one_or_more(given: Any) -> list[object]:
    return list(given) if _is_collection(given) and not isinstance(given, Result) else [given]


def recordings(given: Recorded | Iterable[Recorded], folder: Archive) -> list[Path]:
    found = [recording(each, folder, "files") for each in one_or_more(given)]
    if not found:  # a search that found no file must not pass for an intact archive
        raise InputError("`files` is empty. Name a recording, or leave `files` out to check the whole data folder.")
    return found


def to_verify(given: Recorded | Iterable[Recorded] | None, data: AnyPath | None) -> tuple[Archive, list[Path]]:
    """Return the data folder, and the recordings to check. With none, the whole folder is meant."""
    folder = archive(data)
    if isinstance(given, str | os.PathLike) and os.path.isdir(given):  # noqa: PTH112 (it never raises)
        return archive(given), []
    if isinstance(given, Result) and data is None:
        folder = Archive.holding(Path(given.recording)) or folder
    return folder, [] if given is None else recordings(given, folder)


def recording(given: object, folder: Archive, name: str) -> Path:
    """Find the file that is meant by a path, the id of a finished test, or a result."""
    return folder.locate(path(given.recording if isinstance(given, Result) else given, name))


def archive(data: AnyPath | None) -> Archive:
    return Archive(None if data is None else path(data, "data"))


def station(given: AnyPath | Station) -> Station:
    return given if isinstance(given, Station) else load_station(path(given, "station"))


def profile(given: AnyPath | None) -> str | None:
    """Return a profile's name or path as text. A `Path` is always a file, even if a shipped profile has its name."""
    return given if given is None or isinstance(given, str) else str(path(given, "profile").absolute())


def language(given: object) -> str:
    return known_language(text(given, "lang"))


def path(given: object, name: str) -> Path:
    written = os.fspath(given) if isinstance(given, os.PathLike) else given
    if not isinstance(written, str):
        raise ArgumentError(f"`{name}` must be one path, as text or a Path, not {_kind(given)}.")
    if not written or "\0" in written:
        raise InputError(f"`{name}` is {written!r:.60}, which is no path. Name a file or a folder.")
    return Path(written)


def text(given: object, name: str) -> str:
    if not isinstance(given, str):
        raise ArgumentError(f"`{name}` must be text, not {_kind(given)}.")
    if not given:
        raise InputError(f"`{name}` is empty. Give it a value.")
    return str(given)


def callbacks(**given: object) -> None:
    for name, callback in given.items():
        if callback is not None and not callable(callback):
            raise ArgumentError(f"`{name}` must be a function of one argument, not {_kind(callback)}.")


def _kind(given: object) -> str:
    return "None" if given is None else f"of type {type(given).__name__}"
