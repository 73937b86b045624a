"""The policy and overrides, over HTTP and the PLC's registers."""

from contextlib import contextmanager

import pytest
from pymodbus.client import ModbusTcpClient

from sootline.daemon import api as python_api

from support.people import NAMES, PASSWORD, add_users, logged, sign_in, with_expired_certificate
from support.service import TYPED, eventually, free_port, in_process, lane_of, simulators

START, CONFIRM, REFUSAL = 0, 1, 17
POLICY = {
    "profiles": {"smoke": "eu-2014-45"},
    "require": ["vehicle", "operator", "limit"],
    "forbid": ["typed_values", "typed_limit", "other_profiles", "overrides"],
}
GOOD = {"procedure": "smoke", "vehicle": "AA1234BC", "operator": "Ivan", "class": "euro-6"}
REASON = "The new certificate is in the post"


@contextmanager
def expired_lane(archive, **station):
    """Yields the API of a lane whose smoke meter's certificate has expired, and a PLC's client."""
    port = free_port()
    station["plc"] = {"port": port, **station.get("plc", {})}
    with (
        simulators(speed=4) as (instruments, clock),
        in_process(
            archive, [lane_of(archive, clock, instruments=with_expired_certificate(instruments), **station)]
        ) as api,
        ModbusTcpClient("127.0.0.1", port=port, timeout=30) as plc,
    ):
        yield api, plc


def refusal(plc, address, *words):
    """The Modbus exception that a write gets, and then the register `refusal`."""
    return plc.write_registers(address, list(words)).exception_code, plc.read_holding_registers(REFUSAL).registers[0]


def sealed(api, test_id):
    eventually(lambda: api.get(f"tests/{test_id}").json()["view"]["state"] not in ("connecting", "calibration"))
    return api.post(f"tests/{test_id}/abort").json()["result"]


def test_the_policy_over_http_and_modbus(archive):
    with expired_lane(archive, policy=POLICY, plc={"options": {"operator": "Line 1"}}) as (api, plc):
        assert api.lane()["policy"] == {"profiles": ["smoke"], "require": POLICY["require"], "forbid": POLICY["forbid"]}
        assert api.lane()["profiles"]["smoke"][0] == "eu-2014-45"
        for change, status, code in [
            ({"vehicle": " "}, 422, "policy_requires.vehicle"),
            ({"operator": None}, 422, "policy_requires.operator"),
            ({"values": TYPED["values"]}, 403, "policy_forbids.typed_values"),
            ({"limit": 2.5}, 403, "policy_forbids.typed_limit"),
            ({"profile": "dstu-4276"}, 403, "policy_forbids.other_profiles"),
            ({"override": ["calibration"]}, 403, "policy_forbids.overrides"),
        ]:
            response = api.post("lanes/lane-1/tests?lang=uk", json=GOOD | change)
            (reason,) = response.json()["reasons"]
            assert (response.status_code, reason["code"], reason["message"][:8]) == (status, code, "Політика")
        assert refusal(plc, START, 7, 0, 0, 150) == refusal(plc, START, 8, 0, 0, 0, 0, 6600) == (3, 6)
        assert refusal(plc, START, 9) == (3, 4)
        test_id = api.start(**GOOD)
        assert api.view(test_id, "calibration")["override"] == "forbidden"
        assert api.post(f"tests/{test_id}/confirm", json={"by": "Olha", "reason": REASON}).status_code == 403
        assert refusal(plc, CONFIRM, 1) == (3, 6)
        assert api.get(f"tests/{test_id}").json()["view"]["state"] == "calibration"
    assert logged(archive)[0]["facts"] == {"lane": "lane-1", "policy": POLICY}
    assert [each["facts"]["client"] for each in logged(archive, "refused")].count("PLC") >= 3


@pytest.mark.parametrize("body", [{}, {"by": "Olha", "reason": REASON}])
def test_with_no_users_a_plain_confirm_still_overrides_and_a_name_is_sealed(archive, body):
    with expired_lane(archive) as (api, _):
        test_id = api.start()
        assert api.view(test_id, "calibration")["override"] == "allowed"
        assert api.post(f"tests/{test_id}/confirm", json=body).json()["accepted"]
        result = sealed(api, test_id)
    assert result.get("overrides") == ([{"check": "calibration", **body, "signed_in": False}] if body else None)
    assert not (archive.folder / "audit.log").exists()


def test_an_override_needs_a_supervisor_and_a_reason(archive):
    add_users(archive)
    supervisor = NAMES["supervisor"]
    expected = [{"check": "calibration", "by": supervisor, "reason": REASON, "signed_in": True}]
    at_start = {"procedure": "smoke", "override": ["calibration"], "override_reason": REASON}
    with expired_lane(archive) as (api, plc):
        sign_in(api, "operator")
        assert api.post("lanes/lane-1/tests", json=at_start | {"override_by": supervisor}).status_code == 403
        test_id = api.start()
        api.view(test_id, "calibration")
        assert refusal(plc, CONFIRM, 1) == (3, 6)
        for body, status in [
            ({}, 403),
            ({"by": supervisor, "reason": REASON}, 403),
            ({"by": supervisor, "reason": REASON, "password": "a guess"}, 403),
            ({"by": "Ivan", "reason": REASON, "password": PASSWORD}, 403),
            ({"by": "Ada", "reason": REASON, "password": PASSWORD}, 403),
            ({"by": supervisor, "reason": " ", "password": PASSWORD}, 422),
            ({"by": supervisor.lower(), "reason": REASON, "password": PASSWORD}, 200),
        ]:
            assert api.post(f"tests/{test_id}/confirm", json=body).status_code == status, body
        result = sealed(api, test_id)
        assert (result["overrides"], result["options"]["operator"]) == (expected, "Ivan")

        sign_in(api, "supervisor")
        assert api.post("lanes/lane-1/tests", json=at_start | {"override_reason": None}).status_code == 422
        assert sealed(api, api.start(**at_start, override_by="Root"))["overrides"] == expected
    assert python_api.verify(data=archive.folder).intact
    assert not any(PASSWORD.encode() in each.read_bytes() for each in archive.folder.rglob("*") if each.is_file())
