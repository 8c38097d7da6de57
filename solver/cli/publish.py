"""`publish`: give one plan of a plans file to drivers and customers, and print their links."""

import argparse
from dataclasses import replace

from solver.cli.messages import print_utf8, say, warn_that
from solver.cli.outcome import exit_status, warn_of_plan
from solver.cli.published_day import add_day_arguments, base_from, date_from, warn_of_links
from solver.cli.stated_plan import add_plan_arguments, stated_plan
from solver.inputs.tables import Table
from solver.model import InputError
from solver.planner.editing import shown
from solver.planner.live.from_a_script import day_on, publish_again, publish_anew
from solver.planner.live.links import link_url
from solver.store.published import PublishedStore
from solver.store.published.clock import likely_zone, zone_named


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.conflict_handler = "resolve"  # the day's --date takes the place of the reader's, and serves it too
    add_plan_arguments(parser)
    add_day_arguments(parser)
    about = "of the plan's clock times, such as Europe/Zurich or +01:00 (default: the day's, or else this computer's)"
    parser.add_argument("--time-zone", metavar="ZONE", default="", help=about)


def run(args: argparse.Namespace) -> int:
    store, date, name = PublishedStore(), date_from(args), " ".join(args.name.split())
    base, zone = base_from(args, store), _zone(args.time_zone)
    before = day_on(store, date, name)
    args.delivery_date = date.isoformat()
    work = replace(stated_plan(args), date=date)
    if before:
        day_id, work, notes = publish_again(store, before, work, zone)
    else:
        day_id, work, notes = publish_anew(store, work, name, zone or likely_zone())

    problem, plan = shown(work)
    subjects = [("vehicle", each.id) for each in problem.day.vehicles] + [("order", o.id) for o in problem.day.orders]
    links = {(link.kind, link.subject): link_url(link, base) for link in store.links(day_id)}
    rows = tuple((*subject, links[subject]) for subject in subjects if subject in links)
    print_utf8(Table(("kind", "id", "link"), rows).to_csv())

    day = store.day(day_id)
    assert day
    say(f"Published “{day.name}”, version {day.version}, in the time zone {day.clock.zone or 'UTC'}.")
    for note in notes:
        warn_that(note)
    warn_of_plan(problem.day, plan)
    warn_of_links(store, day, base)
    return exit_status(problem.day, plan)


def _zone(name: str) -> str:
    try:
        if name:
            zone_named(name)
    except InputError as error:
        raise InputError(f"--time-zone: {error}") from None
    return name
