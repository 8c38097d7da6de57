"""Each vehicle's day along the clock. It is plain HTML, which a browser redraws far quicker than a chart."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from solver.analysis.risk import StopRisk
from solver.exports.maps.data import kept_locks, order_title
from solver.exports.maps.palette import vehicle_colours
from solver.model import Activity, ActivityKind, Day, Plan, Problem, Schedule, StopKind
from solver.model.clock import clock_label
from solver.model.loads import TOLERANCE
from solver.store.units import Units, saved_units
from ui.shared.charts import clock_ticks
from ui.shared.risk import stop_risk_text
from ui.shared.text import markup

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
    "Up to now": "past",
}
_KINDS = {
    ActivityKind.DRIVE: "Driving",
    ActivityKind.WAIT: "Waiting",
    ActivityKind.SETUP: "Set-up",
    ActivityKind.SERVICE: "Service",
    ActivityKind.RELOAD: "Reload",
    ActivityKind.BREAK: "Break",
}
_BEFORE_LEAVING_MIN = 20  # as much of a wait for the first trip's goods as must be in view

Risks = Mapping[str, StopRisk]


class Span(NamedTuple):
    kind: str
    start_min: float
    end_min: float
    about: str
    order: str = ""  # of a service


def timeline(
    problem: Problem, plan: Plan, vehicles: Collection[str] = (), key: str = "timeline", risks: Risks | None = None
) -> None:
    pages = _pages([each for each in plan.schedules if not vehicles or each.vehicle.id in vehicles])
    if not pages:
        st.caption("No vehicle leaves the depot.")
        return
    chart = st.container(key=key)
    page = st.pagination(len(pages), key=f"{key}-page-of-{len(pages)}") if len(pages) > 1 else 1
    chart.html(f"<style>{STYLE}</style>{timeline_html(problem, plan, pages[page - 1], risks)}")


def spans_of(day: Day, schedule: Schedule) -> Iterator[Span]:
    first_trip = (stop.order for stop in schedule.stops if stop.order and stop.trip == 0)
    last_ready = max(first_trip, key=lambda order: order.ready_at, default=None)
    if last_ready and schedule.vehicle.shift_start < schedule.depart_min <= last_ready.ready_at + TOLERANCE:
        yield Span("Waiting for goods", schedule.vehicle.shift_start, schedule.depart_min, order_title(last_ready))
    units = saved_units()
    for activity in schedule.activities:
        span, stop = _span(day, schedule, activity, units), schedule.stops[activity.stop]
        yield span
        if span.order and stop.late_min:
            yield Span("Late", stop.start_min - stop.late_min, stop.start_min, span.about)


def _span(day: Day, schedule: Schedule, activity: Activity, units: Units) -> Span:
    stop, kind, order = schedule.stops[activity.stop], _KINDS[activity.kind], ""
    if stop.order:
        about = order_title(stop.order)
    else:
        depot = day.depot_at(stop.node)
        about = (depot.name or depot.id) if day.depots else "the depot"
    if activity.kind is ActivityKind.DRIVE:
        slower = stop.drive_min - stop.free_min
        about = f"{units.distance(stop.km)} to {about}" + f", {slower:,.0f} min slower for the rush hour" * (
            slower >= 1
        )
    elif activity.kind is ActivityKind.BREAK:
        about = f"{'At' if activity.start_min >= stop.arrive_min - TOLERANCE else 'On the way to'} {about}"
    elif activity.kind is ActivityKind.RELOAD:
        about = f"For trip {stop.trip + 2}"
    elif stop.kind is StopKind.RELOAD and activity.start_min >= stop.start_min - TOLERANCE:
        kind, about = "Waiting for goods", f"For trip {stop.trip + 2}"
    elif stop.order and activity.kind is ActivityKind.SERVICE:
        order = stop.order.id
    return Span(kind, activity.start_min, activity.end_min, about, order)


class _Clock:
    """The span of the day that is in view."""

    def __init__(self, schedules: Sequence[Schedule], spans: Sequence[Sequence[Span]]) -> None:
        driven = [(schedule, own) for schedule, own in zip(schedules, spans, strict=True) if own]
        starts = [max(own[0].start_min, schedule.depart_min - _BEFORE_LEAVING_MIN) for schedule, own in driven]
        first = min(starts or [schedule.depart_min for schedule in schedules], default=0.0)
        last = max((schedule.end_min for schedule, _ in driven), default=first + 480)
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
    problem: Problem, plan: Plan, schedules: Sequence[Schedule], risks: Risks | None = None, most_ticks: int = 12
) -> str:
    """A row for each of `schedules`, which are the plan's own or those of idle vehicles."""
    day, colours = problem.day, vehicle_colours(problem.day)
    locked = {lock.route.vehicle for lock in kept_locks(problem, plan)}
    spans = [list(spans_of(day, schedule)) for schedule in schedules]
    clock, signs, rows = _Clock(schedules, spans), set[str](), []

    def block(span: Span) -> str:
        risk = risks.get(span.order) if risks else None
        sign = "Fragile: may be late" if risk and risk.fragile else span.kind
        signs.update((sign, span.kind))
        tip = _tip(span) + (f"\n{stop_risk_text(risk)}" if risk else "")
        order = f' data-order="{markup(span.order)}"' if span.order else ""
        return clock.block(LOOKS[sign], span.start_min, span.end_min, f'{order} data-tip="{markup(tip)}"')

    for schedule, own in zip(schedules, spans, strict=True):
        vehicle, blocks = schedule.vehicle, "".join(map(block, own))
        if own and not vehicle.returns_to_depot:
            signs.add("Ends at its last stop")
            blocks += clock.block("open-end", schedule.end_min, schedule.end_min)
        notes = " <em>(breaks a rule)</em>" * bool(schedule.faults)
        notes += " <small>(stays in)</small>" * (not own) + " <small>(locked)</small>" * (vehicle.id in locked)
        name, reloads = markup(vehicle.id), " data-may-reload" * (len(schedule.route.trips) < vehicle.max_trips)
        row = f'<div data-vehicle="{name}"{reloads} style="color:{colours[vehicle.id]}">{blocks}</div>'
        rows.append(f"<b>{name}{notes}</b>{row}")

    bands = [("Rush hour", rush.from_min, rush.to_min) for rush in day.rush_hours]
    bands += [("Up to now", clock.first, problem.now_min)] if problem.now_min else []
    bands = [(sign, start, end) for sign, start, end in bands if clock.across(start) < clock.across(end)]
    signs.update(sign for sign, _, _ in bands)
    ticks = clock.ticks(most_ticks)
    behind = [clock.block(LOOKS[sign], start, end) for sign, start, end in bands]
    behind += [clock.block("tick", at, at) for at in ticks]
    key = "".join(f'<span><i class="{look}"></i>{sign}</span>' for sign, look in LOOKS.items() if sign in signs)
    labels = "".join(f'<time style="left:{clock.across(at):.2f}%">{clock_label(at)}</time>' for at in ticks)
    body = f"<p>{key}</p><aside>{''.join(behind)}</aside>{''.join(rows)}<footer>{labels}</footer>"
    return f'<div class="timeline" style="--rows:{len(rows)}">{body}</div>'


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
