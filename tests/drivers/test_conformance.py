"""One suite for every driver in config/instruments/. Each has its frames in tests/data/drivers/<driver>.yaml:

role: smoke                 # which of a station's instruments its simulator is; `simulator: false` if it has none
station: {baud: 9600}       # the keys that a station file must add
exchanges:                  # in order, on one protocol; `send` and `reply` are hex, `send_text` and `reply_text` text
  - {send: ..., reply: ..., readings: {k: 1.61}, status: ok, identity: {...}}

A profile that its owner must fill in has only `template: true`.
"""

from collections import deque
from random import Random

import pytest
from pydantic import BaseModel

from sootline.config import documents
from sootline.drivers import registry
from sootline.drivers.readings import CONDITION, Status, plausibility
from sootline.drivers.settings import Evidence
from sootline.simulators.scene import device_for

from support.rig import codes, scene_of, simulated_test
from support.system import DATA, ROOT
from support.wires import exchange, instrument_for, values

SHIPPED = documents.shipped_names("instruments")
FILES = {path.stem: documents.load(path).data for path in sorted((DATA / "drivers").glob("*.yaml"))}
CASES = {name: case for name, case in FILES.items() if not case.get("template")}
SIMULATED = [name for name, case in CASES.items() if case.get("simulator", True)]
SMOKE_METERS = [name for name in SIMULATED if CASES[name]["role"] == "smoke"]
SPEED_SOURCES = [name for name in SIMULATED if CASES[name]["role"] == "tachometer"] + ["none"]


def instrument(driver):
    return instrument_for(driver, **CASES[driver].get("station", {}))


def wire_bytes(step, key):
    return step[f"{key}_text"].encode("latin-1") if f"{key}_text" in step else bytes.fromhex(step.get(key, ""))


def conforms(meter, steps, cut):
    protocol = meter.protocol()
    for number, step in enumerate(steps):
        pieces = [piece for piece in cut(wire_bytes(step, "reply")) if piece]
        readings = exchange(protocol, wire_bytes(step, "send"), *pieces, time_s=10.0 * number)
        assert values(readings) == step.get("readings", {}), step
        assert {each.status for each in readings} <= {Status(step.get("status", "ok"))}, step
        assert {each.quantity for each in readings} <= protocol.quantities
        assert step.get("identity", {}).items() <= protocol.identity.items()
        assert not protocol.waiting, step


def test_every_driver_has_its_frames():
    assert sorted(FILES) == SHIPPED


@pytest.mark.parametrize("driver", SHIPPED)
def test_a_profile_states_its_evidence_and_the_manual_repeats_it(driver):
    profile = documents.load(registry.profile_path(driver)).data
    assert profile["title"] and profile["source"]
    rows = [row for row in (ROOT / "docs" / "drivers.md").read_text("utf-8").splitlines() if f"| `{driver}` |" in row]
    assert rows and f"| {Evidence(profile['evidence'])} |" in rows[0]


@pytest.mark.parametrize("driver", CASES)
def test_frames_fed_whole(driver):
    conforms(instrument(driver), CASES[driver]["exchanges"], lambda reply: [reply])


@pytest.mark.parametrize("driver", CASES)
def test_frames_fed_byte_by_byte(driver):
    conforms(instrument(driver), CASES[driver]["exchanges"], lambda reply: [bytes([each]) for each in reply])


@pytest.mark.parametrize("driver", CASES)
def test_frames_cut_at_every_place(driver):
    meter, steps = instrument(driver), CASES[driver]["exchanges"]
    for at in range(1, max(len(wire_bytes(step, "reply")) for step in steps)):
        conforms(meter, steps, lambda reply, at=at: [reply[:at], reply[at:]])


def held(thing, depth=0):
    """The bytes, characters and items that an object keeps, however deep."""
    if isinstance(thing, bytes | bytearray | str):
        return len(thing)
    if depth > 4 or isinstance(thing, BaseModel | type):
        return 0
    if isinstance(thing, dict):
        thing = list(thing.values())
    if isinstance(thing, list | tuple | set | deque):
        return len(thing) + sum(held(each, depth + 1) for each in thing)
    return held(vars(thing), depth + 1) if hasattr(thing, "__dict__") else 0


def damaged(random, frame):
    data = bytearray(frame)
    for _ in range(random.randrange(4)):
        at = random.randrange(len(data) + 1)
        data[at : at + random.randrange(3)] = random.choice([random.randbytes(2), b"", frame[:at], b"9" * 9, b"\r"])
    return bytes(data)


@pytest.mark.parametrize("driver", CASES)
def test_fuzzing_raises_nothing_and_passes_no_impossible_value(driver):
    random, protocol, steps = Random(driver), instrument(driver).protocol(), CASES[driver]["exchanges"]
    at_first = held(protocol)
    for number in range(1500):
        step = random.choice(steps)
        request = wire_bytes(step, "send")
        if request:  # a damaged recording replays damaged requests too
            protocol.sent(request if random.random() < 0.95 else damaged(random, request))
        data = random.choice(
            [damaged(random, wire_bytes(random.choice([step, *steps]), "reply")), random.randbytes(30)]
        )
        at = random.randrange(len(data) + 1)
        for piece in filter(None, (data[:at], data[at:])):
            for each in protocol.received(piece, 0.05 * number):
                assert each.quantity == CONDITION or each.quantity in protocol.quantities
                assert each.status is not Status.OK or plausibility(each.quantity, each.value) is Status.OK
        if protocol.waiting:
            protocol.timed_out()
    assert held(protocol) - at_first < 2_000
    protocol.reset()
    assert not protocol.waiting


@pytest.mark.parametrize("driver", CASES)
def test_endless_input_does_not_fill_a_buffer(driver):
    step = CASES[driver]["exchanges"][0]
    for endless in (wire_bytes(step, "reply")[:1] * 500, b"7" * 500, wire_bytes(step, "reply")[:3] * 150):
        protocol = instrument(driver).protocol()
        if request := wire_bytes(step, "send"):
            protocol.sent(request)
        at_first = held(protocol)
        for _ in range(30):
            protocol.received(endless, 0.0)
        assert held(protocol) - at_first < 10_000


@pytest.mark.parametrize("driver", SIMULATED)
def test_a_driver_has_a_simulator(driver):
    device = device_for(CASES[driver]["role"], driver, scene_of().world)
    assert instrument_for(driver, **device.settings()).protocol().quantities


PAIRS = [(meter, SPEED_SOURCES[i % len(SPEED_SOURCES)]) for i, meter in enumerate(SMOKE_METERS)]
PAIRS += [(SMOKE_METERS[0], source) for source in SPEED_SOURCES[len(SMOKE_METERS) :]]


@pytest.mark.parametrize(("meter", "tachometer"), PAIRS)
def test_a_whole_smoke_test(meter, tachometer):
    scene, result = simulated_test(drivers={"smoke": meter, "tachometer": tachometer})
    assert result["verdict"] == "pass"
    assert [cycle["peak"] for cycle in result["cycles"]] == pytest.approx(scene.world.true_peaks, abs=0.015)
    assert "accelerations_not_verified" not in codes(result["warnings"])
    levels = [each["evidence"] for each in result["instruments"].values()]
    assert codes(result["warnings"]).count("driver_unconfirmed") == levels.count("unconfirmed")
    for name, wire in scene.wires.items():
        assert result["instruments"][name]["errors"] == {}
        assert getattr(wire.device, "unknown_requests", []) == []
