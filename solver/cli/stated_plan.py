"""One plan of a plans file, on the tables and the travel that the flags give. `export` and `publish` start from it."""

import argparse
import math
from dataclasses import replace
from pathlib import Path

from solver.cli.inputs import add_input_arguments, tables_from
from solver.cli.messages import warn_that
from solver.cli.start import with_rush_hours
from solver.cli.travel import TravelSource, add_travel_arguments, located_day
from solver.dispatch.past import day_with
from solver.files.plan_records import PlanRecord
from solver.files.plans_file import PlansFile, read_plans
from solver.inputs.reading import is_vrplib
from solver.inputs.tables import DayTables, tables_of
from solver.model import Day, Fault, InputError, Plan, Problem
from solver.store.work import DayWork, Edited
from solver.travel.own_distances import LABEL as OWN_DISTANCES


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plans", metavar="PLANS", type=Path, help="a plans file, from solve or from the dashboard")
    add_input_arguments(parser)
    about = "a number from 1, cheapest or quickest (default: cheapest)"
    parser.add_argument("--plan", metavar="N", default="1", help=about)
    add_travel_arguments(parser)


def stated_plan(args: argparse.Namespace) -> DayWork:
    """A day whose edited plan is the chosen one. Only the day's terms have the file's locks."""
    plans = read_plans(args.plans)
    record = plans.record(_position(args.plan, plans))
    tables, given, source = _on_the_same_travel(tables_from(args), plans, args)
    given = with_rush_hours(given, plans, args)
    if given.rush_hours and not tables.rush_table.rows:
        tables = replace(tables, rush_table=tables_of(given).rush_table)
    day = day_with(given, plans.pasts)
    problem = Problem.under(replace(plans.terms, locks=()), day, source.on(day), plans.pasts, given)
    plan = record.priced(problem, plans.source)
    _warn_of_changes(record, plan)
    tables = tables.without_origin()
    return DayWork(tables, terms=plans.terms, travel=source.choice, edited=Edited(problem, plan, tables, source.choice))


def _position(word: str, plans: PlansFile) -> int:
    try:
        return {"cheapest": 1, "quickest": len(plans.plans)}.get(word) or int(word)
    except ValueError:
        raise InputError(f'--plan takes a number from 1, cheapest or quickest, not "{word}".') from None


def _on_the_same_travel(
    tables: DayTables, plans: PlansFile, args: argparse.Namespace
) -> tuple[DayTables, Day, TravelSource]:
    """Plans are timed by another kind of travel than their own only if a flag asks for it."""
    asked = args.matrix or args.roads or args.roads_for or args.detour is not None
    on_matrix = plans.travel.startswith(OWN_DISTANCES)
    if on_matrix and not (asked or is_vrplib(args.orders)):
        cause = f"These plans used a matrix ({plans.travel}). Give --matrix again, or --detour for straight lines."
        raise InputError(Fault(cause, plans.source))
    on_roads = bool(plans.travel) and not on_matrix and not plans.travel.startswith("Straight lines")
    if not on_roads:
        # A detour also keeps the roads that are configured on this machine out of it.
        args.detour = plans.detour if args.detour is None else args.detour
        args.round = args.round or plans.rounding or None
    tables, day, source = located_day(tables, args)
    if on_roads and source.choice.source == "straight" and not asked:
        cause = f"These plans were made on roads ({plans.travel}). Give --roads again, or --detour for straight lines."
        raise InputError(Fault(cause, plans.source))
    return tables, day, source


def _warn_of_changes(record: PlanRecord, plan: Plan) -> None:
    if record.cost is None or record.time_h is None:
        return
    if not (
        math.isclose(record.cost, plan.cost, abs_tol=0.01) and math.isclose(record.time_h, plan.time_h, abs_tol=0.001)
    ):
        warn_that(
            f"The plans file says {record.cost:,.2f} and {record.time_h:,.2f} h, but with these tables and this travel "
            f"the plan comes to {plan.cost:,.2f} and {plan.time_h:,.2f} h. The new figures are used."
        )
