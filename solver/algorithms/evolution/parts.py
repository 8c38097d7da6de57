"""The three changes that EGNSGA-II makes to NSGA-II, as switches, and the sizes of a run."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.algorithms.settings import SearchSettings

EquationReading = Literal["printed", "scaled"]  # of equation 10
DEFAULT_POPULATION = 100


@dataclass(frozen=True)
class Parts:
    """With all three off, what is left is NSGA-II."""

    group: bool = True
    guidance: EquationReading | None = "scaled"
    cyclic: bool = True
    guided_share: float = 0.05  # of the children; the article does not say, and docs/article.md says why this many


def population_size(settings: SearchSettings) -> int:
    return settings.population or DEFAULT_POPULATION


def group_size(settings: SearchSettings) -> int:
    """By default the article's proportion: 200 beside a population of 500."""
    return population_size(settings) * 2 // 5 if settings.group_size is None else settings.group_size


def defaults(settings: SearchSettings) -> dict[str, str]:
    """What each setting comes to when it is left open, in words. A setting that the algorithm lacks is absent."""
    words = {"population": str(DEFAULT_POPULATION)}
    if settings.algorithm == "egnsga2":
        words["group_size"] = str(group_size(replace(settings, group_size=None)))
    if settings.algorithm != "mopso":
        words |= {"crossover_rate": "1" if settings.algorithm == "nsga3" else "0.9", "mutation_rate": "1 / variables"}
    return words
