"""The examples in the manual and in the docstrings run, and give what they show."""

import doctest
import re
import shutil

import pytest

from sootline.daemon import api

from support.system import DATA, ROOT


def failures(text, names):
    examples = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted == text.count(">>> ") > 0
    return failed


def test_the_manual(simulate):
    simulate()
    shutil.copy(DATA / "traces" / "smoke-smoky.csv", ".")
    page = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
    assert not failures("\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL)), {})


@pytest.mark.parametrize("name", ["enter", "replay", "run", "verify", "report", "Record"])
def test_a_docstring(name, simulate):
    if name == "run":
        simulate()
    assert not failures(getattr(api, name).__doc__, {each: getattr(api, each) for each in api.__all__})
