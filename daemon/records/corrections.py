"""What was sealed about a test after its end: amendments, an annulment and approvals.

A test's corrections lie beside its recording, in `<id>.corrections`. Each is two lines: the record, and a seal that
takes its place in the station's chain like any test's. The record names the seal that it follows, which is the test's
own or that of the correction before it. So none can be dropped, reordered or moved to another test unseen.

Reading believes the file, as `Recording` does. Whether it is as it was sealed is the question that `verify` answers.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from enum import StrEnum, auto
from pathlib import Path
from typing import Any, NotRequired, cast

from typing_extensions import TypedDict

from ...config import messages
from ...config.notices import Notice, unreadable
from ..documents import AttemptJson, ChangeJson, CorrectionJson, ResultJson, SignedInJson
from .recording import LONGEST_LINE_BYTES, Recording
from .seals import LONGEST_BYTES, Seal, parse_seal

SUFFIX = ".corrections"
FORMAT = 1
MOST_CORRECTIONS = 100  # of one test
PARTICULARS = ("vehicle", "vin", "customer")  # the options that bear on no verdict, and so may be changed
_MARK = "+"  # between a test's id and a correction's number, in the id of the correction's seal
_TYPES = {"test": str, "follows": str, "kind": str, "made": str, "by": str, "changes": dict}


class Kind(StrEnum):
    AMENDMENT = auto()
    ANNULMENT = auto()
    APPROVAL = auto()


class RecordJson(TypedDict):
    """A correction as it is sealed. Its line adds `correction` and `format`."""

    software: str
    test: str
    follows: str
    kind: str
    made: str
    by: str
    reason: str | None
    changes: dict[str, ChangeJson]
    earlier_attempts: NotRequired[list[AttemptJson]]  # of the vehicle that the test now names
    signed_in: NotRequired[SignedInJson]
    package: NotRequired[str]
    result: NotRequired[ResultJson]  # if an added option had the test judged again


@dataclass(frozen=True)
class Correction:
    record: RecordJson
    line: bytes
    seal: Seal

    def as_json(self) -> CorrectionJson:
        record = self.record
        described: CorrectionJson = {
            "kind": record["kind"],
            "made": record["made"],
            "by": record["by"],
            "reason": record.get("reason"),
            "changes": record["changes"],
            "seal": self.seal.fingerprint,
        }
        if "signed_in" in record:
            described["signed_in"] = record["signed_in"]
        return described


def corrections_path(recording: Path) -> Path:
    return recording.with_suffix(SUFFIX)


def seal_id(test_id: str, number: int) -> str:
    return f"{test_id}{_MARK}{number}"


def corrected_test(sealed_id: str) -> str | None:
    """Tell which test a correction's seal is about. A test's own seal gives None."""
    return sealed_id.rpartition(_MARK)[0] or None


def encode(record: RecordJson) -> bytes:
    return json.dumps({"correction": "sootline", "format": FORMAT, **record}, separators=(",", ":")).encode() + b"\n"


def read_corrections(recording: Path) -> list[Correction]:
    """Return a test's corrections, oldest first. One that is damaged beyond reading is left out."""
    return [each for each in read_file(corrections_path(recording)) if each]


def read_file(path: Path) -> Iterator[Correction | None]:
    """Yield each correction of a file, or None for two lines that are not one."""
    try:
        with path.open("rb") as file:
            for _ in range(MOST_CORRECTIONS + 1):
                if not (line := file.readline(LONGEST_LINE_BYTES)):
                    return
                yield _parsed(line, file.readline(LONGEST_BYTES))
    except FileNotFoundError:
        return
    except OSError as error:
        raise unreadable(path, error) from None


def first_fault(found: Sequence[Correction | None], test: Seal, keys: Set[str]) -> str | None:
    """Say how a test's corrections depart from what the station sealed, if they do."""
    before = test
    for number, each in enumerate(found, 1):
        if each is None:
            return f"its correction {number} is damaged"
        if not each.seal.genuine or each.seal.sha256 != hashlib.sha256(each.line).hexdigest():
            return f"its correction {number} is not what was sealed"
        if each.seal.key not in keys:
            return f"its correction {number} was sealed with another key, {each.seal.key[:16]}, not by this station"
        if each.seal.id != seal_id(test.id, number) or each.record["follows"] != before.fingerprint:
            return f"its correction {number} is out of place: one was dropped, moved, or taken from another test"
        before = each.seal
    return None


def standing_result(path: Path) -> ResultJson:
    """Return a test's result as it stands today: the stored one, with its corrections applied."""
    return with_corrections(Recording(path).outcome(), path)


def with_corrections(result: ResultJson, recording: Path) -> ResultJson:
    """Apply the corrections that lie beside a recording. If one cannot be read, no verdict stands: it may annul."""
    read = list(read_file(corrections_path(recording)))
    standing = corrected(result, [each for each in read if each])
    if all(read):
        return standing
    reasons = [messages.as_json(Notice("corrections_damaged"))]
    withheld: ResultJson = {**standing, "verdict": "invalid", "reasons": reasons, "result": None, "limit": None}
    withheld |= {"results": {}, "limits": {}, "approved_by": None}
    return withheld


def corrected(result: ResultJson, corrections: Sequence[Correction]) -> ResultJson:
    """Apply corrections to a stored result. A result that has none is returned as it is."""
    if not corrections:
        return result
    standing: ResultJson = result
    values: dict[str, object] = {}
    attempts = result.get("earlier_attempts")
    for each in corrections:
        standing = each.record.get("result", standing)
        attempts = each.record.get("earlier_attempts", attempts)
        values |= {key: change["new"] for key, change in each.record["changes"].items()}
    stored = standing.get("options")
    given = {**(stored if isinstance(stored, dict) else {}), **values}
    options: Any = {key: value for key, value in given.items() if value is not None and key != "verdict"}
    last = corrections[-1]
    amended: ResultJson = {
        **standing,
        "vehicle": options.get("vehicle"),
        "options": options,
        "recording": result.get("recording"),
        "corrections": [each.as_json() for each in corrections],
        "annulled": any(each.record["kind"] == Kind.ANNULMENT for each in corrections),
        "approved_by": last.record["by"] if last.record["kind"] == Kind.APPROVAL else None,
    }
    if attempts is not None:
        amended["earlier_attempts"] = attempts
    return amended


def _parsed(line: bytes, seal_line: bytes) -> Correction | None:
    try:
        record = json.loads(line)
        whole = (
            all(type(record[name]) is kind for name, kind in _TYPES.items())
            and all(change.keys() >= {"old", "new"} for change in record["changes"].values())
            and isinstance(record.get("result", {}), dict)
        )
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    seal = parse_seal(seal_line)
    return Correction(cast(RecordJson, record), line, seal) if whole and seal else None
