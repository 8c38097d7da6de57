"""For each order: the orders around it, and those likely to come just before and just after it on a route."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.travel import Matrix
from solver.search.kernels.layout import LINKS, NEAR, Legs
from solver.search.kernels.records import Record

CANDIDATES = 256  # the nearest orders, among which windows then choose
WAIT_WEIGHT = 0.2  # a minute of waiting, against one of driving or lateness (as in Vidal et al., 2013)
LEAST_CLUSTER = 4  # orders
CLUSTER_GAP = 3.0  # among evenly spread orders, one in a thousand has such a gap after its three nearest
_ROWS_AT_ONCE = 256


class Neighbours(NamedTuple):
    near: NDArray[np.intp]  # starts with the order itself
    predecessors: NDArray[np.intp]
    successors: NDArray[np.intp]
    cluster_km: Matrix  # see `layout.TERMS`


def find_neighbours(legs: Legs, orders: Record, pace: float) -> Neighbours:
    """`orders` are the kernels' order stops, and `pace` is that of a typical vehicle."""
    count = len(orders)
    blocks = [np.arange(first, min(first + _ROWS_AT_ONCE, count)) for first in range(0, count, _ROWS_AT_ONCE)]
    parts = [_for_block(legs, orders, pace, block) for block in blocks]
    return Neighbours(*(np.concatenate(lists) for lists in zip(*parts, strict=True)))


def _for_block(legs: Legs, orders: Record, pace: float, block: NDArray[np.intp]) -> Neighbours:
    own, time = block[:, None], legs.time
    away = time[block, : len(orders)]
    away[np.arange(len(block)), block] = -1
    count = min(CANDIDATES, len(orders))
    near = np.argpartition(away, count - 1, axis=1)[:, :count]
    near = _least(near, np.take_along_axis(away, near, axis=1), count)
    others = near[:, 1:]
    opens, due, service = (np.ascontiguousarray(orders[name]) for name in ("opens_min", "due_min", "service_min"))

    def awkwardness(first: NDArray[np.intp], second: NDArray[np.intp]) -> Matrix:
        drive = time[first, second] * pace
        wait = np.maximum(0, opens[second] - (due[first] + service[first] + drive))
        late = np.maximum(0, opens[first] + service[first] + drive - due[second])
        return drive + WAIT_WEIGHT * wait + late

    before, after = (_least(others, awkwardness(*pair), LINKS) for pair in ((others, own), (own, others)))
    return Neighbours(near[:, :NEAR], before, after, _cluster_km(np.sort(legs.km[own, near], axis=1)))


def _cluster_km(km: Matrix) -> Matrix:
    """From the km to each order's nearest, in rising order: the last that the next one exceeds several times over."""
    inside, outside = km[:, LEAST_CLUSTER - 1 : -1], km[:, LEAST_CLUSTER:]
    tight = (outside > CLUSTER_GAP * inside) | (inside == 0)
    return np.where(tight, (inside + outside) / 2, -1.0).max(axis=1, initial=-1.0)


def _least(items: NDArray[np.intp], keys: Matrix, count: int) -> NDArray[np.intp]:
    return np.take_along_axis(items, np.argsort(keys, axis=1, kind="stable")[:, :count], axis=1)


def by_area(places: Matrix) -> NDArray[np.intp]:
    """An ordering of places that keeps near ones together, so that the search reads few parts of a matrix row."""

    def halve(indices: NDArray[np.intp]) -> list[NDArray[np.intp]]:
        if len(indices) <= 8:
            return [indices]
        widest = np.ptp(places[indices], axis=0).argmax()
        indices = indices[np.argsort(places[indices, widest], kind="stable")]
        return halve(indices[: len(indices) // 2]) + halve(indices[len(indices) // 2 :])

    return np.concatenate(halve(np.arange(len(places))))
