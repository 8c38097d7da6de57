"""The tables of depots and rush hours, on the days that have them."""

import streamlit as st

from solver.inputs.tables import Table
from ui.orders.editors import table_bar, table_editor
from ui.orders.findings import findings_panel
from ui.orders.table_actions import downloads, shows_table
from ui.orders.wanted import TABLES, want
from ui.shared.workspace import Workspace
from ui.upload import upload_button


def more_tables(workspace: Workspace) -> None:
    has_depots, has_rush_hours = shows_table(workspace, "depots"), shows_table(workspace, "rush_hours")
    if not (has_depots or has_rush_hours):
        return
    left, right = st.columns([2, 1] if has_depots else [1, 1])
    if has_depots:
        with left.container(gap="xsmall"):
            with table_bar("depots", "Depots"):
                upload_button(workspace.tables, workspace.take_upload, "depots", "Upload depots")
                downloads(workspace, "depots")
            table_editor(workspace, "depots")
            st.caption(
                "Vehicles load at the first depot, unless their Depot cell names another. A home can be a row too."
            )
            findings_panel(workspace, "depots")
    if has_rush_hours:
        with (right if has_depots else left).container(gap="xsmall"):
            with table_bar("rush_hours", "Rush hours"):
                st.button("Remove all", icon=":material/delete:", type="tertiary", on_click=_no_rush, args=(workspace,))
            table_editor(workspace, "rush_hours")
            st.caption("At a factor of 1.5, driving takes 1.5 times as long.")
            findings_panel(workspace, "rush_hours")


def _no_rush(workspace: Workspace) -> None:
    workspace.change_tables(workspace.tables.with_table("rush_hours", Table()))
    want(workspace, TABLES, "rush_hours", False)
