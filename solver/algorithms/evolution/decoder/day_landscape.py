"""A day's two objectives, and the plans of a front."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.decoder.decoding import Decoded, Decoder
from solver.algorithms.evolution.decoder.first_population import first_population
from solver.algorithms.evolution.landscape import Genes, Members
from solver.algorithms.pareto.selection import Indices, Points, best_rank
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.handover import count_unserved, serve_enough
from solver.model import Plan, Route

_ORDERS_A_BATCH = 4_000  # some milliseconds, or a tenth of a second where routes need their full timetables
_PAST_ANY_PLAN = 1e3  # times the usual cost and hours; more would leave fewer digits for the cost


class DayLandscape:
    def __init__(
        self,
        encoding: Encoding,
        cost_only: bool = False,
        start: Plan | None = None,
        hurried: Callable[[], bool] = lambda: False,
    ) -> None:
        self._encoding, self._cost_only, self._start, self._hurried = encoding, cost_only, start, hurried
        self._decoder = Decoder(encoding)
        self.lower, self.upper = np.zeros(self._decoder.genome.size), np.ones(self._decoder.genome.size)
        self.batch = max(1, _ORDERS_A_BATCH // len(encoding.orders))
        # By their objectives, the plans that may be on the front, so that none has to be decoded twice.
        self._plans: dict[bytes, Decoded] = {}

    def first_population(self, size: int, rng: np.random.Generator) -> Genes:
        return first_population(self._encoding, self._decoder, self._start, size, rng, self._hurried)

    def evaluate(self, genes: Genes) -> Points:
        """Cost and hours. Missing orders add so much to both that a plan which serves more always dominates."""
        decoded, usual = self._decoder.decode(genes), self._decoder.usual
        points = decoded.points.round(8)  # one plan summed in two orders is one point
        # One left out keeps its share of the hours, or the quick end serves nobody.
        if self._encoding.state["day"]["skips"]:
            points[:, 1] += decoded.absent * usual[1] / len(self._encoding.orders)
        penalty = _PAST_ANY_PLAN * (usual + 1)
        points = np.minimum(points, penalty / 2) + decoded.shortfall[:, None] * penalty
        points = points[:, [0, 0]] if self._cost_only else points
        for row in best_rank(points)[:, None]:
            if (name := points[row].tobytes()) not in self._plans:
                self._plans[name] = _rows(decoded, row)
        return points

    def plans(self, front: Members) -> Decoded:
        """Those of a front that a user is shown, cheapest first."""
        names = [point.tobytes() for point in front.points]
        self._plans = {
            name: self._plans.get(name) or self._decoder.decode(genes[None])
            for name, genes in zip(names, front.genes, strict=True)
        }
        plans = Decoded._make(map(np.concatenate, zip(*self._plans.values(), strict=True)))
        plans = _rows(plans, plans.shortfall == plans.shortfall.min())
        plans = _rows(plans, serve_enough(plans.points.round(8), plans.absent))
        return _rows(plans, best_rank(plans.points.round(8)))

    def figures(self, front: Members) -> tuple[Points, int]:
        plans = self.plans(front)
        return plans.points, count_unserved(self._encoding, plans.tours[0])

    def routes(self, front: Members) -> tuple[Route, ...]:
        return self._encoding.shown_routes(self.plans(front).tours[0])


def _rows(decoded: Decoded, rows: Indices | NDArray[np.bool_]) -> Decoded:
    return Decoded._make(column[rows] for column in decoded)
