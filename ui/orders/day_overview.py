"""The day before it is solved: its places, its depot, and its load against the fleet."""

import streamlit as st

from solver.exports.maps.palette import TROUBLE
from solver.inputs.tables import DayTables, TableName, number_cell
from solver.inputs.tables.cells import parse_place, parse_point
from solver.inputs.tables.fleet import load_and_room
from solver.model.loads import fits
from ui.shared.charts import ACCENT
from ui.shared.fields import bound
from ui.shared.maps import MapClick, Pin, places_map
from ui.shared.text import plain, quantity
from ui.shared.workspace import Workspace


def preview_map(workspace: Workspace, key: str, height: int, places_depot: bool = False) -> None:
    """With `places_depot`, a click puts the depot there, even if it hits an order."""

    def place_depot(click: MapClick) -> None:
        workspace.change_tables(workspace.tables.with_depot(click.place))

    tables = workspace.tables
    first_depot = tables.depot_table.filled_rows()[:1]
    places_map(
        list(_pins(workspace, "orders").values()),
        tables.depot,
        tables.geographic,
        key=key,
        travel=workspace.travel,
        height=height,
        on_click=place_depot if places_depot else None,
        depots=[pin for row, pin in _pins(workspace, "depots").items() if row not in first_depot],
    )


def _pins(workspace: Workspace, name: TableName) -> dict[int, Pin]:
    table, report = workspace.tables.table(name), workspace.report
    doubtful = {finding.index for finding in (*report.faults, *report.warnings) if finding.table == name}
    ids, names = table.ids(), table.column("name")
    pins = {}
    for row, place in workspace.tables.places(name).items():
        # A depot's label is always in view, so it is kept short.
        label = ids[row] if name == "depots" else " · ".join(filter(None, [f"Order {ids[row]}", names[row]]))
        pins[row] = Pin(ids[row], place, label, TROUBLE if row in doubtful else ACCENT)
    return pins


def depot_field(workspace: Workspace, key: str) -> None:
    tables = workspace.tables

    def move(text: str) -> None:
        parse = parse_place if tables.geographic else parse_point
        try:
            place = parse(text) if text.strip() else ""
        except ValueError as error:
            st.session_state[f"{key}-fault"] = f"The depot was not moved. {error}"
            return
        now = workspace.tables
        workspace.change_tables(now.with_depot_address(place) if isinstance(place, str) else now.with_depot(place))

    label = "First depot" if len(tables.depot_table.filled_rows()) > 1 else "Depot"
    label += " (latitude, longitude, or address)" if tables.geographic else " (x, y in km)"
    example = "For example 51.75, -1.26" if tables.geographic else "For example 55, 45"
    depot = ", ".join(map(number_cell, tables.depot)) if tables.depot else tables.depot_address
    st.text_input(label, depot, placeholder=example, **bound(key, depot, move))
    if fault := st.session_state.pop(f"{key}-fault", ""):
        st.error(plain(fault))


def load_bar(tables: DayTables) -> None:
    load, room = load_and_room(tables)
    unit = f" {plain(tables.order_table.load_unit)}".rstrip()
    words = f"Load **{quantity(load)}** of **{quantity(room)}**{unit} capacity"
    if not fits(load, room):
        words += f": :red[**{quantity(load - room)} too much**]"
    elif room:
        words += f" ({load / room:.0%})"
    st.progress(min(1.0, load / room) if room else 0.0, words)
