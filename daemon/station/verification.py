"""Whether recordings are as they were sealed: each by itself, and a whole archive as one chain of seals.

The chain and the seal decide that. A recording that passes is then replayed. If today's rules judged it, its bytes must
give the stored result. If other rules did, it is intact whatever the replay gives, and the finding notes what differs.

A test's corrections are part of it: if one of them was edited or removed, the test is `altered`.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from typing_extensions import TypeAliasType, TypedDict

from ...config import messages
from ...config.notices import InputError, Notice
from ..documents import ResultJson, VerdictName
from ..metrology.decisions import Verdict
from ..metrology.errors import MetrologyError
from ..people.log import SealedLog
from ..people.log_checks import ends_in_mid_line, log_faults, marks_in
from ..procedures import catalog
from ..records import corrections, disk, seals
from ..records.archive import Archive
from ..records.chain import Chain, follow_chain
from ..records.corrections import Correction
from ..records.keys import PUBLIC_NAME
from ..records.recorder import CHAIN_KEY
from ..records.recording import Recording, is_recording
from ..records.seals import Seal
from .differences import differences
from .replay import Replay, judged_with, replay
from .rules import RULES_VERSION

_DIFFERENCES_SHOWN = 3
_LOOK_BYTES = 1 << 20


class State(StrEnum):
    INTACT = "intact"
    ALTERED = "altered"
    MISSING = "missing"  # a seal names it, and no file holds it
    UNREADABLE = "unreadable"
    RUNNING = "running"
    INTERRUPTED = "interrupted"  # by a crash; it has no seal yet, and so no verdict


IntegrityName = TypeAliasType("IntegrityName", str)


class SealJson(TypedDict):
    """A seal that is genuine, and was made with a trusted key."""

    number: int
    """Its place in the station's chain of seals."""
    fingerprint: str
    sealed: str
    """When it was made, in ISO 8601."""
    key: str
    recovered: bool
    """Whether the test was sealed only after a crash had cut it short."""


class FindingJson(TypedDict):
    """Whether a recording is as it was sealed, and how today's rules judge its bytes."""

    id: str
    recording: str | None
    state: IntegrityName
    detail: str | None
    seal: SealJson | None
    rules: int | None
    """The version of the rules that judged the test. It is null unless the seal holds."""
    verdict_today: VerdictName | None
    """The verdict of a replay under today's rules. It is null if there was no replay."""
    differences: list[str]
    """Where that replay departs from the stored result. Under other rules, this is no alteration."""
    replay_crashed: bool
    """Whether a fault in the program stopped the replay."""
    corrections: list[SealJson]
    """The seals of its amendments, approvals and annulment, oldest first."""


@dataclass(frozen=True)
class Finding:
    state: State
    id: str
    path: Path | None = None
    detail: str = ""
    seal: Seal | None = None  # only if it is genuine, and by a trusted key
    rules: int | None = None  # the version that judged it; only if the seal holds
    verdict_today: str | None = None  # the replay's; None if there was none
    differences: tuple[str, ...] = ()  # between the stored result and the replay's
    crashed: bool = False  # a fault in the program kept it from replaying the recording
    corrections: tuple[Correction, ...] = ()  # only if all of them hold
    ledger_broken: bool = False  # so a correction of it may have been removed unseen

    @property
    def intact(self) -> bool:
        return self.state is State.INTACT

    def as_json(self) -> FindingJson:
        return {
            "id": self.id,
            "recording": str(self.path) if self.path else None,
            "state": self.state.value,
            "detail": self.detail or None,
            "seal": _seal_json(self.seal) if self.seal else None,
            "rules": self.rules,
            "verdict_today": self.verdict_today,
            "differences": list(self.differences),
            "replay_crashed": self.crashed,
            "corrections": [_seal_json(each.seal) for each in self.corrections],
        }


def _seal_json(seal: Seal) -> SealJson:
    return {
        "number": seal.number,
        "fingerprint": seal.fingerprint,
        "sealed": seal.sealed,
        "key": seal.key,
        "recovered": seal.recovered,
    }


def verify(path: Path, keys: Set[str]) -> Finding:
    """Check the chain, check the seal against the trusted public `keys`, and see how today's rules judge the bytes."""
    issued: list[Seal] = []
    if home := Archive.holding(path):
        with suppress(OSError, InputError):  # a copy that cannot be written is checked as it is
            home.finish_correction()
        with suppress(OSError):
            issued = home.ledger.naming(path.stem)  # before the files, so that each of these seals is in them by now
    found = _verify(path, keys, [seal for seal in issued if seal.key in keys and seal.genuine], replays=True)
    return _with_later_seals(found, home) if home and found.intact else found


def _with_later_seals(found: Finding, home: Archive) -> Finding:
    """A correction that was removed with its line in the ledger leaves a gap there, after the test's newest seal."""
    newest = found.corrections[-1].seal if found.corrections else found.seal
    assert newest is not None
    lost = home.sealed_after(newest).lost
    if any(each and corrections.corrected_test(each) == found.id for each in lost):
        detail = f"a correction of it has been removed, and so has its line in {home.ledger.path.name}"
        return replace(found, state=State.ALTERED, detail=detail, corrections=())
    if None not in lost:
        return found
    warning = (
        f"WARNING: {home.ledger.path.name} is missing, or is not whole after this test, so an annulment or an amendment"
        " may have been removed. Verify the whole folder, and restore that file from a backup"
    )
    return replace(found, ledger_broken=True, detail="; ".join(filter(None, (found.detail, warning))))


def _verify(path: Path, keys: Set[str], issued: Sequence[Seal], *, replays: bool) -> Finding:
    """`issued` holds the ledger's seals of this test's corrections, which show it if the newest were removed."""
    try:
        if path.exists() and not path.is_file():
            return Finding(State.UNREADABLE, path.stem, path, "it is not a file. Name a data folder with --data")
        chain = follow_chain(path)
        if not chain.lines and not _was_a_recording(path):
            return Finding(State.UNREADABLE, path.stem, path, "it is not a Sootline recording")
    except OSError as error:
        return Finding(State.UNREADABLE, path.stem, path, f"it cannot be read ({error.strerror})")
    seal = chain.seal
    if seal is None:
        return Finding(State.ALTERED, path.stem, path, _where_it_breaks(chain))
    if not seal.genuine:
        return Finding(State.ALTERED, path.stem, path, "the seal does not match its signature")
    found = Finding(State.ALTERED, seal.id, path, seal=seal if seal.key in keys else None)
    if seal.sha256 != chain.sha256:
        return replace(found, detail="the content is not what was sealed")
    if chain.more:
        return replace(found, detail="something was added after the seal")
    if not keys:
        detail = f"there is no key to check its seal against. Give the station's --data, or its {PUBLIC_NAME} as --key"
        return replace(found, state=State.UNREADABLE, detail=detail)
    if seal.key not in keys:
        remedy = f"If another station ran the test, give its {PUBLIC_NAME} as --key"
        return replace(found, detail=f"it was sealed with another key, {seal.key[:16]}, not by this station. {remedy}")
    try:
        found = _with_corrections(found, path, seal, keys, issued)
        if not (found.intact and replays):
            return found
        recording = Recording(path)
        return _amendment_judged_again(_judged_again(found, recording), recording)
    except (InputError, MetrologyError) as error:
        return replace(found, state=State.UNREADABLE, detail=f"the seal holds, but it does not replay: {error}")


def verification_document(path: Path, keys: Set[str]) -> bytes:
    """Verify a recording, and return the finding as JSON, for a caller in another process."""
    return json.dumps(verify(path, keys).as_json()).encode()


def verify_folder(archive: Archive, keys: Set[str]) -> Iterator[Finding]:
    """Do as `verify_archive` does, for a folder that a user has named, and so may be empty or unreadable."""
    if not (archive.ledger.path.exists() or archive.paths() or SealedLog(archive).begun):
        # A misspelt folder must not pass for an intact one.
        raise InputError(f"{archive.folder}: holds no tests. Name the data folder with --data, or name recordings.")
    try:
        yield from verify_archive(archive, keys)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read ({error.strerror}). Check its permissions.") from None


def verify_archive(archive: Archive, keys: Set[str], *, replays: bool = True) -> Iterator[Finding]:
    """Verify every recording, then report each test that should be there and is not. Tests may run meanwhile."""
    # The ledger is read first, so each of its seals has a file by the time that the folder is listed.
    issued = {seal.fingerprint: seal for seal in archive.ledger if seal.key in keys and seal.genuine}
    with suppress(OSError):  # this waits for a correction whose seal was just read
        archive.finish_correction()
    of_corrections = defaultdict[str | None, list[Seal]](list)
    for each in issued.values():
        of_corrections[corrections.corrected_test(each.id)].append(each)
    issued_sha256 = {seal.id: seal.sha256 for seal in issued.values()}
    found: dict[str, Seal] = {}
    places: dict[int, Finding] = {}
    accounted: set[str] = set()  # tests of which something has been said already
    for path in archive.paths():
        own = of_corrections.get(path.stem, [])
        finding = _unfinished(archive, path, issued_sha256) or _verify(path, keys, own, replays=replays)
        for seal in filter(None, (finding.seal, *(each.seal for each in finding.corrections))):
            found[seal.fingerprint] = seal
            if finding.intact and (first := places.setdefault(seal.number, finding)) is not finding:
                clash = f"it has the same place in the chain of seals, {seal.number}, as {first.path}"
                finding = replace(finding, state=State.ALTERED, detail=clash)
        # A crash explains a seal's absence only if the ledger has that seal, and so vouches for the content.
        if not finding.intact and (finding.state is not State.INTERRUPTED or path.stem in issued_sha256):
            accounted |= {finding.id, path.stem, *(each.id for each in own)}
        yield finding
    # While this ran, a running test may have been sealed, and after one that began too late to be listed.
    later = {seal.fingerprint: seal for seal in archive.ledger if seal.fingerprint not in issued and seal.key in keys}
    later = {fingerprint: seal for fingerprint, seal in later.items() if seal.genuine}
    yield from _missing((issued | found | later).values(), found.keys() | later.keys(), accounted)
    yield from _log_findings(SealedLog(archive), keys)


def _log_findings(log: SealedLog, keys: Set[str]) -> Iterator[Finding]:
    for fault in log_faults(log, keys, marks_in(log.archive.paths())):
        yield Finding(State.ALTERED if log.path.exists() else State.MISSING, "log", log.path, messages.say(fault))
    if ends_in_mid_line(log):
        yield Finding(State.INTERRUPTED, "log", log.path, messages.say(Notice("log_fault.torn")))


def _with_corrections(sealed: Finding, path: Path, seal: Seal, keys: Set[str], issued: Sequence[Seal]) -> Finding:
    """Decide on a recording whose own seal holds, by the seals of its corrections."""
    read = list(corrections.read_file(corrections.corrections_path(path)))
    if fault := corrections.first_fault(read, seal, keys):
        return replace(sealed, state=State.ALTERED, detail=fault)
    held = tuple(each for each in read if each)
    present = {each.seal for each in held}
    for each in issued:
        if corrections.corrected_test(each.id) == seal.id and each not in present:
            detail = f"a correction of it was given seal {each.number}, and has been removed"
            return replace(sealed, state=State.ALTERED, detail=detail)
    return replace(sealed, state=State.INTACT, corrections=held)


def _amendment_judged_again(found: Finding, recording: Recording) -> Finding:
    """Where an amendment had the test judged again, it is that result which stands, and which the bytes must give."""
    judging = [each.record for each in found.corrections if "result" in each.record]
    if not (judging and found.intact and found.verdict_today):
        return found
    stored = judging[-1]["result"]
    changes = {key: each["new"] for record in judging for key, each in record["changes"].items()}
    added = {key: value for key, value in changes.items() if key not in (*corrections.PARTICULARS, "verdict")}
    package = catalog.package_of(str(stored["procedure"]))
    same_rules = stored.get("rules") == RULES_VERSION and judging[-1].get("package") == package
    try:
        again = judged_with(recording.path, added)
    except (InputError, MetrologyError):
        if same_rules:
            raise
        again = recording.cut_short() | {"verdict": Verdict.INVALID.value}
    lines = tuple(differences(stored, again))
    found = replace(found, rules=stored.get("rules"), verdict_today=again["verdict"], differences=lines, detail="")
    if lines and same_rules:
        shown = "; ".join(lines[:_DIFFERENCES_SHOWN])
        detail = f"the seals hold, but the bytes do not give the amended result: {shown}"
        return replace(found, state=State.ALTERED, detail=detail)
    if lines:
        detail = f"other rules judged its amendment `{stored['verdict']}`, and that stands"
        return replace(found, detail=f"{detail}; today's would give `{again['verdict']}`")
    return found


def _judged_again(sealed: Finding, recording: Recording) -> Finding:
    """Replay a recording whose seal holds, and add what that shows to the finding."""
    found = replace(sealed, rules=recording.rules)
    # These two hold no verdict that the bytes would have to give.
    if found.seal and found.seal.recovered:
        return replace(found, detail="cut short by a crash, and sealed afterwards as aborted")
    if _stopped_by_a_fault(recording.result):
        return replace(found, detail="a fault in the program stopped the test, and it was sealed as aborted")
    try:
        again = replay(recording.path)
    except (InputError, MetrologyError):
        if absent := _package_is_absent(recording):
            return replace(found, detail=absent)
        raise
    except Exception as error:
        detail = f"the seal holds, but a fault in the program stopped its replay ({type(error).__name__})"
        return replace(found, crashed=True, detail=f"{detail}. `sootline replay` gives the details for a bug report")
    found = replace(found, verdict_today=again.result["verdict"], differences=tuple(again.differences))
    if again.stored and not again.differences:
        return found
    if again.stored and again.rules != RULES_VERSION:
        return replace(found, detail=_under_other_rules(again))
    if again.stored and (by_package := _under_another_package(again, recording)):
        return replace(found, detail=by_package)
    shown = "; ".join(again.differences[:_DIFFERENCES_SHOWN]) or "none is stored"
    detail = f"the seal holds, but the bytes do not give the stored result: {shown}"
    return replace(found, state=State.ALTERED, detail=detail)


def _stopped_by_a_fault(stored: ResultJson | None) -> bool:
    match stored:
        case {"verdict": Verdict.ABORTED, "result": None, "reasons": [{"code": "aborted_by_error"}]}:
            return True
    return False


def _under_other_rules(again: Replay) -> str:
    assert again.stored is not None
    then, today = again.stored.get("verdict"), again.result["verdict"]
    age = "older" if again.rules < RULES_VERSION else "newer"
    opening = f"{age} rules (version {again.rules}) judged it `{then}`, and that stands; today's ({RULES_VERSION})"
    if again.refusal:
        return f"{opening} would refuse it: {again.refusal.rstrip('.')}"
    if today != then:
        reasons = ", ".join(each["code"] for each in again.result["reasons"])
        return f"{opening} would give `{today}`" + (f" ({reasons})" if reasons else "")
    parts = dict.fromkeys(re.split(r"[.:\[]", each, maxsplit=1)[0] for each in again.differences)
    return f"{opening} give the same verdict, and differ in: {', '.join(parts)}"


def _under_another_package(again: Replay, recording: Recording) -> str | None:
    """The rules of a procedure that another package adds change with that package's version."""
    assert again.stored is not None and recording.header is not None
    then, today = recording.header.get("package"), catalog.package_of(recording.header["profile"]["procedure"])
    if then == today:
        return None
    verdict = again.stored.get("verdict")
    return (
        f"{then} judged it `{verdict}`, and that stands; {today or 'Sootline'} would give `{again.result['verdict']}`"
    )


def _package_is_absent(recording: Recording) -> str | None:
    """A test cannot be judged again if its package was removed, or is now a version that refuses it. Its seal holds."""
    if recording.header is None or not (package := recording.header.get("package")):
        return None
    procedure = recording.header["profile"]["procedure"]
    if procedure in catalog.definitions() and catalog.package_of(procedure) == package:
        return None
    verdict = recording.outcome()["verdict"]
    return f"{package} judged it `{verdict}`, and that stands; it cannot be judged again until that is installed"


def _unfinished(archive: Archive, path: Path, issued_sha256: dict[str, str]) -> Finding | None:
    try:
        if not (archive.is_unfinished(path) and path.is_file()):
            return None
        if disk.is_locked(path):
            return Finding(State.RUNNING, path.stem, path)
        chain = follow_chain(path)
    except OSError:
        return None
    if chain.cut and issued_sha256.get(path.stem, chain.sha256) == chain.sha256:
        return Finding(State.INTERRUPTED, path.stem, path, "cut short by a crash; it counts as aborted")
    return None


def _missing(known: Iterable[Seal], found: Set[str], accounted: Set[str]) -> Iterator[Finding]:
    named: dict[str, tuple[int, str]] = {}  # by fingerprint
    for seal in known:
        named[seal.fingerprint] = seal.number, seal.id
        if seal.previous_fingerprint and seal.previous_id:
            named[seal.previous_fingerprint] = seal.number - 1, seal.previous_id
    expected = 1
    for fingerprint, (number, test_id) in sorted(named.items(), key=lambda item: item[1]):
        if number > expected:
            numbers = f"{expected} to {number - 1}" if number > expected + 1 else expected
            yield Finding(State.MISSING, f"seal {numbers}", detail="no recording bears it")
        expected = number + 1
        if fingerprint not in found and test_id not in accounted:
            yield Finding(State.MISSING, test_id, detail=f"it was given seal {number}, and no recording bears that")


def _where_it_breaks(chain: Chain) -> str:
    if chain.next_line.endswith(b"\r\n"):
        return "its line ends were changed, as by an editor or a transfer in text mode"
    if not chain.more and not chain.next_line.endswith(b"\n"):
        return "it has no seal: the end was cut off, or the test never finished"
    if chain.next_line.startswith(seals.OPENING):
        return "the seal is damaged"
    return f"the chain breaks at line {chain.lines + 1}: a line was changed, added, dropped or moved there"


def _was_a_recording(path: Path) -> bool:
    """Tell a recording from another file, even if its first line was changed or dropped."""
    with path.open("rb") as file:
        start = file.read(_LOOK_BYTES)
    return CHAIN_KEY in start or seals.OPENING in start or (bool(start) and is_recording(path))
