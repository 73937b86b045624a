"""Smoke and noise tests through the service's HTTP API, on simulators with bad lines, and with restarts. For Linux.

    python tests/benchmarks/soak.py [--tests 2000] [--seed 1]

The first half runs in one life of the service, whose memory, threads and open files are read between batches. In the
second half the service is ended at random moments, by SIGTERM and SIGKILL in turn; the tests that this cuts short come
on top of the count. The seed fixes the vehicles, the limits and the faults, though not how threads interleave.
"""

import argparse
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median_low

import httpx

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import soak_audit as audit
from support import soak_lanes
from support.service import Api, Daemon, eventually
from support.soak_vehicles import KINDS
from support.system import SOOTLINE

TESTS = Path(__file__).parents[1]
BATCHES = 5  # of the long life
TESTS_A_RESTART = 60
POLL_EVERY_S = 0.4
CORES = sorted(os.sched_getaffinity(0))


class Service(Daemon):
    def __init__(self, folder, seed):
        self._log = folder / f"log-{time.monotonic_ns()}.jsonl"
        command = [sys.executable, "-m", soak_lanes.__name__, str(folder), str(seed)]
        with self._log.open("wb") as log:  # TMPDIR: a killed simulator leaves its ports' links behind
            self.process = subprocess.Popen(command, stderr=log, cwd=TESTS, env=os.environ | {"TMPDIR": str(folder)})
        os.sched_setaffinity(self.process.pid, CORES[-1:])  # on two cores its threads would fight for the interpreter

    def usage(self):
        """The median of readings taken while no simulated adapter is unplugged, and so every port is open."""
        return audit.Usage(*map(median_low, zip(*(eventually(self._reading, 0.1) for _ in range(9)), strict=True)))

    def _reading(self):
        time.sleep(0.2)
        process = Path(f"/proc/{self.process.pid}")
        status = dict(line.split(":", 1) for line in (process / "status").read_text("utf-8").splitlines())
        megabytes = round(int(status["VmRSS"].split()[0]) * 1024 / 1e6, 1)
        reading = megabytes, int(status["Threads"]), len(list((process / "fd").iterdir()))
        return all(lane["ready"] for lane in self.api.get("lanes").json()) and reading


class Soak:
    """A line's software: it sends vehicles through every lane, and after a restart takes up where it was."""

    def __init__(self, folder, seed):
        self.folder, self.visits, self.restarts, self.troubles = folder, [], Counter(), []
        self._random = Random(seed)
        self._numbers = itertools.count(seed * 1_000_000)
        self._waiting = {}  # by the lane: its vehicle that has no result yet
        self._lock = threading.Lock()

    @property
    def whole(self):
        return sum(bool(each.result) and not each.cut for each in self.visits)

    def service(self):
        return Service(self.folder, self._random.getrandbits(32))

    def work(self, service, until, end_by=None):
        """Until that many tests are whole. With `end_by`, more go on starting, and the signal comes amid them."""
        with ThreadPoolExecutor(len(soak_lanes.LANES)) as pool:
            most = float("inf") if end_by else until
            lanes = [pool.submit(self._tend, service.api.url, each, most) for each in soak_lanes.LANES]
            if end_by:
                while self.whole < until and service.process.poll() is None and not lanes[0].done():
                    time.sleep(0.1)
                time.sleep(self._random.random())
                self.restarts[end_by.name] += 1
                self.end(service, end_by)
            for each in lanes:
                with suppress(*[httpx.TransportError] if end_by else []):
                    each.result()

    def end(self, service, number):
        service.process.send_signal(number)
        if (status := service.process.wait(60)) != (0 if number is signal.SIGTERM else -number):
            self.troubles.append(f"exit status {status} after {number.name}")
        self.troubles += [json.dumps(line) for line in service.log if line["level"] in ("error", "critical")]

    def _tend(self, url, lane, most):
        with Api(url) as api:
            while visit := self._next(lane, most):
                visit.id = visit.id or eventually(lambda: _start(api, lane, visit), POLL_EVERY_S)
                answer = eventually(lambda: _ending(api, visit.id), POLL_EVERY_S)
                visit.result = answer.get("result")
                del self._waiting[lane]
                if lane in soak_lanes.IN_REAL_TIME and not visit.cut:
                    return  # a second would keep the other lanes waiting at the batch's end

    def _next(self, lane, most):
        with self._lock:
            if lane not in self._waiting and self.whole + len(self._waiting) < most:
                self._waiting[lane] = visit = _vehicle(next(self._numbers), soak_lanes.procedure_of(lane))
                self.visits.append(visit)
            return self._waiting.get(lane)


def _vehicle(number, procedure):
    """Its limit lies 1.2 to 10 tolerances above or below its true value, and mostly near."""
    random, kind = Random(f"limit {number}"), KINDS[procedure]
    truth = kind.true_value(number)
    margin = random.choice((-1, 1)) * kind.tolerance * 1.2 * (10 / 1.2) ** random.random()
    return audit.Visit(number, truth, round(max(0.0, truth + margin), 3), procedure=procedure)


def _start(api, lane, visit):
    """The test's id; None while an instrument is away, or the service is stopping."""
    order = {"procedure": visit.procedure, "vehicle": str(visit.number), "limit": visit.limit}
    order |= KINDS[visit.procedure].options | {"unattended": visit.number % 4 > 0}
    response = api.post(f"lanes/lane-{lane}/tests", json=order, headers={"Idempotency-Key": str(visit.number)})
    if response.status_code == 201:
        return response.json()["id"]
    assert response.json()["code"] in ("lane_not_ready", "stopping"), response.text
    return None


def _ending(api, test_id):
    answer = api.get(f"tests/{test_id}").json()
    return None if answer.get("state") == "running" else answer


def long_life(soak, tests):
    print("tests      MB  threads  open files")
    usages = []
    with soak.service() as service:
        for batch in range(1, BATCHES + 1):
            soak.work(service, tests * batch // BATCHES)
            usages.append(usage := service.usage())
            print(f"{soak.whole:5} {usage.megabytes:7.1f} {usage.threads:8} {usage.files:11}", flush=True)
        soak.work(service, tests + 1, end_by=signal.SIGKILL)
    return usages


def short_lives(soak, tests):
    """Returns each result as the last life gives it."""
    first, count = soak.whole, max(1, (tests - soak.whole) // TESTS_A_RESTART)
    for life, number in zip(range(1, count + 1), itertools.cycle((signal.SIGTERM, signal.SIGKILL))):
        with soak.service() as service:
            soak.work(service, first + (tests - first) * life // (count + 1), end_by=number)
        print(f"{soak.whole:5}  {number.name}", flush=True)
    with soak.service() as service:
        soak.work(service, tests)
        kept = {each.id: service.api.get(f"tests/{each.id}").json().get("result") for each in soak.visits}
        soak.end(service, signal.SIGTERM)
    return kept


def verify(soak):
    ran = subprocess.run([SOOTLINE, "verify", "--json", "--data", soak.folder / "data"], capture_output=True, text=True)
    if ran.returncode:
        soak.troubles.append(f"`sootline verify` ended with status {ran.returncode}. {ran.stderr}")
    return {each["id"]: each["state"] for each in json.loads(ran.stdout or "{}").get("tests", [])}


def tell(title, counts):
    print(f"{title}: {', '.join(f'{count} {name}' for name, count in counts.most_common()) or 'none'}")


def report(soak, usages, kept, verified):
    """Returns whether every check holds."""
    visits = soak.visits
    ended = [each for each in visits if each.result]
    faults = sum(
        (Counter(one.get("errors")) for each in ended for one in each.result["instruments"].values()), Counter()
    )
    print()
    for procedure, kind in KINDS.items():
        own = [each for each in ended if each.procedure == procedure]
        largest = max((abs(error) for _, error in audit.errors(own)), default=0)
        tell(f"Verdicts of {procedure}", Counter(each.verdict for each in own))
        print(f"Largest error of a value: {largest:.3f} {kind.unit}")
    tell("With no verdict", Counter(each.reasons[0] for each in ended if each.verdict not in audit.VERDICTS))
    tell("Line faults that the tests met", faults)
    slow = {f"lane-{each}" for each in soak_lanes.IN_REAL_TIME}
    tell("Of all tests, in real time", Counter(each.verdict for each in ended if each.result["station"] in slow))
    tell("Restarts", soak.restarts)
    print()
    checks = {
        "Wrong verdicts": audit.wrong_verdicts(visits),
        "Wrong values": audit.wrong_values(visits),
        "Lost records": audit.lost_records(visits, kept, verified),
        "Growth of memory, threads or open files": audit.growth(usages[0], usages[-1]),
        "Other failures": [*audit.unjudged(visits), *soak.troubles, *([] if faults else ["no line had a fault"])],
    }
    for title, complaints in checks.items():
        print(f"{title}: {len(complaints) or 'none'}", *complaints[:20], sep="\n  ")
    return not any(checks.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--tests", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    soak = Soak(Path(tempfile.mkdtemp(prefix="sootline-soak-")), arguments.seed)
    print(f"The archive and the logs are in {soak.folder}, and stay there if a check fails.\n")
    usages = long_life(soak, arguments.tests // 2)
    kept = short_lives(soak, arguments.tests)
    if not report(soak, usages, kept, verify(soak)):
        sys.exit(1)
    shutil.rmtree(soak.folder)


if __name__ == "__main__":
    main()
