"""A priced plan, and the front that plans make."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from solver.model.problem import MAXIMUM_MEASURES, Problem, TimeMeasure
from solver.model.reasons import explain_unserved
from solver.model.route import Route
from solver.model.schedule import Schedule, schedule_route
from solver.model.unserved import Reason, Unserved, stored_reason

# Figures closer than this differ by the order of their sums alone.
SAME_FIGURE = 1e-7


@dataclass(frozen=True)
class Plan:
    schedules: tuple[Schedule, ...]  # of the vehicles that are used, in the fleet's order
    unserved: tuple[Unserved, ...]
    time_measure: TimeMeasure
    skip_cost: float = 0.0  # of the orders that are left out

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
    def faults(self) -> tuple[str, ...]:
        """The hard rules that it breaks, which only a hand edit or a lock can cause."""
        return tuple(f"Vehicle {s.vehicle.id}: {fault}" for s in self.schedules for fault in s.faults)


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
    given |= explain_unserved(problem, used, [order for order in left_out if order.id not in given])
    unserved = tuple(Unserved.of(order.id, given[order.id]) for order in left_out)
    skip_cost = sum((order.skip_cost for order in left_out if order.skip_cost < math.inf), 0.0)
    return Plan(used, unserved, problem.time_measure, skip_cost)


def keep_front(plans: Iterable[Plan]) -> tuple[Plan, ...]:
    """The plans that no other matches on both cost and time, cheapest first."""
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.time_h)):
        if front and plan.time_h > front[-1].time_h - SAME_FIGURE:
            continue
        if front and plan.cost < front[-1].cost + SAME_FIGURE:
            front.pop()
        front.append(plan)
    return tuple(front)
