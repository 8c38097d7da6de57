"""Routes and stops as GeoJSON (RFC 7946), which puts longitude first."""

from collections.abc import Iterator, Sequence

from solver.exports.breaks import breaks_of
from solver.exports.date_line import cut_at_date_line
from solver.exports.handout import Handout
from solver.exports.itinerary import HaltKind, halts_of, shown_depots, trip_count, visits_of
from solver.exports.lines import break_place
from solver.exports.maps.palette import vehicle_colours
from solver.exports.plan_json import halt_facts, order_facts, route_facts, visit_facts
from solver.exports.wording import depot_name
from solver.files.json_values import Json
from solver.files.names import distinct
from solver.files.plans_file import laid_out
from solver.model import Order, Point
from solver.model.clock import clock_text


def build(handout: Handout) -> bytes:
    collection = {"type": "FeatureCollection", "name": handout.title, "travel": handout.travel_source}
    if handout.problem.now_min:
        collection["as_of"] = clock_text(handout.problem.now_min)
    return laid_out(collection | {"features": list(_features(handout))}).encode()


def _features(handout: Handout) -> Iterator[Json]:
    problem, day = handout.problem, handout.day
    for node in shown_depots(day, handout.plan.schedules):
        depot = day.depot_at(node)
        own = {"id": depot.id, "address": depot.address} if day.depots else {}
        yield _feature(
            "Point", _position(depot.place), {"kind": "depot", "name": depot_name(day, node, "Depot"), **own}
        )
    colours = vehicle_colours(day)
    for schedule in handout.plan.schedules:
        vehicle, line = schedule.vehicle.id, handout.line(schedule)
        route = {
            "kind": "route",
            "vehicle": vehicle,
            "stops": len(schedule.deliveries),
            "trips": trip_count(problem, schedule),
            **route_facts(problem, schedule),
            "broken_rules": " ".join(schedule.faults),  # a GIS table has no lists
            "travel": " ".join(filter(None, (handout.travel_source, line.note))),
            "stroke": colours[vehicle],
        }
        yield _route(line.points or [day.places[schedule.start_node]], route)
        whose = {"vehicle": vehicle, "marker-color": colours[vehicle]}
        for visit in visits_of(problem, schedule):
            yield _order(visit.order, visit_facts(handout, visit) | whose)
        for halt in halts_of(problem, schedule, HaltKind.IN_VAIN, HaltKind.BREAKDOWN):
            yield _feature("Point", _position(day.places[halt.node]), halt_facts(day, halt) | whose)
        for rest in breaks_of(schedule):
            times = {"start": clock_text(rest.start_min), "end": clock_text(rest.end_min)}
            facts = {"kind": "break", **times, "where": rest.where, **whose}
            yield _feature("Point", _position(break_place(problem, schedule, rest)), facts)
    for order, reason in handout.left_out:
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
