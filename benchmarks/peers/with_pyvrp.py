"""PyVRP with its default parameters. It reads VRPLIB files itself, and takes a generated day's windows as hard."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE
from pyvrp.stop import MaxRuntime

from benchmarks.cases import Case
from benchmarks.instances import on_kept_vehicles
from benchmarks.peers.running import Run, Search
from benchmarks.peers.whole_numbers import whole_numbers
from solver.model import Day, Problem, Route


def prepare(run: Run, problem: Problem) -> Search:
    case, day = run.case, problem.day
    data, fleet = _built(case, problem) if case.family in ("days", "PDPTW") else _read(case)

    def search() -> list[list[Route]]:
        best = pyvrp.solve(data, MaxRuntime(case.seconds), seed=run.seed, collect_stats=False).best
        spare = [iter(ids) for ids in fleet]
        routes = [Route(next(spare[route.vehicle_type()]), tuple(_trips(route, data, day))) for route in best.routes()]
        return [on_kept_vehicles(case.orders, day, routes)]

    return search


def _trips(route: Any, data: Any, day: Day) -> Iterator[tuple[str, ...]]:
    trip: list[str] = []
    for activity in route:
        if activity.is_depot():
            if trip:
                yield tuple(trip)
            trip = []
            continue
        visit = data.client(activity.idx) if activity.is_client() else data.shipment(activity.idx)
        if activity.is_shipment():
            visit = visit.pickup if activity.is_pickup() else visit.delivery
        trip.append(day.orders[visit.location - data.num_depots].id)


def _read(case: Case) -> tuple[Any, list[list[str]]]:
    """Its data, and the vehicles' ids by type."""
    data = pyvrp.read(case.orders, _thousandths_up if case.rounding == "exact" else case.rounding)
    if data.num_profiles > 1:
        data = _with_moderate_bars(data)
    return data, [[str(int(index) + 1) for index in kind.name.split(",")] for kind in data.vehicle_types()]


def _thousandths_up(values: Any) -> Any:
    """Its own `exact` rounds to the nearest, which lets a plan be late by a hair in exact figures."""
    return np.ceil(1000 * values - 1e-6).astype(np.int64)


def _with_moderate_bars(data: Any) -> Any:
    """It bars a vehicle from an order by legs so long that it hangs. A leg as long as a shift bars it too."""
    shift = max(kind.tw_late for kind in data.vehicle_types())
    matrices = [np.where(matrix >= MAX_VALUE, min(shift, MAX_VALUE), matrix) for matrix in data.distance_matrices()]
    return data.replace(distance_matrices=matrices, duration_matrices=matrices)


def _built(case: Case, problem: Problem) -> tuple[Any, list[list[str]]]:
    numbers, day = whole_numbers(case, problem), problem.day
    pairs = [(day.node_of[order.collect_at], day.node_of[order.id]) for order in day.orders if order.collect_at]
    paired = {node for pair in pairs for node in pair}

    def times(node: int) -> tuple[int, int, int]:
        return *numbers.windows[node], numbers.service[node]

    shipments = [
        pyvrp.Shipment(first, last, *times(first), *times(last), [numbers.loads[last]]) for first, last in pairs
    ]
    clients = [
        pyvrp.Client(node, [numbers.loads[node]], [], numbers.service[node], *numbers.windows[node])
        for node in range(1, len(numbers.loads))
        if node not in paired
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
    locations = [pyvrp.Location(*place) for place in day.places]
    costs: list[Any] = [kind.costs for kind in numbers.kinds]
    durations: list[Any] = [kind.times for kind in numbers.kinds]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], kinds, costs, durations, shipments=shipments)
    return data, [kind.ids for kind in numbers.kinds]
