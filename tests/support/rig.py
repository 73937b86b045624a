"""A whole live test on a virtual clock: simulators, lines, protocols and the procedure, with no port or thread."""

import json

from sootline.config.documents import Document
from sootline.daemon.procedures.options import Options, with_every_option
from sootline.daemon.station.config import build_station
from sootline.daemon.station.lane import TICK_S, by_port
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind
from sootline.drivers.line import Line
from sootline.simulators.faults import Fault
from sootline.simulators.scene import Casting, build_scene


def scene_of(procedure="smoke", scenario=None, seed=1, prompted=True, profile=None, options=None, **drivers):
    return build_scene(procedure, Casting(scenario, seed, drivers, prompted, profile, options or {}))


def plan_for(scene, procedure="smoke", profile=None, station=None, **options):
    """`station` is laid over the scene's own station file."""
    content = Document(scene.station({name: f"/virtual/{name}" for name in scene.wires}))
    built = build_station(Document(station or {}).over(content))
    return Plan(
        built, load_profile(profile, procedure), with_every_option(Options).model_validate(scene.options | options)
    )


class Rig:
    """Does what the pollers and `LiveTest` do, in order of virtual time."""

    def __init__(self, scene, plan, archive=None):
        self.scene, self.session = scene, Session(plan)
        self.recorder = archive and archive.record(plan.header())
        self.now_s = 0.0
        self.events, self.states = [], []
        self.operator = scene.see
        self.lines = {group[0].name: Line(group, self.apply) for group in by_port(self.session.protocols)}
        self._unplugged, self._cut = set(), set()  # by a test, and of those, by the wire's own faults
        self._tick_at_s = 0.0
        for line in self.lines.values():
            line.opened(0.0)

    def apply(self, event):
        if self.session.procedure.finished:
            return False
        event = event._replace(time_s=max(self.session.time_s, round(event.time_s, 4)))
        self.session.apply(event)
        self.events.append(event)
        if self.recorder:
            self.recorder.write(event)
        while self.session.procedure.commands:
            name, job = self.session.procedure.commands.popleft()
            self.lines[name].ask(name, job)
        return True

    def unplug(self, name):
        self._unplugged.add(name)
        self.lines[name].lost(self.now_s, "lost", "unplugged")

    def plug_in(self, name):
        self._unplugged.discard(name)
        self.scene.wires[name].arrived(self.now_s)
        self.lines[name].opened(self.now_s)

    def run_until(self, time_s):
        while not self.session.procedure.finished and self.now_s < time_s:
            self._step()
        return self

    def run(self, longest_s=3600):
        """To the end. Returns the result document, as JSON gives it back."""
        self.run_until(longest_s)
        assert self.session.procedure.finished, f"stuck at {self.session.view()['state']}"
        result = self.session.result()
        if self.recorder:
            result["recording"] = str(self.recorder.path)
            self.recorder.finish(result)
        return json.loads(json.dumps(result, allow_nan=False))

    def _step(self):
        now_s = self.now_s
        if now_s >= self._tick_at_s:
            self._tick()
        wake_s = self._tick_at_s
        for name, line in self.lines.items():
            if name in self._unplugged:
                continue
            wire = self.scene.wires[name]
            if now_s >= wire.next_s(whole_frame=True) and (data := wire.arrived(now_s)):
                line.received(now_s, data)
                line.wake_at_s = now_s
            if now_s >= line.wake_at_s and (request := line.step(now_s)):
                wire.receive(request, now_s)
            wake_s = min(wake_s, line.wake_at_s, wire.next_s(whole_frame=True))
        self.now_s = max(wake_s, now_s + 1e-6)

    def _tick(self):
        self._tick_at_s = self.now_s + TICK_S
        self.scene.world.advance(self.now_s)
        cut = {
            name
            for name in self.lines
            if self.scene.wires[name].faults.outage(self.now_s) in (Fault.UNPLUG, Fault.DROP)
        }
        for name in sorted(cut ^ self._cut):
            (self.unplug if name in cut else self.plug_in)(name)
        self._cut = cut
        for name in self._unplugged:
            self.lines[name].lost(self.now_s, "missing", "unplugged")
        if self.now_s - self.session.time_s >= TICK_S:
            self.apply(Event(self.now_s, Kind.TICK))
        view = self.session.view()
        if self.states[-1:] != [view["state"]]:
            self.states.append(view["state"])
        if answer := self.operator(view):
            self.apply(
                Event(self.now_s, Kind.CONFIRM) if answer is True else Event(self.now_s, Kind.ENTRY, data=answer)
            )


def simulated_test(procedure="smoke", scenario=None, seed=1, drivers=None, profile=None, archive=None, **options):
    """The scene and the result of one simulated test."""
    scene = scene_of(procedure, scenario, seed, profile=profile, options=options, **(drivers or {}))
    return scene, Rig(scene, plan_for(scene, procedure, profile, **options), archive).run()


def codes(notices):
    return [notice["code"] for notice in notices]
