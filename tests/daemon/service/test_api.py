"""The HTTP API, over real connections to simulated lanes."""

import itertools
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from sootline.config.notices import InputError
from sootline.daemon.procedures.options import Options, with_every_option
from sootline.daemon.records import archive as archive_module
from sootline.daemon.records.archive import Archive
from sootline.daemon.service import simulated
from sootline.daemon.service.simulated import SimulatedLane
from sootline.daemon.station.verification import verify
from sootline.simulators.scene import Casting

from support.rig import codes
from support.service import TYPED, events, eventually, in_process, lane_of, simulators


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """`fast` finishes tests; `slow` is still running one whenever a test looks; `desk` has no ports."""
    folder = tmp_path_factory.mktemp("service")
    archive = Archive(folder / "data")
    (folder / "strict.yaml").write_text("extends: dstu-4276\nacceptance: {band_per_m: 0.02}\n", encoding="utf-8")
    lanes = [
        SimulatedLane("fast", archive, "smoke", Casting(), 40),
        SimulatedLane("slow", archive, "smoke", Casting(), 3),
        lane_of(archive, name="desk", profiles=[str(folder / "strict.yaml")]),
    ]
    with in_process(archive, lanes) as api:
        yield api, archive


@pytest.fixture
def api(shared, monkeypatch):
    monkeypatch.setattr(simulated, "_LEFT_OPEN_S", 1e9)  # the simulated operator answers no question
    yield shared[0]
    if running := shared[0].lane("slow")["test"]:
        shared[0].post(f"tests/{running}/abort")


def test_from_start_to_verdict(api, shared, tmp_path):
    with api.stream("GET", "lanes/fast/events?lang=uk") as stream:
        test_id = api.start("fast", vehicle="AA1234BC", limit=1.5)
        seen = {}
        for name, content in events(stream):
            seen[name] = content
            if name == "view" and content["confirm"]:
                api.post(f"tests/{test_id}/confirm", json={"state": content["state"]})
                assert "а" in content["prompt"]["message"]  # Cyrillic
            if name == "finished":
                break
    assert seen["finished"] == {"id": test_id, "verdict": "pass"}
    assert (seen["view"]["id"], seen["lane"]["instruments"]["smoke"]["evidence"]) == (test_id, "documented")

    test = api.get(f"tests/{test_id}").json()
    assert (test["state"], test["result"]["vehicle"], test["result"]["limit"]["value"]) == ("finished", "AA1234BC", 1.5)
    assert api.lane("fast")["last_test"]["id"] == test_id

    (tmp_path / "copy.jsonl").write_bytes(api.get(f"tests/{test_id}/recording").content)
    assert verify(tmp_path / "copy.jsonl", shared[1].public_keys()).intact
    peak = max(k for _, k in api.get(f"tests/{test_id}/trace").json()["k"] if k is not None)
    assert peak == pytest.approx(max(cycle["peak"] for cycle in test["result"]["cycles"]), abs=0.1)

    metrics = api.get("/metrics").text
    assert 'sootline_verdicts_total{lane="fast",procedure="smoke",verdict="pass"} 1.0' in metrics
    for name in ("polls_total", "poll_lateness_seconds_count", "line_errors_total", "calibration_expiry_days"):
        assert f'sootline_{name}{{instrument="smoke",' in metrics


@pytest.mark.parametrize("procedure", ["smoke", "noise"])
def test_a_demo_lane_passes_unattended(api, procedure):
    result = api.result(api.start("fast", procedure=procedure, unattended=True))
    assert (result["procedure"], result["verdict"]) == (procedure, "pass")


@pytest.mark.parametrize(("procedure", "instrument"), [("idle-gas", "gas"), ("bench", "brake")])
def test_a_demo_lane_is_refitted_for_a_long_procedure(api, procedure, instrument):
    test_id = api.start("slow", procedure=procedure, unattended=True)
    eventually(lambda: api.get(f"tests/{test_id}").json()["view"]["live"])
    result = api.post(f"tests/{test_id}/abort").json()["result"]
    assert (result["procedure"], instrument in result["instruments"]) == (procedure, True)


def test_a_running_test(api):
    test_id = api.start("slow")
    api.view(test_id, "clean_air")
    assert api.get(f"tests/{test_id}").json()["result"] is None
    busy = api.post("lanes/slow/tests", json={"procedure": "smoke"})
    assert (busy.status_code, busy.json()["code"], api.lane("slow")["state"]) == (409, "lane_busy", "busy")
    assert api.get(f"tests/{test_id}/recording").json()["code"] == "test_running"
    assert eventually(lambda: api.get(f"tests/{test_id}/trace").json().get("rpm"))

    def answer(**body):
        return api.post(f"tests/{test_id}/confirm", json=body).json()["accepted"]

    assert (answer(state="oil"), answer(value="1"), answer(state="clean_air")) == (False, False, True)

    result = api.post(f"tests/{test_id}/abort").json()["result"]
    assert (result["verdict"], codes(result["reasons"])) == ("aborted", ["aborted_by_operator"])
    assert [api.post(f"tests/{test_id}/{act}").status_code for act in ("abort", "confirm")] == [409, 409]
    assert api.get(f"tests/{test_id}?lang=uk").json()["result"]["reasons"] != result["reasons"]
    assert api.start("slow") != test_id


def test_a_retried_start_starts_one_test(api):
    def start(key, **more):
        return api.post("lanes/slow/tests", json={"procedure": "smoke"} | more, headers={"Idempotency-Key": key})

    assert start("k", **{"class": "no such class"}).status_code == 422  # which leaves the key unused
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(start, "kkkkkk"))
    (test_id,) = {each.json()["id"] for each in answers}
    assert [each.status_code for each in answers] == [201] * 6
    assert sum("Idempotent-Replayed" in each.headers for each in answers) == 5
    assert (start("k", limit=1).json()["code"], start("other").json()["code"]) == ("key_reused", "lane_busy")
    api.post(f"tests/{test_id}/abort")
    assert (start("k").json()["id"], api.lane("slow")["test"]) == (test_id, None)


def test_a_client_that_reads_nothing_holds_nothing_up(api):
    address = urlsplit(api.url)
    with socket.socket() as idle:
        idle.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        idle.connect((address.hostname, address.port))
        idle.sendall(b"GET /api/v1/lanes/slow/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        api.start("slow")
        with api.stream("GET", "lanes/slow/events") as stream:
            views = [view for name, view in itertools.islice(events(stream), 12) if name == "view"]
    assert views[-1]["time_s"] > views[0]["time_s"]


def test_streams_are_limited_and_a_closed_one_frees_its_place(archive, monkeypatch):
    def status():
        with api.stream("GET", "lanes/lane-1/events") as stream:
            return stream.status_code

    monkeypatch.setattr("sootline.daemon.service.events.MOST_STREAMS", 1)
    with in_process(archive, [lane_of(archive)]) as api:
        with api.stream("GET", "lanes/lane-1/events") as first:
            lines = first.iter_lines()
            assert (next(lines), status()) == ("retry: 1000", 503)
        eventually(lambda: status() == 200)


def test_typed_values_and_a_listed_profile(api):
    assert api.result(api.start("desk", **TYPED))["result"]["value"] == pytest.approx((0.41 + 0.43 + 0.40 + 0.42) / 4)
    assert api.result(api.start("desk", **TYPED, profile="strict", unattended=None))["verdict"] == "invalid"
    profiles = {each["name"]: each for each in api.get("lanes/desk/profiles").json()}
    assert profiles["strict"]["classes"] == [
        "aspirated",
        "turbocharged",
        "gas-diesel-aspirated",
        "gas-diesel-turbocharged",
    ]
    assert api.lane("desk")["profiles"]["smoke"][0] == "dstu-4276"


def test_a_profile_is_never_a_path(api, write):
    for name in (str(write("mine.yaml", "extends: dstu-4276\n")), "../procedures/dstu-4276", "strict"):
        response = api.post("lanes/slow/tests", json=TYPED | {"profile": name})
        assert (response.status_code, "listed under `profiles`" in response.text) == (422, True)


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("", "`procedure` is missing"),
        ("procedure=smoke", "not valid JSON"),
        (b"\xff\xfe\xfd", "not valid JSON"),
        pytest.param("[" * 60_000, "not valid JSON", id="deep"),
        ("[]", "JSON object"),
        ('{"procedure": "smok"}', "Did you mean `smoke`"),
        ('{"procedure": "smoke"}', "no instrument `smoke`"),
        ('{"procedure": "smoke", "limt": 1}', "Did you mean `limit`"),
        ('{"procedure": "smoke", "limit": NaN}', "`limit`"),
        ('{"procedure": "smoke", "limit": true}', "`limit`"),
        ('{"procedure": "smoke", "odometer_km": "120.000"}', "may be in thousands"),
        ('{"procedure": "smoke", "limit": 1, "limit": 9}', "twice"),
        ('{"procedure": "smoke", "values": []}', "`values`"),
        ('{"procedure": "smoke", "values": ["soot"]}', "soot"),
        ('{"procedure": "smoke", "values": ["1"], "vehicle": "\\ud800"}', "`vehicle`"),
        ('{"procedure": "smoke", "\\ud800": 1}', ""),
    ],
)
def test_a_bad_order_is_explained(api, body, complaint):
    before = api.get("tests").json()["total"]
    response = api.post("lanes/desk/tests", content=body)
    assert (response.status_code, response.json()["code"]) == (422, "bad_request")
    assert complaint in response.json()["detail"]
    assert api.get("tests").json()["total"] == before


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("lanes/none", 404),
        ("lanes/none/events", 404),
        ("tests/none", 404),
        ("tests/..%2F..%2Fstation.key/recording", 404),
        ("tests/%00/report", 404),
        ("messages/xx", 404),
        ("/console/..%2Faccess.py", 404),
        ("/redoc", 404),
        ("lanes?lang=xx", 422),
        ("tests?verdict=good", 422),
        ("tests?since=yesterday", 422),
        ("tests?limit=0", 422),
        ("tests?vehicel=A", 422),
    ],
)
def test_every_refusal_has_one_shape(api, path, status):
    response = api.get(path)
    assert (response.status_code, set(response.json())) == (status, {"code", "detail", "reasons"})


def test_pages_and_filters(api):
    ids = [api.start("desk", **TYPED | {"vehicle": f"page's {n}", "limit": 0.1 + n}) for n in range(5)]

    def listed(**filters):
        return [each["id"] for each in api.get("tests", params={"vehicle": "PAGE'S"} | filters).json()["tests"]]

    assert listed() == listed(lane="desk", since="2020-01-01") == ids[::-1]
    assert listed(verdict="fail") == ids[:1]
    assert listed(lane="fast") == listed(date="2020-01-01") == []

    page, seen = {"next": "tests?vehicle=page&limit=2"}, []
    while page["next"]:
        page = api.get(page["next"]).json()
        seen += [each["id"] for each in page["tests"]]
        api.start("desk", **TYPED, vehicle="page, later")
    assert seen == ids[::-1]


def test_the_report_keeps_a_name_as_text(api):
    test_id = api.start("desk", **TYPED, vehicle="<script>x()</script>")
    page = api.get(f"tests/{test_id}/report?format=html&lang=uk")
    assert ("&lt;script&gt;x()" in page.text, "<script>" in page.text) == (True, False)
    assert "script-src" not in page.headers["Content-Security-Policy"]
    assert api.get(f"tests/{test_id}/report").content.startswith(b"%PDF")


def test_the_openapi_document_names_every_option(api):
    document = api.get("/openapi.json").json()
    body = document["paths"]["/api/v1/lanes/{name}/tests"]["post"]["requestBody"]
    names = {field.alias or name for name, field in with_every_option(Options).model_fields.items()}
    assert set(body["content"]["application/json"]["schema"]["properties"]) == names | {
        "procedure",
        "profile",
        "values",
    }
    assert "$defs" not in json.dumps(document)
    assert all(api.get(f"messages/{each}").json()["lane_busy"] for each in api.get("messages").json())


def test_a_full_disk_refuses_new_tests(archive, monkeypatch):
    with in_process(archive, [lane_of(archive)]) as api:
        with monkeypatch.context() as patch:
            patch.setattr(archive_module, "RESERVE_BYTES", 10**18)
            refused = api.post("lanes/lane-1/tests", json=TYPED)
            assert (refused.status_code, "is full" in refused.json()["detail"]) == (507, True)
            eventually(lambda: codes(api.lane()["reasons"]) == ["disk_full"])
        eventually(lambda: api.lane()["ready"])
        assert api.result(api.start(**TYPED))["verdict"] == "pass"


def test_a_data_folder_that_cannot_be_written(archive, write):
    with in_process(archive, [lane_of(archive)]) as api:
        (archive.folder / "recordings").touch()
        assert api.post("lanes/lane-1/tests", json=TYPED).status_code == 507
    impossible = Archive(write("file", "") / "data")
    with pytest.raises(InputError, match="--data"), in_process(impossible, []):
        pass


def test_a_missing_instrument_stops_only_its_lane_and_only_while_it_is_missing(archive, tmp_path):
    socket_name = tmp_path / "meter"
    with simulators() as (instruments, _):
        smoke = instruments["smoke"]
        lanes = [
            lane_of(archive, instruments={"smoke": smoke | {"port": str(socket_name)}}),
            lane_of(archive, name="lane-2", instruments={"tachometer": instruments["tachometer"]}),
        ]
        with in_process(archive, lanes) as api:
            eventually(lambda: codes(api.lane()["reasons"]) == ["port_missing"] and api.lane("lane-2")["ready"])
            refused = api.post("lanes/lane-1/tests", json={"procedure": "smoke"})
            assert (refused.status_code, refused.json()["code"]) == (409, "lane_not_ready")
            assert str(socket_name) in refused.json()["detail"]

            socket_name.symlink_to(smoke["port"])
            eventually(lambda: api.lane()["ready"] and "k" in api.lane()["live"])
            test_id = api.start()
            api.view(test_id, "clean_air")
    assert codes(archive.result(test_id)["reasons"]) == ["aborted_by_shutdown"]
