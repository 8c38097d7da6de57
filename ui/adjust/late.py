"""Late changes. They go into the tables first; then the plan takes them in, by a fit or by a search."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from solver.dispatch import carry_locks, carry_over, fit_changes
from solver.dispatch.changes import TableChanges
from solver.dispatch.locks import broken_locks, by_vehicle, cut_short, locks_at, stops_made
from solver.dispatch.table_changes import cancel_orders, take_vehicle_out
from solver.exports.maps.data import order_title
from solver.inputs.tables import build_day
from solver.model import Day, InputError, Lock, Plan, Problem
from solver.model.wording import some_of
from solver.travel.own_distances import find_gaps
from solver.travel.source import build_travel
from ui.adjust.new_order import new_order_button
from ui.adjust.present import present_time_form
from ui.adjust.routes import unlock
from ui.adjust.steps import note_search, step
from ui.shared.navigation import go_to, page_button
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def late_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    if (day := workspace.report.day) is None:
        st.caption("Fix the tables first.")
        return
    st.caption("Make all the changes that you know of. Then fit them into this plan, or search again from it.")
    present_time_form(workspace, "Set")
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
        st.button(label, "cancel", disabled=not orders, on_click=_cancel, args=(workspace, orders), width=104)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        vehicle = st.selectbox("Take a vehicle out", list(day.vehicle_by_id), None, placeholder="Find one", key="out")
        lock = by_vehicle(workspace.locks).get(vehicle or "")
        under_way = lock if lock and stops_made(lock) else None
        arguments = (workspace, vehicle, under_way)
        st.button("Take out", "take-out", disabled=not vehicle, on_click=_take_out, args=arguments, width=104)
    if vehicle:
        st.caption(_outcome_of_taking_out(day, vehicle, lock))


def _outcome_of_taking_out(day: Day, vehicle: str, lock: Lock | None) -> str:
    if lock and stops_made(lock):
        return (
            f"It is on the road, so it keeps its {counted(stops_made(lock), 'locked stop')} and does no more."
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
        if gaps := _matrix_gaps(workspace, day):
            st.markdown(f"**Distances are missing.** {plain(gaps)}", width="stretch")
            filled = replace(workspace.travel, fill_missing=True)
            st.button("Estimate them", type="primary", on_click=setattr, args=(workspace, "travel", filled))
            page_button("roads", "Upload another matrix")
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


def _matrix_gaps(workspace: Workspace, day: Day) -> str:
    """A late order is seldom in the user's own matrix."""
    travel = workspace.travel
    if travel.source == "matrix" and travel.matrix and not travel.fill_missing:
        with suppress(InputError):  # a fit or a search names such a fault itself
            return find_gaps(day, travel.matrix).text
    return ""


def _day_news(workspace: Workspace, then: Day, now: Day) -> Iterator[str]:
    orders = TableChanges.between(then.order_by_id, now.order_by_id)
    fleet = TableChanges.between(then.vehicle_by_id, now.vehicle_by_id)
    titles = ("New order", "Cancelled order", "Changed order", "New vehicle", "Removed vehicle", "Changed vehicle")
    for title, ids in zip(titles, (*orders, *fleet), strict=True):
        if ids:
            yield f"{title}{'s' * (len(ids) > 1)}: {some_of(ids)}."
    for name in workspace.changes_since(workspace.source):
        if name not in ("orders", "fleet"):
            yield f"Changed: the {name}."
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
        before, now_min = workspace.problem, workspace.now_min
        if before and workspace.plan_has_begun:
            workspace.locks = locks_at(before, plan, now_min, workspace.locks)
        workspace.locks, _ = carry_locks(workspace.locks, day, now_min)
        # A plan that was made safer has a margin of its own.
        margin_min = before.margin_min if before and workspace.shows_edited else workspace.margin_min
        travel = build_travel(day, workspace.travel)
        problem = Problem(day, travel, workspace.time_measure, workspace.locks, margin_min, now_min)
        workspace.edit(fit_changes(problem, plan), problem)


def search_button(workspace: Workspace, plan: Plan) -> None:
    around = f", around its {counted(len(workspace.locks), 'lock')}" if workspace.locks else ""
    about = f"Search from this plan{around}. Any order that is not locked may move."
    blocked = workspace.running or workspace.report.day is None
    if st.button("Search again", "search-again", about, icon=":material/play_arrow:", disabled=blocked):
        workspace.start_run(start=lambda problem: carry_over(problem, plan.routes))
        note_search(workspace)
        go_to("solve")
