"""The flags that name a day's input, shared by the commands."""

import argparse
import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.cli.messages import say
from solver.model import Day, InputError, Point
from solver.reading import Question, Reading, ReadOptions, is_vrplib, read_day_tables
from solver.tables import DayTables, Finding, TableName, check_tables, tables_of
from solver.tables.cells import parse_point, quoted

_OWN_FLAGS = ("sheet", "date", "encoding")  # answers that have a flag of their own
_PLACEHOLDERS = {"header": "ROW", "encoding": "NAME", "sheet": "NAME"}  # for answers too many to list
_FIXES = ("swap", "swap-depot", "remove", "number-ids", "x-is-lon", "x-is-lat", "next-day", "kg-to-t", "t-to-kg")


def add_input_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """ORDERS and the flags that go with it. With `optional`, it is the flag --orders, and `args.orders` may be None."""
    about = "a table of orders (CSV, TSV, xlsx, xls or ods), or a VRPLIB .vrp file"
    parser.add_argument("--orders" if optional else "orders", metavar="ORDERS", type=Path, help=about)
    parser.add_argument("--vehicles", metavar="FILE", type=Path, help="a table of vehicles")
    group = add_reading_arguments(parser)
    for flag, metavar in (("map", "HEADER=COLUMN"), ("assume", "KEY=VALUE")):
        about = f"--{flag} for the vehicles"
        group.add_argument(f"--vehicle-{flag}", metavar=metavar, action="append", default=[], help=about)
    group.add_argument("--vehicle-sheet", metavar="NAME", help="--sheet for the vehicles")


def add_reading_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    parser.add_argument(
        "--depot", metavar="A,B", help="x,y or lat,lon, like the orders, or an address (default: their depot row)"
    )
    group = parser.add_argument_group("reading the tables")
    about = "what a column is, as in 'Kilos=demand' or 'Size=ignore'; may be repeated"
    group.add_argument("--map", metavar="HEADER=COLUMN", action="append", default=[], help=about)
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    group.add_argument("--date", metavar="YYYY-MM-DD", help="the day to take from a file with several, or 'all'")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250 (default: detected)")
    about = "the answer to a question that the reader asked, as in 'decimal=comma'; may be repeated"
    group.add_argument("--assume", metavar="KEY=VALUE", action="append", default=[], help=about)
    about = "accept a fix that a message offered; may be repeated"
    group.add_argument("--mend", metavar="NAME", choices=_FIXES, action="append", default=[], help=about)
    return group


def tables_from(args: argparse.Namespace) -> DayTables:
    """The tables as read, not yet checked. What was assumed goes to standard error."""
    if is_vrplib(args.orders):
        if args.vehicles or args.depot:
            raise InputError("A VRPLIB file brings its own fleet and depot. Leave out --vehicles and --depot.")
        return vrplib_tables(args.orders)
    answers = _pairs(args.vehicle_assume, "--vehicle-assume")
    if args.vehicle_sheet is not None:
        answers["sheet"] = args.vehicle_sheet
    options = {
        "orders": options_from(args),
        "vehicles": ReadOptions(_pairs(args.vehicle_map, "--vehicle-map"), answers),
    }

    def prefix(name: TableName) -> str:
        return "--vehicle-" if name == "vehicles" else "--"

    tables = read_day_tables(
        args.orders,
        args.vehicles,
        depot_from(args),
        options["orders"],
        options["vehicles"],
        on_read=lambda reading: tell_assumptions(reading, options[reading.name], prefix(reading.name)),
        how_to_answer=lambda question, name: how_to_answer(question, prefix(name)),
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


def options_from(args: argparse.Namespace) -> ReadOptions:
    answers = {key: value for key in _OWN_FLAGS if (value := getattr(args, key)) is not None}
    return ReadOptions(_pairs(args.map, "--map"), _pairs(args.assume, "--assume") | answers)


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


mended = fixed


def tell_assumptions(reading: Reading, options: ReadOptions, prefix: str = "--") -> None:
    renamed = [f"{quoted(c.header)} is {c.role}" for c in reading.columns if c.role not in (c.header, "ignore")]
    unused = [quoted(column.header) for column in reading.columns if column.role == "ignore"]
    notes = [f"{what}: {', '.join(names)}." for what, names in (("Columns", renamed), ("Not used", unused)) if names]
    notes += reading.assumed
    warnings = list(reading.warnings)
    for question in reading.questions:
        if question.chosen is not None and question.key not in options.answers:
            taken = question.choices[question.chosen]
            flag = _flag(question, prefix, _PLACEHOLDERS.get(question.key))
            text = question.text if question.text[-1] in ".?" else f"{question.text}."
            (warnings if question.doubtful else notes).append(f"{text} Assumed: {taken}. To change that: {flag}")
    if reading.usable:
        asked = {"date", "sheet", "encoding", *(question.key for question in reading.questions)}
        warnings += [f"{prefix}assume {key} answers no question." for key in options.answers if key not in asked]
    for note in notes:
        say(f"{reading.source}: {note}")
    for warning in warnings:
        say(f"Warning: {reading.source}: {warning}")


def how_to_answer(question: Question, prefix: str = "--") -> str:
    if not question.choices:
        return f"give it with {_flag(question, prefix, 'NUMBER')}"
    ways = (
        _flag(question, prefix, value) + ("" if words == value else f" for {quoted(words)}")
        for value, words in list(question.choices.items())[:40]
    )
    return f"Answer with {', or '.join(ways)}."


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


def _flag(question: Question, prefix: str, value: str | None) -> str:
    """The flag that gives this answer; without one, those that are left."""
    if value is None:
        return " or ".join(_flag(question, prefix, other) for other in question.choices if other != question.chosen)
    if question.header:
        return f"{prefix}map {shlex.quote(f'{question.header}={value}')}"
    if question.key == "sheet" or (question.key in _OWN_FLAGS and prefix == "--"):
        return f"{prefix}{question.key} {shlex.quote(value)}"
    return f"{prefix}assume {shlex.quote(f'{question.key}={value}')}"


def _pairs(words: Sequence[str], flag: str) -> dict[str, str]:
    pairs = [word.rpartition("=") for word in words]
    for word, (left, _, right) in zip(words, pairs, strict=True):
        if not left.strip() or not right.strip():
            raise InputError(f"{flag} takes two words joined by =, not {quoted(word)}.")
    return {left.strip(): right.strip() for left, _, right in pairs}
