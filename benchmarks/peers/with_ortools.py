"""OR-Tools' routing solver with its iterated local search. It is given matrices, so its search calls no Python.

It takes a day's windows as hard: with soft bounds its first plan is hours late, and the time runs out on fixing that.
"""

from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.running import Run, Search
from benchmarks.peers.whole_numbers import NO_END, Kind, WholeNumbers, route_of, whole_numbers
from solver.model import Problem, Route


def prepare(run: Run, problem: Problem) -> Search:
    case = run.case
    numbers = whole_numbers(case, problem)
    fleet = numbers.fleet
    manager = pywrapcp.RoutingIndexManager(len(numbers.loads), len(fleet), 0)
    model = pywrapcp.RoutingModel(manager)
    costs = {id(kind): model.RegisterTransitMatrix(kind.costs.tolist()) for kind in numbers.kinds}
    for number, (_, kind) in enumerate(fleet):
        model.SetArcCostEvaluatorOfVehicle(costs[id(kind)], number)
        model.SetFixedCostOfVehicle(kind.fixed_cost, number)
    loads = model.RegisterUnaryTransitVector(numbers.loads)
    model.AddDimensionWithVehicleCapacity(loads, 0, [kind.capacity for _, kind in fleet], True, "load")
    if numbers.timed:
        _add_windows(model, manager, numbers, [kind for _, kind in fleet])

    parameters = _parameters(numbers, case.seconds)

    def search() -> list[list[Route]]:
        solution, routes = model.SolveWithIteratedLocalSearch(parameters), []
        if solution is None:
            return []
        for number, (name, _) in enumerate(fleet):
            index, nodes = model.Start(number), []
            while not model.IsEnd(index := solution.Value(model.NextVar(index))):
                nodes.append(manager.IndexToNode(index))
            routes.append(route_of(problem, name, nodes))
        return [routes]

    return search


def _parameters(numbers: WholeNumbers, seconds: float) -> Any:
    """Annealed string removal, as its paper sets it, from the first plan that suits the kind of day."""
    parameters, first = pywrapcp.DefaultRoutingSearchParameters(), routing_enums_pb2.FirstSolutionStrategy
    if numbers.timed:
        parameters.first_solution_strategy = first.LOCAL_CHEAPEST_INSERTION
    elif len(numbers.kinds) > 1:
        parameters.first_solution_strategy = first.PATH_CHEAPEST_ARC  # savings finds no plan for a mixed fleet
    else:
        parameters.first_solution_strategy = first.PARALLEL_SAVINGS
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    parameters.use_iterated_local_search = True
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GREEDY_DESCENT
    search = parameters.iterated_local_search_parameters
    search.improve_perturbed_solution = False
    search.reference_solution_acceptance_strategy.simulated_annealing.automatic_temperatures = True
    strings = search.ruin_recreate_parameters.ruin_strategies.add().sisr
    strings.max_removed_sequence_size, strings.avg_num_removed_visits, strings.bypass_factor = 10, 10, 0.01
    return parameters


def _add_windows(
    model: pywrapcp.RoutingModel, manager: pywrapcp.RoutingIndexManager, numbers: WholeNumbers, fleet: list[Kind]
) -> None:
    service = np.array(numbers.service)[:, None]
    times = {id(kind): model.RegisterTransitMatrix((kind.times + service).tolist()) for kind in numbers.kinds}
    model.AddDimensionWithVehicleTransits([times[id(kind)] for kind in fleet], NO_END, NO_END, False, "time")
    clock = model.GetDimensionOrDie("time")
    for node, (opens, closes) in enumerate(numbers.windows[1:], start=1):
        clock.CumulVar(manager.NodeToIndex(node)).SetRange(opens, closes)
    for number, kind in enumerate(fleet):
        clock.CumulVar(model.Start(number)).SetRange(*kind.shift)
        clock.CumulVar(model.End(number)).SetRange(*kind.shift)
