"""Whether a record that is as it was sealed still gives its stored result, and what is said where it does not."""

import re
from dataclasses import replace

from ...config.notices import InputError
from ..documents import ResultJson
from ..metrology.decisions import Verdict
from ..metrology.errors import MetrologyError
from ..procedures import catalog
from ..records import corrections
from ..records.recording import Recording
from .differences import differences
from .findings import Finding, State
from .replay import Replay, judged_with, replay
from .rules import RULES_VERSION

_DIFFERENCES_SHOWN = 3


def amendment_judged_again(found: Finding, recording: Recording) -> Finding:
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


def judged_again(sealed: Finding, recording: Recording) -> Finding:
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
