"""The choice of vehicles to show, which all pages share."""

import streamlit as st

from solver.model import Plan, Problem
from ui.shared.fields import bound


def vehicle_filter(problem: Problem, plan: Plan) -> list[str]:
    """The vehicles to show; none means all. The choice lasts from plan to plan, for those that are used."""
    used = [schedule.vehicle.id for schedule in plan.schedules]
    shown = [vehicle for vehicle in st.session_state.get("vehicles-shown", []) if vehicle in used]
    field = bound("vehicle-filter", shown, lambda vehicles: st.session_state.update({"vehicles-shown": vehicles}))
    st.multiselect("Vehicles to show", used, placeholder="All vehicles", label_visibility="collapsed", **field)
    return shown
