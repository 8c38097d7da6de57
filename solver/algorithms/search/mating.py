"""Two plans that are to be crossed, in the form that the crossover reads."""

from typing import NamedTuple

import numpy as np

from solver.algorithms.search.edges import Edges
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.crossover import Indexed, Numbers
from solver.algorithms.search.kernels.layout import NEXT_VEHICLE, NOBODY
from solver.algorithms.search.kernels.tours import Tour


class Mating(NamedTuple):
    parent: Indexed
    donor: Indexed
    edges: Edges  # the parent's
    seeds: Numbers  # orders that the donor serves, with other neighbours than in the parent
    tries: int  # crossings, of which the best is kept


def indexed(encoding: Encoding, tour: Tour) -> Indexed:
    ends = np.flatnonzero(tour == NEXT_VEHICLE)[: len(encoding.fleet)]
    at = np.flatnonzero(tour[: ends[-1]] >= 0)
    drivers, vehicles = np.full(len(encoding.orders), NOBODY), np.searchsorted(ends, at)
    drivers[tour[at]] = vehicles
    return Indexed(tour, drivers, np.append(0, ends + 1), np.bincount(vehicles, minlength=len(ends)))
