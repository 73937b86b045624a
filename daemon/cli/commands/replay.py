"""`sootline replay`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ....config.notices import InputError
from ...documents import ComparisonJson, ReplayedJson, ResultJson
from ...metrology.errors import MetrologyError
from ...procedures.base import Origin
from ...records.recording import is_recording
from ...reports.console import open_console, printable
from ...reports.terminal import print_result
from ...reports.wording import Words
from ...station.config import Station, load_station
from ...station.offline import judge_trace
from ...station.replay import Replay, replay
from ...station.rules import RULES_VERSION
from ..crashes import PROGRAM_FAULT, tell_of_crash
from ..judging import NO_RESULT, UNREADABLE, Judging, exit_status, judges, print_json

_DIFFERENCES_SHOWN = 20


@judges
def command(
    judging: Judging,
    files: Annotated[list[Path], typer.Argument(help="Recordings or their ids, or traces from another logger.")],
    procedure: Annotated[str | None, typer.Option(help="The test that a trace holds. Default: smoke.")] = None,
    station: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The station file, for the certificates.")
    ] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="QUANTITY=NAME", help="A trace's column for a quantity, as in k=Smoke.")
    ] = None,
) -> None:
    """Run a recording again from its bytes, or judge a trace. With several files, --json prints a list."""
    lent = load_station(station) if station else None
    words = Words(judging.language)
    documents: list[ResultJson] = []
    statuses = [0]
    for path in map(judging.archive.locate, files):
        try:
            if is_recording(path):
                again = replay(path, profile=judging.profile, options=judging.options, station=lent)
                if procedure and (recorded := again.result["procedure"]) not in (procedure, None):
                    raise InputError(f"{path}: holds a {recorded} test, not {procedure}. Leave out --procedure.")
                document: ResultJson = ReplayedJson({**again.result, **_comparison(again)})
                remark = _remark(again, words)
                status = exit_status(document) if _verdict_stands(again) else NO_RESULT
            else:
                plan = judging.plan(procedure, lent or Station(), Origin.TRACE)
                document = judge_trace(plan, path, judging.archive, _columns(column or []))
                remark = words("replay.recorded_as", path=document["recording"])
                status = exit_status(document)
        except (InputError, MetrologyError) as error:
            if len(files) == 1:
                raise
            print(f"Error: {printable(str(error))}", file=sys.stderr)
            statuses.append(UNREADABLE)
            continue
        except Exception as error:
            if len(files) == 1:
                raise
            tell_of_crash(error, ["replay"], path)
            statuses.append(PROGRAM_FAULT)
            continue
        documents.append(document)
        statuses.append(status)
        console = open_console(stderr=judging.json)
        if not judging.json:
            print_result(console, document, judging.language)
        console.print(printable(f"\n{path}: {remark}" if len(files) > 1 else f"\n{remark}"), soft_wrap=True)
    if judging.json:
        print_json(documents if len(files) > 1 else documents[0])
    raise typer.Exit(max(statuses))


def _columns(pairs: list[str]) -> dict[str, str]:
    if wrong := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--column {wrong[0]}: write the quantity, `=`, and the column's name, as in k=Smoke.")
    return {quantity.strip().lower(): name.strip() for quantity, _, name in (pair.partition("=") for pair in pairs)}


def _verdict_stands(again: Replay) -> bool:
    """False if the exit status must not tell the replay's verdict, which a script could take for the issued one."""
    if again.rejudged or again.stored is None or not again.differences:
        return True
    return again.rules != RULES_VERSION and again.result["verdict"] == again.stored.get("verdict")


def _comparison(again: Replay) -> ComparisonJson:
    """The keys that keep a replay's document from passing for the stored one, where it is not."""
    stored: ComparisonJson = {
        "stored_verdict": again.stored.get("verdict") if again.stored else None,
        "stored_rules": again.rules,
    }
    if again.rejudged:
        return {"rejudged": True, **stored}
    return {"differences": again.differences, **stored} if again.differences else {}


def _remark(again: Replay, words: Words) -> str:
    if again.rules == RULES_VERSION or again.stored is None:
        return _what_differs(again, words)
    code = "replay.older_rules" if again.rules < RULES_VERSION else "replay.newer_rules"
    verdict = words.name("verdict", str(again.stored.get("verdict")))
    return f"{words(code, then=again.rules, today=RULES_VERSION, verdict=verdict)}\n{_what_differs(again, words)}"


def _what_differs(again: Replay, words: Words) -> str:
    if again.stored is None:
        return words("replay.cut")
    if again.rejudged:
        return words("replay.rejudged", verdict=words.name("verdict", str(again.stored.get("verdict"))))
    if not (differences := again.differences):
        return words("replay.identical")
    lines = [words("replay.differs"), *differences[:_DIFFERENCES_SHOWN]]
    if len(differences) > _DIFFERENCES_SHOWN:
        lines.append(words("replay.more_differences", count=len(differences) - _DIFFERENCES_SHOWN))
    return "\n  ".join(lines)
