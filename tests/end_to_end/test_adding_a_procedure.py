"""The example of docs/adding-a-procedure.md is installed as it stands, and works through every door."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pymodbus.client import ModbusTcpClient

from sootline.daemon import api
from sootline.daemon.service.registers import Register
from sootline.daemon.station.replay import trace

from support.browser import chromium, confirm_until, new_page
from support.packages import FILES, PAGE, environment, install, run_with, write_files
from support.service import Daemon, eventually, free_port
from support.system import SOOTLINE

DEFINITION = "sootline_crankcase/__init__.py"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    write_files(folder / "source", FILES)
    install(folder / "source", folder / "site")
    return folder / "site"


def edited(site, folder, name, old, new):
    """Copy the installed package, with one change to one of its files."""
    shutil.copytree(site, folder)
    text = (folder / name).read_text(encoding="utf-8")
    assert old in text
    (folder / name).write_text(text.replace(old, new), encoding="utf-8")
    return folder


def codes(notices):
    return [each["code"] for each in notices]


def test_the_commands_of_the_page_judge_record_and_report(site, tmp_path):
    write_files(tmp_path, {"idle.csv": FILES["idle.csv"]})
    *judging, init = [shlex.split(line) for line in re.findall(r"^sootline (.+)", PAGE, re.MULTILINE)]
    runs = [run_with(site, *each, "--json", "--data", "data", cwd=tmp_path) for each in judging]
    assert [each.returncode for each in runs] == [0, 0, 0], [each.stderr for each in runs]
    typed, traced, live = (json.loads(each.stdout) for each in runs)

    assert [each["origin"] for each in (typed, traced, live)] == ["entered", "trace", "live"]
    assert (typed["result"]["value"], typed["limit"]["value"]) == (225, 400)
    assert typed["result"]["standard_uncertainty"] == pytest.approx(15 / 3**0.5)
    assert [each["peak"] for each in traced["cycles"]] == [200, 240]  # 2 mbar; then one row of it and four of 2.5
    assert (traced["options"], codes(traced["warnings"])) == ({"readings": 2}, ["budget_incomplete"])
    assert live["result"]["value"] == pytest.approx(180, abs=15)
    assert live["instruments"]["manometer"]["driver"] == "modbus"

    assert run_with(site, *init, cwd=tmp_path).returncode == 0
    assert "#   crankcase_pa: {correction: 0" in (tmp_path / "lane.yaml").read_text(encoding="utf-8")
    assert run_with(site, "verify", "--data", "data", cwd=tmp_path).returncode == 0

    scene = '    scene="sootline_crankcase.scene",\n'
    own = edited(site, tmp_path / "own", DEFINITION, scene, scene + '    pages="sootline_crankcase.pages:PAGES",\n')
    assert run_with(own, "report", live["recording"], "-o", "r.html", "--lang", "uk", cwd=tmp_path).returncode == 0
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    for words in ("Тиск у картері на холостому ходу", "Манометр", "Покази під час", "не враховує температуру"):
        assert words in page


def test_the_python_api_takes_its_options(site, tmp_path):
    script = "from sootline.daemon import api; print(api.enter('crankcase', [610, 640], readings=2, data='.').verdict)"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, env=environment(site), cwd=tmp_path)
    assert ran.stdout.split() == [b"fail"], ran.stderr


def test_a_new_version_of_the_package_leaves_its_older_records_intact(site, tmp_path):
    assert run_with(site, "enter", "crankcase", 6, 7, 8, "--data", tmp_path).returncode == 0
    stricter = edited(site, tmp_path / "stricter", "sootline_crankcase/verdict.py", "_LEAST_PA = 5", "_LEAST_PA = 9")
    assert "altered" in run_with(stricter, "verify", "--data", tmp_path).stdout
    metadata = "sootline_crankcase-1.0.dist-info/METADATA"
    newer = edited(stricter, tmp_path / "newer", metadata, "\nVersion: 1.0", "\nVersion: 1.1")
    [found] = json.loads(run_with(newer, "verify", "--data", tmp_path, "--json").stdout)["tests"]
    assert (found["state"], found["verdict_today"]) == ("intact", "invalid")
    assert "sootline-crankcase 1.0 judged it `pass`" in found["detail"]


def test_a_record_outlives_its_package(site, sootline, tmp_path):
    ran = run_with(site, "enter", "crankcase", 610, 620, 630, "--json", "--data", tmp_path)
    recording = json.loads(ran.stdout)["recording"]
    [found] = api.verify(data=tmp_path).tests
    assert (found.state, found.verdict_today) == ("intact", None)
    assert "sootline-crankcase 1.0 judged it `fail`" in sootline("verify", "--data", tmp_path).out
    page = api.report(recording, tmp_path / "report.html").path.read_text(encoding="utf-8")
    assert all(words in page for words in ("FAIL", "(620 ±", "not judged again", "(sootline-crankcase 1.0)"))
    with pytest.raises(api.InputError, match="only with the package sootline-crankcase"):
        trace(Path(recording))
    Path(recording).write_bytes(Path(recording).read_bytes().replace(b"610", b"110"))
    assert api.verify(data=tmp_path).tests[0].state == "altered"


def test_a_notice_with_no_sentence_is_shown_as_its_code(site, tmp_path):
    mute = edited(site, tmp_path / "mute", "sootline_crankcase/messages/en.yaml", "crankcase.too_few", "crankcase.few")
    ran = run_with(mute, "enter", "crankcase", 210, "--data", tmp_path)
    assert "INVALID" in ran.stdout
    assert "crankcase.too_few (valid = 1, needed = 3)" in ran.stdout


def test_a_limit_is_suggested_only_to_a_procedure_that_takes_one(site, tmp_path):
    limitless = edited(site, tmp_path / "a", "sootline_crankcase/verdict.py", "doubts, limit, s", "doubts, None, s")
    optionless = edited(limitless, tmp_path / "b", DEFINITION, "    limit: GivenLimit = None\n", "")
    for each, suggested in ((limitless, True), (optionless, False)):
        shown = run_with(each, "enter", "crankcase", 210, 220, 230, "--data", tmp_path).stdout
        assert ("MEASURED" in shown, "--limit" in shown) == (True, suggested)


def test_its_option_on_another_test_warns_and_that_record_outlives_the_package(site, sootline, tmp_path):
    ran = run_with(site, "enter", "noise", 84, 85, 84.6, "--readings", 4, "--json", "--data", tmp_path)
    [warning] = [each for each in json.loads(ran.stdout)["warnings"] if each["code"] == "options_not_used"]
    assert warning["params"]["options"] == ["--readings"]
    assert sootline("verify", "--data", tmp_path).status == 0


def test_http_and_the_console_run_it(site, tmp_path):
    with Daemon(tmp_path, "--demo", "--speed", "5", env=environment(site)) as daemon:
        api = daemon.api
        described = api.get("procedures", params={"lang": "uk"}).json()[-1]
        assert (described["name"], described["title"]) == ("crankcase", "Картер")
        assert [each["name"] for each in described["options"] if not each["common"]] == ["limit", "readings"]
        assert described["prompts"]["read_crankcase"] == {"plc_code": 101, "cue": "hold", "off_pedal": False}
        assert '"readings"' in api.get("/openapi.json").text

        order = {"procedure": "crankcase", "values": ["610", "640"], "readings": 2}
        for wrong, cause in (({"readings": 1}, "`readings`"), ({"limit": 4}, "50 to 5000")):
            assert cause in api.post("lanes/lane-1/tests", json=order | wrong).json()["detail"]
        test_id = api.start(**order)
        assert (api.result(test_id)["verdict"], api.result(test_id)["result"]["value"]) == ("fail", 625)
        assert api.get(f"tests/{test_id}/report").content.startswith(b"%PDF")

        with chromium() as browser, new_page(browser) as (page, complaints):
            page.goto(f"{api.url}/#/lane/lane-1")
            page.get_by_label("Crankcase", exact=True).check()
            page.get_by_label("Limit, Pa").fill("100")
            page.get_by_label("Readings", exact=True).fill("2")
            page.click(".start .primary")
            confirm_until(page, ".prompt.hold")
            expect(page.locator(".readout.crankcase_pa")).to_have_text(re.compile(r"p, Pa\d{3}"))
            expect(page.locator(".verdict h1")).to_have_text("FAIL")
            result = api.result(page.url.rsplit("/", 1)[1])
            assert (result["origin"], result["options"]) == ("live", {"limit": 100, "readings": 2})
            expect(page.locator(".statement")).to_have_text(result["result"]["text"])
            expect(page.locator("tr.used")).to_have_count(2)
            expect(page.locator(".chart path.value")).to_be_attached()
            assert complaints == []


def test_a_plc_runs_it_in_its_own_unit(site, tmp_path):
    site = edited(site, tmp_path / "site", DEFINITION, "    needs=", "    plc_unit=10,\n    needs=")
    path, port = tmp_path / "lane.yaml", free_port()
    simulate = [SOOTLINE, "simulate", "crankcase", "-o", path]
    with subprocess.Popen(simulate, env=environment(site), stdout=subprocess.PIPE) as simulator:
        try:
            assert b"manometer: modbus" in simulator.stdout.readline()
            write_files(tmp_path, {"quick.yaml": "extends: crankcase-idle\nwindow_s: 0.5\n"})
            plc = f"profiles: [quick.yaml]\nplc: {{port: {port}, profile: quick, options: {{readings: 2}}}}\n"
            path.write_text(path.read_text(encoding="utf-8") + plc, encoding="utf-8")
            with Daemon(tmp_path, path, env=environment(site)), ModbusTcpClient("127.0.0.1", port=port) as client:

                def read(register, count=1):
                    return client.read_holding_registers(register, count=count).registers[-1]

                eventually(lambda: read(Register.STATE) == 1)
                client.write_registers(Register.START, [7, 0, 0, 600])  # 6.00 tens of Pa
                eventually(lambda: read(Register.PROMPT) == 100)
                client.write_register(Register.CONFIRM, 1)
                assert eventually(lambda: read(Register.VERDICT)) == 2
                assert read(Register.LIMIT_APPLIED, 2) == 6000
                assert read(Register.RESULT, 2) == pytest.approx(18_000, abs=3000)
        finally:
            simulator.terminate()


_HEAD = """
from typing import Literal
from sootline.daemon.procedures.definition import *
from sootline.daemon.procedures.option_groups import OptionGroup
def declare(**fields):
    return Definition("dstu-4276", "absent:Profile", "absent:Machine", **fields)
def options(name, kind, default):
    return declare(options=type("Own", (OptionGroup,), {"__annotations__": {name: kind}, name: default}))
"""
BROKEN = {  # by name: its files, and what the refusal must say
    "raises": ({"__init__.py": "import absent"}, "ModuleNotFoundError: No module named 'absent'"),
    "exits": ({"__init__.py": "raise SystemExit(0)"}, "SystemExit"),
    "empty": ({"__init__.py": ""}, "must offer a `Definition`"),
    "gone": ({}, "No module named"),
    "noise": ({"__init__.py": "DEFINITION = declare()"}, "a procedure of that name already"),
    "reserved": ({"__init__.py": "DEFINITION = options('station', str, '')"}, "no option can be called `station`"),
    "retyped": ({"__init__.py": "DEFINITION = options('cylinders', str, '')"}, "with another type or default"),
    "untypable": ({"__init__.py": "DEFINITION = options('odd', type(Ellipsis), None)"}, "Pydantic"),
    "plc": ({"__init__.py": "DEFINITION = declare(prompts={'hold': Prompt(21)})"}, "from 100 to 65535"),
    "wordless": ({"__init__.py": "DEFINITION = declare(prompts={'x': Prompt(100)})"}, "`state.x` is missing"),
    "roleless": ({"__init__.py": "DEFINITION = declare(needs=['horn'])"}, "`horn` has no role"),
    "unmeasured": ({"__init__.py": "DEFINITION = declare(shown=['lux'])"}, "`lux` is not a quantity"),
    "widens": ({"__init__.py": "DEFINITION = declare()", "quantities.yaml": "k: {possible: [0, 900]}"}, "`k` exists"),
    "bad-table": ({"__init__.py": "DEFINITION = declare()", "quantities.yaml": "x: {units: m}"}, "`unit`?"),
    "rewords": ({"__init__.py": "DEFINITION = declare()", "messages/en.yaml": "verdict.fail: PASS"}, "is taken"),
    "bad-words": ({"__init__.py": "DEFINITION = declare()", "messages/en.yaml": "a: [b"}, "messages"),
}


def test_a_broken_package_is_explained_and_changes_no_other_procedure(tmp_path):
    files = {"broken-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: broken\nVersion: 1\n"}
    entries = ["[sootline.procedures]"]
    for number, (name, (own, _)) in enumerate(BROKEN.items()):
        entries.append(f"{name} = broken_{number}")
        files |= {f"broken_{number}/{file}": _HEAD * file.endswith(".py") + text for file, text in own.items()}
    files["broken_0/procedures/dstu-4276.yaml"] = "procedure: raises"
    files["broken_0/procedures/unreadable.yaml"] = "a: [b"
    write_files(tmp_path, files | {"broken-1.dist-info/entry_points.txt": "\n".join(entries)})

    with Daemon(tmp_path, "--demo", env=environment(tmp_path)) as daemon:
        offered = [each["name"] for each in daemon.api.get("procedures").json()]
        assert offered == ["smoke", "noise", "bench", "idle-gas", "particles"]
        causes = {line["procedure"]: line["cause"] for line in daemon.log if "procedure" in line}
        assert {name: causes.get(name) for name, (_, said) in BROKEN.items() if said not in causes.get(name, "")} == {}

    smoke = ("enter", "smoke", "--limit", 2.5, "--data", tmp_path / "data")
    failed = run_with(tmp_path, *smoke, 3, 3, 3, 3, 3, 3)
    assert (failed.returncode, " FAIL " in failed.stdout, failed.stderr) == (1, True, "")
    asked = run_with(tmp_path, "enter", "raises", 1, "--its-own-option", 2)
    assert (asked.returncode, asked.stderr) == (2, f"Error: {causes['raises']}\n")
