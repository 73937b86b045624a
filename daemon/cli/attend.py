"""Seeing a live test through from a terminal: the screen, the Enter key and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import structlog

from ...config.notices import InputError
from ..documents import ResultJson
from ..reports.console import open_console
from ..reports.live import live_display
from ..station.lane import Lane, LiveTest, Operator
from ..station.plan import Plan

if sys.platform == "win32":
    import msvcrt

    _STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
else:
    import termios

    _STOPS = (signal.SIGINT, signal.SIGTERM)

_REDRAW_S = 0.08


def attend(lane: Lane, plan: Plan, *, json: bool, language: str = "en", operator: Operator | None = None) -> ResultJson:
    """Run a test to its result. With `json` the prompts go to stderr, and only if a person must follow them."""
    structlog.configure(logger_factory=structlog.PrintLoggerFactory(sys.stderr))
    console = open_console(stderr=json)
    console.quiet = json and (operator is not None or plan.options.unattended) and not console.is_terminal
    with _signals() as caught, live_display(console, language) as show:
        test = lane.start(plan, operator)
        answering: threading.Thread | None = None
        while (result := test.wait(_REDRAW_S)) is None:
            if caught:
                test.abort("aborted_by_operator" if caught[0] == signal.SIGINT else "aborted_by_shutdown")
            view = test.view(language)
            show(view)
            if view["confirm"] and operator is None and not (answering and answering.is_alive()):
                answering = threading.Thread(target=_answer, args=(test,), daemon=True)
                answering.start()
    return result


def _answer(test: LiveTest) -> None:
    """Enter confirms the prompt on the screen, and text before it is a typed value."""
    _drop_stray_keys()
    line = _read_line()
    if line is None:
        test.abort("aborted_no_operator")
    elif not line.strip() or not test.view()["asks_value"]:
        test.confirm()
    else:
        try:
            test.enter(line.strip())
        except InputError as error:
            print(error, file=sys.stderr)


def _drop_stray_keys() -> None:
    """A key from earlier must not answer this prompt, which may be an override."""
    if sys.platform == "win32":
        while msvcrt.kbhit():
            msvcrt.getwch()
    elif os.isatty(0):
        termios.tcflush(0, termios.TCIFLUSH)


def _read_line() -> str | None:
    """Unbuffered, since a thread that holds the buffer's lock would hang the exit."""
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
    """Notes Ctrl-C and SIGTERM rather than dying of them, so that the test is closed and its recording kept."""
    caught: list[int] = []
    before = [signal.signal(each, lambda number, _: caught.append(number)) for each in _STOPS]
    try:
        yield caught
    finally:
        for each, handler in zip(_STOPS, before, strict=True):
            signal.signal(each, handler)
