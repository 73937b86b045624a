"""The real service, on lanes with bad lines and a fast clock: `python soak_lanes.py FOLDER LANES SEED`.

The simulators are threads of this process, since they share each lane's clock. Their ports stay open from one test to
the next, as a station's do. A test's `vehicle` is a number, from which the vehicle is made.
"""

import sys
from contextlib import ExitStack
from pathlib import Path
from random import Random

from sootline.config.documents import Document
from sootline.daemon.records.archive import Archive
from sootline.daemon.service import server
from sootline.daemon.service.lanes import ServedLane
from sootline.daemon.service.site import Site
from sootline.daemon.station.config import build_station
from sootline.drivers.clock import ScaledClock
from sootline.simulators.engine import Engine
from sootline.simulators.faults import Fault, Faults
from sootline.simulators.ports import serve
from sootline.simulators.scene import Casting, build_scene
from sootline.simulators.smoke_world import SmokeWorld, Vehicle

PROFILE = """\
extends: dstu-4276
timing: {rest_s: [3.5, 5.5]}
void: {rest_under_s: 3, gap_over_s: 0.8}
acceptance: {min_cycles: 3, last: 3, no_decrease: false}
"""
INSTRUMENTS = [
    ("nanhua-nht6", "modbus"),
    ("fuli-flb100", "none"),
    ("mingquan-mqy200", "none"),
    ("capelec-cap3030", "owen-tx01"),
    ("nanhua-nht6", "none"),
    ("koeng", "rpm5300"),
    ("fuli-flb100", "none"),
    ("nanhua-nht6", "elm327"),
]
RATE_HZ = 5
SPEED, SPEED_BETWEEN_TESTS = 100.0, 1.0
FAULT_RATE = 0.002  # of the frames, for each kind
OUTAGE_EVERY_S = 200
_SCATTER = 0.002
_ON_EVERY_LINE = (Fault.LATE, Fault.CORRUPT, Fault.SHORT, Fault.MISSING, Fault.JUNK, Fault.IMPOSSIBLE, Fault.RESTART)
_BY_TURNS = [(Fault.UNPLUG,), (Fault.DROP,), (Fault.UNPLUG, Fault.SPLIT)]


def drive_in(world, number, scatter):
    random = Random(number)
    soot_per_m = random.uniform(0.6, 3.5)
    world.vehicle, world.true_peaks = Vehicle(lambda _: soot_per_m, scatter), []
    world.engine = Engine(idle_rpm=random.uniform(620, 820), governed_rpm=random.uniform(2400, 3400))
    world.see({"state": "probe_out", "confirm": False})
    world.cell.purge()
    world.operator.begin(world.time_s)


def true_value(number):
    """The vehicle's peak on a perfect meter, in 1/m. It takes no driver, line or procedure."""
    world = SmokeWorld(Vehicle(lambda _: 0.0), 0, prompted=True)
    drive_in(world, number, scatter=0.0)
    for state, until_s in ("idle", 3.0), ("press", 8.0):
        world.see({"state": state, "confirm": False})
        world.advance(until_s)
    return world.true_peaks[0]


class SoakedLane(ServedLane):
    def __init__(self, number, seed, archive, profile, fittings):
        smoke, tachometer = INSTRUMENTS[number % len(INSTRUMENTS)]
        self._scene = scene = build_scene("smoke", Casting(None, seed, {"smoke": smoke, "tachometer": tachometer}, True))
        for name, wire in scene.wires.items():
            random = Random(f"{seed} {number} {name}")
            kinds, first_s = _ON_EVERY_LINE + _BY_TURNS[number % len(_BY_TURNS)], random.uniform(5, OUTAGE_EVERY_S)
            wire.faults = Faults(kinds, random.getrandbits(32), FAULT_RATE, first_s=first_s, every_s=OUTAGE_EVERY_S)
            wire.character_s = 1e-6  # a frame comes whole unless it is split: waking for each byte would double the run
            scene.instruments[name]["rate_hz"] = RATE_HZ
        clock = ScaledClock(SPEED_BETWEEN_TESTS)
        ports = fittings.enter_context(serve(scene, clock))
        content = scene.station(ports) | {"name": f"lane-{number}", "profiles": [str(profile)]}
        super().__init__(build_station(Document(content)), archive, clock)

    def _prepare(self, order):
        with self._scene.lock:
            drive_in(self._scene.world, int(order.vehicle), _SCATTER)
        self.lane.clock.speed = SPEED
        return {}, self._scene.see

    def _watch(self):
        self.lane.clock.speed = SPEED_BETWEEN_TESTS
        super()._watch()


def main(folder, count, seed):
    archive, profile = Archive(folder / "data"), folder / "soak.yaml"
    profile.write_text(PROFILE, encoding="utf-8")
    with ExitStack() as fittings:
        lanes = [SoakedLane(number, seed, archive, profile, fittings) for number in range(count)]
        server.serve(Site(archive, lanes), server.Listening(port=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
