"""The canonical columns of each table: those that the model's fields declare, and the few that have no field."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from solver.model import Order, Vehicle
from solver.model.columns import Column, declared_columns

TableName = Literal["orders", "vehicles"]


def _axis(name: str, label: str, about: str, unit: str, limit: float) -> Column:
    return Column(label, "number", about, unit=unit, least=-limit, most=limit, name=name, required=True)


PLANE = (
    _axis("x", "x", "Position on a plane, west to east.", "km", 1e9),
    _axis("y", "y", "Position on a plane, south to north.", "km", 1e9),
)
GLOBE = (
    _axis("lat", "Latitude", "WGS84 degrees, north positive.", "°", 90),
    _axis("lon", "Longitude", "WGS84 degrees, east positive.", "°", 180),
)
COUNT = Column("Count", "whole", "This many identical vehicles, named id-1, id-2 and so on.", name="count", default="1")


def place_columns(geographic: bool) -> tuple[Column, Column]:
    return GLOBE if geographic else PLANE


@cache
def columns_of(table: TableName, geographic: bool = False) -> tuple[Column, ...]:
    return _in_table_order(table, place_columns(geographic))


def order_columns(geographic: bool) -> tuple[Column, ...]:
    return columns_of("orders", geographic)


def every_column(table: TableName) -> dict[str, Column]:
    """A table's columns by name, with both kinds of coordinates."""
    return {column.name: column for column in _in_table_order(table, (*GLOBE, *PLANE))}


def heading_of(column: Column) -> str:
    """Its label, short enough for an order's usual columns to fit side by side."""
    return column.label.removeprefix("Window ").capitalize() if column.name.startswith("window_") else column.label


def _in_table_order(table: TableName, axes: Sequence[Column]) -> tuple[Column, ...]:
    """The id and the name, the place or the count, the other basics, the contact details, and last the rules."""
    columns = (*axes, *declared_columns(Order)) if table == "orders" else (COUNT, *declared_columns(Vehicle))

    def rank(column: Column) -> tuple[bool, bool, bool]:
        return column.name not in ("id", "name"), column.purpose != "basics", column.rule

    return tuple(sorted(columns, key=rank))


VEHICLE_COLUMNS = columns_of("vehicles")
