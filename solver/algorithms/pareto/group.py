"""The elimination group (section 2.2.1): a bounded archive of members that nothing in it dominates."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import numpy as np

from solver.algorithms.pareto.selection import Points, best_rank, cyclic_elimination

Member = TypeVar("Member")


class EliminationGroup(Generic[Member]):
    """Its members stand by rising first objective."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.points: Points = np.empty((0, 2))
        self.members: list[Member] = []

    def offer(self, points: Points, members: Sequence[Member]) -> None:
        """Take these in, then lose the dominated for good and, past the size, the most crowded."""
        points, pool = np.vstack([self.points, points]), [*self.members, *members]
        kept = best_rank(points)
        kept = kept[cyclic_elimination(points[kept], self.size)]
        self.points, self.members = points[kept], [pool[index] for index in kept]
