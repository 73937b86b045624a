"""Each procedure is declared once, in its definition, and the rest of Sootline knows none of them by name."""

import ast
import re
import subprocess
import sys
from datetime import date
from typing import Literal

import pytest
import typer
from pydantic import Field

from sootline.config.messages import catalogue
from sootline.config.notices import InputError
from sootline.config.quantities import QUANTITIES
from sootline.daemon.cli.main import build_app
from sootline.daemon.procedures import catalog, vetting
from sootline.daemon.procedures.option_groups import OptionGroup, OptionKind
from sootline.daemon.procedures.options import Options

from support.system import ROOT

NAMES = {spelling for name in catalog.definitions() for spelling in (name, name.replace("-", "_"))}
# In these files `smoke` is the smoke meter's key in a station file, which several procedures use.
SMOKE_METER = {
    "daemon/cli/commands/check.py",
    "daemon/cli/simulation.py",
    "daemon/procedures/channels.py",
    "daemon/procedures/limits.py",
    "daemon/reports/method.py",
    "daemon/station/config.py",
}
# `check --filter` is that procedure's own command.
ALLOWED = {("daemon/station/commissioning/checking.py", "check-filter"), *((path, "smoke") for path in SMOKE_METER)}


def shared_files(*suffixes):
    """Yield the source that belongs to no one procedure."""
    for folder in ("config", "daemon", "drivers"):
        for path in sorted((ROOT / folder).rglob("*")):
            relative = path.relative_to(ROOT)
            own = "procedures" in relative.parts and NAMES & {*relative.parent.parts, path.stem}
            if path.suffix in suffixes and not own:
                yield relative.as_posix(), path.read_text(encoding="utf-8")


def names_in_python(source):
    """Yield each procedure's name that stands as a string, with its line."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and node.value in NAMES:
            yield node.value, source.splitlines()[node.lineno - 1]


def names_in_text(source):
    """Find a name in quotes, as a key, as a property, or at the end of a message's code."""
    names = "|".join(NAMES)
    code = re.sub(r"/\*.*?\*/|\{#.*?#\}|(?<![:\w])//[^\n]*", "", source, flags=re.DOTALL)
    return re.findall(rf"""["'`.](?:{names})(?![\w -])|\b(?:{names}):""", code)


def test_no_shared_python_names_a_procedure():
    found = [(path, name, line) for path, source in shared_files(".py") for name, line in names_in_python(source)]
    assert {(path, name) for path, name, _ in found} - ALLOWED == set()
    assert [(path, line) for path, _, line in found if "procedure" in line] == []


def test_no_script_style_or_template_names_a_procedure():
    files = dict(shared_files(".js", ".html", ".css", ".typ"))
    assert "daemon/service/console/main.js" in files
    assert {path: found for path, source in files.items() if (found := names_in_text(source))} == {}


def test_a_branch_on_a_name_would_be_found():
    assert list(names_in_python('if procedure == "idle-gas": pass'))
    for script in ('p === "noise"', "{ bench: 1 }", "SHOWN.smoke[0]", 'say("cycle.bench")', "{% if p == 'smoke' %}"):
        assert names_in_text(script), script


@pytest.mark.parametrize("name", catalog.definitions())
def test_a_shipped_definition_has_its_quantities_roles_and_words(name):
    definition, english = catalog.definition(name), catalogue("en")
    assert set(definition.shown) <= QUANTITIES.keys()
    assert {*(definition.needs or ()), *definition.uses, *definition.extras} <= catalog.roles().keys()
    assert {f"state.{state}" for state in definition.every_prompt} <= english.keys()
    assert {f"console.field.{each.key}" for each in definition.options.described()} <= english.keys()


def test_reading_every_definition_imports_no_machine():
    script = "import sys; from sootline.daemon.procedures import catalog; catalog.definitions(); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "sootline.daemon.procedures.smoke" in modules
    assert [each for each in modules if each.endswith((".machine", ".profile"))] == []


def test_another_package_cannot_take_the_name_of_a_command_s_argument():
    commands = typer.main.get_command(build_app()).commands
    arguments = {
        spelling.lstrip("-").replace("-", "_")
        for name in ("demo", "enter", "init", "replay", "run", "simulate")
        for parameter in commands[name].params
        for spelling in (parameter.name, *parameter.opts)
        if len(spelling) > 2
    }
    options = {name for each in catalog.definitions().values() for name in each.options.model_fields}
    roles = {name for role in catalog.roles().values() for name in (role.driver_option, f"{role.name}_port")}
    assert arguments - options - roles - {"class", *Options.model_fields, *vetting.ARGUMENTS.split()} == set()


def test_the_options_of_another_procedure_give_a_warning_and_change_nothing(sootline, tmp_path):
    levels = ("enter", "noise", 104, 105, 104.6, "--limit", 100, "--vehicle", "A", "--odometer-km", 5, "--json")
    plain = sootline(*levels, "--data", tmp_path).json
    warned = sootline(*levels, "--class", "euro-6", "--stage", "a", "--data", tmp_path).json
    [warning] = [each for each in warned["warnings"] if each not in plain["warnings"]]
    assert warning["message"] == "These options are not for the noise test, and had no effect: --class, --stage."
    assert (warned["verdict"], warned["result"]) == ("fail", plain["result"])
    assert sootline("verify", "--data", tmp_path).status == 0


class HornOptions(OptionGroup):
    rated_rpm: float
    side: Literal["left", "right"] = "left"
    axles: Literal[2, 3] | None = None
    built: date | None = None
    tones: list[Literal["low", "high"]] = Field([])


def test_an_option_s_kind_follows_from_its_type():
    assert [(each.kind, each.choices) for each in HornOptions.described()] == [
        (OptionKind.NUMBER, ()),
        (OptionKind.CHOICE, ("left", "right")),
        (OptionKind.INTEGER, ()),
        (OptionKind.TEXT, ()),
        (OptionKind.CHOICES, ("low", "high")),
    ]


def test_a_group_takes_its_own_options_and_asks_for_a_missing_one_by_name():
    assert HornOptions.of(Options(rated_rpm=4000, vehicle="A")) == HornOptions(rated_rpm=4000)
    with pytest.raises(InputError, match=r"^--rated-rpm: .* is missing"):
        HornOptions.of(Options())


def test_a_test_refuses_an_origin_that_it_does_not_declare(sootline):
    ran = sootline("enter", "bench", 1)
    assert (ran.status, "sootline replay FILE --procedure bench" in ran.err) == (2, True)
