"""The real service under load, on Linux: each lane has three instruments at 20 Hz, and is recording a smoke test.

    python tests/benchmarks/lanes.py [--lanes N] [--seconds 20]

The service is held to one core. The simulators run in another process, on the other cores, behind ptys. "Stolen" is
the part of that core which a virtual machine's host gave to others; no program keeps time through much of that,
so a count that fails then is tried again.
"""

import argparse
import heapq
import math
import multiprocessing
import os
import resource
import selectors
import sys
import tempfile
import time
from pathlib import Path

import yaml
from prometheus_client.parser import text_string_to_metric_families

from sootline.simulators.ports import PtyPort
from sootline.simulators.scene import Casting, build_scene

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.service import Daemon, eventually

RATE_HZ = 20
DRIVERS = {"smoke": "nanhua-nht6", "tachometer": "modbus", "sound": "nti-xl2"}
MOST_STOLEN, TRIES = 0.02, 3
SETTLE_S = 8  # the meters zero first
CORES = sorted(os.sched_getaffinity(0))


def simulate(count, stations):
    """One loop for every port, which wakes for a reply's first byte and its last, so that it outlasts the service."""
    os.sched_setaffinity(0, CORES[1:] or CORES)
    selector, wires, contents = selectors.DefaultSelector(), [], []
    for seed in range(count):
        scene = build_scene("smoke", Casting(seed=seed, drivers=DRIVERS))
        ports = {name: PtyPort() for name in scene.wires}
        contents.append(scene.station({name: port.url for name, port in ports.items()}))
        for name, port in ports.items():
            selector.register(port._ends[0], selectors.EVENT_READ, len(wires))
            wires.append((port, scene.wires[name]))
    stations.send(contents)
    due, began = [], time.perf_counter()
    while True:
        for key, _ in selector.select(max(0.0, due[0][0] + began - time.perf_counter()) if due else None):
            wire = wires[key.data][1]
            wire.receive(os.read(key.fd, 4096), time.perf_counter() - began)
            if wire.next_s() < math.inf:
                heapq.heappush(due, (wire.next_s(), key.data))
        while due and due[0][0] <= (now_s := time.perf_counter() - began):
            number = heapq.heappop(due)[1]
            port, wire = wires[number]
            port.write(wire.arrived(now_s))
            if (next_s := wire.next_s(whole_frame=True)) < math.inf:
                heapq.heappush(due, (next_s, number))


def scrape(api):
    totals = dict.fromkeys(("cpu_s", "polls", "on_time", "busy"), 0.0) | {"time_s": time.monotonic()}
    names = {"process_cpu_seconds_total": "cpu_s", "sootline_polls_total": "polls", "sootline_lane_busy": "busy"}
    for family in text_string_to_metric_families(api.get("/metrics").text):
        for sample in family.samples:
            if key := names.get(sample.name) or (sample.labels.get("le") == "0.01" and "on_time"):
                totals[key] += sample.value
    ticks = next(line for line in Path("/proc/stat").read_text("ascii").splitlines() if f"cpu{CORES[0]} " in line)
    return totals | {"stolen_s": int(ticks.split()[8]) / os.sysconf("SC_CLK_TCK")}


def write_stations(folder, contents):
    for number, content in enumerate(contents):
        for instrument in content["instruments"].values():
            instrument["rate_hz"] = RATE_HZ
        path = folder / f"lane-{number}.yaml"
        path.write_text(yaml.safe_dump(content | {"name": path.stem}), encoding="utf-8")
        yield path


def measure(count, seconds):
    """Prints one row, and returns whether the service kept up, and the part of its core that was stolen."""
    ours, theirs = multiprocessing.Pipe()
    simulators = multiprocessing.Process(target=simulate, args=(count, theirs), daemon=True)
    simulators.start()
    try:
        with tempfile.TemporaryDirectory() as name:
            stations = list(write_stations(Path(name), ours.recv()))
            with Daemon(Path(name), *stations, preexec_fn=lambda: os.sched_setaffinity(0, CORES[:1])) as daemon:
                eventually(lambda: all(lane["ready"] for lane in daemon.api.get("lanes").json()), 0.5)
                for path in stations:
                    daemon.api.start(path.stem, unattended=True, engine="turbocharged")
                time.sleep(SETTLE_S)
                before = scrape(daemon.api)
                time.sleep(seconds)
                after = scrape(daemon.api)
                status = Path(f"/proc/{daemon.process.pid}/status").read_text(encoding="utf-8")
    finally:
        simulators.kill()
        simulators.join()
    change = {key: after[key] - before[key] for key in after}
    core, megabytes = change["cpu_s"] / change["time_s"], int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    rate_hz, on_time = change["polls"] / change["time_s"] / count / len(DRIVERS), change["on_time"] / change["polls"]
    row = f"{count:5} {after['busy']:9.0f} {core:10.2f} {megabytes:7.0f} {rate_hz:10.1f} {on_time:17.2%}"
    print(f"{row} {(stolen := change['stolen_s'] / change['time_s']):7.1%}", flush=True)
    return after["busy"] == count and on_time >= 0.99 and rate_hz >= 0.95 * RATE_HZ, stolen


def holds(count, seconds):
    for _ in range(TRIES):
        kept_up, stolen = measure(count, seconds)
        if kept_up or stolen <= MOST_STOLEN:
            break
    return kept_up


def most_lanes(count, seconds):
    """Doubles the lanes until the service falls behind, then halves the gap down to four."""
    held, failed = 0, None
    while failed is None or failed - held > 4:
        held, failed = (count, failed) if holds(count, seconds) else (held, count)
        count = 2 * count if failed is None else (held + failed) // 2
    return held


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--lanes", type=int, help="default: 16, and on to the most that one core holds")
    parser.add_argument("--seconds", type=float, default=20, help="of measuring; a test lasts about a minute")
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    print("lanes recording  of a core peak MB  polls a s  under 10 ms late  stolen")
    if arguments.lanes:
        measure(arguments.lanes, arguments.seconds)
    else:
        print(f"One core holds {most_lanes(16, arguments.seconds)} lanes. The aim is 64.")
    print("The aim for 16 lanes: under 0.5 of a core and 200 MB, with 99 % of polls under 10 ms late.")


if __name__ == "__main__":
    main()
