"""NSGA-II's mating, on whole arrays. The operators and their constants are those of pymoo's NSGA-II."""

import numpy as np
from pymoo.operators.crossover.sbx import cross_sbx
from pymoo.operators.mutation.pm import mut_pm

from solver.algorithms.evolution.landscape import Genes, Landscape

CROSSOVER_RATE = 0.9
CROSSOVER_ETA = 15.0
MUTATION_ETA = 20.0
MUTATED_SHARE = 0.9


def cross(parents: Genes, landscape: Landscape, rate: float | None, rng: np.random.Generator) -> Genes:
    """Simulated binary crossover (equations 8 and 9) of the first half with the second."""
    pairs = parents.reshape(2, len(parents) // 2, -1)
    each = np.ones((pairs.shape[1], 1))
    crossed = cross_sbx(
        pairs, landscape.lower, landscape.upper, CROSSOVER_ETA * each, each / 2, each / 2, random_state=rng
    )
    crosses = rng.random(each.shape) < (CROSSOVER_RATE if rate is None else rate)
    return np.where(crosses, crossed, pairs).reshape(parents.shape)


def mutate(children: Genes, landscape: Landscape, rate: float | None, rng: np.random.Generator) -> Genes:
    """Polynomial mutation of each variable with the chance `rate`: by default, of one variable a child."""
    rate = min(0.5, 1 / children.shape[1]) if rate is None else rate
    chance = rate * (rng.random(len(children)) < MUTATED_SHARE)
    eta = np.full(len(children), MUTATION_ETA)
    return mut_pm(children, landscape.lower, landscape.upper, eta, chance, at_least_once=False, random_state=rng)
