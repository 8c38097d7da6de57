"""Choosing a child. Few crossings are worth improving, and a quick repair shows which, so many are tried for each."""

import math

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.edges import differing, edges_of
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.crossover import Scratch, cross_tours
from solver.algorithms.search.kernels.layout import NEXT_VEHICLE
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.mating import Mating
from solver.algorithms.search.worker import Member, Worker

MOST_REMEMBERED = 100_000


class Crossing:
    def __init__(self, encoding: Encoding, worker: Worker) -> None:
        self._encoding, self._worker = encoding, worker
        self._scratch = Scratch(*np.zeros((len(Scratch._fields), len(encoding.fleet)), dtype=np.int64))
        self._child, self._displaced = np.full((2, encoding.tour_length), NEXT_VEHICLE, dtype=np.int16)
        self._chosen_before: set[float] = set()  # by score

    def cross(self, member: Member, mating: Mating) -> None:
        """Give the member the child that is best at its prices, and have it work where that is new."""
        worker = self._worker
        worker.improve(member, 0)
        own, best = worker.standing(), (math.inf, math.inf)
        for _ in range(mating.tries):
            child, displaced = self.child(mating)
            if len(displaced) <= tuning.MOST_DISPLACED:
                standing = worker.try_tour(child, displaced)
                if standing < best and standing != own and standing[1] not in self._chosen_before:
                    best, member.tour = standing, child.copy()
        if len(self._chosen_before) > MOST_REMEMBERED:
            self._chosen_before.clear()
        self._chosen_before.add(best[1])
        changed = np.flatnonzero(differing(mating.edges, edges_of(self._encoding, member.tour)))
        if len(changed) and member.focus is not None:
            member.focus = self._encoding.around(changed, tuning.SEAM)

    def child(self, mating: Mating) -> tuple[Tour, Tour]:
        """One at random, and the orders that it has displaced. The next call writes over both."""
        most_orders = int(min(len(mating.seeds) * tuning.MOST_GIVEN_SHARE, tuning.MOST_GIVEN))
        box, child, displaced = self._worker.box, self._child, self._displaced
        count = cross_tours(
            box, mating.parent, mating.donor, self._scratch, mating.seeds, most_orders, child, displaced
        )
        return child, displaced[:count]
