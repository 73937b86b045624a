"""Where a replay's result departs from the stored one."""

import math
from collections.abc import Iterator, Mapping

from ..documents import value_at

_ALWAYS_COMPARED = ("verdict", "result")
# A file may move, a sentence may be reworded, and it is the header that says which rules judged a recording.
_NOT_COMPARED = {"recording", "message", "rules"}


def differences(stored: Mapping[str, object], replayed: Mapping[str, object]) -> list[str]:
    """Return a line for each difference, the verdict's first. A key that only the replay has does not count."""
    return list(_within(dict.fromkeys(_ALWAYS_COMPARED) | dict(stored), replayed, ""))


def _within(stored: object, replayed: object, place: str) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(replayed, dict):
        for key in stored:
            if key not in _NOT_COMPARED:
                yield from _within(stored[key], replayed.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(stored, list) and isinstance(replayed, list):
        yield from _within_lists(stored, replayed, place)
    elif stored != replayed and not _close(stored, replayed):
        yield f"{place}: stored {_brief(stored)}, replayed {_brief(replayed)}"


def _within_lists(stored: list[object], replayed: list[object], place: str) -> Iterator[str]:
    if all(isinstance(each, dict) and "code" in each for each in (*stored, *replayed)):
        before, now = (
            ", ".join(str(value_at(each, "code")) for each in notices) or "none" for notices in (stored, replayed)
        )
        if before != now:
            yield f"{place}: stored {before:.200}; replayed {now:.200}"
            return
    if len(stored) != len(replayed):
        yield f"{place}: stored {len(stored)} items, replayed {len(replayed)}"
    for index, pair in enumerate(zip(stored, replayed, strict=False)):
        yield from _within(*pair, f"{place}[{index}]")


def _brief(value: object) -> str:
    """A result or a budget is shown as people read it."""
    return f"{value.get('text', value) if isinstance(value, dict) else value!r:.80}"


def _close(a: object, b: object) -> bool:
    """Compare numbers loosely, since another machine's mathematics library may differ in the last bits."""
    return isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=1e-11, abs_tol=1e-15)
