"""Ranks, crowding and cyclic elimination for two objectives. `hybrid` and `egnsga2` share them."""

from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]  # one row a member, one column an objective
Indices = NDArray[np.intp]


def ranks(points: Points) -> Indices:
    """Each point's Pareto rank, from 0. Equal points share a rank."""
    rank = np.zeros(len(points), dtype=np.intp)
    least: list[float] = []  # each rank's least second objective so far
    rows, before = points.tolist(), -1
    for index in np.lexsort((points[:, 1], points[:, 0])).tolist():
        if before >= 0 and rows[index] == rows[before]:
            rank[index] = rank[before]
            continue
        rank[index] = level = bisect_right(least, rows[index][1])
        least[level : level + 1] = [rows[index][1]]
        before = index
    return rank


def best_rank(points: Points) -> Indices:
    """The points that nothing dominates, each value once (its first holder), by rising first objective."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    second = points[order, 1]
    return order[second < np.minimum.accumulate(np.concatenate(([np.inf], second)))[:-1]]


def crowding(points: Points) -> NDArray[np.float64]:
    """Crowding distance within one rank (equation 7); infinite at both ends."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    distance = np.full(len(points), np.inf)
    if len(points) > 2:
        scaled = _scaled(points)[order]
        distance[order[1:-1]] = np.abs(scaled[2:] - scaled[:-2]).sum(axis=1)
    return distance


def cyclic_elimination(points: Points, keep: int) -> Indices:
    """Thin one rank to `keep` points: drop the most crowded, measure crowding again, repeat (section 2.2.3)."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    if len(points) <= keep or keep < 2:
        return order[:keep]
    # Along one rank the objectives move in opposite directions, so crowding is a gap on this single axis.
    scaled = _scaled(points)[order]
    along = (scaled[:, 0] - scaled[:, 1]).tolist()
    before, after = list(range(-1, len(along) - 1)), list(range(1, len(along) + 1))
    gap = crowding(points)[order]
    kept = np.ones(len(along), dtype=bool)
    for _ in range(len(along) - keep):
        dropped = int(gap.argmin())
        kept[dropped], gap[dropped] = False, np.inf
        left, right = before[dropped], after[dropped]
        after[left], before[right] = right, left
        for neighbour in (left, right):
            if 0 < neighbour < len(along) - 1:
                gap[neighbour] = along[after[neighbour]] - along[before[neighbour]]
    return order[kept]


def _scaled(points: Points) -> Points:
    span = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(span > 0, span, 1.0)
