"""HGS-CVRP with its default parameters."""

import hygese

from benchmarks.peers.loads_alone import cvrp_data, routes_of
from benchmarks.peers.running import Run, Search
from solver.model import Problem


def prepare(run: Run, problem: Problem) -> Search:
    parameters = hygese.AlgorithmParameters(timeLimit=run.case.seconds, seed=run.seed)
    solver, data = hygese.Solver(parameters, verbose=False), cvrp_data(problem)
    return lambda: [routes_of(problem, solver.solve_cvrp(data).routes)]
