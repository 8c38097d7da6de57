"""Where one more order could go on a route. Bounds pass over hopeless places; the plain schedule judges the rest."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from solver.model.day import Order
from solver.model.problem import Problem
from solver.model.route import Lock, Route
from solver.model.rules import TOLERANCE, fits, may_serve
from solver.model.schedule import Schedule, schedule_route
from solver.model.travel import DEPOT, drive_leg


class Position(NamedTuple):
    """Before stop `stop` of trip `trip`, both from 0. With `new_trip`, on a trip of its own, made before that one."""

    trip: int
    stop: int = 0
    new_trip: bool = False


class Room(NamedTuple):
    load: float
    volume: float

    def holds(self, order: Order) -> bool:
        return fits(order.demand, self.load) and fits(order.volume, self.volume)


def inserted(route: Route, order: str, position: Position) -> Route:
    trips = [trip for trip in route.trips if trip]
    if position.new_trip:
        trips.insert(position.trip, (order,))
    else:
        trip = trips[position.trip]
        trips[position.trip] = (*trip[: position.stop], order, *trip[position.stop :])
    return replace(route, trips=tuple(trips))


class _Due(NamedTuple):
    """When the rest of a route is taken up: as things stand, at the latest without more lateness, and at the latest."""

    now_min: float
    free_min: float
    limit_min: float

    def before(self, minutes: float) -> "_Due":
        return _Due(self.now_min - minutes, self.free_min - minutes, self.limit_min - minutes)


class _Gap(NamedTuple):
    position: Position
    origin: int
    leave_min: float
    destination: int | None  # None where the route ends at its last stop
    saved_km: float  # of the leg that a visit would replace
    due: _Due


class _Bound(NamedTuple):
    """The least that a position breaks and costs. Sorted, the most promising come first."""

    overloaded: bool
    overrun_min: float
    cost: float
    position: Position


class Openings:
    """The places on one vehicle's route that its lock leaves open."""

    def __init__(self, problem: Problem, schedule: Schedule, lock: Lock | None = None) -> None:
        self.problem, self.schedule, self.lock, self.vehicle = problem, schedule, lock, schedule.vehicle
        self._trips = [trip for trip in schedule.route.trips if trip]
        self._closed = lock is not None and lock.stops is None
        self._fixed = lock.fixed_trips if lock else ()

    @cached_property
    def rooms(self) -> dict[int | None, Room]:
        """What each trip can still be loaded with. None stands for one more trip, if the vehicle may make it."""
        if self._closed:
            return {}
        vehicle, order_by_id = self.vehicle, self.problem.day.order_by_id
        rooms: dict[int | None, Room] = {}
        for number in range(len(self._fixed), len(self._trips)):
            orders = [order_by_id[order] for order in self._trips[number]]
            load, volume = sum(order.demand for order in orders), sum(order.volume for order in orders)
            rooms[number] = Room(vehicle.capacity - load, vehicle.volume_capacity - volume)
        if len(self._trips) < vehicle.max_trips:
            rooms[None] = Room(vehicle.capacity, vehicle.volume_capacity)
        return rooms

    def has_room(self, order: Order) -> bool:
        return any(room.holds(order) for room in self.rooms.values())

    def positions(self, order: Order) -> list[Position]:
        """Every open position, whatever rule it would break."""
        return [gap.position for gap in self._open_gaps(order)]

    def with_order(self, order: Order, position: Position) -> Schedule:
        return schedule_route(self.problem, inserted(self.schedule.route, order.id, position))

    def cheapest(self, order: Order, but: Position | None = None) -> tuple[Position, Schedule] | None:
        """The cheapest position that breaks no rule; of equals, the one with the fewest hours."""
        if not may_serve(self.vehicle, order) or not (self._is_aboard(order) or self.has_room(order)):
            return None
        best: tuple[Position, Schedule] | None = None
        for bound in sorted(self._bounds(order, but)):
            if bound.overloaded or bound.overrun_min or (best and bound.cost > best[1].cost + TOLERANCE):
                break
            tried = self.with_order(order, bound.position)
            if not tried.faults and (best is None or self._merit(tried) < self._merit(best[1])):
                best = bound.position, tried
        return best

    def nearest_miss(self, order: Order, but: Position | None = None) -> tuple[float, Position] | None:
        """The position that comes closest to keeping the rules, after the minutes by which it overruns a limit."""
        bound = min(self._bounds(order, but), default=None)
        return (bound.overrun_min, bound.position) if bound else None

    def _merit(self, schedule: Schedule) -> tuple[float, float]:
        return round(schedule.cost, 6), schedule.hours(self.problem.time_measure)

    def _is_aboard(self, order: Order) -> bool:
        return self.lock is not None and order.id in self.lock.aboard

    def _open_gaps(self, order: Order) -> list[_Gap]:
        if self._closed:
            return []
        gone = len(self._fixed)  # trips that have left the depot
        if self._is_aboard(order):
            under_way = (gap for gap in self._gaps if gap.position.trip == gone - 1 and not gap.position.new_trip)
            return [gap for gap in under_way if gap.position.stop >= len(self._fixed[-1])]
        return [gap for gap in self._gaps if gap.position.trip >= gone] if gone else self._gaps

    def _bounds(self, order: Order, but: Position | None) -> Iterator[_Bound]:
        travel, vehicle, schedule = self.problem.travel, self.vehicle, self.schedule
        node, aboard = self.problem.day.node_of[order.id], self._is_aboard(order)
        roomy = {trip for trip, room in self.rooms.items() if room.holds(order)}
        cost_now, late_now = schedule.cost if schedule.stops else vehicle.fixed_cost, schedule.late_min
        for position, origin, leave_min, destination, saved_km, due in self._open_gaps(order):
            if position == but or (position.new_trip and None not in self.rooms):
                continue
            km, drive_min = drive_leg(travel, vehicle, origin, node)
            km_on, drive_on_min = (0.0, 0.0) if destination is None else drive_leg(travel, vehicle, node, destination)
            arrive = leave_min + drive_min
            resume = max(arrive, order.window_start) + order.service_min + drive_on_min
            overrun = max(arrive - order.window_end - order.max_late_min, resume - due.limit_min)
            # On roads and with rounded distances a detour can save time, and with it any lateness that follows.
            late_after = max(0.0, resume - due.free_min) if resume >= due.now_min else -late_now
            late = max(0.0, arrive - order.window_end) + late_after
            yield _Bound(
                not aboard and (None if position.new_trip else position.trip) not in roomy,
                overrun if overrun > 2 * TOLERANCE else 0.0,
                cost_now + (km + km_on - saved_km) * vehicle.cost_per_km + late * vehicle.late_cost_per_min,
                position,
            )

    @cached_property
    def _gaps(self) -> list[_Gap]:
        """In driving order, timed from the earliest departure."""
        vehicle, route = self.vehicle, self.schedule.route
        depart = vehicle.shift_start if route.left_at_min is None else route.left_at_min
        stops = schedule_route(self.problem, replace(route, left_at_min=depart)).stops
        home = DEPOT if vehicle.returns_to_depot else None
        if not stops:
            return [_Gap(Position(0, 0, True), DEPOT, depart, home, 0.0, _Due(depart, math.inf, vehicle.shift_end))]

        last, trips = stops[-1], self._trips
        due = _Due(last.leave_min, math.inf, vehicle.shift_end)
        km, back_min = drive_leg(self.problem.travel, vehicle, last.node, DEPOT) if last.order else (0.0, 0.0)
        reloaded = last.leave_min + back_min + vehicle.reload_min
        gaps = [_Gap(Position(len(trips), 0, True), DEPOT, reloaded, home, -km, due)]
        if last.order:
            gaps.append(_Gap(Position(last.trip, len(trips[-1])), last.node, last.leave_min, None, 0.0, due))
        number = len(trips[-1])
        for index in reversed(range(len(stops))):
            stop = stops[index]
            origin, leave = (stops[index - 1].node, stops[index - 1].leave_min) if index else (DEPOT, depart)
            due = due.before(stop.leave_min - stop.start_min)._replace(now_min=stop.arrive_min)
            if order := stop.order:
                number -= 1
                free = min(due.free_min, max(order.window_end, stop.arrive_min))
                due = _Due(stop.arrive_min, free, min(due.limit_min, order.window_end + order.max_late_min))
            else:
                number = len(trips[stop.trip])
            gaps.append(_Gap(Position(stop.trip, number), origin, leave, stop.node, stop.km, due))
            due = due.before(stop.drive_min)
            if number == 0:
                gaps.append(
                    _Gap(Position(stop.trip, 0, True), DEPOT, leave, DEPOT, 0.0, due.before(vehicle.reload_min))
                )
        return gaps[::-1]
