"""The days in benchmarks/data/hard-days, each against its right result. Two threads.

python -m benchmarks.hard_days [DAY ...]
"""

import argparse
import math
from functools import partial
from typing import NamedTuple

from benchmarks.cases import DATA, held_day
from benchmarks.checking import solve_checked
from benchmarks.jobs import Job, Record, add_job_arguments, run_jobs
from benchmarks.report import argument_parser, chosen_parts, print_table
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import Objective, SearchSettings
from solver.model import Problem
from solver.travel.straight import StraightLines


class Right(NamedTuple):
    """What the cheapest plan must reach. `served` counts the orders of the highest priority."""

    served: int
    cost: float = math.inf
    km: float = math.inf
    objective: Objective = "both"

    def met_by(self, record: Record) -> bool:
        if "error" in record or record["served"] < self.served:
            return False
        return record["served"] > self.served or (round(record["cost"], 2) <= self.cost and record["km"] <= self.km)

    def words(self, served: int, cost: float, km: float) -> str:
        parts = [f"{served} served", f"cost {cost:.2f}" * (self.cost < math.inf), f"{km:.0f} km" * (self.km < math.inf)]
        return ", ".join(filter(None, parts))


DAYS = {
    "priority-first": Right(100),
    "far-town": Right(60, cost=35.06),
    "blocks-of-flats": Right(500, cost=431.21),
    "tight-150": Right(150),
    "tight-300": Right(300),
    "free-km": Right(60, cost=100, km=134, objective="cost"),  # its shortest known route has 131 km
}


def measure(name: str, seconds: float, seed: int) -> Record:
    day, right = held_day(DATA / "hard-days" / name), DAYS[name]
    highest = max(order.priority for order in day.orders)
    first_orders = {order.id for order in day.orders if order.priority == highest}
    settings = SearchSettings(seconds=seconds, seed=seed, threads=2, objective=right.objective)
    enough = first_orders if right.km == math.inf else ()  # a snapshot does not tell its km
    plan = solve_checked(Problem(day, StraightLines(day)), settings, enough, right.cost).plans[0]
    served = first_orders - {entry.order for entry in plan.unserved}
    return {"served": len(served), "cost": plan.cost, "km": sum(schedule.km for schedule in plan.schedules)}


def row(name: str, args: argparse.Namespace) -> list[str]:
    jobs = [
        Job(f"{name}, {args.seconds:g} s, seed {seed}", partial(measure, name, args.seconds, seed), args.seconds, 2)
        for seed in range(1, 1 + args.seeds)
    ]
    right, records = DAYS[name], run_jobs(jobs, args)
    worst = max(records, key=lambda record: (-record.get("served", -1), record.get("cost"), record.get("km")))
    found = worst.get("error") or right.words(worst["served"], worst["cost"], worst["km"])
    met = sum(map(right.met_by, records))
    return [f"`{name}`", right.words(right.served, right.cost, right.km), found, f"{met} of {len(records)}"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=10.0)
    add_job_arguments(parser)
    args, names = chosen_parts(parser, list(DAYS))
    ensure_ready()
    print_table(["Day", "Right result", "Worst seed", "Seeds that are right"], (row(name, args) for name in names))


if __name__ == "__main__":
    main()
