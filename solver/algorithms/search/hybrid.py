"""The default engine: a first plan, generations until the budget is spent, and the priced front."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event

import numpy as np

from solver.algorithms.pareto.selection import Indices
from solver.algorithms.progress import MAX_SNAPSHOTS, OnProgress, Progress, Result
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.budget import Budget
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.first_plan import completed, first_plan
from solver.algorithms.search.generations import Generations
from solver.algorithms.search.handover import count_unserved, most_plans, only_result, priced_front, unfinished_result
from solver.algorithms.search.switches import Switches
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.search.worker import Worker
from solver.algorithms.search.worker_pool import WorkerPool
from solver.algorithms.settings import SearchSettings
from solver.model import Plan, Problem


def search(
    problem: Problem,
    settings: SearchSettings,
    start: Plan | None,
    stop: Event,
    on_progress: OnProgress,
    switches: Switches | None = None,
) -> Result:
    ensure_ready()
    budget, encoding = Budget(settings, stop), Encoding(problem)
    if not encoding.orders:
        return only_result(encoding, budget.elapsed_s, on_progress)
    if encoding.large and budget.overdue:
        return unfinished_result(encoding, encoding.tour(start.routes if start else ()), budget, stop, on_progress)

    workers = [Worker(encoding) for _ in range(settings.thread_count)]
    first, front = first_plan(encoding, workers[0], start, budget)
    if len(first.newcomers):
        return unfinished_result(encoding, first.tour, budget, stop, on_progress)
    archive = Archive(front, cost_alone=settings.objective == "cost")
    generations = Generations(encoding, archive, workers[0], first, settings, switches or Switches())
    history: list[Progress] = []
    with ThreadPoolExecutor(len(workers), "search") as threads:
        pool = WorkerPool(encoding, workers, threads, budget)
        while True:
            spent = budget.spent
            if spent and generations.seeking:  # orders of lower priority may be off the plan for now
                any_sequence = np.zeros(len(encoding.orders))
                archive.take([completed(encoding, workers[0], archive.tours[0], any_sequence, budget)[1]])
            progress = _snapshot(encoding, archive, budget, pool.iterations)
            on_progress(replace(progress, routes=encoding.shown_routes(archive.tours[0])))
            if spent or progress.done >= len(history) / MAX_SNAPSHOTS:
                history.append(progress)
            if spent:
                break
            generations.tell(pool.improve(generations.ask(budget.stage, pool)))
            budget.generation += 1
    tours = [archive.tours[index] for index in _handed_over(encoding, archive)]
    return Result(priced_front(encoding, tours, stop), tuple(history), stopped=stop.is_set())


def _handed_over(encoding: Encoding, archive: Archive) -> Indices:
    return archive.spread(most_plans(encoding))


def _snapshot(encoding: Encoding, archive: Archive, budget: Budget, iterations: int) -> Progress:
    points = tuple(map(tuple, archive.points[_handed_over(encoding, archive)].tolist()))
    unserved = count_unserved(encoding, archive.tours[0])
    return Progress(budget.elapsed_s, budget.generation, budget.done, points, unserved, iterations)
