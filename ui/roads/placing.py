"""Which places need a look, and moving one: the page's logic, without its widgets."""

from dataclasses import dataclass
from typing import Literal

from solver.addresses import book
from solver.addresses.locating import correct, doubtful_rows
from solver.model import InputError, Point
from ui.roads.state import DEPOT_ROW, PageState, Undo
from ui.roads.tasks import depot_address, places_of
from ui.shared.workspace import Workspace

Kind = Literal["missing", "off road", "doubtful"]


@dataclass(frozen=True)
class Concern:
    kind: Kind
    why: str


def concerns_of(workspace: Workspace, state: PageState) -> dict[int, Concern]:
    """By row, the gravest first."""
    tables, found = workspace.tables, {}
    places, addresses = places_of(tables), tables.order_table.column("address")
    unlocated = tables.unlocated()
    if tables.depot is None:
        match = state.matches.get(depot_address(tables))
        why = f"Its address is {depot_address(tables)}. {match.doubt}" if match else "Every route starts there."
        found[DEPOT_ROW] = Concern("missing", why)
    elif depot_is_off_map(workspace, state):
        found[DEPOT_ROW] = Concern("off road", f"It lies outside {workspace.travel.extract_name}.")
    elif tables.depot in state.off_road:
        found[DEPOT_ROW] = Concern("off road", state.off_road[tables.depot])
    for row, cells in enumerate(tables.order_table.rows):
        if row not in places and any(cells):
            match = state.matches.get(addresses[row])
            why = "It has not been looked up yet." if row in unlocated else "It has no usable coordinates."
            found[row] = Concern("missing", match.doubt if match and match.doubt else why)
    doubts = doubtful_rows(tables)
    for row, place in places.items():
        if place in state.off_road:
            found[row] = Concern("off road", f"{state.off_road[place]} {doubts.get(row, '')}".strip())
    return found | {row: Concern("doubtful", why) for row, why in doubts.items() if row not in found}


def depot_is_off_map(workspace: Workspace, state: PageState) -> bool:
    """As when it is still a sample's."""
    depot, corners = workspace.tables.depot, state.extents.get(workspace.travel.extract)
    if not (depot and corners and workspace.travel.source == "extract"):
        return False
    margin = 0.05 + workspace.travel.snap_limit_m / 30_000  # degrees
    return not all(low - margin <= value <= high + margin for value, low, high in zip(depot, *corners, strict=True))


def place_of(workspace: Workspace, state: PageState, row: int) -> Point | None:
    if row == DEPOT_ROW:
        return None if depot_is_off_map(workspace, state) else workspace.tables.depot
    return places_of(workspace.tables).get(row)


def choose(workspace: Workspace, state: PageState, row: int | None, look: bool = True) -> None:
    state.chosen, state.searched = row, None
    if look and row is not None:
        state.centre = place_of(workspace, state, row) or state.centre


def follow_tables(workspace: Workspace, state: PageState) -> None:
    """After a change made elsewhere the chosen row may be another order, so the review starts afresh."""
    if state.seen != workspace.tables:
        state.seen, state.centre = workspace.tables, None
        choose(workspace, state, next(iter(concerns_of(workspace, state)), None), look=False)


def put(workspace: Workspace, state: PageState, rows: dict[int, Point]) -> None:
    """Place orders or the depot on the user's word."""
    before, orders = workspace.tables, {row: place for row, place in rows.items() if row != DEPOT_ROW}
    texts = before.order_table.column("address")
    addresses = [texts[row] for row in orders if texts[row]]
    try:
        remembered = dict.fromkeys(addresses) | book.corrected(addresses)
        after = correct(before, orders)
    except InputError as error:
        remembered, after = {}, correct(before, orders, remember=False)
        state.notice = f"It is placed, but that will not be remembered. {error}"
    workspace.tables = state.seen = after = after.with_depot(rows.get(DEPOT_ROW, after.depot))
    state.undo, state.searched = Undo(before, after, remembered), None


def can_undo(workspace: Workspace, state: PageState) -> bool:
    return state.undo is not None and state.undo.after == workspace.tables


def undo(workspace: Workspace, state: PageState) -> None:
    step = state.undo
    if step and can_undo(workspace, state):
        workspace.tables = state.seen = step.before
        state.undo = None
        if step.remembered:
            book.forget(step.remembered)
            book.remember({address: place for address, place in step.remembered.items() if place})
