"""Driver sheets: one HTML file that prints a vehicle a page and folds into cards on a phone."""

import hashlib
import re
from typing import NamedTuple
from urllib.parse import quote

from solver.exports import route_picture
from solver.exports.handout import Handout
from solver.exports.html_pages import html_page
from solver.exports.itinerary import Call, Event, EventKind, Trip, itinerary, trips_of
from solver.exports.maps.palette import vehicle_colours
from solver.exports.page_fit import print_style
from solver.exports.wording import conditions, depot_mark, depot_name, route_summary, window_text
from solver.model import Day, Point, Schedule
from solver.model.clock import clock_label
from solver.model.loads import load_of, taken_on
from solver.model.stop import StopKind

_PHONE_NUMBER = re.compile(r"\(?\+?[0-9(][0-9 ().\-/]{3,}[0-9]")
_MOST_DIGITS = 15  # of one number (E.164); a longer run is two numbers


class _EventRow(NamedTuple):
    kind: EventKind
    minutes: float
    words: str
    place: Point | None = None  # to navigate to
    address: str = ""


def build(handout: Handout) -> bytes:
    colours = vehicle_colours(handout.day)
    return html_page(
        "driver_sheets.html",
        handout=handout,
        sheets=[_sheet(handout, schedule, colours[schedule.vehicle.id]) for schedule in handout.plan.schedules],
        frame=route_picture,
        directions=lambda place, address="": directions(place if handout.day.geographic else None, address),
        dialled=dialled,
        conditions=lambda order: conditions(handout.day, order, handout.load_unit),
    )


def _sheet(handout: Handout, schedule: Schedule, colour: str) -> dict[str, object]:
    day, trips, line = handout.day, trips_of(schedule), handout.line(schedule)
    orders = [call.order for trip in trips for call in trip.calls]
    places = [order.place for order in orders]
    depots = [schedule.start_node, *(stop.node for stop in schedule.stops if stop.kind is not StopKind.ORDER)]
    marks = {day.places[node]: depot_mark(day, node) for node in depots}
    rows = [each if isinstance(each, Call) else _event_row(day, schedule, each) for each in itinerary(schedule)]
    return {
        "schedule": schedule,
        "summary": route_summary(day, schedule, handout.units),
        "rows": rows,
        "to_load": [_to_load(day, trip) for trip in trips],
        "vehicle": schedule.vehicle,
        "trips": trips,
        "colour": colour,
        "picture": route_picture.route_picture(line.points, marks, places, day.geographic, handout.units),
        "picture_note": line.note,
        "has_windows": any(map(window_text, orders)),
        "spacing": print_style(day, schedule),
        # Ticks are remembered under this key, so those of another route or day never show here.
        "key": hashlib.sha256(repr((handout.title, schedule.route, places)).encode()).hexdigest()[:16],
    }


def _to_load(day: Day, trip: Trip) -> list[Call]:
    """Last stop first. It leaves out goods that are collected on the way, and stops that only collect."""

    def loaded(call: Call) -> bool:
        return not call.order.collect_at and (any(load_of(call.order)) or not any(taken_on(day, call.order)))

    return list(filter(loaded, reversed(trip.calls)))


def _event_row(day: Day, schedule: Schedule, event: Event) -> _EventRow:
    leaves = clock_label(event.leave_min)
    if event.kind is EventKind.BREAK:
        return _EventRow(event.kind, event.arrive_min, f"Break until {leaves}, {event.where}")
    if event.kind is EventKind.OPEN_END:
        return _EventRow(event.kind, event.arrive_min, "The route ends here, with no return to the depot")
    name = depot_name(day, event.node)
    if event.kind is EventKind.START:
        return _EventRow(event.kind, event.arrive_min, f"Leave {name}")
    if event.kind is EventKind.RELOAD:
        words = f"Reload at {name} for trip {event.trip + 1}, and leave at {leaves}"
    else:
        words = f"{'Back' if event.node == schedule.start_node else 'End'} at {name}"
    depot = day.depot_at(event.node)
    return _EventRow(event.kind, event.arrive_min, words, depot.place, depot.address)


def directions(place: Point | None, address: str) -> dict[str, str]:
    """Links that open a navigation app, by the app's name. A planar day has only its addresses to go by."""
    if place is None and not address:
        return {}
    target = f"{place[0]:.6f},{place[1]:.6f}" if place else quote(address, safe="")
    return {
        "Google Maps": f"https://www.google.com/maps/dir/?api=1&destination={target}&travelmode=driving",
        "Apple Maps": f"https://maps.apple.com/?daddr={target}&dirflg=d",
        "Waze": f"https://waze.com/ul?{'ll' if place else 'q'}={target}&navigate=yes",
    }


def dialled(phone: str) -> str:
    """The first number in a phone cell, as a phone dials it; blank if there is no clear one."""
    found = _PHONE_NUMBER.search(phone.split(" / ")[0])
    if not found:
        return ""
    number = found[0].replace("(0)", "") if "+" in found[0] else found[0]
    number = re.sub(r"[^+0-9]", "", number)
    return number if len(number.lstrip("+")) <= _MOST_DIGITS else ""
