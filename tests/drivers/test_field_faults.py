"""Faults that the users of similar software reported. Those that need a real port are in test_links.py."""

import pytest

from sootline.drivers.events import Kind
from sootline.drivers.readings import Status
from sootline.simulators.devices.elm327 import VIN, Elm327
from sootline.simulators.devices.modbus import ModbusDevice, crc

from support.wires import Scripted, Steady, VirtualLine, exchange, protocol_for, values

REQUEST, REPLY = "01 03 00 00 00 01 84 0A", "01 03 02 02 18 B9 2E"


def sealed(text):
    return bytes.fromhex(text) + crc(bytes.fromhex(text))


def sensor(**keys):
    return protocol_for("modbus", **{"registers": {"count": {"address": 0}}} | keys)


@pytest.mark.parametrize(
    "pieces",
    [
        [(0.0, "01 03 02"), (0.003 + 0.016, "02 18 B9 2E")],
        [(0.003 * i, each) for i, each in enumerate(REPLY.split())],
    ],
)
def test_usb_splits_a_frame(pieces):
    line = VirtualLine(Scripted(lambda *_: pieces), sensor(rate_hz=1)).run_until(0.9)
    assert [each.value for each in line.readings] == [536]


@pytest.mark.parametrize("at", range(15))
def test_rs485_echo(at):
    data = bytes.fromhex(f"{REQUEST} {REPLY}")
    protocol = sensor()
    assert [each.value for each in exchange(protocol, REQUEST, data[:at], data[at:])] == [536]
    assert not protocol.errors


def test_a_late_reply_is_not_credited_to_the_next_register():
    protocol = sensor(registers={"first": {"address": 0}, "second": {"address": 1}})
    exchange(protocol, REQUEST)
    protocol.timed_out()
    assert exchange(protocol, sealed("01 03 00 01 00 01"), REPLY) == []
    assert protocol.errors["late"] == 1


@pytest.mark.parametrize("late_s", [0.22, 0.25, 0.31, 0.33, 0.42, 0.5, 0.75, 1.0, 1.4, 1.7, 1.73])
@pytest.mark.parametrize("always", [False, True])
@pytest.mark.parametrize("instruments", [1, 2])
def test_however_late_a_reply_it_stays_with_its_register(late_s, always, instruments):
    registers = {"first": {"address": 0}, "second": {"address": 7}}
    device = ModbusDevice(Steady(first=536, second=7), registers, unit=1)

    def answer(request, time_s):
        late = (always or 0.5 <= time_s < 0.56) and request[3] == 0
        return [(late_s if late else 0.004, reply) for _, reply in device.receive(request)]

    maps = [registers] if instruments == 1 else [{name: each} for name, each in registers.items()]
    line = VirtualLine(Scripted(answer), *(sensor(name=f"m{i}", registers=each) for i, each in enumerate(maps)))
    line.run_until(6)
    assert {(each.quantity, each.value) for each in line.readings} <= {("first", 536), ("second", 7)}
    assert always or line.of("first")[-1].time_s > 5.9


def test_a_device_needs_a_breath():
    def breathless(**keys):
        spoke_s = [0.2]  # it is deaf for 0.3 s after connecting, and for 0.1 s after each reply

        def answer(_, time_s):
            if time_s < spoke_s[0] + 0.1:
                return []
            spoke_s[0] = time_s + 0.015
            return [(0.0, REPLY)]

        protocol = sensor(**keys)
        assert VirtualLine(Scripted(answer), protocol).run_until(3).readings
        return protocol.errors["timeouts"]

    assert breathless() > 1
    assert breathless(pause_s=0.11) == 1
    assert breathless(pause_s=0.11, pause_after_connect_s=0.31) == 0


@pytest.mark.parametrize(
    ("words", "word_order", "byte_order", "expected"),
    [
        ("DA77 FB41", "little", "little", 31.43),
        ("0000 3FC0", "little", "big", 1.5),
        ("3FC0 0000", "big", "big", 1.5),
        ("C03F 0000", "big", "little", 1.5),
    ],
)
def test_byte_and_word_order(words, word_order, byte_order, expected):
    register = {"address": 0, "type": "float32", "word_order": word_order, "byte_order": byte_order}
    readings = exchange(sensor(registers={"x": register}), sealed("01 03 00 00 00 02"), sealed(f"01 03 04 {words}"))
    assert readings[0].value == pytest.approx(expected, abs=0.005)


def test_the_prompt_arrives_late():
    protocol = protocol_for("elm327")
    exchange(protocol, b"ATE0\r", b"ATE0\rOK")
    assert protocol.waiting
    exchange(protocol, None, b"\r\r>")
    assert protocol.answered and not protocol.errors


def test_two_control_units_without_headers():
    assert values(exchange(protocol_for("elm327"), b"010C\r", b"410C0D96\r\n410C0D8C\r\n\r\n>")) == {"rpm": 869.5}


@pytest.mark.parametrize(
    ("engine", "gearbox"),
    [
        (b"7E8 04 41 0C 0D 96\r", b"7E9 04 41 0C 0D 8C\r"),
        (b"18 DA F1 10 04 41 0C 0D 96\r", b"18 DA F1 18 04 41 0C 0D 8C\r"),
        (b"48 6B 10 41 0C 0D 96 B3\r", b"48 6B 18 41 0C 0D 8C B1\r"),
    ],
)
def test_one_control_unit_is_picked_and_kept(engine, gearbox):
    protocol = protocol_for("elm327")
    replies = [gearbox + engine, engine + gearbox, gearbox, gearbox + engine]
    speeds = [values(exchange(protocol, b"010C\r", reply + b"\r>")).get("rpm") for reply in replies]
    assert speeds == [869.5, 869.5, None, 869.5]


@pytest.mark.parametrize(
    ("reply", "expected"),
    [(b"410C0AF4000000\r>", {"rpm": 701}), (b"41 0C 000\r>", {}), (b"41 0C 0A\r>", {}), (b"7E8 04 41 0C 0A\r>", {})],
)
def test_a_padded_or_short_reply(reply, expected):
    assert values(exchange(protocol_for("elm327"), b"010C\r", reply)) == expected


@pytest.mark.parametrize("refused", ["ATE0", "ATH1", "ATL0", "ATSP0"])
def test_a_clone_refuses_a_command(refused):
    device, protocol = Elm327(Steady(rpm=1726, oil_c=80)), protocol_for("elm327")
    device.refuses = {refused}
    assert values(VirtualLine(device, protocol).run_until(4).readings) == {"rpm": 1726, "oil_c": 80}
    assert protocol.identity["vin"] == VIN


@pytest.mark.parametrize("vin", ["1D4GP00R55B123456", "WP0ZZZ99ZTS390000"])
@pytest.mark.parametrize("bus", ["CAN", "CAN without headers", "K-line", "K-line without headers"])
def test_the_vin_keeps_all_17_characters(vin, bus):
    can, padded = (b"\x49\x02\x01" + vin.encode()).hex(" ").upper(), (bytes(3) + vin.encode()).hex(" ").upper()
    older = [f"49 02 0{i + 1} {padded[12 * i : 12 * i + 11]}" for i in range(5)]
    lines = {
        "CAN": [f"7E8 10 14 {can[:17]}", f"7E8 21 {can[18:38]}", f"7E8 22 {can[39:]}"],
        "CAN without headers": ["014", f"0: {can[:17]}", f"1: {can[18:38]}", f"2: {can[39:]}"],
        "K-line": [f"48 6B 10 {each} {sum(bytes.fromhex('48 6B 10' + each)) % 256:02X}" for each in older],
        "K-line without headers": older,
    }[bus]
    protocol = protocol_for("elm327")
    exchange(protocol, b"0902\r", "\r".join([*lines, "", ">"]).encode())
    assert protocol.identity["vin"] == vin
    protocol = protocol_for("elm327")
    exchange(protocol, b"0902\r", "\r".join([*lines[:-2], lines[-1], "", ">"]).encode())
    assert "vin" not in protocol.identity


@pytest.mark.parametrize("has_vin", [True, False])
def test_the_next_vehicle_never_gets_the_last_ones_vin(has_vin):
    device, protocol = Elm327(Steady(rpm=800, oil_c=80)), protocol_for("elm327")
    line = VirtualLine(device, protocol).run_until(4)
    protocol.identity["vin"] = "the last vehicle's"
    answering, device.receive = device.receive, lambda data: []
    line.run_until(9)
    device.receive, device.refuses = answering, set() if has_vin else {"0902"}
    line.run_until(13)
    assert protocol.identity.get("vin") == (VIN if has_vin else None)


@pytest.mark.parametrize("word", ["1F 40", "00 00"])
def test_an_impossible_value_in_a_good_frame(word):
    protocol = sensor(registers={"level_db": {"address": 0, "scale": 0.1}})
    line = VirtualLine(Scripted(lambda *_: [(0.0, sealed(f"01 03 02 {word}"))]), protocol).run_until(0.2)
    assert {each.status for each in line.readings} == {Status.OUT_OF_RANGE}
    assert protocol.errors["out_of_range"] == len(line.seen(Kind.RX))
