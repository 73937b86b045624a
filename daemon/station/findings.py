"""What a verification finds of one record, and the same as JSON."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from typing_extensions import TypeAliasType, TypedDict

from ..documents import VerdictName
from ..records.corrections import Correction
from ..records.seals import Seal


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
