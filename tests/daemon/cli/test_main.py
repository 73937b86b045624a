"""What every command has from `main`: its help, and how it ends when it is cut short."""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

import pytest

from sootline.daemon import api

PEAKS = ("enter", "smoke", "0.4", "0.4", "0.4", "0.4", "--limit", "2.5")


@pytest.mark.parametrize("command", [(), ("enter",), ("serve",), ("lab",), ("lab", "line")])
def test_help_shows_no_python_type_on_an_option(sootline, command):
    options = sootline(*command, "--help").out.partition(" Options ")[2]
    assert "--help" in options
    assert [each for each in ("<bool>", "<str>", "<int", "<list") if each in options] == []


def test_help_names_each_choice(sootline):
    words = " ".join(sootline("enter", "--help").out.replace("│", " ").split())
    assert "One of: simple, guarded, guarded-rejection, non-binary." in words
    assert "One of: oil, calibration." in words


def test_a_misspelt_option_is_not_taken_for_a_value(sootline):
    ran = sootline(*PEAKS, "--vehicel", "AA12")
    assert (ran.status, "--vehicle" in ran.err) == (2, True)


def test_ctrl_c_ends_as_aborted(sootline, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(api, "judge_entered", interrupt)
    assert sootline(*PEAKS).status == 3


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_a_closed_pipe_does_not_turn_a_pass_into_a_fail(sootline, options):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w", encoding="utf-8") as pipe, contextlib.redirect_stdout(pipe):
        assert sootline(*PEAKS, *options).status == 3


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_to_a_full_disk_is_an_error(sootline):
    with Path("/dev/full").open("w", encoding="utf-8") as full, contextlib.redirect_stdout(full):
        ran = sootline(*PEAKS, "--json")
    assert (ran.status, "disk is full" in ran.err) == (2, True)


def crashing(error):
    def crash(*_):
        raise error

    return crash


@pytest.mark.parametrize("error", [ZeroDivisionError, EOFError, PermissionError, MemoryError])
def test_a_crash_is_called_the_programs_fault_and_is_no_fail(sootline, monkeypatch, tmp_path, error):
    monkeypatch.setattr(api, "judge_entered", crashing(error))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    ran = sootline(*PEAKS, "--customer", "A private name")
    assert (ran.status, ran.out) == (3, "")
    assert "the program's fault" in ran.err
    assert "Traceback" not in ran.err
    details = Path(ran.err.split("details in ")[1].strip()).read_text(encoding="utf-8")
    assert "in crash" in details
    assert "A private name" not in details


def test_with_nowhere_to_keep_the_details_of_a_crash_they_are_shown(sootline, monkeypatch, tmp_path):
    monkeypatch.setattr(api, "judge_entered", crashing(KeyError))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    ran = sootline(*PEAKS)
    assert (ran.status, "in crash" in ran.err, "the program's fault" in ran.err.splitlines()[-1]) == (3, True, True)
