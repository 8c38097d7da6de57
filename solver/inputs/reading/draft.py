"""A table on its way from the file's columns to the canonical ones."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model import Point


class FoundDepot(NamedTuple):
    """One that was found among the orders or the vehicles."""

    id: str
    place: Point | None
    geographic: bool
    name: str = ""
    address: str = ""


@dataclass
class Draft:
    numbers: list[int]  # of the file's rows
    cells: dict[str, list[str]]  # by role
    headers: dict[str, str]  # by role
    extra: dict[str, list[str]]  # by header
    units: dict[str, str] = field(default_factory=dict)  # by role
    depots: list[FoundDepot] = field(default_factory=list)
    load_parts: list[str] = field(default_factory=list)  # the headers of extra columns whose sum is the quantity

    def column(self, role: str) -> list[str]:
        return self.cells.get(role) or [""] * len(self.numbers)

    def drop(self, indexes: Collection[int]) -> None:
        if indexes:
            kept = sorted(set(range(len(self.numbers))).difference(indexes))
            self.numbers = [self.numbers[at] for at in kept]
            for columns in (self.cells, self.extra):
                for name, cells in columns.items():
                    columns[name] = [cells[at] for at in kept]

    def append(self, numbers: list[int], cells: Mapping[str, list[str]]) -> None:
        """More rows, which are blank but for these roles."""
        blank = [""] * len(numbers)
        self.cells = {role: self.column(role) + cells.get(role, blank) for role in (*self.cells, *cells)}
        self.extra = {header: column + blank for header, column in self.extra.items()}
        self.numbers = self.numbers + numbers

    def rename(self, role: str, new: str) -> None:
        self.cells[new], self.headers[new] = self.cells.pop(role), self.headers[role]
        self.units[new] = self.units.get(role, "")
