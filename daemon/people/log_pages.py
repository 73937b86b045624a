"""The sealed log as an auditor reads it: a page of entries in words, newest first, and whether the log is intact."""

import json
from collections import deque
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from typing_extensions import TypedDict

from ...config import messages
from ...config.notices import NoticeJson, unreadable
from ..records.archive import Archive
from .accounts import same_name
from .log import SealedLog
from .log_checks import log_faults, read_lines


class LogEntryJson(TypedDict):
    """One entry of the sealed log."""

    number: int
    time: str
    """When it was written, in UTC, in ISO 8601."""
    event: str
    """What happened, such as `signed_in`, `refused`, `user_added` or `policy_changed`."""
    name: str | None
    """The user or the token that it concerns."""
    facts: dict[str, object]
    message: str
    """The event and its facts as a sentence."""


class LogPageJson(TypedDict):
    """Entries of the sealed log, newest first."""

    intact: bool
    """Whether the whole log, and the file of users, are as they were written."""
    faults: list[NoticeJson]
    total: int
    """The number of entries that fit the filters, on all the pages."""
    entries: list[LogEntryJson]
    older: int | None
    """The value of `before` that gives the next page. It is null on the last."""


def log_page(
    archive: Archive, language: str, limit: int, before: int | None, event: str | None, name: str | None
) -> LogPageJson:
    log = SealedLog(archive)
    newest: deque[Mapping[str, Any]] = deque(maxlen=limit + 1)
    total = 0
    try:
        faults = log_faults(log, archive.public_keys())
        for _, entry in read_lines(log):
            if entry and event in (None, entry["event"]) and same_name(name or "") in same_name(entry["name"] or ""):
                total += 1
                if before is None or entry["number"] < before:
                    newest.append(entry)
    except OSError as error:
        raise unreadable(log.path, error) from None
    entries = [_in_words(each, language) for each in reversed(newest)][:limit]
    return {
        "intact": not faults,
        "faults": [messages.as_json(each, language) for each in faults],
        "total": total,
        "entries": entries,
        "older": entries[-1]["number"] if len(newest) > limit else None,
    }


def log_page_document(
    folder: Path, language: str, limit: int, before: int | None, event: str | None, name: str | None
) -> bytes:
    """Return a page as JSON, for a caller in another process."""
    return json.dumps(log_page(Archive(folder), language, limit, before, event, name)).encode()


def _in_words(entry: Mapping[str, Any], language: str) -> LogEntryJson:
    facts = entry["facts"]
    words = messages.catalogue(language)
    params = {
        key: json.dumps(each, ensure_ascii=False) if isinstance(each, dict) else each for key, each in facts.items()
    }
    if "role" in facts:
        params["role"] = words.get(f"person.{facts['role']}", facts["role"])
    if "omitted" in facts:
        params["omitted"] = words.get(f"console.log.event.{facts['omitted']}", facts["omitted"])
    if "reasons" in facts:
        params["reasons"] = _reasons(facts["reasons"], language)
    stored: NoticeJson = {"code": f"log.{entry['event']}", "message": json.dumps(facts), "params": params}
    return {
        "number": entry["number"],
        "time": entry["time"],
        "event": entry["event"],
        "name": entry["name"],
        "facts": facts,
        "message": messages.retell(stored, language),
    }


def _reasons(stored: Any, language: str) -> str:
    try:
        return " ".join(messages.retell(each, language) for each in stored)
    except (LookupError, TypeError):  # an edited line can hold anything
        return str(stored)
