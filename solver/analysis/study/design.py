"""What a study is asked to do."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.algorithms.evolution.parts import group_size, population_size
from solver.algorithms.evolution.zdt import ZDT_NAMES
from solver.algorithms.settings import SearchSettings
from solver.analysis.study.contenders import CONTENDERS, is_hybrid
from solver.model import InputError, Problem

MAX_SEEDS = 1_000


class Trial(NamedTuple):
    contender: str
    seed: int

    def __str__(self) -> str:
        return f"{CONTENDERS[self.contender].label}, seed {self.seed}"


@dataclass(frozen=True)
class Study:
    """Every contender runs once with each seed, counting up from the one in `settings`."""

    title: str
    subject: Problem | str  # a day, or the name of a test function
    contenders: tuple[str, ...]
    seeds: int
    settings: SearchSettings

    def __post_init__(self) -> None:
        if isinstance(self.subject, str) and self.subject not in ZDT_NAMES:
            raise InputError(f"The test function must be one of {', '.join(ZDT_NAMES)}, not {self.subject}.")
        if not self.contenders:
            raise InputError("Choose at least one algorithm.")
        for name in self.contenders:
            if name not in CONTENDERS:
                raise InputError(f"There is no algorithm named {name}. Choose from {', '.join(CONTENDERS)}.")
            if self.contenders.count(name) > 1:
                raise InputError(f"The algorithm {name} is named twice.")
        if not 1 <= self.seeds <= MAX_SEEDS:
            raise InputError(f"The number of seeds must be from 1 to {MAX_SEEDS:,}, not {self.seeds}.")
        replace(self.settings, seed=self.trials[-1].seed)  # settings check themselves
        if self.has_hybrid and self.problem is None:
            raise InputError(f"hybrid plans routes, so it cannot solve {self.subject}.")
        if self.has_hybrid and self.settings.iterations is not None:
            raise InputError(
                "hybrid's generations are not comparable with the others'. Give the budget in seconds alone."
            )

    @property
    def problem(self) -> Problem | None:
        return self.subject if isinstance(self.subject, Problem) else None

    @property
    def has_hybrid(self) -> bool:
        return any(map(is_hybrid, self.contenders))

    @property
    def trials(self) -> list[Trial]:
        """Seed by seed, so that a study stopped early has about as many runs of each contender."""
        first = self.settings.seed
        return [Trial(name, seed) for seed in range(first, first + self.seeds) for name in self.contenders]

    @property
    def by_seconds(self) -> bool:
        return self.settings.iterations is None

    @property
    def terms(self) -> str:
        """The sizes and the budget, in words."""
        settings = self.settings
        budget = [f"{settings.iterations:,} generations"] if settings.iterations else []
        if settings.seconds or not budget:
            budget.append(f"{settings.time_limit_s:g} s a run")
        sizes = f"population {population_size(settings):,}, group {group_size(settings):,}"
        return f"{self.seeds} seed{'s' * (self.seeds > 1)}, {sizes}, {' or '.join(budget)}"

    def settings_of(self, trial: Trial) -> SearchSettings:
        algorithm = CONTENDERS[trial.contender].algorithm
        if algorithm == "hybrid":  # the sizes and rates are the others'; like them, it gets one core
            return SearchSettings(seconds=self.settings.time_limit_s, seed=trial.seed, threads=1)
        return replace(self.settings, algorithm=algorithm, seed=trial.seed)
