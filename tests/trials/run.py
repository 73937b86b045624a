"""Runs every kind of vehicle, operator and fault on many seeds, and prints how often the verdict was wrong.

    python tests/trials/run.py --procedure smoke --kind 'probe-*' --seeds 3 --keep /tmp/failed

docs/trials.md describes the method.
"""

import argparse
import json
import os
import re
import sys
import traceback
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from functools import cache
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from trials.evidence import keeping_evidence  # noqa: E402
from trials.kinds import Kind  # noqa: E402
from trials.scoring import Outcome, Rates, Score, score  # noqa: E402

MANUAL = HERE.parents[1] / "docs" / "trials.md"
_COLUMNS = {
    "False passes": Outcome.FALSE_PASS,
    "False fails": Outcome.FALSE_FAIL,
    "Needless invalids": Outcome.NEEDLESS_INVALID,
    "Wrong values": Outcome.WRONG_VALUE,
    "Rightly invalid": Outcome.RIGHTLY_INVALID,
}


@cache
def all_kinds() -> tuple[Kind, ...]:
    modules = [import_module(f"trials.{path.stem}") for path in sorted(HERE.glob("*_kinds.py"))]
    return tuple(kind for module in modules for kind in module.KINDS)


def try_once(kind: Kind, seed: int, keep: Path | None = None) -> tuple[Outcome, str]:
    """A trial that goes wrong is run again to keep its files, since most trials need none."""
    try:
        outcome, detail = score(kind, kind.run(seed))
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return Outcome.CRASH, f"{error!r} at {place.filename}:{place.lineno}"
    if keep and outcome.is_wrong:
        folder = keep / re.sub(r"[^\w.-]+", "-", f"{kind.procedure}-{kind.name}-{seed}")
        with keeping_evidence(folder):
            trial = kind.run(seed)
        (folder / "result.json").write_text(json.dumps(trial.result, indent=1, default=str), encoding="utf-8")
    return outcome, detail


def _try_numbered(job: tuple[int, int, Path | None]) -> tuple[Outcome, str]:
    """A kind holds closures, which cannot be sent to another process. Its number can."""
    number, seed, keep = job
    return try_once(all_kinds()[number], seed, keep)


def _run(numbers: Sequence[int], seeds: range, processes: int, keep: Path | None) -> list[Score]:
    jobs = [(number, seed, keep) for number in numbers for seed in seeds]
    scores = []
    with ProcessPoolExecutor(processes) as pool:
        outcomes = pool.map(_try_numbered, jobs) if processes > 1 else map(_try_numbered, jobs)
        for (number, seed, _), (outcome, detail) in zip(jobs, outcomes, strict=True):
            scores.append(Score(all_kinds()[number], seed, outcome, detail))
            if sys.stderr.isatty():
                print(f"{len(scores)} of {len(jobs)} trials", end="\r", file=sys.stderr)
    return scores


def rates_table(scores: Sequence[Score]) -> str:
    """Markdown, padded so that it also reads well in a terminal."""
    procedures = sorted({each.kind.procedure for each in scores})
    groups = {name: [each for each in scores if each.kind.procedure == name] for name in procedures} | {"All": scores}
    rows = [["Procedure", "Kinds", "Trials", *_COLUMNS]]
    for name, group in groups.items():
        rates = Rates.of(group)
        counts = [rates.outcomes[outcome] for outcome in _COLUMNS.values()]
        cells = [f"{count} ({100 * count / rates.trials:.1f} %)" if count else "0" for count in counts]
        rows.append([name, str(rates.kinds), str(rates.trials), *cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def failures(scores: Sequence[Score]) -> Iterator[str]:
    groups = defaultdict(list)
    for each in scores:
        if each.outcome.is_wrong and (not each.kind.unrevealable or each.outcome is Outcome.CRASH):
            groups[each.kind.procedure, each.kind.name, each.outcome].append(each)
    for (procedure, name, outcome), group in groups.items():
        seeds = " ".join(str(each.seed) for each in group)
        yield f"{procedure} {name}: {outcome}, seeds {seeds}" + f" ({group[0].detail})" * bool(group[0].detail)


def unrevealable_table(scores: Sequence[Score]) -> str:
    groups = defaultdict(list)
    for each in scores:
        if each.kind.unrevealable:
            groups[each.kind.procedure, each.kind.name, each.kind.unrevealable].append(each.outcome)
    rows = [
        f"| {procedure} | {name} | {sum(each.is_wrong for each in outcomes)} of {len(outcomes)} | {why} |"
        for (procedure, name, why), outcomes in groups.items()
    ]
    return "\n".join(["| Procedure | Kind | Wrong | Why no signal shows it |", "|---|---|---|---|", *rows])


def publish(manual: Path, scores: Sequence[Score]) -> None:
    """Rewrite what stands between the manual's marks."""
    seeds = [each.seed for each in scores]
    sections = {
        "rates": f"Seeds {min(seeds)} to {max(seeds)} of each kind:\n\n{rates_table(scores)}",
        "unrevealable": unrevealable_table(scores),
    }
    text = manual.read_text(encoding="utf-8")
    for name, content in sections.items():
        before, opening, rest = text.partition(f"<!-- {name} -->")
        _, closing, after = rest.partition(f"<!-- end of {name} -->")
        if not closing:
            raise SystemExit(f"{manual}: put back the marks <!-- {name} --> and <!-- end of {name} -->.")
        text = f"{before}{opening}\n{content}\n{closing}{after}"
    manual.write_text(text, encoding="utf-8")


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number above 0")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--procedure", action="append", default=[], metavar="NAME", help="only this procedure; may be repeated")
    add("--kind", action="append", default=[], metavar="NAME", help="only this kind; * is any text; may be repeated")
    add("--seeds", type=_count, default=20, metavar="N", help="seeds of each kind (20)")
    add("--first-seed", type=int, default=1, metavar="N", help="the first of them (1)")
    add("--processes", type=_count, default=os.cpu_count() or 1, metavar="N", help="default: one for each core")
    add("--keep", type=Path, metavar="DIR", help="keep each wrong trial's result, and its trace or recording")
    add("--list", action="store_true", help="name the kinds, and run none")
    add("--publish", action="store_true", help="rewrite the tables in docs/trials.md")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    given = parser.parse_args(arguments)
    if given.publish and (given.procedure or given.kind):
        parser.error("--publish needs every kind. Leave out --procedure and --kind.")
    chosen = {
        number: kind
        for number, kind in enumerate(all_kinds())
        if kind.procedure in (given.procedure or [kind.procedure])
        and any(fnmatchcase(kind.name, pattern) for pattern in given.kind or ["*"])
    }
    if not chosen:
        parser.error("no kind fits. --list, given alone, names them all.")
    if given.list:
        print("\n".join(f"{kind.procedure} {kind.name}" for kind in chosen.values()))
        return 0
    scores = _run(list(chosen), range(given.first_seed, given.first_seed + given.seeds), given.processes, given.keep)
    if wrong := list(failures(scores)):
        print(*wrong, sep="\n", end="\n\n")
    if any(kind.unrevealable for kind in chosen.values()):
        print("Counted apart:", unrevealable_table(scores), sep="\n\n", end="\n\n")
    print(rates_table(scores), end="\n\n")
    if given.publish:
        publish(MANUAL, scores)
    missed = Rates.of(scores).shortfalls()
    print(f"Missed: {'; '.join(missed)}." if missed else "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
