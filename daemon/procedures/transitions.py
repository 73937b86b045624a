"""A state machine's transitions as one table, which the docs' diagrams are drawn from too."""

from collections.abc import Callable, Collection, Iterable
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
        self._from: dict[S, list[tuple[Callable[[Any], bool], S]]] = {}  # plain tuples unpack faster
        for state, guard, following in self.rows:
            self._from.setdefault(state, []).append((guard, following))

    def next(self, state: S, machine: object) -> S | None:
        for guard, following in self._from.get(state, ()):
            if guard(machine):
                return following
        return None

    def mermaid(self, **groups: Collection[S]) -> str:
        """An arrow that leaves every state of a group is drawn once, from the group's name."""
        arrows = []
        for state, guard, following in self.rows:
            shared = (
                name
                for name, group in groups.items()
                if state in group and all((each, guard, following) in self.rows for each in group)
            )
            arrows.append(f"    {next(shared, state)} --> {following}: {guard.__name__.strip('_').replace('_', ' ')}")
        boxes = [
            f"    state {name} {{\n        " + "\n        ".join(sorted(group)) + "\n    }"
            for name, group in groups.items()
        ]
        return "\n".join(("stateDiagram-v2", *boxes, *dict.fromkeys(arrows)))
