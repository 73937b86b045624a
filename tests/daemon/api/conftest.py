import json
from contextlib import ExitStack

import pytest

from sootline.daemon.station import lane
from sootline.drivers.clock import ScaledClock
from sootline.simulators.ports import serve

from support.rig import scene_of


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def simulate(write, monkeypatch):
    """Do what `sootline simulate` does, on a fast clock that the next lanes share.

    The simulated driver sees the screen and works the pedal, but answers no question.
    """
    with ExitStack() as stack:

        def start(procedure="smoke", scenario=None, speed=30):
            scene, clock = scene_of(procedure, scenario), ScaledClock(speed)
            ports = stack.enter_context(serve(scene, clock))
            write("simulated-station.yaml", json.dumps(scene.station(ports)))
            monkeypatch.setattr(lane, "Clock", lambda: clock)

            def watch(view):
                scene.see(view)

            monkeypatch.setattr(lane.Lane, "start", lambda self, plan: lane.LiveTest(self, plan, watch))
            return scene

        yield start
