"""A word about the orders that were carried over from an earlier day."""

import streamlit as st

from solver.model.wording import some_of
from solver.planner.carried_orders import carried_in, maybe_sent_again, without_carried
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def carried_line(workspace: Workspace) -> None:
    tables = workspace.tables
    if workspace.work.has_begun or not (ids := carried_in(tables).ids()):
        return
    words = f"**{counted(len(ids), 'order')} carried over:** {plain(some_of(ids))}. An upload keeps them."
    if twice := maybe_sent_again(tables):
        words += f" :orange[Check that these are not among the new orders too: {plain(some_of(twice))}.]"
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="carried"):
        st.markdown(f":material/redo: {words}", width="content")
        removal = without_carried(tables), "Removed the carried orders"
        st.button("Remove them", type="tertiary", on_click=workspace.change_tables, args=removal)
