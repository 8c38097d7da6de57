"""`report`: what happened on a published day, against its plan."""

import argparse
from collections.abc import Callable
from pathlib import Path

from solver.cli.messages import print_utf8, warn_that
from solver.cli.outcome import exit_status
from solver.cli.published_day import add_day_arguments, base_from, date_from, warn_of_links
from solver.exports.report.events import events_csv
from solver.exports.report.proofs import proofs_zip
from solver.exports.report.results import DayReport, Outcome
from solver.exports.report.rows import report_csv
from solver.exports.report.workbook import report_workbook
from solver.files.atomic import write_together
from solver.files.plans_file import plans_text
from solver.inputs.tables import place_columns
from solver.model import InputError
from solver.model.wording import some_of
from solver.planner.live.carrying_over import USUALLY_CARRIED, left_over
from solver.planner.live.customer_links import customer_links_file
from solver.planner.live.from_a_script import day_on
from solver.planner.live.live_day import LiveDay, live_day
from solver.planner.live.reporting import report_on
from solver.store.dates import date_text
from solver.store.published import PublishedDay, PublishedStore

_FILES = {
    "--out": "the CSV, in place of printing it",
    "--workbook": "the whole report, with the log and small pictures (.xlsx)",
    "--proofs": "the proofs, with the pictures in full (.zip)",
    "--events": "what has happened, as the table that solve --events reads",
    "--plans": "the plan as it stands, as a plans file for solve --start-from",
    "--carry-over": "the failed and unserved orders, as a table of orders",
    "--links": "the customers' links with phone numbers and spans (.csv or .xlsx)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add = parser.add_argument_group("files to write").add_argument
    for flag, about in _FILES.items():
        add(flag, metavar="FILE", type=Path, help=about)
    add("--with-unreported", action="store_true", help="also carry over the orders that nobody has reported")


def run(args: argparse.Namespace) -> int:
    paths = _paths(args)
    store = PublishedStore()
    base = base_from(args, store) if args.links else ""
    live = live_day(store, _day(store, args).id)
    report = report_on(store, live)
    builders: dict[str, Callable[[], bytes]] = {
        "--out": lambda: report_csv(report),
        "--workbook": lambda: report_workbook(report),
        "--proofs": lambda: proofs_zip(report),
        "--events": lambda: events_csv(live.problem),
        "--plans": lambda: _plans_file(live),
        "--carry-over": lambda: _orders_table(store, live, report, args.with_unreported),
        "--links": lambda: customer_links_file(store, live, base, workbook=args.links.suffix.lower() == ".xlsx"),
    }
    write_together({path: builders[flag]() for flag, path in paths.items()})
    if not args.out:
        print_utf8(report_csv(report).decode("utf-8-sig"))

    for note in live.notes:
        warn_that(note)
    if args.links:
        warn_of_links(store, live.day, base)
    return exit_status(live.problem.day, live.plan)


def _paths(args: argparse.Namespace) -> dict[str, Path]:
    if args.with_unreported and not args.carry_over:
        raise InputError("--with-unreported needs --carry-over FILE.")
    paths: dict[str, Path] = {}
    for flag in _FILES:
        if path := getattr(args, flag[2:].replace("-", "_")):
            if same := [other for other in paths if paths[other].resolve() == path.resolve()]:
                raise InputError(f"{same[0]} and {flag} name the same file, {path}.")
            paths[flag] = path
    return paths


def _day(store: PublishedStore, args: argparse.Namespace) -> PublishedDay:
    date = date_from(args)
    if day := day_on(store, date, " ".join(args.name.split())):
        return day
    days = store.days()
    if names := [f'"{each.name}"' for each in days if each.clock.date == date]:
        raise InputError(f'{date_text(date)} has no published day "{args.name}". It has: {some_of(names)}.')
    dates = list(dict.fromkeys(each.clock.date.isoformat() for each in days))
    others = f"These dates have one: {some_of(dates)}." if dates else f"None is published in {store.path.parent}."
    raise InputError(f"{date_text(date)} has no published day. {others}")


def _plans_file(live: LiveDay) -> bytes:
    rounding = live.published.travel.rounding
    return plans_text(live.problem, [live.plan], {} if rounding == "exact" else {"round": rounding}).encode()


def _orders_table(store: PublishedStore, live: LiveDay, report: DayReport, with_unreported: bool) -> bytes:
    table = left_over(
        store, live, report, (*USUALLY_CARRIED, Outcome.UNREPORTED) if with_unreported else USUALLY_CARRIED
    )
    shown = {"id", *(column.name for column in place_columns(live.problem.day.geographic)), *table.filled_columns()}
    return table.with_columns([name for name in table.columns if name in shown]).to_csv().encode("utf-8-sig")
