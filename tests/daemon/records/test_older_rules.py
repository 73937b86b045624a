"""A data folder that version 1 of the rules judged. Its results stand, whatever today's rules make of its tests."""

import csv
import io
import shutil

import pytest

from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording
from sootline.daemon.station.recovery import recover
from sootline.daemon.station.rules import RULES_VERSION
from sootline.drivers.events import Kind

from support.reports import Page, pdf_pages
from support.service import in_process, lane_of
from support.system import DATA

# By vehicle: the verdict that was issued, and those that are right for the data.
VERDICTS = {
    "probe-falls-out": ("pass", {"invalid", "fail"}),
    "overshoot": ("invalid", {"pass"}),  # the old rules went on for 15 cycles
    "wild-row": ("fail", {"pass"}),  # the old rules stopped too soon
    "standalone-profile": ("pass", {"invalid", "fail"}),  # its meter froze
    "noise-clipped": ("pass", {"invalid", "fail"}),
    "limit-66": ("pass", {"invalid"}),
    "limit-900": ("pass", {"invalid"}),
    "gas-saturated": ("pass", {"invalid"}),
    "k-correction": ("pass", {"fail"}),
    "live-no-smoke": ("pass", {"pass"}),  # but with a warning
}
TRACES = ("probe-falls-out", "overshoot", "wild-row", "standalone-profile", "noise-clipped")


@pytest.fixture
def old(tmp_path):
    return Archive(shutil.copytree(DATA / "formats" / "rules-1", tmp_path / "old"))


@pytest.fixture
def paths(old):
    return {Recording(path).result["vehicle"]: path for path in old.paths()}


def test_the_fixture_names_no_rules_and_no_folder_of_its_maker(paths):
    assert paths.keys() == VERDICTS.keys()
    for path in paths.values():
        recording = Recording(path)
        assert ("rules" in recording.header, recording.rules) == (False, 1)
        assert recording.result["recording"].startswith("data/recordings/")


@pytest.mark.parametrize("vehicle", VERDICTS)
def test_todays_rules_judge_it_otherwise_and_it_is_intact(old, paths, sootline, vehicle):
    issued, right = VERDICTS[vehicle]
    checked = sootline("verify", paths[vehicle], "--data", old.folder, "--json")
    (finding,) = checked.json["tests"]
    assert (checked.status, finding["state"], finding["rules"]) == (0, "intact", 1)
    assert finding["verdict_today"] in right
    assert finding["differences"]
    assert f"older rules (version 1) judged it `{issued}`" in finding["detail"]
    again = sootline("replay", paths[vehicle], "--json")
    assert (again.json["stored_verdict"], again.json["stored_rules"], again.json["rules"]) == (issued, 1, RULES_VERSION)
    assert again.status == (0 if right == {issued} else 3)
    assert "Older rules (version 1) judged this test" in again.err


def test_a_check_of_the_whole_folder_names_those_that_differ(old, paths, sootline):
    ran = sootline("verify", "--data", old.folder)
    assert (ran.status, f"{len(VERDICTS)} intact." in ran.out) == (0, True)
    assert f"{paths['limit-66']}: intact: older rules" in ran.out


def test_an_edit_is_still_an_alteration(old, paths, sootline):
    path = paths["wild-row"]
    path.write_bytes(path.read_bytes().replace(b'"verdict":"fail"', b'"verdict":"pass"'))
    assert sootline("verify", "--data", old.folder).status == 1


def test_list_and_export_give_the_stored_results(old, paths, sootline):
    listed = sootline("list", "--rebuild", "--data", old.folder, "--json").json["tests"]
    assert {test["vehicle"]: test["verdict"] for test in listed} == {name: each[0] for name, each in VERDICTS.items()}
    for test in sootline("export", "--data", old.folder, "--json").json["tests"]:
        stored = Recording(paths[test["vehicle"]]).result
        assert test == stored | {"recording": test["recording"], "seal": test["seal"]}


@pytest.mark.parametrize("vehicle", TRACES)
def test_the_whole_trace_is_exported(paths, sootline, vehicle):
    recorded = [event for event in Recording(paths[vehicle]).events() if event.kind is Kind.ROW]
    exported = list(csv.DictReader(io.StringIO(sootline("export", paths[vehicle], "--trace").out)))
    assert [(float(row["time_s"]), float(row["rpm"])) for row in exported] == [
        (event.time_s, event.data["rpm"]) for event in recorded
    ]


@pytest.mark.parametrize("vehicle", VERDICTS)
def test_the_report_states_the_stored_result(paths, sootline, tmp_path, vehicle):
    assert sootline("report", paths[vehicle], "-o", tmp_path / "report.html").status == 0
    text = Page((tmp_path / "report.html").read_bytes()).text
    stored = Recording(paths[vehicle]).result
    assert stored["verdict"].upper() in text
    assert stored["result"] is None or stored["result"]["text"] in text
    assert "Version 1 judged the test" in text
    assert "relied on" not in text


@pytest.mark.parametrize("vehicle", ["limit-66", "probe-falls-out"])
def test_page_one_of_the_pdf_says_that_todays_verdict_is_another(paths, sootline, tmp_path, vehicle):
    assert sootline("report", paths[vehicle], "-o", tmp_path / "report.pdf").status == 0
    first = pdf_pages((tmp_path / "report.pdf").read_bytes())[0]
    assert "PASS" in first
    assert "as it was issued, under version 1 of the rules" in first


def test_a_limit_that_is_refused_today_can_be_put_right_in_a_replay(paths, sootline):
    ran = sootline("replay", paths["limit-66"], "--limit", "66%", "--json")
    assert (ran.status, ran.json["rejudged"], ran.json["stored_verdict"]) == (1, True, "pass")


def test_the_service_gives_the_stored_result_the_whole_trace_and_the_finding(old, paths):
    refused, traced = paths["limit-66"].stem, paths["probe-falls-out"]
    with in_process(old, [lane_of(old, name="desk")]) as api:
        assert api.result(refused)["verdict"] == "pass"
        finding = api.get(f"tests/{refused}/verification").json()
        assert (finding["state"], finding["rules"], finding["verdict_today"]) == ("intact", 1, "invalid")
        assert api.get(f"tests/{traced.stem}/trace").json()["k"][-1][0] == [*Recording(traced).events()][-1].time_s
        assert api.get("tests/absent/verification").status_code == 404


def test_their_scatter_is_pooled(old, sootline):
    assert sootline("repeatability", "--data", old.folder, "--json").json["groups"] > 0


@pytest.mark.parametrize("vehicle", ["limit-66", "probe-falls-out", "live-no-smoke"])
def test_one_that_a_crash_cut_short_is_reported_and_recovered(archive, paths, sootline, tmp_path, vehicle):
    source = paths[vehicle]
    archive.record(Recording(source).header).close()
    (path,) = archive.unfinished()
    path.write_bytes(b"".join(source.read_bytes().splitlines(keepends=True)[:-3]))
    assert sootline("report", path, "-o", tmp_path / "cut.html").status == 1
    assert [result["verdict"] for result in recover(archive)] == ["aborted"]
    assert sootline("verify", "--data", archive.folder).status == 0
    assert sootline("report", path, "-o", tmp_path / "recovered.html").status == 0
    for name in ("cut.html", "recovered.html"):
        text = Page((tmp_path / name).read_bytes()).text
        assert ("ABORTED" in text, "PASS" in text) == (True, False)
