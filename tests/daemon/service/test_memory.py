"""A finished test is freed when its owner drops it. In a reference cycle, hundreds would wait for a collection."""

import gc
import sys
import weakref

import pytest

from sootline.config.documents import Document
from sootline.daemon.procedures import catalog
from sootline.daemon.procedures.options import Options
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import Lane
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.switchboard import Switchboard

from support.rig import plan_for, scene_of
from support.service import PATIENCE_S, eventually, simulators


@pytest.fixture(autouse=True)
def _no_collections():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("procedure", catalog.NAMES)
def test_a_procedure_goes_with_its_session(procedure):
    session = Session(plan_for(scene_of(procedure), procedure))
    parts = [weakref.ref(each) for each in (session.procedure, *session.protocols.values())]
    del session
    assert [each() for each in parts] == [None] * len(parts)


@pytest.mark.parametrize("switchboard", [None, Switchboard()] if sys.platform == "linux" else [None])
def test_a_live_test_goes_once_the_watch_has_its_ports(archive, switchboard):
    with simulators() as (instruments, _), Lane(archive, None, switchboard) as lane:
        station = build_station(Document({"instruments": instruments}))
        test = lane.start(Plan(station, load_profile(None, "smoke"), Options()))
        assert test.abort()
        assert test.wait(PATIENCE_S)
        kept = weakref.ref(test)
        del test
        assert kept()
        lane.watch(station)
        assert eventually(lambda: kept() is None)
