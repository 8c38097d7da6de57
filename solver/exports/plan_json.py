"""The chosen plan as a plans file, with each route's schedule added."""

from solver.exports.cells import CUSTOMER, LOADS, OPTIONAL, WINDOW, Clock, order_cells
from solver.exports.handout import Call, Handout, Trip, trips_of
from solver.files.json_values import Json
from solver.files.plan_records import plan_json
from solver.files.plans_file import laid_out, plans_header
from solver.model import Order, Schedule, Stop
from solver.model.clock import clock_text
from solver.travel.source import credit_of


def build(handout: Handout) -> bytes:
    plan = plan_json(handout.plan)
    for route, schedule in zip(plan["routes"], handout.plan.schedules, strict=True):
        route |= route_facts(schedule) | {"stops": _stops(schedule)}
    credit = credit_of(handout.problem.travel)
    header = plans_header(handout.problem) | {"title": handout.title} | ({"credit": credit} if credit else {})
    return laid_out(header | {"plans": [plan]}).encode()


def route_facts(schedule: Schedule) -> Json:
    return {
        "start": clock_text(schedule.depart_min),
        "end": clock_text(schedule.end_min),
        "returns_to_depot": schedule.vehicle.returns_to_depot,
        "km": round(schedule.km, 3),
        "cost": round(schedule.cost, 4),
        "fixed_cost": schedule.fixed_cost,
        "distance_cost": round(schedule.distance_cost, 4),
        "late_cost": round(schedule.late_cost, 4),
        "broken_rules": schedule.faults,
    }


def order_facts(order: Order) -> Json:
    cells = {name: str(cell) if isinstance(cell, Clock) else cell for name, cell in order_cells(order).items()}
    return {
        "order": order.id,
        **{name: getattr(order, name) for name in (*CUSTOMER, *LOADS)},
        **{name: cells[name] for name in WINDOW},
        **{name: cells[name] for name in OPTIONAL if cells[name] is not None},
    }


def call_facts(trip: Trip, call: Call) -> Json:
    delays = {"wait_min": round(call.stop.wait_min, 2), "late_min": round(call.stop.late_min, 2)}
    place = {"kind": "delivery", "trip": trip.number, "stop": call.number}
    return place | order_facts(call.order) | _times(call.stop) | delays


def _stops(schedule: Schedule) -> list[Json]:
    stops = []
    for trip in trips_of(schedule):
        stops += [call_facts(trip, call) | {"extra": dict(call.order.extra)} for call in trip.calls]
        if trip.depot_stop:
            stops.append(
                {"kind": "reload" if trip.reloads else "return", "trip": trip.number} | _times(trip.depot_stop)
            )
    return stops


def _times(stop: Stop) -> Json:
    return {
        "arrival": clock_text(stop.arrive_min),
        "departure": clock_text(stop.leave_min),
        "leg_km": round(stop.km, 3),
    }
