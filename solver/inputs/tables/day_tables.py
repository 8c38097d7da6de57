"""A day as its dispatcher edits it: text, so that a faulty cell can stay where it is until it is fixed."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from solver.inputs.tables.cells import number_cell, on_globe, parse_cell, parse_number
from solver.inputs.tables.columns import TABLE_NAMES, TableName, columns_of, every_column, place_columns
from solver.inputs.tables.table import Table
from solver.model import Point
from solver.model.day import ONLY_DEPOT

if TYPE_CHECKING:
    import pandas as pd

_EMPTY = Table()
_FIELDS: dict[TableName, str] = {
    "orders": "order_table",
    "vehicles": "vehicle_table",
    "depots": "depot_table",
    "rush_hours": "rush_table",
}


@dataclass(frozen=True)
class DayTables:
    """Each table holds all its canonical columns, in order, and then the upload's extra columns.

    A day with one depot needs no table of depots. Where there is one, `depot` and `depot_address` repeat its first row.
    """

    order_table: Table = _EMPTY
    vehicle_table: Table = _EMPTY
    depot: Point | None = None
    geographic: bool = False
    depot_address: str = ""  # to locate the depot by, while it has no coordinates
    depot_table: Table = _EMPTY
    rush_table: Table = _EMPTY

    def __post_init__(self) -> None:
        for name, field in _FIELDS.items():
            object.__setattr__(self, field, _complete(self.table(name), name, self.geographic))
        if rows := self.depot_table.filled_rows():
            object.__setattr__(self, "depot", self.places("depots").get(rows[0]))
            object.__setattr__(self, "depot_address", self.depot_table.column("address")[rows[0]])
        elif self.depot is not None:
            object.__setattr__(self, "depot", (float(self.depot[0]), float(self.depot[1])))

    @property
    def orders(self) -> pd.DataFrame:
        """A new frame of text cells each time: changing it changes nothing here."""
        return self.order_table.to_frame()

    @property
    def vehicles(self) -> pd.DataFrame:
        return self.vehicle_table.to_frame()

    @property
    def all_depots(self) -> Table:
        """The table of depots; without one, the single depot as a row."""
        if self.depot_table.filled_rows() or not (self.depot or self.depot_address):
            return self.depot_table
        row = {"id": ONLY_DEPOT, "address": self.depot_address, **self.place_cells(self.depot)}
        return Table.from_records([row]).with_columns(self.depot_table.columns)

    def table(self, name: TableName) -> Table:
        table: Table = getattr(self, _FIELDS[name])
        return table

    def with_table(self, name: TableName, table: Table | pd.DataFrame) -> DayTables:
        """The day is geographic if the orders have a `lat` column, and planar if they have an `x`.

        While there are no orders, the depots decide that.
        """
        table = _as_table(table, self.table(name))
        changes: dict[str, Any] = {_FIELDS[name]: table}
        decides = name == "orders" or (name == "depots" and not self.order_table.rows)
        if decides and ("lat" in table.columns) != ("x" in table.columns):
            changes["geographic"] = "lat" in table.columns
        return replace(self, **changes)

    def with_orders(self, orders: Table | pd.DataFrame) -> DayTables:
        return self.with_table("orders", orders)

    def with_vehicles(self, vehicles: Table | pd.DataFrame) -> DayTables:
        return self.with_table("vehicles", vehicles)

    def with_cells(self, name: TableName, cells: Mapping[tuple[int, str], str]) -> DayTables:
        """Set cells, each given by its row (from 0) and its column."""
        return self.with_table(name, self.table(name).with_cells(cells))

    def with_value(self, name: TableName, column: str, text: str, only_blanks: bool = False) -> DayTables:
        """Give one value to all rows."""
        cells = self.table(name).column(column)
        rows = [row for row in self.table(name).filled_rows() if not (only_blanks and cells[row])]
        return self.with_cells(name, {(row, column): text for row in rows})

    def with_depot(self, depot: Point | None) -> DayTables:
        """Move the single depot, or the first of the table."""
        return replace(self, depot=depot)._with_first_depot(self.place_cells(depot))

    def with_depot_address(self, address: str) -> DayTables:
        return replace(self.with_depot(None), depot_address=address)._with_first_depot({"address": address})

    def with_places(self, places: Mapping[int, Point], name: TableName = "orders") -> DayTables:
        """Set the coordinates of orders or depots, each given by its row (from 0)."""
        cells = {(row, key): text for row, place in places.items() for key, text in self.place_cells(place).items()}
        return self.with_cells(name, cells)

    def without_origin(self) -> DayTables:
        """From here on, faults are named by the tables' rows and not by the files'."""
        tables: dict[str, Any] = {_FIELDS[name]: replace(self.table(name), origin=None) for name in TABLE_NAMES}
        return replace(self, **tables)

    def values(self, name: TableName, key: str) -> list[Any]:
        """A column's values, with None for a blank or faulty cell."""
        column, cells = every_column(name)[key], self.table(name).column(key)
        values = {}
        for text in set(cells) - {""}:
            with suppress(ValueError):
                values[text] = parse_cell(column, text.strip())
        return list(map(values.get, cells))

    def places(self, name: TableName = "orders") -> dict[int, Point]:
        """By row (from 0), the coordinates of each order or depot that has usable ones."""
        places = {}
        for row, (first, second) in enumerate(self._coordinates(name)):
            with suppress(ValueError):
                places[row] = parse_number(first.strip()), parse_number(second.strip())
        return {row: place for row, place in places.items() if not self.geographic or on_globe(place)}

    def unlocated(self, name: TableName = "orders") -> dict[int, str]:
        """By row (from 0), the address of each order or depot that has no coordinates."""
        rows = enumerate(zip(self.table(name).column("address"), self._coordinates(name), strict=True))
        return {row: address for row, (address, cells) in rows if address and not any(cells)}

    def place_cells(self, place: Point | None) -> dict[str, str]:
        """A place's two cells, by column."""
        texts = map(number_cell, place) if place else ("", "")
        return {column.name: text for column, text in zip(place_columns(self.geographic), texts, strict=True)}

    def _coordinates(self, name: TableName) -> list[tuple[str, str]]:
        first, second = (self.table(name).column(column.name) for column in place_columns(self.geographic))
        return list(zip(first, second, strict=True))

    def _with_first_depot(self, cells: Mapping[str, str]) -> DayTables:
        first = self.depot_table.filled_rows()[:1]
        return self.with_cells("depots", {(row, key): text for row in first for key, text in cells.items()})


def _as_table(new: Table | pd.DataFrame, old: Table) -> Table:
    if isinstance(new, Table):
        return new
    return replace(Table.from_frame(new), load_unit=old.load_unit, volume_unit=old.volume_unit)


def _complete(table: Table, name: TableName, geographic: bool) -> Table:
    known = every_column(name)
    extra = [column for column in table.columns if column not in known]
    return table.with_columns([*(column.name for column in columns_of(name, geographic)), *extra])
