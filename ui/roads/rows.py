"""Orders and depots in one numbering: an order has its row, from 0, and the depots count down from -1."""

from solver.inputs.addresses.depots import DepotRow, depot_rows
from solver.inputs.tables import DayTables
from solver.model import Point


def is_depot(row: int) -> bool:
    return row < 0


def depots_of(tables: DayTables) -> dict[int, DepotRow]:
    return {-1 - row: depot for row, depot in depot_rows(tables).items()}


def by_table(places: dict[int, Point]) -> tuple[dict[int, Point], dict[int, Point]]:
    """The orders' and the depots', each by the row of its own table."""
    orders = {row: place for row, place in places.items() if not is_depot(row)}
    return orders, {-1 - row: place for row, place in places.items() if is_depot(row)}


def address_of(tables: DayTables, row: int) -> str:
    return depots_of(tables)[row].address if is_depot(row) else tables.order_table.column("address")[row]


def names_of(tables: DayTables) -> dict[int, str]:
    """A line that tells each depot and order from the others."""
    depots = depots_of(tables)
    names = {row: ["Depot"] if len(depots) == 1 else [f"Depot {one.id}", one.address] for row, one in depots.items()}
    cells = list(zip(*map(tables.order_table.column, ("id", "name", "address")), strict=True))
    for row in tables.order_table.filled_rows():
        id, name, address = cells[row]
        names[row] = [id or str(row + 1), name, address]
    return {row: " · ".join(filter(None, dict.fromkeys(words))) for row, words in names.items()}
