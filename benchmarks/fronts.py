"""The engine's fronts against the article's exact ones and the days' references. The independent checker sees each.

python -m benchmarks.fronts [article] [days]
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.cases import Case, Figures, article, days
from benchmarks.checking import solve_checked
from benchmarks.report import argument_parser, chosen_parts, print_table
from solver.algorithms.settings import SearchSettings
from solver.model import TimeMeasure

_EXACT_MEASURES: tuple[TimeMeasure, ...] = ("duration", "driving")


def checked_front(case: Case, measure: TimeMeasure, seed: int) -> Figures:
    problem = case.problem(measure)
    plans = solve_checked(problem, SearchSettings(seconds=case.seconds, seed=seed, threads=2)).plans
    if plans[0].unserved:
        raise SystemExit(f"{case.name}, seed {seed}: {len(plans[0].unserved)} orders are not served.")
    return tuple((plan.cost, plan.time_h) for plan in plans)


def holds_all(front: Figures, exact: Figures) -> bool:
    return all(any(abs(cost - c) < 0.01 and abs(hours - h) < 0.001 for c, h in front) for cost, hours in exact)


def article_rows(args: argparse.Namespace) -> Iterator[list[str]]:
    for measure in _EXACT_MEASURES:
        for seconds in args.article_seconds:
            case = replace(article(measure), seconds=seconds)
            whole = [
                holds_all(checked_front(case, measure, seed), case.reference) for seed in range(args.article_seeds)
            ]
            yield [f"`{measure}`", str(len(case.reference)), f"{seconds:g} s", f"{sum(whole)} of {len(whole)}"]


def day_rows(args: argparse.Namespace) -> Iterator[list[str]]:
    for case in days():
        fronts = [checked_front(case, "duration", seed) for seed in range(1, 1 + args.day_seeds)]
        cheapest = ", ".join(f"{front[0][0]:,.1f}" for front in fronts)
        yield [f"{case.name}, {case.seconds:g} s", cheapest, ", ".join(f"{case.front_gap(f):.2f}%" for f in fronts)]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--article-seconds", type=float, nargs="+", default=[0.3, 1.0])
    parser.add_argument("--article-seeds", type=int, default=10)
    parser.add_argument("--day-seeds", type=int, default=1)
    args, parts = chosen_parts(parser, ["article", "days"])
    if "article" in parts:
        print_table(["Measure", "Exact plans", "Budget", "Seeds that find them all"], article_rows(args))
    if "days" in parts:
        print_table(["Day", "Cheapest plan, by seed", "Front gap, by seed"], day_rows(args))


if __name__ == "__main__":
    main()
