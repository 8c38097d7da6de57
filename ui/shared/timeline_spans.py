"""A vehicle's day as the spans that its row on the timeline shows, each with its words."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.exports.itinerary import HaltKind, halts_of
from solver.exports.maps.data import order_title
from solver.exports.wording import STATE_WORDS, mishap_text, record_text
from solver.model import Activity, ActivityKind, Day, Problem, Schedule, Stop, StopKind, StopState
from solver.model.loads import TOLERANCE
from solver.store.units import Units, saved_units

_KINDS = {
    ActivityKind.DRIVE: "Driving",
    ActivityKind.WAIT: "Waiting",
    ActivityKind.SETUP: "Set-up",
    ActivityKind.SERVICE: "Service",
    ActivityKind.RELOAD: "Reload",
    ActivityKind.BREAK: "Break",
}
_MISHAPS = {HaltKind.IN_VAIN: "In vain", HaltKind.BREAKDOWN: "Broken down"}


class Span(NamedTuple):
    kind: str
    start_min: float
    end_min: float
    about: str
    order: str = ""  # of a service
    state: StopState = StopState.PLANNED  # of a service


def spans_of(problem: Problem, schedule: Schedule) -> Iterator[Span]:
    first_trip = (stop.order for stop in schedule.stops if stop.order and stop.trip == 0)
    last_ready = max(first_trip, key=lambda order: order.ready_at, default=None)
    leaves_loaded = not any(stop.kind is StopKind.LOAD for stop in schedule.stops[:1])
    shift_start = schedule.vehicle.shift_start
    if last_ready and leaves_loaded and shift_start < schedule.depart_min <= last_ready.ready_at + TOLERANCE:
        yield Span("Waiting for goods", shift_start, schedule.depart_min, order_title(last_ready))
    units = saved_units()
    for activity in schedule.activities:
        if activity.kind is ActivityKind.BREAKDOWN:
            continue  # it is among the mishaps
        span, stop = _span(problem.day, schedule, activity, units), schedule.stops[activity.stop]
        yield span
        if span.order and stop.late_min:
            yield Span("Late", stop.start_min - stop.late_min, stop.start_min, span.about)
    yield from _mishaps(problem, schedule)


def _mishaps(problem: Problem, schedule: Schedule) -> Iterator[Span]:
    for halt in halts_of(problem, schedule, *_MISHAPS):
        still_stands = halt.kind is HaltKind.BREAKDOWN and halt.ends_route
        end_min = max(halt.leave_min, problem.now_min) if still_stands else halt.leave_min
        kind = "Failed" if halt.state is StopState.FAILED else _MISHAPS[halt.kind]
        yield Span(kind, halt.arrive_min, end_min, mishap_text(problem.day, halt))


def _span(day: Day, schedule: Schedule, activity: Activity, units: Units) -> Span:
    stop, kind = schedule.stops[activity.stop], _KINDS[activity.kind]
    about = _place(day, stop)
    if activity.kind is ActivityKind.DRIVE:
        about = f"{units.distance(stop.km)} to {about}"
        # A recorded drive may have been slow for any reason.
        if stop.state is StopState.PLANNED and (slower := stop.drive_min - stop.free_min) >= 1:
            about += f", {slower:,.0f} min slower for the rush hour"
    elif activity.kind is ActivityKind.BREAK:
        about = f"{'At' if activity.start_min >= stop.arrive_min - TOLERANCE else 'On the way to'} {about}"
    elif activity.kind is ActivityKind.RELOAD:
        about = _purpose(stop)
    elif stop.kind in (StopKind.RELOAD, StopKind.LOAD) and activity.start_min >= stop.start_min - TOLERANCE:
        kind, about = "Waiting for goods", _purpose(stop)
    elif stop.order and activity.kind is ActivityKind.SERVICE:
        about = "\n".join(filter(None, (about, record_text(stop) or STATE_WORDS.get(stop.state))))
        return Span(kind, activity.start_min, activity.end_min, about, stop.order.id, stop.state)
    return Span(kind, activity.start_min, activity.end_min, about)


def _purpose(stop: Stop) -> str:
    if stop.kind is StopKind.UNLOAD:
        return "Unloading its pickups"
    return "Loading for its first trip" if stop.kind is StopKind.LOAD else f"For trip {stop.trip + 2}"


def _place(day: Day, stop: Stop) -> str:
    if stop.order:
        return order_title(stop.order)
    if stop.kind is StopKind.IN_VAIN:
        return "a stop in vain"
    if stop.kind is StopKind.BREAKDOWN:
        return "where it broke down"
    depot = day.depot_at(stop.node)
    return (depot.name or depot.id) if day.depots else "the depot"
