"""For each order: the orders around it, and those likely to come just before and just after it on a route."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search.distances import Distances
from solver.algorithms.search.kernels.layout import LINKS, NEAR
from solver.algorithms.search.kernels.records import Record
from solver.model.travel import Matrix

CANDIDATES = 256  # the nearest orders, among which windows then choose
WAIT_WEIGHT = 0.2  # a minute of waiting, against one of driving or lateness (as in Vidal et al., 2013)
LEAST_CLUSTER = 4  # orders
CLUSTER_GAP = 3.0  # among evenly spread orders, one in a thousand has such a gap after its three nearest
_ROWS_AT_ONCE = 256
Bits = NDArray[np.uint8]
Words = NDArray[np.uint64]  # the same bits, with a column for each order


class Neighbours(NamedTuple):
    near: NDArray[np.intp]  # starts with the order itself
    predecessors: NDArray[np.intp]
    successors: NDArray[np.intp]
    cluster_km: Matrix  # see `layout.TERMS`


def find_neighbours(distances: Distances, orders: Record, kinds: Bits, pace: float) -> Neighbours:
    """`orders` are the kernels' order stops, `kinds` those that may serve each, and `pace` a typical vehicle's."""
    count = len(orders)
    blocks = [np.arange(first, min(first + _ROWS_AT_ONCE, count)) for first in range(0, count, _ROWS_AT_ONCE)]
    words = np.pad(kinds, ((0, 0), (0, -kinds.shape[1] % 8))).view(np.uint64).T.copy()
    parts = [_for_block(distances, orders, words, pace, block) for block in blocks]
    return Neighbours(*(np.concatenate(lists) for lists in zip(*parts, strict=True)))


def _for_block(distances: Distances, orders: Record, kinds: Words, pace: float, block: NDArray[np.intp]) -> Neighbours:
    own, count = block[:, None], min(CANDIDATES, len(orders))
    near = distances.nearest(block, len(orders), count)
    near = _least(near, np.where(near == own, -1, distances.time(own, near)), count)
    near[:, 0] = block  # where very many share its place, it may not be among them
    others = near[:, 1:]
    opens, due, service = (np.ascontiguousarray(orders[name]) for name in ("opens_min", "due_min", "service_min"))

    common, theirs = np.zeros(others.shape, dtype=np.uint16), np.bitwise_count(kinds).sum(axis=0)[others]
    for word in kinds:
        common += np.bitwise_count(word[own] & word.take(others))
    # A neighbour is of less use if its vehicle is often one that may not serve this order.
    shared = np.sqrt(np.maximum(common / np.maximum(theirs, 1), 0.01))

    def awkwardness(first: NDArray[np.intp], second: NDArray[np.intp]) -> Matrix:
        drive = distances.time(first, second) * pace
        wait = np.maximum(0, opens[second] - (due[first] + service[first] + drive))
        late = np.maximum(0, opens[first] + service[first] + drive - due[second])
        return (drive + WAIT_WEIGHT * wait + late) / shared

    before, after = (_least(others, awkwardness(*pair), LINKS) for pair in ((others, own), (own, others)))
    return Neighbours(near[:, :NEAR], before, after, _cluster_km(np.sort(distances.km(own, near), axis=1)))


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
