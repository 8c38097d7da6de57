"""pymoo's NSGA-II, NSGA-III and MOPSO: its stock classes, at its own defaults."""

from functools import partial
from typing import Any

import numpy as np
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.algorithm import Algorithm
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.util.archive import RandomTruncation
from pymoo.util.ref_dirs import get_reference_directions

from solver.algorithms.evolution.landscape import Genes, Landscape, Members
from solver.algorithms.settings import SearchSettings

_STOCK_ARCHIVE = 200
_NO_VIOLATION = np.zeros(1)


class Rival:
    """A pymoo algorithm behind the face of an `Optimiser`."""

    def __init__(self, algorithm: Algorithm, landscape: Landscape, seed: int) -> None:
        # The problem gives only the bounds. So the swarm that MOPSO evaluates and discards at set-up costs it nothing.
        bounds = Problem(n_var=len(landscape.lower), n_obj=2, xl=landscape.lower, xu=landscape.upper)
        self.algorithm = algorithm.setup(bounds, seed=seed, termination=NoTermination())
        self.asked: Population | None = None

    def ask(self, done: float) -> Genes:
        self.asked = self.algorithm.ask()
        return np.empty((0, self.algorithm.problem.n_var)) if self.asked is None else _genes(self.asked)

    def tell(self, members: Members) -> None:
        assert self.asked is not None
        for individual, point in zip(self.asked, members.points, strict=True):
            individual.F, individual.CV = point.copy(), _NO_VIOLATION
        self.algorithm.tell(self.asked)

    def front(self) -> Members:
        # Not `opt`: for NSGA-III that is only a part of its best rank.
        best = self.algorithm.pop if self.algorithm.archive is None else self.algorithm.archive
        return Members(_genes(best), np.array([individual.F for individual in best])).front()


def make_rival(landscape: Landscape, settings: SearchSettings, first: Genes) -> Rival:
    shared: dict[str, Any] = {"pop_size": len(first), "sampling": Given(first)}
    if settings.algorithm == "mopso":
        swarm = MOPSO_CD(archive_size=max(_STOCK_ARCHIVE, len(first)), callback=_seed_thinning, **shared)
        return Rival(swarm, landscape, settings.seed)

    shared |= {"eliminate_duplicates": Copies(), "mutation": PM(eta=20, prob_var=settings.mutation_rate)}
    if settings.crossover_rate is not None:
        shared["crossover"] = SBX(eta=15 if settings.algorithm == "nsga2" else 30, prob=settings.crossover_rate)
    if settings.algorithm == "nsga2":
        return Rival(NSGA2(**shared), landscape, settings.seed)
    directions = get_reference_directions("das-dennis", 2, n_partitions=len(first) - 1)
    return Rival(NSGA3(directions, selection=TournamentSelection(_toss), **shared), landscape, settings.seed)


class Given(Sampling):
    """The first population, which all four algorithms share."""

    def __init__(self, genes: Genes) -> None:
        super().__init__()
        self.genes = genes

    def _do(self, *args: Any, **kwargs: Any) -> Genes:
        return self.genes


class Copies(DuplicateElimination):
    """Finds equal members by hashing, where pymoo measures the distance of every pair."""

    def _do(self, pop: Population, other: Population | None, is_duplicate: Any) -> Any:
        known = set() if other is None else {individual.X.tobytes() for individual in other}
        for index, individual in enumerate(pop):
            is_duplicate[index] = individual.X.tobytes() in known
            if other is None:
                known.add(individual.X.tobytes())
        return is_duplicate


def _seed_thinning(swarm: Algorithm) -> None:
    """pymoo makes MOPSO's archive anew in each generation, and would thin it with a generator that no seed reaches."""
    swarm.archive.truncation = partial(RandomTruncation(), random_state=swarm.random_state)


def _toss(pop: Population, pairs: Any, random_state: np.random.Generator, **kwargs: Any) -> Any:
    """NSGA-III's mating without constraints is a coin toss for each pair: here, all the tosses at once."""
    return np.take_along_axis(pairs, random_state.integers(0, 2, (len(pairs), 1)), axis=1)


def _genes(population: Population) -> Genes:
    return np.array([individual.X for individual in population])
