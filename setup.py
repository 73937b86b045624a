"""The project is described in pyproject.toml. This only makes each build start clean.

setuptools packs whatever an earlier build left in `build/lib`. Commands, drivers and profiles are found by their
files, so `pip install .` after an update would bring back those that were deleted.
"""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class CleanBuild(build_py):
    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "sootline"), ignore_errors=True)
        super().run()


setup(cmdclass={"build_py": CleanBuild})
