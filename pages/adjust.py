from dataclasses import replace

import streamlit as st

from ui.adjust.insights import drivers_panel
from ui.adjust.late import past_notice, pending_notice, search_button
from ui.adjust.picking import routes_view
from ui.adjust.steps import plan_before, refusal_notice, status_line, under_locks, undo_buttons
from ui.adjust.tools import tools_panel
from ui.app.frame import open_page
from ui.shared.front import front_chart
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.timeline import timeline
from ui.shared.totals import totals, trouble

workspace = open_page()
actions = heading("Adjust", status_line(workspace))
problem, plan = require_plan(workspace)
problem = under_locks(workspace, problem)

# What comes and goes keeps a place of its own, so that the map below is never built anew.
with st.container():
    refusal_notice()
    pending = pending_notice(workspace, problem, plan)
    if not pending:
        past_notice(workspace, problem, plan)
    totals(plan, against=plan_before(workspace))
    trouble(replace(plan, unserved=()))
with actions:
    undo_buttons(workspace)
    if not pending:
        search_button(workspace, plan)
    page_button("plan", "Done", primary=not pending)

routes, tools = st.columns([3, 2])
with routes.container(gap="xsmall"):
    routes_view(workspace, problem, plan)
with tools.container(gap="xsmall"):
    tools_panel(workspace, problem, plan)

with st.container():
    trouble(replace(plan, schedules=()))  # the unserved orders, here so that they do not push the tools out of view
    drivers_panel(workspace)
by_clock, against_front = st.columns([3, 2])
with by_clock:
    timeline(problem, plan, key="adjust-timeline")
with against_front.container(border=True, gap="xsmall"):
    st.markdown("**Against the front**")
    front_chart(workspace, height=280)
