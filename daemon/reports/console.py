"""The terminal itself: what it can print, and how wide it is."""

import codecs
import io
import sys
import unicodedata

from rich.console import Console

_PLAIN = {"⁻": "^-", "±": "+/-", "°": "deg ", "Δ": "d", "δ": "d", "≥": ">=", "≤": "<=", "λ": "lambda", "·": "*"}
_PLAIN |= {"█": "#", "▀": "#", "▄": "#", "─": "-", "–": "-", "—": "-", "×": "x", "∞": "inf", "ν": "v", "…": "..."}
_PIPED_WIDTH = 200


def tolerate_any_encoding() -> None:
    """A console that cannot print `⁻¹` gets `^-1`, rather than a crash."""
    codecs.register_error("sootline-plain", _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sootline-plain", line_buffering=True)


def open_console(*, stderr: bool = False) -> Console:
    """Markup is off, so that a user's text stays text."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _PIPED_WIDTH
    return Console(file=stream, width=width, markup=False, highlight=False, emoji=False)


def printable(text: str) -> str:
    """A user's text without the control characters that could drive the terminal."""
    return "".join(each if each.isprintable() or each == "\n" else " " for each in text)


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end].replace("⁻¹", "⁻1")
    plain = (
        _PLAIN.get(each) or unicodedata.normalize("NFKD", each).encode("ascii", "ignore").decode() for each in letters
    )
    return "".join(each or "?" for each in plain), error.end
