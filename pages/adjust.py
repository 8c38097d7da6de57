import streamlit as st

from ui.adjust.insights import drivers_panel
from ui.adjust.late import pending_notice, search_button
from ui.adjust.steps import plan_before, refusal_notice, status_line, undo_buttons
from ui.adjust.tools import tools_panel
from ui.adjust.views import routes_view, view_choice
from ui.app.frame import open_page
from ui.shared.front import front_chart
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.totals import totals
from ui.shared.trouble import trouble

workspace = open_page()
actions = heading("Adjust", status_line(workspace))
problem, plan = require_plan(workspace)
problem = workspace.under_locks(problem)

# What comes and goes keeps a place of its own, so that the map below is never built anew.
with st.container():
    refusal_notice()
    pending = pending_notice(workspace, problem, plan)
    totals(plan, against=plan_before(workspace), day=problem.day)
with actions:
    undo_buttons(workspace)
    if not pending:
        search_button(workspace, plan)
    page_button("plan", "Done", primary=not pending)

routes, tools = st.columns([15, 8], gap="xsmall")
with tools.container(gap="xsmall"):
    as_table, vehicles = view_choice(problem, plan)
    with routes:
        routes_view(workspace, problem, plan, as_table, vehicles)
    tools_panel(workspace, problem, plan)

with st.container():
    trouble(plan, problem.day)  # here, so that it does not push the routes out of view
    drivers_panel(workspace)
# Drawn only when it is open, as a chart would slow every drop.
against_front = st.expander("Against the front", key="against-front", on_change="rerun")
if against_front.open:
    with against_front:
        front_chart(workspace, height=280)
