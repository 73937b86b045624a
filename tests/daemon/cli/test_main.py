"""What every command has from `main`: its help, and how it ends when it is cut short."""

import contextlib
import os
import sys
from pathlib import Path

import pytest

from sootline.daemon.cli.commands import enter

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

    monkeypatch.setattr(enter, "judge_entered", interrupt)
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
