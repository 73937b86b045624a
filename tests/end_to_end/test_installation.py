"""Sootline as a user installs it: into a fresh environment, far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from support.service import Daemon
from support.system import ROOT, program

pytestmark = pytest.mark.skipif(
    os.environ.get("CI") != "true", reason="it installs every dependency anew; set CI=true to run it"
)

FOLDERS = ("config", "daemon", "drivers", "simulators")
CONSOLE = "daemon/service/console/"
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet")


@pytest.fixture(autouse=True)
def _away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "PYTHONPATH", "GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE":  # git's are set inside its hooks
        monkeypatch.delenv(name, raising=False)


def run(*command):
    ran = subprocess.run([str(each) for each in command], capture_output=True, encoding="utf-8")
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def tracked(*paths):
    names = run(program("git"), "-C", ROOT, "ls-files", "-z", *paths).split("\0")
    return [name for name in names if (ROOT / name).is_file()]


def copy_of_the_source(folder):
    """With the changes that are not yet committed."""
    for name in tracked():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


def wheel(source):
    left_by_an_earlier_build = source / "build/lib/sootline/daemon/cli/commands/deleted.py"
    left_by_an_earlier_build.parent.mkdir(parents=True)
    left_by_an_earlier_build.touch()
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", source / "dist", source)
    (built,) = (source / "dist").glob("*.whl")
    return built


def git_url(source):
    git = (program("git"), "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org")
    run(*git, "init", "--quiet")
    run(*git, "add", "--all", "--force")
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "The source as it is now")
    return f"git+{source.as_uri()}"


def install(requirement, environment):
    """Returns the folder of the environment's programs."""
    venv.create(environment, symlinks=sys.platform != "win32")
    run(*PIP, "--python", environment, "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement)
    return environment / ("Scripts" if sys.platform == "win32" else "bin")


@pytest.mark.parametrize("package", [wheel, git_url])
def test_a_fresh_installation_is_whole_and_works(package, tmp_path):
    source, environment = copy_of_the_source(tmp_path / "source"), tmp_path / "environment"
    programs = install(package(source), environment)
    shutil.rmtree(source, ignore_errors=True)
    sootline = programs / "sootline"

    home = Path(run(programs / "python", "-c", "import sootline; print(*sootline.__path__)").strip())
    assert home.is_relative_to(environment)
    installed = {path.relative_to(home).as_posix() for path in home.rglob("*") if path.is_file()}
    assert {name for name in installed if not name.endswith(".pyc")} == set(tracked(*FOLDERS))

    result = json.loads(run(sootline, "demo", "--speed", "50", "--json", "--data", tmp_path / "data"))
    assert result["verdict"] == "pass"

    run(sootline, "report", result["recording"], "--output", tmp_path / "report.pdf")
    assert result["id"] in run(program("pdftotext"), tmp_path / "report.pdf", "-")

    with Daemon(tmp_path, "--demo", "--speed", "50", executable=sootline) as daemon:
        assert daemon.api.get("/").content == (ROOT / CONSOLE / "index.html").read_bytes()
        for name in tracked(CONSOLE):
            assert daemon.api.get(f"/console/{name.removeprefix(CONSOLE)}").content == (ROOT / name).read_bytes(), name
        test_id = daemon.api.start(unattended=True)
        assert daemon.api.result(test_id)["verdict"] == "pass"
        assert daemon.api.get(f"tests/{test_id}/report").content.startswith(b"%PDF")
    shutil.rmtree(environment, ignore_errors=True)  # pytest would keep it, and it is large
