"""Users' own profiles, other packages' drivers, and the mistakes that a station file can make."""

import re

import pytest

from sootline.config.notices import InputError
from sootline.daemon.station.config import load_station
from sootline.drivers import registry
from sootline.drivers.readings import Status
from sootline.simulators.device import Device, Wire

from support.rig import Rig, codes, plan_for, scene_of
from support.system import ROOT
from support.wires import Scripted, VirtualLine, exchange, instrument_for, protocol_for, values

PAGE = (ROOT / "docs" / "adding-a-meter.md").read_text("utf-8")


@pytest.fixture
def page(write):
    """The files that the page shows, written out: each block begins with its name."""
    return {name: write(name, text) for text, name in re.findall(r"```\w+\n(# (\S+)\n.*?)```", PAGE, re.DOTALL)}


class Acme(Device):
    """The page's made-up meter, from the page's table."""

    baud = 19200

    def receive(self, data):
        if data.hex() == "aa0202":
            self.world.cell.zero()
            return [(3.0, bytes.fromhex("550202"))]
        assert data.hex() == "aa0101"
        body = b"\x01" + round(1000 * self.sense("k")).to_bytes(2, "little") + bytes([self.world.time_s < 8])
        return [(0.01, b"\x55" + body + bytes([sum(body) % 256]))]


def test_the_pages_meter_decodes_the_pages_frame(page):
    request, reply = re.search(r"> (AA.*)\n< (55.*)", PAGE).groups()
    protocol = load_station(page["station.yaml"]).instruments["smoke"].protocol()
    assert values(exchange(protocol, request, reply)) == {"k": 1.61}


def test_the_pages_meter_runs_a_whole_test(page):
    scene = scene_of(tachometer="rpm5300")
    scene.wires["smoke"] = Wire(Acme(scene.world))
    plan = plan_for(scene)
    rig = Rig(scene, type(plan)(load_station(page["station.yaml"]), plan.profile, plan.options))
    result = rig.run()
    assert result["verdict"] == "pass" and "warming" in rig.states
    assert [cycle["peak"] for cycle in result["cycles"]] == pytest.approx(scene.world.true_peaks, abs=0.01)
    assert "driver_unconfirmed" in codes(result["warnings"])


def test_the_pages_text_meter(page):
    protocol = protocol_for(page["acme-t2.yaml"])
    assert values(exchange(protocol, b"READ?\r\n", b"READ?\r\nK=1,61;OK\r\n")) == {"k": 1.61}
    assert exchange(protocol, b"READ?\r\n", b"K=9.99;OVER\r\n", time_s=9)[0].status is Status.OVERLOAD


def test_another_package_adds_a_driver(page, write, tmp_path, monkeypatch):
    name, module = re.search(r'"sootline.drivers"\]\n(\S+) = "(\S+)"', PAGE).groups()
    (tmp_path / "acme-1.dist-info").mkdir()
    write("acme-1.dist-info/METADATA", "Name: acme\nVersion: 1\n")
    write("acme-1.dist-info/entry_points.txt", f"[sootline.drivers]\n{name} = {module}\nbroken = absent_module\n")
    write("acme-s2.yaml", page["acme-s1.yaml"].read_text().replace("family: binary", f"family: {name}"))
    monkeypatch.syspath_prepend(tmp_path)
    assert {name, "koeng"} <= set(registry.driver_names())
    protocol = protocol_for(name)
    assert type(protocol).__name__ == "AcmeS2"
    assert [each.data.hex() for each in protocol.job("zero")] == ["aa0202", "", "aa0202"]
    with pytest.raises(InputError, match="`broken` cannot be loaded from `absent_module`"):
        protocol_for("broken")


@pytest.mark.parametrize(
    ("driver", "keys", "says"),
    [
        ("capelec-cap3030", {}, "Add `path_length_m`"),
        ("infrakar-m", {}, "Add `baud`"),
        ("infrakar-d", {"channels": {"k": 1}}, "Add `baud`"),
        ("infrakar-d", {"baud": 9600}, "Add `channels`"),
        ("infrakar-d", {"baud": 9600, "channels": {"k": 1, "n": 1}}, "same channel"),
        ("modbus", {}, "`registers` is missing"),
        ("modbus", {"registers": {"rpm": {"address": 0xFFFF, "type": "uint32"}}}, "past the last address"),
        ("nanhua-nht6", {"jobs": {"poll": ["lvie"]}}, "not under `commands`"),
        ("nanhua-nht6", {"commands": {"live": {"fields": {"k": {"at": 8}}}}}, "no room for its fields"),
        ("nanhua-nht6", {"commands": {"live": {"send": "A5 5"}}}, "write bytes as hex"),
        ("nanhua-nht6", {"commands": {"live": {"send": "A1 5F"}}}, "two commands send A1 5F"),
        ("nanhua-nht6", {"ignore": ["oil"]}, "Did you mean `oil_c`"),
        ("fuli-flb100", {"scale": {"oil": 1}}, "Did you mean `oil_c`"),
        ("rpm5300", {"stream": [{"pattern": "(", "fields": {}}]}, "not a regular expression"),
        ("rpm5300", {"stream": [{"pattern": r"\d+", "fields": {"rpm": {}}}]}, "no group `rpm`"),
        ("rpm5300", {"stream": []}, "reads nothing"),
    ],
)
def test_a_mistake_is_named(driver, keys, says):
    with pytest.raises(InputError, match=says):
        instrument_for(driver, **keys)


@pytest.mark.parametrize("driver", ["infrakar-d", "infrakar-m", "modbus", "nanhua-nht6"])
def test_an_instrument_without_a_port_needs_no_line_settings(driver):
    assert instrument_for(driver, port=None).port is None


def test_a_binary_stream_with_a_crc_and_a_trailer(write):
    profile = """
        {family: binary, title: Made up, baud: 9600, checksum: crc16-modbus, trailer: "0D",
         stream: [{start: "01 03 02", length: 8, fields: {x: {at: 3, signed: true, scale: -0.1}}}]}
    """
    frame = "01 03 02 02 18 B9 2E 0D"
    readings = exchange(protocol_for(write("stream.yaml", profile)), None, f"01 03 {frame} {frame[:-1]}A {frame}")
    assert [each.value for each in readings] == [-53.6, -53.6]


@pytest.fixture
def text_meter(write):
    return write(
        "text.yaml",
        r"""
        family: text
        title: Made up
        baud: 9600
        refusal: ERR
        commands:
          remote: {send: REMOTE, pause_s: 0.5}
          who: {send: "ID?", reply: {pattern: 'ID (?P<serial>\w+)', identity: [serial]}, optional: true}
          weighting: {send: "W?", reply: {pattern: 'W(?P<w>\d)', labels: {w: {"0": A}}}}
          level: {send: "L?", reply: {pattern: '(?P<level_db>[\d.]+)', fields: {level_db: {}}}}
          speed: {send: "S?", reply: {pattern: '(?P<rpm>[\d.]+)', fields: {rpm: {scale: 10}}}}
        jobs: {connect: [remote, who, weighting], poll: [level, speed]}
        """,
    )


@pytest.mark.parametrize("late_s", [0.0, 0.25, 0.33, 0.6, 1.2])
def test_a_polled_text_meter(text_meter, late_s):
    replies = {b"ID?\r\n": b"ERR 1\r\n", b"W?\r\n": b"W0\r\n", b"L?\r\n": b"74.3\r\n", b"S?\r\n": b"75\r\n"}

    def answer(request, time_s):
        late = request == b"S?\r\n" and 1 < time_s < 1.07
        return [(late_s * late, replies[request])] if request in replies else []

    line = VirtualLine(Scripted(answer), protocol_for(text_meter)).run_until(4)
    assert line.readings[0].time_s > 0.5 and line.readings[-1].time_s > 3.9
    assert {(each.quantity, each.value, *each.flags) for each in line.readings} == {
        ("level_db", 74.3, "A"),
        ("rpm", 750, "A"),
    }


def test_the_tail_of_a_line_is_not_a_reading(text_meter):
    protocol = protocol_for(text_meter)
    exchange(protocol, b"L?\r\n", b"1")
    protocol.timed_out()
    assert exchange(protocol, b"L?\r\n", b"14.3\r\n") == []
    streaming = protocol_for("rpm5300", line_length=None)
    assert [each.value for each in exchange(streaming, None, b"000\r3000\r")] == [3000]
