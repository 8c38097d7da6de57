"""Whole routes: locking them and swapping them."""

import streamlit as st

from solver.dispatch import lock_route, swap_routes
from solver.dispatch.edits import schedule_of, with_schedules
from solver.dispatch.locks import by_vehicle, describe_lock, locks_at
from solver.model import Plan, Problem, Route, Schedule, schedule_route
from solver.model.clock import clock_label
from ui.adjust.present import present_time_form
from ui.adjust.steps import edit_plan, step
from ui.adjust.words import price
from ui.shared.text import counted, plain, retold
from ui.shared.workspace import Workspace

_MOST_LISTED = 20


def lock_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    schedules = {schedule.vehicle.id: schedule for schedule in plan.schedules}
    if not schedules:
        st.caption("No vehicle goes out, so there is nothing to lock.")
        return
    st.caption("Locked stops keep their vehicle, sequence and times, whatever you change or search.")
    vehicle = st.selectbox("Vehicle", list(schedules), key="lock-vehicle")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        extents = _extents(schedules[vehicle])
        about = "With its first stops locked, a vehicle is on the road: it takes no new load before it reloads."
        stops = st.selectbox("Keep", list(extents), format_func=extents.__getitem__, help=about, key="lock-stops")
        st.button("Lock", "lock-route", on_click=_lock, args=(workspace, plan, vehicle, stops or None), width=104)
    present_time_form(workspace, "Lock all")
    _lock_list(workspace)


def _extents(schedule: Schedule) -> dict[int, str]:
    stops = enumerate(schedule.deliveries, start=1)
    return {0: "Whole route"} | {n: f"First {counted(n, 'stop')} ({clock_label(s.arrive_min)})" for n, s in stops}


def _lock(workspace: Workspace, plan: Plan, vehicle: str, stops: int | None) -> None:
    with step(workspace, f"Locked {'the route' if stops is None else counted(stops, 'stop')} of {vehicle}"):
        workspace.locks = tuple(by_vehicle([*workspace.locks, lock_route(plan, vehicle, stops)]).values())
        if (problem := workspace.problem) and problem.now_min:  # no lock frees what has happened
            workspace.locks = locks_at(problem, plan, problem.now_min, workspace.locks)


def unlock(workspace: Workspace, vehicles: list[str]) -> None:
    with step(workspace, f"Unlocked {vehicles[0] if len(vehicles) == 1 else counted(len(vehicles), 'vehicle')}"):
        workspace.locks = tuple(lock for lock in workspace.locks if lock.route.vehicle not in vehicles)
        if (edited := workspace.edited) and workspace.shows_edited:
            problem = workspace.under_locks(edited.problem)
            freed = [Route(route.vehicle, route.trips) for route in edited.plan.routes if route.vehicle in vehicles]
            workspace.edit(with_schedules(problem, edited.plan, [schedule_route(problem, route) for route in freed]))


def _lock_list(workspace: Workspace) -> None:
    if not (locks := by_vehicle(workspace.locks)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(len(locks), 'lock')}**", width="stretch")
        if len(locks) > 1:
            st.button("Unlock all", type="tertiary", on_click=unlock, args=(workspace, list(locks)))
    with st.container(gap=None, key="locks"):
        for number, (vehicle, lock) in enumerate(list(locks.items())[:_MOST_LISTED]):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f":material/lock: **{plain(vehicle)}** :gray[{describe_lock(lock)}]", width="stretch")
                st.button("Unlock", f"unlock-{number}", type="tertiary", on_click=unlock, args=(workspace, [vehicle]))
    if rest := list(locks)[_MOST_LISTED:]:
        chosen = st.selectbox(f"{len(rest):,} more", rest, format_func=lambda v: f"{v}: {describe_lock(locks[v])}")
        st.button("Unlock it", on_click=unlock, args=(workspace, [chosen]))


def swap_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    locks, stops = by_vehicle(problem.locks), {route.vehicle: len(route.orders) for route in plan.routes}
    free = [vehicle for vehicle in problem.day.vehicle_by_id if vehicle not in locks]
    busy = [vehicle for vehicle in free if vehicle in stops]
    if not busy or len(free) < 2:
        st.caption("A swap takes two vehicles that are not locked, and a route for at least one of them.")
        return

    def title(vehicle: str) -> str:
        return f"{vehicle} ({counted(stops[vehicle], 'stop') if vehicle in stops else 'stays in'})"

    st.caption("Each vehicle drives the other's route. One of them may be a vehicle that stays in.")
    first = st.selectbox("The route of", busy, key="swap-first")
    second = st.selectbox("Goes to", [v for v in free if v != first], key="swap-second")
    st.caption(f"Now: {plain(title(first))} and {plain(title(second))}.")
    swapped = swap_routes(problem, plan, first, second)
    st.markdown(f"**Price:** {price(swapped.cost - plan.cost, (swapped.time_h - plan.time_h) * 60)}")
    faults = [f"{v}: {fault}" for v in (first, second) for fault in schedule_of(problem, swapped, v).faults]
    arguments = (workspace, f"Swapped the routes of {first} and {second}", swap_routes, first, second)
    st.button("Swap anyway" if faults else "Swap routes", "swap-routes", on_click=edit_plan, args=arguments)
    if faults:
        st.error(f"**This breaks a rule.** {plain(retold(' '.join(faults[:3])))}", icon=":material/gpp_bad:")
