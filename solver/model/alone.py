"""Can an order be served by a vehicle that does nothing else? If not, no plan serves it, but by a shortcut.

Orders that `collect_at` ties together count as one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.model.day import Order, Vehicle
from solver.model.loads import TOLERANCE, capacity_of, load_of, taken_on
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.rules import Needs, may_serve, needs_of
from solver.model.schedule import Schedule, schedule_on
from solver.model.shortcuts import Shortcuts
from solver.model.travel import DEPOT, has_shortcuts, pace

Flags = NDArray[np.bool_]
Minutes = NDArray[np.float64]

_ORDERS_AT_ONCE = 256  # keeps the temporaries of a large day small


class SoloTrips:
    """Arrays narrow a large fleet down by what is quick to test. The plain schedule judges the vehicles that pass."""

    def __init__(self, problem: Problem, vehicles: Sequence[Vehicle] | None = None) -> None:
        if vehicles is None:  # one that has left a home may be at its depot by now
            left = departed(problem)
            vehicles = [replace(each, start_place="") if each.id in left else each for each in problem.day.vehicles]
        self.problem = problem = replace(problem, locks=(), pasts=())  # each vehicle as if it had nothing to do
        self._vehicles = fleet = vehicles
        on_roads = problem.travel.leg(DEPOT, DEPOT)[1] is not None
        self._pace = np.array([pace(vehicle, on_roads) for vehicle in fleet])
        self._capacity = np.array([capacity_of(vehicle) for vehicle in fleet])
        self._shift_start = np.array([max(vehicle.shift_start, problem.now_min) for vehicle in fleet])
        self._shift_end = np.array([vehicle.shift_end for vehicle in fleet])
        day = problem.day  # the drive to its first load only delays it
        self._starts = [day.reload_node(each) if day.loads_first(each) else day.start_node(each) for each in fleet]
        self._ends = [problem.day.end_node(vehicle) for vehicle in fleet]
        kinds: dict[Vehicle, int] = {}
        self._kind = [kinds.setdefault(replace(vehicle, id="", group=""), len(kinds)) for vehicle in fleet]
        self._allowed: dict[Needs, Flags] = {}

    @cached_property
    def by_shortcuts(self) -> "SoloTrips":
        """The same trips by the shortest ways through other stops. What even these cannot serve, no plan serves."""
        day, travel = self.problem.day, self.problem.travel
        if not has_shortcuts(travel):
            return self
        return SoloTrips(replace(self.problem, travel=Shortcuts(day, travel)), self._vehicles)

    def only_in_company(self, orders: Sequence[Order], servable: Flags, among: Flags | None = None) -> Flags:
        """For each order that is not `servable`, whether it may be so by way of other stops."""
        answers, rows = np.zeros(len(orders), dtype=bool), np.flatnonzero(~servable)
        if has_shortcuts(self.problem.travel) and len(rows):
            others = [orders[row] for row in rows.tolist()]
            answers[rows] = self.by_shortcuts.servable(others, None if among is None else among[rows])
        return answers

    def allowed(self, order: Order) -> Flags:
        """For each vehicle, whether it may serve the order at all."""
        day = self.problem.day
        first, *others = (self._allowed_for(day.order_by_id[tied]) for tied in day.chain_of(order.id))
        return reduce(np.logical_and, others, first)

    def _allowed_for(self, order: Order) -> Flags:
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
        tried, trip = set(), self.problem.day.chain_of(order.id)
        for number in numbers:
            if self._kind[number] not in tried:
                tried.add(self._kind[number])
                vehicle = self._vehicles[number]
                yield schedule_on(self.problem, Route(vehicle.id, (trip,)), vehicle)

    def _shortcomings(self, orders: Sequence[Order]) -> tuple[Flags, Minutes, Minutes]:
        """Orders down, vehicles across: too small; minutes past the order's limit; minutes past the shift."""
        day = self.problem.day
        nodes = [day.node_of[order.id] for order in orders]
        there = {start: [self._effort(start, node) for node in nodes] for start in set(self._starts)}
        back = {end: [self._effort(node, end) for node in nodes] for end in set(self._ends)}
        times = [(o.ready_at, o.window_start, o.closes_min + o.max_late_min, o.service_min) for o in orders]
        ready, opens, limit, service = np.array(times, dtype=float).T[:, :, None]
        there_min, back_min = _by_vehicle(there, self._starts) * self._pace, _by_vehicle(back, self._ends) * self._pace
        if has_shortcuts(self.problem.travel):  # the way through the rest of its chain may be shorter
            there_min[[bool(order.collect_at) for order in orders]] = 0
            back_min[[order.id in day.receiver_of for order in orders]] = 0
        arrive = np.maximum(self._shift_start, ready) + there_min
        end = np.maximum(arrive, opens) + service + back_min
        loads = np.maximum([load_of(order) for order in orders], [taken_on(day, order) for order in orders])
        too_small = (loads[:, None, :] > self._capacity + TOLERANCE).any(axis=2)
        return too_small, arrive - limit, end - self._shift_end

    def _effort(self, origin: int, destination: int | None) -> float:
        """What a vehicle's pace turns into minutes."""
        if destination is None:
            return 0.0
        km, road_min = self.problem.travel.leg(origin, destination)
        return km if road_min is None else road_min


def departed(problem: Problem) -> frozenset[str]:
    return frozenset(vehicle for vehicle, past in problem.past_of.items() if past.depart_min is not None)


def _by_vehicle(by_node: Mapping[Any, Sequence[float]], nodes: Sequence[int | None]) -> Minutes:
    """Orders down, vehicles across, given each vehicle's node."""
    column = {node: index for index, node in enumerate(by_node)}
    return np.array(list(by_node.values())).T[:, [column[node] for node in nodes]]
