"""NSGA-II's loop, with the article's three parts in their places."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.egnsga2.guidance import draw_jumps, guide_as_printed, guide_scaled
from solver.algorithms.evolution.egnsga2.variation import cross, mutate
from solver.algorithms.evolution.landscape import Genes, Landscape, Members
from solver.algorithms.evolution.parts import Parts, group_size
from solver.algorithms.pareto.group import EliminationGroup
from solver.algorithms.pareto.survival import survive, tournament
from solver.algorithms.settings import SearchSettings

_BROODS = 5  # tries at children that copy nobody, before copies have to do


class Egnsga2:
    def __init__(self, landscape: Landscape, settings: SearchSettings, first: Genes, parts: Parts) -> None:
        self.landscape, self.settings, self.first, self.parts = landscape, settings, first, parts
        self.rng = np.random.default_rng(settings.seed)
        self.generation = 0
        self.population = Members(first[:0], np.empty((0, 2)))
        self.room = np.empty(0)
        self.group: EliminationGroup[NDArray[np.float64]] = EliminationGroup(group_size(settings) if parts.group else 0)

    def ask(self, done: float) -> Genes:
        if not self.generation:
            return self.first
        size = len(self.first)
        known = {genes.tobytes() for genes in self.population.genes}
        children: list[NDArray[np.float64]] = []
        for broods_left in reversed(range(_BROODS)):
            for child in self._breed(size - len(children), done):
                if child.tobytes() not in known or not broods_left:
                    known.add(child.tobytes())
                    children.append(child)
            if len(children) == size:
                break
        return np.array(children)

    def tell(self, members: Members) -> None:
        pool = self.population.joined(members)
        pool = pool.take(self.rng.permutation(len(pool.genes)))  # so that ties favour neither parents nor children
        kept, self.room, crowded_out = survive(pool.points, len(self.first), self.parts.cyclic)
        self.population = pool.take(kept)
        if self.group.size:
            self.group.offer(pool.points[crowded_out], [pool.genes[index].copy() for index in crowded_out])
        self.generation += 1

    def front(self) -> Members:
        if not self.group.members:
            return self.population.front()
        return self.population.joined(Members(np.array(self.group.members), self.group.points)).front()

    def _breed(self, count: int, done: float) -> Genes:
        parents = self.population.genes[tournament(self.population.points, self.room, count + count % 2, self.rng)]
        crossed = cross(parents, self.landscape, self.settings.crossover_rate, self.rng)[:count]
        children = mutate(crossed, self.landscape, self.settings.mutation_rate, self.rng)
        if self.parts.guidance:
            guided = self.rng.random(count) < self.parts.guided_share
            children[guided] = self._guide(crossed[guided], done)
        return children

    def _guide(self, children: Genes, done: float) -> Genes:
        lower, upper = self.landscape.lower, self.landscape.upper
        if self.parts.guidance == "printed":
            # Under a budget in seconds, the pace so far says how many generations there will be.
            moved = guide_as_printed(children, self.population, done, self.generation / max(done, 1e-9))
        else:
            moved = guide_scaled(children, self.population, done, draw_jumps(len(children), upper - lower, self.rng))
        return np.clip(moved, lower, upper)
