"""Fitting in the orders that have no place, without moving anything else."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import compress, groupby

from solver.dispatch.carrying import carried, drop_until_valid, urgency
from solver.dispatch.company import Company
from solver.dispatch.edits import lock_on, without
from solver.dispatch.locks import held_by
from solver.model import InputError, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.alone import SoloTrips
from solver.model.insertion_points import InsertionPoints, chain_orders
from solver.model.plan import assemble_plan
from solver.model.travel import has_shortcuts
from solver.model.unserved import NotPlannedYet, Reason, TakenOff

MAX_FITTED = 500  # more orders than this are a new day, which a search plans better and sooner
_WEIGHED_TOGETHER = 30  # each order that is placed has the others of its batch priced again
_MOST_IN_COMPANY = 30  # orders for which strings of others are tried


def fit_changes(problem: Problem, plan: Plan, *, mend: bool = False) -> Plan:
    """Carry the plan over and add its unserved orders, each where it costs least. All others keep vehicle and sequence.

    What the dispatcher chose stays so: an order taken off or left out at its price, or a route that broke a rule.
    With `mend`, such a route drops orders until it keeps the rules. A split order that cannot be made whole, or
    that costs more than its price, loses the parts that it had, unless one is aboard, delivered or locked.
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
    fleet = _Fleet(problem, schedules, broken_by_hand)
    unfinished = {
        part for order in settled.difference(by_hand) for part in day.served_with(order) if part in day.whole_of
    }
    unfinished |= {part for order in new for part in day.served_with(order.id) if part in day.whole_of}

    def by_urgency(order: Order) -> tuple[bool, bool, int]:
        """The rest of an order that is owed comes first. Other parts count as their most urgent."""
        tied = map(day.order_by_id.__getitem__, problem.served_with(order.id))
        return order.id in problem.owed, *max(urgency(day, each) for each in tied)

    missed = (o for o in waiting if o.id in missed_before and (not day.may_skip(o.id) or o.id in unfinished))
    retried = sorted(missed, key=by_urgency, reverse=True)
    queue = sorted([*new, *retried[:MAX_FITTED]], key=lambda order: (by_urgency(order), order.demand), reverse=True)
    levels = [list(equals) for _, equals in groupby(queue, key=by_urgency)]
    for orders in levels:
        fleet.fit_equals(orders)
    shortcuts, left = has_shortcuts(problem.travel), len(queue)
    if shortcuts:
        fleet.fit_in_company(queue, waiting)
    # A half-served order that is given up leaves room, and by a shortcut one order can open a place for another.
    while fleet.drop_half_served() or (shortcuts and 0 < len(fleet.unplaced(queue)) < left):
        left = len(fleet.unplaced(queue))
        for orders in levels:
            fleet.fit_equals(fleet.unplaced(orders))
    return assemble_plan(problem, (points.schedule for points in fleet.routes.values()), by_hand)


def _stands_for_its_chain(problem: Problem, order: Order, settled: Collection[str]) -> bool:
    """Whether it is the first of those that are still to do, and none of them has a place."""
    is_first = not order.collect_at or (order.id in problem.carrier_of and order.collect_at in problem.visited)
    to_do = (tied for tied in problem.day.chain_of(order.id) if tied not in problem.visited)
    return is_first and order.id not in settled and not any(tied in settled for tied in to_do)


class _Fleet:
    def __init__(self, problem: Problem, schedules: Iterable[Schedule], may_break_rules: Collection[str]) -> None:
        self.problem, self._may_break_rules = problem, may_break_rules
        self.routes: dict[str, InsertionPoints] = {}
        for schedule in schedules:
            self._take(schedule)

    def unplaced(self, orders: Iterable[Order]) -> list[Order]:
        placed = self._placed()
        return [order for order in orders if order.id not in placed]

    def fit_equals(self, orders: Sequence[Order]) -> None:
        """Orders of one urgency. Parts go first, as they need the emptiest vehicles."""
        wholes = self.problem.day.whole_of
        if parts := [order for order in orders if order.id in wholes]:
            self._fit_parts(parts)
        others = [order for order in orders if order.id not in wholes]
        for first in range(0, len(others), _WEIGHED_TOGETHER):
            self._fit(others[first : first + _WEIGHED_TOGETHER])

    def drop_half_served(self) -> bool:
        """Returns whether there was such an order."""
        placed, problem = self._placed(), self.problem
        half = [o for o in placed & problem.day.whole_of.keys() if not placed.issuperset(problem.served_with(o))]
        if half := [order for order in half if order not in problem.owed]:
            self._drop(half)
            self.drop_half_served()  # a route may have lost more, which it served by way of a part
        return bool(half)

    def fit_in_company(self, orders: Sequence[Order], waiting: Sequence[Order]) -> None:
        """Place orders in a row with others that wait, where they are lawful or worth their prices only together."""
        problem, day = self.problem, self.problem.day
        free = [o for o in self.unplaced(waiting) if len(day.chain_of(o.id)) == 1 and o.id not in problem.carrier_of]
        free = free[:MAX_FITTED]
        number_of = {order.id: number for number, order in enumerate(free)}
        wanted = [order for order in orders if order.id in number_of]
        if len(free) < 2 or not wanted:
            return
        solo, company = SoloTrips(problem), Company(problem, free)
        hopeful = compress(wanted, solo.by_shortcuts.servable(wanted))
        for order in sorted(hopeful, key=lambda order: bool(solo.servable([order])[0]))[:_MOST_IN_COMPANY]:
            placed, offers = self._placed(), []
            for route in self.routes.values():
                for string in company.strings(number_of[order.id], route.vehicle):
                    if all(each.id not in placed for each in string) and (schedule := route.with_string(string)):
                        needed = sum(not day.may_skip(each.id) for each in string)
                        spared = sum(each.skip_cost for each in string if day.may_skip(each.id))
                        offers.append(((-needed, schedule.cost - route.schedule.cost - spared), schedule))
            if offers and (best := min(offers, key=lambda offer: offer[0]))[0] <= (0, 0):
                self._take(best[1])

    def _fit_parts(self, parts: Sequence[Order]) -> None:
        """All at once, so that the large parts get the large vehicles. If that fails, order by order."""
        problem, before = self.problem, dict(self.routes)
        choices = {part.id: sum(r.may_serve(part) and r.has_room(part) for r in before.values()) for part in parts}
        parts = sorted(parts, key=lambda part: (choices[part.id], -part.demand))
        wholes: dict[tuple[str, ...], list[Order]] = {}
        for part in parts:
            wholes.setdefault(problem.served_with(part.id), []).append(part)
        for part in parts:
            self._fit([part])
        if not all(map(self._placed().issuperset, wholes)):
            self.routes = before
        for whole, own in wholes.items():
            before = dict(self.routes)
            for part in self.unplaced(own):
                self._fit([part])
            if whole[0] in problem.owed:
                continue
            if not self._placed().issuperset(whole):
                self.routes = before
            elif problem.day.may_skip(whole[0]):
                self._drop_if_cheaper(whole)

    def _drop_if_cheaper(self, whole: Sequence[str]) -> None:
        served, cost, placed = dict(self.routes), self._cost(), self._placed()
        self._drop(whole)
        price = sum(self.problem.day.order_by_id[part].skip_cost for part in whole)
        if self._cost() + price >= cost or self._placed() != placed.difference(whole):
            self.routes = served

    def _drop(self, orders: Collection[str]) -> None:
        for vehicle, points in list(self.routes.items()):
            if not set(orders).isdisjoint(points.schedule.route.orders):
                route = held_by(lock_on(self.problem, vehicle), without(points.schedule.route, orders))
                schedule = schedule_route(self.problem, route)
                self._take(schedule if vehicle in self._may_break_rules else drop_until_valid(self.problem, schedule))

    def _placed(self) -> set[str]:
        return {order for points in self.routes.values() for order in points.schedule.route.orders}

    def _cost(self) -> float:
        return sum(points.schedule.cost for points in self.routes.values())

    def _fit(self, orders: Sequence[Order]) -> None:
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
        unpriced = order.id in self.problem.carrier_of or order.id in self.problem.day.whole_of  # priced as a whole
        return (added, found[1]) if added <= left_out or unpriced else None

    def _take(self, schedule: Schedule) -> None:
        self.routes[schedule.vehicle.id] = InsertionPoints(self.problem, schedule)


def _regret(prices: Iterable[float]) -> float:
    best, second, *_ = [*sorted(prices), math.inf, math.inf]
    return -math.inf if math.isinf(best) else second - best
