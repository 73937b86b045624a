"""`drivers`, `probe`, `init` and `check`, against simulators on real ports."""

import io
import json
import threading
from contextlib import contextmanager
from datetime import date

import pytest

from sootline.config.documents import Document
from sootline.daemon.station.commissioning import probing
from sootline.daemon.station.commissioning.checking import check_station
from sootline.daemon.station.config import build_station, load_station
from sootline.drivers import registry
from sootline.drivers.clock import Clock
from sootline.simulators.ports import serve

from support.rig import Rig, plan_for, scene_of

PATIENT = ("--set", "start_within_s=20")  # for a loaded machine


@contextmanager
def simulated(**drivers):
    """The ports, the scene, and the requests that the smoke meter got."""
    scene = scene_of(prompted=False, **drivers)
    device, heard = scene.wires["smoke"].device, bytearray()
    receive = device.receive
    device.receive = lambda data: heard.extend(data) or receive(data)
    with serve(scene, Clock()) as ports:
        yield ports, scene, heard


def test_drivers_lists_each_with_its_quantities_and_evidence(sootline):
    listed = {each["driver"]: each for each in sootline("drivers", "--json").json["drivers"]}
    assert list(listed) == registry.driver_names()
    assert {"k", "n", "rpm", "oil_c"} <= set(listed["nanhua-nht6"]["quantities"])
    assert (listed["infrakar-d"]["evidence"], listed["infrakar-d"]["quantities"]) == ("unconfirmed", None)
    assert "Unconfirmed: " in sootline("drivers").out


def test_probe_lists_ports_by_their_usb_names(sootline, monkeypatch):
    from serial.tools.list_ports_common import ListPortInfo

    adapter = ListPortInfo("/dev/ttyUSB7")
    adapter.manufacturer, adapter.product, adapter.vid, adapter.pid = "FTDI", "FT232R USB UART", 0x0403, 0x6001
    monkeypatch.setattr(probing.list_ports, "comports", lambda: [ListPortInfo("/dev/ttyS9"), adapter])
    first, second = sootline("probe", "--json").json["ports"]
    assert (first["name"], first["usb_id"], second["name"]) == ("FTDI FT232R USB UART", "0403:6001", None)
    assert "FTDI FT232R USB UART" in sootline("probe").out


def test_probe_sends_nothing_without_a_driver_and_never_zeroes(sootline):
    with simulated() as (ports, scene, heard):
        assert sootline("probe", "--port", ports["smoke"]).status == 2
        assert not heard
        ran = sootline(
            "probe", "--driver", "nanhua-nht6", "--port", ports["smoke"], "--seconds", 0.3, "--json", *PATIENT
        )
    assert (ran.status, ran.json["answers"], ran.json["bauds_tried"]) == (0, True, [9600])
    assert heard
    assert not bytes(heard).replace(b"\xa1\x5f", b"").replace(b"\xa0\x01\x5f", b"").replace(b"\xa5\x5b", b"")
    assert (scene.world.cell.zeroings, ran.json["changed"]) == (0, ["sent `live_mode` (A0 01 5F)"])


@pytest.mark.parametrize("driver", ["nanhua-nht6", "mingquan-mqy200", "fuli-flb100"])
def test_a_trial_only_reads_a_smoke_meter_that_is_in_its_live_mode(driver):
    scene = scene_of(smoke=driver)
    scene.wires["smoke"].device.live = True
    assert spared(scene, "smoke", "smoke") == ({"k", "n"}, set())


@pytest.mark.parametrize(("mode", "changes"), [(0, 0), (3, 1)])
def test_a_trial_sets_a_bswa_up_only_if_it_shows_no_level(mode, changes):
    scene = scene_of("noise", sound="bswa-308")
    device = scene.wires["sound"].device
    device.profiles[0] = (2, 1, mode)
    read, changed = spared(scene, "noise", "sound")
    assert (read, len(changed), device.profiles[0]) == ({"level_db"}, changes, (0, 0, 0) if changes else (2, 1, 0))


def spared(scene, procedure, name):
    """What a trial reads in its first second and a half, and what it changes."""
    rig = Rig(scene, plan_for(scene, procedure))
    protocol = rig.session.protocols[name]
    protocol.sparing = True
    return rig.run_until(1.5).session.view()["live"].keys() & {"k", "n", "level_db"}, protocol.changed


def test_probe_stops_at_the_rate_that_is_answered(monkeypatch):
    def hear(instruments, seconds, show, sparing):
        baud = instruments[0].settings.baud
        return {"instrument": {"baud": baud, "answers": baud == 38400, "health": "silent", "errors": {}}}

    monkeypatch.setattr(probing, "hear", hear)
    assert probing.probe("infrakar-d", {"port": "COM3"}, 1, print)["bauds_tried"] == [9600, 19200, 38400]


def test_probe_of_a_missing_port(sootline, tmp_path):
    ran = sootline("probe", "--driver", "infrakar-d", "--port", tmp_path / "absent", "--json", *PATIENT)
    assert (ran.status, ran.json["problem"]["code"], ran.json["bauds_tried"]) == (3, "port_missing", [9600])


def test_from_init_to_check(sootline, tmp_path):
    path = tmp_path / "lane.yaml"
    with simulated(tachometer="rpm5300") as (ports, scene, _):
        options = ("--smoke-meter", "nanhua-nht6", "--smoke-port", ports["smoke"], "--tachometer", "rpm5300")
        patient = ("--set", "smoke.start_within_s=20", "--set", "tachometer.start_within_s=20")
        dated = ("--set", "smoke.calibration.valid_until=31.12.2099")
        assert sootline("init", path, *options, "--tachometer-port", ports["tachometer"], *patient, *dated).status == 0
        ran = sootline("check", path, "--seconds", 1, "--json")
    smoke, tachometer = ran.json["instruments"].values()
    assert (ran.status, ran.json["ready"], scene.world.cell.zeroings) == (0, True, 0)
    assert (smoke["evidence"], smoke["valid_until"], tachometer["calibration"]) == (
        "documented",
        "2099-12-31",
        "undated",
    )
    assert smoke["rate_hz"] > 0
    assert "# k: {correction: 0, expanded: ..." in path.read_text(encoding="utf-8")
    assert not any(thread.name == "poller" for thread in threading.enumerate())


def test_check_names_every_instrument_that_is_missing(sootline, write, tmp_path):
    entries = {"smoke": "koeng", "tachometer": "rpm5300"}
    instruments = {name: {"driver": driver, "port": str(tmp_path / name)} for name, driver in entries.items()}
    ran = sootline("check", write("lane.yaml", json.dumps({"instruments": instruments})), "--filter", "1,7")
    assert (ran.status, ran.out.count("there is no port"), "is not ready" in ran.out) == (3, 2, True)


@pytest.mark.parametrize(
    ("day", "state"), [(date(2027, 3, 31), "valid"), (date(2027, 5, 1), "expiring"), (date(2027, 5, 2), "expired")]
)
def test_check_of_a_certificates_date(day, state):
    station = build_station(Document({"instruments": {"smoke": {"calibration": {"valid_until": "2027-05-01"}}}}))
    checked = check_station(station, 0, day)
    assert (checked["instruments"]["smoke"]["calibration"], checked["ready"]) == (state, state != "expired")


def test_init_by_questions_asks_again_for_what_will_not_do(sootline, tmp_path, monkeypatch):
    smoke = [
        "capelec",
        "nti-xl2",
        "capelec-cap3030",
        "COM3",
        "",
        "0,215",
        "",
        "0,05",
        "",
        "12.10",
        "1/5/2027",
        "31.05.2027",
    ]
    tachometer = ["modbus", "COM4", "", "16", "{rpm: {address: 3}}", "", ""]
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(["Пост: 1 #2", *smoke, *tachometer, "", "", ""])))
    ran = sootline("init", tmp_path / "lane.yaml")
    assert (ran.status, "Did you mean `capelec-cap3030`" in ran.out, "either of two" in ran.out) == (0, True, True)
    station = load_station(tmp_path / "lane.yaml")
    facts = station.instruments["smoke"].facts
    assert (station.name, facts.path_length_m, facts.calibration.quantities["k"].expanded) == (
        "Пост: 1 #2",
        0.215,
        0.05,
    )
    assert (facts.calibration.certificate, facts.calibration.valid_until) == ("12.10", date(2027, 5, 31))
    assert station.instruments["tachometer"].settings.unit == 16


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "nobody answers"),
        (("--smoke-meter", "infrakar-m", "--smoke-port", "COM3"), "baud"),
        (("--smoke-meter", "koeng", "--set", "smoke.buad=1"), "Did you mean `baud`"),
        (("--smoke-meter", "rpm5300"), "`rpm5300` gives rpm, but no k or n"),
        (("--smoke-meter", "koeng", "--set", "baud"), "write a key"),
    ],
)
def test_init_writes_no_file_that_would_not_load(sootline, tmp_path, monkeypatch, options, message):
    monkeypatch.setattr("sys.stdin", io.StringIO("lane\nkoeng\nCOM3\n"))
    ran = sootline("init", tmp_path / "lane.yaml", *options)
    assert (ran.status, message in ran.err, (tmp_path / "lane.yaml").exists()) == (2, True, False)


def test_init_never_replaces_a_file(sootline, write):
    path = write("lane.yaml", "mine")
    assert (sootline("init", path, "--smoke-meter", "koeng").status, path.read_text()) == (2, "mine")


def test_check_refuses_a_driver_of_another_kind(sootline, write):
    ran = sootline("check", write("lane.yaml", "instruments: {sound: {driver: koeng}}"))
    assert (ran.status, "but no level_db" in ran.err) == (2, True)


def test_a_station_with_no_port_is_not_called_ready(sootline, tmp_path):
    path = tmp_path / "lane.yaml"
    assert sootline("init", path, "--smoke-meter", "koeng", "--smoke-port", "none", "--tachometer", "None").status == 0
    assert {name: each.port for name, each in load_station(path).instruments.items()} == {"smoke": None}
    ran = sootline("check", path)
    assert (ran.status, "No instrument has a port" in ran.out, "is ready" in ran.out) == (0, True, False)


@pytest.mark.parametrize(("seconds", "status"), [("0,5", 0), ("-1", 2), ("nan", 2), ("inf", 2)])
def test_seconds_take_a_decimal_comma_and_have_a_range(sootline, write, seconds, status):
    assert sootline("check", write("lane.yaml", "name: lane"), "--seconds", seconds).status == status
