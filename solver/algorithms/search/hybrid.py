"""The default engine: annealed string removal under several prices of time, with the article's archive."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, lru_cache, partial
from threading import Event

import numpy as np

from solver.algorithms.pareto.selection import Indices
from solver.algorithms.progress import MAX_FRONT_PLANS, OnProgress, Progress, Result
from solver.algorithms.search import tuning
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.budget import Budget
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.first_plan import completed, first_plan
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.population import Population
from solver.algorithms.search.switches import Switches
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.search.worker import Front, Member, Worker
from solver.algorithms.search.worker_pool import WorkerPool
from solver.algorithms.settings import SearchSettings
from solver.model import Plan, Problem, keep_front, price_plan, schedule_route
from solver.model.plan import assemble_plan

MOST_SNAPSHOTS = 400  # in a result's history
MOST_FRONT_STOPS = 80_000  # in all its plans, which the plain schedule must price while the user waits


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
        plan = price_plan(problem, encoding.routes(encoding.tour()))
        only = Progress(budget.elapsed_s, 0, 1.0, ((plan.cost, plan.time_h),), encoding.beyond_reach)
        on_progress(replace(only, routes=plan.routes))
        return Result((plan,), (only,))

    workers = [Worker(encoding) for _ in range(settings.thread_count)]
    first, front = first_plan(encoding, workers[0], start)
    archive = Archive(front, cost_alone=settings.objective == "cost")
    population = Population(encoding, archive, workers[0], first, settings, budget.expected_iterations)
    history: list[Progress] = []
    cheapest_routes = lru_cache(1)(lambda tour: tuple(encoding.routes(np.frombuffer(tour, dtype=np.int16))))
    with ThreadPoolExecutor(len(workers), "search") as threads:
        pool = WorkerPool(workers, threads, budget)
        while True:
            spent = budget.spent
            if spent and population.seeking:  # orders of lower priority may be off the plan for now
                archive.take([completed(encoding, workers[0], archive.tours[0], np.zeros(len(encoding.orders)))[1]])
            progress = _snapshot(encoding, archive, budget, pool.iterations)
            on_progress(replace(progress, routes=cheapest_routes(archive.tours[0].tobytes())))
            if spent or progress.done >= len(history) / MOST_SNAPSHOTS:
                history.append(progress)
            if spent:
                break
            members = population.next_generation(budget.stage, pool.generation_size)
            too_empty = archive.take(pool.improve(members, archive) + population.gather())
            archive.take(_made_up(encoding, workers[0], too_empty, archive))
            budget.generation += 1
    return Result(_priced_front(encoding, archive), tuple(history), stopped=stop.is_set())


def _made_up(encoding: Encoding, worker: Worker, tours: list[Tour], archive: Archive) -> list[Front]:
    """A new cheapest plan that serves more would cost the rest of the front, unless they get as many orders."""
    some = tours[:: -(len(tours) // tuning.MOST_MADE_UP + 1)]
    return [worker.price(Member(tour.copy(), encoding.lacking(tour, archive.tours[0]), blink=0.0)) for tour in some]


def _handed_over(encoding: Encoding, archive: Archive) -> Indices:
    return archive.spread(min(MAX_FRONT_PLANS, MOST_FRONT_STOPS // len(encoding.orders)))


def _snapshot(encoding: Encoding, archive: Archive, budget: Budget, iterations: int) -> Progress:
    points = tuple(map(tuple, archive.points[_handed_over(encoding, archive)].tolist()))
    needed = encoding.priorities != OPTIONAL
    unserved = encoding.beyond_reach + int(np.count_nonzero(encoding.left_out(archive.tours[0]) & needed))
    return Progress(budget.elapsed_s, budget.generation, budget.done, points, unserved, iterations)


def _priced_front(encoding: Encoding, archive: Archive) -> tuple[Plan, ...]:
    """The plain schedule has the last word: a plan in which it finds a rule broken is not handed over."""
    problem = encoding.problem
    schedule = cache(partial(schedule_route, problem))  # neighbours on a front share most of their routes
    fixed_by_hand = {unit.vehicle.id for unit in encoding.fleet if unit.closed}
    plans = []
    for index in _handed_over(encoding, archive):
        schedules = [schedule(route) for route in encoding.routes(archive.tours[index])]
        if all(not one.violations or one.vehicle.id in fixed_by_hand for one in schedules):
            plans.append(assemble_plan(problem, schedules))
    if not plans:
        without_broken_routes = encoding.tour(encoding.routes(archive.tours[0]))
        while (half := encoding.half_served(without_broken_routes)).any():
            without_broken_routes = encoding.tour(encoding.routes(without_broken_routes), but=half)
        plans.append(price_plan(problem, encoding.routes(without_broken_routes)))
    return keep_front(plans)
