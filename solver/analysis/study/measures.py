"""How good a front is, on one scale for a whole study."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import moocore
import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.selection import Points, best_rank
from solver.model.plan import SAME_FIGURE

LEAST_FOR_SPACING = 3  # points
_MARGIN = 0.1  # of the range, past the worst point, so that the ends of a front count too


@dataclass(frozen=True, eq=False)
class Yardstick:
    target: Points  # the true front, or else the best of all runs
    ideal: NDArray[np.float64]
    reference: NDArray[np.float64]
    unit: NDArray[np.float64]  # of distance in each objective, for IGD and spacing

    def hypervolume(self, front: Points) -> float:
        """The share of the box from the ideal to the reference point that the front dominates."""
        return float(moocore.hypervolume(front, ref=self.reference) / np.prod(self.reference - self.ideal))

    def igd(self, front: Points) -> float:
        """The mean distance from the target's points to the nearest of the front."""
        return float(moocore.igd(front / self.unit, self.target / self.unit))

    def spacing(self, front: Points) -> float:
        """Schott's: the standard deviation of each point's city-block distance to its nearest neighbour."""
        if len(front) < LEAST_FOR_SPACING:
            return math.nan
        gaps = np.abs(np.diff(front / self.unit, axis=0)).sum(axis=1)
        return float(np.minimum(np.append(gaps, np.inf), np.insert(gaps, 0, np.inf)).std(ddof=1))


def function_yardstick(true_front: Points) -> Yardstick:
    """For a test function, the custom is the true front's own box and unscaled distances."""
    return Yardstick(true_front, *_box(true_front), np.ones(2))


def day_yardstick(fronts: Sequence[Points], true_front: Points | None) -> Yardstick:
    """For a day, a box that holds every run's front, and distances as shares of the target's range."""
    points = np.vstack([*fronts, *([] if true_front is None else [true_front])])
    target = points[best_rank(points)] if true_front is None else true_front
    ideal, reference = _box(points)
    span = np.ptp(target, axis=0)
    return Yardstick(target, ideal, reference, np.where(span > SAME_FIGURE, span, reference - ideal))


def least_sum(front: Points) -> float:
    """The article's measure of convergence: the least sum of objectives on the front."""
    return float(front.sum(axis=1).min())


def _box(points: Points) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    span = np.ptp(points, axis=0)
    return points.min(axis=0), points.max(axis=0) + _MARGIN * np.where(span > SAME_FIGURE, span, 1.0)
