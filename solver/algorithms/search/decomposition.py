"""The two ways of improving plans an area at a time: sharing out the annealing, and reheating."""

import math
from collections import Counter

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.areas import Areas
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.worker import Front, Member, Worker


class Decomposition:
    def __init__(
        self, encoding: Encoding, worker: Worker, scales: Scales, rng: np.random.Generator, threads: int
    ) -> None:
        self._areas, self._worker, self._scales = Areas(encoding, rng), worker, scales
        self._rng, self._threads, self._turn = rng, threads, 0
        self._encoding, self._has_parts = encoding, bool(encoding.is_part.any())
        self._divided: list[tuple[Member, list[Member]]] = []

    def share_out(self, members: list[Member]) -> list[Member]:
        """Areas of each member, at its temperature. Threads then add up their gains, each within its cache."""
        orders, threads = self._scales.orders, self._threads
        size = max(tuning.SHARED_AREA, tuning.SHARED_ROUTES * self._encoding.route_length(members[0].tour))
        each = np.clip(round(orders / size * len(members) / threads), 1, tuning.MOST_AREAS)
        count = math.ceil(each * threads / len(members))
        return [part for member in members for part in self._split(member, [min(size, orders / count)] * count)]

    def reheat(self, members: list[Member], iterations: float) -> list[Member]:
        """Small areas of the members whose turn it is, each to be annealed afresh and kept only if it is then better.

        A whole plan cools with luck in some places and none in others. This keeps only the luck (as in Taillard and
        Voss's POPMUSIC, 2002). `iterations` is what a thread does in one generation.
        """
        size = np.clip(
            tuning.REHEATED_ROUTES * self._encoding.route_length(members[0].tour),
            tuning.REHEATED_AREA,
            tuning.MOST_REHEATED,
        )
        each = np.clip(round(iterations / tuning.REHEAT_EFFORT / size), 1, tuning.MOST_AREAS)
        due = Counter((self._turn + turn) % len(members) for turn in range(each * self._threads))
        self._turn += due.total()
        parts = []
        for index, count in due.items():
            member, usual = members[index], min(size, self._scales.orders / count)
            sizes = usual * tuning.AREA_SPREAD ** self._rng.uniform(-1, 1, count)
            for part in self._split(member, sizes.tolist(), compact=self._rng.random() < tuning.COMPACT_RATE):
                part.final_temperature = part.temperature * tuning.REHEAT_COLD / tuning.REHEAT_HOT
                part.temperature *= self._rng.lognormal(sigma=tuning.CHILD_HEAT_SIGMA)
                parts.append(part)
        return parts

    def gather(self) -> list[Front]:
        """Put the improved areas back in their plans."""
        divided, self._divided = self._divided, []
        for member, parts in divided:
            self._areas.merge(member, parts)
        return [self._worker.price(member) for member, _ in divided]

    def _split(self, member: Member, sizes: list[float], compact: bool = False) -> list[Member]:
        if len(member.newcomers) or self._has_parts:  # a child may have only some of an order's parts
            self._worker.price(member)
        self._divided.append((member, self._areas.split(member, sizes, compact)))
        return self._divided[-1][1]
