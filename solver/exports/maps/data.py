"""What a map shows, as plain JSON for `drawDayMap`. Places stay as the day has them: (x, y) or (lat, lon)."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from solver.dispatch.locks import fixed_orders, keeps_lock
from solver.exports.maps.palette import TROUBLE, VEHICLE_COLOURS, ink_on, vehicle_colours
from solver.model import DEPOT, InputError, Lock, Order, Plan, Point, Problem, Schedule, Stop
from solver.model.clock import clock_label
from solver.travel.source import TravelChoice, credit_of

MapData = dict[str, Any]
NO_STREETS = "The streets of some routes cannot be fetched now, so these are drawn straight. Their figures stand."


class Pin(NamedTuple):
    """A place on a map without routes."""

    id: str
    place: Point
    label: str = ""
    colour: str = VEHICLE_COLOURS[0]


def pins_data(pins: Iterable[Pin], depot: Point | None, geographic: bool) -> MapData:
    stops = [{"id": pin.id, "at": pin.place, "title": pin.label or pin.id, "colour": pin.colour} for pin in pins]
    return {"geographic": geographic, "depot": depot, "trouble": TROUBLE, "routes": [], "stops": stops}


def plan_data(problem: Problem, plan: Plan, vehicles: Collection[str] = ()) -> MapData:
    """The plan's routes, or just those of `vehicles`, and the orders that it leaves out."""
    day, colours = problem.day, vehicle_colours(problem.day)
    data: MapData = pins_data([], day.depot, day.geographic) | {"credit": credit_of(problem.travel)}
    locked = {lock.route.vehicle: set(fixed_orders(lock)) for lock in kept_locks(problem, plan)}
    for schedule in plan.schedules:
        vehicle = schedule.vehicle
        if vehicles and vehicle.id not in vehicles:
            continue
        try:
            lines = [problem.travel.shape(nodes) for nodes in _trips(schedule)]
        except InputError:
            lines, data["notice"] = [[day.places[node] for node in nodes] for nodes in _trips(schedule)], NO_STREETS
        hours = f"{clock_label(schedule.depart_min)} to {clock_label(schedule.end_min)}"
        data["stops"] += _stops(schedule, len(data["routes"]), locked.get(vehicle.id, set()))
        data["routes"].append(
            {
                "vehicle": vehicle.id,
                "colour": colours[vehicle.id],
                "ink": ink_on(colours[vehicle.id]),
                "detail": f"{hours}, {schedule.km:,.1f} km",
                "faults": schedule.faults,
                "lines": [np.round(line, 6).tolist() for line in lines],
            }
        )
    for entry in plan.unserved:
        data["stops"].append(
            _order(day.order_by_id[entry.order]) | {"unserved": True, "detail": f"Not served. {entry.reason}"}
        )
    return data


def kept_locks(problem: Problem, plan: Plan) -> list[Lock]:
    routes = {route.vehicle: route for route in plan.routes}
    return [lock for lock in problem.locks if (route := routes.get(lock.route.vehicle)) and keeps_lock(route, lock)]


def streets_data(choice: TravelChoice | None, places: Sequence[Point]) -> list[MapData]:
    """The main streets around the places, for when there are no tiles. Empty without a map extract."""
    if not (choice and choice.extract):
        return []
    from solver.travel.background import main_streets

    return [{"rank": streets.rank, "lines": streets.lines} for streets in main_streets(choice, places)]


def order_title(order: Order) -> str:
    return f"Order {order.id} · {order.name}" if order.name else f"Order {order.id}"


def window_text(order: Order) -> str:
    """`08:00–12:00`, `from 08:00` or `by 12:00`; blank when it is open."""
    opens, closes = clock_label(order.window_start), clock_label(order.window_end)
    if not order.window_start:
        return closes and f"by {closes}"
    return f"{opens}–{closes}" if closes else f"from {opens}"


def _trips(schedule: Schedule) -> list[list[int]]:
    trips: dict[int, list[int]] = {}
    for stop in schedule.stops:
        trips.setdefault(stop.trip, [DEPOT]).append(stop.node)
    return list(trips.values())


def _stops(schedule: Schedule, route: int, locked: Collection[str]) -> Iterator[MapData]:
    last = schedule.stops[-1]
    for number, stop in enumerate(schedule.deliveries, start=1):
        assert stop.order
        drawn = _order(stop.order) | {"route": route, "number": number, "detail": _arrival(stop, last.trip > 0)}
        if stop.late_min:
            drawn["late"] = True
        if stop.order.id in locked:
            drawn["locked"] = True
        if stop is last:
            drawn["endsRoute"] = True
        yield drawn


def _order(order: Order) -> MapData:
    return {"id": order.id, "at": order.place, "title": order_title(order)}


def _arrival(stop: Stop, several_trips: bool) -> str:
    window = window_text(stop.order) if stop.order else ""
    parts = (
        f"Trip {stop.trip + 1}" if several_trips else "",
        f"Arrives {clock_label(stop.arrive_min)}",
        window and f"Window {window}",
        f"{math.ceil(stop.late_min):,} min late" if stop.late_min else "",
    )
    return " · ".join(filter(None, parts))
