"""Lanes on simulators, for `serve --demo`. Each test gets a new vehicle, and the instruments that it needs."""

import time
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from ...config.documents import Document
from ...config.notices import InputError, Notice
from ...drivers.clock import ScaledClock
from ...simulators.ports import serve
from ...simulators.scene import Casting, Scene, UnknownName, build_scene
from ..documents import ViewJson
from ..procedures import catalog
from ..records.archive import Archive
from ..station.config import Station, build_station
from ..station.lane import Lane, Operator
from .lanes import ServedLane
from .orders import Order

_COURTESY_S = 4.0  # of real time: a question is left this long to whoever watches the console


class SimulatedLane(ServedLane):
    """`cast` applies to tests of `procedure`, for which the lane is fitted at first."""

    def __init__(self, name: str, archive: Archive, procedure: str, cast: Casting, speed: float | None) -> None:
        super().__init__(Station(name, simulated=True), archive)
        self._procedure, self._cast, self._speed = procedure, cast, speed
        self._fittings = ExitStack()
        self._fit(procedure, cast)

    @property
    def procedures(self) -> list[str]:
        return sorted(catalog.NAMES, key=lambda name: name != self._procedure)

    def obstacles(self, order: Order) -> list[Notice]:
        return []

    def close(self, timeout_s: float) -> None:
        super().close(timeout_s)
        self._fittings.close()

    def _prepare(self, order: Order) -> tuple[Mapping[str, Any], Operator | None]:
        cast = self._cast if order.procedure == self._procedure else Casting()
        options = {**cast.options, **order.options}
        cast = replace(cast, seed=cast.seed + self.count, profile=order.profile, options=options)
        scene = self._fit(order.procedure, cast)
        if order.values:
            return {}, None
        self.lane.clock.speed = self._speed or scene.demo_speed
        return scene.options | options, _courteous(scene)

    def _watch(self) -> None:
        self.lane.clock.speed = 1.0
        super()._watch()

    def _fit(self, procedure: str, cast: Casting) -> Scene:
        catalog.definition(procedure)
        try:
            scene = build_scene(procedure, replace(cast, prompted=True))
        except UnknownName as error:
            raise InputError(str(error)) from None
        self.lane.close()
        self._fittings.close()
        lane = Lane(self.lane.archive, ScaledClock(1.0))
        ports = self._fittings.enter_context(serve(scene, lane.clock))
        lane.on_poll = self.metrics.polled
        self.lane, self.station = lane, build_station(Document(scene.station(ports) | {"name": self.name}))
        return scene


def demo_lanes(
    archive: Archive, speed: float | None, first: str = "smoke", cast: Casting | None = None
) -> list[ServedLane]:
    """One lane for each procedure. `cast` is for the first."""
    catalog.definition(first)
    procedures = sorted(catalog.NAMES, key=lambda name: name != first)
    return [
        SimulatedLane(f"lane-{number}", archive, name, cast if cast and name == first else Casting(), speed)
        for number, name in enumerate(procedures, 1)
    ]


def _courteous(scene: Scene) -> Operator:
    asked: tuple[object, float] = (None, 0.0)

    def see(view: ViewJson) -> bool | str | None:
        nonlocal asked
        question = (view["state"], view["prompt"]["code"]) if view["confirm"] else None
        if question != asked[0]:
            asked = (question, time.monotonic())
        waiting = question is not None and time.monotonic() - asked[1] < _COURTESY_S
        answer = scene.see({**view, "confirm": False, "asks_value": False} if waiting else view)
        return None if waiting else answer

    return see
