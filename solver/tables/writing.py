"""From a day back to tables, and the templates that users start from."""

from solver.model import Day, Order, Vehicle
from solver.tables.cells import clock_cell, number_cell
from solver.tables.columns import Column, TableName, columns_of, place_columns
from solver.tables.day_tables import DayTables
from solver.tables.table import Table

_TEMPLATE_ORDERS = """id,name,{axes},demand,service_min,window_start,window_end,address,phone,notes
1001,Corner shop,{first},12.5,10,08:00,12:00,1 Example Street,,Ring twice
1002,Bakery,{second},4,5,,,5 Sample Road,,
"""
_TEMPLATE_VEHICLES = """id,count,capacity,speed_kmh,cost_per_km,late_cost_per_min,fixed_cost,shift_start,shift_end
van,2,800,30,0.6,1,40,07:00,17:00
truck,1,3000,25,1.1,1,90,06:00,16:00
"""


def template_csv(table: TableName, geographic: bool = True) -> str:
    """The usual columns, with two made-up rows."""
    if table == "vehicles":
        return _TEMPLATE_VEHICLES
    if geographic:
        return _TEMPLATE_ORDERS.format(axes="lat,lon", first="51.752,-1.258", second="51.761,-1.27")
    return _TEMPLATE_ORDERS.format(axes="x,y", first="4.5,12", second="-3,7.5")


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
    if value == getattr(type(item), column.name, None) and column.name != "late_cost_per_min":
        return ""
    if column.kind == "text":
        return str(value)
    if column.kind == "skills":
        return "|".join(sorted(value))
    if column.kind == "yes_no":
        return "yes" if value else "no"
    return clock_cell(value) if column.kind == "clock" else number_cell(value)
