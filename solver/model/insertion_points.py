"""Where one more order could go on a route. Bounds pass over hopeless places; the plain schedule judges the rest."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from solver.model.day import Order
from solver.model.insertion_bounds import Bound, RouteBounds
from solver.model.loads import TOLERANCE, Load, all_fit, capacity_of, less, load_of, total
from solver.model.problem import Problem
from solver.model.route import Lock, Route
from solver.model.rules import may_serve
from solver.model.schedule import Schedule, schedule_route


class Position(NamedTuple):
    """Before stop `stop` of trip `trip`, both from 0. With `new_trip`, on a trip of its own, made before that one."""

    trip: int
    stop: int = 0
    new_trip: bool = False


class Candidate(NamedTuple):
    """The least that a position breaks and costs. Sorted, the most promising come first."""

    overloaded: bool
    excess: float
    cost: float
    position: Position


def inserted(route: Route, order: str, position: Position) -> Route:
    trips = [trip for trip in route.trips if trip]
    if position.new_trip:
        trips.insert(position.trip, (order,))
    else:
        trip = trips[position.trip]
        trips[position.trip] = (*trip[: position.stop], order, *trip[position.stop :])
    return replace(route, trips=tuple(trips))


class InsertionPoints:
    """The places on one vehicle's route that its lock leaves open."""

    def __init__(self, problem: Problem, schedule: Schedule, lock: Lock | None = None) -> None:
        self.problem, self.schedule, self.lock, self.vehicle = problem, schedule, lock, schedule.vehicle
        self.trips = [trip for trip in schedule.route.trips if trip]
        self.stops_scheduled = 0  # the work done so far, for callers that limit it
        self._closed = lock is not None and lock.stops is None
        self._fixed = lock.fixed_trips if lock else ()

    @cached_property
    def rooms(self) -> dict[int | None, Load]:
        """What each trip can still be loaded with. None stands for one more trip, if the vehicle may make it."""
        if self._closed:
            return {}
        capacity, orders = capacity_of(self.vehicle), self.problem.day.order_by_id
        rooms: dict[int | None, Load] = {}
        for number in range(len(self._fixed), len(self.trips)):
            rooms[number] = less(capacity, total(load_of(orders[order]) for order in self.trips[number]))
        if len(self.trips) < self.vehicle.max_trips:
            rooms[None] = capacity
        return rooms

    def has_room(self, order: Order) -> bool:
        return any(all_fit(load_of(order), room) for room in self.rooms.values())

    def positions(self, order: Order) -> list[Position]:
        """Every open position in driving order, whatever rule it would break."""
        if self._closed:
            return []
        left = len(self._fixed)  # trips that have left the depot
        if self._is_aboard(order):
            return [Position(left - 1, stop) for stop in range(len(self._fixed[-1]), len(self.trips[left - 1]) + 1)]
        positions = []
        for number in range(left, len(self.trips)):
            positions.append(Position(number, new_trip=True))
            positions += [Position(number, stop) for stop in range(len(self.trips[number]) + 1)]
        return [*positions, Position(len(self.trips), new_trip=True)]

    def with_order(self, order: Order, position: Position) -> Schedule:
        self.stops_scheduled += len(self.schedule.stops) + 2
        return schedule_route(self.problem, inserted(self.schedule.route, order.id, position))

    def cheapest(self, order: Order, but: Position | None = None) -> tuple[Position, Schedule] | None:
        """The cheapest position that breaks no rule; of equals, the one with the fewest hours."""
        if not may_serve(self.vehicle, order) or not (self._is_aboard(order) or self.has_room(order)):
            return None
        best: tuple[Position, Schedule] | None = None
        for candidate in sorted(self.candidates(order, but)):
            if candidate.overloaded or candidate.excess or (best and candidate.cost > best[1].cost + TOLERANCE):
                break
            tried = self.with_order(order, candidate.position)
            if not tried.violations and (best is None or self._rank(tried) < self._rank(best[1])):
                best = candidate.position, tried
        return best

    def nearest_miss(self, order: Order, but: Position | None = None) -> Candidate | None:
        """The position that comes closest to keeping the rules."""
        return min(self.candidates(order, but), default=None)

    def candidates(self, order: Order, but: Position | None = None) -> Iterator[Candidate]:
        """Every open position with its bounds, but for trips that the vehicle may not make."""
        aboard = self._is_aboard(order)
        with_room = {trip for trip, room in self.rooms.items() if all_fit(load_of(order), room)}
        for position in self.positions(order):
            trip = None if position.new_trip else position.trip
            if position != but and (trip is not None or None in self.rooms):
                yield Candidate(not aboard and trip not in with_room, *self._bound(order, position), position)

    @cached_property
    def _bounds(self) -> RouteBounds:
        return RouteBounds(self.problem, self.schedule)

    def _bound(self, order: Order, position: Position) -> Bound:
        bounds = self._bounds
        visit = bounds.visit_of(order)
        index = sum(len(trip) + 1 for trip in self.trips[: position.trip]) + position.stop
        if not position.new_trip:
            return bounds.bound(bounds.heads[index], [visit], index)
        if position.trip < len(self.trips):
            return bounds.bound(bounds.heads[index], [visit, bounds.reload], index)
        if not self.trips:
            return bounds.bound(bounds.heads[0], [visit, *bounds.ending], 0)
        return bounds.bound(bounds.heads[index - 1], [bounds.reload, visit, *bounds.ending], len(bounds.visits))

    def _rank(self, schedule: Schedule) -> tuple[float, float]:
        return round(schedule.cost, 6), schedule.hours(self.problem.time_measure)

    def _is_aboard(self, order: Order) -> bool:
        return self.lock is not None and order.id in self.lock.aboard
