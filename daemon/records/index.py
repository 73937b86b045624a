"""The SQLite index. The files are the truth: every question first brings the index into step with them.

That costs one `stat` for each day's folder, and one for each test that is shown. A connection lasts for one question,
so the index may be deleted or replaced at any time.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from datetime import time as time_of_day
from pathlib import Path
from typing import Any, TypeVar

from ...config.notices import InputError, unreadable
from ..documents import value_at
from . import disk
from .listing import Entry, Page, Query, search_key, utc_text
from .recording import Recording

T = TypeVar("T")

_VERSION = 1
# `verdict` is null for a file that is not to be listed: its test is running, or it is no recording.
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS folders (name TEXT PRIMARY KEY, modified_ns INTEGER) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS tests (
    folder TEXT NOT NULL, file TEXT NOT NULL, stamp TEXT, vehicle_key TEXT,
    id TEXT, started TEXT, lane TEXT, procedure TEXT, profile TEXT, vehicle TEXT, verdict TEXT,
    text TEXT, value REAL, expanded_uncertainty REAL, unit TEXT, limit_value REAL, simulated INTEGER, sealed INTEGER,
    UNIQUE (folder, file));
CREATE INDEX IF NOT EXISTS by_id ON tests (id);
CREATE INDEX IF NOT EXISTS by_time ON tests (started, verdict, lane, procedure, vehicle_key) WHERE verdict IS NOT NULL;
CREATE INDEX IF NOT EXISTS unsealed ON tests (folder, file, stamp) WHERE NOT sealed;
PRAGMA user_version = {_VERSION};
COMMIT;
"""
_PUT = f"INSERT OR REPLACE INTO tests VALUES ({', '.join('?' * 18)})"
_PUT_IF_NEW = _PUT.replace("REPLACE", "IGNORE")
_UNLISTED = (*[None] * 14, False)
# A folder can change twice within one tick of its clock. That is some milliseconds, but on FAT it is 2 s.
_TICK_NS, _COARSE_TICK_NS = 50_000_000, 2_500_000_000
_NOT_ITS_FAULT = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR)
_LARGEST_INTEGER = 2**63 - 1


class Index:
    def __init__(self, path: Path, recordings: Path) -> None:
        self.path, self._recordings = path, recordings

    def note(self, recording: Path) -> None:
        """If this fails, the next question finds the file by itself."""
        with suppress(sqlite3.Error, OSError), _connect(self.path, patience_s=1.0) as database:
            self._read(database, [(recording.parent.name, recording.name)])

    def note_new(self, recording: Path, before_ns: int, after_ns: int) -> None:
        """This file alone changed its folder's time, so a busy day's folder need not be listed again."""
        folder = recording.parent.name
        with suppress(sqlite3.Error, OSError), _connect(self.path, patience_s=0.1) as database, database:
            moved = "UPDATE folders SET modified_ns = ? WHERE name = ? AND modified_ns = ?"
            if database.execute(moved, [after_ns, folder, before_ns]).rowcount:
                database.execute(_PUT_IF_NEW, (folder, recording.name, None, *_UNLISTED))

    def search(self, query: Query, limit: int | None, offset: int) -> Page:
        where, values = _conditions(query)
        source = f"FROM tests INDEXED BY by_time WHERE {where}"
        bounds = [-1 if limit is None else min(limit, _LARGEST_INTEGER), min(offset, _LARGEST_INTEGER)]

        def page(database: sqlite3.Connection) -> Page:
            chosen = f"SELECT rowid {source} ORDER BY started DESC LIMIT ? OFFSET ?"
            sql = f"SELECT * FROM tests WHERE rowid IN ({chosen}) ORDER BY started DESC, id DESC"
            tests = self._entries(database, sql, [*values, *bounds])
            if len(tests) != limit and (tests or not offset):
                return Page(tests, offset + len(tests))
            return Page(tests, database.execute(f"SELECT count(*) {source}", values).fetchone()[0])

        return self._ask(page)

    def find(self, test_id: str) -> Entry | None:
        sql = "SELECT * FROM tests INDEXED BY by_id WHERE id = ? AND verdict IS NOT NULL ORDER BY sealed DESC LIMIT 1"
        return next(iter(self._ask(lambda database: self._entries(database, sql, [_text(test_id)]))), None)

    def forget(self) -> None:
        for path in (self.path, self.path.with_name(f"{self.path.name}-journal")):
            with suppress(OSError):
                path.unlink()

    def _ask(self, question: Callable[[sqlite3.Connection], T]) -> T:
        """A damaged index is made again. Where none can be written, as on a read-only copy, one in memory serves."""
        for _ in range(2):
            try:
                with _connect(self.path) as database:
                    self._refresh(database)
                    return question(database)
            except (sqlite3.Error, TypeError, UnicodeDecodeError) as error:
                if getattr(error, "sqlite_errorcode", 0) & 0xFF in _NOT_ITS_FAULT:
                    break
                self.forget()
        with _connect(":memory:") as database:
            self._refresh(database)
            return question(database)

    def _refresh(self, database: sqlite3.Connection) -> None:
        known = dict(database.execute("SELECT name, modified_ns FROM folders"))
        present = {"": _modified_ns(self._recordings)}
        present |= {each.name: _modified_ns(each) for each in _scan(self._recordings) if each.is_dir()}
        for folder in known.keys() | present.keys():
            if known.get(folder) != present.get(folder):
                self._refresh_folder(database, folder, present.get(folder))
        unsealed = database.execute("SELECT folder, file, stamp FROM tests WHERE NOT sealed").fetchall()
        self._read(database, self._changed(unsealed))

    def _refresh_folder(self, database: sqlite3.Connection, folder: str, modified_ns: int | None) -> None:
        settled = modified_ns is not None and _is_settled(modified_ns)
        known = {file for (file,) in database.execute("SELECT file FROM tests WHERE folder = ?", [folder])}
        files = _scan(self._recordings / folder)
        present = {each.name for each in files if each.name.endswith(".jsonl") and each.is_file()}
        self._read(database, [(folder, file) for file in sorted(known ^ present)])
        with database:
            if modified_ns is None:
                database.execute("DELETE FROM folders WHERE name = ?", [folder])
            else:
                database.execute(
                    "INSERT INTO folders VALUES (?1, ?2)"
                    " ON CONFLICT (name) DO UPDATE SET modified_ns = ?2 WHERE modified_ns != ?2",
                    [folder, modified_ns if settled else -1],
                )

    def _entries(self, database: sqlite3.Connection, sql: str, values: list[Any]) -> list[Entry]:
        rows = database.execute(sql, values).fetchall()
        if changed := self._changed(rows):
            self._read(database, changed)
            rows = database.execute(sql, values).fetchall()
        return [
            Entry._make([*row[4:-2], bool(row[-2]), bool(row[-1]), self._recordings.joinpath(*row[:2])]) for row in rows
        ]

    def _changed(self, rows: Iterable[Any]) -> list[tuple[str, str]]:
        return [(row[0], row[1]) for row in rows if row[2] != _stamp(f"{self._recordings}/{row[0]}/{row[1]}")]

    def _read(self, database: sqlite3.Connection, files: Iterable[tuple[str, str]]) -> None:
        """The files are read first, so that the database is locked only briefly."""
        rows = {place: _row(self._recordings.joinpath(*place)) for place in files}
        with database:
            for place, row in rows.items():
                if row is None:
                    database.execute("DELETE FROM tests WHERE folder = ? AND file = ?", place)
                elif row[0] is not None:
                    database.execute(_PUT, (*place, *row))
                else:  # a running test: no need to write that at every question
                    database.execute(_PUT_IF_NEW, (*place, *row))


@contextmanager
def _connect(path: Path | str, patience_s: float = 3.0) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(path, timeout=patience_s, isolation_level="IMMEDIATE")) as database:
        database.execute("PRAGMA synchronous = NORMAL")
        version = database.execute("PRAGMA user_version").fetchone()[0]
        if version == 0:
            database.executescript(_SCHEMA)
        elif version != _VERSION:
            raise sqlite3.DatabaseError("the index is another release's")
        yield database


def _conditions(query: Query) -> tuple[str, list[str | None]]:
    asked = {
        "started >= ?": query.since and utc_text(query.since),
        "started <= ?": query.until and utc_text(query.until, time_of_day.max),
        "verdict = ?": query.verdict,
        "lane = ?": query.lane,
        "procedure = ?": query.procedure,
        "instr(vehicle_key, ?)": query.vehicle and search_key(query.vehicle),
    }
    given = {condition: _text(value) for condition, value in asked.items() if value}
    return " AND ".join(["verdict IS NOT NULL", *given]), list(given.values())


def _row(path: Path) -> tuple[Any, ...] | None:
    """Read the columns from `stamp` on, or None if the file is gone. A row with no stamp is read again each time."""
    try:
        running = disk.is_locked(path)
        stamp, status = _stamp(str(path)), path.stat()  # before the content, so that a later change shows
        just_made = not status.st_size and time.time_ns() - status.st_mtime_ns < _COARSE_TICK_NS  # and not yet locked
        if running or just_made:
            return (None, *_UNLISTED)
        recording = Recording(path)
    except FileNotFoundError:
        return None
    except OSError:
        return (None, *_UNLISTED)
    except InputError:
        return (stamp, *_UNLISTED)
    document = recording.outcome()  # it may have been edited into any shape, and must not stop the listing
    vehicle = _text(document.get("vehicle"))
    several = document.get("results")
    texts = [value_at(each, "text") for each in several.values()] if isinstance(several, dict) else []
    try:
        started = datetime.fromisoformat(document["started"] or "")
    except (KeyError, TypeError, ValueError):
        started = datetime.fromtimestamp(status.st_mtime, UTC)
    return (
        stamp,
        vehicle and search_key(vehicle),
        _text(document.get("id")) or path.stem,
        utc_text(started),
        *(_text(document.get(key)) for key in ("station", "procedure", "profile")),
        vehicle,
        _text(document.get("verdict")) or "aborted",
        _text(value_at(document, "result", "text") or "; ".join(map(str, texts)) or None),
        _number(value_at(document, "result", "value")),
        _number(value_at(document, "result", "expanded_uncertainty")),
        _text(value_at(document, "result", "unit")),
        _number(value_at(document, "limit", "value")),
        bool(document.get("simulated")),
        recording.seal is not None,
    )


def _text(value: object) -> str | None:
    return None if value is None else str(value).encode(errors="replace").decode()


def _number(value: object) -> float | None:
    return value if isinstance(value, int | float) and abs(value) < _LARGEST_INTEGER else None


def _stamp(path: str) -> str:
    try:
        status = os.stat(path)  # noqa: PTH116 (making a Path costs more than the call)
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns}"


def _is_settled(modified_ns: int) -> bool:
    return abs(time.time_ns() - modified_ns) > (_TICK_NS if modified_ns % 10_000_000 else _COARSE_TICK_NS)


def _modified_ns(folder: Path | os.DirEntry[str]) -> int:
    try:
        return os.stat(folder).st_mtime_ns  # noqa: PTH116 (on Windows, a listing's own times lag behind)
    except OSError:
        return 0


def _scan(folder: Path) -> Iterator[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            yield from (each for each in entries if each.name.isprintable())
    except (FileNotFoundError, NotADirectoryError):
        return
    except OSError as error:
        raise unreadable(folder, error) from None
