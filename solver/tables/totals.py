"""Figures of a day whose tables may still have faults. A faulty cell counts as a blank one."""

from contextlib import suppress
from typing import Any

from solver.tables.cells import parse_cell
from solver.tables.columns import TableName, every_column
from solver.tables.day_tables import DayTables


def column_values(tables: DayTables, name: TableName, key: str) -> list[Any]:
    """A column's values, with None for a blank or faulty cell."""
    column = every_column(name)[key]
    cells = tables.table(name).column(key)
    values = {}
    for text in set(cells) - {""}:
        with suppress(ValueError):
            values[text] = parse_cell(column, text)
    return list(map(values.get, cells))


def fleet_size(tables: DayTables) -> int:
    return sum(_counts(tables))


def load_and_room(tables: DayTables) -> tuple[float, float]:
    """The orders' load, and what the fleet carries over all its trips."""
    load = sum(demand or 0 for demand in column_values(tables, "orders", "demand"))
    capacities = column_values(tables, "vehicles", "capacity")
    trips = column_values(tables, "vehicles", "max_trips")
    rows = zip(_counts(tables), capacities, trips, strict=True)
    return load, sum(count * (capacity or 0) * (trips or 1) for count, capacity, trips in rows)


def _counts(tables: DayTables) -> list[int]:
    """How many vehicles each row stands for."""
    rows = zip(tables.vehicle_table.rows, column_values(tables, "vehicles", "count"), strict=True)
    return [int(any(row)) if count is None else count for row, count in rows]
