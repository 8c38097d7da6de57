"""The step for a VRPLIB file, which holds a whole day: orders, fleet, depots, and perhaps its own distances."""

from collections.abc import Callable

import streamlit as st

from solver.reading.vrplib_day import VrplibReading
from solver.tables import DayTables, tables_of
from solver.travel.source import TravelChoice
from solver.travel.straight import Rounding
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace

OnDay = Callable[[DayTables, TravelChoice], None]
_ROUNDINGS: dict[Rounding, str] = {"exact": "Exact", "round": "Whole numbers", "dimacs": "Cut to one decimal"}


def take_day(workspace: Workspace, tables: DayTables, travel: TravelChoice) -> None:
    workspace.take_upload(tables)
    workspace.travel = travel


def review_vrplib(reading: VrplibReading, on_day: OnDay) -> bool:
    """True once the user has taken the day in."""
    day = reading.day
    orders, vehicles = counted(len(day.orders), "order"), counted(len(day.vehicles), "vehicle")
    st.markdown(f"This VRPLIB file has {orders}, {vehicles} and {counted(len(day.all_depots), 'depot')}.")
    st.caption("They replace your orders, fleet and depots, and your choice of distances.")
    for text in reading.warnings:
        st.warning(plain(text), icon=":material/warning:")
    if reading.matrix:
        travel = TravelChoice("matrix", matrix=reading.matrix)
    else:
        about = "Each family of public instances rounds distances in its own way."
        rounding = st.radio("Distances", _ROUNDINGS, format_func=_ROUNDINGS.__getitem__, horizontal=True, help=about)
        travel = TravelChoice(rounding=rounding)
    if accepted := st.button("Import the day", type="primary"):
        on_day(tables_of(day), travel)
    return accepted
