"""Days with every rule: a short search against the known plan, and against a long search. Two threads.

python -m benchmarks.regional
python -m benchmarks.regional --orders 100 300 600 --long 0

The first is the day in benchmarks/data/regional, and the others are generated.
"""

import argparse
from functools import partial

from benchmarks.cases import DATA, held_day
from benchmarks.checking import solve_checked
from benchmarks.generator import KnownDay, generate, regional_recipe
from benchmarks.jobs import Job, Record, add_job_arguments, run_jobs
from benchmarks.report import argument_parser, per_cent_over, print_table
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings
from solver.files.plans_file import read_plans
from solver.model import Route


def held_regional_day() -> KnownDay:
    folder = DATA / "regional"
    (plan,) = read_plans(folder / "known-plan.json").plans
    return KnownDay(held_day(folder), tuple(Route(route.vehicle, route.trips) for route in plan.routes))


def measure(known: KnownDay, seconds: float, seed: int) -> Record:
    result = solve_checked(known.problem(), SearchSettings(seconds=seconds, seed=seed, threads=2))
    cheapest, last = result.plans[0], result.history[-1]
    left_out = [known.day.order_by_id[entry.order] for entry in cheapest.unserved]
    skipped = sum(order.skip_cost < float("inf") for order in left_out)
    return {"cost": cheapest.cost, "unserved": len(left_out) - skipped, "rate": last.evaluations / last.elapsed_s}


def row(name: str, known: KnownDay, args: argparse.Namespace) -> list[str]:
    jobs = [
        Job(f"{name}, {seconds:g} s, seed {args.seed}", partial(measure, known, seconds, args.seed), seconds, threads=2)
        for seconds in (args.seconds, args.long)
        if seconds
    ]
    records = run_jobs(jobs, args)
    if errors := [record["error"] for record in records if "error" in record]:
        return [name, errors[0]]
    known_cost, short, long = known.plan.cost, records[0], records[-1]
    cells = [name, f"{known_cost:,.1f}", f"{short['cost']:,.1f}", str(short["unserved"])]
    cells.append(f"{-per_cent_over(short['cost'], known_cost):.1f}%")
    if args.long:
        cells += [f"{long['cost']:,.1f}", f"{per_cent_over(short['cost'], long['cost']):.2f}%"]
    return cells


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--orders", type=int, nargs="+", help="generate days of these sizes")
    parser.add_argument("--seed", type=int, default=1, help="of the generated days and of the searches")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--long", type=float, default=120.0, metavar="SECONDS", help="0 leaves the long search out")
    add_job_arguments(parser)
    args = parser.parse_args()
    days = {f"{size} orders, generated": generate(regional_recipe(size, args.seed)) for size in args.orders or ()}
    days = days or {"`regional`, 200 orders": held_regional_day()}
    ensure_ready()
    header = ["Day", "Known plan", f"In {args.seconds:g} s", "Not served", "Cheaper than known"]
    if args.long:
        header += [f"In {args.long:g} s", "Short over long"]
    print_table(header, (row(name, known, args) for name, known in days.items()))


if __name__ == "__main__":
    main()
