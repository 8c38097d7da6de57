"""Who lives on, and who mates. Whole ranks stay while they fit, and the last is cut by crowding (2.1.3 and 2.2.3)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.selection import Indices, Points, crowding, cyclic_elimination, ranks


class Survival(NamedTuple):
    kept: Indices
    room: NDArray[np.float64]  # the crowding distance of each one kept, within its rank
    crowded_out: Indices  # of the rank that was cut; worse ranks are simply gone


def one_shot_elimination(points: Points, keep: int) -> Indices:
    """NSGA-II's own cut: measure crowding once, and keep those with the most room."""
    return np.argsort(-crowding(points), kind="stable")[:keep]


def survive(points: Points, size: int, cyclic: bool) -> Survival:
    rank = ranks(points)
    kept, room = [], []
    crowded_out = np.empty(0, dtype=np.intp)
    for level in np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1]):
        distance = crowding(points[level])
        if len(level) > size:
            chosen = (cyclic_elimination if cyclic else one_shot_elimination)(points[level], size)
            crowded_out, level = np.delete(level, chosen), level[chosen]
            distance = crowding(points[level]) if cyclic else distance[chosen]
        kept.append(level)
        room.append(distance)
        size -= len(level)
        if not size:
            break
    return Survival(np.concatenate(kept), np.concatenate(room), crowded_out)


def tournament(points: Points, room: NDArray[np.float64], count: int, rng: np.random.Generator) -> Indices:
    """Winners of `count` duels: by dominance, and failing that by crowding distance."""
    rounds = -(-2 * count // len(points))
    entrants = np.concatenate([rng.permutation(len(points)) for _ in range(rounds)])
    a, b = entrants[: 2 * count].reshape(count, 2).T
    a_leads, b_leads = (points[a] < points[b]).any(axis=1), (points[b] < points[a]).any(axis=1)
    a_wins = np.where(a_leads != b_leads, a_leads, room[a] >= room[b])
    return np.asarray(np.where(a_wins, a, b))
