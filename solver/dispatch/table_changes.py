"""Late changes to a day's tables. Every order and vehicle that stays keeps its id."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count

from solver.model import InputError, Vehicle
from solver.tables import DayTables, Table, build_day, clock_cell, columns_of, parse_cell


def next_order_id(tables: DayTables) -> str:
    taken = set(_with_ids(tables.order_table).column("id"))
    return next(name for name in map("late-{}".format, count(1)) if name not in taken)


def add_orders(tables: DayTables, orders: Iterable[Mapping[str, str]]) -> DayTables:
    """Raises InputError, with every fault, if a cell is wrong."""
    for order in orders:
        cells = {**order, "id": order.get("id", "").strip() or next_order_id(tables)}
        table = tables.order_table
        row = tuple(cells.get(column, "").strip() for column in table.columns)
        tables = replace(tables, order_table=replace(table, rows=(*table.rows, row), origin=None))
    build_day(tables)
    return tables


def cancel_orders(tables: DayTables, orders: Collection[str]) -> DayTables:
    table = _with_ids(tables.order_table)
    table = table.without_rows(row for row, order in enumerate(table.column("id")) if order.strip() in orders)
    if not any(map(any, table.rows)):
        raise InputError("That would cancel every order. Start a new day instead.")
    return replace(tables, order_table=table)


def take_vehicle_out(tables: DayTables, vehicle: str) -> tuple[DayTables, list[str]]:
    """The tables without it, and the orders that were pinned to it and are now free for any vehicle."""
    fleet = _written_out(tables.vehicle_table, [vehicle])
    fleet = fleet.without_rows(row for row, record in enumerate(fleet.records()) if _vehicles_of(record) == [vehicle])
    if not any(map(_vehicles_of, fleet.records())):
        raise InputError(f"Vehicle {vehicle} is the only one. Add another before you take it out.")
    orders = _with_ids(tables.order_table)
    pinned = {row: order["id"] for row, order in enumerate(orders.records()) if order["vehicle"].strip() == vehicle}
    freed = tables.order_table.with_cells({(row, "vehicle"): "" for row in pinned})
    return replace(tables, order_table=freed, vehicle_table=fleet), list(pinned.values())


def start_no_earlier(tables: DayTables, vehicles: Collection[Vehicle], minute: float) -> DayTables:
    """Move these vehicles' shift starts up to a time of day. A shift that is over by then is left with no length."""
    starts = {v.id: clock_cell(min(minute, v.shift_end)) for v in vehicles if v.shift_start < minute}
    fleet = _written_out(tables.vehicle_table, starts)
    rows = enumerate(map(_vehicles_of, fleet.records()))
    cells = {(row, "shift_start"): starts[name] for row, names in rows for name in names if name in starts}
    return replace(tables, vehicle_table=fleet.with_cells(cells))


def _written_out(fleet: Table, vehicles: Collection[str]) -> Table:
    """With a row of its own for each of these vehicles and its like, since a lower count would rename the rest."""
    records = []
    for record in _with_ids(fleet).records():
        names = _vehicles_of(record)
        records += [record] if set(names).isdisjoint(vehicles) else [record | {"id": n, "count": ""} for n in names]
    return replace(fleet, rows=tuple(tuple(record.values()) for record in records), origin=None)


def _vehicles_of(record: Mapping[str, str]) -> list[str]:
    name, text = record["id"].strip(), record["count"].strip()
    column = next(column for column in columns_of("vehicles") if column.name == "count")
    number = int(str(parse_cell(column, text))) if text else int(bool(name))
    return [name] if number == 1 else [f"{name}-{k}" for k in range(1, number + 1)]


def _with_ids(table: Table) -> Table:
    """A blank id stands for the row's number, which would change when a row above it goes."""
    rows = enumerate(zip(table.column("id"), table.rows, strict=True))
    return table.with_cells({(row, "id"): str(row + 1) for row, (id, cells) in rows if any(cells) and not id.strip()})
