"""VROOM at its full depth, on one thread. It takes a day's windows as hard.

It shares a time limit equally among its searches, of which its highest exploration level has 32. On a large day none
of those gets past its first plan. So one search has the whole budget, and as many as fit then use what it leaves.
"""

import time
from datetime import timedelta
from typing import Any

import numpy as np
import vroom
from vroom.solution.solution import Solution

from benchmarks.peers.running import Run, Search
from benchmarks.peers.whole_numbers import WholeNumbers, route_of, whole_numbers
from solver.model import Problem, Route

_DEPTH, _MOST_SEARCHES = 5, 32


def prepare(run: Run, problem: Problem) -> Search:
    numbers = whole_numbers(run.case, problem)
    first_model, second_model = _model(numbers), _model(numbers)
    names = [name for name, _ in numbers.fleet]

    def solve(model: Any, searches: int, seconds: float) -> list[Route]:
        # The public `solve` takes only a level, which sets the searches and the depth together.
        steps = Solution(model._solve(searches, _DEPTH, 1, timedelta(seconds=seconds))).routes
        by_vehicle = steps[steps["type"] == "job"].groupby("vehicle_id")
        return [route_of(problem, names[number], jobs["location_index"].tolist()) for number, jobs in by_vehicle]

    def search() -> list[list[Route]]:
        began = time.perf_counter()
        plans = [solve(first_model, 1, run.case.seconds)]
        one_search_s = time.perf_counter() - began
        left_s = run.case.seconds - one_search_s
        searches = min(_MOST_SEARCHES, round(left_s / one_search_s))
        if searches > 1:  # a single one would repeat the first
            plans.append(solve(second_model, searches, left_s))
        return plans

    return search


def _model(numbers: WholeNumbers) -> Any:
    model = vroom.Input()
    profiles = {id(kind): str(number) for number, kind in enumerate(numbers.kinds)}
    for kind in numbers.kinds:
        model.set_durations_matrix(profiles[id(kind)], kind.times.astype(np.uint32))
        model.set_costs_matrix(profiles[id(kind)], kind.costs.astype(np.uint32))
    for number, (_, kind) in enumerate(numbers.fleet):
        shift = vroom.TimeWindow(*kind.shift) if numbers.timed else None
        costs = vroom.VehicleCosts(fixed=kind.fixed_cost)
        model.add_vehicle(vroom.Vehicle(number, 0, 0, profiles[id(kind)], [kind.capacity], None, shift, costs=costs))
    for node in range(1, len(numbers.loads)):
        windows = [vroom.TimeWindow(*numbers.windows[node])] if numbers.timed else []
        load, service = vroom.Amount([numbers.loads[node]]), numbers.service[node]
        model.add_job(vroom.Job(node, node, default_service=service, delivery=load, time_windows=windows))
    return model
