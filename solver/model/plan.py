"""A priced plan, and the front that plans make."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from solver.model.problem import MAXIMUM_MEASURES, Problem, TimeMeasure
from solver.model.reasons import explain_unserved
from solver.model.route import Route
from solver.model.schedule import Schedule, schedule_route
from solver.model.unserved import NotPlannedYet, Reason, TakenOff, Unserved, stored_reason
from solver.model.violations import ServedInPart, Violation

# Figures closer than this differ by the order of their sums alone.
SAME_FIGURE = 1e-7


@dataclass(frozen=True)
class Plan:
    schedules: tuple[Schedule, ...]  # of the vehicles that are used, in the fleet's order
    unserved: tuple[Unserved, ...]
    time_measure: TimeMeasure
    skip_cost: float = 0.0  # of the orders that are left out
    half_served: tuple[tuple[str, Violation], ...] = ()  # for each split order that is: a vehicle with a part of it

    @cached_property
    def cost(self) -> float:
        return sum((schedule.cost for schedule in self.schedules), self.skip_cost)

    @cached_property
    def time_h(self) -> float:
        hours = [schedule.hours(self.time_measure) for schedule in self.schedules]
        return max(hours, default=0.0) if self.time_measure in MAXIMUM_MEASURES else sum(hours, 0.0)

    @property
    def routes(self) -> tuple[Route, ...]:
        return tuple(schedule.route for schedule in self.schedules)

    @property
    def violations(self) -> tuple[tuple[str, Violation], ...]:
        """Each with its vehicle."""
        return (*((s.vehicle.id, violation) for s in self.schedules for violation in s.violations), *self.half_served)

    @property
    def faults(self) -> tuple[str, ...]:
        """The hard rules that it breaks, which only a hand edit or a lock can cause."""
        return tuple(f"Vehicle {vehicle}: {violation}" for vehicle, violation in self.violations)


def price_plan(problem: Problem, routes: Iterable[Route], reasons: Mapping[str, Reason | str] | None = None) -> Plan:
    """Schedule every route. Each order on none is unserved, for the reason in `reasons` or else one worked out."""
    return assemble_plan(problem, (schedule_route(problem, route) for route in routes), reasons)


def assemble_plan(
    problem: Problem, schedules: Iterable[Schedule], reasons: Mapping[str, Reason | str] | None = None
) -> Plan:
    """As `price_plan`, for routes that are scheduled already."""
    day = problem.day
    given_routes = {schedule.vehicle.id: schedule for schedule in schedules}
    pasts = (schedule_route(problem, Route(vehicle, ())) for vehicle in problem.past_of if vehicle not in given_routes)
    by_vehicle = {schedule.vehicle.id: schedule for schedule in (*given_routes.values(), *pasts) if schedule.stops}
    used = tuple(by_vehicle[vehicle.id] for vehicle in day.vehicles if vehicle.id in by_vehicle)
    served = {order for schedule in used for order in schedule.route.orders}
    left_out = [order for order in day.orders if order.id not in served]
    given = {o: stored_reason(r) if isinstance(r, str) else r for o, r in (reasons or {}).items()}
    for order in (order for order in left_out if order.id in day.whole_of):
        if isinstance(reason := given.get(order.id), TakenOff | NotPlannedYet):
            name, parts = day.whole_of[order.id]
            given[order.id] = replace(reason, rest_of="" if served.isdisjoint(parts) else name)
    given |= explain_unserved(problem, used, [order for order in left_out if order.id not in given])
    unserved = tuple(Unserved.of(order.id, given[order.id]) for order in left_out)
    skip_cost = sum((order.skip_cost for order in left_out if order.skip_cost < math.inf), 0.0)
    return Plan(used, unserved, problem.time_measure, skip_cost, tuple(_half_served(problem, used)))


def _half_served(problem: Problem, schedules: Iterable[Schedule]) -> Iterator[tuple[str, Violation]]:
    """Once a part is on its way or delivered, nothing can be undone, and only the reasons tell of the rest."""
    if not (wholes := problem.day.whole_of):
        return
    vehicle_of = {order: schedule.vehicle.id for schedule in schedules for order in schedule.route.orders}
    begun = {*problem.visited, *(order for past in problem.past_of.values() for order in past.aboard)}
    for name, parts in sorted({wholes[order] for order in vehicle_of if order in wholes}):
        if (missing := tuple(part for part in parts if part not in vehicle_of)) and begun.isdisjoint(parts):
            part = next(part for part in parts if part in vehicle_of)
            yield vehicle_of[part], ServedInPart(part, name, missing)


def keep_front(plans: Iterable[Plan]) -> tuple[Plan, ...]:
    """The plans that no other matches on both cost and time, cheapest first.

    Time is not bought by serving fewer: plans that leave out more orders than the cheapest do not count.
    """
    by_cost = sorted(plans, key=lambda plan: (plan.cost, plan.time_h))
    most = min((len(plan.unserved) for plan in by_cost if plan.cost <= by_cost[0].cost + SAME_FIGURE), default=0)
    front: list[Plan] = []
    for plan in (plan for plan in by_cost if len(plan.unserved) <= most):
        if front and plan.time_h > front[-1].time_h - SAME_FIGURE:
            continue
        if front and plan.cost < front[-1].cost + SAME_FIGURE:
            front.pop()
        front.append(plan)
    return tuple(front)
