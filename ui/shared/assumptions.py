"""What a search will assume, said before it starts."""

import streamlit as st

from solver.inputs.tables import assumptions
from ui.shared.samples import has_sample_fleet
from ui.shared.text import plain
from ui.shared.workspace import Workspace


def assumptions_line(workspace: Workspace) -> None:
    """Draws nothing for a day with faults, or one that leaves nothing open."""
    day = workspace.report.day
    if day is None:
        return
    sentences = assumptions(day)
    if has_sample_fleet(workspace.tables):
        sentences.insert(0, "This is the sample's fleet.")
    if sentences:
        with st.container(key="assumptions"):
            st.markdown(f":blue[:material/info: **The search assumes:**] {plain(' '.join(sentences))}")
