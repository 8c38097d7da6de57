"""From a day back to tables, and the templates that users start from."""

from solver.model import Day, Order, Vehicle
from solver.model.columns import stated_value
from solver.tables.cells import clock_cell, number_cell
from solver.tables.columns import Column, TableName, columns_of, place_columns
from solver.tables.day_tables import DayTables
from solver.tables.table import Table

# fmt: off
_EXAMPLES: dict[TableName, list[dict[str, str]]] = {
    "orders": [
        {"id": "1001", "name": "Corner shop", "lat": "51.752", "lon": "-1.258", "x": "4.5", "y": "12", "demand": "12.5",
         "service_min": "10", "window_start": "08:00", "window_end": "12:00", "address": "1 Example Street",
         "notes": "Ring twice"},
        {"id": "1002", "name": "Bakery", "lat": "51.761", "lon": "-1.27", "x": "-3", "y": "7.5", "demand": "4",
         "service_min": "5", "address": "5 Sample Road"},
    ],
    "vehicles": [
        {"id": "van", "count": "2", "capacity": "800", "speed_kmh": "30", "cost_per_km": "0.6",
         "late_cost_per_min": "1", "fixed_cost": "40", "shift_start": "07:00", "shift_end": "17:00"},
        {"id": "truck", "count": "1", "capacity": "3000", "speed_kmh": "25", "cost_per_km": "1.1",
         "late_cost_per_min": "1", "fixed_cost": "90", "shift_start": "06:00", "shift_end": "16:00"},
    ],
}
# fmt: on


def template_csv(table: TableName, geographic: bool = True) -> str:
    """The usual columns, with two made-up rows."""
    usual = [column.name for column in columns_of(table, geographic) if not column.rule]
    return Table.from_records(_EXAMPLES[table]).with_columns(usual).to_csv()


def tables_of(day: Day) -> DayTables:
    """Tables that build this day again, with one row a vehicle."""
    axes = [column.name for column in place_columns(day.geographic)]
    orders = (
        {**order.extra, **_cells(order, "orders"), **dict(zip(axes, map(number_cell, order.place), strict=True))}
        for order in day.orders
    )
    vehicles = (_cells(vehicle, "vehicles") for vehicle in day.vehicles)
    return DayTables(Table.from_records(orders), Table.from_records(vehicles), day.depot, day.geographic)


def _cells(item: Order | Vehicle, table: TableName) -> dict[str, str]:
    return {column.name: _cell(item, column) for column in columns_of(table) if hasattr(item, column.name)}


def _cell(item: Order | Vehicle, column: Column) -> str:
    value = getattr(item, column.name)
    # A blank cost of lateness draws a warning that a 0 does not.
    if stated_value(item, column) is None and column.name != "late_cost_per_min":
        return ""
    if column.kind == "text":
        return str(value)
    if column.kind == "skills":
        return "|".join(sorted(value))
    if column.kind == "yes_no":
        return "yes" if value else "no"
    return clock_cell(value) if column.kind == "clock" else number_cell(value)
