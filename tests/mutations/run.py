"""Changes the code from accepted values to the verdict, in one small way at a time, and sees whether a test fails.

    python tests/mutations/run.py [--jobs N] [--list] [FILE ...]

It fails on a mutant that survives and is not in harmless.txt, and on an entry there that is no survivor.
docs/mutations.md says more.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import hunt
from mutants import mutants_of

ROOT = Path(__file__).resolve().parents[2]
HARMLESS = Path(__file__).with_name("harmless.txt")
PACKAGES = ("config", "daemon", "drivers", "simulators")

MUTATED = (
    "daemon/metrology/decisions.py",
    *(f"daemon/procedures/{name}.py" for name in ("conformity", "verdicts", "doubts", "limits")),
    *(f"daemon/procedures/{name}.py" for name in ("vehicle", "chosen_limits")),
    *(f"daemon/procedures/*/{name}.py" for name in ("acceptance", "tally", "budgets", "limits", "verdict")),
    *(f"daemon/procedures/smoke/{name}.py" for name in ("machine", "zeroing", "scale", "fitting")),
    "daemon/procedures/noise/rounding.py",
)
# Most of these modules runs before any value is accepted. Only their reading of the meter's zero is mutated.
ONLY_FUNCTIONS = {
    "daemon/procedures/smoke/machine.py": ("_reads_zero", "_zero_has_held", "_zero_after_is_within", "_has_cleared"),
    "daemon/procedures/smoke/zeroing.py": ("clean_air_k", "has_cleared"),
}
_PROCEDURES = "tests/daemon/procedures"
_SMOKE_OUTCOMES = tuple(
    f"{_PROCEDURES}/smoke/test_{name}.py" for name in ("entered", "countries", "doubts", "outcome", "zero")
)
NEAREST_TESTS = {
    "daemon/metrology/decisions.py": ("tests/daemon/metrology/test_decisions.py",),
    "daemon/procedures/conformity.py": (f"{_PROCEDURES}/test_conformity.py",),
    "daemon/procedures/doubts.py": (f"{_PROCEDURES}/test_conformity.py",),
    "daemon/procedures/limits.py": (f"{_PROCEDURES}/test_limits.py", f"{_PROCEDURES}/smoke/test_countries.py"),
    "daemon/procedures/check_filter/verdict.py": (f"{_PROCEDURES}/test_check_filter.py",),
    "daemon/procedures/verdicts.py": (f"{_PROCEDURES}/test_verdicts.py", f"{_PROCEDURES}/idle_gas/test_entered.py"),
    **{f"daemon/procedures/smoke/{name}.py": (f"{_PROCEDURES}/smoke/test_zero.py",) for name in ("machine", "zeroing")},
    **{
        f"daemon/procedures/smoke/{name}.py": _SMOKE_OUTCOMES
        for name in ("acceptance", "tally", "budgets", "limits", "verdict", "scale", "fitting")
    },
    **{f"daemon/procedures/{name}.py": _SMOKE_OUTCOMES for name in ("vehicle", "chosen_limits")},
}


def nearest_tests(file):
    """Unless the table has them, those in the folder that mirrors the module's."""
    return NEAREST_TESTS.get(file) or (Path("tests", file).parent.as_posix(),)


def matching(patterns):
    return [path.relative_to(ROOT).as_posix() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def chosen_files(filters):
    """A filter is a part of a mutated file's path, or the whole path of any other module."""
    usual = matching(MUTATED)
    chosen = [] if filters else usual
    for text in filters:
        found = [file for file in usual if text in file] or ([text] if (ROOT / text).is_file() else [])
        if not found:
            sys.exit(f"No mutated file has `{text}` in its path. They are:\n  " + "\n  ".join(usual))
        chosen += found
    return list(dict.fromkeys(chosen))


def chosen_mutants(file, source):
    mutants = list(mutants_of(file, source))
    if (functions := ONLY_FUNCTIONS.get(file)) is None:
        return mutants
    if gone := set(functions) - {each.function for each in mutants}:
        sys.exit(f"{file} has no function {', '.join(sorted(gone))}. Bring ONLY_FUNCTIONS in run.py up to date.")
    return [each for each in mutants if each.function in functions]


def harmless_names():
    """Each entry is a mutant's name, with the reason indented below it. Names in a row share one reason."""
    names, unexplained = [], []
    for line in HARMLESS.read_text(encoding="utf-8").splitlines():
        if line.startswith(" ") and line.strip():
            names += unexplained
            unexplained = []
        elif line.strip() and not line.startswith("#"):
            unexplained.append(line.strip())
        elif unexplained:
            break
    if unexplained:
        sys.exit(f"{HARMLESS}: say in an indented line below it why this is harmless:\n{unexplained[-1]}")
    return names


def copy_project(folder):
    """The folders are one package, `sootline`, as they are once installed."""
    for name in (*PACKAGES, "tests", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    package = folder / "view" / "sootline"
    package.mkdir(parents=True)
    (package / "__init__.py").touch()
    for name in PACKAGES:
        (package / name).symlink_to(folder / name)


def survivors_in(folder, mutants, tests, jobs):
    """Runs in a process of its own, which it fills with the copy's modules."""
    os.chdir(folder)
    sys.path.insert(0, str(folder / "view"))
    sys.dont_write_bytecode = False
    os.environ |= {"PYTHONPATH": str(folder / "view"), "PYTEST_DEBUG_TEMPROOT": str(folder), "OMP_NUM_THREADS": "1"}
    with (folder / "pytest.log").open("w") as log:
        os.dup2(log.fileno(), sys.stdout.fileno())
    found = hunt.survivors(mutants, tests, jobs)
    sys.stdout.flush()
    return found


def find_survivors(folder, mutants, jobs):
    by_tests = defaultdict(list)
    for mutant in mutants:
        by_tests[nearest_tests(mutant.file)].append(mutant)
    if absent := [each for tests in by_tests for each in tests if not (folder / each).exists()]:
        sys.exit(f"There is no {absent[0]}. Name the tests of its module in NEAREST_TESTS.")
    survivors = set()
    for tests, own in by_tests.items():
        started_s = time.monotonic()
        print(f"{len(own)} mutants of {', '.join(dict.fromkeys(each.file for each in own))}", flush=True)
        with ProcessPoolExecutor(1, hunt.FORK) as process:
            found = process.submit(survivors_in, folder, own, tests, jobs).result()
        if found is None:
            sys.exit(f"{(folder / 'pytest.log').read_text()}\nThe tests did not finish on the unchanged code.")
        print(f"  {len(found)} survived, in {time.monotonic() - started_s:.0f} s", flush=True)
        for name in sorted(set(found) - set(harmless_names())):  # now, since a later group may take long, or fail
            print(f"    {name}", flush=True)
        survivors.update(found)
    return survivors


def report(mutants, survivors, harmless):
    """Returns whether all is well."""
    unexplained = [each for each in mutants if each.name in survivors and each.name not in harmless]
    stale = [name for name in harmless if name not in survivors]
    if unexplained:
        print(f"\nNo test fails on these. Add one, or say in {HARMLESS.name} why the change is harmless.")
        for mutant in unexplained:
            print(f"{mutant.name}\n    at {mutant.file}:{mutant.line}")
    if stale:
        print(f"\nThese entries of {HARMLESS.name} are stale: a test kills them, or their code has changed.")
        print("\n".join(stale))
    print(
        f"\n{len(mutants)} mutants: {len(mutants) - len(survivors)} killed, {len(survivors) - len(unexplained)}"
        f" harmless, {len(unexplained)} unexplained. Stale entries: {len(stale)}."
    )
    return not unexplained and not stale


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("filters", nargs="*", metavar="FILE", help=chosen_files.__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="How many mutants are tried at once.")
    parser.add_argument("--list", action="store_true", help="Name the mutants, and run nothing.")
    arguments = parser.parse_args()
    files = chosen_files(arguments.filters)
    harmless = [name for name in harmless_names() if not arguments.filters or name.split()[0] in files]
    with tempfile.TemporaryDirectory(prefix="sootline-mutations-") as name:
        folder = Path(name).resolve()
        copy_project(folder)
        mutants = [each for file in files for each in chosen_mutants(file, (folder / file).read_text("utf-8"))]
        if arguments.list:
            print("\n".join(each.name for each in mutants))
            return
        survivors = find_survivors(folder, mutants, max(1, arguments.jobs))
    sys.exit(0 if report(mutants, survivors, harmless) else 1)


if __name__ == "__main__":
    main()
