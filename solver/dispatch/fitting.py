"""Fitting in the orders that have no place, without moving anything else."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby

from solver.dispatch.carrying import carried, urgency
from solver.model import InputError, Order, Plan, Problem, Route, Schedule
from solver.model.insertion_points import InsertionPoints, chain_orders
from solver.model.plan import assemble_plan
from solver.model.unserved import NotPlannedYet, Reason, TakenOff

MAX_FITTED = 500  # more orders than this are a new day, which a search plans better and sooner
_WEIGHED_TOGETHER = 30  # each order that is placed has the others of its batch priced again


def fit_changes(problem: Problem, plan: Plan, *, mend: bool = False) -> Plan:
    """Carry the plan over and add its unserved orders, each where it costs least. All others keep vehicle and sequence.

    What the dispatcher chose stays so: an order taken off or left out at its price, or a route that broke a rule.
    With `mend`, such a route drops orders until it keeps the rules.
    """
    broken_by_hand = {schedule.vehicle.id for schedule in plan.schedules if schedule.violations and not mend}
    return fit_routes(problem, plan.routes, {entry.order: entry.cause for entry in plan.unserved}, broken_by_hand)


def fit_routes(
    problem: Problem,
    routes: Iterable[Route],
    unserved_before: Mapping[str, Reason],
    broken_by_hand: Collection[str] = (),
) -> Plan:
    """As `fit_changes`, for a plan as a file states it: its routes, and the reason for each order that it left out."""
    schedules = carried(problem, routes, broken_by_hand)
    by_hand = {order: reason for order, reason in unserved_before.items() if isinstance(reason, TakenOff)}
    day, settled = problem.day, {*by_hand, *(order for schedule in schedules for order in schedule.route.orders)}
    waiting = [order for order in day.orders if _stands_for_its_chain(problem, order, settled)]
    missed_before = {order for order, reason in unserved_before.items() if not isinstance(reason, NotPlannedYet)}
    new = [order for order in waiting if order.id not in missed_before]
    if len(new) > MAX_FITTED:
        raise InputError(f"{len(new):,} orders need a place, and {MAX_FITTED} at most are fitted in. Search again.")
    by_urgency = partial(urgency, day)
    missed = (order for order in waiting if order.id in missed_before and not day.may_skip(order.id))
    retried = sorted(missed, key=by_urgency, reverse=True)

    fleet = _Fleet(problem, schedules)
    queue = sorted([*new, *retried[:MAX_FITTED]], key=lambda order: (by_urgency(order), order.demand), reverse=True)
    for _, equals in groupby(queue, key=by_urgency):
        orders = list(equals)
        for first in range(0, len(orders), _WEIGHED_TOGETHER):
            fleet.fit(orders[first : first + _WEIGHED_TOGETHER])
    return assemble_plan(problem, (points.schedule for points in fleet.routes.values()), by_hand)


def _stands_for_its_chain(problem: Problem, order: Order, settled: Collection[str]) -> bool:
    """Whether it is the first of those that are still to do, and none of them has a place."""
    is_first = not order.collect_at or (order.id in problem.carrier_of and order.collect_at in problem.visited)
    to_do = (tied for tied in problem.day.chain_of(order.id) if tied not in problem.visited)
    return is_first and order.id not in settled and not any(tied in settled for tied in to_do)


class _Fleet:
    def __init__(self, problem: Problem, schedules: Iterable[Schedule]) -> None:
        self.problem = problem
        self.routes: dict[str, InsertionPoints] = {}
        for schedule in schedules:
            self._take(schedule)

    def fit(self, orders: Sequence[Order]) -> None:
        """Place first the order that would lose most by missing its best vehicle (regret insertion)."""
        offers: dict[Order, dict[str, tuple[float, Schedule]]] = {order: {} for order in orders}
        changed = list(self.routes)
        while offers:
            for order, places in list(offers.items()):
                for vehicle in changed:
                    places.pop(vehicle, None)
                    if offer := self._offer(order, self.routes[vehicle]):
                        places[vehicle] = offer
            urgent = max(offers, key=lambda order: _regret(price for price, _ in offers[order].values()))
            if not offers[urgent]:
                return
            _, schedule = min(offers.pop(urgent).values(), key=lambda offer: offer[0])
            self._take(schedule)
            changed = [schedule.vehicle.id]

    def _offer(self, order: Order, route: InsertionPoints) -> tuple[float, Schedule] | None:
        """What it adds to the route's cost, unless it cannot go there or is cheaper left out."""
        if not (found := route.cheapest(order)):
            return None
        added = found[1].cost - route.schedule.cost
        left_out = sum(tied.skip_cost for tied in chain_orders(self.problem.day, order))
        return (added, found[1]) if added <= left_out or order.id in self.problem.carrier_of else None

    def _take(self, schedule: Schedule) -> None:
        self.routes[schedule.vehicle.id] = InsertionPoints(self.problem, schedule)


def _regret(prices: Iterable[float]) -> float:
    best, second, *_ = [*sorted(prices), math.inf, math.inf]
    return -math.inf if math.isinf(best) else second - best
