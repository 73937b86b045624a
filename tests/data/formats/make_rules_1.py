"""Makes `rules-1/`: a data folder whose tests version 1 of the rules judged, and later versions judge otherwise.

It runs on the last commit with those rules, f7af5ee, installed from a checkout at OLD:

    PYTHONPATH=OLD/tests python tests/data/formats/make_rules_1.py tests/data/untidy tests/data/formats/rules-1

Each test's vehicle says what the test holds. The fixture never changes, and its private key is thrown away.
"""

import json
import shutil
import sys
import tempfile
from contextlib import chdir, suppress
from pathlib import Path
from unittest import mock

import yaml

from sootline.config.documents import SHIPPED
from sootline.daemon.cli.main import main
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording

from support.rig import Rig, plan_for, scene_of

SLOWLY = {"instruments": {"smoke": {"rate_hz": 10}, "tachometer": {"rate_hz": 10}}}  # halves the file
THINNED = ("noise-meter-clips-at-80.csv", "smoke-meter-freezes-at-idle.csv")  # every second row shows their fault
STATION = """
name: lane-1
instruments:
  smoke: {calibration: {k: {correction: 0.15, expanded: 0.05, coverage_factor: 2}}}
  gas: {range: {hc_ppm: 2000}}
"""
COMMANDS = {
    "probe-falls-out": "replay smoke-probe-falls-out.csv --limit 2.5",
    "overshoot": "replay smoke-overshoot-9-15.csv --limit 2.5",
    "wild-row": "replay smoke-one-wild-k-row.csv --profile eu-2014-45 --limit 2.5",
    "standalone-profile": "replay smoke-meter-freezes-at-idle.csv --profile standalone.yaml --limit 2.5",
    "noise-clipped": "replay noise-meter-clips-at-80.csv --procedure noise --profile eu-540-2014 --limit 90"
    " --rated-rpm 5000",
    "limit-66": "enter smoke 82% 81% 80% 79% 81% 80% --limit 66",
    "limit-900": "enter noise 104 105 104.6 --limit 900",
    "gas-saturated": "enter idle-gas 1.0/2000 --class petrol --cylinders 6 --station station.yaml",
    "k-correction": f"enter smoke {'65.13% ' * 6} --limit 2.5 --station station.yaml",
}


def write_inputs(traces):
    for name in {word for command in COMMANDS.values() for word in command.split() if word.endswith(".csv")}:
        heading, *rows = (traces / name).read_text().splitlines(keepends=True)
        Path(name).write_text("".join([heading, *(rows[::2] if name in THINNED else rows)]))
    Path("station.yaml").write_text(STATION)
    profile = yaml.safe_load((SHIPPED / "procedures/dstu-4276.yaml").read_text())
    del profile["checks"]["zero_unattended_at_rest"]
    del profile["void"]["hidden_over_per_m"]
    del profile["detection"]["lost_over_intervals"]
    Path("standalone.yaml").write_text(yaml.safe_dump(profile))


def make(traces, target):
    folder = Path("data")  # kept relative, so that no result names a folder of the computer that made it
    with (
        tempfile.TemporaryDirectory() as scratch,
        chdir(scratch),
        mock.patch.object(Path, "absolute", lambda path: path),
    ):
        write_inputs(traces)
        archive = Archive(folder)
        for vehicle, command in COMMANDS.items():
            with suppress(SystemExit):
                main([*command.split(), "--vehicle", vehicle, "--data", str(folder)])
        scene = scene_of(scenario="particle-filter")
        Rig(scene, plan_for(scene, station=SLOWLY, vehicle="live-no-smoke"), archive).run()
        verdicts = {path.stem: Recording(path).result["verdict"] for path in archive.paths()}
        assert len(verdicts) == len(COMMANDS) + 1
        archive.search()
        shutil.copytree(folder, target, ignore=shutil.ignore_patterns("*.pem", "lock", "unfinished"))
    (target / "verdicts.json").write_text(json.dumps(verdicts, indent=2) + "\n")


if __name__ == "__main__":
    make(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
