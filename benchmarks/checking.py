"""Searches whose plans are judged by tests/check_plans.py, which shares no code with the solver."""

import math
from collections.abc import Collection, Sequence
from threading import Event
from typing import Any

from solver.model import Plan, Problem
from solver.progress import Progress, Result
from solver.settings import SearchSettings
from solver.solving import solve
from tests import check_plans
from tests.rule_days import as_checker_reads


def solve_checked(
    problem: Problem, settings: SearchSettings, until_served: Collection[str] = (), at_cost: float = math.inf
) -> Result:
    """With `until_served`, the search stops as soon as its cheapest plan serves those orders, `at_cost` or less."""
    stop, wanted = Event(), set(until_served)

    def watch(progress: Progress) -> None:
        served = {order for route in progress.routes for order in route.orders}
        if wanted and wanted <= served and progress.points[0][0] <= at_cost:
            stop.set()

    result = solve(problem, settings, stop=stop, on_progress=watch)
    if faults := checker_faults(problem, result.plans):
        raise RuntimeError("\n".join(faults))
    return result


def checker_faults(problem: Problem, plans: Sequence[Plan]) -> list[str]:
    day = as_checker_reads(problem.day)
    stated = {"time_measure": problem.time_measure, "rush_hours": day.rush_hours, "plans": list(map(_stated, plans))}
    return check_plans.check(day, stated)


def _stated(plan: Plan) -> dict[str, Any]:
    routes = [
        {
            "vehicle": schedule.route.vehicle,
            "trips": schedule.route.trips,
            "depart_min": schedule.depart_min,
            "breaks_min": [rest.start_min for rest in schedule.breaks],
        }
        for schedule in plan.schedules
    ]
    unserved = [{"order": entry.order, "reason": entry.reason} for entry in plan.unserved]
    return {"cost": plan.cost, "time_h": plan.time_h, "routes": routes, "unserved": unserved}
