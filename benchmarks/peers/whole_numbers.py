"""A case in the whole numbers that the peers need. Times round up, so that a plan valid there is valid here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from benchmarks.cases import Case
from solver.model import Problem, Route, Vehicle

NO_END = 10**8
# Units of money, of time a minute, and of load, where 1 is too coarse. Each keeps the cost of a plan within 32 bits.
_UNITS = {"HFVRP": (10, 1, 1), "VRPTW": (10, 10, 1), "PDPTW": (1000, 1000, 1000), "days": (6000, 60, 10)}


@dataclass(frozen=True)
class Kind:
    """Vehicles that are alike."""

    ids: list[str]
    capacity: int
    fixed_cost: int
    shift: tuple[int, int]
    costs: NDArray[np.int64]
    times: NDArray[np.int64]


@dataclass(frozen=True)
class WholeNumbers:
    """Lists run over the nodes, the depot first."""

    kinds: list[Kind]
    loads: list[int]
    service: list[int]
    windows: list[tuple[int, int]]
    timed: bool

    @property
    def fleet(self) -> list[tuple[str, Kind]]:
        """Every idle vehicle slows a search, so each kind gets few more than would carry the whole load twice."""
        return [(name, kind) for kind in self.kinds for name in kind.ids[: 2 * sum(self.loads) // kind.capacity + 30]]


def whole_numbers(case: Case, problem: Problem) -> WholeNumbers:
    day = problem.day
    money, tick, weight = _UNITS.get(case.family, (1, 1, 1))
    km, _ = problem.travel.matrices(range(len(day.places)))

    def clock(start: float, end: float) -> tuple[int, int]:
        return round(start * tick), NO_END if math.isinf(end) else round(end * tick)

    alike: dict[Vehicle, list[str]] = {}
    for vehicle in day.vehicles:
        alike.setdefault(replace(vehicle, id=""), []).append(vehicle.id)
    kinds = [
        Kind(
            ids,
            round(vehicle.capacity * weight),
            round(vehicle.fixed_cost * money),
            clock(vehicle.shift_start, vehicle.shift_end),
            np.rint(km * vehicle.cost_per_km * money).astype(np.int64),
            np.ceil(km * 60 / vehicle.speed_kmh * tick - 1e-6).astype(np.int64),
        )
        for vehicle, ids in alike.items()
    ]
    return WholeNumbers(
        kinds,
        [0, *(round(order.demand * weight) for order in day.orders)],
        [0, *(round(order.service_min * tick) for order in day.orders)],
        [(0, NO_END), *(clock(order.window_start, order.window_end) for order in day.orders)],
        timed=any(order.window_end < math.inf for order in day.orders),
    )


def route_of(problem: Problem, vehicle: str, nodes: Sequence[int]) -> Route:
    return Route(vehicle, (tuple(problem.day.orders[node - 1].id for node in nodes),))
