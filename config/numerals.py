"""Numbers as a person types them, with a decimal point or a decimal comma."""

import re

NUMBER = r"([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"  # one group of a pattern; it has no sign
TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 and 1.234: the mark may part the thousands
# 250 000 and 1,000,000 can be read in only one way, since no number has a decimal space or two decimal marks.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([\s'’])[0-9]{3}(?:\1[0-9]{3})*|([.,])[0-9]{3}(?:\2[0-9]{3})+)")
_POWER_OF_TEN = re.compile(r"(?<=[0-9])\s*[x×*·]\s*10\^")


def with_exponent(text: str) -> str:
    """Spell `2.5×10^5` as `2.5e5`."""
    return _POWER_OF_TEN.sub("e", text)


def typed_number(text: str) -> float:
    """Read `2.5`, `2,5`, `2.5e5` or `250 000`. A lone mark is decimal, so ask `may_be_thousands` first."""
    if _GROUPED.fullmatch(text.strip()):
        return float(re.sub(r"[^0-9]", "", text))
    return float(with_exponent(text).replace(",", "."))


def may_be_thousands(text: str, most: float) -> bool:
    """Whether 1,300 may be meant as 1300, of a quantity that reaches `most`."""
    return TWO_WAYS.fullmatch(text.strip()) is not None and 1000 * typed_number(text) <= most
