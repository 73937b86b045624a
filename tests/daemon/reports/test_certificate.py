"""The certificate, and what a report says of corrections, read back from the page and the PDF."""

import hashlib
import subprocess
import sys
import time
from datetime import UTC, datetime
from pathlib import Path

import pytest
import zxingcpp
from PIL import Image

from sootline.daemon import api
from sootline.daemon.reports import publish

from support.archives import PEAKS, running_test, typed_test
from support.reports import MARKUP, STATION, TRUCK, Page, pdf_pages
from support.system import program


@pytest.fixture
def written(sootline, archive, tmp_path):
    def write_it(*arguments, suffix="html", status=0):
        ran = sootline("report", *arguments, "-o", tmp_path / f"out.{suffix}", "--data", archive.folder)
        assert ran.status == status, ran.err
        return ran.err if status == 2 else (tmp_path / f"out.{suffix}").read_bytes()

    return write_it


def fingerprint(recording):
    return hashlib.sha256(Path(recording).read_bytes().splitlines(keepends=True)[-1]).hexdigest()


def test_six_crowded_tests_fit_one_page_and_each_printed_code_reads_back(written, archive, write, tmp_path):
    common = {"vehicle": "AX 1234 BC", "customer": MARKUP, "data": archive.folder}
    station = write("lane.yaml", STATION)
    results = [api.enter("smoke", TRUCK, station=station, limit=limit, **common) for limit in (0.2, 0.3, 2.5)]
    results += [api.enter("noise", [84.1, 85.0, 84.6], limit=limit, **common) for limit in (80, None)]
    results.append(api.enter("idle-gas", ["0.4/90", "0.2/60"], class_="three-way", **common))
    api.amend(results[2], vin="WVW123", reason="It was not at hand. " * 20, by="Melnyk")
    (page,) = pdf_pages(written(*(each.id for each in results), "--certificate", "--lang", "uk", suffix="pdf"))
    wanted = ("Свідоцтво", "Example Laboratory", "K = (0,415 ± 0,081) м⁻¹", "не більше 2,5 м⁻¹", "WVW123", "#panic")
    assert [each for each in wanted if each not in page] == []
    subprocess.run(
        [program("pdftoppm"), "-r", "150", "-gray", "-singlefile", "out.pdf", "out"], cwd=tmp_path, check=True
    )
    with Image.open(tmp_path / "out.pgm") as printed:
        read = [each.text for each in zxingcpp.read_barcodes(printed)]
    assert sorted(read) == sorted(fingerprint(each.recording) for each in results)


def test_only_a_measured_pass_is_green(written, archive, monkeypatch):
    test = typed_test(archive, vehicle=MARKUP, limit=1).stem
    content = written(test, "--certificate")
    assert ("PASS Values typed in" in Page(content).text, b'"certified good"' in content) == (True, False)
    assert (MARKUP in Page(content).text, "script" in Page(content).tags) == (True, False)
    as_read = publish.corrected
    for marks, said in (({}, None), ({"simulated": True}, "PASS Simulated"), ({"indicative": True}, "PASS Indicative")):
        monkeypatch.setattr(
            publish, "corrected", lambda *each, marks=marks: as_read(*each) | {"origin": "live"} | marks
        )
        content = written(test, "--certificate")
        assert (b'"certified good"' in content, (said or "PASS Smoke") in Page(content).text) == (said is None, True)


def test_a_test_with_no_standing_result_shows_no_value(written, archive):
    annulled = typed_test(archive, vehicle="AA1", limit=1)
    api.annul(annulled, reason="The wrong vehicle", by="Koval")
    invalid = api.enter("smoke", [0.1, 0.9, 0.1, 0.9], vehicle="AA1", limit=1, data=archive.folder).id
    cut = running_test(archive, vehicle="AA1")
    cut.close()
    text = Page(written(annulled.stem, invalid, cut.path.stem, "--certificate", status=1)).text
    assert [each for each in ("ANNULLED", "Koval", "The wrong vehicle", "INVALID", "ABORTED") if each not in text] == []
    assert "K =" not in text
    report = Page(written(annulled.stem)).text
    assert ("RESULT IS WITHDRAWN" in report, "✓" in report) == (True, False)


@pytest.mark.parametrize(
    ("vehicles", "said"),
    [
        ([("AA1", None), ("AA2", None)], "different vehicles: AA1, AA2"),
        ([("AA1", "V1"), ("AA1", "V2")], "different VINs"),
        ([("AA1", None), (None, "V1")], "no plate or VIN shows"),
        ([(None, None), (None, None)], "no plate or VIN shows"),
        ([("AA1", None)] * 7, "1 to 6 tests"),
        ([("aa 1", None), ("AA1", "V1"), (None, "v1")], None),
    ],
)
def test_a_certificate_is_for_one_vehicle(written, archive, vehicles, said):
    tests = [typed_test(archive, vehicle=plate, vin=vin).stem for plate, vin in vehicles]
    assert (said or b"Test certificate") in written(*tests, "--certificate", status=2 if said else 0)
    assert "add --certificate" in written(*tests, status=2)


@pytest.mark.parametrize("kind", [(), ("--certificate",)])
def test_a_report_is_authorised_only_while_an_approval_stands(written, archive, write, kind):
    result = api.enter("smoke", PEAKS, vehicle="AA 1243", station=write("lane.yaml", STATION), data=archive.folder)
    assert "Authorised by" not in Page(written(result.id, *kind)).text
    api.approve(result, by="I. Koval")
    assert "Authorised by I. Koval" in Page(written(result.id, *kind)).text
    api.amend(result, vehicle="AA 1234", limit=0.3, reason="Swapped digits", by="O. Melnyk")
    text = Page(written(result.id, *kind)).text
    wanted = ("FAIL", "“AA 1243” → “AA 1234”", "not given → 0.3 m⁻¹", "MEASURED → FAIL", "O. Melnyk", "Swapped digits")
    assert ([each for each in wanted if each not in text], "Authorised by" in text) == ([], False)


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot change its zone there")
def test_the_date_of_issue_is_the_seals_in_local_time_whenever_it_is_written(written, archive, monkeypatch):
    class Then(datetime):
        now = classmethod(lambda cls, zone: datetime(2026, 3, 1, 22, 45, tzinfo=UTC))

    with monkeypatch.context() as patch:
        patch.setattr("sootline.daemon.records.seals.datetime", Then)
        test = typed_test(archive).stem
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "IST-5:30")
            time.tzset()
            text = Page(written(test)).text
    finally:
        time.tzset()
    assert ("Date of issue 2026-03-02 04:15 UTC+05:30" in text, "TYPED-IN VALUES" in text) == (True, True)
