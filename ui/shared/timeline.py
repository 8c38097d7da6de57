"""Each vehicle's day along the clock. It is plain HTML, which a browser redraws far quicker than a chart."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import streamlit as st

from solver.analysis.risk import StopRisk
from solver.exports.direction import isolated
from solver.exports.itinerary import trip_count
from solver.exports.maps.data import kept_locks, order_title
from solver.exports.maps.palette import vehicle_colours
from solver.exports.outcomes import has_stopped
from solver.model import Plan, Problem, Schedule, StopState
from solver.model.clock import clock_label
from ui.shared.charts import clock_ticks
from ui.shared.risk import stop_risk_text
from ui.shared.text import attribute, markup, plain
from ui.shared.timeline_spans import Span, spans_of

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
# On one page of the timeline.
MOST_ROWS = 15
MOST_STOPS = 400
# Each sign of the key, in its order, with its classes in the style sheet.
LOOKS = {
    "Driving": "driving",
    "Set-up": "setup",
    "Service": "service",
    "Waiting": "waiting",
    "Waiting for goods": "goods",
    "Break": "break",
    "Reload": "reload",
    "Late": "late",
    "Fragile: may be late": "service fragile",
    "Ends at its last stop": "open-end",
    "Rush hour": "rush",
    "Done": "service over done",
    "Assumed done": "service over",
    "Failed": "over failed",
    "In vain": "in-vain",
    "Broken down": "breakdown",
    "As the driver was told": "told",
}
_OUTCOMES = {StopState.DONE: "Done", StopState.ASSUMED: "Assumed done", StopState.FAILED: "Failed"}
_BEFORE_LEAVING_MIN = 20  # as much of a wait for the first trip's goods as must be in view
_ROOM_FOR_NOW = 9  # percent of the width, on each side of the present time's label

Risks = Mapping[str, StopRisk]


def timeline(
    problem: Problem,
    plan: Plan,
    vehicles: Collection[str] = (),
    key: str = "timeline",
    risks: Risks | None = None,
    told: Plan | None = None,
    found: str = "",
    remarks: Mapping[str, str] | None = None,
) -> None:
    """It turns to the page of the `found` order, and marks it."""
    pages = _pages([each for each in plan.schedules if not vehicles or each.vehicle.id in vehicles])
    if not pages:
        st.caption("No vehicle leaves the depot.")
        return
    holding = (number for number, rows in enumerate(pages, 1) if any(found in each.route.orders for each in rows))
    found_on = next(holding, None)
    chart, page = st.container(key=key), 1
    if len(pages) > 1:
        # A new key starts the pager anew, on the found order's page.
        page = st.pagination(len(pages), default=found_on or 1, key=f"{key}-page-of-{len(pages)}-{found_on}-{found}")
    drawn = timeline_html(problem, plan, pages[page - 1], risks, told=told, found=found, remarks=remarks)
    chart.html(f"<style>{STYLE}</style>{drawn}")
    if found and not found_on:
        chart.caption(f"{plain(order_title(problem.day.order_by_id[found]))} is on no route, so it has no time here.")


class _Clock:
    """The span of the day that is in view."""

    def __init__(
        self, schedules: Sequence[Schedule], spans: Sequence[Sequence[Span]], told: Collection[Schedule]
    ) -> None:
        driven = [(schedule, own) for schedule, own in zip(schedules, spans, strict=True) if own]
        starts = [max(own[0].start_min, schedule.depart_min - _BEFORE_LEAVING_MIN) for schedule, own in driven]
        starts += [schedule.depart_min for schedule in told]
        ends = [schedule.end_min for schedule, _ in driven] + [schedule.end_min for schedule in told]
        first = min(starts or [schedule.depart_min for schedule in schedules], default=0.0)
        last = max(ends, default=first + 480)
        margin = max(last - first, 30) / 50
        self.first, self.last = first - margin, last + 2 * margin

    def across(self, minute: float) -> float:
        """In percent of the width."""
        return min(100.0, max(0.0, 100 * (minute - self.first) / (self.last - self.first)))

    def block(self, look: str, start_min: float, end_min: float, attributes: str = "") -> str:
        left, right = self.across(start_min), self.across(end_min)
        look += " tip-leftwards" * (left > 60)
        return f'<i class="{look}" style="left:{left:.2f}%;width:{right - left:.2f}%"{attributes}></i>'

    def ticks(self, most: int) -> list[float]:
        minutes = (60 * hours for hours in clock_ticks(self.first / 60, self.last / 60, most)["tickvals"])
        return [minute for minute in minutes if self.first <= minute <= self.last]


def timeline_html(
    problem: Problem,
    plan: Plan,
    schedules: Sequence[Schedule],
    risks: Risks | None = None,
    most_ticks: int = 12,
    told: Plan | None = None,
    found: str = "",
    remarks: Mapping[str, str] | None = None,
) -> str:
    """A row for each of `schedules`, which are the plan's own or those of idle vehicles.

    Once the day has begun, each has its route of the `told` plan as a thin line below it.
    `remarks` are HTML by vehicle, for a column after the rows.
    """
    colours, shown = vehicle_colours(problem.day), {schedule.vehicle.id for schedule in schedules}
    locked = {lock.route.vehicle for lock in kept_locks(problem, plan)}
    spans = [list(spans_of(problem, schedule)) for schedule in schedules]
    told_routes = told.schedules if told and problem.now_min else ()
    ghosts = {each.vehicle.id: each for each in told_routes if each.vehicle.id in shown}
    clock, signs, rows = _Clock(schedules, spans, ghosts.values()), set[str](), []

    def block(span: Span) -> str:
        risk = risks.get(span.order) if risks else None
        sign = _OUTCOMES.get(span.state) or ("Fragile: may be late" if risk and risk.fragile else span.kind)
        signs.update((sign, span.kind))
        look = f"service {LOOKS[sign]}" if span.state is StopState.FAILED else LOOKS[sign]
        look += " fixed" * (span.state is not StopState.PLANNED)
        look += " found" * (bool(found) and span.order == found)
        tip = _tip(span) + (f"\n{stop_risk_text(risk)}" if risk else "")
        order = f' data-order="{attribute(span.order)}"' if span.order else ""
        return clock.block(look, span.start_min, span.end_min, f'{order} data-tip="{markup(tip)}"')

    for schedule, own in zip(schedules, spans, strict=True):
        vehicle, blocks = schedule.vehicle, "".join(map(block, own))
        stopped = has_stopped(problem, vehicle.id)
        if own and not vehicle.returns_to_depot and not stopped:
            signs.add("Ends at its last stop")
            blocks += clock.block("open-end", schedule.end_min, schedule.end_min)
        if vehicle.id in ghosts:
            signs.add("As the driver was told")
            blocks += _ghost(clock, ghosts[vehicle.id])
        notes = " <em>(breaks a rule)</em>" * bool(schedule.faults)
        if vehicle.driver:
            notes = (
                f' <small title="{attribute(vehicle.driver_phone)}">{markup(isolated(vehicle.driver))}</small>{notes}'
            )
        notes += " <em>(stopped)</em>" if stopped else " <small>(stays in)</small>" * (not own)
        notes += " <small>(locked)</small>" * (vehicle.id in locked)
        trips = trip_count(problem, schedule) if own else 0
        reloads = " data-may-reload" * (trips < vehicle.max_trips)
        row = f'<div data-vehicle="{attribute(vehicle.id)}"{reloads} style="color:{colours[vehicle.id]}">{blocks}</div>'
        remark = f"<section>{remarks[vehicle.id]}</section>" if remarks else ""
        rows.append(f"<b>{markup(isolated(vehicle.id))}{notes}</b>{row}{remark}")

    rushes = [rush for rush in problem.day.rush_hours if clock.across(rush.from_min) < clock.across(rush.to_min)]
    signs.update(["Rush hour"] if rushes else [])
    ticks = clock.ticks(most_ticks)
    behind = [clock.block("rush", rush.from_min, rush.to_min) for rush in rushes]
    behind += [clock.block("tick", at, at) for at in ticks]
    behind += [clock.block("past", clock.first, problem.now_min)] if problem.now_min else []
    key = "".join(f'<span><i class="{look}"></i>{sign}</span>' for sign, look in LOOKS.items() if sign in signs)
    labels = _clock_labels(clock, ticks, problem.now_min)
    body = f"<p>{key}</p><aside>{''.join(behind)}</aside>{''.join(rows)}<footer>{labels}</footer>"
    return f'<div class="timeline{" against" * bool(ghosts)}" style="--rows:{len(rows)}">{body}</div>'


def _ghost(clock: _Clock, told: Schedule) -> str:
    def block(look: str, start_min: float, end_min: float, about: str) -> str:
        tip = f"As the driver was told · {clock_label(start_min)} to {clock_label(end_min)}\n{about}"
        return clock.block(look, start_min, end_min, f' data-tip="{markup(tip)}"')

    stops = (block("told stop", s.start_min, s.leave_min, order_title(s.order)) for s in told.stops if s.order)
    return block("told", told.depart_min, told.end_min, "The whole route") + "".join(stops)


def _clock_labels(clock: _Clock, ticks: Sequence[float], now_min: float) -> str:
    def label(minute: float, words: str = "", look: str = "") -> str:
        return f'<time class="{look}" style="left:{clock.across(minute):.2f}%">{words}{clock_label(minute)}</time>'

    if not now_min:
        return "".join(map(label, ticks))
    clear = (at for at in ticks if abs(clock.across(at) - clock.across(now_min)) > _ROOM_FOR_NOW)
    return "".join(map(label, clear)) + label(now_min, "Now ", "now")


def _pages(schedules: Sequence[Schedule]) -> list[list[Schedule]]:
    pages: list[list[Schedule]] = []
    for schedule in schedules:
        if not pages or len(pages[-1]) >= MOST_ROWS or sum(len(each.stops) for each in pages[-1]) >= MOST_STOPS:
            pages.append([])
        pages[-1].append(schedule)
    return pages


def _tip(span: Span) -> str:
    minutes = span.end_min - span.start_min
    length = math.ceil(minutes) if span.kind == "Late" else round(minutes)
    return f"{span.kind}, {length:,} min · {clock_label(span.start_min)} to {clock_label(span.end_min)}\n{span.about}"
