"""New routes for as few drivers as need be, to save stops that are likely to be late or that have lost their place."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.risk.figures import late_stops_ahead
from solver.analysis.risk.safer import careful
from solver.dispatch.carrying import carried, carry_over
from solver.dispatch.exchanges import exchange_groups, mixed
from solver.model import Plan, Problem, Route, Schedule, schedule_route
from solver.model.plan import assemble_plan
from solver.model.spread import Spread
from solver.model.unserved import NotPlannedYet
from solver.travel.monitor import NO_MONITOR, Monitor

LEAST_SAVED = 0.5  # stops, on an average day. Less is not worth a word to a driver
# Each search's margin, and what a minute inside it costs against an average minute of the plan.
_ATTEMPTS = ((0.0, 4.0), (15.0, 4.0))
# What a change must save for each driver whom it disturbs, and for each average stop's cost that it adds.
_FOR_A_DRIVER, _FOR_A_STOPS_COST = 0.2, 0.1
_SEED = 1  # other days than those that the gain is reported on


class _Exchange(NamedTuple):
    worth: float
    vehicles: frozenset[str]
    schedules: list[Schedule]


def stops_in_trouble(problem: Problem, plan: Plan, spread: Spread) -> float:
    """The late stops to expect among those ahead, and the orders that have lost their place."""
    return sum(late_stops_ahead(problem, plan.schedules, spread)) + len(_waiting(plan))


def rescue(
    problem: Problem, plan: Plan, spread: Spread, settings: SearchSettings, monitor: Monitor = NO_MONITOR
) -> list[Route]:
    """A route for each vehicle that should change, empty for one that stays in. Stop raises Stopped."""
    if stops_in_trouble(problem, plan, spread) < LEAST_SAVED:
        return []
    found = list(_searched(problem, plan, settings, monitor))
    taken: dict[str, Route] = {}
    served: set[str] = set()
    for _, vehicles, schedules in sorted(_exchanges(problem, plan, found, spread), key=lambda each: -each.worth):
        if vehicles.isdisjoint(taken) and served.isdisjoint(_orders(schedules)):
            taken |= {schedule.vehicle.id: schedule.route for schedule in schedules}
            served |= _orders(schedules)
    return list(taken.values())


def with_routes(problem: Problem, plan: Plan, routes: Sequence[Route]) -> Plan | None:
    """None if the day has overtaken them: they would now leave an order out, or break one more rule."""
    vehicles = {route.vehicle for route in routes}
    schedules = carried(problem, mixed(plan.routes, routes, vehicles), problem.day.vehicle_by_id)
    if not _stand_in_for(schedules, plan.schedules):
        return None
    return assemble_plan(problem, schedules, {entry.order: entry.cause for entry in plan.unserved})


def _searched(problem: Problem, plan: Plan, settings: SearchSettings, monitor: Monitor) -> Iterator[Plan]:
    seconds = settings.seconds and settings.seconds / len(_ATTEMPTS)
    left_out = {entry.order for entry in plan.unserved} - _waiting(plan)
    for margin_min, weight in _ATTEMPTS:
        wary = careful(replace(problem, margin_min=problem.margin_min + margin_min), plan, weight, left_out)
        start = carry_over(wary, plan.routes)
        yield from solve(wary, replace(settings, seconds=seconds), start=start, stop=monitor.stop).plans
        monitor.check()


def _exchanges(problem: Problem, plan: Plan, others: Iterable[Plan], spread: Spread) -> Iterator[_Exchange]:
    """The parts of other plans that are worth taking by themselves."""
    parts: dict[frozenset[Route], list[Schedule]] = {}
    for other in others:
        routes = {route.vehicle: route for route in other.routes}
        for group in exchange_groups(plan.routes, other.routes):
            own = [routes.get(vehicle, Route(vehicle, ())) for vehicle in sorted(group)]
            if frozenset(own) not in parts:
                parts[frozenset(own)] = [schedule_route(problem, route) for route in own]
    every = [*plan.schedules, *(schedule for part in parts.values() for schedule in part)]
    late = dict(zip(map(id, every), late_stops_ahead(problem, every, spread, _SEED), strict=True))
    a_stops_cost = sum(each.cost for each in plan.schedules) / max(1, len(_orders(plan.schedules))) or 1.0
    for new in parts.values():
        vehicles = frozenset(schedule.vehicle.id for schedule in new)
        old = [schedule for schedule in plan.schedules if schedule.vehicle.id in vehicles]
        saved = sum(late[id(each)] for each in old) - sum(late[id(each)] for each in new)
        saved += len(_orders(new)) - len(_orders(old))
        added_cost = max(0.0, sum(each.cost for each in new) - sum(each.cost for each in old))
        worth = saved - _FOR_A_DRIVER * len(vehicles) - _FOR_A_STOPS_COST * added_cost / a_stops_cost
        if worth > 0 and _stand_in_for(new, old):
            yield _Exchange(worth, vehicles, new)


def _stand_in_for(new: Collection[Schedule], old: Collection[Schedule]) -> bool:
    broken = [sum(len(schedule.violations) for schedule in each) for each in (new, old)]
    once = sum(len(schedule.route.orders) for schedule in new) == len(_orders(new))
    return once and _orders(new) >= _orders(old) and broken[0] <= broken[1]


def _orders(schedules: Iterable[Schedule]) -> set[str]:
    return {order for schedule in schedules for order in schedule.route.orders}


def _waiting(plan: Plan) -> set[str]:
    return {entry.order for entry in plan.unserved if isinstance(entry.cause, NotPlannedYet)}
