import streamlit as st

from solver.store.dates import dated_title
from ui.adjust.insights import drivers_panel
from ui.app.frame import open_page
from ui.plan.choice import choice_card
from ui.plan.plan_view import downloads_dialog, lead_of, map_card, plan_details, undrivable_notice
from ui.publish.buttons import publication_bar, publish_button
from ui.risk.panel import risk_panel
from ui.saving.bookmark import bookmark_of
from ui.shared.followed import followed_day
from ui.shared.front import stale_notice
from ui.shared.navigation import heading, page_button, require_plan
from ui.shared.steps import catch_up, refusal_notice
from ui.shared.totals import totals
from ui.shared.trouble import broken_rules, failed_orders, skipped_orders, unserved_orders

workspace = open_page()
catch_up(workspace)
# The style sheet fits this part to the window, so that the totals, the front and the map are in view together.
first_screen = st.container(gap="xsmall", key="first-screen")
with first_screen:
    actions = heading("Choose a plan", lead_of(workspace))
problem, plan = require_plan(workspace)
with actions:
    page_button("adjust", "Adjust this plan")
    if not followed_day(workspace):
        publish_button(workspace)
    if st.button("Sheets and downloads", icon=":material/print:", type="primary"):
        saved_as = bookmark_of(workspace).entry
        downloads_dialog(workspace, dated_title(saved_as.name if saved_as else "", workspace.work.date))

with first_screen:
    totals(plan, against=workspace.front[0] if workspace.work.front_is_open else None, day=problem.day)
    # What comes and goes keeps a place of its own, so that the map below is never built anew.
    with st.container(gap="xxsmall", key="plan-notices"):
        refusal_notice()
        publication_bar(workspace)
        stale_notice(workspace)
        undrivable_notice(problem, plan)
        broken_rules(plan)
        unserved_orders(plan, problem.day)
    choice, routes = st.columns(2, gap="xsmall")
    with choice.container(border=True, height="stretch", key="choice-card"):
        choice_card(workspace, problem, plan)
    with routes.container(gap="xsmall"):
        vehicles, found = map_card(workspace, problem, plan)
    with st.container():
        risk_panel(workspace)

with st.container():
    failed_orders(plan)
    skipped_orders(plan, problem.day)
    drivers_panel(workspace)
plan_details(workspace, problem, plan, vehicles, found)
