"""Orders at one door with different set-ups. Only the first in a row spends its own, so the longest could vanish."""

from collections.abc import Mapping

from solver.inputs.tables.cells import number_cell
from solver.inputs.tables.findings import Findings
from solver.inputs.tables.fixes import set_cells
from solver.inputs.tables.rows import Rows
from solver.model import Point

SETUP_BY_PLACE = "setup-by-place"


def check_setups(found: Findings, orders: Rows, places: Mapping[int, Point]) -> None:
    if not any(row.get("setup_min") for row in orders.values()):
        return
    # Until it has been looked up, an address stands for its place.
    addresses = {index: " ".join(text.casefold().split()) for index, text in found.tables.unlocated().items()}
    doors: dict[Point | str, dict[int, float]] = {}
    for index, row in orders.items():
        if door := places.get(index) or addresses.get(index):
            doors.setdefault(door, {})[index] = row.get("setup_min", 0.0)
    uneven = [setups for setups in doors.values() if len(set(setups.values())) > 1]
    if not uneven:
        return
    cells: dict[tuple[int, str], str] = {}
    for setups in uneven:
        longest = max(setups.values())
        cells |= {(index, "setup_min"): number_cell(longest) for index, setup in setups.items() if setup < longest}
    first, more = uneven[0], len(uneven) - 1
    cause = (
        f"The orders in {found.rows_in_words('orders', list(first))} are at one place, but their set-up times differ."
        f" Only the one that is served first spends its own, so the {max(first.values()):g} minutes may be left out."
    )
    if more:
        cause += f" It is the same at {more:,} more place{'s' * (more > 1)}."
    fix = set_cells("Use the longest set-up at each place", "orders", cells, SETUP_BY_PLACE)
    found.warn(cause, "orders", None, "setup_min", fix)
