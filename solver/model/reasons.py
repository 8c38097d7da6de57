"""Finds why each order is left out of a plan, and what would have it served. `unserved.py` has the words."""

import math
import weakref
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from solver.model import remedies, unserved
from solver.model.alone import SoloTrips
from solver.model.day import Day, Order
from solver.model.insertion_points import InsertionPoints, Position
from solver.model.loads import Load, all_fit, less, load_of, total
from solver.model.obstacles import daily_capacity, find_obstacles
from solver.model.problem import Problem
from solver.model.remedies import Remedy
from solver.model.route import Route
from solver.model.rules import Needs, may_serve, needs_of
from solver.model.schedule import Schedule, schedule_route
from solver.model.unserved import Reason
from solver.model.violations import TooManyTrips

# Trying an order in every position takes time. A plan gets this many stops to look at; then its reasons are general.
_STOPS_A_PLAN = 2_500


def explain_unserved(problem: Problem, schedules: Sequence[Schedule], orders: Sequence[Order]) -> dict[str, Reason]:
    """A reason for each of `orders`, by id, given the routes that the plan does drive."""
    if not orders:
        return {}
    obstacles = _obstacles(problem, orders)
    fleet = _BusyFleet(problem, schedules, [order for order in orders if not obstacles[order.id]])
    return {order.id: obstacles[order.id] or fleet.reason(order) for order in orders}


# By the id of a travel, for as long as it lives.
_known: dict[int, tuple[weakref.ref[Day], dict[str, Reason | None]]] = {}


def _obstacles(problem: Problem, orders: Sequence[Order]) -> dict[str, Reason | None]:
    """They are the same in every plan of a front, so they are worked out once."""
    key = id(problem.travel)
    if key not in _known:
        weakref.finalize(problem.travel, _known.pop, key, None)
    if key not in _known or _known[key][0]() is not problem.day:
        _known[key] = weakref.ref(problem.day), {}
    known = _known[key][1]
    known |= find_obstacles(problem, [order for order in orders if order.id not in known])
    return known


class _AllowedRoutes:
    """The routes of the vehicles that may serve some orders."""

    def __init__(self, routes: list[InsertionPoints]) -> None:
        self.routes = routes
        self.locked = [route for route in routes if route.lock]
        self.largest_rooms: list[Load] = []  # none holds another
        for room in sorted({room for route in routes for room in route.rooms.values()}, reverse=True):
            if not self.have_room(room):
                self.largest_rooms.append(room)

    def have_room(self, load: Load) -> bool:
        return any(all_fit(load, room) for room in self.largest_rooms)


class _BusyFleet:
    """Reasons for orders that a vehicle could serve, were it not for the rest of the plan."""

    def __init__(self, problem: Problem, schedules: Sequence[Schedule], waiting: Sequence[Order]) -> None:
        self.problem, self.schedules, self.waiting = problem, schedules, waiting
        self.allowed: dict[Needs, _AllowedRoutes] = {}
        self.general: dict[Hashable, Reason] = {}
        self.stops_left = _STOPS_A_PLAN

    def reason(self, order: Order) -> Reason:
        needs = needs_of(order)
        if needs not in self.allowed:
            self.allowed[needs] = _AllowedRoutes([route for route in self.routes if may_serve(route.vehicle, order)])
        allowed = self.allowed[needs]
        if self.stops_left > 0:
            return self._by_trying(order, allowed)
        # The remedy for a pinned order names a vehicle that can serve that very order.
        alike = needs, load_of(order), order.priority, order.vehicle and order.id
        if alike not in self.general:
            self.general[alike] = self._by_room(order, allowed, tuple(self._sure_remedies(order, allowed)))
        return self.general[alike]

    @cached_property
    def routes(self) -> list[InsertionPoints]:
        """Idle vehicles first: they are the quickest to try."""
        problem, used = self.problem, {schedule.vehicle.id for schedule in self.schedules}
        idle = [schedule_route(problem, Route(v.id, ())) for v in problem.day.vehicles if v.id not in used]
        locks = {lock.route.vehicle: lock for lock in problem.locks}
        return [InsertionPoints(problem, each, locks.get(each.vehicle.id)) for each in (*idle, *self.schedules)]

    @cached_property
    def solo(self) -> SoloTrips:
        return SoloTrips(self.problem)

    @cached_property
    def served(self) -> list[Order]:
        return [stop.order for schedule in self.schedules for stop in schedule.stops if stop.order]

    @cached_property
    def top_priority(self) -> float:
        return max((order.priority for order in self.served), default=-math.inf)

    @cached_property
    def shortfall(self) -> Load:
        return less(total(map(load_of, [*self.served, *self.waiting])), daily_capacity(self.problem.day.vehicles))

    def _by_trying(self, order: Order, allowed: _AllowedRoutes) -> Reason:
        with_room = [route for route in allowed.routes if route.has_room(order)]
        for route in with_room:
            if self._fits(order, route):
                vehicle = route.vehicle.id
                return unserved.FitsOn(vehicle, remedies=(remedies.MoveThere(vehicle), remedies.SearchAgain()))
        others = (*self._unlocking(order, allowed), *self._sure_remedies(order, allowed))
        misses = [(miss, route) for route in with_room if (miss := route.nearest_miss(order))]
        if not misses:
            return self._by_room(order, allowed, (*self._another_trip(order, allowed), *others))
        miss, route = min(misses, key=lambda entry: entry[0].excess)
        vehicle, violations = route.vehicle.id, route.with_order(order, miss.position).violations
        return unserved.NoPosition(vehicle, violations, remedies=(remedies.EaseRules(vehicle, violations), *others))

    def _by_room(self, order: Order, allowed: _AllowedRoutes, advice: tuple[Remedy, ...]) -> Reason:
        load = load_of(order)
        if not allowed.largest_rooms:
            return unserved.NoOpenVehicle(remedies=advice)
        if allowed.have_room(load):
            return unserved.NotPlaced(remedies=advice)
        most_free = tuple(map(max, zip(*allowed.largest_rooms, strict=True)))
        whole_fleet = len(allowed.routes) == len(self.routes)
        return unserved.NoRoom(load, most_free, self.shortfall, whole_fleet, bool(allowed.locked), remedies=advice)

    def _fits(self, order: Order, route: InsertionPoints) -> bool:
        before = route.stops_scheduled
        found = route.cheapest(order)
        self.stops_left -= 1 + 2 * len(route.schedule.stops) + route.stops_scheduled - before
        return found is not None

    def _another_trip(self, order: Order, allowed: _AllowedRoutes) -> list[Remedy]:
        for route in allowed.routes:
            last = Position(len(route.trips), new_trip=True)
            self.stops_left -= 2 * len(route.schedule.stops) + 2
            if last in route.positions(order):
                broken = {type(violation) for violation in route.with_order(order, last).violations}
                if broken == {TooManyTrips}:
                    return [remedies.AllowTrip(route.vehicle.id)]
        return []

    def _unlocking(self, order: Order, allowed: _AllowedRoutes) -> list[Remedy]:
        for route in allowed.locked:
            freed = schedule_route(self.problem, replace(route.schedule.route, left_at_min=None))
            if self._fits(order, InsertionPoints(self.problem, freed)):
                return [remedies.Unlock(route.vehicle.id)]
        return []

    def _sure_remedies(self, order: Order, allowed: _AllowedRoutes) -> Iterator[Remedy]:
        """These need no trial: each frees a vehicle, and some vehicle can serve the order alone."""
        if order.priority < self.top_priority and not allowed.locked:
            yield remedies.RaisePriority()
        if not order.vehicle:
            yield remedies.AddVehicle()
        elif alone := self.solo.closest(order):
            vehicle = alone.vehicle.id
            yield remedies.MakeRoom(vehicle, any(route.vehicle.id == vehicle for route in allowed.locked))
