"""Sums and limits of load vectors."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.compiler.jit import inline
from solver.algorithms.search.kernels.basics import SLACK
from solver.algorithms.search.kernels.records import LOADS, Record

Load = NDArray[np.float64]


@inline
def set_load(load: Load, value: Load) -> None:
    for kind in range(LOADS):
        load[kind] = value[kind]


@inline
def add_load(load: Load, other: Load, sign: float) -> None:
    for kind in range(LOADS):
        load[kind] += sign * other[kind]


@inline
def overload_with(day: Record, vehicle: Record, load: Load, added: Load) -> float:
    """How far two loads together are over the vehicle's limits, in units of the first kind."""
    over = False
    for kind in range(LOADS):
        over |= load[kind] + added[kind] - vehicle.capacity[kind] > SLACK
    if not over:
        return 0.0
    excess = day.overload_step
    for kind in range(LOADS):
        excess += max(load[kind] + added[kind] - vehicle.capacity[kind], 0.0) * day.load_scale[kind]
    return excess


@inline
def overload(day: Record, vehicle: Record, load: Load) -> float:
    return overload_with(day, vehicle, load, day.no_load)
