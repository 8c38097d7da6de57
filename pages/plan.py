import streamlit as st

from ui.adjust.insights import drivers_panel
from ui.adjust.steps import plan_before
from ui.app.frame import open_page
from ui.plan.plan_view import downloads_dialog, plan_details
from ui.saving.bookmark import bookmark_of
from ui.shared.front import front_chart, plan_picker, stale_notice, trade_sentence
from ui.shared.maps import plan_map
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.text import plain
from ui.shared.totals import totals, trouble
from ui.shared.vehicle_filter import vehicle_filter

workspace = open_page()
actions = heading("Choose a plan", f"Distances: {plain(workspace.problem.travel.label)}" if workspace.problem else "")
problem, plan = require_plan(workspace)
with actions:
    page_button("adjust", "Adjust this plan")
    if st.button("Sheets and downloads", icon=":material/print:", type="primary"):
        saved_as = bookmark_of(workspace).entry
        downloads_dialog(workspace, saved_as.name if saved_as else "")

# What comes and goes keeps a place of its own, so that the map below is never built anew.
with st.container():
    stale_notice(workspace)
    totals(plan, against=workspace.front[0] if workspace.front else None)
    trouble(plan)

choice, routes = st.columns([2, 3])
with choice.container(border=True, height="stretch", gap="xsmall"):
    st.container(key="trade").markdown(trade_sentence(workspace))
    front_chart(workspace, height=345)
    plan_picker(workspace)
with routes.container(gap="xsmall"):
    vehicles = vehicle_filter(problem, plan)
    travel = workspace.source.travel if workspace.source else None
    plan_map(problem, plan, travel=travel, vehicles=vehicles, height=470)

with st.container():
    drivers_panel(workspace)
plan_details(workspace, problem, plan, vehicles, plan_before(workspace))
