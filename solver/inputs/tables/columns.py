"""The canonical columns of each table: those that the model's fields declare, and the few that have no field."""

from collections.abc import Sequence
from functools import cache
from typing import Literal, get_args

from solver.model import Depot, Order, RushHour, Vehicle
from solver.model.columns import Column, declared_columns

TableName = Literal["orders", "vehicles", "depots", "rush_hours"]
TABLE_NAMES: tuple[TableName, ...] = get_args(TableName)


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
DOUBT_COLUMN = "address_doubt"  # an extra column, so that the mark goes wherever the order goes
# The extra columns of an order that an earlier day has left over.
CARRIED_OVER = "carried_over"  # such as `17 of Mon 3 May 2027`, which no other order has
CARRIED_WHY = "carried_because"
UNLIMITED = "unlimited"
COUNT = Column(
    "Count",
    "whole",
    f"This many identical vehicles, named id-1, id-2 and so on; or the word {UNLIMITED}.",
    name="count",
    default="1",
)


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


def fillable_columns(table: TableName) -> dict[str, Column]:
    """By name, the columns in which all rows may hold the same value."""
    return {column.name: column for column in _in_table_order(table, ()) if column.name not in ("id", "collect_at")}


def is_unlimited(column: Column, text: str) -> bool:
    return column.name == COUNT.name and text.strip().lower() == UNLIMITED


def heading_of(column: Column) -> str:
    """Its label, short enough for an order's usual columns to fit side by side."""
    return column.label.removeprefix("Window ").capitalize() if column.name.startswith("window_") else column.label


def title_of(table: TableName) -> str:
    return table.replace("_", " ").capitalize()


def _in_table_order(table: TableName, axes: Sequence[Column]) -> tuple[Column, ...]:
    """The id and the name, the place or the count, the other basics, the contact details, and last the rules."""
    without_field = {"orders": axes, "vehicles": [COUNT], "depots": axes, "rush_hours": []}[table]
    row_type = {"orders": Order, "vehicles": Vehicle, "depots": Depot, "rush_hours": RushHour}[table]

    def rank(column: Column) -> tuple[bool, bool, bool]:
        return column.name not in ("id", "name"), column.purpose != "basics", column.rule

    return tuple(sorted((*without_field, *declared_columns(row_type)), key=rank))


VEHICLE_COLUMNS = columns_of("vehicles")
