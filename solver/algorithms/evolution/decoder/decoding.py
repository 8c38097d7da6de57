"""From genes to plans, by the engine's kernels."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.decoder.genome import Genome
from solver.algorithms.evolution.landscape import Genes
from solver.algorithms.pareto.selection import Points
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import OUTCOME, decode
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.kernels.records import boxed
from solver.algorithms.search.kernels.tours import Tour

_FREE_TIME_UP_TO = 0.1  # of the price's gene, so that the cheap end of the front is easy to reach
_HIGHEST_PRICE = 30.0**2  # times the price at which cost and time weigh the same
_LATEST_TARGET = 1.2  # times the usual hours
_MOST_WORTH = 1e100  # its square is still a float


class Decoded(NamedTuple):
    """A row for each plan."""

    points: Points  # cost and hours
    shortfall: NDArray[np.float64]  # the worth of the orders that must be served and are not
    absent: NDArray[np.intp]  # orders left out, at a price or not
    tours: Tour


class Decoder:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._state = encoding, encoding.new_state()
        self._worths, self._empty = _worths(encoding), encoding.join([[]] * len(encoding.fleet))
        count = len(encoding.orders)
        self._state["area"]["size"], self._state["area"]["items"][:count] = count, np.arange(count)
        self._state["in_area"][:count] = True
        self.genome = Genome(encoding)

        # Prices and targets are multiples of one plain plan's figures, so no gene depends on the day's units.
        self.usual = np.ones(2)
        plain = self.decode(self.genome.genes_of(self._empty)[None])
        self.usual, self.usual_tour = np.maximum(plain.points[0], 1e-6), plain.tours[0]

    def decode(self, genes: Genes) -> Decoded:
        genome, outcomes, tours = self.genome, np.zeros(len(genes), OUTCOME), np.tile(self._empty, (len(genes), 1))
        outcomes["minute_price"] = self.hour_prices(genes[:, genome.price]) / 60
        if genome.target:
            outcomes["target_min"] = self._targets_h(genes[:, genome.target]) * 60
        sequences, roles = genome.sequences_of(genes), genome.roles_of(genes)
        decode(boxed(self._state), self._encoding.distances.legs, sequences, roles, self._worths, outcomes, tours)
        points = np.column_stack([outcomes["cost"], outcomes["minutes"] / 60])
        return Decoded(points, outcomes["shortfall"], outcomes["absent"], tours)

    def hour_prices(self, genes: Genes) -> Genes:
        """The square of the odds stretches the price over orders of magnitude."""
        leaning = np.maximum(genes - _FREE_TIME_UP_TO, 0) / (1 - _FREE_TIME_UP_TO)
        return np.asarray(leaning**2 / ((1 - leaning) ** 2 + 1 / _HIGHEST_PRICE) * self.usual[0] / self.usual[1])

    def _targets_h(self, genes: Genes) -> Genes:
        """The longest route alone says little about most places, so every route's time past a target is priced."""
        by_clock = self._encoding.problem.time_measure == "finish"
        earliest = min(unit.vehicle.shift_start for unit in self._encoding.fleet) / 60 if by_clock else 0.0
        return np.asarray(earliest + genes * _LATEST_TARGET * max(self.usual[1] - earliest, 0))


def _worths(encoding: Encoding) -> NDArray[np.float64]:
    """By priority, what a missing order counts for: more than all of lower priority together, while floats allow."""
    counts = np.bincount(encoding.priorities, minlength=OPTIONAL + 2)[OPTIONAL + 1 :]
    logs = np.cumsum(np.log1p([0, *counts[:-1]]))
    logs *= min(1.0, np.log(_MOST_WORTH) / max(logs[-1], 1.0))
    return np.array([0.0, *np.exp(logs).round()])
