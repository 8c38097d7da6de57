"""GPX 1.1. Each vehicle is a route through its stops, which a satnav follows, and a track of the line driven."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from solver.exports.handout import Handout
from solver.exports.itinerary import Call, EventKind, break_where, calls_of, itinerary, shown_depots
from solver.exports.lines import break_place
from solver.exports.wording import conditions, depot_name, load_text, route_summary, span_text, window_text, xml_text
from solver.model import Day, Order, Point, Schedule
from solver.model.clock import clock_label
from solver.model.loads import load_of

NAMESPACE = "http://www.topografix.com/GPX/1/1"


def build(handout: Handout) -> bytes:
    root = Element("gpx", version="1.1", creator="Fleetfront", xmlns=NAMESPACE)
    day, schedules = handout.day, handout.plan.schedules
    # The schema fixes the order: metadata, waypoints, routes, tracks.
    _named(SubElement(root, "metadata"), handout.title, f"Travel: {handout.travel_source}")
    for place, name, about in _waypoints(handout):
        _named(_point(root, "wpt", place), name, about)
    for schedule in schedules:
        route = _named(SubElement(root, "rte"), schedule.vehicle.id, _about_route(handout, schedule))
        for place, name, about in _route_points(day, schedule):
            _named(_point(route, "rtept", place), name, about)
    for schedule in schedules:
        line = handout.line(schedule)
        about = f"{_about_route(handout, schedule)} {line.note}".strip()
        track = _named(SubElement(root, "trk"), schedule.vehicle.id, about)
        segment = SubElement(track, "trkseg")
        for place in line.points:
            _point(segment, "trkpt", place)
    indent(root, " ")
    return tostring(root, encoding="UTF-8", xml_declaration=True)


def _waypoints(handout: Handout) -> Iterator[tuple[Point, str, str]]:
    day = handout.day
    for node in shown_depots(day, handout.plan.schedules):
        yield day.places[node], depot_name(day, node, "Depot"), day.depot_at(node).address
    for schedule in handout.plan.schedules:
        vehicle = schedule.vehicle.id
        for call in calls_of(schedule):
            yield call.order.place, f"{vehicle} / {_title(call)}", _about_call(day, call)
        # Not among the route's points: a satnav would insist on that very spot of the road.
        for rest in schedule.breaks:
            about = f"{span_text(rest.start_min, rest.end_min)}, {break_where(schedule, rest)}"
            yield break_place(handout.problem, schedule, rest), f"{vehicle} / Break", about
    for order, reason in handout.unserved:
        about = ". ".join([*_about_order(day, order), handout.units.retold(reason)])
        yield order.place, f"Unserved: {order.name or order.id}", about


def _route_points(day: Day, schedule: Schedule) -> Iterator[tuple[Point, str, str]]:
    for entry in itinerary(schedule):
        if isinstance(entry, Call):
            yield entry.order.place, _title(entry), _about_call(day, entry)
        elif entry.kind is EventKind.START:
            yield (
                day.places[entry.node],
                depot_name(day, entry.node, "Depot"),
                f"Leave at {clock_label(entry.leave_min)}",
            )
        elif entry.kind in (EventKind.RELOAD, EventKind.RETURN):
            doing = "Reload at" if entry.kind is EventKind.RELOAD else "Return to"
            name = f"{doing} {depot_name(day, entry.node, 'depot')}"
            yield day.places[entry.node], name, f"Arrive at {clock_label(entry.arrive_min)}"


def _title(call: Call) -> str:
    return f"{call.number}. {call.order.name or call.order.id}"


def _about_route(handout: Handout, schedule: Schedule) -> str:
    summary = route_summary(handout.day, schedule, handout.units)
    return " ".join([summary, *(f"Breaks a rule. {handout.units.retold(fault)}" for fault in schedule.faults)])


def _about_call(day: Day, call: Call) -> str:
    late = math.ceil(call.stop.late_min)
    arrival = f"Arrive at {clock_label(call.stop.arrive_min)}" + (f", {late} min late" if late else "")
    return ". ".join([arrival, *_about_order(day, call.order)])


def _about_order(day: Day, order: Order) -> list[str]:
    window = window_text(order)
    loads = "Load " + load_text(load_of(order), separator=", ")
    parts = (
        f"Order {order.id}",
        window and f"Window {window}",
        conditions(day, order),
        loads,
        order.address,
        order.phone,
        order.notes,
    )
    return [part for part in parts if part]


def _point(parent: Element, tag: str, place: Point) -> Element:
    return SubElement(parent, tag, lat=f"{place[0]:.7f}", lon=f"{place[1]:.7f}")


def _named(element: Element, name: str, about: str = "") -> Element:
    SubElement(element, "name").text = xml_text(name)
    if about:
        SubElement(element, "desc").text = xml_text(about)
    return element
