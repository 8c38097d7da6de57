"""The fleet as the search sees it: sorted into kinds, each vehicle starting where its locked stops end."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from solver.model import Order, Problem, Route, Schedule, Stop, Vehicle, schedule_route
from solver.model.calls import Call, calls_of
from solver.model.route import Lock
from solver.model.rules import listed_vehicles, may_serve, needs_of

Trips = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class OpenVehicle:
    """A vehicle, and where and when the search takes it over."""

    vehicle: Vehicle  # with the trips, the stops and the shift that are left to it
    node: int
    locked_route: Route | None = None
    left_at_min: float = math.inf
    fixed_trips: Trips = ()
    past_stops: tuple[Stop, ...] = ()
    past_calls: tuple[Call, ...] = ()
    aboard: tuple[str, ...] = ()
    closed: bool = False  # it takes no orders at all

    def route(self, trips: list[list[str]]) -> Route:
        """The whole route, given the trips that the search has planned."""
        if self.locked_route is None:
            return Route(self.vehicle.id, tuple(tuple(trip) for trip in trips if trip))
        if self.closed:
            return replace(self.locked_route, trips=self.fixed_trips)
        under_way = self.fixed_trips[-1] + tuple(trips[0])
        return replace(self.locked_route, trips=(*self.fixed_trips[:-1], under_way, *map(tuple, trips[1:])))

    def first_trips(self) -> list[Vehicle]:
        """Vehicles on whose first trip an order does at least as well as on any trip of this one."""
        reloaded = replace(self.vehicle, start_place="", break_min=0.0)
        if self.locked_route:
            return [reloaded]
        return [self.vehicle, reloaded] if self.vehicle.start_place and self.vehicle.max_trips > 1 else [self.vehicle]


def sort_into_kinds(problem: Problem) -> list[list[OpenVehicle]]:
    day, locks = problem.day, {lock.route.vehicle: lock for lock in problem.locks}
    lists_with: dict[str, set[str]] = defaultdict(set)
    for cell in {cell for order in day.orders for cell in (order.vehicle, order.not_vehicle)}:
        for name in listed_vehicles(cell):
            lists_with[name].add(cell)
    kinds: dict[object, list[OpenVehicle]] = {}
    for vehicle in day.vehicles:
        lock = locks.get(vehicle.id)
        if lock and lock.fixed_trips:
            kinds[vehicle] = [_take_over(problem, lock)]
        elif lock is None or lock.stops is not None:  # an empty route, locked whole, keeps its vehicle at home
            kind = replace(vehicle, id="", group=""), frozenset(lists_with[vehicle.id] | lists_with[vehicle.group])
            from_now = replace(vehicle, shift_start=max(vehicle.shift_start, problem.now_min))
            kinds.setdefault(kind, []).append(OpenVehicle(from_now, day.start_node(vehicle)))
    return list(kinds.values())


def _take_over(problem: Problem, lock: Lock) -> OpenVehicle:
    whole, fixed = schedule_route(problem, lock.route), lock.fixed_trips
    loaded = (*fixed[:-1], fixed[-1] + lock.aboard)
    if lock.stops is None:
        return _closed(whole)
    served = sum(map(len, fixed))
    so_far = schedule_route(problem, replace(_on_the_road(problem, whole, served), trips=loaded))
    # A rule broken by hand on the locked part cannot be undone, so that part stands as it is and nothing follows it.
    if so_far.violations:
        return _closed(so_far)

    vehicle, orders = whole.vehicle, problem.day.order_by_id
    stops = so_far.stops[: served + len(fixed) - 1]
    calls = list(calls_of(problem, so_far.route, vehicle, [[orders[order] for order in trip] for trip in loaded]))
    last_call = next(islice((index for index, call in enumerate(calls) if call.order), served - 1, None))
    left = replace(
        vehicle,
        shift_start=stops[-1].leave_min,
        max_trips=vehicle.max_trips - len(fixed) + 1,
        max_stops=vehicle.max_stops - served,
    )
    past = fixed, stops, tuple(calls[: last_call + 1]), lock.aboard
    return OpenVehicle(left, stops[-1].node, so_far.route, whole.depart_min, *past)


def _on_the_road(problem: Problem, whole: Schedule, served: int) -> Route:
    """The route with its departure fixed, and whatever else could move the times of its first orders."""
    route = whole.route
    if route.left_at_min is not None and route.fixed_stops == served:
        return route
    if whole.vehicle.has_breaks or problem.now_min:
        return whole.on_the_road(served, problem.now_min)
    return replace(route, left_at_min=whole.depart_min, fixed_stops=0, fixed_breaks_min=())


def _closed(schedule: Schedule) -> OpenVehicle:
    route, stops = schedule.route, schedule.stops
    vehicle = replace(schedule.vehicle, shift_start=schedule.end_min, shift_end=math.inf, max_hours=math.inf)
    vehicle = replace(vehicle, returns_to_depot=False, max_trips=1)
    trips = tuple(trip for trip in route.trips if trip)
    return OpenVehicle(vehicle, stops[-1].node, route, schedule.depart_min, trips, stops, closed=True)


def permitted(orders: list[Order], kinds: list[list[OpenVehicle]]) -> NDArray[np.bool_]:
    """Orders down, kinds across: whether skills, lists, depots and locks let that kind serve that order."""
    units = [kind[0] for kind in kinds]
    loads_again = [not unit.closed and (unit.locked_route is None or unit.vehicle.max_trips > 1) for unit in units]
    rows = {
        needs: np.array([may_serve(unit.vehicle, order) for unit in units], dtype=bool) & np.array(loads_again, bool)
        for needs, order in {needs_of(order): order for order in orders}.items()
    }
    table = np.array([rows[needs_of(order)] for order in orders]).reshape(len(orders), len(kinds))
    carrier = {order: number for number, unit in enumerate(units) for order in unit.aboard}
    for row, order in zip(table, orders, strict=True):
        if order.id in carrier:
            row[:] = np.arange(len(kinds)) == carrier[order.id]
    return table.astype(bool)
