"""When each stop that is still to come will be reached, from simulated days that go on from the present time."""

import math
from typing import NamedTuple

import numpy as np

from solver.analysis.risk.figures import LIKELY_SPAN
from solver.analysis.risk.rests import breaks_meant
from solver.analysis.risk.simulation import Times, simulate
from solver.model import Plan, Problem, Schedule, Stop
from solver.model.loads import TOLERANCE
from solver.model.spread import Spread

STEP_MIN = 5  # a span's ends are round times


class Forecast(NamedTuple):
    on_time: float  # its chance, from 0 to 1
    from_min: float  # the span in which the work there is likely to begin
    until_min: float
    chance: float  # that it does


def forecasts(problem: Problem, plan: Plan, spread: Spread, told: Plan) -> dict[str, Forecast]:
    """By order, for each stop that no driver has reported as reached. Drivers rest when the plan `told` says."""
    told_to = {each.vehicle.id: each for each in told.schedules}

    def breaks(schedule: Schedule) -> list[float]:
        return breaks_meant(told_to.get(schedule.vehicle.id, schedule))

    found = {}
    for driven in simulate(problem, plan.schedules, spread, told_breaks=breaks):
        for stop, starts in zip(driven.schedule.deliveries, driven.start_min, strict=True):
            if stop.order and not stop.is_recorded:
                found[stop.order.id] = _forecast(stop, starts)
    return found


def _forecast(stop: Stop, starts: Times) -> Forecast:
    assert stop.order
    earliest, latest = np.quantile(starts, LIKELY_SPAN)
    from_min = STEP_MIN * math.floor(earliest / STEP_MIN + TOLERANCE)
    until_min = max(STEP_MIN * math.ceil(latest / STEP_MIN - TOLERANCE), from_min + STEP_MIN)
    inside = (starts >= from_min - TOLERANCE) & (starts <= until_min + TOLERANCE)
    on_time = starts <= stop.order.closes_min + TOLERANCE
    return Forecast(float(on_time.mean()), float(from_min), float(until_min), float(inside.mean()))
