"""A table of text cells. It never changes, and needs pandas only when asked for a frame."""

from __future__ import annotations

import csv
import datetime
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from solver.inputs.tables.cells import number_cell

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Origin:
    """Where a table's cells stood in their file, so that faults can be named in the file's own terms."""

    source: str
    rows: tuple[int, ...]  # 0 for a row that was in the table before the file was added
    headers: Mapping[str, str]  # by the table's column


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    origin: Origin | None = field(default=None, compare=False, repr=False)
    load_unit: str = ""  # of demand or capacity, where the file named one
    volume_unit: str = ""

    def __len__(self) -> int:
        return len(self.rows)

    @classmethod
    def from_records(cls, records: Iterable[Mapping[str, str]]) -> Table:
        records = list(records)
        columns = tuple(dict.fromkeys(name for record in records for name in record))
        return cls(columns, tuple(tuple(record.get(name, "") for name in columns) for record in records))

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> Table:
        """Numbers, times and truth values become their canonical text, and missing cells blank."""
        cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
        return cls(tuple(map(str, frame.columns)), tuple(tuple(map(_text, row)) for row in cells))

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(list(self.rows), columns=list(self.columns), dtype="str")

    def records(self) -> list[dict[str, str]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def column(self, name: str) -> list[str]:
        """A column's cells; all blank if there is no such column."""
        if name not in self.columns:
            return [""] * len(self.rows)
        at = self.columns.index(name)
        return [row[at] for row in self.rows]

    def filled_rows(self) -> list[int]:
        """The rows (from 0) that are not blank."""
        return [index for index, row in enumerate(self.rows) if any(row)]

    def ids(self) -> list[str]:
        """Each row's id. A blank one stands for the row's number."""
        return [name.strip() or str(number) for number, name in enumerate(self.column("id"), start=1)]

    def with_names(self, names: Mapping[str, str]) -> Table:
        """Rename columns."""
        origin = self.origin
        if origin:
            origin = replace(origin, headers={names.get(key, key): header for key, header in origin.headers.items()})
        return replace(self, columns=tuple(names.get(name, name) for name in self.columns), origin=origin)

    def with_columns(self, names: Sequence[str]) -> Table:
        """Just these columns, in this order; new ones are blank."""
        if tuple(names) == self.columns:
            return self
        return replace(self, columns=tuple(names), rows=tuple(zip(*map(self.column, names), strict=True)))

    def with_cells(self, cells: Mapping[tuple[int, str], str]) -> Table:
        """Set cells, each given by its row (from 0) and its column, which is added if need be."""
        table = self.with_columns(list(dict.fromkeys([*self.columns, *(name for _, name in cells)])))
        rows = list(table.rows)
        for (index, name), text in cells.items():
            at = table.columns.index(name)
            rows[index] = (*rows[index][:at], text, *rows[index][at + 1 :])
        return replace(table, rows=tuple(rows))

    def without_rows(self, indexes: Iterable[int]) -> Table:
        gone = set(indexes)
        kept = [index for index in range(len(self.rows)) if index not in gone]
        origin = self.origin and replace(self.origin, rows=tuple(self.origin.rows[index] for index in kept))
        return replace(self, rows=tuple(self.rows[index] for index in kept), origin=origin)

    def filled_columns(self) -> list[str]:
        return [name for at, name in enumerate(self.columns) if any(row[at] for row in self.rows)]

    def to_csv(self) -> str:
        """The cells exactly as they are: for programs, not for a spreadsheet, which would run `=1+1`."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([self.columns, *self.rows])
        return text.getvalue()


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return number_cell(cell) or str(cell)
    if isinstance(cell, datetime.time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    return str(cell).strip()
