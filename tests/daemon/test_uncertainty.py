"""The manual's examples of the uncertainty engine."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from sootline.config import documents
from sootline.daemon.metrology.specs import ComponentSpec

from support.models import model

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


COMMANDS = [
    example.splitlines()
    for name in ("budgets.md", "laboratory.md")
    for block in blocks(name, "console")
    for example in block.split("$ sootline ")[1:]
]


@pytest.mark.parametrize("example", COMMANDS, ids=[each[0] for each in COMMANDS])
def test_a_command_prints_the_lines_shown(example, sootline, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("model.yaml", blocks("budgets.md", "yaml")[0])
    write("points.csv", "N,C\n19.1,210\n")
    shutil.copy(ROOT / "tests/data/traces/smoke-truck.csv", "trace.csv")
    ran = sootline(*shlex.split(example[0]))
    assert ran.status == 0, ran.err
    assert set(example[1:]) <= set(ran.out.splitlines()), ran.out


def test_the_files_shown_can_be_used():
    first, correlated = blocks("budgets.md", "yaml")
    assert [list(model(each).budgets()) for each in (first, correlated)] == [["K", "soot"], ["Z", "correction"]]


def test_every_key_of_a_component_is_shown_in_a_form_that_works():
    section = page("budgets.md").split("### Components")[1].split("### Formulas")[0]
    for text in re.findall(r"`(\{.*?\})`", section):
        assert documents.parse(text, "docs").validate(ComponentSpec).component(100, "row").standard_uncertainty > 0
    assert [key for key in ComponentSpec.model_fields if key not in section] == ["significance"]  # shown with inputs
