"""The changes that checks offer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.model import Point
from solver.tables.columns import TableName
from solver.tables.day_tables import DayTables
from solver.tables.findings import Fix


def set_cells(label: str, table: TableName, cells: Mapping[tuple[int, str], str], name: str = "") -> Fix:
    return Fix(label, lambda tables: tables.with_table(table, tables.table(table).with_cells(cells)), name)


def remove_orders(indexes: Sequence[int]) -> Fix:
    label = "Remove the order" if len(indexes) == 1 else f"Remove all {len(indexes):,} such orders"
    return Fix(label, lambda tables: tables.with_orders(tables.order_table.without_rows(indexes)), "remove")


def move_depot(label: str, place: Point, name: str = "") -> Fix:
    return Fix(label, lambda tables: tables.with_depot(place), name)


def swap_coordinates(indexes: Sequence[int]) -> Fix:
    def swap(tables: DayTables) -> DayTables:
        orders = tables.order_table
        lat, lon = orders.column("lat"), orders.column("lon")
        cells = {(at, name): other[at] for at in indexes for name, other in (("lat", lon), ("lon", lat))}
        return tables.with_orders(orders.with_cells(cells))

    return Fix("Swap them" if len(indexes) == 1 else f"Swap them in {len(indexes):,} orders", swap, "swap")


def read_as_degrees(lat: str, lon: str) -> Fix:
    """Turn a planar day into a geographic one, whose latitude is the column `lat`: x or y."""

    def switch(tables: DayTables) -> DayTables:
        orders, depot, names = tables.order_table, tables.depot, {lat: "lat", lon: "lon"}
        origin = orders.origin
        if origin:
            origin = replace(origin, headers={names.get(key, key): header for key, header in origin.headers.items()})
        orders = replace(orders, columns=tuple(names.get(name, name) for name in orders.columns), origin=origin)
        return tables.with_orders(orders).with_depot(depot and (depot if lat == "x" else (depot[1], depot[0])))

    return Fix(f"Read {lon} as longitude and {lat} as latitude", switch, f"x-is-{'lat' if lat == 'x' else 'lon'}")
