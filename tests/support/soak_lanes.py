"""The real service, on lanes with bad lines and a fast clock: `python -m support.soak_lanes FOLDER SEED`.

The simulators are threads of this process, since they share each lane's clock. Their ports stay open from one test to
the next, as a station's do. A test's `vehicle` is a number, from which the vehicle is made. A few lanes keep
real time, since only those go through the switchboard, as a station's lanes do on Linux.
"""

import sys
import threading
from contextlib import ExitStack
from pathlib import Path
from random import Random

from sootline.config.documents import Document
from sootline.daemon.records.archive import Archive
from sootline.daemon.service import memory, server
from sootline.daemon.service.lanes import ServedLane
from sootline.daemon.service.site import Site
from sootline.daemon.station.config import build_station
from sootline.drivers.clock import Clock, ScaledClock
from sootline.simulators.faults import Fault, Faults
from sootline.simulators.ports import serve
from sootline.simulators.scene import Casting, build_scene

from .soak_vehicles import KINDS

PROFILE = """\
extends: dstu-4276
timing: {rest_s: [3.5, 5.5]}
void: {rest_under_s: 3, gap_over_s: 0.8}
acceptance: {min_cycles: 3, last: 3, no_decrease: false}
"""
_FAST = [
    {"smoke": "nanhua-nht6", "tachometer": "modbus"},
    {"smoke": "fuli-flb100", "tachometer": "none"},
    {"smoke": "mingquan-mqy200", "tachometer": "none"},
    {"smoke": "capelec-cap3030", "tachometer": "owen-tx01"},
    {"sound": "nti-xl2", "tachometer": "modbus"},
    {"smoke": "nanhua-nht6", "tachometer": "none"},
    {"smoke": "koeng", "tachometer": "rpm5300"},
    {"smoke": "fuli-flb100", "tachometer": "none"},
    {"smoke": "nanhua-nht6", "tachometer": "elm327"},
    {"sound": "bswa-308", "tachometer": "modbus"},
]
INSTRUMENTS = _FAST + _FAST[:5]
LANES = range(len(INSTRUMENTS))
IN_REAL_TIME = LANES[len(_FAST) :]
RATE_HZ = 5
SPEED = 25.0
FAULT_RATE = 0.002  # of the frames, for each kind
OUTAGE_EVERY_S = 200
_ON_EVERY_LINE = (Fault.LATE, Fault.CORRUPT, Fault.SHORT, Fault.MISSING, Fault.JUNK, Fault.IMPOSSIBLE, Fault.RESTART)
_BY_TURNS = [(Fault.UNPLUG,), (Fault.DROP,), (Fault.UNPLUG, Fault.SPLIT)]


class SparingClock(ScaledClock):
    """While time stands still for one thread, the others wake ever less often, or they would starve it."""

    _LONGEST_PAUSE_S = 0.05

    def __init__(self):
        super().__init__(1.0)
        self._thread = threading.local()

    def allow(self, until_s, *, reply=False):
        wait_s = super().allow(until_s)  # a reply needs no real time of its own: the simulator holds the clock too
        now_s, (before_s, pause_s) = self.now(), getattr(self._thread, "last", (None, 0.0))
        pause_s = min(2 * pause_s + 0.002, self._LONGEST_PAUSE_S) if now_s == before_s else 0.0
        self._thread.last = now_s, pause_s
        return max(wait_s, pause_s)


def procedure_of(lane):
    return "smoke" if "smoke" in INSTRUMENTS[lane] else "noise"


class SoakedLane(ServedLane):
    def __init__(self, number, seed, archive, profile, fittings):
        self._scene = scene = build_scene(procedure_of(number), Casting(None, seed, INSTRUMENTS[number], True))
        for name, wire in scene.wires.items():
            random = Random(f"{seed} {number} {name}")
            kinds, first_s = _ON_EVERY_LINE + _BY_TURNS[number % len(_BY_TURNS)], random.uniform(5, OUTAGE_EVERY_S)
            if INSTRUMENTS[number][name] == "nti-xl2":  # its text has no checksum, and leaves that to USB
                kinds = tuple(each for each in kinds if each is not Fault.CORRUPT)
            wire.faults = Faults(kinds, random.getrandbits(32), FAULT_RATE, first_s=first_s, every_s=OUTAGE_EVERY_S)
            if number not in IN_REAL_TIME:
                wire.character_s = 1e-6  # a frame comes whole unless it is split, which saves a wake-up for each byte
            scene.instruments[name]["rate_hz"] = RATE_HZ
        self._fast = clock = None if number in IN_REAL_TIME else SparingClock()
        ports = fittings.enter_context(serve(scene, clock or Clock()))
        content = scene.station(ports) | {"name": f"lane-{number}", "profiles": [str(profile)]}
        super().__init__(build_station(Document(content)), archive, clock)

    def _prepare(self, order):
        kind = KINDS[order.procedure]
        with self._scene.lock:
            kind.drive_in(self._scene.world, int(order.vehicle), kind.scatter)
        if self._fast:
            self._fast.speed = SPEED
        return {}, self._scene.see

    def _watch(self):
        self.lane.clock.speed = 1.0
        super()._watch()


def main(folder, seed):
    memory.share_one_heap()  # as `serve` does, but the simulators' threads start before it
    archive, profile = Archive(folder / "data"), folder / "soak.yaml"
    profile.write_text(PROFILE, encoding="utf-8")
    with ExitStack() as fittings:
        lanes = [SoakedLane(number, seed, archive, profile, fittings) for number in LANES]
        server.serve(Site(archive, lanes), server.Listening(port=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
