"""The Prometheus metrics, read from the lanes at each scrape."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import accumulate

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from ..metrology.decisions import Verdict
from ..station.vitals import Health
from .lanes import ServedLane
from .metrics import LATENESS_BOUNDS_S
from .readiness import reasons_not_ready
from .site import Site

_BOUNDS = [*map(str, LATENESS_BOUNDS_S), "+Inf"]
_INSTRUMENT = ["lane", "instrument"]
_USUAL_ERRORS = ("timeouts", "link_down")  # shown from zero, so that the first one is a rise


def exposition(site: Site) -> bytes:
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    registry.register(_Lanes(site))
    return generate_latest(registry)


class _Lanes(Collector):
    def __init__(self, site: Site) -> None:
        self._site = site

    def collect(self) -> Iterator[Metric]:
        lanes = list(self._site.lanes.values())
        yield from self._states(lanes)
        yield from _instruments(lanes)
        yield from _tests(lanes)

    def _states(self, lanes: list[ServedLane]) -> Iterator[Metric]:
        ready = GaugeMetricFamily("sootline_lane_ready", "1 if every instrument answers.", labels=["lane"])
        busy = GaugeMetricFamily("sootline_lane_busy", "1 while a test runs.", labels=["lane"])
        depth = GaugeMetricFamily("sootline_outbox_depth", "Results that the broker has yet to get.", labels=["lane"])
        for lane in lanes:
            ready.add_metric([lane.name], not reasons_not_ready(self._site, lane))
            busy.add_metric([lane.name], lane.running is not None)
            depth.add_metric([lane.name], len(lane.outbox.due) if lane.outbox else 0)
        yield from (ready, busy, depth)
        yield GaugeMetricFamily("sootline_disk_full", "1 while tests are refused for it.", self._site.disk_full)


def _instruments(lanes: list[ServedLane]) -> Iterator[Metric]:
    up = GaugeMetricFamily("sootline_instrument_up", "1 if the instrument gives readings.", labels=_INSTRUMENT)
    polls = CounterMetricFamily("sootline_polls", "Polls begun; their rate is the poll rate.", labels=_INSTRUMENT)
    late = HistogramMetricFamily("sootline_poll_lateness_seconds", "How late a poll began.", labels=_INSTRUMENT)
    errors = CounterMetricFamily("sootline_line_errors", "Faults on the line.", labels=[*_INSTRUMENT, "kind"])
    days = GaugeMetricFamily("sootline_calibration_expiry_days", "Days to `valid_until`.", labels=_INSTRUMENT)
    today = datetime.now(UTC).date()
    for lane in lanes:
        for name, (state, _) in lane.health().items():
            up.add_metric([lane.name, name], state is Health.OK)
        for name, counted in list(lane.metrics.polls.items()):
            totals = list(accumulate(counted.by_lateness))
            polls.add_metric([lane.name, name], totals[-1])
            late.add_metric([lane.name, name], list(zip(_BOUNDS, totals, strict=True)), counted.late_s)
        for name, vitals in list(lane.lane.vitals.items()):
            for kind, count in (dict.fromkeys(_USUAL_ERRORS, 0) | vitals.errors).items():
                errors.add_metric([lane.name, name, kind], count)
        for name, instrument in lane.station.instruments.items():
            if until := instrument.facts.calibration.valid_until:
                days.add_metric([lane.name, name], (until - today).days)
    yield from (up, polls, late, errors, days)


def _tests(lanes: list[ServedLane]) -> Iterator[Metric]:
    verdicts = CounterMetricFamily("sootline_verdicts", "Tests finished.", labels=["lane", "procedure", "verdict"])
    void = CounterMetricFamily("sootline_void_cycles", "By first fault.", labels=["lane", "procedure", "fault"])
    for lane in lanes:
        zeros = {(procedure, verdict.value): 0 for procedure in lane.procedures for verdict in Verdict}
        for labels, count in (zeros | lane.metrics.verdicts).items():
            verdicts.add_metric([lane.name, *labels], count)
        for labels, count in dict(lane.metrics.void_cycles).items():
            void.add_metric([lane.name, *labels], count)
    yield from (verdicts, void)
