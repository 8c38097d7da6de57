"""The margin before windows close, and what a search keeps of a day that has begun."""

import streamlit as st

from solver.model.clock import clock_label
from ui.shared.fields import bound
from ui.shared.workspace import Workspace

_MOST_MARGIN_MIN = 1440.0


def margin_field(workspace: Workspace) -> None:
    def write(minutes: float | None) -> None:
        workspace.prefer(margin_min=minutes or 0.0)

    st.number_input(
        "Margin in minutes",
        min_value=0.0,
        max_value=_MOST_MARGIN_MIN,
        value=None,
        step=5.0,
        format="%g",
        placeholder="None",
        help="Vehicles aim to arrive this long before each window closes. No order is left out for it.",
        **bound("margin", workspace.terms.margin_min or None, write),
    )


def driven_choice(workspace: Workspace) -> None:
    """Only the user knows whether the drivers are following the chosen plan."""
    pasts = workspace.problem.pasts if workspace.problem and workspace.work.has_begun else ()
    if any(not past.recorded and (past.depart_min is not None or past.goods) for past in pasts):
        now = clock_label(workspace.terms.now_min)
        st.checkbox(
            f"The drivers are following the chosen plan: keep what is done or under way at {now}",
            workspace.as_planned,
            help=f"Without this, only events and locks are kept. All else is planned afresh from {now} on.",
            **bound("as-planned", workspace.as_planned, lambda keep: setattr(workspace, "as_planned", keep)),
        )
