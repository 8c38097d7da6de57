"""How long the risk of a front takes to simulate, and what "Make it safer" gains and costs.

python -m benchmarks.risk [speed] [safer]
"""

import argparse
import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.cases import days
from benchmarks.report import argument_parser, chosen_parts, per_cent_over, print_table
from benchmarks.saving import generated_work
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.risk import SPREADS, make_safer, plan_risks
from solver.inputs.tables import build_day
from solver.model import Plan, Problem, RushHour, price_plan
from solver.planner.choosing import named_plans
from solver.travel.source import build_travel
from ui.shared.samples import sample_tables

USUAL = SPREADS["usual"]
_FRESH_SEED = 99  # `make_safer` never sees these days


def speed_rows() -> Iterator[list[str]]:
    """No two plans share a route, which is the slowest kind of front."""
    solved = generated_work(1_000).solved
    assert solved
    day = solved.problem.day
    orders = tuple(replace(order, window_end=600) for order in day.orders)
    resting = tuple(replace(van, break_min=30, break_after_h=4.5) for van in day.vehicles)
    rush_hours = (RushHour(420, 540, 1.5), RushHour(960, 1110, 1.4))
    kinds = {
        "Windows": replace(day, orders=orders),
        "Windows, breaks and rush hours": replace(day, orders=orders, vehicles=resting, rush_hours=rush_hours),
    }
    for name, ruled in kinds.items():
        problem = replace(solved.problem, day=ruled)
        plans = [price_plan(problem, plan.routes) for plan in solved.result.plans]
        began = time.process_time()
        plan_risks(problem, plans, USUAL, days=500)
        yield [name, str(len(plans)), f"{time.process_time() - began:.2f}"]


def safer_rows(args: argparse.Namespace) -> Iterator[list[str]]:
    city = build_day(sample_tables("city"))
    problems = {"City sample": Problem(city, build_travel(city))}
    problems |= {case.name: case.problem() for case in days() if case.orders.stem == "orders-400"}
    settings = SearchSettings(seconds=args.seconds, seed=args.seed, threads=args.threads)
    for name, problem in problems.items():
        front = solve(problem, settings).plans
        for choice, place in named_plans(front).items():
            yield [f"{name}, {choice.lower()}", *_gain_and_cost(problem, front[place], settings)]


def _gain_and_cost(problem: Problem, plan: Plan, settings: SearchSettings) -> list[str]:
    began = time.perf_counter()
    timed, safer = make_safer(problem, plan, USUAL, settings) or (problem, plan)
    seconds = time.perf_counter() - began
    before, after = plan_risks(problem, [plan, safer], USUAL, days=2_000, seed=_FRESH_SEED)
    changes = per_cent_over(safer.cost, plan.cost), per_cent_over(safer.time_h, plan.time_h)
    late = f"{before.late_stops:.2f}", f"{after.late_stops:.2f}"
    return [*late, *(f"{change:+.1f}%" for change in changes), f"{timed.margin_min:g} min", f"{seconds:.1f}"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="of the search that makes the front")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=2)
    args, parts = chosen_parts(parser, ("speed", "safer"))
    if "speed" in parts:
        print_table(["1,000 orders, 500 days", "Plans", "CPU seconds"], speed_rows())
    if "safer" in parts:
        print_table(["Plan", "Late stops", "Made safer", "Cost", "Hours", "Margin", "Seconds"], safer_rows(args))


if __name__ == "__main__":
    main()
