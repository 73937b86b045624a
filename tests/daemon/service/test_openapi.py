"""The OpenAPI document is true: Schemathesis holds the replies of a service on loopback against it."""

import copy
import json
import re
import shutil
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from io import StringIO
from pathlib import Path

import jsonschema_rs
import pytest
import requests
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks
from typing_extensions import ReadOnly, TypedDict

from sootline.config.documents import Document
from sootline.daemon.cli.main import main
from sootline.daemon.documents import ComparisonJson, CycleJson, ResultJson
from sootline.daemon.metrology.decisions import Verdict
from sootline.daemon.procedures import catalog
from sootline.daemon.procedures.base import Profile
from sootline.daemon.procedures.definition import Definition
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording
from sootline.daemon.service import simulated
from sootline.daemon.service.access import Access
from sootline.daemon.service.simulated import SimulatedLane
from sootline.daemon.station.commissioning.checking import filter_plan
from sootline.daemon.station.config import build_station
from sootline.simulators.scene import Casting

from support import bench
from support.browser import chromium, new_page
from support.rig import Rig, scene_of, simulated_test
from support.service import TYPED, events, in_process, lane_of
from support.system import DATA, ROOT

TOKEN = "0123456789abcdef0123456789abcdef"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
COMMANDS = [
    f"enter smoke {'65.13% ' * 6} --limit 66% --trials 10000",
    "enter smoke 2.5 2.6 2.4 2.6 2.5 2.55 --limit 2.5 --rule non-binary --station STATION",
    "enter smoke 2.5 2.5 2.4 2.5 2.5 2.45 --limit 2.5 --rule non-binary --station STATION",
    "enter smoke 1.5 1.4 1.35 1.3 1.25 1.2 --limit 2.5",
    "enter noise 84.1 85.0 84.6 --limit 80 --vehicle AA1234BC",
    "enter noise 84.1 85.0 84.6",
    "enter idle-gas 0.4/90 0.2/60 --class three-way --trials 10000 --station STATION",
    "enter idle-gas 1.0/2000 --class petrol --cylinders 4 --station STATION",
    "enter particles 200000 300000 220000",
    "replay MODES --procedure bench --profile un-r49-02 --engine turbocharged --stage a",
]
STATION = """
instruments:
  smoke: {calibration: {k: {expanded: 0.05, coverage_factor: 2}}}
  gas: {range: {hc_ppm: 2000}, calibration: {co_percent: {half_width: 0.06}, hc_ppm: {half_width: 12}}}
"""
OPEN_ON_PURPOSE = {"Options", "Profile", "Station", "Header"}  # the other keys of these are the user's own


def _fill(archive, scratch):
    """Store results of every procedure and verdict: today's, those of older releases, and some that a crash cut."""
    files = {"STATION": scratch / "station.yaml", "MODES": scratch / "modes.csv"}
    files["STATION"].write_text(STATION)
    files["MODES"].write_text(bench.as_csv(bench.modes()))
    for command in COMMANDS:
        with redirect_stdout(StringIO()), suppress(SystemExit):
            main([*(str(files.get(word, word)) for word in command.split()), "--json", "--data", str(archive.folder)])
    simulated_test("noise", archive=archive)
    simulated_test("idle-gas", archive=archive)
    simulated_test("particles", "fast-pass", archive=archive)
    scene = scene_of("check-filter")
    station = build_station(Document(scene.station({"smoke": "/virtual/smoke"})))
    Rig(scene, filter_plan(station, 1.7, unattended=False), archive).run()
    whole = Path(simulated_test("smoke", archive=archive)[1]["recording"])
    content = whole.read_bytes()
    whole.with_name("cut-in-header.jsonl").write_bytes(content[:100])
    whole.with_name("cut-in-events.jsonl").write_bytes(content[:-9000].replace(whole.stem.encode(), b"cut-in-events"))
    for old in DATA.glob("formats/*/recordings"):
        shutil.copytree(old, archive.folder / "recordings", dirs_exist_ok=True)


class Described:
    """A service, and the checks of its replies against the document that it serves."""

    def __init__(self, api):
        self.api = api
        self.document = api.get("/openapi.json").json()
        self.schema = schemathesis.openapi.from_dict(self.document)
        self.session = requests.Session()
        self.session.trust_env = False  # no proxy: every request stays on loopback
        self.tests = api.get("tests?limit=1000").json()["tests"]

    def check(self, case, headers=BEARER):
        options = {"base_url": self.api.url, "session": self.session, "allow_redirects": False}
        return case.call_and_validate(headers=headers, checks=CHECKS, **options)

    def ask(self, operation, status, headers=BEARER, query=None, body=None, **path):
        method, route = operation.split()
        sent = {} if body is None else {"body": body, "media_type": "application/json"}
        case = self.schema[route if route[0] == "/" else f"/api/v1/{route}"][method]
        response = self.check(case.Case(path_parameters=path, query=query, **sent), headers)
        assert response.status_code == status, response.text
        return response

    def validate(self, name, content):
        """Check a document against a schema, and also that it has no key which the schema leaves out."""
        schemas = copy.deepcopy(self.document["components"]["schemas"])
        for each, schema in schemas.items():
            if "properties" in schema and each not in {*OPEN_ON_PURPOSE, "Cycle"}:
                schema["unevaluatedProperties"] = False
        jsonschema_rs.validate({"$ref": f"#/components/schemas/{name}", "components": {"schemas": schemas}}, content)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("openapi")
    archive = Archive(scratch / "data")
    _fill(archive, scratch)
    lanes = [SimulatedLane("lane", archive, "smoke", Casting(), 3), lane_of(archive, name="desk")]
    with in_process(archive, lanes, Access(token=TOKEN)) as api:
        api.headers.update(BEARER)
        described = Described(api)
        with described.session:
            yield described


def test_the_document_is_valid_and_has_a_schema_for_every_reply(service):
    service.schema.validate()
    for route, operations in service.document["paths"].items():
        for operation in operations.values():
            assert {"400", "413", "422", "500"} < set(operation["responses"]), route
            for status, reply in operation["responses"].items():
                assert reply["content"] and all(each["schema"] for each in reply["content"].values()), (route, status)
                assert reply["description"] != "Successful Response", route
    schemas = service.document["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(service.document))) == set(schemas)
    assert [name for name, schema in schemas.items() if not name.isalpha() or not schema.get("description")] == []


def test_the_security_scheme_is_given_with_a_token_and_without(service, archive):
    with in_process(archive, [lane_of(archive)]) as api:
        without = api.get("/openapi.json").json()
    assert (service.document["security"], without["security"]) == ([{"token": []}], [{"token": []}, {}])
    assert without["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
    assert service.document["paths"]["/healthz"]["get"]["security"] == []


def test_every_stored_result_fits_and_is_served_as_it_was_stored(service):
    assert {each["verdict"] for each in service.tests} == set(Verdict)
    assert {each["procedure"] for each in service.tests} == {*catalog.definitions(), None}
    service.ask("GET tests", 200, query={"limit": 1000})
    for entry in service.tests:
        test = service.ask("GET tests/{test_id}", 200, test_id=entry["id"]).json()
        service.validate("Test", test)
        recording = Recording(Path(entry["recording"]))
        assert json.dumps(test["result"]) == json.dumps(recording.outcome())
        if recording.header:
            service.validate("Header", recording.header)


def test_a_result_with_a_wrong_value_or_an_undeclared_key_would_be_caught(service):
    smoke = next(each for each in service.tests if each["procedure"] == "smoke" and each["verdict"] == "pass")
    result = service.api.get(f"tests/{smoke['id']}").json()["result"]
    first = result["cycles"][0]
    for change in ({"verdict": "passed"}, {"cycles": [first | {"peak": "high"}]}, {"cycles": [first | {"new": 1}]}):
        with pytest.raises(jsonschema_rs.ValidationError):
            service.validate("Result", result | change)


def test_the_files_of_a_finished_test(service):
    typed = service.ask("POST lanes/{name}/tests", 201, body=TYPED, name="desk").json()["id"]
    for test_id in (typed, "cut-in-header", "cut-in-events"):
        service.validate("Finding", service.ask("GET tests/{test_id}/verification", 200, test_id=test_id).json())
        service.ask("GET tests/{test_id}/trace", 200, test_id=test_id)
    for format in ("pdf", "html"):
        service.ask("GET tests/{test_id}/report", 200, query={"format": format}, test_id="cut-in-header")
    for part, status in (("0-9", 206), ("0-1,5-6", 206), ("99999999-", 416), ("9-0", 400)):
        service.ask("GET tests/{test_id}/recording", status, BEARER | {"Range": f"bytes={part}"}, test_id=typed)


def test_a_running_test_and_its_events(service, monkeypatch):
    monkeypatch.setattr(simulated, "_LEFT_OPEN_S", 1e9)  # the simulated operator answers no question
    start = {"body": {"procedure": "smoke"}, "name": "lane"}
    with service.api.stream("GET", "lanes/lane/events") as stream:
        test_id = service.ask("POST lanes/{name}/tests", 201, **start).json()["id"]
        service.ask("POST lanes/{name}/tests", 409, **start)
        service.api.view(test_id, "clean_air")
        service.validate("Test", service.ask("GET tests/{test_id}", 200, test_id=test_id).json())
        service.ask("GET tests/{test_id}/report", 409, test_id=test_id)
        service.ask("POST tests/{test_id}/confirm", 200, body={"state": "oil"}, test_id=test_id)
        reply = service.document["paths"]["/api/v1/lanes/{name}/events"]["get"]["responses"]["200"]
        parts = reply["content"][stream.headers["content-type"].partition(";")[0]]["schema"]["x-parts"]
        seen = set()
        for name, content in events(stream):
            service.validate(parts[f"`{name}`"]["$ref"].rpartition("/")[2], content)
            if name == "view" and name not in seen:
                service.ask("POST tests/{test_id}/abort", 200, test_id=test_id)
            seen.add(name)
            if name == "finished":
                break
    assert seen == {"lane", "view", "finished"}


def test_the_refusals_of_the_gate(service):
    for route in ("lanes", "/metrics", "/openapi.json", "/docs"):
        service.ask(f"GET {route}", 401, {})
    service.ask("GET /healthz", 400, {"Host": "localhost.invalid"})
    service.ask("POST lanes/{name}/tests", 403, BEARER | {"Origin": "http://localhost:1"}, body=TYPED, name="desk")
    service.ask("POST lanes/{name}/tests", 413, body={"vehicle": "x" * 70_000}, name="desk")


def test_generated_requests_get_the_replies_that_the_document_promises(service):
    """Half of the requests fit the document and half break it. Most name a real lane, test or language."""
    real = {"name": ["desk"], "test_id": [each["id"] for each in service.tests], "lang": ["en", "uk"]}
    slow_when_real = ("events", "report")  # a stream never ends, and a report takes seconds; the tests above ask both
    for operation in (each.ok() for each in service.schema.get_all_operations()):
        takes_input = operation.path_parameters or operation.query or operation.body
        modes = list(schemathesis.GenerationMode) if takes_input else [schemathesis.GenerationMode.POSITIVE]

        @settings(max_examples=15 if takes_input else 1, phases=[Phase.generate])
        @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes]), st.data())
        def check(case, data):
            if not case.path.endswith(slow_when_real) and data.draw(st.integers(0, 3)) < 3:
                case.path_parameters = {key: data.draw(st.sampled_from(real[key])) for key in case.path_parameters}
                if "lang" in (case.query or {}):
                    case.query["lang"] = data.draw(st.sampled_from(real["lang"]))
            service.check(case)

        check()


class TintRow(CycleJson):
    """One pane."""

    clarity_percent: float
    """How much light the pane lets through."""


class TintResultJson(ResultJson):
    """The result of a procedure from another package."""

    cycles: ReadOnly[Sequence[TintRow]]
    lamp: str


class LaneJson(TypedDict):
    """A type that bears the name of one of Sootline's."""

    width_m: float


class ClashingResultJson(ResultJson):
    lane: LaneJson


def test_another_package_adds_its_keys_and_a_faulty_type_costs_only_its_own(archive, monkeypatch):
    shipped = catalog.definitions()
    added = {"tint": TintResultJson, "clashing": ClashingResultJson, "missing": "no_such_package:ResultJson"}
    added = {name: Definition("none", Profile, print, result=kind) for name, kind in added.items()}
    with in_process(archive, [lane_of(archive)]) as api:
        monkeypatch.setattr(catalog, "definitions", lambda: {**shipped, **added})
        schemas = api.get("/openapi.json").json()["components"]["schemas"]
        assert "How much light the pane lets through." in api.get("/docs").text
    assert [each["if"]["properties"]["procedure"]["const"] for each in schemas["Result"]["allOf"]] == [*shipped, "tint"]
    assert schemas["TintResult"]["properties"]["lamp"] == {"type": "string"}
    assert "instruments" in schemas["Lane"]["properties"]


def test_the_page_shows_every_route_and_loads_nothing_from_outside(service):
    with chromium() as browser, new_page(browser, 390, 800) as (page, complaints):
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.set_extra_http_headers(BEARER)
        reply = page.goto(f"{service.api.url}/docs")
        assert reply.headers["content-security-policy"].startswith("default-src 'none'")
        paths = [path for path, methods in service.document["paths"].items() for _ in methods]
        assert page.locator("h3 code").all_inner_texts() == paths
        assert "needs its token" in page.locator("#access").inner_text()
        links = page.locator("a[href^='#']").evaluate_all("links => links.map(link => link.hash.slice(1))")
        assert set(links) == set(page.locator("section").evaluate_all("sections => sections.map(each => each.id)"))
        assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert complaints == []
    assert {url.removeprefix(service.api.url) for url in asked} == {
        "/docs",
        "/console/reference.css",
        "/console/icon.svg",
    }


def test_the_manual_names_every_route_and_every_key_of_a_smoke_result(service):
    integration, results = (
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("integration.md", "results.md")
    )
    routes = [
        f"{method.upper()} {path.removeprefix('/api/v1').replace('test_id', 'id')}"
        for path, methods in service.document["paths"].items()
        for method in methods
        if path.startswith("/api/v1")
    ]
    assert [route for route in routes if f"`{route}`" not in integration] == []
    schemas = service.document["components"]["schemas"]
    parts = ("SmokeResult", "SmokeCycle", "SmokeChecks", "Measurement", "Limit", "Method", "Instrument")
    keys = {*ComparisonJson.__annotations__, *(key for name in parts for key in schemas[name]["properties"])}
    assert {key for key in keys if f"`{key}`" not in results} == {"points", "indicative"}  # the bench's and the noise's
