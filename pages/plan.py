import streamlit as st

from solver.store.dates import dated_title
from ui.adjust.insights import drivers_panel
from ui.app.frame import open_page
from ui.plan.choice import choice_card
from ui.plan.plan_view import downloads_dialog, lead_of, plan_details, undrivable_notice
from ui.risk.panel import risk_panel
from ui.saving.bookmark import bookmark_of
from ui.shared.front import stale_notice
from ui.shared.maps import plan_map
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.risk import risk_of_stops
from ui.shared.steps import catch_up, refusal_notice
from ui.shared.totals import totals
from ui.shared.trouble import broken_rules, failed_orders, skipped_orders, unserved_orders
from ui.shared.vehicle_filter import vehicle_filter

workspace = open_page()
catch_up(workspace)
actions = heading("Choose a plan", lead_of(workspace))
problem, plan = require_plan(workspace)
with actions:
    page_button("adjust", "Adjust this plan")
    if st.button("Sheets and downloads", icon=":material/print:", type="primary"):
        saved_as = bookmark_of(workspace).entry
        downloads_dialog(workspace, dated_title(saved_as.name if saved_as else "", workspace.work.date))

# What comes and goes keeps a place of its own, so that the map below is never built anew.
with st.container(gap="xsmall"):
    refusal_notice()
    stale_notice(workspace)
    totals(plan, against=workspace.front[0] if workspace.work.front_is_open else None, day=problem.day)
    undrivable_notice(problem, plan)
    broken_rules(plan)
    unserved_orders(plan, problem.day)
with st.container():
    risk_panel(workspace)

choice, routes = st.columns([9, 11])
with choice.container(border=True, height="stretch", key="choice-card"):
    choice_card(workspace, problem, plan)
with routes.container(gap="xsmall"):
    vehicles = vehicle_filter(problem, plan)
    travel = workspace.source.travel if workspace.source else None
    plan_map(problem, plan, travel=travel, vehicles=vehicles, height=430, risks=risk_of_stops(workspace))

with st.container():
    failed_orders(plan)
    skipped_orders(plan, problem.day)
    drivers_panel(workspace)
plan_details(workspace, problem, plan, vehicles, workspace.work.told_plan)
