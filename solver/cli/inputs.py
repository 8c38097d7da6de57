"""The flags that name a day's input, shared by the commands."""

import argparse
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.cli.messages import say
from solver.cli.reading_flags import add_table_flags, how_to_answer, options_from, tell_assumptions
from solver.model import Day, InputError, Point
from solver.reading import is_vrplib, read_day_tables
from solver.tables import DayTables, Finding, TableName, check_tables, tables_of
from solver.tables.cells import parse_point

_READ_TABLES: tuple[TableName, ...] = ("orders", "vehicles")
_FIXES = ("swap", "swap-depot", "remove", "number-ids", "x-is-lon", "x-is-lat", "next-day", "kg-to-t", "t-to-kg")


def add_input_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """ORDERS and the flags that go with it. With `optional`, it is the flag --orders, and `args.orders` may be None."""
    about = "a table of orders (CSV, TSV, xlsx, xls or ods), or a VRPLIB .vrp file"
    parser.add_argument("--orders" if optional else "orders", metavar="ORDERS", type=Path, help=about)
    parser.add_argument("--vehicles", metavar="FILE", type=Path, help="a table of vehicles")
    add_table_flags(add_reading_arguments(parser), "vehicles")


def add_reading_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    parser.add_argument(
        "--depot", metavar="A,B", help="x,y or lat,lon, like the orders, or an address (default: their depot row)"
    )
    group = parser.add_argument_group("reading the tables")
    add_table_flags(group)
    about = "accept a fix that a message offered; may be repeated"
    group.add_argument("--mend", metavar="NAME", choices=_FIXES, action="append", default=[], help=about)
    return group


def tables_from(args: argparse.Namespace) -> DayTables:
    """The tables as read, not yet checked. What was assumed goes to standard error."""
    if is_vrplib(args.orders):
        if args.vehicles or args.depot:
            raise InputError("A VRPLIB file brings its own fleet and depot. Leave out --vehicles and --depot.")
        return vrplib_tables(args.orders)
    options = {name: options_from(args, name) for name in _READ_TABLES}
    tables = read_day_tables(
        args.orders,
        args.vehicles,
        depot_from(args),
        options["orders"],
        options["vehicles"],
        on_read=lambda reading: tell_assumptions(reading, options[reading.name], reading.name),
        how_to_answer=how_to_answer,
    )
    return fixed(tables, args.mend)


def day_from(tables: DayTables) -> Day:
    """Check the tables. Warnings go to standard error, and faults are raised together."""
    report = check_tables(tables)
    warn(report.warnings)
    if report.day is None:
        raise InputError(map(with_flags, report.faults))
    return report.day


def vrplib_tables(path: Path) -> DayTables:
    from solver.reading.vrplib_day import read_vrplib

    return tables_of(read_vrplib(path))


def depot_from(args: argparse.Namespace) -> Point | str | None:
    """Coordinates, or an address: text with a word in it."""
    if args.depot and re.search(r"[^\W\d]{3}", re.sub("(?i)nan|inf(inity)?", "", args.depot)):
        return str(args.depot).strip()
    try:
        return None if args.depot is None else parse_point(args.depot)
    except ValueError as error:
        raise InputError(f"--depot: {error}") from None


def fixed(tables: DayTables, names: Sequence[str]) -> DayTables:
    for name in names:
        idle = True
        for _ in range(3):  # one fix can bring another of its kind to light
            report = check_tables(tables)
            fix = next((m for one in (*report.faults, *report.warnings) for m in one.fixes if m.name == name), None)
            if fix is None:
                break
            tables, idle = fix.apply(tables), False
            say(f"Fixed: {fix.label}.")
        if idle:
            say(f"Warning: there is nothing for --mend {name} to do.")
    return tables


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        say(f"Warning: {with_flags(finding)}")


def with_flags(finding: Finding) -> Finding:
    """The finding, with the flags that would settle it."""
    offers = [f"{fix.label}: --mend {fix.name}." for fix in finding.fixes if fix.name]
    if finding.topic == "depot" and not offers:
        offers = ["The flag is --depot A,B."]
    if finding.topic == "unlocated" and finding.key != "address_doubt":
        offers = ["The flags are --addresses EXTRACT, --roads EXTRACT and --geocoder URL."]
    if (finding.topic, finding.table) == ("empty", "vehicles"):
        offers = ["The flag is --vehicles FILE."]
    return replace(finding, cause=" ".join([finding.cause, *offers]))
