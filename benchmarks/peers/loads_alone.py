"""A day of loads and distances alone, with one kind of vehicle, as the specialised solvers take and return it."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from benchmarks.peers.whole_numbers import route_of
from solver.model import Problem, Route


def cvrp_data(problem: Problem) -> dict[str, Any]:
    places = np.array(problem.day.places)
    x, y = (places - places.min(axis=0)).T  # HGS refuses negative coordinates
    return {
        "x_coordinates": x,
        "y_coordinates": y,
        "demands": [0, *(round(order.demand) for order in problem.day.orders)],
        "vehicle_capacity": round(problem.day.vehicles[0].capacity),
    }


def routes_of(problem: Problem, tours: Iterable[Sequence[int]]) -> list[Route]:
    return [route_of(problem, vehicle.id, tour) for vehicle, tour in zip(problem.day.vehicles, tours, strict=False)]
