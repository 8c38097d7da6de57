"""Picking an order, on the map or in a table."""

import math

import pandas as pd
import streamlit as st

from solver.dispatch.locks import fixed_orders
from solver.exports.maps.data import window_text
from solver.model import Plan, Problem
from solver.model.clock import clock_label
from ui.shared.maps import MapClick, plan_map
from ui.shared.vehicle_filter import vehicle_filter
from ui.shared.workspace import Workspace

HEIGHT = 430
TOOL = "adjust-tool"
_PICKED = "adjust-picked"


def picked_order(problem: Problem) -> str | None:
    order = st.session_state.get(_PICKED)
    return order if order in problem.day.order_by_id else None


def pick_order(order: str | None) -> None:
    st.session_state[_PICKED] = order


def _show_order(order: str) -> None:
    pick_order(order)
    st.session_state[TOOL] = "Move"


def routes_view(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    def clicked(click: MapClick) -> None:
        if click.order:
            _show_order(click.order)

    with st.container(horizontal=True, gap="xsmall"):
        view = st.segmented_control(
            "View", ["Map", "Table"], default="Map", required=True, key="adjust-view", label_visibility="collapsed"
        )
        vehicles = vehicle_filter(problem, plan)
    if view == "Map":
        travel = workspace.source.travel if workspace.source else None
        plan_map(problem, plan, "adjust-map", travel, vehicles, picked_order(problem) or "", HEIGHT, clicked)
    else:
        _stops_table(problem, plan, vehicles)


def _stops_table(problem: Problem, plan: Plan, vehicles: list[str]) -> None:
    held = {order: "Aboard" for lock in problem.locks for order in lock.aboard}
    held |= {order: "Locked" for lock in problem.locks for order in fixed_orders(lock)}
    unserved = [problem.day.order_by_id[entry.order] for entry in plan.unserved if not vehicles]
    rows = [("Unserved", "", order.id, order.name, "", window_text(order), "", "") for order in unserved]
    for schedule in plan.schedules:
        if vehicles and schedule.vehicle.id not in vehicles:
            continue
        for number, stop in enumerate(schedule.deliveries, start=1):
            if order := stop.order:
                place = f"{number} · trip {stop.trip + 1}" if len(schedule.route.trips) > 1 else str(number)
                late = f"{math.ceil(stop.late_min):,} min" if stop.late_min else ""
                times = (clock_label(stop.arrive_min), window_text(order), late)
                rows.append((schedule.vehicle.id, place, order.id, order.name, *times, held.get(order.id, "")))
    frame = pd.DataFrame(rows, columns=["Vehicle", "Stop", "Order", "Name", "Arrives", "Window", "Late", "Lock"])

    def selected() -> None:
        for row, _ in st.session_state["adjust-table"].selection.cells[:1]:
            _show_order(rows[row][2])
        # The marked cell would stay behind when its order moves.
        st.session_state["adjust-table"] = {"selection": {"cells": []}}

    frame.loc[frame["Order"] == picked_order(problem), "Vehicle"] = "▶ " + frame["Vehicle"]
    st.dataframe(
        frame[[name for name in frame if frame[name].ne("").any()]],
        height=HEIGHT,
        hide_index=True,
        key="adjust-table",
        on_select=selected,
        selection_mode="single-cell",
    )
