"""What the simulated days say of each stop and each plan."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.analysis.risk.rests import breaks_meant
from solver.analysis.risk.simulation import DAYS, RouteDays, simulate
from solver.model import Plan, Problem, Schedule, StopState
from solver.model.loads import TOLERANCE
from solver.model.spread import Spread

FRAGILE_BELOW = 0.8  # a stop's chance of being on time
LIKELY_SPAN = (0.1, 0.9)  # quantiles of its arrival: four days in five


class StopRisk(NamedTuple):
    on_time: float  # its chance, from 0 to 1
    earliest_min: float  # the likely span of its arrival
    latest_min: float
    fragile: bool  # on time in the plan, but too often late


class PlanRisk(NamedTuple):
    late_stops: float  # on an average day, with those that are late in the plan
    overrun: float  # the chance that some vehicle passes its shift's end or its limit on hours


class _RouteRisk(NamedTuple):
    late_stops: float
    overruns: NDArray[np.bool_]  # by day


def plan_risks(
    problem: Problem, plans: Sequence[Plan], spread: Spread, days: int = DAYS, seed: int = 0
) -> list[PlanRisk]:
    """All on the same days. A route that several plans share is driven once."""
    schedules = {_timing(schedule): schedule for plan in plans for schedule in plan.schedules}
    driven = simulate(problem, schedules.values(), spread, days, seed)
    routes = {_timing(each.schedule): _route_risk(each) for each in driven}
    return [_plan_risk([routes[_timing(schedule)] for schedule in plan.schedules]) for plan in plans]


def stop_risks(problem: Problem, plan: Plan, spread: Spread, days: int = DAYS, seed: int = 0) -> dict[str, StopRisk]:
    """By order, for each that the plan serves."""
    return plan_and_stop_risks(problem, plan, spread, days, seed)[1]


def plan_and_stop_risks(
    problem: Problem, plan: Plan, spread: Spread, days: int = DAYS, seed: int = 0
) -> tuple[PlanRisk, dict[str, StopRisk]]:
    routes, stops = [], {}
    for driven in simulate(problem, plan.schedules, spread, days, seed):
        routes.append(_route_risk(driven))
        chances = (1 - _late(driven).mean(axis=1)).tolist()
        spans = np.quantile(driven.arrive_min, LIKELY_SPAN, axis=1).T.tolist()
        rows = zip(driven.schedule.route.orders, driven.schedule.deliveries, chances, spans, strict=True)
        for order, stop, chance, (earliest, latest) in rows:
            stops[order] = StopRisk(chance, earliest, latest, fragile=chance < FRAGILE_BELOW and not stop.late_min)
    return _plan_risk(routes), stops


def late_stops_ahead(problem: Problem, schedules: Sequence[Schedule], spread: Spread, seed: int = 0) -> list[float]:
    """For each schedule, the late stops to expect among those that it has not reached."""
    late = {}
    serving = [each for each in schedules if each.deliveries]
    for driven in simulate(problem, serving, spread, seed=seed, told_breaks=breaks_meant):
        ahead = [stop.state in (StopState.PLANNED, StopState.UNDER_WAY) for stop in driven.schedule.deliveries]
        late[id(driven.schedule)] = float(_late(driven)[ahead].mean(axis=1).sum())
    return [late.get(id(schedule), 0.0) for schedule in schedules]


def _route_risk(driven: RouteDays) -> _RouteRisk:
    return _RouteRisk(np.count_nonzero(_late(driven)) / len(driven.end_min), _overruns(driven))


def _plan_risk(routes: Sequence[_RouteRisk]) -> PlanRisk:
    any_overrun = np.any([route.overruns for route in routes], axis=0)
    return PlanRisk(math.fsum(route.late_stops for route in routes), float(any_overrun.mean()))


def _timing(schedule: Schedule) -> Hashable:
    """Another margin gives the same route another departure."""
    return schedule.route, schedule.depart_min, schedule.breaks


def _late(driven: RouteDays) -> NDArray[np.bool_]:
    closes = np.array([[stop.order.closes_min] for stop in driven.schedule.stops if stop.order]).reshape(-1, 1)
    return driven.start_min > closes + TOLERANCE


def _overruns(driven: RouteDays) -> NDArray[np.bool_]:
    vehicle = driven.schedule.vehicle
    return driven.end_min > min(vehicle.shift_end, driven.schedule.depart_min + 60 * vehicle.max_hours) + TOLERANCE
