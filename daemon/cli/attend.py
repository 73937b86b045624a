"""A person sees a live test through from a terminal, with the screen, the Enter key and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

import structlog

from ..api.prompts import Abort, Callback, follow
from ..api.results import View
from ..documents import ResultJson, ViewJson
from ..reports.console import open_console
from ..reports.live import live_display
from ..station.lane import Lane, Operator
from ..station.plan import Plan

if sys.platform == "win32":
    import msvcrt

    _STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
else:
    import termios

    _STOPS = (signal.SIGINT, signal.SIGTERM)


def attend(lane: Lane, plan: Plan, *, json: bool, language: str = "en", operator: Operator | None = None) -> ResultJson:
    """Run a test to its result on a lane that the caller has set up. A simulated `operator` replaces the keys."""
    with terminal(language, json=json, attended=not (operator or plan.options.unattended), keys=not operator) as see:
        return follow(lane.start(plan, operator), language, None, see)


@contextmanager
def terminal(language: str, *, json: bool, attended: bool, keys: bool = True) -> Iterator[Callback]:
    """Yield the function that shows a view and answers it from the keyboard.

    With `json` the prompts go to stderr, and only if a person must follow them.
    """
    structlog.configure(logger_factory=structlog.PrintLoggerFactory(sys.stderr))
    console = open_console(stderr=json)
    console.quiet = json and not attended and not console.is_terminal
    keyboard = _Keyboard()
    with _signals() as caught, live_display(console, language) as show:

        def see(view: View) -> bool | str | None:
            if caught:
                raise Abort("aborted_by_operator" if caught[0] == signal.SIGINT else "aborted_by_shutdown")
            show(cast(ViewJson, view.as_json()))
            return keyboard.answer(view) if keys else None

        yield see


class _Keyboard:
    """Enter confirms the question on the screen, and text before it is a typed value. A thread waits for the line."""

    def __init__(self) -> None:
        self._lines: list[str | None] = []
        self._reading = False

    def answer(self, view: View) -> bool | str | None:
        if self._lines:
            line, self._reading = self._lines.pop(), False
            if line is None:
                raise Abort("aborted_no_operator")
            return line.strip() if line.strip() and view.asks_value else True
        if view.confirm and not self._reading:
            if view.refusal:
                print(view.refusal, file=sys.stderr)
            self._reading = True
            _drop_stray_keys()
            threading.Thread(target=lambda: self._lines.append(_read_line()), daemon=True).start()
        return None


def _drop_stray_keys() -> None:
    """Drop the keys from earlier, since they must not answer this prompt, which may be an override."""
    if sys.platform == "win32":
        while msvcrt.kbhit():
            msvcrt.getwch()
    elif os.isatty(0):
        termios.tcflush(0, termios.TCIFLUSH)


def _read_line() -> str | None:
    """Read a line with no buffer, since a thread that holds the buffer's lock would hang the exit."""
    line = b""
    try:
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as keys:
            while not line.endswith(b"\n") and (key := keys.read(1)):
                line += key
    except (OSError, ValueError, AttributeError):
        return None
    return line.decode(errors="replace") if line else None


@contextmanager
def _signals() -> Iterator[list[int]]:
    """Note Ctrl-C and SIGTERM rather than dying of them, so that the test is closed and its recording kept."""
    caught: list[int] = []
    before = [signal.signal(each, lambda number, _: caught.append(number)) for each in _STOPS]
    try:
        yield caught
    finally:
        for each, handler in zip(_STOPS, before, strict=True):
            signal.signal(each, handler)
