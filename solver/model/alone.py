"""Can an order be served by a vehicle that does nothing else? If not, no plan serves it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.model.day import Order, Vehicle
from solver.model.loads import TOLERANCE, capacity_of, load_of
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.rules import Needs, may_serve, needs_of
from solver.model.schedule import Schedule, schedule_route
from solver.model.travel import DEPOT, pace

Flags = NDArray[np.bool_]
Minutes = NDArray[np.float64]

_ORDERS_AT_ONCE = 256  # keeps the temporaries of a large day small


class SoloTrips:
    """Arrays sift a large fleet by what is quick to test. The plain schedule judges the vehicles that pass."""

    def __init__(self, problem: Problem, vehicles: Sequence[Vehicle] | None = None) -> None:
        self._problem = problem
        self._vehicles = fleet = problem.day.vehicles if vehicles is None else vehicles
        on_roads = problem.travel.leg(DEPOT, DEPOT)[1] is not None
        self._pace = np.array([pace(vehicle, on_roads) for vehicle in fleet])
        self._capacity = np.array([capacity_of(vehicle) for vehicle in fleet])
        self._shift_start = np.array([vehicle.shift_start for vehicle in fleet])
        self._shift_end = np.array([vehicle.shift_end for vehicle in fleet])
        self._returns = np.array([vehicle.returns_to_depot for vehicle in fleet])
        kinds: dict[Vehicle, int] = {}
        self._kind = [kinds.setdefault(replace(vehicle, id=""), len(kinds)) for vehicle in fleet]
        self._allowed: dict[Needs, Flags] = {}

    def allowed(self, order: Order) -> Flags:
        """For each vehicle, whether it may serve the order at all."""
        needs = needs_of(order)
        if needs not in self._allowed:
            self._allowed[needs] = np.array([may_serve(vehicle, order) for vehicle in self._vehicles], dtype=bool)
        return self._allowed[needs]

    def candidates(self, orders: Sequence[Order]) -> Flags:
        """Orders down, vehicles across: allowed, large enough, in time for the order's limit and within its shift."""
        table = np.zeros((len(orders), len(self._vehicles)), dtype=bool)
        for first in range(0, len(orders) if self._vehicles else 0, _ORDERS_AT_ONCE):
            block = orders[first : first + _ORDERS_AT_ONCE]
            too_small, too_late_min, past_shift_min = self._shortcomings(block)
            in_time = (too_late_min <= TOLERANCE) & (past_shift_min <= TOLERANCE)
            allowed = np.array([self.allowed(order) for order in block])
            table[first : first + len(block)] = allowed & ~too_small & in_time
        return table

    def servable(self, orders: Sequence[Order], among: Flags | None = None) -> Flags:
        """For each order, whether some vehicle can serve it. `among`, a table like `candidates`, limits them."""
        table = self.candidates(orders) if among is None else self.candidates(orders) & among
        answers = [
            any(not schedule.violations for schedule in self._schedules(order, np.flatnonzero(row).tolist()))
            for order, row in zip(orders, table, strict=True)
        ]
        return np.array(answers, dtype=bool)

    def closest(self, order: Order) -> Schedule | None:
        """A route for this order alone that breaks no rule, or else the closest miss. None if no vehicle is allowed."""
        allowed = np.flatnonzero(self.allowed(order))
        if not len(allowed):
            return None
        too_small, too_late_min, past_shift_min = (table[0, allowed] for table in self._shortcomings([order]))
        too_late_min = np.maximum(0.0, too_late_min - TOLERANCE)
        ranked = allowed[np.lexsort((past_shift_min, too_late_min, too_small))].tolist()
        passing = np.count_nonzero(~too_small & (too_late_min == 0) & (past_shift_min <= TOLERANCE))
        misses = []
        for schedule in self._schedules(order, ranked[: max(passing, 1)]):
            if not schedule.violations:
                return schedule
            misses.append(schedule)
        return min(misses, key=lambda miss: (len(miss.violations), sum(broken.excess for broken in miss.violations)))

    def _schedules(self, order: Order, numbers: Sequence[int]) -> Iterator[Schedule]:
        """The order's route on these vehicles, once for each kind."""
        tried = set()
        for number in numbers:
            if self._kind[number] not in tried:
                tried.add(self._kind[number])
                yield schedule_route(self._problem, Route(self._vehicles[number].id, ((order.id,),)))

    def _shortcomings(self, orders: Sequence[Order]) -> tuple[Flags, Minutes, Minutes]:
        """Orders down, vehicles across: too small; minutes past the order's limit; minutes past the shift."""
        nodes = [self._problem.day.node_of[order.id] for order in orders]
        there = np.array([[self._effort(DEPOT, node)] for node in nodes]) * self._pace
        back = np.array([[self._effort(node, DEPOT)] for node in nodes]) * self._pace
        times = [(order.window_start, order.window_end + order.max_late_min, order.service_min) for order in orders]
        opens, limit, service = np.array(times, dtype=float).T[:, :, None]
        arrive = self._shift_start + there
        end = np.maximum(arrive, opens) + service + back * self._returns
        loads = np.array([load_of(order) for order in orders])
        too_small = (loads[:, None, :] > self._capacity + TOLERANCE).any(axis=2)
        return too_small, arrive - limit, end - self._shift_end

    def _effort(self, origin: int, destination: int) -> float:
        """What a vehicle's pace turns into minutes."""
        km, road_min = self._problem.travel.leg(origin, destination)
        return km if road_min is None else road_min
