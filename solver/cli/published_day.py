"""What `publish` and `report` share: which day is meant, and how its links begin."""

import argparse
import datetime

from solver.cli.messages import warn_that
from solver.inputs.tables.cells import quoted
from solver.model import InputError
from solver.planner.live import links
from solver.server.running import server_state
from solver.store.dates import date_text
from solver.store.published import PublishedDay, PublishedStore


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the published day").add_argument
    add("--date", dest="delivery_date", metavar="YYYY-MM-DD", required=True, help="the date of delivery")
    add("--name", default="", help="tells two days of one date apart, such as North and South")
    about = "the start of every link, at which phones reach the drivers' server (default: as in the dashboard)"
    add("--driver-url", metavar="URL", default="", help=about)


def date_from(args: argparse.Namespace) -> datetime.date:
    try:
        date = datetime.datetime.strptime(args.delivery_date, "%Y-%m-%d").date()
    except ValueError:
        raise InputError(f"--date takes YYYY-MM-DD, not {quoted(args.delivery_date)}.") from None
    if not 2000 <= date.year < 2200:
        raise InputError(f"--date {args.delivery_date}: Check the year.")
    return date


def base_from(args: argparse.Namespace, store: PublishedStore) -> str:
    try:
        base = links.checked_base(args.driver_url)
    except InputError as error:
        raise InputError(f"--driver-url: {error}") from None
    return base or server_state(store).base


def warn_of_links(store: PublishedStore, day: PublishedDay, base: str) -> None:
    if day.has_expired():
        warn_that(f"The links have expired, as {date_text(day.clock.date)} is over.")
        return
    listening = server_state(store).listening
    if why := links.why_unreachable(base, listening.host if listening else None):
        warn_that(f"{why} The flags are --driver-host of serve, and --driver-url.")
    elif drawbacks := links.drawbacks(base):
        warn_that(" ".join(drawbacks))
    if listening is None:
        warn_that("The links open only while the drivers' server runs. Start the dashboard, or: fleetfront serve")
