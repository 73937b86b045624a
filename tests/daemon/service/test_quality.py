"""Corrections, retests, the figures, the export and the verification of a whole folder, over HTTP."""

import csv
import io
from datetime import UTC, datetime, timedelta

import pytest

from sootline.daemon import api
from sootline.daemon.records.archive import Archive
from sootline.daemon.station.config import load_station
from sootline.daemon.station.rehearsals import announced

from support.archives import running_test, typed_test
from support.people import NAMES, add_users, sign_in
from support.reports import Page
from support.service import TYPED, eventually, in_process, lane_of
from support.system import DATA

WHY = {"reason": "A slip", "by": "Melnyk"}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    archive = Archive(tmp_path_factory.mktemp("quality"))
    calibration = {"certificate": "UA-1", "valid_until": str(datetime.now(UTC).date() + timedelta(days=12))}
    with in_process(archive, [lane_of(archive, instruments={"smoke": {"calibration": calibration}})]) as client:
        yield client, archive


def test_a_test_is_amended_approved_printed_and_annulled(served):
    client, _ = served
    first = client.start(**TYPED | {"vehicle": "AA 1234 BC", "limit": 0.1})
    asked = client.get("earlier-attempts", params={"procedure": "smoke", "vehicle": "aa1234bc"}).json()
    assert [(each["id"], each["verdict"]) for each in asked["earlier_attempts"]] == [(first, "fail")]
    test = client.start(**TYPED | {"vehicle": "AA 1243 BC", "limit": None})
    assert client.get(f"tests/{test}/amendable").json()["missing"] == ["limit"]
    assert client.get(f"tests/{test}/certificate", params={"also": first}).status_code == 422

    slip = client.post(f"tests/{test}/amend?lang=uk", json=WHY | {"limit": 66})
    assert (slip.status_code, slip.json()["reasons"][0]["code"]) == (422, "limit_slip.opacity")
    assert client.post(f"tests/{test}/amend", json=WHY | {"verdict": "pass"}).status_code == 422
    result = client.post(f"tests/{test}/amend", json=WHY | {"vehicle": "AA 1234 BC", "limit": 2.5}).json()["result"]
    assert (result["verdict"], result["earlier_attempts"]) == ("pass", asked["earlier_attempts"])
    assert client.get(f"tests/{test}").json()["result"] == result

    unseen = client.post(f"tests/{test}/approve", json={"by": "Koval", "seen": 0})
    assert unseen.json()["reasons"][0]["code"] == "correction.overtaken"
    assert client.post(f"tests/{test}/approve").json()["reasons"][0]["code"] == "correction.needs_name"
    assert client.post(f"tests/{test}/approve", json={"by": "Koval", "seen": 1}).json()["result"]["approved_by"]
    text = Page(client.get(f"tests/{test}/certificate", params={"also": first, "format": "html"}).content).text
    assert [each for each in ("PASS", "FAIL", "This is a retest", "Approved by Koval") if each not in text] == []

    assert client.post(f"tests/{test}/annul", json=WHY).json()["result"]["annulled"]
    assert client.lane()["last_test"]["annulled"]
    (entry,) = client.get("tests", params={"annulled": True, "vehicle": "1234"}).json()["tests"]
    assert (entry["id"], entry["origin"], entry["approved_by"]) == (test, "entered", None)
    assert len(client.get(f"tests/{test}/corrections").text.splitlines()) == 6


def test_the_figures_and_the_export_of_a_period(served):
    client, archive = served

    def at(month, day, hour=12):
        return datetime(2025, month, day, hour).astimezone()

    typed_test(archive, lane="a", operator="Ivan", vehicle="X1", limit=0.1, started=at(1, 31, 23))
    typed_test(archive, lane="a", operator="ivan ", vehicle="X1", limit=1, started=at(2, 1, 0))
    typed_test(archive, lane="b", operator="Olena", customer="Haulage", limit=1, started=at(2, 2))
    api.annul(typed_test(archive, lane="b", operator="Olena", limit=1, started=at(2, 3)), **WHY)
    running_test(archive, lane="b", started=at(12, 31, 23)).close()
    period = {"since": "2025-01-01", "until": "2025-12-31"}
    found = client.get("quality", params=period).json()

    def rates(kind):
        return [
            (each["name"] and each["name"].strip().lower(), each["tests"], each["pass_rate"]) for each in found[kind]
        ]

    assert rates("by_operator") == [("ivan", 2, 0.5), ("olena", 1, 1), (None, 1, None)]
    assert rates("by_lane") == [("a", 2, 0.5), ("b", 2, 1)]
    assert rates("by_month") == [("2025-01", 1, 0), ("2025-02", 2, 1), ("2025-12", 1, None)]
    assert [found["total"][key] for key in ("aborted", "retests", "typed", "cycles")] == [1, 1, 4, 12]
    assert (found["annulled"], [each["days_left"] for each in found["certificates"]]) == (1, [12])
    assert client.get("quality", params={"sinse": "2025-01-01"}).status_code == 422
    assert client.get("tests", params={"operator": "OLEN", "customer": "haul"}).json()["total"] == 1
    rows = csv.DictReader(io.StringIO(client.get("export", params=period | {"lane": "b"}).content.decode("utf-8-sig")))
    assert [row["annulled"] for row in rows] == ["false", "true", "false"]


def test_void_cycles_are_counted_by_cause(served):
    client, archive = served
    api.replay(DATA / "traces" / "smoke-slow-press.csv", procedure="smoke", operator="Slow", data=archive.folder)
    found = client.get("quality", params={"operator": "slow"}).json()
    assert (found["void_causes"], found["total"]["void_cycles"]) == ([{"code": "slow_press", "cycles": 1}], 1)


def test_the_whole_folder_is_verified_in_the_background(served):
    client, archive = served
    path = typed_test(archive)
    api.approve(path, by="Koval")
    path.with_suffix(".corrections").unlink()
    assert client.post("verification", json={"replays": False}).json()["state"] == "running"
    check = eventually(lambda: (it := client.get("verification").json())["state"] != "running" and it)
    assert (check["state"], check["intact"]) == ("finished", False)
    assert [(each["id"], each["state"]) for each in check["faults"]] == [(path.stem, "altered")]


def test_a_user_corrects_in_their_own_name_and_only_a_supervisor_approves(archive):
    test = typed_test(archive).stem
    add_users(archive, "operator", "supervisor")
    with in_process(archive, [lane_of(archive, instruments={"smoke": {}})]) as client:
        sign_in(client, "operator")
        result = client.post(f"tests/{test}/amend", json=WHY | {"vehicle": "AA1"}).json()["result"]
        assert result["corrections"][0]["by"] == NAMES["operator"]
        assert [client.post(f"tests/{test}/{act}", json=WHY).status_code for act in ("approve", "annul")] == [403, 403]
        sign_in(client, "supervisor")
        assert client.post(f"tests/{test}/approve").json()["result"]["approved_by"] == NAMES["supervisor"]


def test_a_station_on_a_running_simulators_port_is_simulated(write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    file = write("lane.yaml", "{name: lane, instruments: {smoke: {driver: nanhua-nht6, port: 'socket://localhost:9'}}}")
    with announced(["socket://127.0.0.1:9"]):
        assert load_station(file).copy["simulated"]
    assert not load_station(file).simulated


def test_the_demo_has_a_folder_of_its_own(sootline, monkeypatch, tmp_path):
    folders = []
    monkeypatch.setattr("sootline.daemon.service.simulated.demo_lanes", lambda *_: [])
    monkeypatch.setattr("sootline.daemon.service.server.serve", lambda site, _: folders.append(site.archive.folder))
    sootline("serve", "--demo")
    sootline("serve", "--demo", "--data", tmp_path)
    assert folders == [Archive().folder.with_name("sootline-demo"), tmp_path]
