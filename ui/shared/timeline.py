"""Each vehicle's day along the clock. It is plain HTML, which a browser redraws far quicker than a chart."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from solver.exports.maps.data import kept_locks, order_title
from solver.exports.maps.palette import vehicle_colours
from solver.model import Plan, Problem, Schedule
from solver.model.clock import clock_label
from ui.shared.charts import clock_ticks
from ui.shared.text import markup

# On one page of the timeline.
MOST_ROWS = 15
MOST_STOPS = 400
KINDS = ("Driving", "Service", "Waiting", "Reload", "Late")


class Span(NamedTuple):
    kind: str
    start_min: float
    end_min: float
    about: str


def timeline(problem: Problem, plan: Plan, vehicles: Collection[str] = (), key: str = "timeline") -> None:
    pages = _pages([each for each in plan.schedules if not vehicles or each.vehicle.id in vehicles])
    if not pages:
        st.caption("No vehicle leaves the depot.")
        return
    chart = st.container(key=key)
    page = st.pagination(len(pages), key=f"{key}-page-of-{len(pages)}") if len(pages) > 1 else 1
    locked = {lock.route.vehicle for lock in kept_locks(problem, plan)}
    chart.html(timeline_html(pages[page - 1], vehicle_colours(problem.day), locked))


def spans_of(schedule: Schedule) -> Iterator[Span]:
    for stop in schedule.stops:
        place = order_title(stop.order) if stop.order else "the depot"
        yield Span("Driving", stop.arrive_min - stop.drive_min, stop.arrive_min, f"{stop.km:,.1f} km to {place}")
        if stop.wait_min > 1e-6:
            yield Span("Waiting", stop.arrive_min, stop.start_min, place)
        if stop.order:
            yield Span("Service", stop.start_min, stop.leave_min, place)
        elif stop is not schedule.stops[-1]:
            yield Span("Reload", stop.start_min, stop.leave_min, f"For trip {stop.trip + 2}")
        if stop.late_min:
            yield Span("Late", stop.arrive_min - stop.late_min, stop.arrive_min, place)


def timeline_html(schedules: Sequence[Schedule], colours: Mapping[str, str], locked: Collection[str] = ()) -> str:
    first, last = min(each.depart_min for each in schedules), max(each.end_min for each in schedules)
    margin = max(last - first, 30) / 50
    first, last = first - margin, last + margin

    def across(minute: float) -> float:
        return max(0.0, 100 * (minute - first) / (last - first))

    def block(span: Span) -> str:
        left, right = across(span.start_min), across(span.end_min)
        look = span.kind.lower() + " tip-leftwards" * (left > 60)
        return f'<i class="{look}" style="left:{left:.2f}%;width:{right - left:.2f}%" data-tip="{_tip(span)}"></i>'

    rows, kinds = [], set()
    for schedule in schedules:
        vehicle, spans = schedule.vehicle, list(spans_of(schedule))
        kinds |= {span.kind for span in spans}
        notes = " (locked)" * (vehicle.id in locked) + " <em>(breaks a rule)</em>" * bool(schedule.faults)
        blocks = "".join(map(block, spans))
        if not vehicle.returns_to_depot:
            blocks += f'<i class="open-end" style="left:{across(schedule.end_min):.2f}%"></i>'
        rows.append(f'<b>{markup(vehicle.id)}{notes}</b><div style="color:{colours[vehicle.id]}">{blocks}</div>')

    signs = {kind.lower(): kind for kind in KINDS if kind in kinds}
    if not all(each.vehicle.returns_to_depot for each in schedules):
        signs["open-end"] = "Ends at its last stop"
    key = "".join(f'<span><i class="{look}"></i>{words}</span>' for look, words in signs.items())
    minutes = [hours * 60 for hours in clock_ticks(first / 60, last / 60)["tickvals"] if first <= hours * 60 <= last]
    ticks = "".join(f'<time style="left:{across(at):.2f}%">{clock_label(at)}</time>' for at in minutes)
    body = f"<p>{key}</p>{''.join(rows)}<footer>{ticks}</footer>"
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
    times = f"{clock_label(span.start_min)} to {clock_label(span.end_min)}"
    return markup(f"{span.kind}, {length:,} min · {times}\n{span.about}")
