"""YAML text to plain data, with the line of each value.

Plain scalars are resolved here rather than by YAML 1.1, whose rules change values silently: there `010` is 8,
`1e-3` is text and `no` is false. Sizes are checked on the stream of events before any tree is built, since libyaml's
composer recurses without a limit, and a few aliases can stand for a billion values.
"""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import yaml

from .dates import possible_dates
from .notices import InputError
from .numerals import TWO_WAYS

MAX_BYTES = 2**20
MAX_DEPTH = 32
MAX_VALUES = 100_000  # keys too, and with every alias spelt out
MAX_ALIASES = 1000

Keys = tuple[str | int, ...]
_Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

_TOO_DEEP = f"is nested deeper than the limit of {MAX_DEPTH} levels. Check the brackets."
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,30}|0[xX][0-9a-fA-F]{1,32})")
_FLOAT = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_WITH_COMMA = re.compile(r"[-+−]?([0-9]+,[0-9]+([eE][-+]?[0-9]+)?|[1-9][0-9]{0,2},[0-9]{3}\.[0-9]+)\s?%?")
_TEXT_KEYS = ("name", "title", "certificate", "serial_number")  # certificate 12.10 is not certificate 12.1
_DATE_KEYS = ("valid_until",)
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None}  # as in text copied from a web page


def read_yaml(text: str, name: str) -> tuple[dict[str, Any], dict[Keys, str]]:
    """The mapping at the top of the text, and the place of each value in it."""
    lines = re.split(r"\r\n?|\n", text if text.isascii() else text.translate(_INVISIBLE))
    if not any(line.startswith(" ") and line.strip()[:1] not in ("", "#") for line in lines):
        # Indented by tabs alone, as Notepad's Tab key does it: their width cannot matter.
        lines = [line.lstrip("\t").rjust(len(line) * 2 - len(line.lstrip("\t"))) for line in lines]
    text = "\n".join(line if line.strip() else "" for line in lines)
    if unprintable := _UNPRINTABLE.search(text):
        line = text.count("\n", 0, unprintable.start()) + 1
        raise InputError(f"{name}, line {line}: holds a character that is not text. Is this a YAML file?")
    try:
        _check_size(text, name)
        root = yaml.compose(text, _Loader)
    except yaml.YAMLError as error:
        raise _explained(error, lines, name) from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{name}: {'is empty; ' * (root is None)}expected `key: value` lines.")
    builder = _Builder(name)
    return builder.mapping(root, ()), builder.places


def without_comma(text: str) -> str | None:
    """How to write a number that was written with a comma. None if the text is no such number."""
    if not _WITH_COMMA.fullmatch(text):
        return None
    decimal, whole = text.replace(",", ".")[:40], text.replace(",", "")[:40]
    if "." in text:
        return whole
    return f"{whole}, or {decimal} with a point" if TWO_WAYS.fullmatch(text) else f"{decimal} with a point"


def _explained(error: yaml.YAMLError, lines: list[str], name: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    problem = getattr(error, "problem", None) or error
    if mark is None:
        return InputError(f"{name}: not valid YAML ({problem}).")
    if "nesting" in str(problem):  # newer libyaml has a limit of its own, and its scanner reads ahead
        return InputError(f"{name}, line {mark.line + 1}: {_TOO_DEEP}")
    if "another document" in str(problem):
        return InputError(f"{name}, line {mark.line + 1}: `---` begins a second document. Keep one in a file.")
    context = getattr(error, "context_mark", None) or mark
    remedies = (
        (r" *\t", "Indent with spaces, not with tabs."),
        (r"```", "Remove the line of backticks."),
        (r'[^#]*"[^"]*\\', "Write a path with backslashes in single quotes."),
        (r"[\s-]*\w+:[^\s/\\]", "Put a space after the colon."),
        (r"[\s-]*\w+ *=", "Write `key: value`, with a colon."),
        (r"[^#]*: +[%@`]", 'Put a text that begins with a sign in quotes, as in "%".'),
        (r"[\s-]*\w+: [^\"'{\[#]*: ", "Put a text that holds a colon in quotes."),
    )
    for line in mark.line, context.line, mark.line - 1:
        for pattern, remedy in remedies:
            if 0 <= line < len(lines) and re.match(pattern, lines[line][:400]):
                return InputError(f"{name}, line {line + 1}: not valid YAML ({problem}). {remedy}")
    began = f", from line {context.line + 1} on" if context.line < mark.line else ""
    return InputError(
        f"{name}, line {mark.line + 1}: not valid YAML ({problem}). Check the indentation and the brackets{began}."
    )


@dataclass
class _Extent:
    values: int = 0
    characters: int = 0
    depth: int = 0


def _check_size(text: str, name: str) -> None:
    anchors: dict[str, _Extent] = {}
    opened: list[tuple[str | None, _Extent]] = []  # each with the totals at its start, and its depth so far
    values = characters = aliases = 0
    for event in yaml.parse(text, _Loader):
        anchor, problem, extent = getattr(event, "anchor", None), "", _Extent(1)
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            extent = _Extent(values - start.values, characters - start.characters, start.depth + 1)
        elif isinstance(event, yaml.NodeEvent):
            if isinstance(event, yaml.AliasEvent):
                aliases += 1
                if anchor not in anchors:
                    problem = f"`*{anchor:.40}` stands for nothing that ends above it. If it is text, put it in quotes."
                extent, anchor = anchors.get(anchor or "", extent), None
            elif (tag := getattr(event, "tag", None)) not in (None, "tag:yaml.org,2002:str"):
                problem = f"tags such as `{tag:.60}` are not read. Remove it, or put the text in quotes."
            elif isinstance(event, yaml.CollectionStartEvent):
                opened.append((anchor, _Extent(values, characters)))
                anchor = None
            elif isinstance(event, yaml.ScalarEvent):
                extent.characters = len(event.value)
            values, characters = values + extent.values, characters + extent.characters
        if anchor:
            anchors[anchor] = extent
        if opened:
            opened[-1][1].depth = max(opened[-1][1].depth, extent.depth)
        if len(opened) + extent.depth > MAX_DEPTH:
            problem = _TOO_DEEP
        elif aliases > MAX_ALIASES:
            problem = f"has more than the limit of {MAX_ALIASES} aliases. Write the values out."
        elif values > MAX_VALUES or characters > 2 * MAX_BYTES:
            spelt = " once its aliases are spelt out" * bool(aliases)
            problem = f"holds more than the limit of {MAX_VALUES} values or {MAX_BYTES >> 19} MB{spelt}. Shorten it."
        if problem and event.start_mark:
            raise InputError(f"{name}, line {event.start_mark.line + 1}: {problem}")


class _Builder:
    def __init__(self, name: str) -> None:
        self._name = name
        self.places: dict[Keys, str] = {(): name}

    def mapping(self, node: yaml.MappingNode, keys: Keys) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        if node.flow_style:
            self._refuse_split_numbers([each for pair in node.value for each in pair], "Write {}.")
        for key, (key_node, value_node) in self._entries(node).items():
            self.places[(*keys, key)] = self._place(key_node)
            if _is_plain(value_node) and not value_node.value:
                if key in _TEXT_KEYS + _DATE_KEYS:
                    continue  # a form's blank
                remedy = "Put a space after the colon." if ":" in key else "Give it one, or remove it."
                raise self._error(key_node, f"`{key:.60}` has no value. {remedy}")
            mapping[key] = self._value(value_node, (*keys, key))
        return mapping

    def _entries(self, node: yaml.Node) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        """With those that `<<` merges in. A mapping's own keys come before merged ones."""
        if not isinstance(node, yaml.MappingNode):
            raise self._error(node, "`<<` merges only mappings. Give it an alias of one.")
        entries: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self._error(key, "a key must be a plain name. Check the brackets and the colons.")
            if key.value in entries:
                first = entries[key.value][0].start_mark.line + 1
                raise self._error(key, f"`{key.value:.60}` is given twice, first on line {first}. Keep one.")
            entries[key.value] = key, value
        if merge := entries.pop("<<", None):
            for source in merge[1].value if isinstance(merge[1], yaml.SequenceNode) else [merge[1]]:
                entries = self._entries(source) | entries
        return entries

    def _value(self, node: yaml.Node, keys: Keys) -> Any:
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, keys)
        if isinstance(node, yaml.SequenceNode):
            if node.flow_style and not _is_compact(node.value):
                remedy = "If it is one, write {}; if two, put a space after the comma."
                self._refuse_split_numbers(node.value, remedy)
            self.places.update({(*keys, index): self._place(item) for index, item in enumerate(node.value)})
            return [self._value(item, (*keys, index)) for index, item in enumerate(node.value)]
        text: str = node.value
        if keys[-1] in _DATE_KEYS and re.search(r"\d{4}", text) and len(dates := {*possible_dates(text).values()}) == 1:
            return dates.pop().isoformat()
        if keys[-1] in _TEXT_KEYS and text not in ("~", "null"):
            return unicodedata.normalize("NFC", text)  # macOS saves й as two characters
        if not _is_plain(node):
            return text
        if _INTEGER.fullmatch(number := text.replace("−", "-")):
            return int(number, 0)
        return float(number) if _FLOAT.fullmatch(number) else _WORDS.get(text.lower(), text)

    def _refuse_split_numbers(self, nodes: list[yaml.Node], remedy: str) -> None:
        """Between brackets, YAML reads 0,43 as 0 and 43."""
        for left, right in pairwise(nodes):
            if _touch(left, right) and (meant := without_comma(written := f"{left.value},{right.value}")):
                raise self._error(left, f"`{written:.40}` would be read as two values. {remedy.format(meant)}")

    def _place(self, node: yaml.Node) -> str:
        return f"{self._name}, line {node.start_mark.line + 1}"

    def _error(self, node: yaml.Node, problem: str) -> InputError:
        return InputError(f"{self._place(node)}: {problem}")


def _is_plain(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not node.style


def _touch(left: yaml.Node, right: yaml.Node) -> bool:
    """Only a comma stands between these two plain values."""
    end, start = left.end_mark, right.start_mark
    return _is_plain(left) and _is_plain(right) and (start.line, start.column) == (end.line, end.column + 1)


def _is_compact(items: list[yaml.Node]) -> bool:
    """A list with no spaces that shows no sign of a decimal comma: it has a point, or is a range such as [8,10]."""
    if not all(_touch(left, right) for left, right in pairwise(items)):
        return False
    texts = [str(item.value) for item in items]
    if any(re.match("0[0-9]", text) for text in texts[1:]):  # the tail of 1,05 or of 1,013.2
        return False
    return any("." in text for text in texts) or (len(texts) == 2 and not any(re.match("-?0", text) for text in texts))
