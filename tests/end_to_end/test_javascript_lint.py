"""The commands with which `make check` reads the console's JavaScript find what they are there for."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.system import ROOT


@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        ("export const name = () => (documnet.title = location.hash);", "Cannot find name 'documnet'"),
        ("const unused = document.title;", "no-unused-vars"),
    ],
)
def test_a_mistake_fails_the_check(tmp_path, script, complaint):
    shutil.copy(ROOT / "deno.json", tmp_path)
    (tmp_path / "screen.js").write_text(script, encoding="utf-8")
    environment = os.environ | {"DENO_NO_UPDATE_CHECK": "1", "NO_COLOR": "1", "DENO_DIR": str(tmp_path / "cache")}
    complaints = []
    for words in re.findall(r"\$\(BIN\)/deno (.*) \$\(CONSOLE\)", (ROOT / "Makefile").read_text(encoding="utf-8")):
        command = [Path(sys.executable).with_name("deno"), *words.split(), "screen.js"]
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
        complaints += [ran.stderr] * (ran.returncode != 0)
    assert len(complaints) == 1
    assert complaint in complaints[0]
