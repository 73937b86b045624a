"""A procedure from another package is served with its own options, though the API has never heard of it."""

import subprocess
import sys

from support.packages import FILES, environment, install, write_files

PROGRAM = """
import numpy
from sootline.daemon import api

typed = api.enter("crankcase", numpy.array([210, 240]), readings=numpy.int64(2), limit=400)
print(typed.verdict, typed.result.value, typed.options.readings, api.replay(typed, limit=200).verdict)
try:
    api.enter("crankcase", [210, 240], raedings=2)
except TypeError as error:
    print(error)
"""


def test_its_options_are_keywords(tmp_path):
    write_files(tmp_path / "source", FILES)
    install(tmp_path / "source", tmp_path / "site")
    command = [sys.executable, "-c", PROGRAM]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment(tmp_path / "site"))
    lines = ["pass 225.0 2 fail", "enter() has no keyword `raedings`. Did you mean `readings`?"]
    assert ran.stdout.splitlines() == lines, ran.stderr
