"""Amending, annulling and approving a finished test. Each seals a further record, and edits nothing.

Only a test that verifies as intact takes one. A particular, such as the plate, may be changed. An option that bears on
the verdict may only be added where it was missing, and the procedure then judges the recorded events again, with all
its doubts. Nothing here can change what an instrument read or what was typed in as a reading.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ...config import messages
from ...config.notices import InputError, Notice
from ..documents import ChangeJson, ResultJson, value_at, vin_of
from ..metrology.decisions import Verdict
from ..people.accounts import Accounts
from ..people.roles import ANYBODY, SUPERVISING, Caller, Proof
from ..procedures import catalog
from ..procedures.option_groups import flag
from ..records.archive import Archive
from ..records.corrections import MOST_CORRECTIONS, PARTICULARS, Kind, RecordJson, corrected, standing_result
from ..records.recording import Recording
from .plan import software_version
from .policy import Forbidden, stated_text
from .replay import judged_with
from .retests import earlier_attempts
from .rules import RULES_VERSION
from .verification import Finding, verify

LONGEST_NAME = 200  # characters, as for a test's own particulars
LONGEST_REASON = 500
# Where today's rules differ from a test's own in one of these, they read its data otherwise.
_MEASURED = ("verdict", "result:", "result.value", "result.expanded_uncertainty", "results")


class CorrectionError(InputError):
    """`notice` is the same refusal in a form that can be translated."""

    def __init__(self, code: str, /, **facts: Any) -> None:
        self.notice = Notice(f"correction.{code}", **facts)
        super().__init__(messages.say(self.notice))


class ForbiddenCorrectionError(CorrectionError):
    """The station's policy, or a person's role, does not allow it."""


@dataclass(frozen=True)
class _Test:
    """A test that is intact and may be corrected, as it stands."""

    path: Path
    finding: Finding
    result: ResultJson


def amend(
    archive: Archive,
    path: Path,
    values: Mapping[str, Any],
    *,
    by: str,
    reason: str,
    seen: int | None = None,
    caller: Caller = ANYBODY,
) -> ResultJson:
    """Change particulars, or add options, and return the result as it then stands. An empty text removes a particular.

    `seen` is the number of corrections that the caller knows of. If there are more, nothing is sealed.
    """
    if not values:
        raise CorrectionError("nothing_given")
    test = _open(archive, path, seen)
    if not takes_amendments(test.result):
        raise CorrectionError("of_check", test=test.finding.id)
    record = _record(archive, test, Kind.AMENDMENT, by, reason, caller)
    added = {key: value for key, value in values.items() if key not in PARTICULARS}
    record["changes"] = _changed_particulars(test, values)
    if added:
        _judge_again(test, added, record)
    if not record["changes"]:
        raise CorrectionError("no_change", test=test.finding.id)
    if record["changes"].keys() & {"vehicle", "vin"}:
        _look_for_attempts(archive, test.result, record)
    return _seal(archive, test, record)


def annul(
    archive: Archive, path: Path, *, by: str, reason: str, seen: int | None = None, caller: Caller = ANYBODY
) -> ResultJson:
    """Withdraw a test for good. It stays in the archive, and is marked wherever it is shown."""
    test = _open(archive, path, seen, last=True)
    return _seal(archive, test, _record(archive, test, Kind.ANNULMENT, by, reason, caller))


def approve(
    archive: Archive,
    path: Path,
    *,
    by: str,
    reason: str | None = None,
    seen: int | None = None,
    caller: Caller = ANYBODY,
) -> ResultJson:
    """Authorise a test as it stands. The approval lapses with the next amendment."""
    test = _open(archive, path, seen)
    if approver := test.result.get("approved_by"):
        raise CorrectionError("approved_already", test=test.finding.id, name=approver)
    return _seal(archive, test, _record(archive, test, Kind.APPROVAL, by, reason, caller))


def takes_amendments(result: ResultJson) -> bool:
    """A check of an instrument has no vehicle, and so nothing to amend."""
    definition = catalog.definitions().get(str(result["procedure"]))
    return not (definition and definition.checks_instrument)


def addable(path: Path, result: ResultJson) -> list[str]:
    """List the options that an amendment may add to a test, given its recording and its result as it stands."""
    return [key for key in _added_later(result) if _bar_to_adding(key, path, result) is None]


def _open(archive: Archive, path: Path, seen: int | None, *, last: bool = False) -> _Test:
    """`last` marks an annulment, for which there is always room."""
    finding = verify(path, archive.public_keys())
    if not finding.intact:
        raise CorrectionError("not_intact", test=finding.id, finding=finding.detail.rstrip("."))
    result = corrected(Recording(path).outcome(), finding.corrections)
    if result.get("annulled"):
        raise CorrectionError("annulled_already", test=finding.id)
    if seen not in (None, len(finding.corrections)):
        raise CorrectionError("overtaken", test=finding.id)
    if not last and len(finding.corrections) >= MOST_CORRECTIONS - 1:
        raise CorrectionError("too_many", test=finding.id, most=MOST_CORRECTIONS - 1)
    return _Test(path, finding, result)


def _record(archive: Archive, test: _Test, kind: Kind, by: str, reason: str | None, caller: Caller) -> RecordJson:
    name = _tidy(by, "by", LONGEST_NAME)
    why = _tidy(reason or "", "reason", LONGEST_REASON)
    if name is None:
        raise CorrectionError("needs_name")
    if why is None and kind is not Kind.APPROVAL:
        raise CorrectionError("needs_reason")
    if kind is not Kind.AMENDMENT:
        name = _supervisor(archive, name, caller)
    finding = test.finding
    follows = finding.corrections[-1].seal if finding.corrections else finding.seal
    assert follows is not None
    record: RecordJson = {
        "software": software_version(),
        "test": finding.id,
        "follows": follows.fingerprint,
        "kind": kind.value,
        "made": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "by": name,
        "reason": why,
        "changes": {},
    }
    if caller.proof is not Proof.NONE:
        record["signed_in"] = caller.as_json()
    return record


def _supervisor(archive: Archive, name: str, caller: Caller) -> str:
    """Return the name to seal. Where there are users, it is a supervisor's, or that of a token with such a role."""
    roster = Accounts(archive).roster()
    if not roster.sign_in or (name == caller.name and caller.role in SUPERVISING):
        return name
    named = roster.user(name)
    if named is None or named.role not in SUPERVISING:
        raise ForbiddenCorrectionError("no_supervisor", name=name)
    return named.name


def _seal(archive: Archive, test: _Test, record: RecordJson) -> ResultJson:
    if not archive.correct(test.path, record, len(test.finding.corrections) + 1):
        raise CorrectionError("overtaken", test=test.finding.id)
    return standing_result(test.path)


def _tidy(text: str, key: str, longest: int) -> str | None:
    if len(text) > longest:
        raise CorrectionError("too_long", option=key, most=longest)
    return stated_text(" ".join(text.encode(errors="replace").decode().split()))


def _changed_particulars(test: _Test, values: Mapping[str, Any]) -> dict[str, ChangeJson]:
    required = value_at(Recording(test.path).header, "station", "policy", "require")
    changes: dict[str, ChangeJson] = {}
    for key in (key for key in PARTICULARS if key in values):
        old: Any = test.result["options"].get(key)
        new = _tidy(values[key], key, LONGEST_NAME)
        if new is None and key == "vehicle" and (old or values[key].strip()):
            raise CorrectionError("needs_vehicle")
        if new is None and isinstance(required, list) and key in required:
            raise CorrectionError("required", test=test.finding.id, option=key)
        if new != old:
            changes[key] = {"old": old, "new": new}
    return changes


def _look_for_attempts(archive: Archive, result: ResultJson, record: RecordJson) -> None:
    """A mistyped plate hid the vehicle's earlier attempts, or brought in another's."""
    options: Any = {**result["options"], **{key: change["new"] for key, change in record["changes"].items()}}
    vin = vin_of(result | {"options": options})
    started = datetime.fromisoformat(str(result["started"]))
    procedure = str(result["procedure"])
    record["earlier_attempts"] = earlier_attempts(
        archive, procedure, options.get("vehicle"), vin, started, result["id"]
    )


def _judge_again(test: _Test, added: Mapping[str, Any], record: RecordJson) -> None:
    """Put the added options, and the result that they lead to, into the record."""
    result, finding = test.result, test.finding
    procedure = str(result["procedure"])
    catalog.definition(procedure)  # its package may have been removed
    for key in added:
        if refusal := _bar_to_adding(key, test.path, result):
            raise refusal
    newer = (finding.rules or 0) > RULES_VERSION
    if newer or finding.verdict_today is None or any(each.startswith(_MEASURED) for each in finding.differences):
        raise CorrectionError("other_rules", test=finding.id)
    before = {key: value for key in _added_later(result) if (value := value_at(result, "options", key)) is not None}
    again = judged_with(test.path, before | dict(added))
    options: Any = again["options"]
    record["changes"] |= {key: {"old": None, "new": options[key]} for key in added}
    record["changes"]["verdict"] = {"old": result["verdict"], "new": again["verdict"]}
    record["result"] = again
    if package := catalog.package_of(procedure):
        record["package"] = package


def _added_later(result: ResultJson) -> list[str]:
    definition = catalog.definitions().get(str(result["procedure"]))
    if definition is None:
        return []
    return [each.key for each in definition.options.described() if each.key in definition.added_later]


def _bar_to_adding(key: str, path: Path, result: ResultJson) -> CorrectionError | None:
    test = result["id"]
    if key not in _added_later(result):
        allowed = [flag(each) for each in (*PARTICULARS, *_added_later(result))]
        return CorrectionError("not_amendable", option=flag(key), procedure=result["procedure"], allowed=allowed)
    if result["verdict"] in (Verdict.INVALID, Verdict.ABORTED):
        return CorrectionError("no_result", test=test)
    if key == "limit" and (key in result["options"] or result["verdict"] != Verdict.MEASURED):
        return CorrectionError("has_limit", test=test)
    if key == "limit" and (header := Recording(path).header) and Forbidden.TYPED_LIMIT in header.get("forbidden", ()):
        return ForbiddenCorrectionError("limit_forbidden", test=test)
    if key in result["options"]:
        return CorrectionError("has_option", test=test, option=flag(key))
    return None
