"""A search on a thread of its own. It touches no page, so it outlives any of them."""

import gc
import logging
from collections.abc import Callable
from dataclasses import replace
from threading import Event, Thread
from typing import Literal

from solver.dispatch import carry_over
from solver.model import InputError, Lock, Plan, Problem, TimeMeasure
from solver.progress import Progress
from solver.settings import SearchSettings
from solver.solving import solve
from solver.store.work import Solved
from solver.tables import DayTables, build_day
from solver.travel.source import TravelChoice, build_travel, fetch_shapes
from ui.shared import engine
from ui.shared.cores import QUEUE, CoreQueue

Phase = Literal["travel", "compiling", "waiting", "searching", "drawing", "ended"]
Start = Plan | Callable[[Problem], Plan] | None


class Run:
    """Starts at once. It ends with `solved`, or with `error`, or with neither if it is stopped before it searches."""

    def __init__(
        self,
        tables: DayTables,
        travel: TravelChoice,
        time_measure: TimeMeasure,
        settings: SearchSettings,
        locks: tuple[Lock, ...] = (),
        start: Start = None,
        queue: CoreQueue = QUEUE,
    ) -> None:
        self.tables, self.travel, self.settings, self.locks = tables, travel, settings, locks
        self.time_measure, self._start, self._queue = time_measure, start, queue
        self.phase: Phase = "travel"
        self.travel_step: tuple[str, float] = ("Measuring distances", 0.0)  # and the share of it that is done
        self.history: list[Progress] = []
        self.solved: Solved | None = None
        self.error = ""
        self.stop = Event()
        self._thread = Thread(target=self._work, name="search", daemon=True)
        self._thread.start()

    @property
    def ended(self) -> bool:
        return self.phase == "ended"

    @property
    def done(self) -> float:
        """The share of the search's budget that is spent."""
        return min(1.0, max(0.0, self.history[-1].done)) if self.history else 0.0

    @property
    def place_in_queue(self) -> int:
        return self._queue.place(self.stop)

    def wait(self, timeout_s: float | None = None) -> bool:
        self._thread.join(timeout_s)
        return self.ended

    def _work(self) -> None:
        try:
            self._search()
        except InputError as error:
            self.error = str(error)
        except MemoryError:
            self.error = "The machine ran out of memory. Close other programs, or plan fewer orders at once."
        except Exception as error:
            if not self.stop.is_set():
                logging.getLogger(__name__).exception("A search failed")
                self.error = f"The search failed unexpectedly ({type(error).__name__}). The server's log says more."
        finally:
            self.phase = "ended"
            gc.collect()  # a large day's matrices must not wait for the collector's own time

    def _search(self) -> None:
        day = build_day(self.tables)
        travel = build_travel(day, self.travel, self._note_travel, self.stop)
        problem = Problem(day, travel, self.time_measure, self.locks)
        start = self._start_plan(problem)
        if self.settings.algorithm == "hybrid":
            self.phase = "compiling"
            engine.wait_until_ready(self.stop)
        self.phase = "waiting"
        with self._queue.turn(self.stop) as granted:
            if not granted:
                return
            self.phase = "searching"
            settings = self.settings
            # A count of generations promises the same plans each time, which needs the same threads each time.
            if settings.threads is None and settings.iterations is None:
                settings = replace(settings, threads=self._queue.fair_share())
            result = solve(problem, settings, start=start, stop=self.stop, on_progress=self.history.append)
        result = replace(result, history=result.history or tuple(self.history))
        self.phase = "drawing"
        fetch_shapes(travel, result.plans, self.stop)
        self.solved = Solved(problem, result, self.tables, self.travel, self.settings)

    def _start_plan(self, problem: Problem) -> Plan | None:
        if isinstance(self._start, Plan):
            return carry_over(problem, self._start.routes)
        return self._start(problem) if self._start else None

    def _note_travel(self, step: str, done: float) -> None:
        self.travel_step = (step, done)
