"""Late changes: carry a plan over to a changed day, and fit in what has no place without moving anything else."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from solver.dispatch.edits import without
from solver.dispatch.locks import by_vehicle, fixed_orders, held_by, keeps_lock
from solver.model import Day, InputError, Lock, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.insertion_points import InsertionPoints, chain_orders
from solver.model.plan import assemble_plan
from solver.model.rules import may_serve
from solver.model.unserved import Reason, TakenOff

MAX_FITTED = 500  # more orders than this are a new day, which a search plans better and sooner
_WEIGHED_TOGETHER = 30  # each order that is placed has the others of its batch priced again


def carry_over(problem: Problem, routes: Iterable[Route]) -> Plan:
    """The routes on a changed day, as a plan to start a search from.

    It keeps the problem's locks. New orders are unserved, and so are those that a route must drop to keep the rules.
    """
    return assemble_plan(problem, _carried(problem, routes))


def fit_changes(problem: Problem, plan: Plan) -> Plan:
    """Carry the plan over and add its unserved orders, each where it costs least. All others keep vehicle and sequence.

    What the dispatcher chose stays so: an order taken off or left out at its price, or a route that broke a rule.
    """
    broken_by_hand = {schedule.vehicle.id for schedule in plan.schedules if schedule.violations}
    return fit_routes(problem, plan.routes, {entry.order: entry.cause for entry in plan.unserved}, broken_by_hand)


def fit_routes(
    problem: Problem,
    routes: Iterable[Route],
    unserved_before: Mapping[str, Reason],
    broken_by_hand: Collection[str] = (),
) -> Plan:
    """As `fit_changes`, for a plan as a file states it: its routes, and the reason for each order that it left out."""
    schedules = _carried(problem, routes, broken_by_hand)
    by_hand = {order: reason for order, reason in unserved_before.items() if isinstance(reason, TakenOff)}
    day, settled = problem.day, {*by_hand, *(order for schedule in schedules for order in schedule.route.orders)}
    # The first of a chain stands for it.
    waiting = [order for order in day.orders if not order.collect_at and settled.isdisjoint(day.chain_of(order.id))]
    new = [order for order in waiting if order.id not in unserved_before]
    if len(new) > MAX_FITTED:
        raise InputError(f"{len(new):,} orders need a place, and {MAX_FITTED} at most are fitted in. Search again.")
    urgency = partial(_urgency, day)
    missed = (order for order in waiting if order.id in unserved_before and not day.may_skip(order.id))
    retried = sorted(missed, key=urgency, reverse=True)

    fleet = _Fleet(problem, schedules)
    queue = sorted([*new, *retried[:MAX_FITTED]], key=lambda order: (urgency(order), order.demand), reverse=True)
    for _, equals in groupby(queue, key=urgency):
        orders = list(equals)
        for first in range(0, len(orders), _WEIGHED_TOGETHER):
            fleet.fit(orders[first : first + _WEIGHED_TOGETHER])
    return assemble_plan(problem, (points.schedule for points in fleet.routes.values()), by_hand)


def _urgency(day: Day, order: Order) -> tuple[bool, int]:
    """Orders that must be served come before those that have a price, and tied orders count as their most urgent."""
    return not day.may_skip(order.id), max(tied.priority for tied in chain_orders(day, order))


def _carried(problem: Problem, routes: Iterable[Route], broken_by_hand: Collection[str] = ()) -> list[Schedule]:
    """A schedule for every vehicle of the fleet."""
    day, locks = problem.day, by_vehicle(problem.locks)
    holder = {order: vehicle for vehicle, lock in locks.items() for order in (*fixed_orders(lock), *lock.aboard)}
    given = {route.vehicle: route for route in routes}
    schedules = []
    for vehicle in day.vehicle_by_id:
        route, lock = given.get(vehicle, Route(vehicle, ())), locks.get(vehicle)
        lost = [o for o in route.orders if o not in day.order_by_id or holder.get(o, vehicle) != vehicle]
        schedule = schedule_route(problem, _under_lock(without(route, lost), lock))
        schedules.append(schedule if vehicle in broken_by_hand else _drop_until_valid(problem, schedule, holder))
    return schedules


def _under_lock(route: Route, lock: Lock | None) -> Route:
    if lock and not keeps_lock(route, lock):
        gone = [trip for trip in lock.route.trips if trip][: len(lock.fixed_trips)]
        later = () if lock.stops is None else without(route, sum(gone, ())).trips
        route = replace(route, trips=(*gone, *later))
    return held_by(lock, route)


def _drop_until_valid(problem: Problem, schedule: Schedule, locked: Collection[str]) -> Schedule:
    """Drop orders, the least urgent first, until the route breaks no rule but those that its lock breaks."""
    if not schedule.violations:
        return schedule
    day, orders = problem.day, problem.day.order_by_id

    def less(dropped: Iterable[str]) -> Schedule:
        chains = (tied for order in dropped for tied in day.chain_of(order) if tied not in locked)
        return schedule_route(problem, without(schedule.route, chains))

    def free() -> list[str]:
        return [order for order in schedule.route.orders if order not in locked]

    unavoidable = less(free()).violations
    schedule = less(order for order in free() if not may_serve(schedule.vehicle, orders[order]))
    while len(schedule.violations) > len(unavoidable):
        tried = {order: less([order]) for order in free()}
        helpful = [order for order in tried if tried[order].violations != schedule.violations] or tried
        ranks = {
            o: (_urgency(day, orders[o]), len(tried[o].violations), -orders[o].demand, tried[o].cost) for o in helpful
        }
        schedule = tried[min(ranks, key=ranks.__getitem__)]
    return schedule


class _Fleet:
    def __init__(self, problem: Problem, schedules: Iterable[Schedule]) -> None:
        self.problem, self.locks = problem, by_vehicle(problem.locks)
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
        return (added, found[1]) if added <= left_out else None

    def _take(self, schedule: Schedule) -> None:
        self.routes[schedule.vehicle.id] = InsertionPoints(self.problem, schedule, self.locks.get(schedule.vehicle.id))


def _regret(prices: Iterable[float]) -> float:
    best, second, *_ = [*sorted(prices), math.inf, math.inf]
    return -math.inf if math.isinf(best) else second - best
