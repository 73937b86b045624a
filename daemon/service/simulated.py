"""Lanes on simulators, for `serve --demo`. Each test gets a new vehicle, and the instruments that it needs."""

import time
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import structlog

from ...config.documents import Document
from ...config.notices import InputError, Notice
from ...drivers.clock import ScaledClock
from ...simulators.ports import serve
from ...simulators.scene import Casting, Scene, UnknownName
from ..documents import ViewJson
from ..procedures import catalog
from ..records.archive import Archive
from ..station.config import Station, build_station
from ..station.lane import Lane, Operator
from ..station.scenes import scene_of
from .lanes import ServedLane
from .orders import CheckOrder, Order, usable_procedures

_LEFT_OPEN_S = 4.0  # of real time: a question is left this long to whoever watches the console


class SimulatedLane(ServedLane):
    """`cast` applies to tests of `procedure`, for which the lane is fitted at first."""

    def __init__(
        self,
        name: str,
        archive: Archive,
        procedure: str,
        cast: Casting,
        speed: float | None,
        policy: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(Station(name, simulated=True), archive)
        self._procedure, self.cast, self._speed = procedure, cast, speed
        self._policy = {"policy": policy} if policy else {}  # as a station file would give it
        self._fittings = ExitStack()
        self._fit(procedure, cast)

    @property
    def procedures(self) -> list[str]:
        return _simulated_procedures(self._procedure)

    def obstacles(self, order: Order) -> list[Notice]:
        return []

    def usual_options(self, order: Order) -> Mapping[str, Any]:
        if order.values or order.procedure not in self.procedures:
            return {}
        cast = self.cast if order.procedure == self._procedure else Casting()
        return _scene(order.procedure, replace(cast, profile=order.profile)).options | dict(cast.options)

    def close(self, timeout_s: float) -> None:
        super().close(timeout_s)
        self._fittings.close()

    def _prepare(self, order: Order) -> tuple[Mapping[str, Any], Operator | None]:
        if order.values and order.procedure not in self.procedures:
            return {}, None
        cast = self.cast if order.procedure == self._procedure else Casting()
        if isinstance(order, CheckOrder):
            cast = Casting(drivers=self.cast.drivers)  # it is the lane's own meter that is checked
        options = {**cast.options, **order.options}
        cast = replace(cast, seed=cast.seed + self.count, profile=order.profile, options=options)
        scene = self._fit(order.procedure, cast)
        if order.values:
            return {}, None
        self.lane.clock.speed = self._speed or scene.demo_speed
        return scene.options | options, _patient_operator(scene)

    def _watch(self) -> None:
        self.lane.clock.speed = 1.0
        super()._watch()

    def _fit(self, procedure: str, cast: Casting) -> Scene:
        scene = _scene(procedure, cast)
        self.lane.close()
        self._fittings.close()
        lane = Lane(self.lane.archive, ScaledClock(1.0))
        ports = self._fittings.enter_context(serve(scene, lane.clock))
        lane.on_poll = self.metrics.polled
        self.lane, self.station = (
            lane,
            build_station(Document(scene.station(ports) | {"name": self.name} | self._policy)),
        )
        return scene


def demo_lanes(
    archive: Archive, speed: float | None, first: str | None = None, cast: Casting | None = None
) -> list[ServedLane]:
    """Make one lane for each procedure that has a simulator. `cast` is for the first."""
    first = first or catalog.default_name()
    lanes: list[ServedLane] = [SimulatedLane("lane-1", archive, first, cast or Casting(), speed)]
    for name in _simulated_procedures(first):
        try:
            if name != first:
                lanes.append(SimulatedLane(f"lane-{len(lanes) + 1}", archive, name, Casting(), speed))
        except Exception as error:  # another package's scene must not take the other lanes down
            structlog.get_logger().error("simulated lane left out", procedure=name, exc_info=error)
    return lanes


def _scene(procedure: str, cast: Casting) -> Scene:
    try:
        return scene_of(procedure, replace(cast, prompted=True))
    except UnknownName as error:
        raise InputError(str(error)) from None


def _simulated_procedures(first: str) -> list[str]:
    return sorted((name for name, each in usable_procedures().items() if each.scene), key=lambda name: name != first)


def _patient_operator(scene: Scene) -> Operator:
    """Make the scene's operator leave each question open for a while, so that a person may answer it first."""
    asked: tuple[object, float] = (None, 0.0)

    def see(view: ViewJson) -> bool | str | None:
        nonlocal asked
        question = (view["state"], view["prompt"]["code"]) if view["confirm"] else None
        if question != asked[0]:
            asked = (question, time.monotonic())
        waiting = question is not None and time.monotonic() - asked[1] < _LEFT_OPEN_S
        answer = scene.see({**view, "confirm": False, "asks_value": False} if waiting else view)
        return None if waiting else answer

    return see
