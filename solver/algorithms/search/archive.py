"""The best plans met so far: the article's elimination group, with serving orders put before cost and time.

No plan in it leaves out more orders than the cheapest.
"""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.group import EliminationGroup
from solver.algorithms.pareto.selection import Indices, Points, best_rank
from solver.algorithms.search.handover import serve_enough
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.worker import Front

GROUP_SIZE = 400


class Archive:
    def __init__(self, first: Front, cost_alone: bool) -> None:
        self._group: EliminationGroup[tuple[Tour, int]] = EliminationGroup(1 if cost_alone else GROUP_SIZE)
        self.shortfall = first.shortfall
        self.take([first])

    @property
    def points(self) -> Points:
        """Cost and hours, cheapest first."""
        return np.expm1(self._group.points)

    @property
    def tours(self) -> list[Tour]:
        return [tour for tour, _ in self._group.members]

    @property
    def absent(self) -> NDArray[np.intp]:
        """How many orders each plan leaves out."""
        return np.array([absent for _, absent in self._group.members], dtype=np.intp)

    def only(self, index: int) -> Front:
        tour, absent = self._group.members[index]
        return Front(self.shortfall, np.expm1(self._group.points[[index]]), [tour], np.array([absent]))

    def keep_only(self, plans: list[Front]) -> None:
        self._group = EliminationGroup(self._group.size)
        self.take(plans)

    def take(self, found: list[Front]) -> list[Tour]:
        """Returns the plans, cheapest first, that would be in it if they did not leave out more than the cheapest."""
        shortfall = min([self.shortfall, *(front.shortfall for front in found if front.tours)])
        if shortfall != self.shortfall:
            self.shortfall, self._group = shortfall, EliminationGroup(self._group.size)
        equals = [front for front in found if front.tours and front.shortfall == shortfall]
        if not equals:
            return []
        # Crowding is measured in ratios: the quickest plans can cost ten times the cheapest.
        points = np.log1p(np.maximum(np.vstack([front.points for front in equals]), 0))
        points = np.vstack([self._group.points, points.round(11)])  # one figure, summed in another order, must tie
        tours = [*self.tours, *(tour for front in equals for tour in front.tours)]
        absent = np.concatenate([self.absent, *(front.absent for front in equals)])
        enough = serve_enough(points, absent)
        self._group = EliminationGroup(self._group.size)
        self._group.offer(points[enough], [(tours[index], int(absent[index])) for index in np.flatnonzero(enough)])
        if enough.all() or self._group.size == 1:
            return []
        return [tours[index] for index in best_rank(points) if not enough[index]]

    def spread(self, count: int) -> Indices:
        """At most `count` well-spread plans, with both extremes, and closest together where planners choose.

        It is cyclic elimination by the area that each plan alone dominates, which leaves few on a flat tail.
        """
        logs = self._group.points
        cost, hours = (-np.exp(logs[0, 0] - logs[:, 0])).tolist(), logs[:, 1].tolist()
        kept = list(range(len(cost)))

        def area(at: int) -> float:
            if not 0 < at < len(kept) - 1:
                return math.inf
            return (cost[kept[at + 1]] - cost[kept[at]]) * (hours[kept[at - 1]] - hours[kept[at]])

        areas = np.array([area(at) for at in kept])
        while len(kept) > count:
            at = bisect_left(kept, areas.argmin())
            areas[kept.pop(at)] = math.inf
            areas[kept[at - 1]], areas[kept[at]] = area(at - 1), area(at)
        return np.array(kept)
