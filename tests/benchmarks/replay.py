"""Replay beside a bare `json.loads` over the same lines, and what recording adds to a poll. CPU time, mean of several.

python tests/benchmarks/replay.py [--rounds N]
"""

import argparse
import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording
from sootline.daemon.station.replay import replay
from sootline.daemon.station.verification import verify
from sootline.drivers.events import Kind

from support.rig import simulated_test

TARGET = 8


def mean_s(works, rounds):
    """The works take turns, so that a busy moment of the machine does not fall on one alone."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            start = time.process_time()
            work()
            taken.append(time.process_time() - start)
    return map(statistics.mean, times)


def measure(procedure, archive, rounds):
    path = Path(simulated_test(procedure, archive=archive)[1]["recording"])
    events, keys = list(Recording(path).events()), archive.public_keys()
    lines = path.read_text(encoding="utf-8").splitlines()
    assert verify(path, keys).intact
    recorder = archive.record(Recording(path).header | {"id": "written-again"})

    def parse():
        for line in lines:
            json.loads(line)

    def record():
        for event in events:
            recorder.write(event)

    bare_s, replay_s, verify_s, record_s = mean_s(
        [parse, lambda: replay(path), lambda: verify(path, keys), record], rounds
    )
    recorder.discard()
    polls = sum(event.kind is Kind.TX for event in events)
    print(
        f"{procedure}, {len(lines)} lines: replay {replay_s / bare_s:.1f} x json.loads (target: at most {TARGET}),"
        f" {events[-1].time_s / replay_s:.0f} x real time; verify {verify_s / bare_s:.1f} x json.loads;"
        f" recording {record_s / polls * 1e6:.1f} us a poll"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=20)
    parser.add_argument("procedures", nargs="*", default=["smoke", "noise", "idle-gas", "bench"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for procedure in arguments.procedures:
            measure(procedure, Archive(Path(folder)), arguments.rounds)


if __name__ == "__main__":
    main()
