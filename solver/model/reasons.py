"""Why an order is left out, in words that a dispatcher can act on: the rule that blocks it, then the mend."""

import math
import weakref
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from solver.model.day import Day, Order
from solver.model.insertion_points import Openings, Position, Room
from solver.model.obstacles import crew_key, figure, find_obstacles, listed
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.rules import TOLERANCE, fits, may_serve
from solver.model.schedule import Schedule, schedule_route

# Naming the nearest miss takes a look at every position. A plan gets this many; then its reasons are more general.
_WORK_A_PLAN = 2_500
_WORK_A_STOP = 3  # to schedule one, counted in such looks


def explain_unserved(problem: Problem, schedules: Sequence[Schedule], orders: Sequence[Order]) -> dict[str, str]:
    """A reason for each of `orders`, by id, given the routes that the plan does drive."""
    if not orders:
        return {}
    obstacles = _obstacles(problem, orders)
    fleet = _BusyFleet(problem, schedules, [order for order in orders if not obstacles[order.id]])
    return {order.id: obstacles[order.id] or fleet.reason(order) for order in orders}


_known: dict[int, tuple[weakref.ref[Day], dict[str, str]]] = {}  # by the id of a travel, for as long as it lives


def _obstacles(problem: Problem, orders: Sequence[Order]) -> dict[str, str]:
    """They are the same in every plan of a front, so they are worked out once."""
    key = id(problem.travel)
    if key not in _known:
        weakref.finalize(problem.travel, _known.pop, key, None)
    if key not in _known or _known[key][0]() is not problem.day:
        _known[key] = weakref.ref(problem.day), {}
    known = _known[key][1]
    known |= find_obstacles(problem, [order for order in orders if order.id not in known])
    return known


class _Spare:
    """The room left on the vehicles that may serve some orders."""

    def __init__(self, routes: list[Openings]) -> None:
        self.routes = routes
        self.locked = any(route.lock for route in routes)
        self.largest = list(_largest_rooms(routes))

    @cached_property
    def unhurried(self) -> dict[Room, str]:
        """Rooms on sound routes that no shift end or limit on lateness holds to any time."""
        return _largest_rooms(
            route
            for route in self.routes
            if math.isinf(route.vehicle.shift_end)
            and not route.schedule.faults
            and all(_any_time(stop.order) for stop in route.schedule.stops if stop.order)
        )


def _largest_rooms(routes: Iterable[Openings]) -> dict[Room, str]:
    """The rooms that no other exceeds in both load and volume, by falling load, each with its vehicle."""
    rooms = [(room, route.vehicle.id) for route in routes for room in route.rooms.values()]
    largest, most_volume = {}, -math.inf
    for room, vehicle in sorted(rooms, key=lambda entry: entry[0], reverse=True):
        if room.volume > most_volume:
            largest[room], most_volume = vehicle, room.volume
    return largest


def _any_time(order: Order) -> bool:
    return math.isinf(order.window_end + order.max_late_min)


class _BusyFleet:
    """Reasons for orders that a vehicle could serve, were it not for the rest of the plan."""

    def __init__(self, problem: Problem, schedules: Sequence[Schedule], waiting: Sequence[Order]) -> None:
        self.problem, self.schedules, self.waiting = problem, schedules, waiting
        self.spare: dict[tuple[frozenset[str], str], _Spare] = {}
        self.general: dict[Hashable, str] = {}
        self.work_left = _WORK_A_PLAN

    def reason(self, order: Order) -> str:
        key = crew_key(order)
        if key not in self.spare:
            self.spare[key] = _Spare([route for route in self.routes if may_serve(route.vehicle, order)])
        spare = self.spare[key]
        if self.work_left > 0 and any(room.holds(order) for room in spare.largest):
            return self._nearest_miss(order, spare)
        alike = key, order.demand, order.volume, order.priority, _any_time(order)
        if alike not in self.general:
            self.general[alike] = self._by_room_alone(order, spare)
        return self.general[alike]

    @cached_property
    def routes(self) -> list[Openings]:
        """Idle vehicles first: they are the quickest to try."""
        problem, used = self.problem, {schedule.vehicle.id for schedule in self.schedules}
        idle = [schedule_route(problem, Route(v.id, ())) for v in problem.day.vehicles if v.id not in used]
        locks = {lock.route.vehicle: lock for lock in problem.locks}
        return [Openings(problem, schedule, locks.get(schedule.vehicle.id)) for schedule in (*idle, *self.schedules)]

    @cached_property
    def served(self) -> list[Order]:
        return [stop.order for schedule in self.schedules for stop in schedule.stops if stop.order]

    @cached_property
    def top_priority(self) -> float:
        return max((order.priority for order in self.served), default=-math.inf)

    @cached_property
    def shortfall(self) -> str:
        """By how much the orders outweigh all that the fleet can carry in a day, if they do."""
        orders, fleet = [*self.served, *self.waiting], self.problem.day.vehicles
        load = sum(order.demand for order in orders) - sum(v.capacity * v.max_trips for v in fleet)
        volume = sum(order.volume for order in orders) - sum(v.volume_capacity * v.max_trips for v in fleet)
        short = [f"{figure(by)} in {what}" for what, by in (("load", load), ("volume", volume)) if by > TOLERANCE]
        return f" The fleet is short by {' and '.join(short)}." if short else ""

    def _no_room(self, order: Order, spare: _Spare) -> str:
        who = f"Its pinned vehicle {order.vehicle} has no" if order.vehicle else f"No {_vehicle_for(order)} has"
        if not spare.largest:
            return (
                f"{who} room left: a vehicle that is locked, or has left the depot, takes no new load."
                f" {self._mend(order, spare, 'allow another trip')}"
            )
        if not fits(order.demand, load := spare.largest[0].load):
            need = f"its load of {figure(order.demand)} (at most {figure(max(0.0, load))} is free)"
        elif not fits(order.volume, volume := spare.largest[-1].volume):
            need = f"its volume of {figure(order.volume)} (at most {figure(max(0.0, volume))} is free)"
        else:
            need = f"both its load of {figure(order.demand)} and its volume of {figure(order.volume)}"
        locks = ", as far as the locks allow" if spare.locked else ""
        return f"{who} room left for {need}{locks}.{self.shortfall} {self._mend(order, spare, 'allow another trip')}"

    def _by_room_alone(self, order: Order, spare: _Spare) -> str:
        if not any(room.holds(order) for room in spare.largest):
            return self._no_room(order, spare)
        for room, vehicle in spare.unhurried.items() if _any_time(order) else ():
            if room.holds(order):
                return _fits_on(vehicle)
        mend = self._mend(order, spare, "lengthen a shift")
        return f"There is room left for it, but no place was found within the shifts and time limits. {mend}"

    def _nearest_miss(self, order: Order, spare: _Spare) -> str:
        def tried(route: Openings, position: Position) -> Schedule:
            self.work_left -= _WORK_A_STOP * (len(route.schedule.stops) + 3)
            return route.with_order(order, position)

        misses = []
        for route in spare.routes:
            self.work_left -= 1
            if route.has_room(order) and (miss := route.nearest_miss(order)):
                self.work_left -= len(route.schedule.stops)
                if not miss[0] and not tried(route, miss[1]).faults:
                    return _fits_on(route.vehicle.id)
                misses.append((miss, route))
        (_, position), route = min(misses, key=lambda entry: entry[0][0])
        nearest = tried(route, position)
        fault = next((fault for fault in nearest.faults if fault not in route.schedule.faults), "")
        if not fault:
            return f"Vehicle {route.vehicle.id} has room left for it, but already breaks a rule. Mend that first."
        who = f"Its pinned vehicle {order.vehicle} has room left, but no time for it. At best,"
        if not order.vehicle:
            who = (
                f"No {_vehicle_for(order)} has both room left and time for it. On {route.vehicle.id}, the nearest miss,"
            )
        remedy = "lengthen that shift" if nearest.end_min > route.vehicle.shift_end + TOLERANCE else "ease that limit"
        return f"{who} {fault[0].lower()}{fault[1:]} {self._mend(order, spare, remedy)}"

    def _mend(self, order: Order, spare: _Spare, remedy: str) -> str:
        ways = [remedy]
        if spare.locked:
            ways.append("unlock a vehicle")
        if order.priority < self.top_priority:
            ways.append("raise its priority")
        last = "clear the pin" if order.vehicle else "add a vehicle"
        return f"{', '.join(ways).capitalize()} or {last}."


def _fits_on(vehicle: str) -> str:
    return f"It fits on vehicle {vehicle}, but is not in this plan. Move it there, or search again."


def _vehicle_for(order: Order) -> str:
    return f"vehicle with {listed(order.skills)}" if order.skills else "vehicle"
