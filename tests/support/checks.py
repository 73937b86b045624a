"""Filter checks in an archive, made as the product makes them, at any date."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin
from sootline.daemon.station.commissioning.checking import filter_plan
from sootline.daemon.station.config import build_station
from sootline.daemon.station.offline import judge_entered

WEEKLY = {"checks": {"filter": {"every_days": 7}}}
METER = {"smoke": {"serial_number": "A-1"}}


def typed_check(archive, reading, days_ago=0.0, **station):
    """The result of a check with a filter of 1.7 1/m. By default it is of `METER` on lane-1."""
    checked = build_station(Document({"name": "lane-1", "instruments": METER} | station))
    plan = filter_plan(checked, 1.7, unattended=False, origin=Origin.ENTERED)
    started = datetime.now(UTC) - timedelta(days=days_ago)
    return judge_entered(replace(plan, started=started), str(reading).split(), archive)
