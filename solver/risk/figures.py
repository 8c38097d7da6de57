"""What the simulated days say of each stop and each plan."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model import Plan, Problem, Schedule
from solver.model.loads import TOLERANCE
from solver.risk.simulation import DAYS, RouteDays, simulate
from solver.risk.spread import Spread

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


def plan_risks(
    problem: Problem, plans: Sequence[Plan], spread: Spread, days: int = DAYS, seed: int = 0
) -> list[PlanRisk]:
    """All on the same days. A route that several plans share is driven once."""
    schedules = {_timing(schedule): schedule for plan in plans for schedule in plan.schedules}
    late_stops: dict[Hashable, float] = {}
    overruns: dict[Hashable, NDArray[np.bool_]] = {}
    for driven in simulate(problem, schedules.values(), spread, days, seed):
        late_stops[_timing(driven.schedule)] = np.count_nonzero(_late(driven)) / days
        overruns[_timing(driven.schedule)] = _overruns(driven)

    def risk_of(routes: Sequence[Hashable]) -> PlanRisk:
        any_overrun = np.any([overruns[route] for route in routes], axis=0)
        return PlanRisk(float(sum(late_stops[route] for route in routes)), float(any_overrun.mean()))

    return [risk_of(list(map(_timing, plan.schedules))) for plan in plans]


def stop_risks(problem: Problem, plan: Plan, spread: Spread, days: int = DAYS, seed: int = 0) -> dict[str, StopRisk]:
    """By order, for each that the plan serves."""
    risks = {}
    for driven in simulate(problem, plan.schedules, spread, days, seed):
        chances = (1 - _late(driven).mean(axis=1)).tolist()
        spans = np.quantile(driven.arrive_min, LIKELY_SPAN, axis=1).T.tolist()
        rows = zip(driven.schedule.route.orders, driven.schedule.deliveries, chances, spans, strict=True)
        for order, stop, chance, (earliest, latest) in rows:
            risks[order] = StopRisk(chance, earliest, latest, fragile=chance < FRAGILE_BELOW and not stop.late_min)
    return risks


def _timing(schedule: Schedule) -> Hashable:
    """Another margin gives the same route another departure."""
    return schedule.route, schedule.depart_min, schedule.breaks


def _late(driven: RouteDays) -> NDArray[np.bool_]:
    closes = np.array([[stop.order.closes_min] for stop in driven.schedule.stops if stop.order])
    return driven.start_min > closes + TOLERANCE


def _overruns(driven: RouteDays) -> NDArray[np.bool_]:
    vehicle = driven.schedule.vehicle
    return driven.end_min > min(vehicle.shift_end, driven.schedule.depart_min + 60 * vehicle.max_hours) + TOLERANCE
