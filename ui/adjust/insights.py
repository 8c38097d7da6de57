"""What changed for each driver."""

import streamlit as st

from solver.dispatch.changes import DriverChange, driver_changes
from solver.planner import editing
from ui.shared.steps import step
from ui.shared.text import counted, markup
from ui.shared.workspace import Workspace

_STYLE = """<style>
.driver-news { display: grid; grid-template-columns: auto 1fr; gap: 0.3rem 1.2rem; max-height: 18rem; overflow: auto; }
.driver-news, .driver-news dd { margin: 0; padding: 0 !important; }
.driver-news dt { font-weight: 600; }
</style>"""


def news_for_drivers(workspace: Workspace) -> list[DriverChange]:
    plan, before = workspace.plan, workspace.work.told_plan
    return [] if plan is None or before is None or before is plan else driver_changes(before, plan)


def drivers_panel(workspace: Workspace) -> None:
    """Nothing while the chosen plan is still the one that it started as."""
    if not (changes := news_for_drivers(workspace)):
        return

    with st.container(border=True, gap="xsmall", key="driver-changes"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**What changed for {counted(len(changes), 'driver')}**", width="stretch")
            about = "Empties this list. Later changes are listed against the plan as it is now."
            st.button(
                "They have been told",
                help=about,
                icon=":material/check:",
                type="tertiary",
                on_click=step,
                args=(workspace, editing.mark_told),
            )
        rows = (f"<dt>{markup(each.vehicle)}</dt><dd>{markup(' '.join(each.news))}</dd>" for each in changes)
        st.html(f'{_STYLE}<dl class="driver-news">{"".join(rows)}</dl>')
