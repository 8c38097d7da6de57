"""An order's own values as the cells of a table, by its declared columns."""

from typing import Any, NamedTuple

from solver.model import Order
from solver.model.clock import clock_text
from solver.model.columns import Column, declared_columns, stated_value
from solver.model.loads import LOAD_KINDS


class Clock(NamedTuple):
    """A time of day, which a workbook keeps as a time and a CSV writes as text."""

    minutes: float

    def __str__(self) -> str:
        return clock_text(self.minutes)


Cell = str | float | Clock | None

CUSTOMER = ("name", "address", "phone", "notes")
WINDOW = ("window_start", "window_end")
LOADS = tuple(kind.delivered for kind in LOAD_KINDS)
FIGURES = (*LOADS, "service_min")  # written even when they are 0

_DECLARED = declared_columns(Order)
# The others appear only where they are used. `vehicle` is the plan's choice in every export, so an order's is left out.
OPTIONAL = tuple(each.name for each in _DECLARED if each.name not in ("id", "vehicle", *CUSTOMER, *WINDOW, *FIGURES))


def order_cells(order: Order) -> dict[str, Cell]:
    """None stands for a column's default."""
    return {column.name: _cell(column, _value(order, column)) for column in _DECLARED if column.name != "vehicle"}


def _value(order: Order, column: Column) -> Any:
    return getattr(order, column.name) if column.name in FIGURES else stated_value(order, column)


def _cell(column: Column, value: Any) -> Cell:
    if value is None or column.kind == "text":
        return value
    if column.kind == "clock":
        return Clock(value)
    if column.kind == "skills":
        return "|".join(sorted(value))
    if column.kind == "yes_no":
        return "yes" if value else "no"
    return figure(value, 2 if column.unit == "min" else 9)


def figure(value: float, digits: int) -> float:
    rounded = round(float(value), digits)
    return int(rounded) if rounded.is_integer() else rounded
