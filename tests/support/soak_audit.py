"""What the soak run holds against the service. Each function gives its complaints, and none if all is well."""

from dataclasses import dataclass
from typing import NamedTuple

from .soak_vehicles import KINDS

VERDICTS = ("pass", "fail")
_LEAST_JUDGED = 0.9  # a service that called every test invalid would never be wrong


class Usage(NamedTuple):
    megabytes: float
    threads: int
    files: int


MOST_GROWTH = Usage(megabytes=2, threads=4, files=4)


@dataclass
class Visit:
    """One vehicle's test, as the client knows it."""

    number: int
    truth: float
    limit: float
    id: str | None = None
    result: dict | None = None
    procedure: str = "smoke"

    @property
    def verdict(self):
        return self.result and self.result["verdict"]

    @property
    def cut(self):
        """By a restart."""
        return self.verdict == "aborted" and self.reasons[0] in ("aborted_by_shutdown", "recording_cut")

    @property
    def reasons(self):
        return [reason["code"] for reason in self.result["reasons"]]


def wrong_verdicts(visits):
    return [
        f"{each.id}: {each.verdict}, with a true {each.truth:.3f} and a limit of {each.limit}"
        for each in visits
        if each.verdict not in (None, "invalid", "aborted", "pass" if each.truth <= each.limit else "fail")
    ]


def errors(visits):
    """Each judged test, and how far its value lies from the truth."""
    return [(each, each.result["result"]["value"] - each.truth) for each in visits if each.verdict in VERDICTS]


def wrong_values(visits):
    return [
        f"{each.id}: {error:+.3f} from the true {each.truth:.3f}"
        for each, error in errors(visits)
        if not abs(error) <= KINDS[each.procedure].tolerance
    ]


def lost_records(visits, kept, verified):
    """`kept` has the results that the service gives at the end, and `verified` the state of each recording, by id."""
    started = {each.id: each for each in visits}
    return [
        *(f"{test}: gone" for test in started if not kept.get(test)),
        *(f"{test}: changed" for test, each in started.items() if kept.get(test) and kept[test] != each.result),
        *(f"{test}: not in the archive" for test in started.keys() - verified.keys()),
        *(f"{test}: {state}" for test, state in verified.items() if state != "intact"),
        *(f"{test}: nobody was told of it" for test in verified.keys() - started.keys()),
    ]


def growth(first, last):
    return [
        f"{name}: from {before:g} to {after:g}"
        for name, before, after, most in zip(Usage._fields, first, last, MOST_GROWTH, strict=True)
        if after - before > most
    ]


def unjudged(visits):
    whole = [each for each in visits if each.result and not each.cut]
    complaints = [f"{each.id}: {', '.join(each.reasons)}" for each in whole if each.verdict == "aborted"]
    for procedure in KINDS:
        judged = [each.verdict in VERDICTS for each in whole if each.procedure == procedure]
        if sum(judged) < _LEAST_JUDGED * len(judged):
            complaints.append(f"only {sum(judged)} of {len(judged)} {procedure} tests had a verdict")
    return complaints
