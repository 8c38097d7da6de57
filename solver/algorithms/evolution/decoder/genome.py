"""A plan as numbers from 0 to 1: a key and a role for each order, a price of time, and for some measures a target.

Sorting the keys gives the sequence in which the orders are placed. `search/kernels/decoding.py` explains the roles.
"""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.landscape import Genes
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import AT_ANY_PRICE, CHEAPEST, FOLLOWS, FOLLOWS_RELOAD, LEFT_OUT
from solver.algorithms.search.kernels.layout import NEXT_TRIP
from solver.algorithms.search.kernels.tours import Tour
from solver.model import MAXIMUM_MEASURES

Numbers = NDArray[np.intp]
# Each role's share of a gene's range, from 0 up. The vehicles share the rest.
_SHARES = {FOLLOWS_RELOAD: 0.05, FOLLOWS: 0.1, LEFT_OUT: 0.12, CHEAPEST: 0.36, AT_ANY_PRICE: 0.12}


class Genome:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        orders, vehicles = len(encoding.orders), len(encoding.fleet)
        self.keys, self.roles, self.price = slice(orders), slice(orders, 2 * orders), 2 * orders
        self.target = self.price + 1 if encoding.problem.time_measure in MAXIMUM_MEASURES else None
        self.size = (self.target or self.price) + 1

        shares = np.array([*_SHARES.values(), *[(1 - sum(_SHARES.values())) / vehicles] * vehicles])
        self._roles = np.array([*_SHARES, *range(vehicles)], dtype=np.int16)
        self._edges = np.cumsum(shares)[:-1]
        self._middles = np.empty(len(shares))  # by role; the negative ones count from the end
        self._middles[self._roles] = np.cumsum(shares) - shares / 2

    def sequences_of(self, genes: Genes) -> Tour:
        return np.argsort(genes[:, self.keys], axis=1, kind="stable").astype(np.int16)

    def roles_of(self, genes: Genes) -> Tour:
        return self._roles[np.searchsorted(self._edges, genes[:, self.roles])]

    def genes_for(self, sequence: Numbers, roles: Numbers) -> Genes:
        """One member, at no price of time. `roles` goes by order, not by place in the sequence."""
        genes = np.zeros(self.size)
        genes[sequence] = (np.arange(len(sequence)) + 0.5) / len(sequence)
        genes[self.roles] = self._middles[roles]
        return genes

    def genes_of(self, tour: Tour) -> Genes:
        """A member that lays this tour's routes, and then inserts the orders that it lacks."""
        encoding = self._encoding
        sequence, roles = [], np.full(len(encoding.orders), CHEAPEST)
        for vehicle, entries in enumerate(encoding.split(tour)):
            role = vehicle
            for entry in entries:
                if entry != NEXT_TRIP:
                    sequence.append(entry)
                    roles[entry], role = role, FOLLOWS
                elif role == FOLLOWS:
                    role = FOLLOWS_RELOAD
        by_priority = np.argsort(-encoding.priorities, kind="stable")
        return self.genes_for(np.array([*sequence, *by_priority[encoding.left_out(tour)[by_priority]]]), roles)
