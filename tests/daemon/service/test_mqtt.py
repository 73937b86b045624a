"""Results on their way to Debian's `mosquitto`."""

import getpass
import json
import socket
import subprocess
from contextlib import contextmanager
from itertools import groupby

import pytest
import yaml
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion
from structlog.testing import capture_logs

from sootline.config.notices import InputError

from support.service import PATIENCE_S, TYPED, Daemon, eventually, free_port, in_process, lane_of, self_signed
from support.system import program

PASSWORD = "correct-horse-7"


class Broker:
    """It keeps the centre's subscription while it is down, as a real centre's broker does."""

    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.heard = []

    @contextmanager
    def up(self, *settings):
        lines = [f"user {getpass.getuser()}", "persistence true", f"persistence_location {self.folder}/"]
        lines += ["allow_anonymous true", f"listener {self.port} 127.0.0.1", *settings]
        (self.folder / "mosquitto.conf").write_text("\n".join(lines) + "\n", encoding="utf-8")
        command = [program("mosquitto"), "-c", str(self.folder / "mosquitto.conf")]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                eventually(self._listens)
                with self._centre():
                    yield
            finally:
                process.terminate()

    def on(self, topic):
        return [message.payload for message in self.heard if message.topic == topic]

    def statuses(self, lane):
        """Without repeats: a centre that subscribes after the lane is back gets its status queued and retained."""
        return [status for status, _ in groupby(self.on(f"{lane}/status"))]

    def result_ids(self):
        return list(dict.fromkeys(json.loads(each)["id"] for each in self.on("sootline/lane-1/result")))

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    @contextmanager
    def _centre(self):
        client, subscribed = Client(CallbackAPIVersion.VERSION2, "centre", clean_session=False), []
        client.on_message = lambda _client, _own, message: self.heard.append(message)
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.connect("127.0.0.1", self.port)
        client.subscribe("#", qos=1)
        client.loop_start()
        try:
            eventually(lambda: subscribed)
            yield
        finally:
            client.disconnect()
            client.loop_stop()


@pytest.fixture
def broker(tmp_path):
    broker = Broker(tmp_path)
    with broker.up():
        return broker


def depth(api):
    return float(api.get("/metrics").text.partition('sootline_outbox_depth{lane="lane-1"} ')[2].split()[0])


def test_results_outlast_an_outage_and_a_crash(tmp_path, broker, write):
    station = write("lane.yaml", yaml.safe_dump({"name": "lane-1", "mqtt": {"host": "127.0.0.1", "port": broker.port}}))
    with Daemon(tmp_path, station) as first:
        ids = [first.api.start(**TYPED)]
    with Daemon(tmp_path, station) as second:
        ids.append(second.api.start(**TYPED))
        assert depth(second.api) == 2
        with broker.up():
            eventually(lambda: broker.result_ids() == ids and depth(second.api) == 0)
            assert json.loads(broker.on("sootline/lane-1/result")[0]) == second.api.result(ids[0])
            assert {message.qos for message in broker.heard} == {1}
            assert broker.statuses("sootline/lane-1") == [b"online"]
            second.kill()
            eventually(lambda: broker.statuses("sootline/lane-1") == [b"online", b"offline"])


def test_the_broker_goes_and_comes_back(archive, broker):
    lane = lane_of(archive, mqtt={"host": "127.0.0.1", "port": broker.port})
    with in_process(archive, [lane]) as api:
        with broker.up():
            assert api.post("lanes/lane-1/tests", json=TYPED | {"values": ["soot"]}).status_code == 422
            ids = [api.start(**TYPED)]
            eventually(lambda: broker.result_ids() == ids)
        ids.append(api.start(**TYPED))
        with broker.up():
            eventually(lambda: broker.result_ids() == ids and depth(api) == 0)
    assert list(archive.folder.glob("outbox/*/*")) == []


def test_tls_and_a_password(tmp_path, archive, broker, write):
    certificate, key = self_signed(tmp_path)
    port, passwords = free_port(), tmp_path / "passwords"
    subprocess.run([program("mosquitto_passwd"), "-c", "-b", passwords, "lane", PASSWORD], check=True)
    secure = [f"password_file {passwords}", f"listener {port} 127.0.0.1", f"certfile {certificate}", f"keyfile {key}"]
    good = {"host": "127.0.0.1", "port": port, "tls": True, "ca_file": str(certificate), "username": "lane"}
    good["password_file"] = str(write("secret", PASSWORD + "\n"))
    with broker.up(*secure), capture_logs() as log:
        lanes = [
            lane_of(archive, name="wrong", mqtt=good | {"password_file": None, "password": f"{PASSWORD}!"}),
            lane_of(archive, name="wary", mqtt=good | {"ca_file": None}),
            lane_of(archive, name="a/+", mqtt=good | {"topic": "kyiv/3/"}),
        ]
        with in_process(archive, lanes) as api:
            for lane in lanes:
                api.start(lane.name, **TYPED)
            eventually(lambda: broker.on("kyiv/3/a%2F%2B/result"))
            for lane, words in (("wrong", "Not authorized"), ("wary", "certificate verify failed")):
                eventually(lambda: any(e.get("lane") == lane and words in e.get("error", "") for e in log))  # noqa: B023
        eventually(lambda: broker.statuses("kyiv/3/a%2F%2B") == [b"online", b"offline"])
    assert [len(lane.outbox.due) for lane in lanes] == [1, 1, 0]
    assert PASSWORD not in repr(log) + "".join(path.read_text() for path in archive.paths())


def test_a_result_that_the_broker_refuses_is_kept(archive, broker, write):
    rules = write("acl", "topic read #\ntopic write sootline/+/status\n")
    with (
        capture_logs() as log,
        in_process(archive, [lane_of(archive, mqtt={"host": "127.0.0.1", "port": broker.port})]) as api,
    ):
        with broker.up(f"acl_file {rules}"):
            test_id = api.start(**TYPED)
            eventually(lambda: any("refused the result" in each.get("error", "") for each in log))
        with broker.up():
            eventually(lambda: broker.result_ids() == [test_id])


def test_a_note_of_a_test_that_never_began_is_dropped(archive, broker):
    settings = {"host": "127.0.0.1", "port": broker.port}
    lane_of(archive, mqtt=settings).outbox.expect("20260101-000000-00000000")
    with broker.up(), in_process(archive, [lane_of(archive, mqtt=settings)]) as api:
        test_id = api.start(**TYPED)
        eventually(lambda: broker.result_ids() == [test_id] and depth(api) == 0)


def test_an_older_broker_is_spoken_to_in_its_own_version(archive):
    versions = []
    with socket.create_server(("127.0.0.1", 0)) as older:
        older.settimeout(PATIENCE_S)
        with in_process(archive, [lane_of(archive, mqtt={"host": "127.0.0.1", "port": older.getsockname()[1]})]):
            for _ in range(2):
                with older.accept()[0] as link:
                    versions.append(link.recv(1000).partition(b"MQTT")[2][0])
                    link.sendall(bytes.fromhex("20 02 00 01"))  # CONNACK of 3.1.1: unacceptable protocol version
            older.close()
    assert versions == [5, 4]


def test_a_missing_certificate_stops_the_start(archive):
    lane = lane_of(archive, mqtt={"host": "127.0.0.1", "port": free_port(), "tls": True, "ca_file": "absent.pem"})
    with pytest.raises(InputError, match=r"absent\.pem cannot be used"), in_process(archive, [lane]):
        pass
