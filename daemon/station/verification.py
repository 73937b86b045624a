"""Whether recordings are as they were sealed: each by itself, and a whole archive as one chain of seals.

The chain and the seal decide that. A recording that passes is then replayed. If today's rules judged it, its bytes must
give the stored result. If other rules did, it is intact whatever the replay gives, and the finding notes what differs.

A test's corrections are part of it: if one of them was edited or removed, the test is `altered`.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...config import messages
from ...config.notices import InputError, Notice
from ..metrology.errors import MetrologyError
from ..people.log import SealedLog
from ..people.log_checks import ends_in_mid_line, log_faults, marks_in
from ..records import corrections, disk, seals
from ..records.archive import Archive
from ..records.chain import Chain, follow_chain
from ..records.keys import PUBLIC_NAME
from ..records.recorder import CHAIN_KEY
from ..records.recording import Recording, is_recording
from ..records.seals import Seal
from .findings import Finding as Finding  # these five keep their first home
from .findings import FindingJson as FindingJson
from .findings import IntegrityName as IntegrityName
from .findings import SealJson as SealJson
from .findings import State as State
from .judging_again import amendment_judged_again, judged_again

_LOOK_BYTES = 1 << 20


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
        return amendment_judged_again(judged_again(found, recording), recording)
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
