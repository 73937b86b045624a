"""The routine check of a meter, over HTTP and to a PLC."""

import pytest
from pymodbus.client import ModbusTcpClient

from sootline.daemon.service.simulated import SimulatedLane
from sootline.simulators.scene import Casting

from support.checks import METER, WEEKLY, typed_check
from support.people import with_expired_certificate
from support.rig import codes
from support.service import TYPED, eventually, free_port, in_process, lane_of, simulators

START, STATE, VERDICT, REFUSAL, NOT_READY_REASON = 0, 11, 16, 17, 19
EXPIRED = {"smoke": {"calibration": {"valid_until": "2020-01-31"}}}


def refusal(api):
    response = api.post("lanes/lane-1/tests", json=TYPED)
    return response.status_code, response.json()["code"], codes(response.json()["reasons"])


def run_check(api, reference, abort=False):
    started = api.post("lanes/lane-1/checks", json={"reference": reference})
    assert started.status_code == 201, started.text
    check_id = started.json()["id"]
    if abort:
        api.post(f"tests/{check_id}/abort")
    return eventually(lambda: api.post(f"tests/{check_id}/confirm").status_code == 409) and api.result(check_id)


def test_a_live_check_frees_the_lane_and_an_aborted_one_clears_no_fail(archive):
    with in_process(archive, [SimulatedLane("lane-1", archive, "smoke", Casting(), 20, WEEKLY)]) as api:
        assert codes(api.lane()["reasons_by_procedure"]["smoke"]) == ["check_due"]
        assert (api.lane()["state"], "noise" in api.lane()["reasons_by_procedure"]) == ("not_ready", False)
        assert refusal(api) == (409, "lane_not_ready", ["check_due"])
        assert api.post("lanes/lane-1/checks", json={"reference": 1.7, "values": ["1.7"]}).status_code == 422

        assert run_check(api, 1.8)["verdict"] == "fail"  # the simulated filter is of 1.7
        assert run_check(api, 1.7, abort=True)["verdict"] == "aborted"
        assert "check_failed" in codes(api.lane()["reasons"])
        assert refusal(api) == (409, "lane_not_ready", ["check_failed"])

        passed = run_check(api, 1.7)
        assert api.lane()["reasons_by_procedure"] == {}
        assert api.result(api.start(**TYPED))["latest_checks"][0]["id"] == passed["id"]
        (chart,) = api.get("lanes/lane-1/checks").json()
        assert (chart["state"], [each["verdict"] for each in chart["history"]]) == ("passed", ["pass", "fail"])


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({}, "reference"),
        ({"reference": True}, "reference"),
        ({"reference": 170, "values": ["1.7"]}, "reference"),
        ({"reference": 0.01, "values": ["0"]}, "too near zero"),
        ({"reference": 1.7, "check": "leak"}, "Choose from: filter"),
        ({"reference": 1.7, "values": ["oops"]}, "oops"),
        ({"reference": 1.7}, "no instrument `smoke` with a port"),
    ],
)
def test_a_faulty_request_for_a_check_names_its_fault(archive, body, named):
    with in_process(archive, [lane_of(archive, instruments=METER)]) as api:
        response = api.post("lanes/lane-1/checks", json=body)
        assert (response.status_code, named in response.json()["detail"]) == (422, True)


@pytest.mark.parametrize(
    ("station", "plc", "reading", "reason"),
    [
        ({"policy": WEEKLY}, {}, None, 3),
        ({"policy": WEEKLY}, {}, 1.6, 4),
        ({"policy": WEEKLY}, {}, 1.7, 0),
        ({"policy": WEEKLY}, {"procedure": "noise"}, 1.6, 0),
        ({}, {}, 1.6, 0),
        ({"instruments": EXPIRED}, {}, None, 5),
        ({"instruments": EXPIRED}, {"options": {"override": ["calibration"]}}, None, 0),
    ],
)
def test_a_plc_reads_why_the_lane_is_not_ready_for_its_test(archive, station, plc, reading, reason):
    if reading:
        typed_check(archive, reading)
    port = free_port()
    lane = lane_of(archive, **{"instruments": METER, "plc": plc | {"port": port}} | station)
    with in_process(archive, [lane]), ModbusTcpClient("127.0.0.1", port=port) as client:
        words = client.read_holding_registers(0, count=20).registers
        assert (words[STATE], words[NOT_READY_REASON]) == (0 if reason else 1, reason)
        if reason in (3, 4):
            assert client.write_register(START, 7).isError()
            assert client.read_holding_registers(REFUSAL).registers == [2]


def test_an_expired_certificate_shows_in_the_readiness_of_the_tests_that_rest_on_it(archive):
    with in_process(archive, [lane_of(archive, instruments=EXPIRED)]) as api:
        lane = api.lane()
        assert (lane["state"], codes(lane["reasons"])) == ("not_ready", ["calibration_expired"])
        assert ("smoke" in lane["reasons_by_procedure"], "noise" in lane["reasons_by_procedure"]) == (True, False)


def test_a_plc_never_takes_a_passed_check_for_a_vehicles_verdict(archive):
    port = free_port()
    lane = lane_of(archive, instruments=METER, policy=WEEKLY, plc={"port": port})
    with in_process(archive, [lane]) as api, ModbusTcpClient("127.0.0.1", port=port) as client:
        assert api.post("lanes/lane-1/checks", json={"reference": 1.7, "values": ["1,69"]}).status_code == 201
        words = client.read_holding_registers(0, count=20).registers
        assert (words[STATE], words[VERDICT]) == (1, 0)


@pytest.mark.parametrize("order", [{"override": ["calibration"]}, {}])
def test_a_program_still_overrides_an_expired_certificate_as_in_the_release(archive, order):
    with simulators(5) as (instruments, clock):
        lane = lane_of(archive, clock, instruments=with_expired_certificate(instruments))
        with in_process(archive, [lane]) as api:
            eventually(lambda: codes(api.lane()["reasons"]) == ["calibration_expired"])
            test = api.start(procedure="smoke", limit=2.5, **order)
            if not order:
                api.view(test, "calibration")
                assert api.post(f"tests/{test}/confirm").is_success
            api.view(test, "clean_air")  # the step after the certificate's
            api.post(f"tests/{test}/abort")
            assert codes(api.result(test)["reasons"]) == ["aborted_by_operator"]
