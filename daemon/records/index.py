"""The SQLite index. The files are the truth: every question first brings the index into step with them.

That costs one `stat` for each day's folder, and two for each test that is shown. A connection lasts for one question,
so the index may be deleted or replaced at any time.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import time as time_of_day
from pathlib import Path
from typing import Any, TypeVar

from ...config.notices import unreadable
from .corrections import SUFFIX
from .index_rows import COARSE_TICK_NS, LARGEST_INTEGER, Row, as_text, read_row, stamp_of, stamps_of
from .listing import Entry, Page, Query, identity_key, search_key, utc_text

T = TypeVar("T")

_VERSION = 3  # an index of another version is made again from the files
_COMMONLY_ASKED = "started, verdict, lane, procedure, vehicle_key, annulled"
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS folders (name TEXT PRIMARY KEY, modified_ns INTEGER) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS tests ({", ".join(Row._fields)}, UNIQUE (folder, file));
CREATE INDEX IF NOT EXISTS by_id ON tests (id);
CREATE INDEX IF NOT EXISTS by_time ON tests ({_COMMONLY_ASKED}) WHERE verdict IS NOT NULL;
CREATE INDEX IF NOT EXISTS by_names ON tests ({_COMMONLY_ASKED}, vin_key, operator_key, customer_key)
    WHERE verdict IS NOT NULL;
CREATE INDEX IF NOT EXISTS unsealed ON tests (folder, file, stamp, corrections_stamp) WHERE NOT sealed;
PRAGMA user_version = {_VERSION};
COMMIT;
"""
_PUT = f"INSERT OR REPLACE INTO tests VALUES ({', '.join('?' * len(Row._fields))})"
_PUT_IF_NEW = _PUT.replace("REPLACE", "IGNORE")
_TICK_NS = 50_000_000  # a folder can change twice within one tick of its clock
_NOT_ITS_FAULT = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR)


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
                database.execute(_PUT_IF_NEW, Row(folder, recording.name))

    def search(self, query: Query, limit: int | None, offset: int) -> Page:
        where, values = conditions(query)
        covering = "by_names" if query.vin or query.operator or query.customer else "by_time"
        source = f"FROM tests INDEXED BY {covering} WHERE {where}"
        bounds = [-1 if limit is None else min(limit, LARGEST_INTEGER), min(offset, LARGEST_INTEGER)]

        def page(database: sqlite3.Connection) -> Page:
            chosen = f"SELECT rowid {source} ORDER BY started DESC LIMIT ? OFFSET ?"
            sql = f"SELECT * FROM tests WHERE rowid IN ({chosen}) ORDER BY started DESC, id DESC"
            tests = self._entries(database, sql, [*values, *bounds])
            if len(tests) != limit and (tests or not offset):
                return Page(tests, offset + len(tests))
            return Page(tests, database.execute(f"SELECT count(*) {source}", values).fetchone()[0])

        return self.ask(page)

    def find(self, test_id: str) -> Entry | None:
        sql = "SELECT * FROM tests INDEXED BY by_id WHERE id = ? AND verdict IS NOT NULL ORDER BY sealed DESC LIMIT 1"
        return next(iter(self.ask(lambda database: self._entries(database, sql, [as_text(test_id)]))), None)

    def of_vehicle(self, plate: str | None, vin: str | None, query: Query, most: int) -> list[Entry]:
        """List the newest tests that fit the query, and have this whole plate or this whole VIN."""
        where, values = conditions(query)
        keys = [as_text(identity_key(each)) for each in (plate, vin)]
        sql = (
            f"SELECT * FROM tests INDEXED BY by_names WHERE {where} AND (vehicle_key = ? OR vin_key = ?)"
            " ORDER BY started DESC LIMIT ?"
        )
        return self.ask(lambda database: self._entries(database, sql, [*values, *keys, most]))

    def forget(self) -> None:
        for path in (self.path, self.path.with_name(f"{self.path.name}-journal")):
            with suppress(OSError):
                path.unlink()

    def ask(self, question: Callable[[sqlite3.Connection], T]) -> T:
        """Put a question to an index that is up to date.

        A damaged index is made again. Where none can be written, as on a read-only copy, one in memory serves.
        """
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
        unsealed = database.execute(
            "SELECT folder, file, stamp, corrections_stamp FROM tests WHERE NOT sealed"
        ).fetchall()
        self._read(database, self._changed(unsealed))

    def _refresh_folder(self, database: sqlite3.Connection, folder: str, modified_ns: int | None) -> None:
        settled = modified_ns is not None and _is_settled(modified_ns)
        known = dict(database.execute("SELECT file, corrections_stamp FROM tests WHERE folder = ?", [folder]))
        files = {each.name: each.path for each in _scan(self._recordings / folder) if each.is_file()}
        present = {}  # the stamp of each recording's corrections
        for name in files:
            if name.endswith(".jsonl"):
                corrections = files.get(name.removesuffix(".jsonl") + SUFFIX)
                present[name] = stamp_of(corrections) if corrections else ""
        changed = {file for file, _ in known.items() ^ present.items()}
        self._read(database, [(folder, file) for file in sorted(changed)])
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
        return [Row._make(row).entry(self._recordings) for row in rows]

    def _changed(self, rows: Iterable[Any]) -> list[tuple[str, str]]:
        """Each row begins with the folder, the file and the two stamps."""
        return [row[:2] for row in rows if row[2:4] != stamps_of(f"{self._recordings}/{row[0]}/{row[1]}")]

    def _read(self, database: sqlite3.Connection, files: Iterable[tuple[str, str]]) -> None:
        """The files are read first, so that the database is locked only briefly."""
        rows = {place: read_row(self._recordings, *place) for place in files}
        with database:
            for place, row in rows.items():
                if row is None:
                    database.execute("DELETE FROM tests WHERE folder = ? AND file = ?", place)
                elif row.stamp is not None:
                    database.execute(_PUT, row)
                else:  # a running test: no need to write that at every question
                    database.execute(_PUT_IF_NEW, row)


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


def conditions(query: Query) -> tuple[str, list[str | None]]:
    """Write a query as the condition of an SQL statement, and the values for its placeholders."""
    asked = {
        "started >= ?": query.since and utc_text(query.since),
        "started <= ?": query.until and utc_text(query.until, time_of_day.max),
        "verdict = ?": query.verdict,
        "lane = ?": query.lane,
        "procedure = ?": query.procedure,
    }
    for name in ("vehicle", "vin", "operator", "customer"):
        part = getattr(query, name) or ""
        asked[f"instr({name}_key, ?)"] = search_key(part) or part.strip()  # a mere dash must not find every test
    given = {condition: as_text(value) for condition, value in asked.items() if value}
    standing = []
    if query.annulled is not None or query.verdict:
        standing = ["annulled" if query.annulled else "NOT annulled"]
    return " AND ".join(["verdict IS NOT NULL", *standing, *given]), list(given.values())


def _is_settled(modified_ns: int) -> bool:
    return abs(time.time_ns() - modified_ns) > (_TICK_NS if modified_ns % 10_000_000 else COARSE_TICK_NS)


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
