"""What a user can ask of a search."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from solver.cores import usable_cores
from solver.model import InputError

Algorithm = Literal["hybrid", "egnsga2", "nsga2", "nsga3", "mopso"]
Objective = Literal["both", "cost"]
ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
DEFAULT_SECONDS = 10.0


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """A search ends at `seconds` or at `iterations`, whichever comes first. None leaves a choice to the algorithm."""

    algorithm: Algorithm = "hybrid"
    objective: Objective = "both"
    seconds: float | None = None
    iterations: int | None = None  # generations
    population: int | None = None
    seed: int = 0
    threads: int | None = None
    # For the article's algorithm and its rivals.
    group_size: int | None = None
    crossover_rate: float | None = None
    mutation_rate: float | None = None

    def __post_init__(self) -> None:
        for name, choices in (("algorithm", ALGORITHMS), ("objective", OBJECTIVES)):
            if getattr(self, name) not in choices:
                raise InputError(f"The {name} must be one of {', '.join(choices)}, not {getattr(self, name)}.")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(f"The seconds must be a number above 0, not {self.seconds:g}.")
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                raise InputError(f"The {name.replace('_', ' ')} must be from {least} to {most:,}, not {value}.")

    @property
    def time_limit_s(self) -> float:
        """The wall time allowed: the default when no budget is given, none when only generations are."""
        if self.seconds is not None:
            return self.seconds
        return DEFAULT_SECONDS if self.iterations is None else math.inf

    @property
    def thread_count(self) -> int:
        return self.threads or usable_cores()


_RANGES = {
    "iterations": (1, 10**9),
    "population": (2, 5_000),
    "seed": (0, 2**32 - 1),
    "threads": (1, 256),
    "group_size": (0, 5_000),
    "crossover_rate": (0, 1),
    "mutation_rate": (0, 1),
}
