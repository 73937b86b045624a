"""`sootline serve` as a process: how it starts, how it stops, and what is left when it is killed."""

import os
import random
import socket
import sys
import threading
import time

import httpx
import pytest

from sootline.config.notices import InputError
from sootline.daemon.procedures import catalog
from sootline.daemon.records.archive import Archive

from support.rig import codes
from support.service import PATIENCE_S, TYPED, Daemon, events, eventually, in_process
from support.system import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and systemd's socket")


@linux_only
def test_under_systemd_from_ready_to_sigterm(tmp_path):
    token, name = "s3cret-t0ken", f"sootline-test-{os.getpid()}"
    settings = {"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "600000", "SOOTLINE_TOKEN": token}
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0{name}")
        systemd.settimeout(PATIENCE_S)
        with Daemon(tmp_path, "--demo", "--speed", "1", env=os.environ | settings) as daemon:
            assert [systemd.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
            assert daemon.api.get(f"lanes?token={token}").status_code == 401
            daemon.api.headers["Authorization"] = f"Bearer {token}"
            assert [lane["procedures"][0] for lane in daemon.api.get("lanes").json()] == list(catalog.NAMES)
            test_id = daemon.api.start()
            with daemon.api.stream("GET", "lanes/lane-1/events") as stream:
                daemon.process.terminate()
                assert dict(events(stream))["finished"] == {"id": test_id, "verdict": "aborted"}
            assert daemon.process.wait(PATIENCE_S) == 0

    archive = Archive(tmp_path / "data")
    assert (codes(archive.result(test_id)["reasons"]), archive.find(test_id).sealed) == (["aborted_by_shutdown"], True)
    told = [(line["event"], line["lane"]) for line in daemon.log if line.get("test") == test_id]
    assert told == [("test started", "lane-1"), ("test finished", "lane-1")]
    assert token not in repr(daemon.log) + archive.find(test_id).recording.read_text()


def test_every_result_that_was_reported_outlasts_a_kill(tmp_path, sootline):
    """Typed-in tests are sealed back to back, so the kills fall inside starts, writes and seals."""
    moments, reported, cut = random.Random(6), {}, {}

    def keep_testing(api):
        try:
            while True:
                test_id = api.start("lane-2", **TYPED)
                reported[test_id] = api.get(f"tests/{test_id}").json()["result"]
        except httpx.TransportError:
            return

    def start_live(api, key):
        order = {"procedure": "smoke", "unattended": True}
        return api.post("lanes/lane-1/tests", json=order, headers={"Idempotency-Key": key}).json()["id"]

    for life in range(4):
        with Daemon(tmp_path, "--demo", "--speed", "1") as daemon:
            for test_id, result in reported.items():
                assert daemon.api.result(test_id) == result
            for key, test_id in cut.items():
                assert (start_live(daemon.api, key), daemon.api.result(test_id)["verdict"]) == (test_id, "aborted")
            if life < 3:
                cut[str(life)], before = start_live(daemon.api, str(life)), len(reported)
                client = threading.Thread(target=keep_testing, args=(daemon.api,))
                client.start()
                eventually(lambda: len(reported) > before)  # noqa: B023
                time.sleep(moments.uniform(0, 0.3))
                daemon.kill()
                client.join()
    verified = sootline("verify", "--data", tmp_path / "data")
    assert verified.status == 0, verified.out


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "no lane to serve"),
        (["{lane}", "{lane}"], "its own `name`"),
        (["{lane}", "--speed", "2"], "--demo"),
        (["{lane}", "--host", "192.0.2.1"], "needs a token"),
        (["{lane}", "--token-file", "{lane}.absent"], "cannot be read"),
        (["{lane}", "--token", "two words"], "HTTP header"),
    ],
)
def test_mistakes_stop_the_start(sootline, write, monkeypatch, arguments, complaint):
    monkeypatch.delenv("SOOTLINE_TOKEN", raising=False)
    lane = write("lane.yaml", "name: lane-1\n")
    ran = sootline("serve", *(each.format(lane=lane) for each in arguments))
    assert (ran.status, complaint in ran.err) == (2, True)


def test_a_port_in_use(archive):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(InputError, match="cannot listen on"),
        in_process(archive, [], port=taken.getsockname()[1]),
    ):
        pass


def test_the_unit_leaves_the_instruments_within_reach():
    lines = (ROOT / "config" / "sootline.service").read_text(encoding="utf-8").splitlines()
    assert {"Type=notify", "SupplementaryGroups=dialout", "DeviceAllow=char-ttyUSB rw"} <= set(lines)
    assert "PrivateDevices=yes" not in lines
