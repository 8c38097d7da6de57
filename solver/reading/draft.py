"""A table on its way from the file's columns to the canonical ones."""

from dataclasses import dataclass, field

from solver.model import Point


@dataclass
class Draft:
    numbers: list[int]  # of the file's rows
    cells: dict[str, list[str]]  # by role
    headers: dict[str, str]  # by role
    extra: dict[str, list[str]]  # by header
    units: dict[str, str] = field(default_factory=dict)  # by role
    depot: Point | None = None
    depot_address: str = ""

    def column(self, role: str) -> list[str]:
        return self.cells.get(role) or [""] * len(self.numbers)

    def keep(self, indexes: list[int]) -> None:
        if len(indexes) < len(self.numbers):
            self.numbers = [self.numbers[at] for at in indexes]
            for columns in (self.cells, self.extra):
                for name, cells in columns.items():
                    columns[name] = [cells[at] for at in indexes]

    def rename(self, role: str, new: str) -> None:
        self.cells[new], self.headers[new] = self.cells.pop(role), self.headers[role]
        self.units[new] = self.units.get(role, "")
