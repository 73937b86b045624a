"""Which encoding a text file was saved in: Unicode in any form, or Windows' Cyrillic or Western code page."""

import codecs
import re

from .notices import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# The upper half holds whole words in CP1251, but in CP1252 only the accented letters of words that are mostly ASCII.
_UPPER_LETTER = re.compile(rb"[\xc0-\xff]")
_ACCENTED = re.compile(rb"(?<=[A-Za-z])[\xc0-\xff]{1,2}(?![\xc0-\xff])|(?<![\xc0-\xff])[\xc0-\xff]{1,2}(?=[A-Za-z])")
# What other code pages look like in these two: rare signs, Serbian letters, and accents with no plain letter between.
_GARBLED = re.compile(r"[ЂЃђѓЉЊЌЋЏљњќћџЅѕЎўЈј‚†‡ˆ‹›¤¦¨¬¯¶¸ƒ]|[À-ÿ]{4}")


def detect_encoding(opening: bytes) -> str:
    """The codec for a file that begins with `opening`. UTF-8 with a few stray bytes is still UTF-8."""
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    even, odd = opening[0:512:2].count(0), opening[1:512:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(opening), 512) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(opening)
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * broken:
        return "utf-8"
    accented = sum(map(len, _ACCENTED.findall(opening)))
    return "cp1251" if len(_UPPER_LETTER.findall(opening)) > 2 * accented else "cp1252"


def decode(raw: bytes, name: str) -> str:
    """A whole file whose every character counts, since its text may stand in a report."""
    encoding = detect_encoding(raw)
    try:
        text = raw.decode(encoding)
        garbled = _GARBLED.search(text) if encoding.startswith("cp") else None
        if garbled is None:
            return text
        before = text[: garbled.start()]
    except UnicodeDecodeError as error:
        before = raw[: error.start].decode(encoding, "replace")
    line = before.count("\n") + 1
    raise InputError(f"{name}, line {line}: is in an unknown encoding, or in a mixture of two. Save the file as UTF-8.")
