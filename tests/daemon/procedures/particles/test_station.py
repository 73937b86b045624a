"""A counter in a station file."""

import io

from sootline.daemon.station.config import load_station


def test_init_asks_for_a_counter_and_refuses_an_unclear_uncertainty(sootline, tmp_path, monkeypatch):
    counter = ["modbus", "COM4", "", "1", "{pn_per_cm3: {address: 0, type: float32}}", "25,000", "25000", "", ""]
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(["lane", "", "", "", "", *counter, ""])))
    ran = sootline("init", tmp_path / "lane.yaml")
    assert (ran.status, "`25,000` may be in thousands" in ran.out) == (0, True)
    facts = load_station(tmp_path / "lane.yaml").instruments["counter"].facts
    assert facts.calibration.quantities["pn_per_cm3"].expanded == 25_000
