"""A day's depots as places to find: the rows of its depots table, or else its single depot."""

from collections.abc import Mapping
from typing import NamedTuple

from solver.inputs.tables import DayTables
from solver.model import Point
from solver.travel.access import depot_title


class DepotRow(NamedTuple):
    id: str
    title: str  # as a sentence begins with it
    address: str
    place: Point | None


def depot_rows(tables: DayTables) -> dict[int, DepotRow]:
    """By row, from 0. The single depot is row 0, even while nothing is known of it."""
    table = tables.depot_table
    rows = table.filled_rows()
    if not rows:
        return {0: DepotRow("depot", depot_title("depot", 1), tables.depot_address, tables.depot)}
    ids = [id or str(row + 1) for row, id in enumerate(table.column("id"))]
    addresses, places = table.column("address"), tables.places("depots")
    return {row: DepotRow(ids[row], depot_title(ids[row], len(rows)), addresses[row], places.get(row)) for row in rows}


def unlocated_depots(tables: DayTables) -> dict[int, str]:
    """By row, the address of each depot that has no coordinates."""
    if tables.depot_table.filled_rows():
        return tables.unlocated("depots")
    return {0: tables.depot_address} if tables.depot_address and not tables.depot else {}


def with_depot_places(tables: DayTables, places: Mapping[int, Point]) -> DayTables:
    if not places:
        return tables
    return tables.with_places(places, "depots") if tables.depot_table.filled_rows() else tables.with_depot(places[0])
