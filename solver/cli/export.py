"""`export`: driver sheets and tables for one plan of a plans file."""

import argparse
from pathlib import Path

from solver.cli.messages import warn_that
from solver.cli.outcome import check_output, exit_status, warn_of_plan
from solver.cli.stated_plan import add_plan_arguments, stated_plan
from solver.exports import EXPORTS, Export, Handout
from solver.exports.handout import extra_columns, load_unit
from solver.files.atomic import make_folder, write_together
from solver.model import Day, InputError
from solver.store.units import saved_units
from solver.store.work import DayWork
from solver.travel.configuration import configured_roads
from solver.travel.extracts import extract_at
from solver.travel.source import TravelChoice, credit_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser)
    add = parser.add_argument
    add("--out", metavar="FOLDER", type=Path, default=Path("exports"), help="where to write (default: exports)")
    add(
        "--format", metavar="A,B", action="append", help=f"any of {', '.join(EXPORTS)} (default: all that suit the day)"
    )
    add("--only", metavar="VEHICLE", action="append", help="just this vehicle's route; may be given again")
    add("--title", default=Handout.title, help="the heading of the sheets, such as the date")
    about = "show drivers this extra column of the orders, such as a gate code; may be given again"
    add("--on-sheets", metavar="COLUMN", action="append", default=[], help=about)


def run(args: argparse.Namespace) -> int:
    asked = _asked_for(args.format or [])
    for export in asked or EXPORTS.values():
        if (args.out / export.file_name).exists():
            check_output(args.out / export.file_name, args)
    handout = _handout(stated_plan(args), args)
    exports = asked or [export for export in EXPORTS.values() if export.suits(handout)]
    files = {args.out / export.file_name: export.build(handout) for export in exports}

    make_folder(args.out)
    write_together(files)
    for path in files:
        print(path)

    others = [args.out / export.file_name for export in EXPORTS.values() if export not in exports]
    if older := [path.name for path in others if path.exists()]:
        warn_that(f"{args.out} also holds older files, which may show another plan: {', '.join(older)}.")
    warn_of_plan(handout.day, handout.plan)
    return exit_status(handout.day, handout.plan)


def _asked_for(formats: list[str]) -> list[Export]:
    names = [name.strip().lower() for listed in formats for name in listed.split(",")]
    if unknown := [name for name in names if name not in EXPORTS]:
        raise InputError(f'--format takes {", ".join(EXPORTS)}, not "{unknown[0]}".')
    return [EXPORTS[name] for name in dict.fromkeys(names)]


def _handout(work: DayWork, args: argparse.Namespace) -> Handout:
    assert work.edited
    problem, plan = work.edited.problem, work.edited.plan
    extract = extract_at(args.roads or configured_roads()) if credit_of(problem.travel) else None
    background = TravelChoice(extract=extract.id if extract else "")
    columns = _sheet_columns(args.on_sheets, problem.day)
    unit = load_unit(work.tables)
    handout = Handout(problem, plan, args.title, unit, background, saved_units(), sheet_columns=columns)
    if not args.only:
        return handout
    used = [route.vehicle for route in plan.routes]
    if idle := [vehicle for vehicle in args.only if vehicle not in used]:
        raise InputError(f"Vehicle {idle[0]} has no route in this plan. These have: {', '.join(used) or 'none'}.")
    return handout.only(args.only)


def _sheet_columns(names: list[str], day: Day) -> tuple[str, ...]:
    """Only a warning: a script runs every day, and on some days no order has a gate code."""
    offered = {name.casefold(): name for name in extra_columns(day)}
    for name in names:
        if name.casefold() not in offered:
            warn_that(
                f'--on-sheets: no order has "{name}". The extra columns are: {", ".join(offered.values()) or "none"}.'
            )
    return tuple(dict.fromkeys(offered[name.casefold()] for name in names if name.casefold() in offered))
