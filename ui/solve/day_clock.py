"""The present time, and the margin before windows close."""

import streamlit as st

from solver.inputs.tables import parse_clock
from solver.model.clock import clock_label, clock_text
from ui.shared.fields import bound
from ui.shared.text import plain
from ui.shared.workspace import Workspace

_REFUSAL = "present-time-refusal"
_MOST_MARGIN_MIN = 1440.0


def margin_field(workspace: Workspace) -> None:
    def write(minutes: float | None) -> None:
        workspace.margin_min = minutes or 0.0

    st.number_input(
        "Margin in minutes",
        min_value=0.0,
        max_value=_MOST_MARGIN_MIN,
        value=None,
        step=5.0,
        format="%g",
        placeholder="None",
        help="Vehicles aim to arrive this long before each window closes. No order is left out for it.",
        **bound("margin", workspace.margin_min or None, write),
    )


def present_time_field(workspace: Workspace) -> None:
    def write(text: str) -> None:
        try:
            workspace.now_min = parse_clock(text.strip()) if text.strip() else 0.0
        except ValueError as error:
            st.session_state[_REFUSAL] = str(error)

    shown = clock_text(workspace.now_min) if workspace.now_min else ""
    about = "For a day that has begun, such as 10:30. No departure, reload or break is planned before it."
    st.text_input(
        "Present time", shown, placeholder="Before the day", help=about, **bound("present-time", shown, write)
    )
    if refusal := st.session_state.pop(_REFUSAL, ""):
        st.error(plain(refusal))


def driven_choice(workspace: Workspace) -> None:
    """Only the user knows whether the drivers are following the chosen plan."""
    if workspace.plan_has_begun:
        now = clock_label(workspace.now_min)
        st.checkbox(
            f"The drivers are following the chosen plan: keep what is done or under way at {now}",
            workspace.keeps_begun,
            help=f"Without this, the search plans all that is not locked afresh, from {now} on.",
            **bound("keeps-begun", workspace.keeps_begun, lambda keep: setattr(workspace, "keeps_begun", keep)),
        )
