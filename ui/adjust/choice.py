"""What is chosen: the tool, one order or a group, and the vehicle that is on the phone."""

from collections.abc import Sequence

import streamlit as st

from solver.model import Plan, Problem

TOOL = "adjust-tool"
_CHOSEN = "adjust-chosen"
_VEHICLE = "adjust-chosen-vehicle"


def chosen_orders(problem: Problem) -> list[str]:
    return [order for order in st.session_state.get(_CHOSEN, ()) if order in problem.day.order_by_id]


def choose_orders(orders: Sequence[str]) -> None:
    st.session_state[_CHOSEN] = tuple(orders)
    if orders and not is_recording():
        st.session_state[TOOL] = "Move"


def chosen_vehicle(problem: Problem, plan: Plan) -> str:
    """A chosen stop brings its vehicle, which stays chosen after it."""
    order = next(iter(chosen_orders(problem)), "")
    own = (route.vehicle for route in plan.routes if order in route.orders)
    vehicle = next(own, problem.carrier_of.get(order)) or st.session_state.get(_VEHICLE)
    if vehicle not in problem.day.vehicle_by_id:
        vehicle = plan.routes[0].vehicle if plan.routes else problem.day.vehicles[0].id
    st.session_state[_VEHICLE] = vehicle
    return str(vehicle)


def choose_vehicle(vehicle: str) -> None:
    st.session_state[_VEHICLE] = vehicle
    choose_orders(())


def choose_first_tool(has_begun: bool) -> None:
    """Before anything is drawn, as the heading and the routes depend on the tool."""
    st.session_state.setdefault(TOOL, "Record" if has_begun else "Move")


def is_recording() -> bool:
    return bool(st.session_state.get(TOOL) == "Record")
