"""Best-guided mutation (section 2.2.2, equation 10): x ← γ·x + (1−γ)·x_best + φ·mean of the objectives' means."""

import math

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.landscape import Genes, Members


def guide_as_printed(children: Genes, population: Members, done: float, generations: float) -> Genes:
    """Letter for letter. The last term is in the objectives' units, and every variable gets the same push upwards."""
    best = population.genes[population.points.sum(axis=1).argmin()]
    return _towards(best, children, done) + math.exp(-1.5 / generations) * population.points.mean()


def guide_scaled(children: Genes, population: Members, done: float, jumps: NDArray[np.float64]) -> Genes:
    """With objectives scaled to 0..1, φ falling over the run, and the last term carried into the variables' units."""
    span = np.ptp(population.points, axis=0)
    scaled = (population.points - population.points.min(axis=0)) / np.where(span > 0, span, 1.0)
    best = population.genes[scaled.sum(axis=1).argmin()]
    return _towards(best, children, done) + math.exp(-1.5 * done) * scaled.mean() * jumps


def draw_jumps(count: int, ranges: NDArray[np.float64], rng: np.random.Generator) -> NDArray[np.float64]:
    """For the scaled reading: plus or minus a variable's range, for one variable a child on average; else zero."""
    shape = (count, len(ranges))
    return ranges * rng.choice([-1.0, 1.0], shape) * (rng.random(shape) < 1 / len(ranges))


def _towards(best: NDArray[np.float64], children: Genes, done: float) -> Genes:
    gamma = math.exp(-(done + 0.5))
    return gamma * children + (1 - gamma) * best
