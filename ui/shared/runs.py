"""A search of the day, as a background job."""

import gc
from dataclasses import replace
from typing import Literal

from solver.algorithms.progress import Progress
from solver.algorithms.solving import solve
from solver.model import Problem, Route
from solver.planner.planning import Search
from solver.store.work import Solved
from solver.travel.monitor import Monitor
from solver.travel.source import fetch_shapes
from ui.shared import engine
from ui.shared.cores import QUEUE, CoreQueue
from ui.shared.jobs import Job

Phase = Literal["travel", "compiling", "waiting", "searching", "drawing"]


class Run(Job[Solved | None]):
    """It ends with `solved`, or with `error`, or with neither if it is stopped before it searches."""

    def __init__(self, search: Search, queue: CoreQueue = QUEUE) -> None:
        self.search, self._queue = search, queue
        self.settings = search.settings
        self.phase: Phase = "travel"
        self.problem: Problem | None = None  # while it searches
        self.cheapest_routes: tuple[Route, ...] = ()
        self.history: list[Progress] = []
        super().__init__(self._work)

    @property
    def solved(self) -> Solved | None:
        return self.result

    @property
    def searched(self) -> float:
        """The share of the search's budget that is spent."""
        return min(1.0, max(0.0, self.history[-1].done)) if self.history else 0.0

    @property
    def place_in_queue(self) -> int:
        return self._queue.place(self.stop)

    def _work(self, monitor: Monitor) -> Solved | None:
        try:
            return self._search(monitor)
        finally:
            self.problem = None
            gc.collect()  # a large day's matrices must not wait for the collector's own time

    def _search(self, monitor: Monitor) -> Solved | None:
        self.step = "Measuring distances"
        problem, start = self.search.prepared(monitor)
        self.problem = problem
        self.phase = "compiling"
        engine.wait_until_ready(self.stop)
        self.phase = "waiting"
        with self._queue.turn(self.stop) as granted:
            if not granted:
                return None
            self.phase = "searching"
            settings = self._queue.with_fair_threads(self.settings)
            result = solve(problem, settings, start=start, stop=self.stop, on_progress=self._note_progress)
        result = replace(result, history=result.history or tuple(self.history))
        self.phase = "drawing"
        fetch_shapes(problem.travel, result.plans, self.stop)
        return self.search.solved(problem, result)

    def _note_progress(self, progress: Progress) -> None:
        self.cheapest_routes = progress.routes or self.cheapest_routes
        self.history.append(replace(progress, routes=()))
