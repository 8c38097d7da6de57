"""`solve`: plan a day and write its front."""

import argparse
import math
from dataclasses import asdict, fields
from pathlib import Path

from solver.algorithms.progress import Result
from solver.algorithms.search import warmup
from solver.algorithms.settings import ALGORITHMS, DEFAULT_SECONDS, OBJECTIVES, SearchSettings
from solver.algorithms.solving import solve
from solver.cli.inputs import add_input_arguments, tables_from
from solver.cli.messages import say
from solver.cli.outcome import check_output, exit_status
from solver.cli.search_progress import progress_bar, stop_on_interrupt
from solver.cli.start import add_start_arguments, start_from
from solver.cli.travel import add_travel_arguments, day_and_travel
from solver.cli.zdt import names_zdt, run_zdt
from solver.dispatch import carry_over, fit_changes
from solver.exports import outcomes
from solver.files.plans_file import write_plans
from solver.inputs.reading import is_vrplib
from solver.inputs.tables import assumptions, undrivable
from solver.model import TIME_MEASURES, Day, InputError, Plan, Problem
from solver.model.clock import clock_label
from solver.model.wording import some_of
from solver.planner.choosing import balanced
from solver.planner.comparing import differences

MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    about = "the plans file to write (default: plans.json)"
    parser.add_argument("--out", metavar="FILE", type=Path, default=Path("plans.json"), help=about)
    add = parser.add_argument_group("the search").add_argument
    add("--algorithm", choices=ALGORITHMS, default="hybrid", help="default: hybrid")
    add("--objective", choices=OBJECTIVES, default="both", help="a front, or the cheapest plan alone (default: both)")
    add("--time-measure", choices=TIME_MEASURES, default="duration", help="default: duration")
    about = "aim to arrive this many minutes before windows close (default: 0)"
    add("--margin", metavar="MIN", type=float, help=about)
    add("--seconds", metavar="S", type=float, help=f"wall time for the search (default: {DEFAULT_SECONDS:g})")
    add("--iterations", metavar="N", type=int, help="generations; the same seed and threads then give the same plans")
    add("--population", metavar="N", type=int, help="default: the algorithm's own")
    add("--seed", metavar="N", type=int, default=0, help="default: 0")
    add("--threads", metavar="N", type=int, help="default: every core")
    add = parser.add_argument_group("the article's algorithm and its rivals").add_argument
    add("--group-size", metavar="N", type=int, help="of the elimination group")
    add("--crossover-rate", metavar="P", type=float, help="from 0 to 1")
    add("--mutation-rate", metavar="P", type=float, help="from 0 to 1, for each variable")
    add_travel_arguments(parser)
    add_start_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings = SearchSettings(**{field.name: getattr(args, field.name) for field in fields(SearchSettings)})
    if names_zdt(args.orders):
        return run_zdt(args.orders, settings, args.out)
    if not 0 <= (args.margin or 0) < math.inf:
        raise InputError(f"--margin takes minutes, 0 or more, not {args.margin:g}.")
    check_output(args.out, args)
    day, travel = day_and_travel(tables_from(args), args)
    start = start_from(args, day, travel)
    # A benchmark file means what it says, and its minutes are no driver's.
    from_tables = not is_vrplib(args.orders)
    if from_tables and (assumed := assumptions(day)):
        say(f"Assumed: {' '.join(assumed)}")
    problem = start.problem
    if args.fit and start.plan:
        result = Result((fit_changes(problem, start.plan, mend=True),))
    else:
        result = _search(problem, settings, start.plan and carry_over(problem, start.plan.routes))
    for fault in result.plans[0].faults:
        say(f"Warning: A route that is locked or under way breaks a rule. {fault}")

    extra = {"settings": asdict(settings)} | ({"round": args.round} if args.round not in (None, "exact") else {})
    write_plans(args.out, problem, result.plans, extra)
    _report(problem.day, result, problem.travel.label, args.out)
    for finding in undrivable(problem, result.plans[0]) if from_tables else ():
        say(f"Warning: nobody could drive the cheapest plan. {finding}")
    for line in start.changes(result.plans[0]):
        print(line)
    return exit_status(problem.day, result.plans[0])


def _search(problem: Problem, settings: SearchSettings, start: Plan | None) -> Result:
    warmup.ensure_ready(lambda: say("Compiling the search, once per install (about half a minute)."))
    with stop_on_interrupt() as stop, progress_bar() as show:
        return solve(problem, settings, start=start, stop=stop, on_progress=show)


def _time_text(plan: Plan) -> str:
    if plan.time_measure == "finish":
        return f"ends {clock_label(60 * plan.time_h)}"
    return f"{'longest day ' if plan.time_measure == 'longest' else ''}{plan.time_h:,.2f} h"


def _report(day: Day, result: Result, travel: str, out: Path) -> None:
    plans = result.plans
    stopped = "Stopped early. " if result.stopped else ""
    print(f"{stopped}Wrote {len(plans)} plan{'s' * (len(plans) > 1)} to {out}. Travel: {travel}.")
    cheapest = plans[0]
    named = {"Cheapest": cheapest}
    if place := balanced(plans):
        named[f"Balanced (plan {place + 1})"] = plans[place]
    if len(plans) > 1:
        named["Quickest"] = plans[-1]
    for title, plan in named.items():
        used = len(plan.schedules)
        others = differences(day, plan, cheapest, vehicles=False)
        against = f" Against the cheapest, it has {others}." if others else ""
        print(f"{title}: cost {plan.cost:,.2f}, {_time_text(plan)}, {used} vehicle{'s' * (used != 1)}.{against}")
    unserved = outcomes.unserved(day, cheapest)
    if skipped := [entry.order for entry in outcomes.skipped(day, cheapest)]:
        print(f"The cheapest plan leaves out, at their skip_cost: {some_of(skipped, MOST_LISTED)}.")
    for entry in unserved[:MOST_LISTED]:
        say(f"Order {entry.order} is unserved. {entry.reason}")
    if len(unserved) > MOST_LISTED:
        say(f"{len(unserved) - MOST_LISTED:,} more are unserved; {out} gives the reasons.")
