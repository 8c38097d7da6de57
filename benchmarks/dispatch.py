"""How long a dispatcher waits for prices, for late orders to be fitted in, and for reasons.

python -m benchmarks.dispatch
"""

import argparse
import random
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import TypeVar

from benchmarks.cases import DATA
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.dispatch import fit_changes, move_order
from solver.dispatch.changes import reassignments
from solver.dispatch.places import best_places, places_by_vehicle
from solver.inputs.reading import read_day_tables
from solver.inputs.tables import build_day
from solver.model import Day, Plan, Problem, price_plan
from solver.travel.straight import StraightLines

Outcome = TypeVar("Outcome")
LATE_ORDERS = 10


def problem_of(day: Day) -> Problem:
    return Problem(day, StraightLines(day))


def with_late_orders(day: Day, count: int, rng: random.Random) -> Day:
    """Each has the details of one order of the day, near the place of another."""
    late = []
    for number in range(count):
        x, y = rng.choice(day.orders).place
        place = (x + rng.uniform(-2, 2), y + rng.uniform(-2, 2))
        late.append(replace(rng.choice(day.orders), id=f"late-{number}", place=place))
    return replace(day, orders=(*day.orders, *late))


def priced_move(problem: Problem, plan: Plan, order: str) -> None:
    """The order's best place on every vehicle, and the plan with the first of them taken."""
    for place in best_places(places_by_vehicle(problem, plan, order), 1):
        if place.position:
            move_order(problem, plan, order, place.vehicle, place.position)


def fifty_plans(problem: Problem, plan: Plan) -> None:
    for _ in range(50):
        price_plan(problem, plan.routes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=Path, default=DATA / "days")
    parser.add_argument("--orders", type=int, default=400)
    parser.add_argument("--cpu", action="store_true", help="time by CPU, on a busy machine")
    args = parser.parse_args()
    clock = time.process_time if args.cpu else time.perf_counter

    def timed(name: str, jobs: list[Callable[[], Outcome]]) -> list[Outcome]:
        outcomes, seconds = [], []
        for job in jobs:
            began = clock()
            outcomes.append(job())
            seconds.append(clock() - began)
        print(f"{name}: median {median(seconds):.3f} s, worst {max(seconds):.3f} s of {len(jobs)}")
        return outcomes

    files = (args.days / f"{table}-{args.orders}.csv" for table in ("orders", "vehicles"))
    day = build_day(read_day_tables(next(files), next(files), (30, 30)))
    problem, rng = problem_of(day), random.Random(0)
    plan = solve(problem, SearchSettings(iterations=30, threads=1)).plans[0]

    timed("Price and make a move", [partial(priced_move, problem, plan, o.id) for o in rng.sample(day.orders, 100)])
    later = [problem_of(with_late_orders(day, LATE_ORDERS, rng)) for _ in range(10)]
    fitted = timed(f"Fit {LATE_ORDERS} late orders", [partial(fit_changes, each, plan) for each in later])
    moved = sum(len(reassignments(day, plan, each)) for each in fitted)
    left = sum(len(each.unserved) for each in fitted)
    print(f"  other orders that changed vehicle: {moved}; orders left unserved: {left}")
    busy = replace(day, vehicles=tuple(schedule.vehicle for schedule in plan.schedules))
    swamped = problem_of(with_late_orders(busy, 5_000, rng))
    timed("Price 50 plans, with reasons for 5,000 unserved orders in each", [partial(fifty_plans, swamped, plan)])


if __name__ == "__main__":
    main()
