"""How long the article's four algorithms take at its settings, and how near EGNSGA-II comes to the default engine.

python -m benchmarks.article [times] [days]
"""

import argparse
import time
from collections.abc import Iterator
from dataclasses import replace
from statistics import mean
from threading import Event

from benchmarks.cases import Case, days
from benchmarks.checking import solve_checked
from benchmarks.report import argument_parser, chosen_parts, per_cent_over, print_table
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.study.article_case import case_study, quick_study
from solver.analysis.study.contenders import ARTICLES_FOUR, CONTENDERS
from solver.analysis.study.design import Trial
from solver.analysis.study.local import run_locally
from solver.analysis.study.runs import StudyLog
from solver.cores import usable_cores


def time_rows() -> Iterator[list[str]]:
    study, quick = case_study(), quick_study()
    assert study.problem
    for name in ARTICLES_FOUR:
        solve(study.problem, quick.settings_of(Trial(name, 1)))  # loads and compiles
        began = time.perf_counter()
        plans = solve(study.problem, study.settings_of(Trial(name, 1))).plans
        assert not any(plan.faults or plan.unserved for plan in plans)
        yield [f"{CONTENDERS[name].label} at the article's settings", f"{time.perf_counter() - began:.1f}"]

    log, began = StudyLog(quick), time.perf_counter()
    run_locally(log, usable_cores(), Event())
    assert len(log.runs) == log.total
    yield [f"The quick demo: {log.total} runs, workers' start included", f"{time.perf_counter() - began:.1f}"]


def cheapest_costs(case: Case, settings: SearchSettings, seeds: int) -> list[float]:
    """Of the whole front's search, on one thread."""
    plans = [solve_checked(case.problem(), replace(settings, seed=seed)).plans[0] for seed in range(1, seeds + 1)]
    if any(plan.unserved for plan in plans):
        raise SystemExit(f"{case.name}: {settings.algorithm} leaves orders unserved.")
    return [plan.cost for plan in plans]


def day_rows(args: argparse.Namespace) -> Iterator[list[str]]:
    settings = SearchSettings(seconds=args.seconds, threads=1)
    for case in days()[:2]:
        default = cheapest_costs(case, settings, args.seeds)
        articles = cheapest_costs(case, replace(settings, algorithm="egnsga2"), args.seeds)
        listed = (", ".join(f"{cost:,.1f}" for cost in costs) for costs in (default, articles))
        yield [f"{case.name}, {args.seconds:g} s", *listed, f"{per_cent_over(mean(articles), mean(default)):+.1f}%"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seeds", type=int, default=3)
    args, parts = chosen_parts(parser, ["times", "days"])
    if "times" in parts:
        print_table(["Run", "Seconds"], time_rows())
    if "days" in parts:
        print_table(["Day", "`hybrid`'s cheapest, by seed", "`egnsga2`'s", "Over `hybrid`"], day_rows(args))


if __name__ == "__main__":
    main()
