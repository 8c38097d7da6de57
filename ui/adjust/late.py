"""Late changes. They go into the tables first; then the plan takes them in, by a fit or by a search."""

import math
from collections.abc import Iterator

import streamlit as st

from solver.dispatch import carry_locks, carry_over, fit_changes
from solver.dispatch.changes import TableChanges
from solver.dispatch.locks import broken_locks, by_vehicle, cut_short, time_reached
from solver.dispatch.table_changes import cancel_orders, start_no_earlier, take_vehicle_out
from solver.exports.maps.data import order_title
from solver.model import Day, Lock, Plan, Problem
from solver.model.clock import clock_label
from solver.tables import build_day
from solver.travel.source import build_travel
from solver.wording import some_of
from ui.adjust.new_order import new_order_button
from ui.adjust.routes import unlock
from ui.adjust.steps import note_search, plan_before, step
from ui.shared.navigation import go_to, page_button
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def late_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    if (day := workspace.report.day) is None:
        st.caption("Fix the tables first.")
        return
    st.caption("Make all the changes that you know of. Then fit them into this plan, or search again from it.")
    new_order_button(workspace)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        orders = st.multiselect(
            "Cancel orders",
            list(day.order_by_id),
            format_func=lambda order: order_title(day.order_by_id[order]),
            placeholder="Find orders",
            key="cancel-orders",
        )
        label = "Cancel it" if len(orders) == 1 else "Cancel them"
        st.button(label, "cancel", disabled=not orders, on_click=_cancel, args=(workspace, orders), width=112)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        vehicle = st.selectbox("Take a vehicle out", list(day.vehicle_by_id), None, placeholder="Find one", key="out")
        lock = by_vehicle(workspace.locks).get(vehicle or "")
        under_way = lock if lock and lock.stops is not None else None
        arguments = (workspace, vehicle, under_way)
        st.button("Take out", "take-out", disabled=not vehicle, on_click=_take_out, args=arguments, width=112)
    if vehicle:
        st.caption(_outcome_of_taking_out(day, vehicle, lock))


def _outcome_of_taking_out(day: Day, vehicle: str, lock: Lock | None) -> str:
    if lock and lock.stops is not None:
        return (
            f"It is on the road, so it keeps its {counted(lock.stops, 'locked stop')} and does no more."
            " Its other orders go out from the depot again."
        )
    pinned = sum(order.vehicle == vehicle for order in day.orders)
    outcome = "It leaves today's fleet" + (", its lock is released," if lock else "") + " and its orders go to others."
    return outcome + (f" {counted(pinned, 'order')} will no longer be pinned to it." if pinned else "")


def _cancel(workspace: Workspace, orders: list[str]) -> None:
    with step(workspace, f"Cancelled {'order' if len(orders) == 1 else 'orders'} {some_of(orders)}"):
        workspace.tables = cancel_orders(workspace.tables, orders)
        st.session_state["cancel-orders"] = []


def _take_out(workspace: Workspace, vehicle: str, under_way: Lock | None) -> None:
    with step(workspace, f"Took {vehicle} out"):
        if under_way:
            workspace.locks = tuple(by_vehicle([*workspace.locks, cut_short(under_way)]).values())
        else:
            workspace.tables, _ = take_vehicle_out(workspace.tables, vehicle)
        st.session_state["out"] = None


def pending_notice(workspace: Workspace, problem: Problem, plan: Plan) -> bool:
    """Lists what the plan has yet to take in, with the two ways to do so. False if there is nothing."""
    if workspace.running:
        st.info("A search is under way. Its plans will take the place of this one.", icon=":material/hourglass_top:")
        return False
    clashes = broken_locks(plan, problem.locks)
    if not workspace.stale and not clashes:
        return False
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="stale"):
        if (day := workspace.report.day) is None:
            fault = plain(workspace.report.faults[0])
            st.markdown(f"**The tables have changed, and need fixing.** {fault}", width="stretch")
            page_button("orders", "Fix the tables")
            return True
        news = " ".join([*_day_news(workspace, problem.day, day), *map(_clash, clashes[:3])])
        st.markdown(
            f"**Not in this plan yet.** {plain(news or 'Details in the tables have changed.')}", width="stretch"
        )
        about = "At once, and no other order changes vehicle."
        fit = st.button("Fit them in", "fit", about, type="primary", icon=":material/compress:")
        search_button(workspace, plan)
        if foreign := [lock.route.vehicle for lock in clashes if not _ends_early(lock)]:
            st.button("Unlock them", on_click=unlock, args=(workspace, foreign))
    if fit:
        with step(workspace, "Fitted the changes in"):
            _fit(workspace, plan)
        st.rerun()
    return True


def _day_news(workspace: Workspace, then: Day, now: Day) -> Iterator[str]:
    orders = TableChanges.between(then.order_by_id, now.order_by_id)
    fleet = TableChanges.between(then.vehicle_by_id, now.vehicle_by_id)
    titles = ("New order", "Cancelled order", "Changed order", "New vehicle", "Removed vehicle", "Changed vehicle")
    for title, ids in zip(titles, (*orders, *fleet), strict=True):
        if ids:
            yield f"{title}{'s' * (len(ids) > 1)}: {some_of(ids)}."
    for name in workspace.changes_since(workspace.source):
        if name not in ("orders", "fleet"):
            yield f"The {name} has changed."
    yield from carry_locks(workspace.locks, now)[1]


def _ends_early(lock: Lock) -> bool:
    return lock.stops is None and lock.route.left_at_min is not None


def _clash(lock: Lock) -> str:
    if _ends_early(lock):
        return f"{lock.route.vehicle} ends its day after {counted(len(lock.route.orders), 'stop')}."
    return f"{lock.route.vehicle} is locked to the route that it has in another plan."


def _fit(workspace: Workspace, plan: Plan) -> None:
    with st.spinner("Fitting the changes in…"):
        day = build_day(workspace.tables)
        workspace.locks, _ = carry_locks(workspace.locks, day)
        problem = Problem(day, build_travel(day, workspace.travel), workspace.time_measure, workspace.locks)
        workspace.edit(fit_changes(problem, plan), problem)


def past_notice(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    """A plan knows no present time, so a late order may go to a spare vehicle that should have left an hour ago."""
    now, before = time_reached(plan, problem.locks), plan_before(workspace)
    if now is None or before is None or workspace.running:
        return
    now = math.floor(now)
    gone = {*by_vehicle(problem.locks), *(s.vehicle.id for s in before.schedules if s.depart_min < now)}
    too_early = [s.vehicle.id for s in plan.schedules if s.depart_min < now and s.vehicle.id not in gone]
    if not too_early:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="stale"):
        words = (
            f"**By the locks it is {clock_label(now)} or later,** but {plain(some_of(too_early))} would leave earlier."
        )
        st.markdown(words, width="stretch")
        about = "Moves the shift start of every vehicle still at the depot, in today's fleet table."
        pressed = st.button(f"Leave from {clock_label(now)} on", "not-before", about)
    if pressed:
        at_depot = [vehicle for vehicle in problem.day.vehicles if vehicle.id not in gone]
        with step(workspace, f"Moved the shift starts at the depot to {clock_label(now)}"):
            workspace.tables = start_no_earlier(workspace.tables, at_depot, now)
            _fit(workspace, plan)
        st.rerun()


def search_button(workspace: Workspace, plan: Plan) -> None:
    around = f", around its {counted(len(workspace.locks), 'lock')}" if workspace.locks else ""
    about = f"Search from this plan{around}. Any order that is not locked may move."
    blocked = workspace.running or workspace.report.day is None
    if st.button("Search again", "search-again", about, icon=":material/play_arrow:", disabled=blocked):
        workspace.start_run(start=lambda problem: carry_over(problem, plan.routes))
        note_search(workspace)
        go_to("solve")
