"""Several stops at once: giving a group to a vehicle, and tidying a route."""

import streamlit as st

from solver.dispatch.tidying import tidy_route
from solver.model import InputError, Plan, Problem
from solver.model.wording import some_of
from solver.planner import editing
from solver.planner.comparing import differences
from ui.adjust.choice import choose_orders
from ui.adjust.dropping import Target, answer_for, make_drop
from ui.shared.steps import refuse, step
from ui.shared.text import counted, plain, signed_money
from ui.shared.workspace import Workspace


def group_panel(workspace: Workspace, problem: Problem, plan: Plan, orders: list[str]) -> None:
    st.markdown(f"**{counted(len(orders), 'stop')} selected:** {plain(some_of(orders, 8))}")
    st.caption("Drag one of them onto a route, and all go there. Or choose the vehicle here.")
    fleet = list(problem.day.vehicle_by_id)
    vehicle = st.selectbox("Give them to", fleet, index=None, placeholder="Find a vehicle", key="group-vehicle")
    target = Target(orders, vehicle)
    answer = answer_for(workspace, target) if vehicle else {}
    if "price" in answer:
        st.markdown(f"**{plain(answer['price'])}** {answer['measure']}")
    if answer:
        st.caption(plain(f"{answer['hint']} {answer.get('late', '')}"))
    if faults := answer.get("faults"):
        st.error(plain(" ".join(faults)), icon=":material/gpp_bad:")
    with st.container(horizontal=True, gap="xsmall"):
        label, blocked = "Move anyway" if faults else "Move them", "price" not in answer
        st.button(label, "move-group", on_click=make_drop, args=(workspace, target), type="primary", disabled=blocked)
        st.button("Cancel", "clear-group", on_click=choose_orders, args=((),))


def tidy_chooser(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    if vehicles := [route.vehicle for route in plan.routes]:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
            vehicle = st.selectbox("Route", vehicles, key="tidy-vehicle")
            tidy_button(workspace, problem, plan, vehicle)


def tidy_button(workspace: Workspace, problem: Problem, plan: Plan, vehicle: str) -> None:
    about = f"Find the best sequence for the stops of {plain(vehicle)}. No order changes vehicle."
    if not st.button("Tidy this route", "tidy", about, disabled=workspace.running):
        return
    try:
        with st.spinner("Tidying…"):
            tidied = tidy_route(problem, plan, vehicle)
    except InputError as error:
        refuse(str(error))
        st.rerun()
    if tidied is plan:
        st.toast(f"No better sequence was found for {plain(vehicle)}.", icon=":material/check:")
        return
    changes = filter(None, [signed_money(tidied.cost - plan.cost), differences(problem.day, tidied, plan)])
    step(workspace, editing.take_plan, f"Tidied the route of {vehicle} ({', '.join(changes)})", tidied)
    st.rerun()
