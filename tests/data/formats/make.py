"""Makes the fixture of a recording format: a data folder that every later release must open, replay and verify.

python tests/data/formats/make.py tests/data/formats/<name>

Once a release has been made with a fixture, that fixture never changes. Its private key is thrown away.
"""

import json
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).parents[2]))

from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.archive import Archive
from sootline.daemon.station.config import Station, load_station
from sootline.daemon.station.offline import judge_entered
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.recovery import recover

from support.rig import Rig, plan_for, scene_of
from support.system import ROOT

SLOWLY = {"instruments": {"smoke": {"rate_hz": 10}, "tachometer": {"rate_hz": 10}}}  # halves the file
TYPED = {
    "smoke": ["0.340/13.6", "0.430/16.88", "0.459/17.9", "0.430/16.88"],
    "noise": ["84.1", "85.0", "84.6"],
    "idle-gas": ["0.4/90", "0.2/160"],
}


def live(archive, **options):
    scene = scene_of()
    return Rig(scene, plan_for(scene, station=SLOWLY, **options), archive)


def make(target):
    folder = Path("data")  # kept relative, so that no result names a folder of the computer that made it
    with (
        tempfile.TemporaryDirectory() as scratch,
        chdir(scratch),
        mock.patch.object(Path, "absolute", lambda path: path),
    ):
        archive = Archive(folder)
        results = [live(archive, vehicle="АА1234ВС").run()]
        for procedure, values in TYPED.items():
            station = load_station(ROOT / "config/stations/example.yaml") if procedure == "smoke" else Station()
            plan = Plan(station, load_profile(None, procedure), Options(), Origin.ENTERED)
            results.append(judge_entered(plan, values, archive))
        live(archive).run_until(1).recorder.close()
        results += recover(archive)
        archive.search()
        shutil.copytree(folder, target, ignore=shutil.ignore_patterns("*.pem", "lock", "unfinished"))
    verdicts = {result["id"]: result["verdict"] for result in results}
    (target / "verdicts.json").write_text(json.dumps(verdicts, indent=2) + "\n")


if __name__ == "__main__":
    make(Path(sys.argv[1]).resolve())
