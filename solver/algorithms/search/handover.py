"""What every algorithm does with the plans that it has found: which of them count, and their last pricing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.selection import Points
from solver.algorithms.progress import MAX_FRONT_PLANS, OnProgress, Progress, Result
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.kernels.tours import Tour
from solver.model import Plan, keep_front, price_plan, schedule_route
from solver.model.plan import assemble_plan

MOST_FRONT_STOPS = 80_000  # in all its plans, which the plain schedule must price while the user waits


def most_plans(encoding: Encoding) -> int:
    return min(MAX_FRONT_PLANS, MOST_FRONT_STOPS // len(encoding.orders))


def serve_enough(points: Points, absent: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Which plans leave out no more orders than the cheapest. The others would buy their time by serving fewer."""
    return np.asarray(absent <= absent[np.lexsort((absent, points[:, 0]))[0]])


def count_unserved(encoding: Encoding, tour: Tour) -> int:
    """Of the orders that must be served."""
    needed = encoding.priorities != OPTIONAL
    return encoding.beyond_reach + int(np.count_nonzero(encoding.left_out(tour) & needed))


def priced_front(encoding: Encoding, tours: Sequence[Tour]) -> tuple[Plan, ...]:
    """The plain schedule has the last word: a plan in which it finds a rule broken is not handed over.

    If that leaves none, the first stays, without its broken routes.
    """
    problem = encoding.problem
    schedule = cache(partial(schedule_route, problem))  # neighbours on a front share most of their routes
    fixed_by_hand = {unit.vehicle.id for unit in encoding.fleet if unit.closed}
    plans = []
    for tour in tours:
        schedules = [schedule(route) for route in encoding.routes(tour)]
        if all(not one.violations or one.vehicle.id in fixed_by_hand for one in schedules):
            plans.append(assemble_plan(problem, schedules))
    if not plans:
        without_broken_routes = encoding.tour(encoding.routes(tours[0]))
        while (half := encoding.half_served(without_broken_routes)).any():
            without_broken_routes = encoding.tour(encoding.routes(without_broken_routes), but=half)
        plans.append(price_plan(problem, encoding.routes(without_broken_routes)))
    return keep_front(plans)


def only_result(encoding: Encoding, elapsed_s: float, on_progress: OnProgress) -> Result:
    """Of a day with no open order, which has one plan."""
    plan = price_plan(encoding.problem, encoding.routes(encoding.tour()))
    only = Progress(elapsed_s, 0, 1.0, ((plan.cost, plan.time_h),), encoding.beyond_reach)
    on_progress(replace(only, routes=plan.routes))
    return Result((plan,), (only,))
