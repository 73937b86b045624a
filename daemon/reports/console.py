"""The terminal itself: what it can print, and how wide it is."""

import codecs
import errno
import io
import sys
import textwrap
import unicodedata

from rich.console import Console

_ERRORS = "sootline-plain"
_PIPED_WIDTH = 200

_PLAIN = {"⁻": "^-", "±": "+/-", "°": "deg ", "Δ": "d", "δ": "d", "≥": ">=", "≤": "<=", "λ": "lambda", "·": "*"}
_PLAIN |= {"█": "#", "▀": "#", "▄": "#", "─": "-", "–": "-", "—": "-", "×": "x", "∞": "inf", "ν": "v", "…": "..."}
_PLAIN |= {"═": "=", "▼": "v", "’": "'", "«": '"', "»": '"', "−": "-", "√": "sqrt", "μ": "u", "ρ": "rho", "ᵢ": "i"}
# Ukraine's official romanisation (Cabinet resolution 55 of 2010), without its special forms at the start of a word.
_ROMAN = "a b v h g d e ie zh z y i i i k l m n o p r s t u f kh ts ch sh shch ' iu ia"
_CYRILLIC = dict(zip("абвгґдеєжзиіїйклмнопрстуфхцчшщьюя", _ROMAN.split(), strict=True)) | {"ь": ""}
_PLAIN |= _CYRILLIC | {letter.upper(): roman.upper() for letter, roman in _CYRILLIC.items()}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """rich would exit with status 1, which is a vehicle's fail."""
        self.quiet = True
        raise BrokenPipeError(errno.EPIPE, "the reader has gone")


def tolerate_any_encoding() -> None:
    """A console that cannot print `⁻¹` gets `^-1`, rather than a crash."""
    codecs.register_error(_ERRORS, _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERRORS, line_buffering=True)


def open_console(*, stderr: bool = False) -> Console:
    """Markup is off, so that a user's text stays text."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _PIPED_WIDTH
    return _Console(file=stream, width=width, markup=False, highlight=False, emoji=False)


def printable(text: str) -> str:
    """A user's text without the control characters that could drive the terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() or each == "\n" else " " for each in text)


def as_shown(text: str, console: Console) -> str:
    """As it will reach the screen. Columns must be measured on this, since a stand-in is wider than its letter."""
    codecs.register_error(_ERRORS, _in_plain_letters)
    return printable(text).encode(console.encoding, _ERRORS).decode(console.encoding)


def folded(text: str, console: Console, indent: int = 2) -> str:
    """One line as it is shown. A terminal gets it broken between words, and a pipe gets it whole."""
    text = as_shown(text, console).replace("\n", " ")
    if not console.is_terminal:
        return text
    return textwrap.fill(text, console.width, subsequent_indent=" " * indent, break_on_hyphens=False)


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    end = error.end + (error.object[error.end - 1 : error.end + 1] == "⁻¹")  # some code pages have only the second
    letters = error.object[error.start : end]
    plain = "".join(map(_plain_letter, letters))
    return (plain.capitalize() if letters.istitle() and letters.isalpha() and len(letters) > 1 else plain), end


def _plain_letter(letter: str) -> str:
    if letter in _PLAIN:
        return _PLAIN[letter]
    return unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
