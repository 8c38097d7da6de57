"""CPU seconds to save, reopen and export generated days with a full front: `python -m benchmarks.saving`."""

import argparse
import random
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from solver.algorithms.progress import MAX_FRONT_PLANS, Result
from solver.algorithms.settings import SearchSettings
from solver.exports import EXPORTS, Handout
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Problem, Route, Vehicle, price_plan
from solver.store.database import DayStore
from solver.store.stored_form import reopened, stored
from solver.store.work import DayWork, Solved
from solver.travel.source import TravelChoice, build_travel

T = TypeVar("T")
STOPS_A_ROUTE = 25


def generated_work(size: int) -> DayWork:
    """No two plans share a route, which is the slowest kind of front to reopen."""
    rng = random.Random(size)
    places = [(round(rng.uniform(47, 47.3), 5), round(rng.uniform(9.4, 9.7), 5)) for _ in range(size)]
    orders = tuple(
        Order(str(n), place, 1, 5, name=f"Shop {n}", address=f"Street {n}") for n, place in enumerate(places)
    )
    fleet = tuple(Vehicle(f"Van {n}", STOPS_A_ROUTE, 40, 1) for n in range(-(-size // STOPS_A_ROUTE)))
    day = Day(orders, fleet, (47.15, 9.55), geographic=True)
    problem, plans = Problem(day, build_travel(day)), []
    for _ in range(MAX_FRONT_PLANS):
        ids = rng.sample(list(day.order_by_id), size)
        plans.append(
            price_plan(problem, [Route(van.id, (tuple(ids[n :: len(fleet)]),)) for n, van in enumerate(fleet)])
        )
    tables = tables_of(day)
    return DayWork(tables, solved=Solved(problem, Result(tuple(plans)), tables, TravelChoice(), SearchSettings()))


def measure(size: int, store: DayStore) -> dict[str, float]:
    seconds = {}

    def timed(step: str, action: Callable[[], T]) -> T:
        began = time.process_time()
        outcome = action()
        seconds[step] = time.process_time() - began
        return outcome

    work = generated_work(size)
    assert work.solved
    entry = timed("Save a new front", lambda: store.add("Day", stored(work)))
    day = timed("Reopen the day", lambda: reopened(store.read(entry.id)[1]))
    edited = day.work.tables.with_orders(day.work.tables.order_table.with_cells({(0, "notes"): "Ring twice"}))
    timed(
        "Save an edited cell",
        lambda: store.save(entry.id, stored(replace(day.work, tables=edited), day), entry.version),
    )
    for export in EXPORTS.values():
        timed(export.label, partial(export.build, Handout(work.solved.problem, work.front[0])))
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, nargs="+", default=[1_000, 10_000])
    sizes = parser.parse_args().orders
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(size, DayStore(Path(folder))) for size in sizes]
    print(f"| CPU seconds | {' | '.join(f'{size:,} orders' for size in sizes)} |\n|---|{'--:|' * len(sizes)}")
    for step in results[0]:
        print(f"| {step} | {' | '.join(f'{result[step]:.2f}' for result in results)} |")


if __name__ == "__main__":
    main()
