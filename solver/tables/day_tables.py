"""A day as its dispatcher edits it: text, so that a faulty cell can stay where it is until it is fixed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from solver.model import Point
from solver.tables.cells import number_cell
from solver.tables.columns import TableName, columns_of, every_column, place_columns
from solver.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

_EMPTY = Table()


@dataclass(frozen=True)
class DayTables:
    """Each table holds all its canonical columns, in order, and then the upload's extra columns."""

    order_table: Table = _EMPTY
    vehicle_table: Table = _EMPTY
    depot: Point | None = None
    geographic: bool = False
    depot_address: str = ""  # to locate the depot by, while it has no coordinates

    def __post_init__(self) -> None:
        object.__setattr__(self, "order_table", _complete(self.order_table, "orders", self.geographic))
        object.__setattr__(self, "vehicle_table", _complete(self.vehicle_table, "vehicles", self.geographic))
        if self.depot is not None:
            object.__setattr__(self, "depot", (float(self.depot[0]), float(self.depot[1])))

    @property
    def orders(self) -> pd.DataFrame:
        """A new frame of text cells each time: changing it changes nothing here."""
        return self.order_table.to_frame()

    @property
    def vehicles(self) -> pd.DataFrame:
        return self.vehicle_table.to_frame()

    def table(self, name: TableName) -> Table:
        return self.order_table if name == "orders" else self.vehicle_table

    def with_table(self, name: TableName, table: Table | pd.DataFrame) -> DayTables:
        return self.with_orders(table) if name == "orders" else self.with_vehicles(table)

    def with_orders(self, orders: Table | pd.DataFrame) -> DayTables:
        """The day is geographic if the orders have a `lat` column, and planar if they have an `x`."""
        table = _as_table(orders, self.order_table)
        on_globe, on_plane = "lat" in table.columns, "x" in table.columns
        return replace(self, order_table=table, geographic=self.geographic if on_globe == on_plane else on_globe)

    def with_vehicles(self, vehicles: Table | pd.DataFrame) -> DayTables:
        return replace(self, vehicle_table=_as_table(vehicles, self.vehicle_table))

    def with_depot(self, depot: Point | None) -> DayTables:
        return replace(self, depot=depot)

    def with_depot_address(self, address: str) -> DayTables:
        return replace(self, depot=None, depot_address=address)

    def with_places(self, places: Mapping[int, Point]) -> DayTables:
        """Set the coordinates of orders, each given by its row (from 0)."""
        cells = {
            (index, column.name): number_cell(value)
            for index, place in places.items()
            for column, value in zip(place_columns(self.geographic), place, strict=True)
        }
        return replace(self, order_table=self.order_table.with_cells(cells))

    def without_origin(self) -> DayTables:
        """From here on, faults are named by the tables' rows and not by the files'."""
        orders, vehicles = (replace(table, origin=None) for table in (self.order_table, self.vehicle_table))
        return replace(self, order_table=orders, vehicle_table=vehicles)

    def unlocated(self) -> dict[int, str]:
        """The address of each order that has no coordinates, by its row (from 0)."""
        first, second = (self.order_table.column(column.name) for column in place_columns(self.geographic))
        rows = enumerate(zip(self.order_table.column("address"), first, second, strict=True))
        return {index: address for index, (address, a, b) in rows if address and not a and not b}


def _as_table(new: Table | pd.DataFrame, old: Table) -> Table:
    if isinstance(new, Table):
        return new
    return replace(Table.from_frame(new), load_unit=old.load_unit, volume_unit=old.volume_unit)


def _complete(table: Table, name: TableName, geographic: bool) -> Table:
    known = every_column(name)
    extra = [column for column in table.columns if column not in known]
    return table.with_columns([*(column.name for column in columns_of(name, geographic)), *extra])
