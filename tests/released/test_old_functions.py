"""Functions of the first release that today's code no longer calls. They must still answer."""

import yaml

from sootline.daemon.cli.commands import init
from sootline.daemon.cli.simulation import casting
from sootline.daemon.procedures.bench.quantities import screened
from sootline.daemon.procedures.options import Options
from sootline.daemon.procedures.smoke.cycles import Cycle, Peak, Span, faults_of, void_reasons
from sootline.daemon.reports.procedures import pages_for
from sootline.daemon.station.profiles import load_profile
from sootline.drivers.readings import Reading, Status


def test_the_void_reasons_of_smoke_cycles():
    profile, slow = load_profile(None, "smoke"), Cycle(Peak(1.0), Span(0, 6, 9, True, 700, 2000, 4.0))
    assert [each.code for each in void_reasons(slow, 2700, profile)] == ["slow_press", "low_speed"]
    assert [[each.code for each in faults] for faults in faults_of([slow], profile, Options())] == [["slow_press"]]


def test_the_screening_of_a_bench_reading():
    assert [screened(Reading("rpm", rpm, 0.0)).status for rpm in (800, -800)] == [Status.OK, Status.OUT_OF_RANGE]


def test_the_casting_of_simulators():
    assert casting("Koeng", None, None) == {"smoke": "koeng"}


def test_a_command_takes_its_arguments_by_position(tmp_path):
    init.command(tmp_path / "station.yaml", "lane-7", "koeng", "COM3")
    smoke = yaml.safe_load((tmp_path / "station.yaml").read_text(encoding="utf-8"))["instruments"]["smoke"]
    assert (smoke["driver"], smoke["port"]) == ("koeng", "COM3")


def test_the_quantities_that_a_renderer_shows_live():
    assert pages_for("noise").live == ("level_db", "rpm")
