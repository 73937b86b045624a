"""What is sent, and when, on a virtual clock."""

import pytest

from sootline.drivers.events import Kind
from sootline.drivers.protocol import Job
from sootline.drivers.readings import CONDITION, Status
from sootline.simulators.devices.elm327 import Elm327
from sootline.simulators.devices.infrakar_m import InfrakarM
from sootline.simulators.devices.modbus import ModbusDevice
from sootline.simulators.faults import Fault, Faults

from support.rig import scene_of
from support.wires import Scripted, Steady, VirtualLine, exchange, protocol_for, values

ZERO, LIVE = bytes.fromhex("A4 5C"), bytes.fromhex("A5 5B")
LIVE_REPLY = "A5 01 F4 00 A1 0B B8 01 61 A0"


def simulated(driver="nanhua-nht6", **keys):
    device = scene_of(smoke=driver).wires["smoke"].device
    return VirtualLine(device, protocol_for(driver, **device.settings() | keys))


def nht(**replies):
    """An NHT-6 in its live mode, with some replies of its own: by the request, in hex."""
    usual = {"a15f": [(0, "A1 01 5E")], "a0015f": [(0, "A0 60")], "a55b": [(0, LIVE_REPLY)]}
    return VirtualLine(Scripted(lambda request, _: (usual | replies)[request.hex()]), protocol_for("nanhua-nht6"))


def zeroed(line, at_s=0.5, by_s=8):
    """How a zero ended, and how long it took."""
    line.run_until(at_s).line.ask("meter", Job.ZERO)
    (end,) = [each for each in line.run_until(by_s).events if each.kind in (Kind.DONE, Kind.FAILED)]
    return end.kind, pytest.approx(end.time_s - at_s, abs=0.25)


def test_a_warming_meter_is_only_asked_its_mode():
    line = simulated()
    line.wire.device.warm_at_s = 3.0
    assert {each.hex() for each in line.run_until(2.9).written} == {"a15f"}
    assert line.run_until(4).of("k")[0].time_s < 3.5


def test_a_meter_that_refuses_everything_before_its_live_mode():
    live = []

    def answer(request, _):
        live.append(request.hex() == "a0015f" or any(live))
        return [
            (0, {"a15f": "A1 01 5E", "a0015f": "A0 60", "a55b": LIVE_REPLY}[request.hex()] if live[-1] else "15 00")
        ]

    line = VirtualLine(Scripted(answer), protocol_for("nanhua-nht6")).run_until(0.5)
    assert line.of("k")[0].value == 1.61


def test_a_silent_device_is_never_told_to_change_its_mode():
    line = VirtualLine(Scripted(lambda *_: []), protocol_for("nanhua-nht6")).run_until(3)
    assert {each.hex() for each in line.written} == {"a15f"}


def test_the_echo_of_a_zero_is_not_its_reply():
    line = simulated()
    line.wire.faults = Faults([Fault.ECHO])
    assert zeroed(line) == (Kind.DONE, 2.0)
    assert not line.protocols["meter"].errors


def test_an_echo_now_and_then_is_not_taken_for_a_habit():
    protocol = protocol_for("nanhua-nht6")
    for echo in ("", "A5 5B", "A5 5B"):
        exchange(protocol, LIVE, echo + LIVE_REPLY)
    exchange(protocol, ZERO, ZERO)
    assert protocol.answered


def test_a_flag_in_the_polled_reply_does_not_stop_the_polling():
    live = {"flags": [{"at": 1, "equals": 1, "means": "warming"}]}
    protocol = protocol_for("nanhua-nht6", commands={"live": live}, jobs={"connect": ["live_mode"], "status": []})
    line = VirtualLine(Scripted(lambda request, _: [(0, LIVE_REPLY if request == LIVE else "A0 60")]), protocol)
    assert len(line.run_until(1).of("k")) > 15


@pytest.mark.parametrize("driver", ["nanhua-nht6", "fuli-flb100", "capelec-cap3030", "koeng", "infrakar-d"])
@pytest.mark.parametrize("silent_s", [0.7, 2.0, 3.3])
def test_readings_return_within_a_second_of_the_meter(driver, silent_s):
    line = simulated(driver)
    line.wire.faults = Faults([Fault.RESTART], first_s=1, lasting_s=silent_s)
    line.wire.device.restart = lambda: setattr(line.wire.device, "live", False)  # with no warm-up
    assert silent_s - 0.1 < line.run_until(6).longest_gap_s("n") < silent_s + 1


def test_without_an_echo_the_same_bytes_are_the_reply():
    assert zeroed(nht(a45c=[(4.9, "A4 5C")])) == (Kind.DONE, 4.9)


@pytest.mark.parametrize("junk", ["15", "15 EB 07", "00 15 EB", "A4 00"])
def test_junk_does_not_end_a_zero(junk):
    assert zeroed(nht(a45c=[(0, junk), (3, "A4 5C")])) == (Kind.DONE, 3.0)


@pytest.mark.parametrize("refusal", ["15 EB", "15 00", "15 A4"])
def test_a_refused_zero_fails_at_once(refusal):
    line = nht(a45c=[(0, refusal)])
    assert zeroed(line) == (Kind.FAILED, 0.1)
    assert line.protocols["meter"].errors == {"refused": 1}


@pytest.mark.parametrize("junk", ["15", "15 EB", "A5", "A5 15 EB", "FF 00 15"])
def test_a_reply_is_found_behind_junk(junk):
    assert values(exchange(protocol_for("nanhua-nht6"), LIVE, f"{junk} {LIVE_REPLY}"))["k"] == 1.61


def test_a_late_frame_is_not_searched_for_another_reply():
    protocol = protocol_for("nanhua-nht6")
    exchange(protocol, LIVE)
    protocol.timed_out()
    exchange(protocol, "A1 5F", "A5 01 F4 00 A1 00 5F 01 61 04")  # holds A1 00 5F, which says "warming"
    assert protocol.waiting and protocol.ready and protocol.errors["late"] == 1


def test_a_corrupt_reply_costs_less_than_a_time_out():
    line = nht(a55b=[(0, LIVE_REPLY.replace("F4", "F5"))]).run_until(0.2)
    assert line.written.count(LIVE) == 2
    assert line.protocols["meter"].errors["corrupt"] == 2 and not line.protocols["meter"].errors["timeouts"]


@pytest.mark.parametrize("driver", ["nanhua-nht6", "mingquan-mqy200", "fuli-flb100"])
def test_a_restart_with_no_silence_is_noticed_and_mended_without_a_zero(driver):
    line = simulated(driver).run_until(1.5)
    line.wire.device.live = False
    line.run_until(3)
    assert [each for each in line.of(CONDITION) if each.status is Status.FAULT and each.time_s > 1.5]
    assert line.longest_gap_s("k") < 0.3 and line.of("k")[-1].time_s > 2.9
    assert line.wire.device.world.cell.zeroings == 0


def test_a_zero_that_waits_when_the_link_fails_is_never_sent():
    line = simulated().run_until(0.5)
    line.line.ask("meter", Job.ZERO)
    line.line.lost(0.5, "lost", "")
    line.line.opened(0.5)
    assert ZERO not in line.run_until(2).written
    assert [each.data for each in line.seen(Kind.FAILED)] == ["zero"]


def test_nothing_is_sent_once_the_test_is_over():
    line = simulated().run_until(0.5)
    before, line.over = len(line.written), True
    line.line.ask("meter", Job.ZERO)
    assert len(line.run_until(2).written) == before


def test_endless_junk_does_not_silence_the_line():
    device = Scripted(lambda *_: [])
    device.baud, device.stream_period_s, device.stream = 115200, 0.001, lambda: b"\xff"
    line = VirtualLine(device, protocol_for("modbus", registers={"rpm": {"address": 0}})).run_until(2)
    assert len(line.written) >= 5 and not line.readings


def test_polling_keeps_its_rate():
    assert len(simulated(rate_hz=10).run_until(5).of("k")) == pytest.approx(50, abs=1)


def test_a_stall_skips_polls_and_keeps_the_beat():
    line = simulated(rate_hz=10).run_until(1)
    beat_s = line.of("k")[-1].time_s
    line.now_s += 0.537
    times_s = [each.time_s for each in line.run_until(3).of("k") if each.time_s > 1.7]
    assert [round((each - beat_s) / 0.1, 2) % 1 for each in times_s] == [0] * 13


def test_at_the_top_rate_the_wire_is_never_idle():
    exchange_s = 12 * 10 / 9600 + 0.004
    assert len(simulated(rate_hz="max").run_until(5).of("k")) >= 0.98 * 5 / exchange_s


def test_a_silent_unit_does_not_starve_its_bus():
    registers = {"rpm": {"address": 0}}
    devices = [ModbusDevice(Steady(rpm=100 * unit), registers, unit) for unit in (1, 2)]
    bus = Scripted(lambda request, _: [reply for device in devices for reply in device.receive(request)])
    units = [protocol_for("modbus", f"unit-{unit}", unit=unit, registers=registers) for unit in (1, 2, 3)]
    line = VirtualLine(bus, *units).run_until(10)
    assert {(each.source, each.value) for each in line.readings} == {("unit-1", 100), ("unit-2", 200)}
    assert len(line.readings) > 200 and line.longest_gap_s("rpm") < 0.4


def test_modbus_keeps_the_gap_between_frames():
    device = ModbusDevice(Steady(rpm=750))
    line = VirtualLine(device, protocol_for("modbus", rate_hz="max", **device.settings())).run_until(0.5)
    gaps = [tx.time_s - rx.time_s for rx, tx in zip(line.seen(Kind.RX), line.seen(Kind.TX)[1:], strict=False)]
    assert min(gaps) == pytest.approx(3.5 * 10 / 9600)


def test_a_refused_register_is_explained_and_hides_no_other():
    registers = {"oil_c": {"address": 1}, "rpm": {"address": 0x29, "type": "uint32"}}
    protocol = protocol_for("modbus", unit=16, registers=registers)
    assert values(VirtualLine(ModbusDevice(Steady(rpm=750)), protocol).run_until(0.2).readings) == {"rpm": 750}
    protocol = protocol_for("modbus", unit=16, registers={"rpm": {"address": 0x28}})
    VirtualLine(ModbusDevice(Steady(rpm=750)), protocol).run_until(0.2)
    assert protocol.complaint.params == {"exception": 2, "address": 0x28}


def test_modbus_tcp_takes_only_the_reply_with_its_transaction_number():
    protocol = protocol_for("modbus", port="tcp://device", registers={"count": {"address": 0}})
    late, own = "0001 0000 0005 01 03 02 0007", "0002 0000 0005 01 03 02 0218"
    assert values(exchange(protocol, "0002 0000 0006 01 03 0000 0001", late + own)) == {"count": 536}


@pytest.mark.parametrize("kind", ["uint16", "int16", "uint32", "int32", "uint64", "int64", "float32", "float64"])
def test_each_register_type_with_scale_and_offset(kind):
    register = {"address": 3, "function": 4, "type": kind, "scale": 0.1, "offset": -40, "word_order": "little"}
    value = 12.5 if kind.startswith("u") else -52.5
    device = ModbusDevice(Steady(x=value), {"x": register})
    line = VirtualLine(device, protocol_for("modbus", **device.settings())).run_until(0.1)
    assert values(line.readings) == {"x": value}


def test_the_cap3030s_zero_lasts_until_its_bit_clears():
    assert zeroed(simulated("capelec-cap3030")) == (Kind.DONE, 2.0)


def test_the_cap3030_is_asked_for_raw_values_when_the_station_filters():
    line = simulated("capelec-cap3030", filter="bessel").run_until(2.5)
    assert len(line.of("n")) == pytest.approx(line.written.count(bytes.fromhex("8B 75")), abs=1)
    assert len(line.of(CONDITION)) == 3


def test_the_flb100s_oil_scale_is_a_setting():
    protocol = protocol_for("fuli-flb100", scale={"oil_c": 1})
    assert values(exchange(protocol, "02 04 02 F8", "06 0D 02 00 A1 01 F4 46 00 50 0B B8 FC"))["oil_c"] == 80


def test_a_quantity_can_be_ignored():
    protocol = protocol_for("nanhua-nht6", ignore=["oil_c", "rpm"])
    assert values(exchange(protocol, LIVE, LIVE_REPLY)) == {"n": 50.0, "k": 1.61}
    assert "rpm" not in protocol.quantities


def test_an_infrakar_channel_that_is_not_fitted_hides_no_other():
    world = Steady(co_percent=3.001, hc_ppm=120)
    protocol = protocol_for("infrakar-d", baud=9600, channels={"none": 9, "co": 1, "hc": 2})
    line = VirtualLine(InfrakarM(world), protocol).run_until(1)
    assert values(line.readings) == {"co": 3.001, "hc": 120}
    assert {request[3] for request in line.written} == {0x07}


def test_a_late_infrakar_reply_stays_with_its_channel():
    protocol = protocol_for("infrakar-m", baud=9600)
    co = "FA FF 2A 07 2C 01 09 01 01 33 2E 30 30 31 00 02 5C"
    assert exchange(protocol, "CA 02 2A 07 00 00 04 02 01 00 FF 39", co) == []
    assert protocol.waiting


def test_a_slow_elm327_spends_every_poll_on_the_speed_while_the_engine_is_worked():
    world = Steady(rpm=750, oil_c=80)
    device = Elm327(world)
    device.latency_s, device.oil_sensor = 0.24, False
    line = VirtualLine(device, protocol_for("elm327"))
    for second in range(4, 40, 4):
        line.run_until(second)
        world.values["rpm"] = 1500 - world.values["rpm"] + 300
    assert line.longest_gap_s("rpm") < 0.3 and len(line.of("coolant_c")) == 1
    assert len(line.run_until(60).of("coolant_c")) > 1


def test_an_elm327_that_restarts_is_read_at_once():
    device = Elm327(Steady(rpm=750, oil_c=80))
    line = VirtualLine(device, protocol_for("elm327")).run_until(5)
    device.restart()
    assert line.run_until(8).of("rpm")[-1].time_s > 7.8
    assert line.written.count(b"ATZ\r") == 1 and not line.seen(Kind.TIMEOUT)


def test_an_elm327_says_when_the_ignition_is_off():
    device, protocol = Elm327(Steady(rpm=750)), protocol_for("elm327")
    device.ignition = False
    line = VirtualLine(device, protocol).run_until(5)
    assert protocol.complaint.params == {"answer": "UNABLE TO CONNECT"}
    device.ignition = True
    assert line.run_until(10).of("rpm") and protocol.complaint is None
