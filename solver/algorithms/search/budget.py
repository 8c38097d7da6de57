"""How much searching is allowed, and how much of it is spent."""

import math
import time
from threading import Event

from solver.algorithms.settings import SearchSettings

ITERATIONS_A_GENERATION = 4_000  # for each thread, when the budget is in generations
GRACE_S = 3.0  # past the time limit, since a whole first plan is worth a short wait


class Budget:
    """With a count of generations nothing but the time limit looks at the clock, so a run can be repeated."""

    def __init__(self, settings: SearchSettings, stop: Event) -> None:
        self._began = time.perf_counter()
        self._search_began = 0.0
        self._limit_s, self._generations, self._stop = settings.time_limit_s, settings.iterations, stop
        self.counted = settings.iterations is not None
        self.generation = 0
        self.generation_s = math.inf if self.counted else min(max(self._limit_s / 100, 0.015), 0.15)

    @property
    def elapsed_s(self) -> float:
        return time.perf_counter() - self._began

    @property
    def generations(self) -> float:
        """About how many there will be."""
        return self._generations or (self._limit_s - self._search_began) / self.generation_s

    @property
    def interrupted(self) -> bool:
        return self._stop.is_set() or self.elapsed_s >= self._limit_s

    @property
    def overdue(self) -> bool:
        """Even a first plan must be given up."""
        return self._stop.is_set() or self.elapsed_s >= self._limit_s + GRACE_S

    @property
    def spent(self) -> bool:
        return self.interrupted or self.generation == self._generations

    @property
    def done(self) -> float:
        """The share that is spent, as a progress bar shows it."""
        return min(1.0, max(self.elapsed_s / self._limit_s, self.generation / (self._generations or math.inf)))

    @property
    def stage(self) -> float:
        """From 0 at the first generation to 1 at the end."""
        if self._generations:
            return (self.generation + 0.5) / self._generations
        if self.generation == 0:
            self._search_began = self.elapsed_s
        return min(1.0, (self.elapsed_s - self._search_began) / max(self._limit_s - self._search_began, 1e-9))
