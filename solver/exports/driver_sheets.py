"""Driver sheets: one HTML file that prints a vehicle a page and folds into cards on a phone."""

import hashlib
from typing import NamedTuple

from solver.exports import route_picture
from solver.exports.dialling import dialled
from solver.exports.handout import Handout
from solver.exports.html_pages import html_page
from solver.exports.itinerary import DEPOT_VERBS, Halt, HaltKind, Visit, depot_nodes, itinerary, trip_count
from solver.exports.loading import goods_lists
from solver.exports.maps.palette import vehicle_colours
from solver.exports.navigation import directions
from solver.exports.outcomes import has_stopped
from solver.exports.page_fit import print_style
from solver.exports.qr import qr_svg
from solver.exports.wording import (
    conditions,
    depot_mark,
    depot_name,
    driver_text,
    mishap_text,
    route_summary,
    window_text,
)
from solver.model import Day, Point, Schedule, StopKind, StopState
from solver.model.clock import clock_label
from solver.model.loads import load_of


class _HaltRow(NamedTuple):
    halt: Halt
    words: str
    place: Point | None = None  # to navigate to
    address: str = ""


def build(handout: Handout) -> bytes:
    colours, schedules = vehicle_colours(handout.day), handout.plan.schedules
    out = {schedule.vehicle.id for schedule in schedules}
    return html_page(
        "driver_sheets.html",
        handout=handout,
        sheets=[_sheet(handout, schedule, colours[schedule.vehicle.id]) for schedule in schedules],
        never_left=[
            vehicle for vehicle, past in handout.problem.past_of.items() if past.stopped and vehicle not in out
        ],
        frame=route_picture,
        directions=lambda place, *more: directions(place if handout.day.geographic else None, *more),
        dialled=lambda cell: dialled(cell, handout.country),
        qr_svg=qr_svg,
        conditions=lambda order: conditions(handout.day, order, handout.load_unit),
        tick_key=_tick_key,
    )


def _sheet(handout: Handout, schedule: Schedule, colour: str) -> dict[str, object]:
    problem, day, line = handout.problem, handout.day, handout.line(schedule)
    entries, lists = list(itinerary(problem, schedule)), goods_lists(problem, schedule)
    visits = [entry for entry in entries if isinstance(entry, Visit)]
    stopped = has_stopped(problem, schedule.vehicle.id)
    marks = {day.places[node]: depot_mark(day, node) for node in depot_nodes(schedule)}
    if schedule.stops[-1].kind is StopKind.BREAKDOWN:
        marks[day.places[schedule.stops[-1].node]] = "!"
    several_trips = trip_count(problem, schedule) > 1
    rows = [each if isinstance(each, Visit) else _halt_row(day, schedule, each, several_trips) for each in entries]
    assumes = any(visit.stop.state is StopState.ASSUMED for visit in visits)
    hints = assumes + bool(driver_text(schedule.vehicle))
    link = handout.links.get(schedule.vehicle.id, "")
    places = [visit.order.place for visit in visits]
    return {
        "schedule": schedule,
        "summary": route_summary(problem, schedule, handout.units),
        "stopped": stopped,
        "rows": rows,
        "lists": lists,
        "several_trips": several_trips,
        "vehicle": schedule.vehicle,
        "link": link,
        "colour": colour,
        "picture": route_picture.route_picture(line.points, marks, places, day.geographic, handout.units),
        "picture_note": line.note,
        "over": {visit.number for visit in visits if visit.is_over},
        "next": next((row for row, entry in zip(rows, entries, strict=True) if not entry.is_over), None),
        "assumes": assumes,
        "has_windows": any(window_text(visit.order) for visit in visits),
        "spacing": print_style(handout, entries, lists, len(schedule.faults) + stopped, hints, bool(link)),
        "key": _digest(handout.title, schedule.vehicle.id),
    }


def _tick_key(visit: Visit) -> str:
    """A tick follows its stop through a new plan, but not to another place, another load or a second try."""
    order = visit.order
    return _digest(order.id, *map(float, (*order.place, *load_of(order))), visit.attempt)


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _halt_row(day: Day, schedule: Schedule, halt: Halt, several_trips: bool) -> _HaltRow:
    leaves, over = clock_label(halt.leave_min), halt.is_over
    if halt.kind is HaltKind.BREAK:
        return _HaltRow(halt, f"Break until {leaves}, {halt.where}")
    if halt.kind is HaltKind.OPEN_END:
        return _HaltRow(halt, "The route ends here, with no return to the depot")
    if halt.kind in (HaltKind.IN_VAIN, HaltKind.BREAKDOWN):
        return _HaltRow(halt, mishap_text(day, halt))
    name = depot_name(day, halt.node)
    if halt.kind is HaltKind.START:
        return _HaltRow(halt, f"{'Left' if over else 'Leave'} {name}")
    if verb := DEPOT_VERBS.get(halt.kind):
        # A vehicle that left a home with no goods reloads for its first trip.
        verb = "Load" if schedule.stops[0].arrive_min == halt.arrive_min and not any(schedule.start_load) else verb
        for_trip = halt.trip + (halt.kind is HaltKind.RELOAD)
        trip = f" for trip {for_trip}" if several_trips and halt.kind is not HaltKind.UNLOAD else ""
        then = "until" if halt.ends_route else f"and {'left' if over else 'leave'} at"
        words = f"{verb}{'ed' * over} at {name}{trip}, {then} {leaves}"
    else:
        words = f"{'Back' if halt.node == schedule.start_node else 'Ended' if over else 'End'} at {name}"
    depot = day.depot_at(halt.node)
    return _HaltRow(halt, words) if over else _HaltRow(halt, words, depot.place, depot.address)
