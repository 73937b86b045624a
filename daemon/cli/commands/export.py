"""`sootline export`"""

import io
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import IO, Annotated, Any

import typer

from ....config.notices import InputError
from ...records.archive import Archive
from ...records.listing import Query
from ...records.recording import Recording, is_recording
from ...records.spreadsheet import write_csv
from ...station.exports import exported_result, result_rows, trace_rows
from .. import searching
from ..judging import DataOption


class Format(StrEnum):
    CSV = "csv"
    JSON = "json"


def command(
    tests: Annotated[list[str] | None, typer.Argument(help="Ids or recordings. Default: the whole archive.")] = None,
    trace: Annotated[bool, typer.Option("--trace", help="One test's readings over time, not its result.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: the standard output.")
    ] = None,
    form: Annotated[
        Format | None, typer.Option("--format", case_sensitive=False, help="Default: by the file's name, or csv.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
    vehicle: searching.VehicleFilter = None,
    lane: searching.LaneFilter = None,
    verdict: searching.VerdictFilter = None,
    procedure: searching.ProcedureFilter = None,
    since: searching.SinceFilter = None,
    until: searching.UntilFilter = None,
    data: DataOption = None,
    vin: searching.VinFilter = None,
    operator: searching.NameFilter = None,
    customer: searching.NameFilter = None,
    annulled: searching.AnnulledFilter = None,
) -> None:
    """Write results, oldest first, or one test's trace, as CSV or JSON."""
    query = searching.build_query(vehicle, lane, verdict, procedure, since, until, vin, operator, customer, annulled)
    paths = _chosen(Archive(data), tests, query)
    if trace and len(paths) != 1:
        raise InputError(f"--trace needs one test, not {len(paths)}. Give its id, as `sootline list` shows it.")
    form = form or (Format.JSON if as_json else _format_of(output))
    with _opened(output, form) if output else _standard_output() as stream:
        if form is Format.CSV:
            write_csv(stream, trace_rows(paths[0]) if trace else result_rows(paths))
        elif trace:
            rows = trace_rows(paths[0])
            columns = next(rows)
            samples = ({key: cell for key, cell in zip(columns, row, strict=True) if cell is not None} for row in rows)
            _write_json(stream, {"id": Recording(paths[0]).outcome().get("id")}, "trace", samples)
        else:
            _write_json(stream, {}, "tests", map(exported_result, paths))


def _chosen(archive: Archive, tests: list[str] | None, query: Query) -> list[Path]:
    if not tests:
        if not archive.folder.is_dir():
            raise InputError(f"{archive.folder}: there is no such data folder. Name it with --data.")
        return [test.recording for test in reversed(archive.search(query, limit=None).tests)]
    if query != Query():
        raise InputError("name tests, or choose them with filters such as --vehicle, but not both.")
    paths = []
    for name in tests:
        if entry := archive.find(name):
            paths.append(entry.recording)
        elif Path(name).name != name or Path(name).suffix:
            paths.append(Recording(Path(name)).path)
        else:
            raise InputError(f"`{name}` is no finished test of {archive.folder}. `sootline list` shows the ids.")
    return paths


def _format_of(output: Path | None) -> Format:
    suffix = output.suffix.lower() if output else ""
    if suffix not in ("", ".csv", ".txt", ".json"):
        raise InputError(f"{output}: an export is CSV or JSON. End the name in .csv or .json, or give --format.")
    return Format.JSON if suffix == ".json" else Format.CSV


def _write_json(stream: IO[str], facts: dict[str, Any], name: str, items: Iterable[Any]) -> None:
    """Write one document an item at a time, since an archive's results may not fit in memory."""
    stream.write(json.dumps({"format": 1, **facts, name: []}).removesuffix("]}"))
    for number, item in enumerate(items):
        stream.write(("," if number else "") + "\n" + json.dumps(item, ensure_ascii=False))
    stream.write("\n]}\n")


@contextmanager
def _standard_output() -> Iterator[IO[str]]:
    """Data must not depend on the console's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="", line_buffering=False)
    yield sys.stdout
    sys.stdout.flush()


@contextmanager
def _opened(path: Path, form: Format) -> Iterator[IO[str]]:
    """An export that fails leaves the earlier file as it was."""
    encoding = "utf-8-sig" if form is Format.CSV else "utf-8"  # without the mark, Excel assumes its own code page
    try:
        if path.is_file() and is_recording(path):
            raise InputError(f"{path}: is a recording, and would be lost. Choose another name.")
        in_place = path.is_symlink() or (path.exists() and not path.is_file())  # such as a pipe
        draft = path if in_place else path.with_name(f"{path.name}.part")
        try:
            with draft.open("w", encoding=encoding, errors="replace", newline="") as stream:
                yield stream
            if not in_place:
                draft.replace(path)
        finally:
            if not in_place:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). Check the folder, and that no program has the file open."
        ) from None
