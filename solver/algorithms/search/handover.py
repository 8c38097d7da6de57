"""What every algorithm does with the plans that it has found: which of them count, and their last pricing."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from threading import Event

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.selection import Points
from solver.algorithms.progress import MAX_FRONT_PLANS, OnProgress, Progress, Result
from solver.algorithms.search.budget import Budget
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.kernels.tours import Tour
from solver.model import Plan, keep_front, price_plan
from solver.model.plan import assemble_plan
from solver.model.remedies import SearchAgain
from solver.model.unserved import CutShort, OutOfReach, Reason

MOST_FRONT_STOPS = 80_000  # in all its plans, which the plain schedule must price while the user waits
PRICING_AFTER_STOP_S = 1.0  # no further plan of a large day is begun after this
EXPLAINED_AFTER_STOP = 500  # orders that are out of reach; each takes a timetable of its own


def most_plans(encoding: Encoding) -> int:
    return min(MAX_FRONT_PLANS, MOST_FRONT_STOPS // len(encoding.orders))


def serve_enough(points: Points, absent: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Which plans leave out no more orders than the cheapest. The others would buy their time by serving fewer."""
    return np.asarray(absent <= absent[np.lexsort((absent, points[:, 0]))[0]])


def count_unserved(encoding: Encoding, tour: Tour) -> int:
    """Of the orders that must be served."""
    needed = encoding.priorities != OPTIONAL
    return encoding.beyond_reach + int(np.count_nonzero(encoding.left_out(tour) & needed))


def priced_front(
    encoding: Encoding, tours: Sequence[Tour], stop: Event | None = None, reasons: Mapping[str, Reason] | None = None
) -> tuple[Plan, ...]:
    """The plain schedule has the last word: a plan in which it finds a rule broken is not handed over.

    If that leaves none, the first stays, without its broken routes. Stop may leave no time for more than the ends.
    """
    problem, until = encoding.problem, time.perf_counter() + PRICING_AFTER_STOP_S
    fixed_by_hand = {unit.vehicle.id for unit in encoding.fleet if unit.closed}
    if stop and stop.is_set():
        reasons = {**dict.fromkeys(encoding.out_of_reach[EXPLAINED_AFTER_STOP:], OutOfReach()), **(reasons or {})}
    plans: dict[int, Plan] = {}
    for index in dict.fromkeys([0, len(tours) - 1, *range(len(tours))]):
        if plans and encoding.large and stop and stop.is_set() and time.perf_counter() >= until:
            break
        schedules = [encoding.schedule(route) for route in encoding.routes(tours[index])]
        if all(not one.violations or one.vehicle.id in fixed_by_hand for one in schedules):
            plans[index] = assemble_plan(problem, schedules, reasons)
    if not plans:
        without_broken_routes = _without_halves(encoding, encoding.tour(encoding.routes(tours[0])))
        plans[0] = price_plan(problem, encoding.routes(without_broken_routes), reasons)
    return keep_front(plans[index] for index in sorted(plans))


def _without_halves(encoding: Encoding, tour: Tour) -> Tour:
    while (half := encoding.half_served(tour)).any():
        tour = encoding.tour(encoding.routes(tour), but=half)
    return tour


def unfinished_result(encoding: Encoding, tour: Tour, budget: Budget, stop: Event, on_progress: OnProgress) -> Result:
    """Of a search that ends before it has a whole first plan. There is no time to look into what that leaves out."""
    tour = _without_halves(encoding, tour)
    reasons = dict.fromkeys(encoding.problem.day.order_by_id, CutShort(remedies=(SearchAgain(),)))
    (plan,) = priced_front(encoding, [tour], reasons=reasons)
    only = Progress(budget.elapsed_s, 0, budget.done, ((plan.cost, plan.time_h),), count_unserved(encoding, tour))
    on_progress(replace(only, routes=plan.routes))
    return Result((plan,), (only,), stopped=stop.is_set())


def only_result(encoding: Encoding, elapsed_s: float, on_progress: OnProgress) -> Result:
    """Of a day with no open order, which has one plan."""
    plan = price_plan(encoding.problem, encoding.routes(encoding.tour()))
    only = Progress(elapsed_s, 0, 1.0, ((plan.cost, plan.time_h),), encoding.beyond_reach)
    on_progress(replace(only, routes=plan.routes))
    return Result((plan,), (only,))
