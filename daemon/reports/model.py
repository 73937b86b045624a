"""A report with every word and number already written. The PDF, the page and the terminal only lay it out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Tone = Literal["plain", "strong", "muted", "good", "bad", "caution", "neutral"]

COLOURS = {
    "plain": "#1b2430",
    "strong": "#1b2430",
    "muted": "#5d6875",
    "good": "#17703f",
    "bad": "#b3261e",
    "caution": "#9a5700",
    "neutral": "#17507d",
    "line": "#d3d9e0",
    "shade": "#f1f4f7",
}


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"
    kind: str = "paragraph"


@dataclass(frozen=True)
class Heading:
    text: str
    aside: str = ""  # set against the right margin
    formula: str = ""  # on a line below
    kind: str = "heading"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    tone: Tone = "plain"
    kind: str = "bullets"


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    tone: Tone = "plain"
    code: bool = False  # a formula or a fingerprint, for a fixed-width font
    span: int = 1  # columns, where facts stand side by side


@dataclass(frozen=True)
class Facts:
    facts: Sequence[Fact]
    columns: int = 1
    kind: str = "facts"


@dataclass(frozen=True)
class Column:
    heading: str
    numeric: bool = True
    short: str = ""  # the heading in a narrow terminal
    optional: bool = False  # a narrow terminal may leave it out


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    tone: Tone = "plain"
    remark: str = ""  # a sentence below the row
    share: float | None = None  # a bar beside the row, from 0 to 1


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Sequence[Fact] = ()  # in a band below the rows
    kind: str = "table"


@dataclass(frozen=True)
class Figure:
    svg: str
    caption: str
    description: str  # for a reader who cannot see it
    kind: str = "figure"


@dataclass(frozen=True)
class Panel:
    """The verdict. `mark` tells the verdicts apart on a page printed without colour."""

    word: str
    mark: str
    tone: Tone
    results: Sequence[str] = ()
    lines: Sequence[Paragraph] = ()
    kind: str = "panel"


@dataclass(frozen=True)
class Signatures:
    places: Sequence[Fact]  # each a line to write on, with its label and any name
    kind: str = "signatures"


@dataclass(frozen=True)
class CertifiedTest:
    """One test on a certificate: its verdict, what was found, and the code of its seal."""

    title: str
    aside: str
    word: str
    mark: str
    tone: Tone
    qualifiers: Sequence[str]  # under the verdict's word
    results: Sequence[Fact]  # each a value, labelled with its limit
    lines: Sequence[Paragraph]
    code: str  # a QR code, as SVG
    fingerprint: str
    kind: str = "certified"


Block = Paragraph | Heading | Bullets | Facts | Table | Figure | Panel | Signatures | CertifiedTest


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    together: bool = False  # on one page


@dataclass(frozen=True)
class Letterhead:
    name: str = ""
    address: str = ""
    logo: str = ""  # a data URI


@dataclass(frozen=True)
class Report:
    language: str
    title: str
    subtitle: str
    number: str  # on every page
    page_label: str  # with `{page}` and `{pages}` left for the typesetter
    end: str
    front: Sequence[Block]
    sections: Sequence[Section]
    front_page: bool = True  # the sections begin on a new page
    letterhead: Letterhead = field(default_factory=Letterhead)
    stamps: Sequence[Paragraph] = ()  # across the top of every page
    one_page: bool = False  # it is scaled down if it would not fit
