"""EGNSGA-II's loop, as the default engine runs it. One generation is one `ask` and one `tell`.

While orders are left out, seeking goes first. Then founders anneal into the first population, and that breeds.
"""

import math

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.breeding import Breeding
from solver.algorithms.search.decomposition import Decomposition
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.founding import Founding
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.population import Population
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.seeking import Seeking
from solver.algorithms.search.switches import Switches
from solver.algorithms.search.worker import Front, Member, Worker
from solver.algorithms.search.worker_pool import WorkerPool
from solver.algorithms.settings import SearchSettings


class Generations:
    def __init__(
        self,
        encoding: Encoding,
        archive: Archive,
        worker: Worker,
        first: Member,
        settings: SearchSettings,
        switches: Switches,
    ) -> None:
        self._encoding, self._archive, self._worker, self._switches = encoding, archive, worker, switches
        self._scales = scales = Scales.of(encoding, first, archive.points[0, 1])
        self._cost_alone, self._threads = settings.objective == "cost", settings.thread_count
        self._rng = rng = np.random.default_rng(settings.seed)
        self._seeking = Seeking(encoding, archive, scales, rng, self._threads)
        self._founding = Founding(encoding, archive, worker, first, scales, settings, switches, rng)
        self._population = Population(encoding, archive, switches, self._cost_alone)
        self._breeding = Breeding(encoding, self._population, scales, switches, rng)
        self._decomposition = Decomposition(encoding, worker, scales, rng, self._threads)
        self._sought_until = 0.0  # the stage at which the seeking ended
        self._founded = 0  # generations
        self._bred = 0.0  # the share of the breeding that is over
        self._children: list[Member] = []

    @property
    def seeking(self) -> bool:
        return self._seeking.under_way

    def ask(self, stage: float, pool: WorkerPool) -> list[Member]:
        """The members to improve next. `stage` runs from 0 to 1 over the search."""
        if seekers := self._seeking.next_generation(stage):
            self._sought_until = stage
            return self._decomposition.share_out(seekers) if self._encoding.large else seekers
        left, founding = max(1 - self._sought_until, 1e-9), self._founding
        stage = (stage - self._sought_until) / left
        if not self._population.plans:
            if self._founded < tuning.MEASURED_AFTER:
                founding.fit_to(pool.search_size * left)
            if stage <= founding.share or not self._founded:
                return self._founders(min(stage / founding.share, 1))
            self._breeding.learn_from(founding.members)
            self._select(founding.members)
        self._bred = (stage - founding.share) / (1 - founding.share)
        return self._breed(pool.generation_size)

    def tell(self, found: list[Front]) -> None:
        """Take in the plans that those members have met."""
        too_empty = self._archive.take(found + self._decomposition.gather())
        self._archive.take(self._made_up(too_empty))
        if self._children:
            self._select(self._children)

    def _founders(self, done: float) -> list[Member]:
        self._founded += 1
        members = self._founding.members
        by_area = self._encoding.large or len(members) < self._threads
        self._founding.cool(done, must_be_valid=by_area)
        return self._decomposition.share_out(members) if by_area else members

    def _breed(self, iterations: float) -> list[Member]:
        breeding, threads = self._breeding, self._threads
        if not self._by_area():
            self._children = breeding.children(threads, iterations, self._bred)
            return self._children
        if self._cost_alone:
            self._children = breeding.copies(self._scales.plans_to_occupy(threads), tuning.REHEAT_HOT, self._bred)
            return self._decomposition.reheat(self._children, iterations)
        self._children = breeding.copies(threads, tuning.POLISH, self._bred)
        return self._decomposition.share_out(self._children)

    def _by_area(self) -> bool:
        """Whether to mutate several areas of each child at once, which adds up their gains."""
        if self._cost_alone and not self._scales.small and not self._encoding.large:
            return len(self._population.plans) == 1 or self._rng.random() < tuning.AREA_RATE
        return self._encoding.large

    def _select(self, members: list[Member]) -> None:
        """The best plans of the elimination group compete with the children."""
        archive, population = self._archive, self._population
        size = tuning.FRONT_POPULATION
        if self._cost_alone:
            size = math.ceil(min(len(self._founding.members), tuning.MOST_FOUNDERS) * tuning.LAST_SHARE**self._bred)
        rejoining = archive.spread(size).tolist() if self._switches.group else [0]
        plans = [member.best for member in members if member.best] + [archive.only(index) for index in rejoining]
        population.take(plans, size, self._bred)
        if not self._switches.group:
            archive.keep_only([one.plan for one in population.plans])

    def _made_up(self, tours: list[Tour]) -> list[Front]:
        """A new cheapest plan that serves more would cost the rest of the front, unless they get as many orders."""
        some, cheapest = tours[:: -(len(tours) // tuning.MOST_MADE_UP + 1)], self._archive.tours[0]
        members = (Member(tour.copy(), self._encoding.lacking(tour, cheapest), blink=0.0) for tour in some)
        return [self._worker.price(member) for member in members]
