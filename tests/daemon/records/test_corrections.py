"""Amendments, annulments, approvals and retests, on the command line."""

import csv
import io
import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from sootline.config.notices import InputError
from sootline.daemon import api
from sootline.daemon.records.archive import Archive
from sootline.daemon.station import correcting, replay
from sootline.daemon.station.recovery import recover

from support import bench
from support.archives import PEAKS, running_test, typed_test
from support.checks import typed_check
from support.people import NAMES, add_users
from support.reports import Page
from support.rig import Rig, plan_for, scene_of
from support.system import DATA

WHY = ("--reason", "A slip of the hand", "--by", "O. Melnyk")


@pytest.fixture
def run(sootline, archive):
    return lambda *arguments: sootline(*arguments, "--data", archive.folder)


def listed(run, *filters):
    return run("list", "--json", *filters).json["tests"]


def codes(notices):
    return [each["code"] for each in notices]


def test_an_amended_plate_is_what_every_door_gives_and_the_recording_is_untouched(run, archive):
    path = typed_test(archive, vehicle="AA 1243 BC", customer="Nobody", limit=1)
    before = path.read_bytes()
    ran = run("amend", path.stem, "--vehicle", "AA 1234 BC", "--vin", "WVW123", "--customer", "", *WHY)
    assert (ran.status, "“AA 1243 BC” → “AA 1234 BC”" in ran.out) == (0, True)
    assert path.read_bytes() == before
    for extra in ((), ("--rebuild",)):
        assert listed(run, "--vehicle", "1243", *extra) == []
        (test,) = listed(run, "--vehicle", "1234", "--vin", "wvw", *extra)
        assert (test["vehicle"], test["customer"], test["amended"], test["annulled"]) == (
            "AA 1234 BC",
            None,
            True,
            False,
        )
    (row,) = csv.DictReader(io.StringIO(run("export").out))
    assert (row["vehicle"], row["vin"], row["customer"], row["amended"]) == ("AA 1234 BC", "WVW123", "", "true")
    (correction,) = run("export", "--json").json["tests"][0]["corrections"]
    assert correction["changes"]["vehicle"] == {"old": "AA 1243 BC", "new": "AA 1234 BC"}
    assert (correction["by"], correction["reason"]) == ("O. Melnyk", "A slip of the hand")
    assert (run("verify").status, run("replay", path.stem).status) == (0, 0)


def test_an_annulled_test_is_marked_found_by_no_verdict_and_final(run, archive):
    test = typed_test(archive, limit=1).stem
    assert run("annul", test, *WHY).status == 0
    assert [each["annulled"] for each in listed(run, "--annulled")] == [True]
    assert listed(run, "--verdict", "pass") == listed(run, "--not-annulled") == []
    assert ("annulled" in run("list").out, " pass " in run("list").out) == (True, False)
    for again in (("annul", test), ("approve", test), ("amend", test, "--vin", "X")):
        assert "has been annulled" in run(*again, *WHY).err


def test_an_amendment_ends_an_approval(run, archive):
    test = typed_test(archive).stem
    assert run("approve", test, "--by", "Koval", "--json").json["approved_by"] == "Koval"
    assert "already approved" in run("approve", test, "--by", "Koval").err
    assert "needs a new one" in run("amend", test, "--customer", "Haulage", *WHY).out
    assert listed(run)[0]["approved_by"] is None
    assert run("approve", test, "--by", "Koval").status == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (WHY, "Nothing was given"),
        (("--vehicle", "AA1", *WHY), "has these values already"),
        (("--vehicle", " ", *WHY), "not removed"),
        (("--vehicle", "x" * 201, *WHY), "200 characters"),
        (("--vehicle", "B", "--reason", " ", "--by", "Me"), "needs a reason"),
        (("--vehicle", "B", "--reason", "Slip", "--by", ""), "needs the name"),
        (("--limit", "66", *WHY), "write 66%"),
        (("--limit", "much", *WHY), "is not a number"),
        (("--particulates", "0.2", *WHY), "cannot be amended in a smoke test"),
    ],
)
def test_a_refused_amendment_seals_nothing(run, archive, arguments, said):
    path = typed_test(archive, vehicle="AA1")
    ran = run("amend", path.stem, *arguments)
    assert (ran.status, said in ran.err) == (2, True), ran.err
    assert (len(list(archive.ledger)), list(path.parent.iterdir())) == (1, [path])


def test_nothing_else_can_be_amended_nor_a_test_outside_its_folder(archive, tmp_path):
    path = typed_test(archive, limit=1)
    for values, said in (({"operator": "X"}, "--operator cannot"), ({"limit": 2}, "already applied")):
        with pytest.raises(InputError, match=said):
            api.amend(path, reason="Slip", by="Me", **values)
    with pytest.raises(InputError, match="does not lie in a data folder"):
        api.annul(shutil.copy(path, tmp_path), reason="Slip", by="Me")
    with pytest.raises(InputError, match="is no finished test"):
        api.annul("no-such-id", reason="Slip", by="Me", data=archive.folder)


@pytest.mark.parametrize(
    ("values", "limit", "verdict"),
    [
        (PEAKS, "0,43", "pass"),  # their mean, and a limit is inclusive
        (PEAKS, "0.42", "fail"),
        (PEAKS, "66%", "pass"),
        (["9.99"] * 6, "10", "invalid"),  # the top of the meter's range is only a lower bound
        (["9.99"] * 6, "2.5", "fail"),
    ],
)
def test_an_added_limit_gives_what_the_test_would_have_given_with_it(run, write, values, limit, verdict):
    station = ("--station", write("lane.yaml", "{name: lane, instruments: {smoke: {range: {k: 9.99}}}}"))
    test = run("enter", "smoke", *values, *station, "--json").json["id"]
    amended = run("amend", test, "--limit", limit, "--vehicle", "AA1", *WHY, "--json").json
    direct = run("enter", "smoke", *values, *station, "--limit", limit, "--json").json
    assert (amended["verdict"], listed(run, "--vehicle", "AA1")[0]["verdict"]) == (verdict, verdict)
    assert all(amended[key] == direct[key] for key in ("verdict", "result", "limit", "reasons", "warnings"))
    assert run("amend", test, "--limit", "3", *WHY).status == 2
    assert run("verify", test, "--json").json["tests"][0]["verdict_today"] == verdict


@pytest.mark.parametrize(
    ("limit", "verdict", "cycles", "reasons"), [(0.3, "invalid", 3, ["amended_needs_more"]), (3, "pass", 1, [])]
)
def test_a_rule_that_sees_the_limit_decides_how_many_cycles_count(archive, write, limit, verdict, cycles, reasons):
    """The MOT passes on a first clean cycle, but fails only after six. With no limit it stopped at three."""
    profile = str(write("mot.yaml", "{extends: uk-mot, limit_by_vehicle: null}"))
    scene = scene_of()
    result = Rig(scene, plan_for(scene, profile=profile, limit=None, engine=None), archive).run()
    assert (result["verdict"], len(result["cycles"])) == ("measured", 3)
    amended = api.amend(result["recording"], limit=limit, reason="Found", by="Me")
    assert (amended.verdict, len(amended.cycles), codes(amended.reasons)) == (verdict, cycles, reasons)


def test_weighed_particulates_can_fail_a_bench_test_once(run, write):
    table = write("modes.csv", bench.as_csv(bench.modes()))
    test = run("replay", table, "--procedure", "bench", "--profile", "un-r49-02", "--json").json["id"]
    staged = run("amend", test, "--stage", "A", *WHY, "--json").json
    assert (staged["verdict"], "particulates_not_judged" in codes(staged["warnings"])) == ("pass", True)
    weighed = run("amend", test, "--particulates", "0,7", *WHY, "--json").json  # stage A allows 0.36 g/kWh
    assert (weighed["verdict"], weighed["limits"]["particulates"]["verdict"]) == ("fail", "fail")
    assert weighed["results"]["nox"] == staged["results"]["nox"]
    assert "already has --particulates" in run("amend", test, "--particulates", "0.1", *WHY).err
    assert run("verify").status == 0


def test_a_policy_against_typed_limits_holds_for_an_amendment(run, write):
    station = write("lane.yaml", "{name: lane, instruments: {smoke: {}}, policy: {forbid: [typed_limit]}}")
    test = run("enter", "smoke", *PEAKS, "--station", station, "--json").json["id"]
    assert "forbids a typed limit" in run("amend", test, "--limit", "2", *WHY).err


def test_a_folder_of_the_release_takes_corrections_and_its_index_is_made_again(run, archive):
    shutil.copytree(DATA / "formats" / "rules-1", archive.folder)
    with closing(sqlite3.connect(archive.index.path)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (1,)
    tests = listed(run)
    assert {each["id"] for each in tests} == {path.stem for path in archive.paths()}
    assert run("amend", tests[0]["id"], "--vehicle", "NEW 1", *WHY).status == 0
    assert [each["verdict"] for each in listed(run, "--vehicle", "new1")] == [tests[0]["verdict"]]
    assert run("verify").status == 0


@pytest.mark.parametrize(("value", "status"), [(0.43, 0), (0.41, 2)])
def test_other_rules_bar_a_limit_only_if_they_gave_another_value(run, archive, monkeypatch, value, status):
    with monkeypatch.context() as older:
        for module in ("plan", "result"):
            older.setattr(f"sootline.daemon.station.{module}.RULES_VERSION", 1)
        judge = replay.Session.result
        older.setattr(
            replay.Session, "result", lambda self: (it := judge(self)) | {"result": it["result"] | {"value": value}}
        )
        test = typed_test(archive).stem
    ran = run("amend", test, "--limit", "0.42", *WHY)
    assert (ran.status, "Other rules" in ran.err, run("verify").status) == (status, bool(status), 0)


def without(*numbers):
    return lambda lines: [line for number, line in enumerate(lines) if number not in numbers]


TAMPERING = {
    "edited": lambda lines: [lines[0].replace(b"Melnyk", b"Nobody"), *lines[1:]],
    "first dropped": without(0, 1),
    "last dropped": without(2, 3),
    "its seal dropped": without(3),
    "reordered": lambda lines: [*lines[2:], *lines[:2]],
    "repeated": lambda lines: [*lines, *lines[2:]],
    "added to": lambda lines: [*lines, b"\n"],
    "emptied": lambda lines: [],
    "deleted": None,
}


@pytest.mark.parametrize("change", TAMPERING)
def test_a_correction_that_was_tampered_with_fails_verify_and_gives_no_report(run, archive, tmp_path, change):
    path = typed_test(archive, limit=1)
    run("amend", path.stem, "--vehicle", "AA1", *WHY)
    run("annul", path.stem, *WHY)
    file = path.with_suffix(".corrections")
    if TAMPERING[change]:
        file.write_bytes(b"".join(TAMPERING[change](file.read_bytes().splitlines(keepends=True))))
    else:
        file.unlink()
    assert [each["state"] for each in run("verify", "--json").json["tests"]] == ["altered"]
    assert (run("verify", path.stem).status, run("list").status) == (1, 0)
    assert "does not verify" in run("approve", path.stem, "--by", "Me").err
    assert run("report", path.stem, "--certificate", "-o", tmp_path / "c.html").status == 1
    assert "PASS" not in (tmp_path / "c.html").read_text(encoding="utf-8")


def test_an_annulment_that_cannot_be_read_does_not_bring_the_pass_back(run, archive):
    path = typed_test(archive, limit=1)
    run("annul", path.stem, *WHY)
    file = path.with_suffix(".corrections")
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert listed(run)[0]["verdict"] == "invalid"
    assert codes(run("export", "--json").json["tests"][0]["reasons"]) == ["corrections_damaged"]


def test_a_correction_cannot_be_moved_to_another_test_or_struck_from_the_ledger(run, archive):
    first = typed_test(archive)
    run("approve", first.stem, "--by", "Koval")
    second = typed_test(archive)
    moved = first.with_suffix(".corrections").rename(second.with_suffix(".corrections"))
    assert "out of place" in run("verify", second.stem).out
    moved.unlink()
    archive.ledger.path.write_bytes(b"".join(seal.line for seal in archive.ledger if "+" not in seal.id))
    assert f"{first.stem}+1: missing" in run("verify").out


def test_a_lost_ledger_is_made_again_with_the_corrections(run, archive):
    run("approve", typed_test(archive).stem, "--by", "Koval")
    archive.ledger.path.unlink()
    typed_test(archive)
    assert ([seal.number for seal in archive.ledger], run("verify").status) == ([1, 2, 3], 0)


@pytest.mark.parametrize(("dying_in", "annulled"), [("disk.append", False), ("Archive._put_draft", True)])
def test_a_crash_leaves_a_whole_correction_or_none(run, archive, monkeypatch, dying_in, annulled):
    path = typed_test(archive)

    def die(*_):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(f"sootline.daemon.records.archive.{dying_in}", die)
        api.annul(path, reason="Slip", by="Me")
    typed_test(archive)
    recover(archive)
    assert (archive.find(path.stem).annulled, archive.draft.exists(), run("verify").status) == (annulled, False, 0)


def test_of_two_approvals_at_once_one_is_sealed(run, archive):
    path = typed_test(archive)

    def approve(name):
        try:
            return correcting.approve(Archive(archive.folder), path, by=name)["approved_by"]
        except correcting.CorrectionError:
            return None

    with ThreadPoolExecutor(4) as pool:
        (winner,) = filter(None, pool.map(approve, "ABCD"))
    assert (archive.find(path.stem).approved_by, run("verify").status) == (winner, 0)


def test_the_index_notices_a_correction_that_came_with_a_copy(run, archive, tmp_path):
    path = typed_test(archive, vehicle="OLD")
    stale = archive.index.path.read_bytes()
    run("amend", path.stem, "--vehicle", "NEW", *WHY)
    archive.index.path.write_bytes(stale)
    assert [each["id"] for each in listed(run, "--vehicle", "new")] == [path.stem]


def test_earlier_attempts_are_of_this_vehicle_and_procedure_in_30_days(run, archive):
    def ago(days):
        return datetime.now(UTC) - timedelta(days=days)

    typed_test(archive, vehicle="AA 1234 BC", started=ago(30.01))
    typed_test(archive, vehicle="AA 1234 BCX", started=ago(9))
    run("enter", "noise", 84, 85, 84.5, "--vehicle", "AA 1234 BC")
    failed = typed_test(archive, vehicle="аа-1234-вс", limit=0.1, started=ago(29.9)).stem  # in Cyrillic
    by_vin = typed_test(archive, vehicle="TRANSIT 7", vin="wvw 123", started=ago(5)).stem
    mistyped = typed_test(archive, vehicle="AA 1243 BC", limit=1, started=ago(4)).stem
    assert run("amend", mistyped, "--vehicle", "AA1234BC", *WHY, "--json").json["earlier_attempts"][-1]["id"] == failed
    run("annul", by_vin, *WHY)
    running_test(archive, vehicle="aa1234bc", started=ago(3)).close()
    result = run("enter", "smoke", *PEAKS, "--vehicle", "AA 1234 BC", "--vin", "WVW123", "--json").json
    attempts = result["earlier_attempts"]
    assert [each["verdict"] for each in attempts] == ["fail", "measured", "pass", "aborted"]
    assert attempts[0] == {"id": failed, "verdict": "fail", "started": archive.find(failed).started}
    assert (attempts[1]["id"], attempts[1]["annulled"]) == (by_vin, True)
    run("annul", failed, *WHY)
    assert json.dumps(api.replay(result["recording"]).as_json()) == json.dumps(result)
    assert run("verify").status == 0


def test_tests_with_no_plate_are_no_retests(run, archive):
    for vehicle in (None, " ", "-"):
        typed_test(archive, vehicle=vehicle)
        assert archive.result(typed_test(archive, vehicle=vehicle).stem)["earlier_attempts"] == []


@pytest.fixture
def certificate(run, tmp_path):
    def text_of(*tests):
        ran = run("report", *tests, "--certificate", "-o", tmp_path / "certificate.html")
        return ran.err if ran.status else Page((tmp_path / "certificate.html").read_bytes()).text

    return text_of


@pytest.mark.parametrize(("kept", "status"), [((1, 3, 4), 1), ((1, 4), 0), ((1,), 0), (None, 0)])
def test_one_test_shows_that_its_annulment_may_have_gone_with_its_seal(run, archive, certificate, kept, status):
    path = typed_test(archive, limit=1)
    run("annul", path.stem, *WHY)
    typed_test(archive, started=datetime.now(UTC) + timedelta(days=1))
    last = typed_test(archive, started=datetime.now(UTC) + timedelta(days=2))
    path.with_suffix(".corrections").unlink()
    archive.ledger.path.write_bytes(b"".join(seal.line for seal in archive.ledger if seal.number in (kept or ())))
    if kept is None:
        archive.ledger.path.unlink()
    ran = run("verify", path.stem)
    assert (ran.status, "seals.log" in ran.out) == (status, True)
    assert ("has been removed" if status else "Records incomplete") in certificate(path.stem)
    assert ("WARNING" in run("verify", last.stem).out) == (4 not in (kept or ()))


def test_a_ticket_is_no_plate(archive, certificate):
    first, second = (typed_test(archive, vehicle="PLC ticket 7").stem for _ in range(2))
    assert archive.result(second)["earlier_attempts"] == []
    assert "no plate or VIN shows" in certificate(first, second)


def test_a_retest_is_found_however_and_whenever_the_plate_was_written(run, archive, certificate):
    failed = typed_test(archive, vehicle="HH21", limit=0.2).stem
    passed = typed_test(archive, vehicle="HH 12", limit=1).stem
    run("amend", failed, "--vehicle", "HH12", *WHY)
    assert "Earlier attempts in 30 days: 1" in certificate(passed)
    for count, plate in enumerate(("HH.12", "HH\u200b12"), 2):
        assert len(archive.result(typed_test(archive, vehicle=plate).stem)["earlier_attempts"]) == count


def test_an_amendment_keeps_what_the_policy_required(run, archive, write):
    station = write("lane.yaml", "name: lane-1\npolicy: {require: [vin]}")
    test = run("enter", "smoke", *PEAKS, "--station", station, "--vehicle", "A1", "--vin", "W1", "--json").json["id"]
    for arguments, said in (
        (("--vehicle", "-", *WHY), "not removed"),
        (("--vehicle", "\u200b", *WHY), "not removed"),
        (("--vin", "", *WHY), "requires `vin`"),
        (("--vin", "W2", "--by", "-", "--reason", "A slip"), "needs the name"),
        (("--vin", "W2", "--by", "Koval", "--reason", "."), "needs a reason"),
    ):
        assert said in run("amend", test, *arguments).err
    assert "check of an instrument" in run("amend", typed_check(archive, 1.7)["id"], "--vehicle", "A1", *WHY).err


def test_where_there_are_users_only_a_supervisor_is_named_for_an_approval(run, archive):
    test = typed_test(archive).stem
    add_users(archive)
    for name in (NAMES["auditor"], NAMES["operator"], "Nobody"):
        for act in ("approve", "annul"):
            assert "is not a supervisor" in run(act, test, "--by", name, "--reason", "Seen").err
    assert run("approve", test, "--by", "root", "--json").json["approved_by"] == "Root"
    with (archive.folder / "audit.log").open("ab") as log:
        log.write(b'{"number":')
    ran = run("verify")
    assert (ran.status, "unfinished line" in ran.out) == (0, True)


def test_the_certificate_cautions_in_a_customers_words(run, archive, write, certificate):
    typed_check(archive, 1.9)
    station = write("lane.yaml", "name: lane-1\ninstruments: {smoke: {serial_number: A-1}}")
    given = ("--station", station, "--profile", "eu-2014-45", "--class", "euro-4", "--limit", 3, "--json")
    text = certificate(run("enter", "smoke", *["0.43"] * 6, *given).json["id"])
    wanted = ("Meter failed its check", "Higher limit than usual", "more lenient than the 1.5")
    assert ([each for each in wanted if each not in text], "optics" in text) == ([], False)
    table = write("modes.csv", bench.as_csv(bench.modes()))
    given = ("--procedure", "bench", "--profile", "un-r49-02", "--stage", "a", "--json")
    text = certificate(run("replay", table, *given).json["id"])
    assert ("Particulates not judged" in text, "--" in text) == (True, False)


def test_an_export_spells_out_control_characters(run, archive):
    typed_test(archive, vehicle="A\x1b[2J\x00\u202eB")
    (row,) = csv.DictReader(io.StringIO(run("export").out))
    assert row["vehicle"] == r"A\x1b[2J\x00\u202eB"
