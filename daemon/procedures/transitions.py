"""A state machine's transitions as one table, which the docs' diagrams are drawn from too."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import Any, Generic, NamedTuple, TypeVar

S = TypeVar("S", bound=StrEnum)


class Transition(NamedTuple, Generic[S]):
    state: S
    guard: Callable[[Any], bool]  # a method of the machine
    next: S


class Table(Generic[S]):
    """From each state, the first row whose guard holds is taken."""

    def __init__(self, rows: Iterable[tuple[S, Callable[[Any], bool], S]]) -> None:
        self.rows = [Transition(*row) for row in rows]
        self._from: dict[S, list[Transition[S]]] = {}
        for row in self.rows:
            self._from.setdefault(row.state, []).append(row)

    def next(self, state: S, machine: object) -> S | None:
        for _, guard, following in self._from.get(state, ()):
            if guard(machine):
                return following
        return None

    def mermaid(self) -> str:
        arrows = (
            f"    {row.state} --> {row.next}: {row.guard.__name__.strip('_').replace('_', ' ')}" for row in self.rows
        )
        return "\n".join(("stateDiagram-v2", *arrows))
