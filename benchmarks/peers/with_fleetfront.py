"""Fleetfront: cost alone for the public instances, and a whole front for the days."""

from benchmarks.peers.running import Run, Search
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import Objective, SearchSettings
from solver.algorithms.solving import solve
from solver.model import Problem


def prepare(run: Run, problem: Problem) -> Search:
    ensure_ready()
    objective: Objective = "both" if run.case.family == "days" else "cost"
    settings = SearchSettings(seconds=run.case.seconds, seed=run.seed, objective=objective, threads=run.threads)
    return lambda: [list(plan.routes) for plan in solve(problem, settings).plans]
