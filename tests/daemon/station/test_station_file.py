"""The station file's secrets, logo and keys for the service."""

import base64

import pytest

from sootline.config.documents import Document
from sootline.config.notices import InputError
from sootline.daemon.station.config import load_station, restore_station


def test_no_secret_is_in_the_copy_for_recordings(write):
    text = """
instruments:
  smoke: {driver: nanhua-nht6, port: "socket://admin:hunter@2/x@127.0.0.1:4001"}
mqtt: {host: 127.0.0.1, username: lane, password: hunter2}
"""
    station = load_station(write("lane.yaml", text))
    assert (station.mqtt.password, station.instruments["smoke"].port) == ("hunter2", "socket://127.0.0.1:4001")
    assert "hunter" not in repr(station)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("plc: {host: 0.0.0.0}", "needs `allow`"),
        ("plc: {allow: [plc.example]}", "no address"),
        ("plc: {options: {limt: 1}}", "Did you mean `limit`"),
        ("mqtt: {host: b, username: a, password: 271828}", "in quotes"),
        ("mqtt: {host: b, password: x271828}", "needs `username`"),
        ("mqtt: {host: b, pasword: x271828}", "Did you mean `password`"),
        ("mqtt: {password: x271828}", "is missing"),
        ("mqtt: {host: 'mqtt://a:271828@b'}", "address alone"),
        ("mqtt: mqtt://a:271828@b", "`key: value`"),
        ("mqtt: {host: b, topic: 'a/#'}", "cannot hold"),
        ("mqtt: {host: b, ca_file: ca.pem}", "tls: true"),
        ("instruments: {smoke: {calibration: {K: {expanded: 0.05, coverage_factor: 2}}}}", "Did you mean `k`"),
        ("instruments: {smoke: {driver: nanhua-nht6, resolution: {kk: 0.01}}}", "Did you mean `k`"),
        ("instruments: {smoke: {calibration: {k: 0.05}}}", "`k: {expanded: 0.05, coverage_factor: 2}`"),
        ("instruments: {sound: {range: {level: 130}}}", "Did you mean `level_db`"),
        ("instruments: {sound: {calibration: {calibrater: {half_width: 0.2}}}}", "Did you mean `calibrator`"),
        ("instruments: {gas: {resolution: {CO: 0.01, co2_percent: 0.1}}}", "co_percent"),
        ("laboratory: {logo: absent.png}", "cannot be read"),
        ("laboratory: {logo: lane.yaml}", "not a PNG"),
    ],
)
def test_a_mistake_is_placed_and_shows_no_secret(write, text, complaint):
    with pytest.raises(InputError, match=r"lane\.yaml, line 2") as raised:
        load_station(write("lane.yaml", f"name: lane-1\n{text}\n"))
    assert complaint in str(raised.value)
    assert "271828" not in str(raised.value).partition("line 2")[2]


def test_the_logo_travels_in_the_copy(write):
    picture = '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>'
    logo, path = write("logo.png", picture), write("lane.yaml", "laboratory: {logo: logo.png}\n")
    copy = load_station(path).copy
    logo.write_text(picture + " " * 256_000)
    uri = f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}"
    assert restore_station(Document(copy)).laboratory.logo == uri
    with pytest.raises(InputError, match="over 256 kB"):
        load_station(path)
