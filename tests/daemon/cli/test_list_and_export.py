import csv
import io
import json

import pytest
from rich.console import Console

from sootline.daemon.cli.commands import list_
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording

from support.archives import running_test, typed_test
from support.rig import simulated_test
from support.system import DATA


@pytest.fixture
def run(sootline, archive):
    return lambda *arguments: sootline(*arguments, "--data", archive.folder)


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_list_shows_tests_newest_first_in_pages(archive, run):
    older, newer = typed_test(archive, vehicle="[red]\x1b[2J", limit=1), typed_test(archive, limit=0.1)
    shown = run("list").out
    assert shown.index(newer.stem) < shown.index(older.stem)
    assert ("[red]" in shown, "\x1b" in shown, "K = (0.430 ±" in shown) == (True, False, True)
    assert "Tests 1 to 1 of 2. For more: --offset 1" in run("list", "--limit", 1).out
    page = run("list", "--verdict", "PASS", "--json").json
    assert (page["total"], [test["recording"] for test in page["tests"]]) == (1, [str(older)])


def test_a_narrow_terminal_breaks_no_id_and_no_result(archive, run, monkeypatch):
    path = typed_test(archive, vehicle="АА 1234 ВС", lane="lane-1", limit=1)
    monkeypatch.setattr(list_, "open_console", lambda: Console(width=80, force_terminal=True, color_system=None))
    lines = run("list").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert "pass     K = (0.430 ±" in lines[0]
    assert lines[1].split() == [path.stem, "smoke", "lane-1"]


def test_list_shows_a_cut_test_as_aborted_and_leaves_its_file(archive, run):
    recorder = running_test(archive)
    recorder.close()
    before = recorder.path.read_bytes()
    assert "aborted" in run("list").out
    assert recorder.path.read_bytes() == before


def test_list_of_no_folder_says_where_it_looked_and_makes_none(archive, run):
    assert f"No tests in {archive.folder}" in run("list").out
    assert not archive.folder.exists()


def test_rebuild_reads_every_file_again(archive, run):
    path = typed_test(archive, vehicle="AAAA")
    path.write_bytes(path.read_bytes().replace(b"AAAA", b"BBBB"))
    assert run("list", "--rebuild", "--vehicle", "BBBB", "--json").json["total"] == 1


@pytest.mark.parametrize("command", ["list", "export"])
@pytest.mark.parametrize(
    ("option", "value", "words"),
    [("--since", "soon", "not a date"), ("--procedure", "smok", "`smoke`"), ("--verdict", "good", "good")],
)
def test_a_wrong_filter_is_named(run, command, option, value, words):
    ran = run(command, option, value)
    assert (ran.status, words in ran.err) == (2, True)


def test_results_as_csv(archive, run):
    path = typed_test(archive, vehicle="=cmd|' /C calc'!A0", lane="@lane", operator="Ірина", limit=1)
    running_test(archive).close()
    passed, cut = rows(run("export").out)
    assert (passed["vehicle"], passed["lane"], passed["operator"]) == ("'=cmd|' /C calc'!A0", "'@lane", "Ірина")
    assert (passed["quantity"], passed["verdict"], passed["limit"]) == ("k", "pass", "1.0")
    assert float(passed["value"]) == pytest.approx(0.43)
    assert passed["seal"] == Recording(path).seal.fingerprint
    assert (cut["verdict"], cut["value"], cut["reasons"], cut["seal"]) == ("aborted", "", "recording_cut", "")
    assert rows(run("export", "--verdict", "pass").out) == rows(run("export", path.stem).out) == [passed]


def test_results_as_json_are_the_stored_documents(archive, run, tmp_path):
    path = typed_test(archive, vehicle="=Ж")
    assert run("export", path, "-o", tmp_path / "out.json").status == 0
    (test,) = json.loads((tmp_path / "out.json").read_bytes())["tests"]
    assert test == archive.result(path.stem) | {"seal": Recording(path).seal.fingerprint}
    assert run("export", "--json", "--lane", "none").json == {"format": 1, "tests": []}


def test_a_csv_file_has_the_mark_that_excel_needs(archive, run, tmp_path):
    typed_test(archive)
    run("export", "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfid,started,")


@pytest.mark.parametrize(
    ("arguments", "quantities"),
    [
        (["enter", "noise", "84.1", "85.0", "84.6"], {"level"}),
        (["enter", "idle-gas", "0.4/90", "0.2/160"], {"co_idle", "hc_idle", "co_raised", "hc_raised"}),
    ],
    ids=["noise", "idle-gas"],
)
def test_each_quantity_has_a_row(run, arguments, quantities):
    document = run(*arguments, "--json").json
    values = {row["quantity"]: float(row["value"]) for row in rows(run("export").out)}
    budgets = document.get("results") or {"level": document["result"]}
    assert values == {name: budgets[name]["value"] for name in quantities}
    assert all(budget["text"] in run("list", "--json").json["tests"][0]["text"] for budget in budgets.values())


def test_a_bench_test_has_a_row_for_each_quantity_of_each_point(run, write):
    points = write("points.csv", "mode,rpm,torque_nm,fuel_kg_h\n1,1500,100,4\n2,3000,100,8\n")
    run("replay", points, "--procedure", "bench")
    power = {row["point"]: float(row["value"]) for row in rows(run("export").out) if row["quantity"] == "power_kw"}
    assert power == pytest.approx({"1": 15.708, "2": 31.416}, rel=1e-4)


def test_a_trace_comes_out_as_it_went_in(run):
    source = DATA / "traces" / "smoke-smoky.csv"
    test_id = run("replay", source, "--json").json["id"]
    samples = run("export", test_id, "--trace", "--json").json["trace"]
    given = [{name: float(cell) for name, cell in row.items() if cell} for row in rows(source.read_text())]
    assert len(samples) > 500
    assert samples == given[: len(samples)]


def test_the_trace_of_a_live_test_can_be_judged_again(archive, run, tmp_path):
    result = simulated_test(archive=archive)[1]
    assert run("export", "--trace", "-o", tmp_path / "trace.csv").status == 0
    again = run("replay", tmp_path / "trace.csv", "--json").json
    assert again["result"]["value"] == pytest.approx(result["result"]["value"], abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--trace"], "needs one test, not 2"),
        (["20260101-000000-00000000"], "no finished test"),
        (["absent.jsonl"], "cannot be read"),
        (["some-id", "--lane", "1"], "not both"),
        (["-o", "results.xlsx"], "CSV or JSON"),
        (["-o", "no/such/folder.csv"], "cannot be written"),
    ],
)
def test_a_wrong_export_is_refused(archive, run, arguments, words):
    typed_test(archive), typed_test(archive)
    ran = run("export", *arguments)
    assert (ran.status, ran.out, words in ran.err) == (2, "", True)


def test_a_failed_export_loses_no_file(archive, run, write, tmp_path):
    path, earlier = typed_test(Archive(tmp_path / "other")), write("earlier.csv", "kept")
    content = path.read_bytes()
    assert run("export", path, "-o", path, "--format", "csv").status == 2
    assert path.read_bytes() == content
    path.write_bytes(content.replace(b'{"t"', b"{t", 1))
    assert run("export", path, "--trace", "-o", earlier).status == 2
    assert (earlier.read_text(), list(tmp_path.glob("*.part"))) == ("kept", [])
