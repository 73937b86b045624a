import hashlib
import shutil
from pathlib import Path

import pytest

from support.reports import MARKUP, STATION, TRUCK, Page, pdf_pages


@pytest.fixture
def entered(sootline, write, tmp_path):
    """Judges the worked case, and returns its result."""

    def enter(*options, values=TRUCK, station=STATION):
        place = ("--station", write("station.yaml", station), "--data", tmp_path / "data")
        return sootline("enter", "smoke", *values, *place, "--json", *options).json

    return enter


@pytest.fixture
def report(sootline, tmp_path):
    def written(recording, suffix, *options, status=0):
        ran = sootline("report", recording, "-o", tmp_path / f"report.{suffix}", *options)
        assert ran.status == status, ran.err
        return (tmp_path / f"report.{suffix}").read_bytes()

    return written


@pytest.mark.parametrize("suffix", ["pdf", "html"])
def test_a_report_holds_all_that_a_laboratory_must_state(entered, report, suffix):
    result = entered(
        *("--engine", "aspirated", "--vehicle", "AX 1234 BC", "--customer", "Example Haulage"),
        *("--operator", "Inspector 4", "--ambient-c", "18.5", "--pressure-kpa", "100.9", "--humidity-percent", "55"),
    )
    content = report(result["recording"], suffix)
    text = " ".join(pdf_pages(content)) if suffix == "pdf" else Page(content).text
    seal = Path(result["recording"]).read_bytes().splitlines(keepends=True)[-1]
    wanted = [
        *("Test report", result["id"], "End of report", "Example Laboratory", "1 Example Street", "lane-1"),
        *("Example Haulage", "AX 1234 BC", "Inspector 4", "18.5 °C; 100.9 kPa; humidity 55 %"),
        *("Date of test", result["started"][:10], "Date of issue", "DSTU 4276", "Departures from the method"),
        *(
            "PASS",
            "K = (0.415 ± 0.081) m⁻¹",
            "Limit 2.5 m⁻¹: Directive 2014/45/EU",
            "(unverified)",
            "simple acceptance",
        ),
        *("u = 0.0359522", "ν = 11.247", "k = 2.25487", "U = 0.0810675", "probe placement", "only to the item tested"),
        *("SN-17", "UA-123/26", "2999-05-01", "Sootline 0.", "typed in", hashlib.sha256(seal).hexdigest()),
        *result["method"]["ours"],
        *result["method"]["unverified"],
        *(warning["message"] for warning in result["warnings"]),
    ]
    assert [each for each in wanted if each.replace(" ", "") not in text.replace(" ", "")] == []
    assert [each for each in ("Authorised by", "Head of laboratory") if each in text] == []  # nobody has approved it


def test_page_one_is_for_the_customer_and_every_page_is_numbered(entered, report):
    result = entered("--limit", "0.4")
    pages = pdf_pages(report(result["recording"], "pdf"))
    assert all(each in pages[0] for each in ("FAIL", "K = (0.415 ± 0.081) m⁻¹", "Limit 0.4 m⁻¹", "Peak smoke of each"))
    assert "Uncertainty budgets" not in pages[0]
    for number, page in enumerate(pages, 1):
        assert result["id"] in page
        assert f"Page {number} of {len(pages)}" in page
    assert "End of report" in pages[-1]


def test_ukrainian_has_the_decimal_comma_and_no_english_sentence(entered, report):
    result = entered("--engine", "aspirated")
    text = Page(report(result["recording"], "html", "--lang", "uk")).text
    assert all(
        each in text for each in ("K = (0,415 ± 0,081) м⁻¹", "ВІДПОВІДАЄ", "0,459", "повторюваність", "ДСТУ 4276")
    )
    assert not any(each in text for each in ("0.415", "0.459", " the ", "repeatability", "m⁻¹"))


def test_a_users_text_stays_text(entered, report):
    station = STATION.replace("Example Laboratory", f"'{MARKUP}'")
    recording = entered("--vehicle", MARKUP, "--customer", "$x_1$ {page} \\n\u202e\x1b[2J", station=station)[
        "recording"
    ]
    first, page = pdf_pages(report(recording, "pdf"))[0], Page(report(recording, "html"))
    for text in (first, page.text):
        assert text.count(MARKUP) == 2
        assert "$x_1$ {page} \\n [2J" in text
    assert "script" not in page.tags


def test_the_page_is_one_file(entered, report):
    content = report(entered("--limit", "1")["recording"], "html")
    links = Page(content).links
    assert len(links) > 1
    assert all(link.startswith("data:") for link in links)
    assert not any(each in content for each in (b"http:", b"https:", b"url(", b"@import"))


def test_an_invalid_test_is_stamped_on_every_page_and_never_says_pass(entered, report):
    result = entered("--limit", "2.5", values=("0.9", "0.3", "0.8", "0.2"))
    assert result["verdict"] == "invalid"
    pages = pdf_pages(report(result["recording"], "pdf"))
    assert all("INVALID TEST: THERE IS NO RESULT" in page for page in pages)
    assert result["reasons"][-1]["message"] in pages[0]
    assert not any(word in " ".join(pages).lower() for word in ("pass", "±", "conformity"))


def test_a_departure_from_the_method_is_on_the_first_page(entered, report, write):
    profile = write("wide.yaml", "extends: dstu-4276\nacceptance: {band_per_m: 0.9}")
    result = entered("--profile", profile, "--rule", "guarded", "--limit", "2.5")
    front = Page(report(result["recording"], "html")).text.partition("1 Measurements")[0]
    assert "acceptance.band_per_m: 0.9" in front
    assert "The decision rule is guarded acceptance; the profile's is simple acceptance." in front


def test_the_logo_comes_from_the_recording_alone(entered, report, write):
    logo = write(
        "logo.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><text y="15">MARK</text></svg>'
    )
    recording = entered(station=STATION.replace("laboratory: {", "laboratory: {logo: logo.svg, "))["recording"]
    logo.unlink()
    assert "MARK" in pdf_pages(report(recording, "pdf"))[0]


def test_a_logo_that_does_not_decode_costs_no_report(entered, report, tmp_path):
    (tmp_path / "logo.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(40))
    recording = entered(station=STATION.replace("laboratory: {", "laboratory: {logo: logo.png, "))["recording"]
    assert "Example Laboratory" in pdf_pages(report(recording, "pdf"))[0]


@pytest.mark.parametrize(
    ("spoil", "stamp"),
    [
        (lambda lines: lines[:-1], "CUT AND HAS NO SEAL"),
        (lambda lines: [*lines[:3], lines[3][:20]], "CUT AND HAS NO SEAL"),
        (lambda lines: [lines[0][:50]], "NOT A VALID REPORT"),
        (lambda lines: [lines[0], lines[1].replace(b"0.340", b"0.350"), *lines[2:]], "NOT A VALID REPORT"),
        (lambda lines: [lines[0].replace(b"AX 1", b"AX 2"), *lines[1:]], "NOT A VALID REPORT"),
        (lambda lines: [lines[0], *lines[2:]], "NOT A VALID REPORT"),
        (lambda lines: [lines[0], b"\xff\xfe junk\n", *lines[1:]], "NOT A VALID REPORT"),
    ],
    ids=["seal cut off", "cut in an event", "cut in the header", "value", "vehicle", "line dropped", "junk"],
)
def test_a_spoilt_recording_gets_no_result(entered, report, spoil, stamp):
    path = Path(entered("--limit", "2.5", "--vehicle", "AX 1")["recording"])
    path.write_bytes(b"".join(spoil(path.read_bytes().splitlines(keepends=True))))
    text = Page(report(path, "html", status=1)).text
    assert stamp in text
    assert not any(word in text for word in ("PASS", "±", "fingerprint"))


def test_a_recording_that_no_longer_gives_its_result_gets_none(entered, report, monkeypatch):
    recording = entered("--limit", "2.5")["recording"]
    monkeypatch.setattr("sootline.daemon.procedures.conformity.conformance_probability", lambda *_, strict: 0.5)
    [page] = pdf_pages(report(recording, "pdf", status=1))
    assert "do not give the stored result" in page
    assert "PASS" not in page


def test_away_from_its_folder_a_recording_needs_the_key_to_name_its_signer(entered, report, tmp_path):
    copy = shutil.copy(entered("--limit", "2.5")["recording"], tmp_path / "copy.jsonl")
    doubt = "not confirmed who sealed"
    assert all(each in Page(report(copy, "html")).text for each in ("PASS", doubt))
    assert doubt not in Page(report(copy, "html", "--key", tmp_path / "data" / "station-key.pub")).text


def test_another_stations_seal_is_refused(entered, report, sootline, tmp_path):
    recording = entered("--limit", "2.5")["recording"]
    sootline("enter", "smoke", *TRUCK, "--data", tmp_path / "other")
    assert "sealed with another key" in Page(report(recording, "html", "--data", tmp_path / "other", status=1)).text


def test_a_test_is_found_by_its_id(entered, report, tmp_path):
    test_id = entered()["id"]
    assert test_id in Page(report(test_id, "html", "--data", tmp_path / "data")).text


@pytest.mark.parametrize(
    ("output", "options", "remedy"),
    [
        ("report.docx", (), ".pdf or .html"),
        ("no/such/report.html", (), "folder exists"),
        ("report.html", ("--lang", "xx"), "en, uk"),
        ("report.html", ("--data", "nowhere"), "station-key.pub"),
    ],
)
def test_a_mistake_gets_its_remedy(entered, sootline, tmp_path, output, options, remedy):
    ran = sootline("report", entered()["recording"], "-o", tmp_path / output, *options)
    assert (ran.status, remedy in ran.err, (tmp_path / output).exists()) == (2, True, False)


def test_a_file_that_is_no_recording_is_refused(sootline, write, tmp_path):
    for path, cause in (
        (write("trace.csv", "time_s,k\n0,1\n"), "not a Sootline recording"),
        ("absent", "cannot be read"),
    ):
        ran = sootline("report", path, "-o", tmp_path / "report.pdf")
        assert (ran.status, cause in ran.err) == (2, True)
