"""Screening, as a trace meets it in a session."""

from pathlib import Path

import pytest

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.meters import Facts, Meter
from sootline.daemon.procedures.options import Options
from sootline.daemon.procedures.screening import screen_typed
from sootline.daemon.station.config import build_station
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind
from sootline.drivers.readings import Status

J1939_LOG = Path(__file__).parents[2] / "data" / "j1939-not-available.csv"
RANGES = {"gas": {"range": {"hc_ppm": 2000, "co_percent": 5}}, "smoke": {"range": {"k": 9.99}}}


@pytest.mark.parametrize(
    ("quantity", "value", "status"),
    [
        *[("rpm", code, None) for code in (8191.875, 8191.9, 8192, 16383.75, 16384, 65535, -999)],
        *[("oil_c", code, None) for code in (1774.97, 215, 6553.5, -9999)],
        ("hc_ppm", 65535, None),
        ("k", -999, None),
        ("rpm", 8100, Status.OK),
        ("rpm", 9000, Status.OK),
        ("torque_nm", -999, Status.OK),
        ("k", -1.2, Status.OK),
        ("hc_ppm", 1999, Status.OK),
        ("a_channel_of_our_own", 65535, Status.OK),
        ("rpm", 25000, Status.OUT_OF_RANGE),
        ("k", 655.35, Status.OUT_OF_RANGE),
        ("co_percent", 45, Status.OUT_OF_RANGE),
        ("hc_ppm", 2000, Status.OVERLOAD),
        ("co_ppm", 50000, Status.OVERLOAD),
        ("k", 9.99, Status.OVERLOAD),
        ("k_peak", 10.5, Status.OVERLOAD),
    ],
)
def test_what_a_traced_value_is_taken_for(quantity, value, status):
    plan = Plan(build_station(Document({"instruments": RANGES})), load_profile(None, "bench"), Options(), Origin.TRACE)
    readings = []
    Session(plan, readings.append).apply(Event(0.0, Kind.ROW, data={quantity: value}))
    assert [each.status for each in readings] == ([] if status is None else [status])


@pytest.mark.parametrize(("value", "status"), [(1999, Status.OK), (2000, Status.OVERLOAD), (2e5, Status.OUT_OF_RANGE)])
def test_a_typed_value(value, status):
    assert screen_typed("hc_ppm", value, Meter("gas", Facts(range={"hc_ppm": 2000}))) is status


def test_a_speed_that_is_not_available_is_no_acceleration(sootline):
    result = sootline("replay", J1939_LOG, "--engine", "turbocharged", "--column", "time_s=1", "--json").json
    assert [each["peak"] for each in result["cycles"] if each["peak"] is not None] == [3.4, 3.3, 3.25, 3.3, 3.35, 3.3]
