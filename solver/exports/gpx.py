"""GPX 1.1. Each vehicle is a route through its stops, which a satnav follows, and a track of the line driven."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from solver.exports.handout import Call, Handout, calls_of, trips_of
from solver.exports.maps.data import window_text
from solver.exports.wording import conditions, load_text, route_summary, xml_text
from solver.model import Order, Point, Schedule
from solver.model.clock import clock_label
from solver.model.loads import load_of

NAMESPACE = "http://www.topografix.com/GPX/1/1"


def build(handout: Handout) -> bytes:
    root = Element("gpx", version="1.1", creator="Fleetfront", xmlns=NAMESPACE)
    schedules = handout.plan.schedules
    # The schema fixes the order: metadata, waypoints, routes, tracks.
    _named(SubElement(root, "metadata"), handout.title, f"Travel: {handout.travel_source}")
    _named(_point(root, "wpt", handout.day.depot), "Depot")
    for schedule in schedules:
        for _, call in calls_of(schedule):
            name = f"{schedule.vehicle.id} / {_title(call)}"
            _named(_point(root, "wpt", call.order.place), name, _about_call(call))
    for order, reason in handout.unserved:
        about = ". ".join([*_about_order(order), reason])
        _named(_point(root, "wpt", order.place), f"Unserved: {order.name or order.id}", about)
    for schedule in schedules:
        route = _named(SubElement(root, "rte"), schedule.vehicle.id, _about_route(schedule))
        for place, name, about in _route_points(handout.day.depot, schedule):
            _named(_point(route, "rtept", place), name, about)
    for schedule in schedules:
        line = handout.line(schedule)
        track = _named(SubElement(root, "trk"), schedule.vehicle.id, f"{_about_route(schedule)} {line.note}".strip())
        segment = SubElement(track, "trkseg")
        for place in line.points:
            _point(segment, "trkpt", place)
    indent(root, " ")
    return tostring(root, encoding="UTF-8", xml_declaration=True)


def _route_points(depot: Point, schedule: Schedule) -> Iterator[tuple[Point, str, str]]:
    yield depot, "Depot", f"Leave at {clock_label(schedule.depart_min)}"
    for trip in trips_of(schedule):
        for call in trip.calls:
            yield call.order.place, _title(call), _about_call(call)
        if trip.depot_stop:
            yield depot, trip.ending.capitalize(), f"Arrive at {clock_label(trip.depot_stop.arrive_min)}"


def _title(call: Call) -> str:
    return f"{call.number}. {call.order.name or call.order.id}"


def _about_route(schedule: Schedule) -> str:
    return " ".join([route_summary(schedule), *(f"Breaks a rule. {fault}" for fault in schedule.faults)])


def _about_call(call: Call) -> str:
    late = math.ceil(call.stop.late_min)
    arrival = f"Arrive at {clock_label(call.stop.arrive_min)}" + (f", {late} min late" if late else "")
    return ". ".join([arrival, *_about_order(call.order)])


def _about_order(order: Order) -> list[str]:
    window = window_text(order)
    loads = "Load " + load_text(load_of(order), separator=", ")
    parts = (
        f"Order {order.id}",
        window and f"Window {window}",
        conditions(order),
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
