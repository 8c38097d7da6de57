"""The chosen plan as a plans file, with each route's schedule added."""

from collections.abc import Iterator

from solver.exports.cells import CUSTOMER, LOADS, OPTIONAL, WINDOW, Clock, aboard_cells, order_cells
from solver.exports.handout import Handout
from solver.exports.itinerary import Call, Event, EventKind, itinerary
from solver.files.json_values import Json
from solver.files.plan_records import plan_json
from solver.files.plans_file import laid_out, plans_header
from solver.model import Day, Order, Schedule
from solver.model.clock import clock_text
from solver.travel.source import credit_of


def build(handout: Handout) -> bytes:
    plan = plan_json(handout.plan)
    for route, schedule in zip(plan["routes"], handout.plan.schedules, strict=True):
        route |= route_facts(handout.day, schedule) | {"stops": list(_stops(handout, schedule))}
    credit = credit_of(handout.problem.travel)
    header = plans_header(handout.problem) | {"title": handout.title} | ({"credit": credit} if credit else {})
    return laid_out(header | {"plans": [plan]}).encode()


def route_facts(day: Day, schedule: Schedule) -> Json:
    wages = {"wage_cost": round(schedule.wage_cost, 4), "overtime_cost": round(schedule.overtime_cost, 4)}
    return {
        **({"from": day.depot_at(schedule.start_node).id} if day.depots else {}),
        "start": clock_text(schedule.depart_min),
        "end": clock_text(schedule.end_min),
        "returns_to_depot": schedule.vehicle.returns_to_depot,
        "km": round(schedule.km, 3),
        "cost": round(schedule.cost, 4),
        "fixed_cost": schedule.fixed_cost,
        "distance_cost": round(schedule.distance_cost, 4),
        "late_cost": round(schedule.late_cost, 4),
        **(wages if any(wages.values()) else {}),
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


def call_facts(handout: Handout, call: Call) -> Json:
    stop = call.stop
    return {
        "kind": "delivery",
        "trip": call.trip,
        "stop": call.number,
        **order_facts(call.order),
        **_times(stop.arrive_min, stop.leave_min, stop.km),
        "wait_min": round(stop.wait_min, 2),
        "late_min": round(stop.late_min, 2),
        **(aboard_cells(stop.load, handout.load_kinds) if handout.collects else {}),
    }


def _stops(handout: Handout, schedule: Schedule) -> Iterator[Json]:
    for entry in itinerary(schedule):
        if isinstance(entry, Call):
            yield call_facts(handout, entry) | {"extra": dict(entry.order.extra)}
        elif entry.kind not in (EventKind.START, EventKind.OPEN_END):
            yield _event_facts(handout.day, entry)


def _event_facts(day: Day, event: Event) -> Json:
    facts = {"kind": event.kind.value, "trip": event.trip} | _times(event.arrive_min, event.leave_min, event.km)
    if event.kind is EventKind.BREAK:
        return facts | {"where": event.where}
    return facts | ({"depot": day.depot_at(event.node).id} if day.depots else {})


def _times(arrive_min: float, leave_min: float, km: float) -> Json:
    return {"arrival": clock_text(arrive_min), "departure": clock_text(leave_min), "leg_km": round(km, 3)}
