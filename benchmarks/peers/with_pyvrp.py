"""PyVRP with its default parameters. It reads VRPLIB files itself, and takes a day's windows as hard."""

from typing import Any

import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers.running import Run, Search
from benchmarks.peers.whole_numbers import WholeNumbers, route_of, whole_numbers
from solver.model import Problem, Route


def prepare(run: Run, problem: Problem) -> Search:
    case = run.case
    if case.family == "days":
        numbers = whole_numbers(case, problem)
        data, fleet = _day(problem, numbers), [kind.ids for kind in numbers.kinds]
    else:
        data = pyvrp.read(case.orders, case.rounding)
        fleet = [[str(int(index) + 1) for index in kind.name.split(",")] for kind in data.vehicle_types()]

    def search() -> list[list[Route]]:
        best = pyvrp.solve(data, MaxRuntime(case.seconds), seed=run.seed, collect_stats=False).best
        spare = [iter(ids) for ids in fleet]
        routes = [
            route_of(problem, next(spare[route.vehicle_type()]), [call.idx + 1 for call in route if call.is_client()])
            for route in best.routes()
        ]
        return [routes]

    return search


def _day(problem: Problem, numbers: WholeNumbers) -> pyvrp.ProblemData:
    clients = [
        pyvrp.Client(node, [numbers.loads[node]], [], numbers.service[node], *numbers.windows[node])
        for node in range(1, len(numbers.loads))
    ]
    kinds = [
        pyvrp.VehicleType(
            len(kind.ids),
            [kind.capacity],
            fixed_cost=kind.fixed_cost,
            tw_early=kind.shift[0],
            tw_late=kind.shift[1],
            profile=profile,
        )
        for profile, kind in enumerate(numbers.kinds)
    ]
    locations = [pyvrp.Location(*place) for place in problem.day.places]
    costs: list[Any] = [kind.costs for kind in numbers.kinds]
    times: list[Any] = [kind.times for kind in numbers.kinds]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], kinds, costs, times)
