"""Ten times the trace, the archive or the table: how many times the CPU time, and the peak memory.

python tests/benchmarks/scaling.py [--scale X] [--rounds N]
"""

import argparse
import contextlib
import os
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from sootline.daemon.cli.main import main as sootline
from sootline.daemon.records.archive import Archive

from support.archives import fill
from support.system import DATA

TARGET = 11
MODEL = """
inputs:
  N: {value: 15, components: [{expanded: 2.0, coverage_factor: 2}]}
outputs:
  K: {model: "-log(1 - N/100) / 0.43", unit: 1/m}
"""


def run(*arguments):
    with Path(os.devnull).open("w") as nowhere, contextlib.redirect_stdout(nowhere):
        try:
            sootline([str(each) for each in arguments])
        except SystemExit as ended:
            assert not ended.code, f"{arguments} ended with status {ended.code}"


def long_trace(path, idle_rows):
    """A whole test, after the engine has idled for a long time."""
    header, *rows = (DATA / "traces" / "smoke-truck.csv").read_text().splitlines()
    cells = [row.split(",", 1) for row in rows]
    step_s = float(cells[1][0]) - float(cells[0][0])
    idle = [f"{row * step_s:.3f},{cells[row % 10][1]}" for row in range(idle_rows)]
    test = [f"{float(time_s) + idle_rows * step_s:.3f},{rest}" for time_s, rest in cells]
    path.write_text("\n".join([header, *idle, *test, ""]))


def commands(folder, size):
    folder.mkdir()
    trace, model, table = folder / "trace.csv", folder / "model.yaml", folder / "table.csv"
    long_trace(trace, 100 * size)
    model.write_text(MODEL)
    table.write_text("N\n" + "".join(f"{5 + row % 50}\n" for row in range(5 * size)))
    traced, archive = Archive(folder / "traced"), Archive(folder / "archive")
    run("replay", trace, "--data", traced.folder)
    fill(archive, size)
    return {
        "trace: judge": ["replay", trace, "--data", folder / "judged"],
        "trace: replay its recording": ["replay", *traced.paths()],
        "trace: verify": ["verify", "--data", traced.folder],
        "trace: export": ["export", "--trace", *traced.paths()],
        "archive: rebuild the index": ["list", "--rebuild", "--data", archive.folder],
        "archive: verify": ["verify", "--data", archive.folder],
        "archive: export": ["export", "--data", archive.folder],
        "table: budgets": ["budget", model, "--table", table, "--json"],
    }


def cpu_s(arguments, runs=1):
    start = time.process_time()
    for _ in range(runs):
        run(*arguments)
    return (time.process_time() - start) / runs


def peak_bytes(arguments):
    tracemalloc.start()
    try:
        run(*arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    size = round(200 * options.scale)
    with tempfile.TemporaryDirectory() as folder:
        small, large = commands(Path(folder) / "small", size), commands(Path(folder) / "large", 10 * size)
        print(f"Ten times the input. Target: at most {TARGET} x the time; flat memory for a replay.")
        for name in small:
            run(*small[name])  # imports
            # Both sizes get about the same length of time, and so the same share of the machine's slow moments.
            times = [(cpu_s(small[name], runs=10), cpu_s(large[name])) for _ in range(options.rounds)]
            small_s, large_s = map(sum, zip(*times, strict=True))
            line = f"{name:30} {large_s / small_s:4.1f} x the time"
            if name.startswith("trace"):
                line += f", {peak_bytes(large[name]) / peak_bytes(small[name]):.2f} x the memory"
            print(line)


if __name__ == "__main__":
    main()
