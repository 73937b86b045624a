"""From a recording, or a budget's document, to a report's file. All of it is safe from any thread.

A report states the result that was sealed, and only while the seal holds.
"""

from collections.abc import Sequence, Set
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from ...config.messages import ENGLISH, known_language
from ...config.notices import InputError
from ..documents import ResultJson
from ..records.archive import Archive
from ..records.chain import follow_chain
from ..records.corrections import corrected
from ..records.recording import Recording
from ..station.replay import readings, replay
from ..station.result import unjudged_document
from ..station.retests import with_attempts_found_since
from ..station.verification import verify
from .budget_contents import report_of_budget
from .certificate import MOST_TESTS, certificate_of
from .contents import report_of_broken_record, report_of_test
from .formats import format_of, render
from .model import Report
from .procedures import pages_for
from .subject import Signals, Subject
from .wording import Json, Words


def recording_report(path: Path, format: str, language: str = ENGLISH) -> bytes:
    """Make a recording's report. `format` is `pdf` or `html`."""
    return render(compose(path, language)[0], format)


def compose(path: Path, language: str = ENGLISH, keys: Set[str] | None = None) -> tuple[Report, str | None]:
    """Return the report, and what is wrong with the recording, if anything.

    `keys` are the public keys to trust. Without them, those of the data folder that holds the recording serve; for
    a recording that lies elsewhere the seal is checked against the key that it names, and the report says so.
    """
    words = Words(known_language(language))
    subject, fault = _read(path, keys, words)
    if isinstance(subject, Report):
        return subject, fault
    plotted = pages_for(subject.procedure).plotted
    signals = Signals(plotted)
    if plotted and subject.document["cycles"]:
        for reading in readings(path):
            signals.add(reading)
    return report_of_test(replace(subject, signals=signals), words, subject.issued), fault


def compose_certificate(
    paths: Sequence[Path], language: str = ENGLISH, keys: Set[str] | None = None
) -> tuple[Report, Path, str | None]:
    """Return one vehicle's certificate, and the first recording with what is wrong with it, if anything.

    If one of the recordings was altered, not even its plate can be believed, so no test is certified.
    """
    words = Words(known_language(language))
    if not 1 <= len(paths) <= MOST_TESTS:
        raise InputError(f"a certificate holds 1 to {MOST_TESTS} tests, not {len(paths)}. Choose which to print.")
    subjects = {}
    faults: list[tuple[Path, str | None]] = []
    for path in paths:
        subject, fault = _read(path, keys, words)
        if isinstance(subject, Report):
            return subject, path, fault
        subjects[subject.document["id"]] = subject
        faults += [(path, fault)] if fault else []
    return certificate_of(list(subjects.values()), words), *(faults[0] if faults else (paths[0], None))


def _read(path: Path, keys: Set[str] | None, words: Words) -> tuple[Subject | Report, str | None]:
    """Verify a recording, and return the test as it stands. One that was altered gives the report which says so."""
    recording = Recording(path)
    home = Archive.holding(path)
    if keys is None and home:
        keys = home.public_keys() or None
    named = {recording.seal.key} if recording.seal else set()
    key_known = keys is not None or named <= Archive().public_keys()
    finding = verify(path, named if keys is None else keys)
    fault = None if finding.intact else finding.detail.rstrip(".")
    if recording.header is None or (fault and not _only_cut(path)):
        return report_of_broken_record(recording.cut_short(), finding.detail, words, datetime.now(UTC)), fault

    if finding.seal is None:
        document = _as_aborted(_replayed(recording), recording)
    elif finding.seal.recovered:
        document = _as_aborted(unjudged_document(recording) | recording.outcome(), recording)
    else:
        document = recording.outcome()
    document = corrected(document, finding.corrections)
    if home and finding.intact:
        document = with_attempts_found_since(document, home)
    return Subject(document, recording.header, Signals(()), finding.seal, key_known, finding), fault


def write_budget_report(document: Json, path: Path, language: str = ENGLISH) -> None:
    write_report(report_of_budget(document, Words(known_language(language)), datetime.now(UTC)), path)


def write_report(report: Report, path: Path) -> None:
    """Write a report in the format that the file's name asks for."""
    content = render(report, format_of(path))
    try:
        path.write_bytes(content)
    except OSError as error:
        remedy = "Check that its folder exists and may be written, and that no viewer holds the file open."
        raise InputError(f"{path}: cannot be written ({error.strerror}). {remedy}") from None


def _only_cut(path: Path) -> bool:
    """Tell whether every line holds together, up to where the file ends without a seal."""
    chain = follow_chain(path)
    return chain.cut and chain.lines > 0


def _replayed(recording: Recording) -> ResultJson:
    """Replay a test that stored no result, to get its cycles."""
    try:
        return replay(recording.path).result
    except InputError:
        raise
    except Exception:  # its last event may be what brought the process down
        return unjudged_document(recording)


def _as_aborted(replayed: ResultJson, recording: Recording) -> ResultJson:
    """A result that was never sealed was never given out, whatever the bytes before the cut amount to."""
    cut = recording.cut_short()
    document = replayed | {"cycles": [cycle | {"used": False} for cycle in replayed["cycles"]]}
    document |= {"verdict": cut["verdict"], "reasons": cut["reasons"], "result": None, "limit": None}
    document |= {"budgets": {}, "results": {}, "limits": {}}
    if "points" in replayed:
        document["points"] = [point | {"limits": {}} for point in replayed["points"]]
    return document
