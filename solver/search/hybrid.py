"""The default engine: annealed string removal under several prices of time, with the article's archive."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from threading import Event

import numpy as np

from solver.model import Plan, Problem, keep_front, price_plan, schedule_route
from solver.model.plan import assemble_plan
from solver.progress import MAX_FRONT_PLANS, OnProgress, Progress, Result
from solver.search.archive import Archive
from solver.search.budget import Budget
from solver.search.encoding import Encoding
from solver.search.population import Population
from solver.search.warmup import ensure_ready
from solver.search.worker import Member, Worker
from solver.search.worker_pool import WorkerPool
from solver.settings import SearchSettings

MOST_SNAPSHOTS = 400  # in a result's history


def search(
    problem: Problem, settings: SearchSettings, start: Plan | None, stop: Event, on_progress: OnProgress
) -> Result:
    ensure_ready()
    budget, encoding = Budget(settings, stop), Encoding(problem)
    if not encoding.orders:
        plan = price_plan(problem, encoding.routes(encoding.tour()))
        only = Progress(budget.elapsed_s, 0, 1.0, ((plan.cost, plan.time_h),), len(plan.unserved))
        on_progress(only)
        return Result((plan,), (only,))

    workers = [Worker(encoding) for _ in range(settings.thread_count)]
    first = _first_plan(encoding, workers[0], start)
    archive = Archive(workers[0].front(), cost_alone=settings.objective == "cost")
    population = Population(encoding, archive, first, settings, budget.expected_iterations)
    history: list[Progress] = []
    with ThreadPoolExecutor(len(workers), "search") as threads:
        pool = WorkerPool(workers, threads, budget)
        while True:
            spent = budget.spent
            progress = _snapshot(encoding, archive, budget, pool.iterations)
            on_progress(progress)
            if spent or progress.done >= len(history) / MOST_SNAPSHOTS:
                history.append(progress)
            if spent:
                break
            archive.take(pool.improve(population.next_generation(budget.stage), archive.points))
            budget.generation += 1
    return Result(_priced_front(encoding, archive), tuple(history), stopped=stop.is_set())


def _first_plan(encoding: Encoding, worker: Worker, start: Plan | None) -> Member:
    """Insert whatever the start leaves out: far orders first, or small ones when not all can fit."""
    member = Member(encoding.tour(start.routes if start else ()), blink=0.0)
    orders, count = encoding.orders, len(encoding.orders)
    loads, priorities = np.array([(order.demand, order.priority) for order in orders], dtype=float).T
    sequence = np.lexsort((-encoding.legs.km[count, :count] if encoding.room_for_all else loads, -priorities))
    member.newcomers = sequence[encoding.left_out(member.tour)[sequence]].astype(np.int16)
    worker.begin()
    worker.improve(member, 0)
    return member


def _snapshot(encoding: Encoding, archive: Archive, budget: Budget, iterations: int) -> Progress:
    points = tuple(map(tuple, archive.points[archive.spread(MAX_FRONT_PLANS)].tolist()))
    unserved = encoding.beyond_reach + sum(archive.shortfall)
    return Progress(budget.elapsed_s, budget.generation, budget.done, points, unserved, iterations)


def _priced_front(encoding: Encoding, archive: Archive) -> tuple[Plan, ...]:
    """The plain schedule has the last word: a plan in which it finds a rule broken is not handed over."""
    problem = encoding.problem
    schedule = cache(partial(schedule_route, problem))  # neighbours on a front share most of their routes
    fixed_by_hand = {unit.vehicle.id for unit in encoding.fleet if unit.closed}
    plans = []
    for index in archive.spread(MAX_FRONT_PLANS):
        schedules = [schedule(route) for route in encoding.routes(archive.tours[index])]
        if all(not one.violations or one.vehicle.id in fixed_by_hand for one in schedules):
            plans.append(assemble_plan(problem, schedules))
    if not plans:
        without_broken_routes = encoding.tour(encoding.routes(archive.tours[0]))
        plans.append(price_plan(problem, encoding.routes(without_broken_routes)))
    return keep_front(plans)
