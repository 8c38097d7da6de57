"""The day before it is solved: its places, its depot, and its load against the fleet."""

from contextlib import suppress
from typing import Any

import streamlit as st

from solver.exports.maps.palette import TROUBLE
from solver.model.rules import fits
from solver.tables import DayTables, TableName, columns_of, number_cell, parse_cell, place_columns
from solver.tables.cells import parse_point
from ui.shared.charts import ACCENT
from ui.shared.fields import bound
from ui.shared.maps import Pin, places_map
from ui.shared.text import plain, quantity
from ui.shared.workspace import Workspace


def preview_map(workspace: Workspace, height: int) -> None:
    tables, report = workspace.tables, workspace.report
    doubtful = {finding.index for finding in (*report.faults, *report.warnings) if finding.table == "orders"}
    firsts, seconds = (_numbers(tables, "orders", column.name) for column in place_columns(tables.geographic))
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


def load_and_room(tables: DayTables) -> tuple[float, float, int]:
    """The orders' load, what the fleet carries over all its trips, and its size. Faulty cells count for nothing."""
    load = sum(demand or 0 for demand in _numbers(tables, "orders", "demand"))
    columns = (_numbers(tables, "vehicles", key) for key in ("capacity", "count", "max_trips"))
    room, size = 0.0, 0
    for row, capacity, count, trips in zip(tables.vehicle_table.rows, *columns, strict=True):
        if any(row):
            vehicles = 1 if count is None else int(count)
            room, size = room + (capacity or 0) * vehicles * (trips or 1), size + vehicles
    return load, room, size


def load_bar(tables: DayTables) -> None:
    load, room, _ = load_and_room(tables)
    unit = f" {plain(tables.order_table.load_unit)}".rstrip()
    words = f"Load **{quantity(load)}** of **{quantity(room)}**{unit} capacity"
    if not fits(load, room):
        words += f": :red[**{quantity(load - room)} too much**]"
    elif room:
        words += f" ({load / room:.0%})"
    st.progress(min(1.0, load / room) if room else 0.0, words)


def _numbers(tables: DayTables, name: TableName, key: str) -> list[float | None]:
    """A column's values, with None for a blank or faulty cell."""
    column = next(column for column in columns_of(name, tables.geographic) if column.name == key)
    cells = tables.table(name).column(key)
    values: dict[str, Any] = {}
    for text in set(cells):
        with suppress(ValueError):
            values[text] = parse_cell(column, text)
    return list(map(values.get, cells))
