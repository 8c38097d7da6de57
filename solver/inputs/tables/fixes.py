"""The changes that checks offer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.inputs.tables.columns import TableName
from solver.inputs.tables.day_tables import DayTables
from solver.inputs.tables.findings import Fix
from solver.inputs.tables.table import Table
from solver.model import Point


def set_cells(label: str, table: TableName, cells: Mapping[tuple[int, str], str], name: str = "") -> Fix:
    return Fix(label, lambda tables: tables.with_cells(table, cells), name)


def remove_orders(indexes: Sequence[int]) -> Fix:
    label = "Remove the order" if len(indexes) == 1 else f"Remove all {len(indexes):,} such orders"
    return Fix(label, lambda tables: tables.with_orders(tables.order_table.without_rows(indexes)), "remove")


def move_depot(label: str, place: Point, name: str = "") -> Fix:
    return Fix(label, lambda tables: tables.with_depot(place), name)


def add_depots(names: Sequence[str]) -> Fix:
    """Begin the table of depots, with a row for each name after the single depot."""

    def add(tables: DayTables) -> DayTables:
        records = [*tables.all_depots.records(), *({"id": name} for name in names)]
        return tables.with_table("depots", Table.from_records(records))

    return Fix("Add that depot" if len(names) == 1 else "Add those depots", add)


def swap_coordinates(indexes: Sequence[int], table: TableName = "orders") -> Fix:
    def swap(tables: DayTables) -> DayTables:
        lat, lon = tables.table(table).column("lat"), tables.table(table).column("lon")
        cells = {(at, name): other[at] for at in indexes for name, other in (("lat", lon), ("lon", lat))}
        return tables.with_cells(table, cells)

    label = "Swap them" if len(indexes) == 1 else f"Swap them in {len(indexes):,} {table}"
    return Fix(label, swap, "swap" if table == "orders" else "swap-depot")


def read_as_degrees(lat: str, lon: str) -> Fix:
    """Turn a planar day into a geographic one, whose latitude is the column `lat`: x or y."""

    def switch(tables: DayTables) -> DayTables:
        depot, names = tables.depot, {lat: "lat", lon: "lon"}
        return replace(
            tables,
            order_table=tables.order_table.with_names(names),
            depot_table=tables.depot_table.with_names(names),
            depot=depot and (depot if lat == "x" else (depot[1], depot[0])),
            geographic=True,
        )

    return Fix(f"Read {lon} as longitude and {lat} as latitude", switch, f"x-is-{'lat' if lat == 'x' else 'lon'}")
