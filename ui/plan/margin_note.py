"""What both what-if questions say of a plan that was made safer."""

import streamlit as st

from ui.shared.workspace import Workspace


def margin_note(workspace: Workspace) -> None:
    if minutes := workspace.work.safety_margin_min:
        st.caption(f"The chosen plan has {minutes:g} min of margin from **Make it safer**. The routes here do not.")
