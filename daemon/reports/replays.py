"""This says in words how a replay compares with the result that was stored."""

from ..station.replay import Replay
from ..station.rules import RULES_VERSION
from .wording import Words

_DIFFERENCES_SHOWN = 20


def compared(again: Replay, words: Words) -> str:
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
