"""Numbers as a person types them, with a decimal point or a decimal comma."""

import re

NUMBER = r"([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"  # one group of a pattern; it has no sign
TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 and 1.234: the mark may part the thousands


def typed_number(text: str) -> float:
    return float(text.replace(",", "."))


def may_be_thousands(text: str, most: float) -> bool:
    """Whether 1,300 may be meant as 1300, of a quantity that reaches `most`."""
    return TWO_WAYS.fullmatch(text.strip()) is not None and 1000 * typed_number(text) <= most
