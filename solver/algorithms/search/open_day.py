"""The part of a day that is open to the search: orders that are not visited, locked in place or beyond reach."""

import math
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search import tuning
from solver.algorithms.search.fleet import collectable, permitted, sort_into_kinds
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.neighbours import by_area
from solver.model import InputError, Order, Problem
from solver.model.alone import SoloTrips
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.model.parts import split_from


class OpenDay:
    def __init__(self, problem: Problem) -> None:
        day = problem.day
        if len(day.orders) > MAX_ORDERS or len(day.vehicles) > MAX_VEHICLES:
            raise InputError(f"A day can hold at most {MAX_ORDERS:,} orders and {MAX_VEHICLES:,} vehicles.")
        self.problem = problem
        self.kinds = sort_into_kinds(problem)
        self.fleet = [unit for kind in self.kinds for unit in kind]
        self.aboard = {order for unit in self.fleet for order in unit.aboard}
        fixed = {order for unit in self.fleet for trip in unit.fixed_trips for order in trip}
        self.needs_shortcuts = False  # some order cannot be served alone, but may be by way of others
        self.out_of_reach: list[str] = []  # no open vehicle can serve them
        self.orders, self.serving = self._open_orders(fixed)  # `serving` has orders down and kinds across
        self.number_of = {order.id: number for number, order in enumerate(self.orders)}
        self.priorities = self._rank_priorities()
        # For each order, the number of the first of those that it is served with, or left out with.
        self.bundles = np.array([self._bundle_of(order) for order in self.orders], dtype=np.intp)
        self.is_part = np.array([self._is_part(order) for order in self.orders], dtype=bool)
        self.counts = self._count_wholes_once()
        self.reloads = min(sum(unit.vehicle.max_trips - 1 for unit in self.fleet), len(self.orders))
        beyond = [order for order in day.orders if order.id not in self.number_of and order.id not in fixed]
        self.beyond_reach = sum(not day.may_skip(order.id) for order in beyond)  # of those that must be served
        self.skip_cost = sum(order.skip_cost for order in beyond if order.skip_cost < math.inf)

    @property
    def large(self) -> bool:
        return len(self.orders) > tuning.LARGE_DAY

    def chain_of(self, order: Order) -> list[int]:
        """The numbers of the open orders in its chain."""
        return [self.number_of[tied] for tied in self.problem.day.chain_of(order.id) if tied in self.number_of]

    def _bundle_of(self, order: Order) -> int:
        return next(self.number_of[tied] for tied in self.problem.served_with(order.id) if tied in self.number_of)

    def _is_part(self, order: Order) -> bool:
        """Or tied to one, of an order that may still be left out whole."""
        return order.id in self.problem.day.whole_of and order.id not in self.problem.owed

    def _count_wholes_once(self) -> NDArray[np.bool_]:
        """Whether each counts as an order served. Splitting an order gives it no more weight."""
        counts, seen = np.ones(len(self.orders), dtype=bool), set()
        for number in np.flatnonzero(self.is_part):
            name = split_from(self.orders[number]) or self.orders[number].id
            counts[number] = name not in seen
            seen.add(name)
        return counts

    def _open_orders(self, fixed: set[str]) -> tuple[list[Order], NDArray[np.bool_]]:
        day, travel = self.problem.day, self.problem.travel
        shut = {*fixed, *self.problem.carrier_of} | {
            o.id for o in day.orders if day.node_of[o.id] in travel.unreachable
        }
        served_with = self.problem.served_with
        orders = [o for o in day.orders if o.id in self.aboard or shut.isdisjoint(served_with(o.id))]
        if not orders or not self.fleet:
            return [], np.zeros((0, 0), dtype=bool)
        orders = [orders[index] for index in by_area(np.array([order.place for order in orders], dtype=float))]
        serving, row_of = (
            permitted(self.problem, orders, self.kinds),
            {order.id: row for row, order in enumerate(orders)},
        )
        for first in day.receiver_of:
            rows = [row_of[tied] for tied in day.chain_of(first) if tied in row_of]
            serving[rows] = serving[rows].all(axis=0)

        trials = [(number, vehicle) for number, kind in enumerate(self.kinds) for vehicle in kind[0].first_trips()]
        solo = SoloTrips(self.problem, [vehicle for _, vehicle in trials])
        among = serving[:, [number for number, _ in trials]]
        servable = solo.servable(orders, among)
        in_company = solo.only_in_company(orders, servable, among)
        self.needs_shortcuts = bool(in_company.any())
        servable |= in_company
        # A vehicle on the road may be much nearer to a pickup than any depot is.
        servable |= (serving & collectable(self.problem, orders, [kind[0] for kind in self.kinds])).any(axis=1)
        self.out_of_reach = [o.id for o in compress(orders, ~servable) if o.id not in self.aboard]
        kept = [o.id in self.aboard or all(servable[row_of[tied]] for tied in served_with(o.id)) for o in orders]
        return [order for order, keep in zip(orders, kept, strict=True) if keep], serving[kept]

    def _rank_priorities(self) -> NDArray[np.intp]:
        levels = list(map(self._level, self.orders))
        rank_of = {level: rank for rank, level in enumerate(sorted(set(filter(None, levels))), start=OPTIONAL + 1)}
        return np.array([rank_of[level] if level else OPTIONAL for level in levels], dtype=np.intp)

    def _level(self, order: Order) -> tuple[int, int] | None:
        """What is aboard comes first, then the rest of an order that is owed. None if it may be left out."""
        day = self.problem.day
        if order.id in self.aboard:
            return 2, 0
        if order.id in self.problem.owed:
            return 1, 0
        if day.may_skip(order.id):
            return None
        whole = day.whole_of.get(order.id)
        return 0, max(day.order_by_id[part].priority for part in whole.orders) if whole else order.priority
