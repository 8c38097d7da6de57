"""The day before it is solved: its places, its depot, and its load against the fleet."""

import streamlit as st

from solver.exports.maps.palette import TROUBLE
from solver.model.loads import fits
from solver.tables import DayTables, number_cell, place_columns
from solver.tables.cells import parse_point
from solver.tables.fleet import load_and_room
from ui.shared.charts import ACCENT
from ui.shared.fields import bound
from ui.shared.maps import Pin, places_map
from ui.shared.text import plain, quantity
from ui.shared.workspace import Workspace


def preview_map(workspace: Workspace, height: int) -> None:
    tables, report = workspace.tables, workspace.report
    doubtful = {finding.index for finding in (*report.faults, *report.warnings) if finding.table == "orders"}
    firsts, seconds = (tables.values("orders", column.name) for column in place_columns(tables.geographic))
    ids, names = tables.order_table.column("id"), tables.order_table.column("name")
    pins = []
    for index, (first, second) in enumerate(zip(firsts, seconds, strict=True)):
        if first is not None and second is not None:
            order = ids[index] or str(index + 1)
            label = " · ".join(filter(None, [f"Order {order}", names[index]]))
            pins.append(Pin(order, (first, second), label, TROUBLE if index in doubtful else ACCENT))
    places_map(pins, tables.depot, tables.geographic, key="preview-map", travel=workspace.travel, height=height)


def depot_field(workspace: Workspace) -> None:
    tables = workspace.tables

    def move(text: str) -> None:
        try:
            workspace.tables = workspace.tables.with_depot(parse_point(text) if text.strip() else None)
        except ValueError as error:
            st.session_state["depot-fault"] = f"The depot was not moved. {error}"

    label = "Depot (latitude, longitude)" if tables.geographic else "Depot (x, y in km)"
    example = "For example 51.75, -1.26" if tables.geographic else "For example 55, 45"
    depot = ", ".join(map(number_cell, tables.depot or ()))
    st.text_input(label, depot, placeholder=example, **bound("depot", depot, move))
    if fault := st.session_state.pop("depot-fault", ""):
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
