"""What changed for each driver."""

import streamlit as st

from solver.dispatch.changes import DriverChange, driver_changes
from solver.planner import editing
from solver.planner.planning import SEARCHED
from ui.shared.driver_news import driver_news
from ui.shared.followed import followed_day
from ui.shared.steps import step
from ui.shared.text import counted, plain
from ui.shared.trade_offs import why_it_opens
from ui.shared.workspace import Workspace


def news_for_drivers(workspace: Workspace) -> list[DriverChange]:
    plan, before = workspace.plan, workspace.work.told_plan
    return [] if plan is None or before is None or before is plan else driver_changes(before, plan)


def drivers_panel(workspace: Workspace) -> None:
    """Nothing while the chosen plan is still the one that it started as."""
    if not (changes := news_for_drivers(workspace)):
        return

    with st.container(border=True, gap="xsmall", key="driver-changes"):
        if followed_day(workspace):
            st.markdown(f"**What publishing would tell {counted(len(changes), 'driver')}**")
        else:
            _heading_with_told_button(workspace, len(changes))
        _why_this_plan(workspace)
        driver_news(changes, workspace.plan, workspace.work.told_plan)


def _heading_with_told_button(workspace: Workspace, drivers: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**What changed for {counted(drivers, 'driver')}**", width="stretch")
        st.button(
            "They have been told",
            help="Empties this list. Later changes are listed against the plan as it is now.",
            icon=":material/check:",
            type="tertiary",
            on_click=step,
            args=(workspace, editing.mark_told),
        )


def _why_this_plan(workspace: Workspace) -> None:
    """The rest of a day is planned without a look at the front."""
    work, front = workspace.work, workspace.front
    if workspace.history.to_undo == SEARCHED and work.has_begun and work.solved and len(front) > 1:
        name, why = "balanced" if work.chosen else "cheapest", why_it_opens(work.solved.problem.day, front)
        st.caption(f"This is the {name} one of {len(front)} new plans. {plain(why)}")
