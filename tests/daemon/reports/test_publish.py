import math
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from sootline.config.messages import catalogue
from sootline.daemon.records.archive import Archive
from sootline.daemon.reports.formats import render
from sootline.daemon.reports.model import Figure, Table
from sootline.daemon.reports.publish import compose, recording_report
from sootline.daemon.reports.subject import Signals
from sootline.daemon.station.recovery import recover
from sootline.drivers.readings import Reading, Status

from support.reports import MARKUP, Page, pdf_pages
from support.rig import Rig, plan_for, scene_of, simulated_test
from support.system import DATA, program


def tables(report):
    blocks = [*report.front, *(block for section in report.sections for block in section.blocks)]
    return [block for block in blocks if isinstance(block, Table)]


def drawn(figure):
    """A plot's letters are outlines, with the text beside each in a comment."""
    return re.findall("<!-- (.*?) -->", figure.svg)


def first_plots(report):
    return [block for block in report.front if isinstance(block, Figure)]


@pytest.fixture(scope="module")
def smoke(tmp_path_factory):
    archive = Archive(tmp_path_factory.mktemp("data"))
    _, result = simulated_test("smoke", "slow-press", archive=archive, vehicle=MARKUP)
    return result, compose(Path(result["recording"]), "uk")[0]


def test_a_simulated_test_is_marked_on_every_page(smoke):
    pages = pdf_pages(render(smoke[1], "pdf"))
    assert len(pages) > 2
    assert all(catalogue("uk")["stamp.simulated"] in page for page in pages)
    assert catalogue("uk")["plot.smoke_trace"] in pages[0]


def test_each_cycle_is_listed_with_its_speeds_and_why_it_is_void(smoke):
    result, report = smoke
    for cycle, row in zip(result["cycles"], tables(report)[0].rows, strict=True):
        assert {f"{cycle['peak']:.3f}".replace(".", ","), f"{cycle['top_rpm']:.0f}"} <= set(row.cells)
        assert bool(row.remark) != cycle["valid"]
    assert not all(cycle["valid"] for cycle in result["cycles"])


def test_each_driver_shows_its_evidence_level(smoke):
    result, report = smoke
    text = Page(render(report, "html")).text
    for each in result["instruments"].values():
        assert f"{each['driver']} ({catalogue('uk')['evidence.' + each['evidence']]})" in text


def test_the_optical_path_of_the_models_is_stated_though_the_station_leaves_it_out(smoke):
    facts = [fact for each in smoke[1].sections for block in each.blocks for fact in getattr(block, "facts", ())]
    assert [fact.value for fact in facts if fact.label == catalogue("uk")["report.path_length"]] == ["0,43 м"]


def test_a_plot_has_the_decimal_comma(smoke):
    labels = drawn(first_plots(smoke[1])[-1])
    assert {"0,2", "K, м⁻¹", "Смуга 0,25 м⁻¹"} <= set(labels)
    assert not any(re.search(r"\d\.\d", label) for label in labels)


def test_the_page_opens_in_a_browser_with_no_request_and_no_error(smoke, tmp_path):
    from playwright.sync_api import sync_playwright

    path = tmp_path / "report.html"
    path.write_bytes(render(smoke[1], "html"))
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program("chromium")) as browser:
        page, seen = browser.new_page(viewport={"width": 400, "height": 800}), []
        page.on("request", lambda request: seen.append(request.url))
        page.on("console", lambda message: seen.append(message.text))
        page.on("pageerror", lambda error: seen.append(str(error)))
        page.goto(path.as_uri())
        assert seen == [path.as_uri()]
        assert page.get_by_text(MARKUP, exact=True).is_visible()
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
        assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_a_word_too_long_for_its_place_stays_on_the_page(smoke):
    letterhead = replace(smoke[1].letterhead, name="W" * 200)
    assert pdf_pages(render(replace(smoke[1], letterhead=letterhead), "pdf"))[0].count("W") >= 200


def test_a_test_that_a_crash_cut_short_keeps_its_cycles_and_gets_no_result(archive):
    scene = scene_of()
    rig = Rig(scene, plan_for(scene), archive).run_until(45)
    rig.recorder.close()
    recover(archive)
    report, fault = compose(rig.recorder.path)
    assert (fault, report.front[0].word, report.front[0].results) == (None, "ABORTED", [])
    assert len(tables(report)[0].rows) == len(rig.session.view()["cycles"]) > 0
    assert "sealed afterwards" in Page(render(report, "html")).text


def test_an_override_is_on_the_first_page(archive):
    _, result = simulated_test("smoke", "cold-engine", archive=archive, override=["oil"])
    [override] = [each["message"] for each in result["warnings"] if each["code"] == "oil_overridden"]
    assert override in pdf_pages(recording_report(Path(result["recording"]), "pdf"))[0]


def test_noise_has_its_runs_and_the_histogram_of_the_maxima(sootline):
    result = sootline("enter", "noise", "84.1", "85.0", "84.6", "--limit", "90", "--json").json
    report = compose(Path(result["recording"]))[0]
    assert [row.cells[2] for row in tables(report)[0].rows] == ["84.1", "85.0", "84.6"]
    assert {"Position 1", "Band of 2 dB"} <= set(drawn(first_plots(report)[-1]))
    assert "The largest of 3 uniform values" in " ".join(pdf_pages(render(report, "pdf")))


def test_no_histogram_stands_beside_a_pooled_repeatability(sootline, write):
    profile = write("pooled.yaml", "extends: un-r51-02\npooled_repeatability: {deviation: 1.5, dof: 40}")
    result = sootline("enter", "noise", "84.1", "85.0", "84.6", "--profile", profile, "--json").json
    [budgets] = [each for each in compose(Path(result["recording"]))[0].sections if each.title == "Uncertainty budgets"]
    assert not any(isinstance(block, Figure) for block in budgets.blocks)


def test_a_noise_trace_shows_each_runs_window(sootline):
    trace = DATA / "traces" / "noise-run-off-speed.csv"
    result = sootline("replay", trace, "--procedure", "noise", "--rated-rpm", "4000", "--json").json
    report = compose(Path(result["recording"]))[0]
    [signals] = [section for section in report.sections if section.title == "The recorded signals"]
    assert {"A run's window", "dropped"} <= set(drawn(signals.blocks[0]))


def test_idle_gas_sets_each_reading_beside_its_limit(sootline):
    result = sootline("enter", "idle-gas", "0.4/90", "0.2/160", "--class", "three-way", "--json").json
    report = compose(Path(result["recording"]))[0]
    assert [(row.cells[0], row.cells[2], row.cells[-1]) for row in tables(report)[0].rows] == [
        ("CO at idle", "0.5 %", "PASS"),
        ("HC at idle", "100 ppm", "PASS"),
        ("CO at raised idle", "0.3 %", "PASS"),
        ("HC at raised idle", "100 ppm", "FAIL"),
    ]
    assert "FAIL" in pdf_pages(render(report, "pdf"))[0]


@pytest.mark.parametrize(
    ("points", "across"),
    [
        ("1,1000,500,12\n2,1500,600,20\n3,2000,550,25\n", "Speed, rpm"),
        ("1,1500,200,8\n2,1500,400,14\n3,1500,600,20\n", "Torque, N·m"),
    ],
)
def test_the_bench_plots_against_what_was_swept(sootline, write, points, across):
    table = write("points.csv", "mode,rpm,torque_nm,fuel_kg_h\n" + points)
    result = sootline("replay", table, "--procedure", "bench", "--json").json
    report = compose(Path(result["recording"]))[0]
    labels = drawn(first_plots(report)[0])
    assert labels.count(across) > 1
    assert "Power, kW" in labels
    assert "Quantity (mode 3)" in " ".join(pdf_pages(render(report, "pdf")))


def test_reports_made_at_once_are_each_their_own(sootline):
    path = Path(sootline("enter", "smoke", "0.34", "0.43", "0.45", "0.43", "--json").json["recording"])

    def made(language):
        report = compose(path, language)[0]
        return first_plots(report), pdf_pages(render(report, "pdf"))[1]

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(made, ["en", "uk"] * 2))
    assert together[:2] == together[2:]
    assert together[0] != together[1]


def test_a_line_is_not_drawn_over_a_bad_or_missing_reading():
    signals = Signals(["k"])
    for time_s, status in ((0, Status.OK), (0.1, Status.FAULT), (0.2, Status.OK), (0.9, Status.OK)):
        signals.add(Reading("k", 1.0, time_s, status))
    assert [math.isnan(value) for value in signals.between("k", 0, 10)[1]] == [False, True, False, True, False]
    assert signals.between("k", 0.05, 0.15) == ([], [])
