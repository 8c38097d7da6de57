"""The chosen plan, in detail."""

import streamlit as st

from solver.inputs.tables import undrivable
from solver.model import Plan, Problem
from ui.plan.downloads import downloads_panel
from ui.plan.explain import explain_panel
from ui.plan.own_routes import own_plan
from ui.shared.finder import order_finder
from ui.shared.maps import plan_map
from ui.shared.navigation import page_button
from ui.shared.risk import risk_of_stops
from ui.shared.route_tables import fleet_table, stops_table
from ui.shared.text import plain, retold
from ui.shared.timeline import timeline
from ui.shared.vehicle_filter import vehicle_filter, with_vehicle_of
from ui.shared.workspace import Workspace

_LAST_FOUND = "plan-details-found"


def lead_of(workspace: Workspace) -> str:
    """What stands under the page's title."""
    if workspace.problem is None:
        return ""
    compared = workspace.work.front_is_open and workspace.plan is not workspace.front[0]
    changes = " · Coloured figures compare this plan with the cheapest" if compared else ""
    return f"Distances: {plain(workspace.problem.travel.label)}{changes}"


@st.dialog("Driver sheets and downloads", width="large")
def downloads_dialog(workspace: Workspace, day_name: str) -> None:
    if workspace.problem and workspace.plan:
        if workspace.stale:
            st.warning("This plan is out of date: these files show the day as it was when the plan was made.")
        downloads_panel(workspace, workspace.problem, workspace.plan, day_name)


def undrivable_notice(problem: Problem, plan: Plan) -> None:
    if findings := undrivable(problem, plan):
        with st.container(horizontal=True, vertical_alignment="center", key="undrivable"):
            words = plain(retold("\n".join(findings)))
            st.markdown(f":material/warning: **Check this plan before you use it.** {words}", width="stretch")
            page_button("orders", "Check the tables")


def map_card(workspace: Workspace, problem: Problem, plan: Plan) -> tuple[list[str], str]:
    """Gives the vehicles to show, where none means all, and the order that was found."""
    with st.container(horizontal=True, gap="xsmall", key="map-bar"):
        found = order_finder(problem.day)
        vehicles = with_vehicle_of(found, plan, vehicle_filter(problem, plan))
    travel = workspace.source.travel if workspace.source else None
    plan_map(problem, plan, travel=travel, vehicles=vehicles, found=found, height=None, risks=risk_of_stops(workspace))
    return vehicles, found


def plan_details(workspace: Workspace, problem: Problem, plan: Plan, vehicles: list[str], found: str) -> None:
    """Only the open tab is drawn. Finding an order opens the timeline."""
    before = workspace.work.told_plan
    if found and found != st.session_state.get(_LAST_FOUND):
        st.session_state["plan-details"] = "Timeline"
    st.session_state[_LAST_FOUND] = found
    names = ["Timeline", "Vehicles", "Stops", "Explain"]
    by_clock, by_vehicle, by_stop, explained = st.tabs(names, key="plan-details", on_change="rerun")
    if by_clock.open:
        with by_clock:
            timeline(problem, plan, vehicles, risks=risk_of_stops(workspace), told=before, found=found)
    if by_vehicle.open:
        with by_vehicle:
            fleet_table(problem, plan, vehicles)
    if by_stop.open:
        schedules = {each.vehicle.id: each for each in plan.schedules if not vehicles or each.vehicle.id in vehicles}
        with by_stop:
            if vehicle := st.selectbox("Vehicle", list(schedules), width=300, key="stops-of"):
                stops_table(problem, schedules[vehicle])
    if explained.open:
        with explained:
            explain_panel(workspace, plan, before, own_plan(workspace))
