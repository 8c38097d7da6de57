import streamlit as st

from ui.adjust.choice import choose_first_tool, is_recording
from ui.adjust.insights import drivers_panel
from ui.adjust.pending import pending_notice, search_button
from ui.adjust.status import status_line
from ui.adjust.tools import tools_panel
from ui.adjust.views import routes_view, view_choice
from ui.app.frame import open_page
from ui.publish.buttons import publication_bar, publish_button
from ui.shared.followed import followed_day
from ui.shared.front import front_chart
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.steps import catch_up, refusal_notice, undo_buttons
from ui.shared.totals import totals
from ui.shared.trouble import trouble

workspace = open_page()
catch_up(workspace)
actions = heading("Adjust", status_line(workspace))
problem, plan = require_plan(workspace)
choose_first_tool(workspace.work.has_begun)

# What comes and goes keeps a place of its own, so that the map below is never built anew.
with st.container():
    refusal_notice()
    publication_bar(workspace)
    pending = pending_notice(workspace, problem, plan)
    totals(plan, against=workspace.work.told_plan, day=problem.day)
with actions:
    undo_buttons(workspace, lambda other: other.plan is not None, "adjust")
    needs_mending = workspace.work.has_begun and bool(plan.faults)
    if not pending:
        search_button(workspace, primary=needs_mending)
    if not followed_day(workspace):
        publish_button(workspace)
    if workspace.work.has_begun or is_recording():  # "Done" then says that a stop is done
        page_button("plan", "Plan and sheets")
    else:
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
