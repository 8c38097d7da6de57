"""Generated tight days that have a full plan: how many the engine serves fully. Two threads.

python -m benchmarks.tight_days [full] [scarce]

`scarce` adds orders of a lower priority to each day; those of the known plan must all still be served. A search stops
as soon as it serves them. Each day that is missed is named, with its recipe.
"""

import argparse
import sys
from functools import partial
from statistics import median

from benchmarks.checking import solve_checked
from benchmarks.generator import generate, tight_recipe, with_extra_orders
from benchmarks.jobs import Job, Record, add_job_arguments, run_jobs
from benchmarks.report import argument_parser, chosen_parts, print_table
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings

EXTRA_SHARES = {"full": 0.0, "scarce": 0.5}
_LABELS = {"full": "As generated", "scarce": "With half as many orders again, of a lower priority"}


def measure(number: int, extra_share: float, seconds: float) -> Record:
    known = generate(tight_recipe(number))
    wanted = known.day.order_by_id
    problem = with_extra_orders(known, extra_share, number).problem()
    result = solve_checked(problem, SearchSettings(seconds=seconds, seed=number, threads=2), until_served=wanted)
    missed = sum(entry.order in wanted for entry in result.plans[0].unserved)
    return {"missed": missed, "seconds": result.history[-1].elapsed_s}


def row(part: str, args: argparse.Namespace) -> list[str]:
    numbers = range(args.first, args.first + args.days)
    jobs = [
        Job(
            f"Day {n}, {part}, {args.seconds:g} s",
            partial(measure, n, EXTRA_SHARES[part], args.seconds),
            args.seconds,
            2,
        )
        for n in numbers
    ]
    records = run_jobs(jobs, args)
    for number, record in zip(numbers, records, strict=True):
        if record.get("missed") != 0:
            print(f"Missed: {record} on {tight_recipe(number)}", file=sys.stderr)
    times = [record["seconds"] for record in records if record.get("missed") == 0]
    worst = max(record.get("missed", 0) for record in records)
    return [_LABELS[part], f"{len(times)} of {len(records)}", f"{median(times):.1f} s" if times else "–", str(worst)]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--days", type=int, default=40)
    parser.add_argument("--first", type=int, default=1, help="the first day's seed")
    parser.add_argument("--seconds", type=float, default=10.0)
    add_job_arguments(parser)
    args, parts = chosen_parts(parser, list(EXTRA_SHARES))
    ensure_ready()
    header = ["Days", f"Known orders all served in {args.seconds:g} s", "Median time to that", "Most orders missed"]
    print_table(header, (row(part, args) for part in parts))


if __name__ == "__main__":
    main()
