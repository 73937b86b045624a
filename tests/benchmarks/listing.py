"""Listing a large archive of real, sealed files, with each filter and at the last page. Wall time, median of several.

python tests/benchmarks/listing.py [--tests N] [--per-day N]      100,000 tests take about 800 MB of temporary files
"""

import argparse
import statistics
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from sootline.daemon.records.archive import Archive
from sootline.daemon.records.listing import Query

from support.archives import FIRST_DAY, fill, running_test, typed_test

TARGET_MS = 50
PAGE = 50


def median_ms(work, before=lambda: None):
    taken = []
    for _ in range(9):
        before()
        start = time.perf_counter()
        work()
        taken.append(1000 * (time.perf_counter() - start))
    return statistics.median(taken)


def measure(archive, days):
    dates = {"since": FIRST_DAY + timedelta(days / 10), "until": FIRST_DAY + timedelta(days * 0.9)}
    queries = {
        "no filter": Query(),
        "a rare vehicle": Query(vehicle="аа1234"),
        "a part that every vehicle has": Query(vehicle="вс"),
        "no such vehicle": Query(vehicle="zz"),
        "no such VIN, operator or customer": Query(vin="zz", operator="zz", customer="zz"),
        "lane": Query(lane="lane-3"),
        "verdict": Query(verdict="pass"),
        "procedure": Query(procedure="smoke"),
        "dates": Query(**dates),
        "every filter": Query("вс", "lane-3", "pass", "smoke", **dates),
        "every filter but the lane": Query("вс", None, "pass", "smoke", **dates),
    }
    for name, query in queries.items():
        total = archive.search(query).total
        for page, offset in (("first page", 0), ("last page", max(0, total - PAGE))):
            yield f"{name}, {page}", median_ms(lambda q=query, skip=offset: archive.search(q, limit=PAGE, offset=skip))
    oldest = archive.paths()[0].stem
    yield "one result by its id", median_ms(lambda: archive.result(oldest))
    recorders = [running_test(archive, started=FIRST_DAY) for _ in range(16)]
    after_a_test_ms = median_ms(archive.search, before=lambda: typed_test(archive, started=FIRST_DAY))
    yield "just after a test, with 16 running", after_a_test_ms
    for recorder in recorders:
        recorder.discard()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, default=100_000)
    parser.add_argument("--per-day", type=int, default=200)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        archive = Archive(Path(folder) / "data")
        fill(archive, arguments.tests, per_day=arguments.per_day)
        start = time.perf_counter()
        assert archive.search().total == arguments.tests
        print(f"rebuilding the index of {arguments.tests} tests: {time.perf_counter() - start:.1f} s")
        times_ms = dict(measure(archive, arguments.tests / arguments.per_day))
    for name, taken_ms in times_ms.items():
        print(f"{name:45} {taken_ms:5.1f} ms")
    print(f"slowest: {max(times_ms.values()) / TARGET_MS:.2f} x the target of {TARGET_MS} ms")


if __name__ == "__main__":
    main()
