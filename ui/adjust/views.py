"""The routes, on the map and the timeline or in a table."""

import math

import pandas as pd
import streamlit as st

from solver.exports.itinerary import visits_of
from solver.exports.maps.data import window_text
from solver.exports.outcomes import left_out
from solver.model import Plan, Problem
from solver.model.clock import clock_label
from ui.adjust.choice import choose_orders, chosen_orders
from ui.adjust.editor import route_editor
from ui.shared.route_tables import state_text
from ui.shared.vehicle_filter import vehicle_filter, with_vehicle_of
from ui.shared.workspace import Workspace

_TABLE_HEIGHT = 554


def view_choice(problem: Problem, plan: Plan) -> tuple[bool, list[str]]:
    """Whether to show the table, and which vehicles; none means all."""
    with st.container(horizontal=True, gap="xsmall"):
        view = st.segmented_control(
            "View", ["Map", "Table"], default="Map", required=True, key="adjust-view", label_visibility="collapsed"
        )
        vehicles = vehicle_filter(problem, plan)
    return view == "Table", with_vehicle_of(next(iter(chosen_orders(problem)), ""), plan, vehicles)


def routes_view(workspace: Workspace, problem: Problem, plan: Plan, as_table: bool, vehicles: list[str]) -> None:
    if as_table:
        _stops_table(problem, plan, vehicles)
    else:
        route_editor(workspace, problem, plan, vehicles)


def _stops_table(problem: Problem, plan: Plan, vehicles: list[str]) -> None:
    held = {order: "Locked" for hold in problem.holds.values() for order in hold.orders}
    held |= dict.fromkeys(problem.carrier_of, "Aboard")
    unserved = [problem.day.order_by_id[entry.order] for entry in left_out(problem.day, plan) if not vehicles]
    rows = [("On no route", "", order.id, order.name, "", window_text(order), "", "") for order in unserved]
    for schedule in plan.schedules:
        if vehicles and schedule.vehicle.id not in vehicles:
            continue
        for visit in visits_of(problem, schedule):
            order, stop = visit.order, visit.stop
            place = f"{visit.number} · trip {visit.trip}" if len(schedule.route.trips) > 1 else str(visit.number)
            late = f"{math.ceil(stop.late_min):,} min" if stop.late_min else ""
            times = (clock_label(stop.arrive_min), window_text(order), late)
            state = state_text(visit) or held.get(order.id, "")
            rows.append((schedule.vehicle.id, place, order.id, order.name, *times, state))
    frame = pd.DataFrame(rows, columns=["Vehicle", "Stop", "Order", "Name", "Arrives", "Window", "Late", "State"])

    def selected() -> None:
        for row, _ in st.session_state["adjust-table"].selection.cells[:1]:
            choose_orders([rows[row][2]])
        # The marked cell would stay behind when its order moves.
        st.session_state["adjust-table"] = {"selection": {"cells": []}}

    if problem.now_min:  # at the far end it would be out of view
        frame.insert(3, "State", frame.pop("State"))
    frame.loc[frame["Order"].isin(chosen_orders(problem)), "Vehicle"] = "▶ " + frame["Vehicle"]
    st.dataframe(
        frame[[name for name in frame if frame[name].ne("").any()]],
        height=_TABLE_HEIGHT,
        hide_index=True,
        key="adjust-table",
        on_select=selected,
        selection_mode="single-cell",
    )
