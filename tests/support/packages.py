"""The example package of docs/adding-a-procedure.md, installed into a folder of its own."""

import os
import re
import subprocess
import sys

from .system import ROOT, SOOTLINE

PAGE = (ROOT / "docs" / "adding-a-procedure.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"^`([\w./-]+)`\n\n```\w+\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL))


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def install(source, target):
    """Build and install a package with no network. Only a process that has `target` on its path sees it."""
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", "--no-compile"]
    done = subprocess.run([*pip, "--target", target, source], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def environment(target):
    paths = filter(None, [str(target), os.environ.get("PYTHONPATH")])
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths), "PYTHONUTF8": "1", "COLUMNS": "200"}


def run_with(target, *arguments, cwd=None):
    """Run the command line in a process that has the packages in `target`."""
    command = [SOOTLINE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment(target), cwd=cwd, check=False)
