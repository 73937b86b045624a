"""Data folders to test on: a few tests made as the product makes them, or very many made quickly."""

import os
import random
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.keys import station_key
from sootline.daemon.records.recorder import Recorder
from sootline.daemon.records.seals import make_seal, parse_seal
from sootline.daemon.station.config import Station
from sootline.daemon.station.offline import judge_entered
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind

PEAKS = ("0.40", "0.44", "0.42", "0.46")  # their mean is 0.43
FIRST_DAY = datetime(2025, 1, 1, tzinfo=UTC)
_PROFILE = load_profile(None, "smoke")


def typed_plan(lane="", started=None, **options):
    station = Station(lane, copy={"name": lane} if lane else {})
    return Plan(station, _PROFILE, Options(**options), Origin.ENTERED, started=started or datetime.now(UTC))


def typed_test(archive, **facts):
    """The path of a finished test."""
    return Path(judge_entered(typed_plan(**facts), PEAKS, archive)["recording"])


def running_test(archive, **facts):
    """The recorder of a test that has begun. To close it is to crash."""
    recorder = archive.record(typed_plan(**facts).header())
    recorder.write(Event(0.0, Kind.ENTRY, data=PEAKS[0]))
    recorder.flush()
    return recorder


def fill(archive, count, *, per_day=200, lanes=16):
    """Sealed typed-in tests, with no index and no wait for the disk. Their results leave out the budgets' rows."""
    archive.folder.mkdir(parents=True)
    events = [*(Event(0.0, Kind.ENTRY, data=peak) for peak in PEAKS), Event(0.0, Kind.END)]
    kinds = [_judged(typed_plan(limit=limit), events) for limit in (1.0, 0.2)]
    chance = random.Random(1)
    with archive.ledger.path.open("wb") as ledger:
        keeper = _Hasty(station_key(archive.folder), ledger)
        for number in range(count):
            moment = FIRST_DAY + timedelta(days=number / per_day)
            header, result = kinds[chance.random() < 0.1]
            lane, vehicle = f"lane-{chance.randrange(lanes) + 1}", f"АА{chance.randrange(10_000):04}ВС"
            facts = {
                "id": f"{moment:%Y%m%d-%H%M%S}-{number:08x}",
                "started": moment.isoformat(timespec="milliseconds"),
                "options": header["options"] | {"vehicle": vehicle},
            }
            path = archive.folder / "recordings" / f"{moment:%Y-%m-%d}" / f"{facts['id']}.jsonl"
            path.parent.mkdir(parents=True, exist_ok=True)
            keeper.file = path.open("xb+")
            recorder = _Unsynced(path, keeper.file, keeper)
            recorder.begin(header | facts | {"station": {"name": lane}})
            for event in events:
                recorder.write(event)
            recorder.finish(result | facts | {"station": lane, "vehicle": vehicle})
    for folder in (archive.folder / "recordings").iterdir():
        os.utime(folder, (FIRST_DAY.timestamp(),) * 2)


def _judged(plan, events):
    session = Session(plan)
    for event in events:
        session.apply(event)
    return plan.header(), session.result() | {"budgets": {}}


class _Unsynced(Recorder):
    def sync(self):
        pass


class _Hasty:
    def __init__(self, key, ledger):
        self.key, self.ledger, self.previous, self.file = key, ledger, None, None

    def seal(self, path, sha256, *, recovered):
        self.previous = parse_seal(make_seal(self.key, path.stem, sha256, self.previous, recovered=recovered))
        self.file.write(self.previous.line)
        self.ledger.write(self.previous.line)

    def release(self, path):
        pass
