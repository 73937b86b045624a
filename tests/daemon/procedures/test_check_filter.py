import pytest

from sootline.config.documents import Document
from sootline.daemon.station.commissioning.checking import filter_plan
from sootline.daemon.station.config import build_station
from sootline.drivers.events import Kind

from support.rig import Rig, codes, scene_of


def rig_for(scenario="true", k=1.7, unattended=False, archive=None, smoke="nanhua-nht6"):
    scene = scene_of("check-filter", scenario, smoke=smoke)
    station = build_station(Document(scene.station({"smoke": "/virtual/smoke"})))
    return Rig(scene, filter_plan(station, k, unattended=unattended), archive)


@pytest.mark.parametrize("smoke", ["nanhua-nht6", "fuli-flb100", "capelec-cap3030", "koeng"])
def test_a_true_meter_passes(smoke):
    result = rig_for(smoke=smoke).run()
    assert result["verdict"] == "pass"
    assert result["result"]["value"] == pytest.approx(1.7, abs=0.035)
    assert abs(result["filter"]["zero"]) <= 0.05


def test_a_meter_that_reads_five_percent_low_fails():
    result = rig_for("reads-low").run()
    assert (result["verdict"], codes(result["reasons"])) == ("fail", ["filter_misread"])
    assert result["filter"]["deviation"] == pytest.approx(-0.085, abs=0.01)


@pytest.mark.parametrize(("k", "verdict"), [(1.64, "fail"), (1.66, "pass"), (1.74, "pass"), (1.76, "fail")])
def test_the_tolerance_has_two_sides(k, verdict):
    rig = rig_for(k=k)
    assert rig.run()["verdict"] == verdict


def test_a_filter_outside_the_rules_range_earns_a_warning():
    assert "filter_unusual" in codes(rig_for(k=1.5).run()["warnings"])


def test_unattended_it_waits_for_the_filter():
    rig = rig_for(unattended=True)
    rig.operator = lambda view: None
    assert rig.run()["verdict"] == "pass"
    assert not any(event.kind is Kind.CONFIRM for event in rig.events)


def test_a_meter_that_shows_the_filter_is_never_zeroed():
    rig = rig_for(unattended=True)
    rig.operator = lambda view: rig.scene.see({"state": "filter_read", "confirm": False})
    cell = rig.scene.world.cell
    cell.offset = 0
    for _ in range(500):
        cell.step(1.7, 0.01)
    result = rig.run()
    assert (result["verdict"], cell.zeroings) == ("pass", 0)
    assert "filter_was_in" in codes(result["warnings"])


def test_a_reading_that_drifts_gives_no_verdict():
    rig = rig_for()

    def drifting(view):
        rig.scene.world.cell.offset += 0.002 * (view["state"] == "filter_read")
        return rig.scene.see(view)

    rig.operator = drifting
    result = rig.run()
    assert (result["verdict"], codes(result["reasons"])) == ("invalid", ["filter_unsteady"])


def test_the_record_replays_and_makes_a_report(sootline, archive, tmp_path):
    result = rig_for("reads-low", archive=archive).run()
    replayed = sootline("replay", result["recording"])
    assert (replayed.status, "identical" in replayed.out, "Allowed: ±0.05" in replayed.out) == (1, True, True)
    assert sootline("report", result["recording"], "-o", tmp_path / "check.html", "--lang", "uk").status in (0, 1)
    assert "Значення світлофільтра" in (tmp_path / "check.html").read_text(encoding="utf-8")
