"""How much two plans differ: by the legs that one drives and the other does not (the broken pairs distance)."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.tours import Tour

Edges = NDArray[np.int16]  # each order's two neighbours on its route, in two rows, whichever way it is driven
_DEPOT, _LEFT_OUT = -1, -2


def edges_of(encoding: Encoding, tour: Tour) -> Edges:
    entries = encoding.entries(tour)
    places, at = np.maximum(entries, _DEPOT), np.flatnonzero(entries >= 0)
    edges = np.full((2, len(encoding.orders)), _LEFT_OUT, dtype=np.int16)
    edges[:, entries[at]] = places[at - 1], places[at + 1]
    return edges


def differences(edges: Edges, others: Edges) -> NDArray[np.float64]:
    """From one plan to each of a stack of others: the share of the orders' neighbours that are not the same."""
    same_way = (others != edges).sum(axis=1, dtype=np.int8)
    other_way = (others != edges[::-1]).sum(axis=1, dtype=np.int8)
    return np.minimum(same_way, other_way).sum(axis=1) / edges.size


def differing(edges: Edges, other: Edges) -> NDArray[np.bool_]:
    """The orders that have other neighbours in the two plans."""
    return (edges != other).any(axis=0) & (edges != other[::-1]).any(axis=0)
