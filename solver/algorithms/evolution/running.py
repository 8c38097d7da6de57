"""The one loop that runs all four algorithms, so that they share a first population, a budget and a clock."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from threading import Event
from typing import NamedTuple

import numpy as np

from solver.algorithms.evolution.landscape import Genes, Landscape, Members, Optimiser
from solver.algorithms.evolution.parts import Parts, population_size
from solver.algorithms.progress import MAX_SNAPSHOTS, OnProgress, Progress
from solver.algorithms.settings import SearchSettings

_REPORT_EVERY_S = 0.1
_LONGEST_SILENCE_S = 1.0

Maker = Callable[[Landscape, SearchSettings, Genes], Optimiser]


class Evolved(NamedTuple):
    front: Members
    history: tuple[Progress, ...]
    stopped: bool


def evolve(
    landscape: Landscape,
    settings: SearchSettings,
    stop: Event,
    on_progress: OnProgress,
    parts: Parts | None = None,
    began: float | None = None,
) -> Evolved:
    """Run to the end of the budget. The first population is generation 1, so a run tries population × generations.

    `began` is the `perf_counter` at which the caller's set-up started, if that is to count against the seconds.
    """
    set_up_s = 0.0 if began is None else time.perf_counter() - began
    make = _maker(settings, parts or Parts())  # before the clock starts: importing pymoo is no part of a search
    clock = _Budget(settings, stop, time.perf_counter() - set_up_s)
    first = landscape.first_population(population_size(settings), np.random.default_rng([settings.seed, 1]))
    optimiser = make(landscape, settings, first)
    history = _History()
    front = Members(first[:0], np.empty((0, 2)))
    evaluations, reported_s = 0, -np.inf

    while len(asked := optimiser.ask(clock.done)):  # pymoo asks for nothing once it can breed only copies
        shown_s = clock.elapsed_s
        for members in _evaluate(landscape, asked, clock):
            if clock.elapsed_s >= shown_s + _LONGEST_SILENCE_S:  # one generation of a large day can take a minute
                so_far = front.joined(members).front()
                progress = _snapshot(landscape, so_far, clock, evaluations + len(members.genes))
                on_progress(replace(progress, routes=landscape.routes(so_far)))
                shown_s = clock.elapsed_s
        evaluations += len(members.genes)
        clock.generation += 1
        if len(members.genes) == len(asked):
            optimiser.tell(members)
            front = optimiser.front()
        else:
            front = front.joined(members).front()
        progress = _snapshot(landscape, front, clock, evaluations)
        history.add(progress)
        ended = progress.done >= 1 or clock.interrupted
        if ended or progress.elapsed_s >= reported_s + _REPORT_EVERY_S:
            reported_s = progress.elapsed_s
            on_progress(replace(progress, routes=landscape.routes(front)))
        if ended or stop.is_set():
            break
    return Evolved(front, history.snapshots(), stopped=stop.is_set() and clock.done < 1)


def _maker(settings: SearchSettings, parts: Parts) -> Maker:
    if settings.algorithm == "egnsga2":
        from solver.algorithms.evolution.egnsga2.algorithm import Egnsga2

        return lambda landscape, settings, first: Egnsga2(landscape, settings, first, parts)
    from solver.algorithms.evolution.rivals import make_rival

    return make_rival


class _Budget:
    def __init__(self, settings: SearchSettings, stop: Event, began: float) -> None:
        self.settings, self.stop, self.began = settings, stop, began
        self.generation = 0

    @property
    def elapsed_s(self) -> float:
        return time.perf_counter() - self.began

    @property
    def done(self) -> float:
        by_generations = self.generation / (self.settings.iterations or np.inf)
        return min(1.0, max(by_generations, self.elapsed_s / self.settings.time_limit_s))

    @property
    def interrupted(self) -> bool:
        return self.stop.is_set() or self.elapsed_s >= self.settings.time_limit_s


def _evaluate(landscape: Landscape, genes: Genes, clock: _Budget) -> Iterator[Members]:
    """The members done so far, after each batch. If time runs out or Stop comes, it ends early, after at least one."""
    points = np.empty((len(genes), 2))
    for first in range(0, len(genes), landscape.batch):
        end = first + landscape.batch
        points[first:end] = landscape.evaluate(genes[first:end])
        yield Members(genes[:end], points[:end])
        if clock.interrupted:
            break


def _snapshot(landscape: Landscape, front: Members, clock: _Budget, evaluations: int) -> Progress:
    points, unserved = landscape.figures(front)
    pairs = tuple((first, second) for first, second in points.tolist())
    return Progress(clock.elapsed_s, clock.generation, clock.done, pairs, unserved, evaluations)


class _History:
    """Every generation of a short run, and evenly fewer of a long one. The first and the last always stay."""

    def __init__(self) -> None:
        self.kept: list[Progress] = []
        self.last: list[Progress] = []
        self.stride = 1

    def add(self, progress: Progress) -> None:
        self.last = [progress]
        if (progress.generation - 1) % self.stride == 0:
            self.kept.append(self.last.pop())
            if len(self.kept) > MAX_SNAPSHOTS:
                self.kept, self.stride = self.kept[::2], self.stride * 2

    def snapshots(self) -> tuple[Progress, ...]:
        return (*self.kept, *self.last)
