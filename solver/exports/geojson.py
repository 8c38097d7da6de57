"""Routes and stops as GeoJSON (RFC 7946), which puts longitude first."""

from collections.abc import Iterator, Sequence

from solver.exports.date_line import cut_at_date_line
from solver.exports.handout import Handout, calls_of, trips_of
from solver.exports.maps.palette import vehicle_colours
from solver.exports.plan_json import call_facts, order_facts, route_facts
from solver.files.json_values import Json
from solver.files.names import distinct
from solver.files.plans_file import laid_out
from solver.model import Order, Point


def build(handout: Handout) -> bytes:
    collection = {"type": "FeatureCollection", "name": handout.title, "travel": handout.travel_source}
    return laid_out(collection | {"features": list(_features(handout))}).encode()


def _features(handout: Handout) -> Iterator[Json]:
    yield _feature("Point", _position(handout.day.depot), {"kind": "depot", "name": "Depot"})
    colours = vehicle_colours(handout.day)
    for schedule in handout.plan.schedules:
        vehicle, line = schedule.vehicle.id, handout.line(schedule)
        route = {
            "kind": "route",
            "vehicle": vehicle,
            "stops": len(schedule.deliveries),
            "trips": len(trips_of(schedule)),
            **route_facts(schedule),
            "broken_rules": " ".join(schedule.faults),  # a GIS table has no lists
            "travel": " ".join(filter(None, (handout.travel_source, line.note))),
            "stroke": colours[vehicle],
        }
        yield _route(line.points or [handout.day.depot], route)
        for trip, call in calls_of(schedule):
            yield _order(call.order, call_facts(trip, call) | {"vehicle": vehicle, "marker-color": colours[vehicle]})
    for order, reason in handout.unserved:
        yield _order(order, {"kind": "unserved", **order_facts(order), "reason": reason})


def _route(line: Sequence[Point], facts: Json) -> Json:
    # A line needs two positions, even where the only stop is at the depot.
    pieces = [list(map(_position, piece)) for piece in cut_at_date_line(line) or [[line[0]] * 2]]
    return _feature("LineString", pieces[0], facts) if len(pieces) == 1 else _feature("MultiLineString", pieces, facts)


def _order(order: Order, facts: Json) -> Json:
    extra = zip(distinct(order.extra, taken=facts), order.extra.values(), strict=True)
    return _feature("Point", _position(order.place), facts | dict(extra))


def _feature(kind: str, coordinates: object, properties: Json) -> Json:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def _position(place: Point) -> list[float]:
    return [round(place[1], 7), round(place[0], 7)]
