"""From a recording, or a budget's document, to a report's file. All of it is safe from any thread.

A report states only what the recording's bytes give now, under a seal that holds.
"""

from collections.abc import Set
from datetime import UTC, datetime
from pathlib import Path

from ...config.messages import ENGLISH, known_language
from ...config.notices import InputError
from ..records.archive import Archive
from ..records.chain import follow_chain
from ..records.recording import Recording
from ..station.plan import Plan
from ..station.replay import replay
from ..station.verification import verify
from .budget_contents import report_of_budget
from .contents import report_of_broken_record, report_of_test
from .formats import format_of, render
from .model import Report
from .procedures import pages_for
from .subject import Signals, Subject
from .wording import Json, Words


def recording_report(path: Path, format: str, language: str = ENGLISH) -> bytes:
    """`format` is `pdf` or `html`."""
    return render(compose(path, language)[0], format)


def compose(path: Path, language: str = ENGLISH, keys: Set[str] | None = None) -> tuple[Report, str | None]:
    """The report, and what is wrong with the recording, if anything.

    `keys` are the public keys to trust. Without them, those of the data folder that holds the recording serve; for
    a recording that lies elsewhere the seal is checked against the key that it names, and the report says so.
    """
    words, issued = Words(known_language(language)), datetime.now(UTC)
    recording = Recording(path)
    if keys is None and (home := Archive.holding(path)):
        keys = home.public_keys() or None
    named = {recording.seal.key} if recording.seal else set()
    key_known = keys is not None or named <= Archive().public_keys()
    finding = verify(path, named if keys is None else keys)
    fault = None if finding.intact else finding.detail.rstrip(".")
    if recording.header is None or (fault and not _only_cut(path)):
        return report_of_broken_record(recording.cut_short(), finding.detail, words, issued), fault

    plan = Plan.from_header(recording.header, str(path))
    header = plan.header() | {"software": str(recording.header.get("software"))}
    plotted = pages_for(plan.profile.procedure).plotted
    signals = Signals(plotted)
    if finding.seal is None or finding.seal.recovered:
        document = _as_aborted(replay(path, on_reading=signals.add).result, recording)
    else:  # `verify` has replayed it already, so only a plot is worth another pass
        document = replay(path, on_reading=signals.add).result if plotted else recording.outcome()
    return report_of_test(Subject(document, header, signals, finding.seal, key_known), words, issued), fault


def write_budget_report(document: Json, path: Path, language: str = ENGLISH) -> None:
    write_report(report_of_budget(document, Words(known_language(language)), datetime.now(UTC)), path)


def write_report(report: Report, path: Path) -> None:
    """In the format that the file's name asks for."""
    content = render(report, format_of(path))
    try:
        path.write_bytes(content)
    except OSError as error:
        remedy = "Check that its folder exists and may be written, and that no viewer holds the file open."
        raise InputError(f"{path}: cannot be written ({error.strerror}). {remedy}") from None


def _only_cut(path: Path) -> bool:
    """Every line holds together, up to where the file ends without a seal."""
    chain = follow_chain(path)
    return chain.cut and chain.lines > 0


def _as_aborted(replayed: Json, recording: Recording) -> Json:
    """A result that was never sealed was never given out, whatever the bytes before the cut amount to."""
    cut = recording.cut_short()
    document = {**replayed, **{key: cut[key] for key in ("verdict", "reasons", "result", "limit", "budgets")}}
    document |= {"results": {}, "limits": {}, "cycles": [cycle | {"used": False} for cycle in replayed["cycles"]]}
    if "points" in replayed:
        document["points"] = [point | {"limits": {}} for point in replayed["points"]]
    return document
