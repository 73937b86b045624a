"""The text of a formula, turned into a flat list of steps. Nothing in it is ever run as code.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = ("+" | "-") signed | atom ["**" signed]
    atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"

Sums and products are loops, so only brackets, signs and powers count as depth.
"""

import math
import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from .errors import MetrologyError
from .operations import FUNCTIONS, NEGATION, OPERATORS, VARIADIC, Operation

MAX_LENGTH = 100_000
MAX_DEPTH = 64

NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"(?P<number>{_NUMBER})|(?P<name>{NAME.pattern})|(?P<sign>\*\*|\S)")
_SPLIT_NUMBER = re.compile(r"(?<![\w.])[0-9]+(,)[0-9]+(?![\w.])")

_OTHER_SPELLINGS = {"ln": "log", "lg": "log10", "tg": "tan", "arctg": "atan", "pow": "**"}
_HINTS = {"^": "Write a power as `**`.", ",": "Write decimals with a point.", "%": "Write 5 % as 0.05."}
_HINTS |= {"=": "Give only the right-hand side.", "−": "Type a plain `-`.", "–": "Type a plain `-`."}
_HINTS |= dict.fromkeys("×·", "Write a product as `*`.")


class Step(NamedTuple):
    """One operation. It reads and writes numbered slots; `start` and `end` are its place in the text."""

    operation: Operation
    operands: tuple[int, ...]
    result: int
    start: int
    end: int


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class Parser:
    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise MetrologyError(f"the formula is longer than {MAX_LENGTH:,} characters. Split it into outputs.")
        self.slots: list[float] = []  # the constants, with room for the names and the results
        self.names: dict[str, int] = {}
        self.steps: list[Step] = []
        self._text = text
        self._split_numbers = {each.start(1): each[0] for each in _SPLIT_NUMBER.finditer(text)}  # by their comma
        self._tokens = (_Token(each.lastgroup or "", each[0], each.start()) for each in _TOKEN.finditer(text))
        self._token = _Token("", "", 0)
        self._end = self._depth = 0
        self._advance()
        self.result = self._sum()
        if self._token.kind != "end":
            raise self._unexpected("an operator")

    def _advance(self) -> _Token:
        taken = self._token
        self._end = taken.start + len(taken.text)
        self._token = next(self._tokens, _Token("end", "", len(self._text)))
        return taken

    def _slot(self, value: float = 0.0) -> int:
        self.slots.append(value)
        return len(self.slots) - 1

    def _step(self, operation: Operation, start: int, *operands: int) -> int:
        self.steps.append(Step(operation, operands, self._slot(), start, self._end))
        return self.steps[-1].result

    def _series(self, signs: tuple[str, str], term: Callable[[], int]) -> int:
        start = self._token.start
        left = term()
        while self._token.text in signs:
            operation = OPERATORS[self._advance().text]
            left = self._step(operation, start, left, term())
        return left

    def _sum(self) -> int:
        return self._series(("+", "-"), self._product)

    def _product(self) -> int:
        return self._series(("*", "/"), self._signed)

    def _signed(self) -> int:
        start = self._token.start
        if self._depth > MAX_DEPTH:
            raise MetrologyError(
                f"the formula is nested too deep: more than {MAX_DEPTH} levels. Split it into outputs."
            )
        self._depth += 1
        if self._token.text in ("+", "-"):
            negative = self._advance().text == "-"
            slot = self._step(NEGATION, start, self._signed()) if negative else self._signed()
        else:
            slot = self._atom()
            if self._token.text == "**":
                self._advance()
                slot = self._step(OPERATORS["**"], start, slot, self._signed())
        self._depth -= 1
        return slot

    def _atom(self) -> int:
        if self._token.kind not in ("number", "name") and self._token.text != "(":
            raise self._unexpected("a number, a name or `(`")
        token = self._advance()
        if token.kind == "number":
            if math.isinf(number := float(token.text)):
                raise MetrologyError(f"`{excerpt(token.text)}` overflows: numbers end near 1e308.")
            return self._slot(number)
        if token.text == "(":
            slot = self._sum()
            self._close()
            return slot
        if self._token.text == "(":
            return self._call(token)
        if token.text not in self.names:
            self.names[token.text] = self._slot()
        return self.names[token.text]

    def _call(self, function: _Token) -> int:
        name = function.text
        if name not in FUNCTIONS:
            other = _OTHER_SPELLINGS.get(name.lower())
            hint = f"Write `{other}`." if other else nearest(name, FUNCTIONS)
            raise MetrologyError(f"unknown function `{excerpt(name)}`. {hint}")
        arguments: list[int] = []
        marks: list[int] = []  # the opening bracket, and then the commas
        while not arguments or self._token.text == ",":
            marks.append(self._advance().start)
            arguments.append(self._sum())
        self._close()
        if name in VARIADIC:
            self._refuse_split_numbers(marks[1:])
        operation = FUNCTIONS[name]
        wanted = len(operation.slopes)
        if len(arguments) < wanted or (len(arguments) > wanted and name not in VARIADIC):
            count = "two or more arguments" if name in VARIADIC else ("one argument", "two arguments")[wanted - 1]
            raise MetrologyError(f"`{name}` takes {count}, not {len(arguments)}. Write decimals with a point.")
        slot = self._step(operation, function.start, *arguments[:wanted])
        for argument in arguments[wanted:]:
            slot = self._step(operation, function.start, slot, argument)
        return slot

    def _refuse_split_numbers(self, commas: list[int]) -> None:
        """`max(p, 0,5)` would be the largest of three. The writer's other commas have a space after them."""
        split = next((self._split_numbers[at] for at in commas if at in self._split_numbers), None)
        if split and any(self._text[at + 1] == " " for at in commas):
            raise MetrologyError(f"`{excerpt(split)}` would be read as two arguments. {_HINTS[',']}")

    def _close(self) -> None:
        if self._token.text != ")":
            raise self._unexpected("an operator or `)`")
        self._advance()

    def _unexpected(self, wanted: str) -> MetrologyError:
        token = self._token
        if token.kind == "end":
            return MetrologyError(f"`{excerpt(self._text)}` ends where {wanted} should follow.")
        found = f"`{excerpt(self._text)}` has `{excerpt(token.text)}` at character {token.start + 1}"
        return MetrologyError(f"{found}, where {wanted} should be. {_HINTS.get(token.text, '')}".rstrip())


def excerpt(text: str) -> str:
    """On one line, and short enough for a message."""
    text = " ".join(text.split())
    return text if len(text) <= 80 else f"{text[:45]} … {text[-30:]}"


def nearest(name: str, valid: Iterable[str]) -> str:
    names = list(valid)
    folded = {each.lower(): each for each in names}
    if close := get_close_matches(name.lower()[:100], folded, n=1):
        return f"Did you mean `{folded[close[0]]}`?"
    return f"Choose from: {', '.join(names[:20])}{' …' if len(names) > 20 else '.'}" if names else "None is defined."
