"""On simulated days: whether customers' spans hold, and how many late stops the proposals save.

python -m benchmarks.live_day [spans] [proposals]
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.generator import Recipe, generate, regional_recipe, tight_recipe
from benchmarks.report import argument_parser, chosen_parts, per_cent_over, print_table
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.tables import tables_of
from solver.model.spread import SPREADS, SpreadName
from solver.planner import planning
from solver.planner.live.proposals import propose
from solver.planner.live.rehearsal import Rehearsal
from solver.store.work import DayWork
from ui.shared.samples import sample_tables

LOOK_EVERY_MIN = 30
_AHEAD = {"Under 30 min ahead": 30, "30 min to 2 h ahead": 120, "Over 2 h ahead": np.inf}


class Look(NamedTuple):
    """At one customer's page."""

    ahead_min: float  # to the middle of its span
    width_min: float
    claimed: float
    held: bool


def planned_days(args: argparse.Namespace) -> dict[str, DayWork]:
    """Each with the plan that the dashboard would open on."""
    recipes = {
        "Every rule": regional_recipe(120, args.seed),
        "Tight": tight_recipe(args.seed),
        "Windows of 1 h": Recipe(orders=120, seed=args.seed, rules=("windows", "reloads"), window_min=60),
    }
    tables = {"City sample": sample_tables("city")} | {n: tables_of(generate(r).day) for n, r in recipes.items()}
    days = {}
    for name, own in tables.items():
        search = planning.Search(DayWork(own, SearchSettings(seconds=args.seconds, seed=args.seed)))
        problem, _ = search.prepared()
        days[name] = planning.take_front(
            search.work, search, search.solved(problem, solve(problem, search.settings))
        ).work
    return days


def looks_at(work: DayWork, seed: int, real: SpreadName = "usual") -> list[Look]:
    """Every customer who is still waiting looks every half hour. The forecasts assume usual delays."""
    rehearsal, seen = Rehearsal(work, seed, mishaps=False, spread=SPREADS[real]), []
    while not rehearsal.is_over:
        seen += [(rehearsal.live.now_min, *each) for each in rehearsal.live.forecasts.items()]
        rehearsal.advance(LOOK_EVERY_MIN)
    began = rehearsal.began
    return [
        Look((first + last) / 2 - now_min, last - first, chance, first - 1e-6 <= began[order] <= last + 1e-6)
        for now_min, order, (_, first, last, chance) in seen
    ]


def span_rows(days: dict[str, DayWork], seeds: range) -> Iterator[list[str]]:
    groups: dict[str, list[list[Look]]] = defaultdict(list)  # a list of looks for each simulated day
    for number, (name, work) in enumerate(days.items()):
        for seed in (seed + number * len(seeds) for seed in seeds):
            looks = looks_at(work, seed)
            for group in (name, "All"):
                groups[group].append(looks)
            for (group, most), least in zip(_AHEAD.items(), (-np.inf, *_AHEAD.values()), strict=False):
                groups[group].append([look for look in looks if least <= look.ahead_min < most])
            for real in ("calm", "bad") if seed % 2 else ():
                groups[f"Days that are really {real}"].append(looks_at(work, seed, real))
    for name in sorted(groups, key=lambda name: (name not in days, name not in _AHEAD)):
        _, width, claimed, held = np.array([look for looks in groups[name] for look in looks]).T
        by_day = [np.mean([look.held for look in looks]) for looks in groups[name] if looks]
        share = f"{100 * held.mean():.1f} ± {100 * np.std(by_day) / len(by_day) ** 0.5:.1f}%"
        yield [name, str(len(by_day)), f"{np.median(width):.0f} min", f"{100 * claimed.mean():.1f}%", share]


def played(work: DayWork, seed: int, mishaps: bool, search: SearchSettings | None) -> list[float]:
    """Late stops, cost, proposals taken, and the drivers that they disturbed. With no `search`, none is made."""
    rehearsal, taken = Rehearsal(work, seed, mishaps=mishaps), []
    while not rehearsal.is_over:
        rehearsal.advance(LOOK_EVERY_MIN)
        if search and (proposal := propose(rehearsal.live, search)):
            rehearsal.take(proposal)
            taken.append(len(proposal.changes))
    orders = rehearsal.live.problem.day.order_by_id
    late = sum(orders[order].late_by(minute) > 0 for order, minute in rehearsal.began.items())
    lost = len(_served(work) - rehearsal.began.keys())  # an order that is dropped counts as late
    return [late + lost, rehearsal.live.plan.cost, len(taken), sum(taken)]


def _served(work: DayWork) -> set[str]:
    return {order for route in (work.plan.routes if work.plan else ()) for order in route.orders}


def proposal_rows(days: dict[str, DayWork], seeds: range, search: SearchSettings) -> Iterator[list[str]]:
    for number, (name, work) in enumerate(days.items()):
        for mishaps in (False, True):
            own = [seed + number * len(seeds) for seed in seeds]
            left, helped = (np.array([played(work, s, mishaps, each) for s in own]) for each in (None, search))
            before, after = left.mean(axis=0), helped.mean(axis=0)
            figures = f"{before[0]:.1f}", f"{after[0]:.1f}", f"{sum(helped[:, 0] > left[:, 0])} of {len(own)}"
            price = f"{per_cent_over(after[1], before[1]):+.1f}%", f"{after[2]:.1f}", f"{after[3]:.1f}"
            yield [name + ", with hold-ups" * mishaps, *figures, *price]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the generated days, and the first of their delays")
    parser.add_argument("--seconds", type=float, default=5.0, help="of the search that plans each day")
    parser.add_argument("--span-days", type=int, default=40, help="simulated days of each plan")
    parser.add_argument("--proposal-days", type=int, default=5)
    parser.add_argument("--proposal-seconds", type=float, default=0.5, help="of each search for a proposal")
    args, parts = chosen_parts(parser, ("spans", "proposals"))
    days, first = planned_days(args), 1 + 1_000 * args.seed  # the forecasts' own days have the seed 0
    if "spans" in parts:
        rows = span_rows(days, range(first, first + args.span_days))
        print_table(["Spans", "Days", "Median width", "Claimed", "Held"], rows)
    if "proposals" in parts:
        search = SearchSettings(seconds=args.proposal_seconds, threads=1)
        header = ["A day", "Late stops", "With proposals", "Days made worse", "Cost", "Proposals", "Routes changed"]
        print_table(header, proposal_rows(days, range(first, first + args.proposal_days), search))


if __name__ == "__main__":
    main()
