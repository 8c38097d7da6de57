"""The panel beside the map, which shows one tool at a time."""

import streamlit as st

from solver.dispatch.locks import broken_locks
from solver.model import InputError, Plan, Problem
from ui.adjust.choice import TOOL
from ui.adjust.late import late_panel
from ui.adjust.move import move_panel
from ui.adjust.record import record_panel
from ui.adjust.routes import lock_panel, swap_panel
from ui.shared.text import plain
from ui.shared.workspace import Workspace

_HEIGHT = 468
_PANELS = {
    "Move": move_panel,
    "Swap": swap_panel,
    "Lock": lock_panel,
    "Late changes": late_panel,
    "Record": record_panel,
}


def tools_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    tool = st.segmented_control(
        "Tool", list(_PANELS), required=True, key=TOOL, label_visibility="collapsed", width="stretch"
    )
    with st.container(border=True, height=_HEIGHT, gap="xsmall", key="adjust-tools"):
        if tool in ("Move", "Swap") and broken_locks(plan, problem.locks):
            st.caption("This plan does not keep the locks yet. Fit them in or unlock them, above.")
            return
        try:
            _PANELS[tool or "Move"](workspace, problem, plan)
        except InputError as error:  # a saved day on roads knows only the legs of its plans
            st.error(f"**Changes cannot be priced now.** {plain(error)}")
