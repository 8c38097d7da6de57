"""commiv. It takes iterations and no time limit, so a short run, off the clock, finds how many fill the budget."""

import time

import commiv
import numpy as np

from benchmarks.peers.loads_alone import cvrp_data, routes_of
from benchmarks.peers.running import Run, Search
from solver.model import Problem

_TRIAL_ITERATIONS = 100_000


def prepare(run: Run, problem: Problem) -> Search:
    data = cvrp_data(problem)
    km = problem.travel.matrices(range(len(problem.day.places)))[0].astype(np.uint32)

    def solve(iterations: int) -> list[list[int]]:
        return commiv.solve_cvrp(km, data["demands"], data["vehicle_capacity"], seed=run.seed, iters=iterations).routes

    def seconds_for(iterations: int) -> float:
        began = time.perf_counter()
        solve(iterations)
        return time.perf_counter() - began

    set_up_s = seconds_for(1)
    rate = _TRIAL_ITERATIONS / max(seconds_for(_TRIAL_ITERATIONS) - set_up_s, 0.01)
    iterations = max(1, round(rate * (run.case.seconds - set_up_s)))
    return lambda: [routes_of(problem, solve(iterations))]
