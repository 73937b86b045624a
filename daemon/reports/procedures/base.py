"""What a procedure gives the renderers, and the table of cycles that each one fills in its own way."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, cast

from typing_extensions import TypedDict, TypeVar

from ...documents import CycleJson, ResultJson, number_at
from ...procedures import catalog
from ..model import Block, Column, Row, Section, Table, Tone
from ..plots import cycle_status
from ..subject import Subject
from ..wording import ABSENT, Words

_TONES: dict[str, Tone] = {"used": "strong", "valid": "plain"}


OwnCycle = TypeVar("OwnCycle", bound=CycleJson, default=CycleJson)
OwnResult = TypeVar("OwnResult", bound=ResultJson, default=ResultJson)


class CurveLineJson(TypedDict):
    """One line of a curve."""

    label: str | None
    """What tells it from the curve's other lines, if there are any."""
    points: list[list[float]]
    """Each is `[x, y, U]`, in the order of x. U is the expanded uncertainty of y."""


class CurveJson(TypedDict):
    """One quantity against another."""

    title: str
    across: str
    """The heading of the horizontal axis."""
    lines: list[CurveLineJson]


class Pages(ABC, Generic[OwnResult, OwnCycle]):
    """The parts of the output that only a procedure can lay out. Its parameters are its own result and cycle types."""

    plotted: Sequence[str] = ()  # the quantities whose readings `front` draws
    qualifying: Sequence[str] = ()  # the warnings that narrow the verdict's meaning, and so stand beside it

    @property
    def live(self) -> Sequence[str]:
        """The definition's `shown`, for programs written for 0.1.1."""
        module = type(self).__module__
        named = (each for each in catalog.definitions().values() if (each.pages or "").startswith(f"{module}:"))
        return next((tuple(each.shown) for each in named), ())

    @abstractmethod
    def cycles(self, cycles: Sequence[OwnCycle], words: Words) -> Table:
        """Make the table of the cycles of a result, or of a test that is still running."""

    def overview(self, document: OwnResult, words: Words) -> list[Block]:
        """Lay out the measurements of a finished test, for the terminal and the report."""
        cycles = cast(Sequence[OwnCycle], document["cycles"])  # Python cannot say that one parameter holds the other
        return [self.cycles(cycles, words)] if cycles else []

    def curves(self, document: OwnResult, words: Words) -> list[CurveJson]:
        """Give the curves that the console draws on the result's screen."""
        return []

    @abstractmethod
    def front(self, subject: Subject[OwnResult], words: Words) -> list[Block]:
        """Draw the plot for the first page."""

    def budget_notes(self, subject: Subject[OwnResult], words: Words) -> list[Block]:
        """Give the notes that follow the budgets."""
        return []

    def annexes(self, subject: Subject[OwnResult], words: Words) -> list[Section]:
        return []


@dataclass(frozen=True)
class Field(Generic[OwnCycle]):
    """A column, and how to write a cycle's cell in it."""

    column: Column
    cell: Callable[[OwnCycle], str]


def measured(words: Words, key: str, unit: str, spec: str, *, optional: bool = False, within: str = "") -> Field[Any]:
    """Make a column, headed `column.<key>`, of the number under a cycle's `key`, or under `within` and `key`."""
    column = Column(words.headed(words(f"column.{key}"), unit), optional=optional)
    keys = (within, key) if within else (key,)
    return Field(column, lambda cycle: words.for_unit(unit).number(number_at(cycle, *keys), spec))


def cycles_table(
    words: Words, counted: str, cycles: Sequence[OwnCycle], fields: Sequence[Field[OwnCycle]], void: str = "void"
) -> Table:
    """A column shows only if some cycle has a value for it. A void cycle's reasons stand below its row."""
    fields = [field for field in fields if any(field.cell(cycle) != ABSENT for cycle in cycles)]
    columns = [Column(words(counted), numeric=False), *(field.column for field in fields)]
    rows = [
        Row(
            [
                str(cycle["number"]),
                *(field.cell(cycle) for field in fields),
                words(f"cycle.{cycle_status(cycle, void)}"),
            ],
            _TONES.get(cycle_status(cycle, void), "caution"),
            " ".join(words.notice(fault) for fault in cycle["faults"]),
        )
        for cycle in cycles
    ]
    return Table([*columns, Column(words("column.status"), numeric=False)], rows)
