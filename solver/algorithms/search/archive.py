"""The best plans met so far: the article's elimination group, with serving orders put before cost and time."""

import math
from bisect import bisect_left

import numpy as np

from solver.algorithms.pareto.group import EliminationGroup
from solver.algorithms.pareto.selection import Indices, Points
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.worker import Front

GROUP_SIZE = 400  # under the kernels' FRONT_SIZE, so that they have room for more


class Archive:
    def __init__(self, first: Front, cost_alone: bool) -> None:
        self._group: EliminationGroup[Tour] = EliminationGroup(1 if cost_alone else GROUP_SIZE)
        self.shortfall = first.shortfall
        self.take([first])

    @property
    def points(self) -> Points:
        """Cost and hours, cheapest first."""
        return np.expm1(self._group.points)

    @property
    def tours(self) -> list[Tour]:
        return self._group.members

    def take(self, found: list[Front]) -> None:
        shortfall = min([self.shortfall, *(front.shortfall for front in found if front.tours)])
        if shortfall != self.shortfall:
            self.shortfall, self._group = shortfall, EliminationGroup(self._group.size)
        if equals := [front for front in found if front.tours and front.shortfall == shortfall]:
            # Crowding is measured in ratios: the quickest plans can cost ten times the cheapest.
            points = np.log1p(np.maximum(np.vstack([front.points for front in equals]), 0))
            points = points.round(11)  # the same figure, summed in another order, must tie
            self._group.offer(points, [tour for front in equals for tour in front.tours])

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
