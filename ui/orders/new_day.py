"""The menu that starts another day."""

import streamlit as st

from solver.inputs.tables import DayTables
from solver.travel.defaults import fitting_travel
from ui.saving.save_and_open import start_with_fleet
from ui.shared.samples import SAMPLE_DAYS, sample_tables
from ui.shared.workspace import Workspace

_SAME_FLEET = "Same fleet and depot, no orders"


def new_day_menu(workspace: Workspace) -> None:
    days = {"Empty day": DayTables(geographic=True), "Empty day on a plane (x and y)": DayTables()}
    days |= {f"Sample: {sample.title}": sample_tables(name) for name, sample in SAMPLE_DAYS.items()}
    chosen = st.menu_button("New day", [_SAME_FLEET, *days], icon=":material/note_add:")
    if chosen == _SAME_FLEET:
        start_with_fleet(workspace, workspace)
    elif chosen:
        day = Workspace(days[chosen], workspace.settings, workspace.time_measure)
        if day.tables == DayTables(geographic=True):
            day.travel = fitting_travel(workspace.travel, True, workspace.tables.geographic)
        workspace.become(day)
    if chosen:
        st.rerun()
