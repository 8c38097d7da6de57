"""The day's events, where a mistake is taken back."""

import pandas as pd
import streamlit as st

from solver.model import EventKind
from solver.model.clock import clock_label
from solver.model.events import standing_events
from solver.planner import recording
from ui.shared.steps import step
from ui.shared.text import counted
from ui.shared.workspace import Workspace


def event_list_button(workspace: Workspace) -> None:
    if workspace.terms.events:
        count = len(standing_events(workspace.terms.events))
        label = f"See {counted(count, 'event')}, or take one back" if count else "See what was taken back"
        if st.button(label, "event-list", type="tertiary", icon=":material/list:"):
            _event_list(workspace)


@st.dialog("What has happened", width="medium")
def _event_list(workspace: Workspace) -> None:
    events = workspace.terms.events
    standing = standing_events(events)
    rows = [
        (clock_label(event.time_min), event.words, event.note, "" if number in standing else "Taken back")
        for number, event in reversed(list(enumerate(events, start=1)))
        if event.kind is not EventKind.MISTAKE
    ]
    frame = pd.DataFrame(rows, columns=["Time", "Event", "Note", "State"])
    st.dataframe(frame[[name for name in frame if frame[name].ne("").any()]], hide_index=True, height=300)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        number = st.selectbox("A mistake", sorted(standing, reverse=True), format_func=lambda n: str(standing[n]))
        if st.button("Take it back", disabled=number is None) and number:
            step(workspace, recording.take_back, number)
            st.rerun()
    st.caption("An event that is taken back stays in this list, and no longer counts.")
