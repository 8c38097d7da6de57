"""The Explain tab: the day in two sentences, and two plans side by side."""

import pandas as pd
import streamlit as st

from solver.dispatch.changes import late_stops, reassignments
from solver.dispatch.insights import cheapest_on_time, least_late, spread_of_hours
from solver.exports.figures import Figure, compare_figures
from solver.exports.outcomes import failed_stops, served_stops
from solver.model import MAXIMUM_MEASURES, Day, Plan
from solver.model.clock import clock_label
from solver.planner import editing
from solver.planner.choosing import balanced
from solver.store.units import saved_units
from ui.shared.steps import step
from ui.shared.text import and_list, counted, distance, money, plain, signed, signed_money, span_text, time_text
from ui.shared.trade_offs import compared
from ui.shared.workspace import Workspace


def explain_panel(workspace: Workspace, plan: Plan, before: Plan | None, own: Plan | None = None) -> None:
    """`before` is the plan that this one was edited from, and `own` the firm's own routes."""
    day = editing.shown(workspace.work)[0].day
    hours, lateness = st.columns(2, border=True)
    with hours:
        st.markdown(f"**Hours between drivers**  \n{_spread(plan)}")
    with lateness, st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if workspace.work.has_begun and not workspace.work.front_is_open:
            st.markdown(f"**So far**  \n{_so_far(plan)}")
        else:
            _on_time(workspace, day, plan)
    _comparison(workspace, day, plan, before, own)


def _spread(plan: Plan) -> str:
    if (spread := spread_of_hours(plan)) is None:
        return "No vehicle goes out."
    longest, shortest = (f"{plain(s.vehicle.id)} works {span_text(s.hours('duration'))}" for s in spread[1::-1])
    if len(plan.schedules) == 1:
        return f"Only one goes out: {longest}."
    uneven = spread.gap_h > spread.mean_h / 2 and plan.time_measure not in MAXIMUM_MEASURES
    hint = " To even out the day, measure time as the longest day, on the Solve page." if uneven else ""
    return (
        f"{longest} and {shortest}: {span_text(spread.gap_h)} apart, around a mean of {span_text(spread.mean_h)}.{hint}"
    )


def _so_far(plan: Plan) -> str:
    served, failed = served_stops(plan.schedules), failed_stops(plan.schedules)
    done = [stop for stop in served if stop.is_over]
    late = sum(stop.late_min > 0 for stop in done)
    parts = (
        f"{counted(len(done), 'order')} done" + f" ({late:,} late)" * bool(late),
        *[f"{len(failed):,} failed"] * bool(failed),
        f"{len(served) - len(done):,} still to do",
    )
    return f"{and_list(parts)}."


def _on_time(workspace: Workspace, day: Day, plan: Plan) -> None:
    if not (front := workspace.front) or not workspace.work.front_is_open:
        return
    place = cheapest_on_time(front)
    if place is None:
        place = least_late(front)
        words = (
            f"Every plan found has a late stop; plan {place + 1} has the fewest ({late_stops(front[place]):,})."
            " A higher cost per late minute, or a hard limit on lateness, would help."
        )
    elif front[place] is plan:
        words = "This is the cheapest plan found with nobody late."
    else:
        trade = plain(compared(day, front[place], plan, "this one"))
        words = f"Plan {place + 1} is the cheapest with nobody late: {trade[0].lower()}{trade[1:]}"
    st.markdown(f"**Nobody late**  \n{words}", width="stretch")
    if front[place] is not plan:
        st.button(f"Show plan {place + 1}", on_click=step, args=(workspace, editing.choose, place))


def _comparison(workspace: Workspace, day: Day, plan: Plan, before: Plan | None, own: Plan | None) -> None:
    others = {"Your routes": own} if own else {}
    others |= {"The plan before the changes": before} if before else {}
    others |= {"Your edited plan": workspace.work.edited.plan} if workspace.work.edited else {}
    if workspace.work.front_is_open:
        others |= {f"Plan {number}": other for number, other in enumerate(workspace.front, start=1)}
    others = {name: other for name, other in others.items() if other is not plan}
    if not others:
        return

    def title(name: str) -> str:
        return f"{name} · {money(others[name].cost)} · {time_text(others[name].time_h, others[name].time_measure)}"

    # The cheapest plan's neighbour is nearly the same plan, so it is first set against the balanced one.
    middle = f"Plan {balanced(workspace.front) + 1}" if workspace.front else ""
    first = list(others).index(middle) if middle in others and not own and before is plan is workspace.front[0] else 0
    name = st.selectbox("Compare this plan with", list(others), first, title, width=420)
    that = name if name.startswith(("Plan", "Your routes")) else "That plan"
    figures, orders = st.columns([3, 2])
    rows = [_row(figure) for figure in compare_figures(day, others[name], plan)]
    columns = [that, "This plan", "Difference"]
    aligned = {column: st.column_config.TextColumn(alignment="right") for column in columns}
    frame = pd.DataFrame(rows, columns=[" ", *columns])
    figures.dataframe(frame, hide_index=True, height="content", column_config=aligned)
    moved = reassignments(day, others[name], plan)
    if not moved:
        orders.markdown("Every order is on the same vehicle in both.")
    else:
        orders.markdown(f"**{counted(len(moved), 'order')}** on another vehicle.")
        frame = pd.DataFrame(moved, columns=["Order", that, "This plan"]).fillna("On no route")
        orders.dataframe(frame, hide_index=True, height=min(416, 35 * len(moved) + 38))


def _row(figure: Figure) -> tuple[str, str, str, str]:
    if figure.unit == "clock":
        change = f"{signed(figure.change, ',.0f')} min"
        return figure.name, clock_label(figure.first), clock_label(figure.second), change
    if figure.unit == "money":
        return figure.name, money(figure.first), money(figure.second), signed_money(figure.change)
    if figure.unit == "km":
        units = saved_units()
        change = f"{signed(units.in_distance_unit(figure.change), ',.1f')} {units.distance_unit}"
        return figure.name, distance(figure.first), distance(figure.second), change
    layout, unit = (",.2f", " h") if figure.unit == "hours" else (",.0f", "")
    first, second = (format(value, layout) + unit for value in (figure.first, figure.second))
    return figure.name, first, second, signed(figure.change, layout) + unit
