"""How the engine grows with the day and with threads, and how soon it starts and stops. Days are generated.

python -m benchmarks.scale [sizes] [threads] [rules] [start] [compile]      (Linux or macOS)
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.generator import RULES, generate, regional_recipe
from benchmarks.jobs import Job, Record, add_job_arguments, run_jobs
from benchmarks.report import argument_parser, chosen_parts, print_table
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Problem, Vehicle
from solver.travel.straight import StraightLines


def generated_day(size: int) -> Day:
    """Orders with windows of one to nine hours in a 60 km square, and three kinds of vehicle."""
    rng, orders = np.random.default_rng(size), []
    for number in range(size):
        (x, y), hours = rng.uniform(0, 60, 2).round(2).tolist(), int(rng.choice([1, 2, 9]))
        opens = 60 * int(rng.integers(8, 18 - hours))
        orders.append(Order(str(number), (x, y), round(rng.uniform(5, 90), 1), 8, opens, opens + 60 * hours))
    kinds = [(500, 24, 0.35, 1, 30), (900, 38, 0.8, 1, 45), (700, 52, 1.5, 1, 60)]
    fleet = [Vehicle(str(number), *kinds[number % 3], 420) for number in range(max(12, size // 10))]  # type: ignore
    return Day(tuple(orders), tuple(fleet), (30.0, 30.0))


def problem_of(day: Day) -> Problem:
    return Problem(day, StraightLines(day))


def one_size(size: int, seconds: float) -> Record:
    ensure_ready()
    problem, began = problem_of(generated_day(size)), time.perf_counter()
    result = solve(problem, SearchSettings(seconds=seconds, threads=2))
    took, first, last = time.perf_counter() - began, result.history[0], result.history[-1]
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if result.plans[0].unserved or any(plan.faults for plan in result.plans):
        raise RuntimeError(f"The plans for {size} orders are not all whole and valid.")
    return {"first_s": first.elapsed_s, "whole_s": took, "peak_mb": peak_mb, "rate": last.evaluations / last.elapsed_s}


def sizes(args: argparse.Namespace) -> Iterator[list[str]]:
    for size, usual_s in ((100, 10), (1_000, 30), (10_000, 60)):
        seconds = args.seconds or usual_s
        (record,) = run_jobs([Job(f"{size} orders, {seconds:g} s", partial(one_size, size, seconds), seconds, 2)], args)
        figures = record.get("error") or "{first_s:.2f} s|{whole_s:.1f} s|{peak_mb:,.0f} MB|{rate:,.0f}".format(
            **record
        )
        yield [f"{size:,}", f"{seconds:g} s", *figures.split("|")]


def iterations(day: Day, threads: int) -> int:
    return solve(problem_of(day), SearchSettings(seconds=4, threads=threads)).history[-1].evaluations


def threads() -> Iterator[list[str]]:
    for size in (100, 1_000):
        day = generated_day(size)
        ratios = [iterations(day, 2) / iterations(day, 1) for _ in range(3)]
        yield [f"Iterations of two threads over one, at {size:,} orders (median of 3)", f"{median(ratios):.2f}"]


def cpu_rate(problem: Problem) -> float:
    """Iterations a CPU second, on one thread."""
    began = time.process_time()
    count = solve(problem, SearchSettings(seconds=2, threads=1)).history[-1].evaluations
    return count / (time.process_time() - began)


def rules() -> Iterator[list[str]]:
    """The same generated day with more and more rules."""
    ensure_ready()
    few = ("windows", "mixed fleet")
    more = {
        "volume, skills, priorities and reloads": (*few, "volume", "skills", "priorities", "reloads"),
        "every rule": RULES,
    }
    recipe = regional_recipe(200)
    plain, *ruled = (generate(replace(recipe, rules=used)).problem() for used in (few, *more.values()))
    rates = [[cpu_rate(problem) for problem in (plain, *ruled)] for _ in range(3)]
    for column, name in enumerate(more, start=1):
        share = median(row[column] / row[0] for row in rates)
        yield [
            f"Iterations a second with {name}, over those with windows alone (200 orders, median of 3)",
            f"{share:.2f}",
        ]


def start() -> Iterator[list[str]]:
    ensure_ready()
    with tempfile.TemporaryDirectory() as folder:
        tables = tables_of(generated_day(100))
        orders, vehicles, out = (Path(folder, name) for name in ("orders.csv", "vehicles.csv", "plans.json"))
        orders.write_text(tables.order_table.to_csv(), encoding="utf-8")
        vehicles.write_text(tables.vehicle_table.to_csv(), encoding="utf-8")
        flags = ["--vehicles", str(vehicles), "--depot", "30,30", "--seconds", "0.01", "--out", str(out)]
        took = median(timed(["-m", "solver", "solve", str(orders), *flags]) for _ in range(5))
    yield ["A warm `solve` of 100 orders with next to no search, from start to exit (median of 5)", f"{took:.1f} s"]
    stop = threading.Event()
    threading.Timer(3, stop.set).start()
    began = time.perf_counter()
    solve(problem_of(generated_day(1_000)), SearchSettings(seconds=30), stop=stop)
    yield ["From Stop to the priced front, at 1,000 orders", f"{time.perf_counter() - began - 3:.1f} s"]


def compile_afresh() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        took = timed(
            ["-c", "from solver.algorithms.search.warmup import ensure_ready; ensure_ready()"], NUMBA_CACHE_DIR=folder
        )
    yield ["Compiling the kernels, once per install", f"{took:.0f} s"]


def timed(arguments: list[str], **settings: str) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=os.environ | settings)
    return time.perf_counter() - began


def main() -> None:
    single_figures = {"threads": threads, "rules": rules, "start": start, "compile": compile_afresh}
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=float, help="the budget at every size; default: 10, 30 and 60")
    add_job_arguments(parser)
    args, parts = chosen_parts(parser, ["sizes", *single_figures])
    if "sizes" in parts:
        print_table(["Orders", "Budget", "First plan", "Whole call", "Peak memory", "Iterations a second"], sizes(args))
    if others := [single_figures[part] for part in parts if part != "sizes"]:
        print_table(["What", "Result"], (row for rows in others for row in rows()))


if __name__ == "__main__":
    main()
