"""`enter`, `replay`, `verify` and `report`, as a program calls them."""

import inspect
import json
import pickle
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import typer

from sootline.daemon import api
from sootline.daemon.cli.main import build_app
from sootline.daemon.metrology.decisions import Rule

from support import bench
from support.system import DATA, ROOT

PEAKS = [0.52, 0.47, 0.34, 0.43, 0.459, 0.43]
STATION = ROOT / "config" / "stations" / "example.yaml"
OF_ONE_TEST = ("id", "started", "recording")


@pytest.fixture(autouse=True)
def _prints_nothing(capfd, request):
    yield
    if "sootline" not in request.fixturenames:
        assert capfd.readouterr() == ("", "")


@pytest.fixture
def sootline(capfd):
    """As the shared fixture, on the capture that `_prints_nothing` has taken."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            build_app()([*map(str, arguments), "--json"])
        return ended.value.code or 0, json.loads(capfd.readouterr().out)

    return run


def comparable(document):
    return {key: value for key, value in document.items() if key not in OF_ONE_TEST}


@pytest.mark.parametrize(
    ("command", "values", "keywords"),
    [
        (
            f"smoke 0.52 0.47 0.34/13.6 0.43 17.9% 0.43 --limit 66% --rule guarded --station {STATION} --lang uk",
            [0.52, "0,47", (0.34, 13.6), 0.43, "17.9%", 0.43],
            {"limit": "66%", "rule": Rule.GUARDED, "station": STATION, "lang": "UK"},
        ),
        (
            "smoke 3 3 3 --profile eu-2014-45 --class euro-6 --override oil --unattended --vehicle 1234",
            "3 3 3",
            {"profile": "eu-2014-45", "class_": "euro-6", "override": "Oil", "unattended": np.True_, "vehicle": 1234},
        ),
        (
            "noise 84.1 85 84.6 --limit 84,5 --rated-rpm 4000 --positions 1",
            (each for each in (Decimal("84.1"), np.int64(85), Fraction(423, 5))),
            {"limit": "84,5", "rated_rpm": np.float64(4000), "positions": np.int8(1), "vin": None, "unattended": False},
        ),
        (
            "idle-gas 0.4/90 0.2/60 --class petrol --cylinders 6",
            np.array([[0.4, 90], [0.2, 60]], np.float32),
            {"class": "petrol", "cylinders": "6"},
        ),
    ],
)
def test_a_call_gives_what_the_command_prints(sootline, tmp_path, command, values, keywords):
    status, printed = sootline("enter", *command.split())
    result = api.enter(printed["procedure"], values, data=tmp_path / "other", **keywords)  # or it would be a retest
    ours = result.as_json()
    assert (result.exit_status, comparable(ours)) == (status, comparable(printed))


def test_a_replay_and_a_check_give_what_the_commands_print(sootline, write):
    table = write("modes.csv", bench.as_csv(bench.modes()).replace("torque_nm", "Moment"))
    options = "--procedure bench --profile un-r49-02 --engine turbocharged --stage a --column torque_nm=Moment"
    result = api.replay(
        table, procedure="bench", profile="un-r49-02", engine="Turbocharged", stage="A", column={"torque_nm": "Moment"}
    )
    assert comparable(result.as_json()) == comparable(sootline("replay", table, *options.split())[1])
    assert result.points[7].results.power_kw.value == pytest.approx(bench.power_kw(bench.modes()[7]))
    assert api.replay(result).as_json() == sootline("replay", result.recording)[1]
    assert api.replay(result.id, stage="b").as_json() == sootline("replay", result.id, "--stage", "b")[1]
    assert api.verify().as_json() == sootline("verify")[1]


@pytest.mark.parametrize("name", ["enter", "replay", "run", "verify", "report"])
def test_every_option_of_a_command_is_a_keyword(name):
    function = getattr(api, name)
    own = inspect.signature(function).parameters
    for option in typer.main.get_command(build_app([name])).commands[name].params:
        keyword = max(option.opts, key=len).removeprefix("--").replace("-", "_")
        if option.param_type_name == "option" and keyword not in (*own, "json"):
            assert "options" in own
            assert api.arguments.options(function, {keyword: None}) == {}


def test_a_float32_at_the_limit_is_not_pushed_over_it():
    assert float(np.float32(0.43)) > 0.43
    assert api.enter("smoke", np.full(6, 0.43, np.float32), limit=0.43).verdict == "pass"
    assert float(np.float32(0.41)) < 0.41
    assert api.enter("smoke", [0.41] * 6, limit=np.float32(0.41)).verdict == "pass"


def test_small_numbers_and_a_limit_of_zero_count():
    result = api.enter("smoke", [-0.0, 0, 2e-05, 2e-05, 2e-05, 2e-05], limit=0)
    assert (result.result.value, result.limit.value, result.verdict) == (pytest.approx(2e-05), 0, "fail")


@pytest.mark.parametrize(
    ("values", "keywords", "message"),
    [
        (PEAKS, {"limt": 2.5}, "enter() has no keyword `limt`. Did you mean `limit`?"),
        (PEAKS, {"staton": "x"}, "Did you mean `station`?"),
        (PEAKS, {"klass": "x"}, "Did you mean `class_`?"),
        (PEAKS, {"language": "uk"}, "Did you mean `lang`?"),
        (PEAKS, {"json": True}, "as_json()"),
        (PEAKS, {"class": "a", "class_": "b"}, "given already"),
        (PEAKS, {"limit": True}, "`limit` takes a value"),
        (PEAKS, {"limit": False}, "`limit` takes a value"),
        (PEAKS, {"limit": float("nan")}, "finite"),
        (PEAKS, {"limit": 66}, "66%"),
        (PEAKS, {"limit": "high"}, "--limit: `high` is not a number"),
        (PEAKS, {"odometer_km": "120.000"}, "may be in thousands"),
        (PEAKS, {"engine": "steam"}, "turbocharged"),
        (PEAKS, {"override": ["oil", "all"]}, "calibration"),
        (PEAKS, {"lang": "fr"}, "Choose from: en, uk"),
        (PEAKS, {"station": "absent.yaml"}, "absent.yaml: cannot be read"),
        (PEAKS, {"station": {"name": "lane"}}, "`station` must be one path"),
        (PEAKS, {"station": ""}, "is no path"),
        (PEAKS, {"profile": Path("dstu-4276")}, "neither a shipped profile nor a file"),
        ([], {}, "`values` is empty"),
        (0.43, {}, "not of type float"),
        (np.float64(0.43), {}, "the readings in order"),
        ({0.41, 0.43}, {}, "not of type set"),
        ({1: 0.41}, {}, "not of type dict"),
        (b"0.43", {}, "not of type bytes"),
        ([0.43, None], {}, "not None"),
        ([True], {}, "not True"),
        ([0.43, float("nan")], {}, "`NaN` is not a peak"),
        (np.ma.masked_greater([0.43, 9.0], 5), {}, "`NaN` is not a peak"),
        ([-0.43], {}, "cannot be negative"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_recorded(values, keywords, message, archive):
    with pytest.raises(api.InputError) as raised:
        api.enter("smoke", values, data=archive.folder, **keywords)
    assert message in str(raised.value)
    assert archive.paths() == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: api.enter("smok", PEAKS), "Did you mean `smoke`?"),
        (lambda: api.enter(PEAKS, "smoke"), "`procedure` must be text"),
        (lambda: api.enter(None, PEAKS), "`procedure` must be text"),
        (lambda: api.replay(["a.csv", "b.csv"]), "`path` must be one path"),
        (lambda: api.replay("absent.csv"), "absent.csv"),
        (lambda: api.replay(DATA / "traces" / "smoke-smoky.csv", column="Smoke"), "as in k=Smoke"),
        (lambda: api.replay("a.csv", columns={}), "Did you mean `column`?"),
        (lambda: api.replay(api.enter("smoke", PEAKS), procedure="noise"), "holds a smoke test"),
        (lambda: api.verify([]), "`files` is empty"),
        (lambda: api.verify(data="nowhere"), "holds no tests"),
        (lambda: api.verify(keys="a.pub"), "Did you mean `key`?"),
        (lambda: api.report("a.jsonl", "a.docx"), "End it in .pdf or .html"),
        (lambda: api.report("a.jsonl", "a.pdf", language="uk"), "Did you mean `lang`?"),
        (lambda: api.run("smoke", station=STATION), "Give `on_prompt`, or else `unattended=True`"),
        (lambda: api.run("smoke", True, station=STATION), "`on_prompt` must be a function"),
    ],
)
def test_a_mistaken_call_is_explained(call, message):
    with pytest.raises(api.InputError) as raised:
        call()
    assert message in str(raised.value)


def test_a_result_reads_like_an_object_and_cannot_be_changed():
    result = api.enter("idle-gas", ["0.4/90"], class_="petrol", cylinders=4, lang="uk")
    assert (result.options.class_, result["options"], result.reasons) == ("petrol", result.as_json()["options"], [])
    assert "verdict" in dir(result)
    assert pickle.loads(pickle.dumps(result)) == result == result.as_json()
    assert repr(result) == f"<Result {result.id}, idle-gas, pass>"
    assert "ВІДПОВІДАЄ" in str(result)
    with pytest.raises(AttributeError, match="Did you mean `verdict`"):
        result.verdikt  # noqa: B018
    with pytest.raises(AttributeError, match="cannot be changed"):
        result.verdict = "fail"
    result.as_json()["options"].clear()
    result.cycles.clear()
    assert (result.options.cylinders, len(result.cycles)) == (4, 1)
    assert api.Record({"values": [{"items": 2}]}).values[0].items == 2


def test_an_edited_recording_is_not_intact_in_any_answer(archive):
    good, bad = (api.enter("smoke", [3.0] * 6, limit=2.5, data=archive.folder) for _ in range(2))
    path = Path(bad.recording)
    path.chmod(0o644)
    path.write_bytes(path.read_bytes().replace(b'"3.0"', b'"1.0"'))
    seen = []
    found = api.verify([good, path], data=archive.folder, on_finding=seen.append)
    assert ([each.state for each in seen], found.intact, bool(found)) == (["intact", "altered"], False, False)
    assert (found.tests, found.exit_status) == (seen, 1)
    again = api.replay(path)
    assert (again.verdict, again.stored_verdict, again.exit_status) == ("pass", "fail", 3)
    assert again.differences[0].startswith("verdict")
    written = api.report(bad.id, "report.html", data=archive.folder)
    assert (written.intact, "chain breaks" in written.fault, Path(written).is_file()) == (False, True, True)


def test_a_released_data_folder_verifies_and_a_lost_ledger_is_told():
    folder = Path(shutil.copytree(DATA / "formats" / "1", "old"))
    assert (api.verify(data=folder).intact, api.verify(data=folder).warnings) == (True, [])
    (folder / "seals.log").unlink()
    assert "seals.log is missing" in api.verify(data=folder).warnings[0]


def test_entering_imports_nothing_that_only_the_others_need():
    heavy = ["typer", "rich", "matplotlib", "typst", "structlog", "fastapi", "sootline.daemon.station.lane"]
    program = f"""
import sys
from sootline.daemon import api
api.enter("noise", [84.1, 85.0, 84.6])
sys.exit(" ".join(name for name in {heavy} if name in sys.modules) or 0)
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, "", "")


def test_a_result_or_a_data_folder_is_verified_with_no_other_argument(tmp_path):
    first, second = (api.enter("noise", [84.1, 85.0, 84.6], data=tmp_path / "lane") for _ in range(2))
    assert api.verify(first).intact
    assert api.verify(str(tmp_path / "lane")).intact
    api.enter("noise", [84.1, 85.0, 84.6], data=tmp_path / "other")
    assert not api.verify(first, data=tmp_path / "other").intact
    assert not api.verify(tmp_path / "lane", data=tmp_path / "other").intact
    Path(second.recording).unlink()
    assert [test.state for test in api.verify(tmp_path / "lane").tests] == ["intact", "missing"]
