"""The API returns the documents that the commands print with `--json`, with their keys as attributes."""

import io
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from keyword import iskeyword
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ...config.documents import suggest
from ...config.messages import ENGLISH
from ..documents import ComparisonJson, ResultJson, ViewJson
from ..station.rules import RULES_VERSION

if TYPE_CHECKING:
    from ..station.replay import Replay

EXIT_STATUS = {"pass": 0, "conditional_pass": 0, "measured": 0, "fail": 1, "conditional_fail": 1}
ALTERED, UNREADABLE, NO_RESULT = 1, 2, 3


class Record(Mapping[str, Any]):
    """A record is a JSON object that cannot be changed, and whose keys are attributes at every depth.

    A key that is no Python name is read with brackets. One that is a Python keyword also answers to `class_`.

    >>> record = Record({"options": {"class": "lpg"}, "cycles": [{"peak": 0.43}]})
    >>> record.cycles[0].peak, record.options.class_, record["options"]["class"], record.get("limit")
    (0.43, 'lpg', 'lpg', None)
    """

    _json: Mapping[str, Any]

    def __init__(self, document: Mapping[str, Any], **attributes: Any) -> None:
        # A procedure may have a key such as `values`, which must come before the method of that name.
        shadowed = {name: _wrapped(document[name]) for name in ("get", "items", "keys", "values") if name in document}
        vars(self).update(shadowed, _json=document, **attributes)

    def as_json(self) -> dict[str, Any]:
        """Return a copy made of plain dicts and lists. It equals what the command prints with `--json`."""
        return cast(dict[str, Any], json.loads(json.dumps(self._json)))

    def __getattr__(self, name: str) -> Any:
        document = vars(self).get("_json", {})  # it is missing while `pickle` rebuilds a record
        key = name[:-1] if name.endswith("_") and iskeyword(name[:-1]) else name
        if key not in document:
            advice = suggest(name, document) if document else "It is empty."
            raise AttributeError(f"this {type(self).__name__} has no key `{name}`. {advice}")
        return self[key]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed. `as_json()` gives a copy that can.")

    def __getitem__(self, key: str) -> Any:
        return _wrapped(self._json[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._json)

    def __len__(self) -> int:
        return len(self._json)

    def __eq__(self, other: object) -> bool:
        return self.as_json() == (other.as_json() if isinstance(other, Record) else other)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(key for key in self._json if key.isidentifier())]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.as_json()})"


def _wrapped(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_wrapped(each) for each in value]
    return Record(value) if isinstance(value, Mapping) else value


class Result(Record):
    """This is the result document of one test. `str(result)` is what the command shows, in the language of `lang`."""

    id: str
    verdict: str
    reasons: list[Record]
    warnings: list[Record]
    cycles: list[Record]
    recording: str
    _language: str

    def __init__(self, document: ResultJson, language: str = ENGLISH, **attributes: Any) -> None:
        super().__init__(document, _language=language, **attributes)

    @property
    def document(self) -> ResultJson:
        """Return `as_json()` with the type that lets a type checker follow its keys."""
        return cast(ResultJson, self.as_json())

    @property
    def exit_status(self) -> int:
        """Return the command's exit status: 0 for a pass or a plain measurement, 1 for a fail, and otherwise 3."""
        return EXIT_STATUS.get(self.verdict, NO_RESULT)

    def __str__(self) -> str:
        from rich.console import Console

        from ..reports.terminal import print_result

        page = io.StringIO()
        console = Console(file=page, width=120, color_system=None, force_jupyter=False, markup=False, emoji=False)
        print_result(console, self.document, self._language)
        return page.getvalue().strip("\n")

    def __repr__(self) -> str:
        value = f": {self.result.text}" if self.result else ""
        return f"<{type(self).__name__} {self.id}, {self.procedure}, {self.verdict}{value}>"


class Replayed(Result):
    """This is the result of a replay. It has `differences` and `rejudged` as attributes even where its JSON lacks them.

    A replay does not look at the seal. Only `verify` tells whether a recording is as it was made.
    """

    differences: list[str]  # from the stored result; empty for a trace, and where `rejudged` makes them expected
    rejudged: bool  # another option, profile or station took the place of the recorded one
    _replay: "Replay | None"  # None for a trace

    def __init__(self, document: ResultJson, language: str, replay: "Replay | None" = None) -> None:
        added = _comparison(replay) if replay else {}
        always = {"differences": list(added.get("differences", ())), "rejudged": added.get("rejudged", False)}
        super().__init__(cast(ResultJson, {**document, **added}), language, _replay=replay, **always)

    @property
    def exit_status(self) -> int:
        """Return 3 where the replay's verdict could be taken for the issued one, and is not."""
        replay = self._replay
        if replay is None or replay.stored is None or not self.differences:
            return super().exit_status
        agrees = replay.rules != RULES_VERSION and self.verdict == replay.stored.get("verdict")
        return super().exit_status if agrees else NO_RESULT

    @property
    def remark(self) -> str:
        """Say how the replay compares with the stored result, or where a trace was recorded."""
        from ..reports.replays import compared
        from ..reports.wording import Words

        words = Words(self._language)
        return compared(self._replay, words) if self._replay else words("replay.recorded_as", path=self.recording)


def _comparison(replay: "Replay") -> ComparisonJson:
    """Return the keys that keep a replay's document from passing for the stored one, where it is not."""
    stored: ComparisonJson = {
        "stored_verdict": replay.stored.get("verdict") if replay.stored else None,
        "stored_rules": replay.rules,
    }
    if replay.rejudged:
        return {"rejudged": True, **stored}
    return {"differences": replay.differences, **stored} if replay.differences else {}


class View(Record):
    """A view is what the operator should see now, as the HTTP API gives it. `prompt.message` is the sentence."""

    state: str
    prompt: Record
    confirm: bool  # the prompt is a question
    asks_value: bool  # its answer is a value
    refusal: str | None  # why the last value that was given to this question would not do; it is no key of the JSON

    def __init__(self, document: ViewJson, refusal: str | None = None) -> None:
        super().__init__(document, refusal=refusal)


class Verification(Record):
    """This is what `verify` found. It is true only if it is `intact`."""

    intact: bool  # nothing is altered, missing or unreadable
    tests: list[Record]
    exit_status: int  # 0 intact; 1 altered or missing; 2 unreadable; 3 a fault in the program stopped a replay
    folder: Path  # this and `warnings` are no keys of the JSON
    warnings: list[str]

    def __init__(self, tests: Sequence[Mapping[str, Any]], folder: Path, warnings: list[str]) -> None:
        states = {test["state"] for test in tests}
        status = ALTERED if states & {"altered", "missing"} else UNREADABLE if "unreadable" in states else 0
        unchecked = any(test["replay_crashed"] and test["rules"] == RULES_VERSION for test in tests)
        document = {"format": 1, "intact": not status, "rules": RULES_VERSION, "tests": tests}
        super().__init__(document, exit_status=status or NO_RESULT * unchecked, folder=folder, warnings=warnings)

    def __bool__(self) -> bool:
        return self.intact


@dataclass(frozen=True)
class WrittenReport:
    """This tells of a report that was written. It can be used wherever a path can."""

    path: Path
    recording: Path
    fault: str | None  # what is wrong with the recording; the report then states no result

    @property
    def intact(self) -> bool:
        return self.fault is None

    def __fspath__(self) -> str:
        return str(self.path)
