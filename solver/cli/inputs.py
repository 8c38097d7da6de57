"""The flags that name a day's input, shared by the commands."""

import argparse
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

from solver.cli.customer_flags import add_customer_flag, fill
from solver.cli.join_flags import add_join_flags
from solver.cli.messages import say
from solver.cli.reading_flags import add_table_flags, how_to_answer, options_from, tell_assumptions
from solver.cli.recipe_flags import add_recipe_flags, save_recipes
from solver.inputs.reading import Reading, is_vrplib, read_day_tables
from solver.inputs.tables import DayTables, Finding, Table, TableName, check_tables, rush_table, tables_of
from solver.inputs.tables.cells import parse_place, quoted
from solver.inputs.tables.checks import mended, offered_fix
from solver.inputs.tables.columns import fillable_columns
from solver.inputs.tables.loaded_checks import LOADED
from solver.inputs.tables.rows import check_value
from solver.inputs.tables.setup_checks import SETUP_BY_PLACE
from solver.inputs.tables.table import Origin
from solver.model import Day, InputError, Point

_READ_TABLES: tuple[TableName, ...] = ("orders", "vehicles", "depots")
_FIXES = (
    "swap",
    "swap-depot",
    "remove",
    "number-ids",
    "x-is-lon",
    "x-is-lat",
    "next-day",
    SETUP_BY_PLACE,
    "kg-to-t",
    "t-to-kg",
    "as-load",
)


def add_input_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """ORDERS and the flags that go with it. With `optional`, it is the flag --orders, and `args.orders` may be None."""
    about = "a table of orders (CSV, TSV, xlsx, xls or ods), or a VRPLIB .vrp file"
    parser.add_argument("--orders" if optional else "orders", metavar="ORDERS", type=Path, help=about)
    parser.add_argument("--vehicles", metavar="FILE", type=Path, help="a table of vehicles")
    about = "a table of depots, in place of --depot or after it"
    parser.add_argument("--depots", metavar="FILE", type=Path, help=about)
    about = "when driving is slower, and by what factor, as in 07:00-09:00=1.5,16:00-18:30=1.4"
    parser.add_argument("--rush-hours", metavar="SPANS", help=about)
    parser.add_argument("--split", action="store_true", help="split each order that is larger than any vehicle")
    group = add_reading_arguments(parser)
    add_table_flags(group, "vehicles")
    group.add_argument("--vehicle-set", metavar="COLUMN=VALUE", action="append", help="--set for the vehicles")
    add_table_flags(group, "depots")


def add_reading_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    parser.add_argument(
        "--depot", metavar="A,B", help="x,y or lat,lon, like the orders, or an address (default: their depot row)"
    )
    group = parser.add_argument_group("reading the tables")
    add_table_flags(group)
    add_join_flags(group)
    add_recipe_flags(group)
    add_customer_flag(group)
    about = "give one value to all orders, as in service_min=10; may be repeated"
    group.add_argument("--set", metavar="COLUMN=VALUE", action="append", help=about)
    parser.set_defaults(vehicles=None, depots=None, rush_hours=None, split=False, vehicle_set=None)
    about = "accept a fix that a message offered; may be repeated"
    group.add_argument("--mend", metavar="NAME", choices=_FIXES, action="append", default=[], help=about)
    return group


def tables_from(args: argparse.Namespace) -> DayTables:
    """The tables as read and as the flags change them, not yet checked. What was assumed goes to standard error."""
    values = checked_values("orders", args.set, "--set"), checked_values("vehicles", args.vehicle_set, "--vehicle-set")
    tables, readings = _read(args)
    if not readings:
        tables = with_values(with_values(tables, "orders", values[0]), "vehicles", values[1])
    if args.rush_hours is not None:
        tables = tables.with_table("rush_hours", _rush_hours(args.rush_hours))
    tables = fixed(tables, args, readings)
    save_recipes(args, readings)
    if args.split and (split := offered_fix(tables, "split")):
        before, tables = len(tables.order_table.filled_rows()), split.apply(tables)
        say(f"Split what is larger than any vehicle: {before:,} orders became {len(tables.order_table):,}.")
    return tables


def _read(args: argparse.Namespace) -> tuple[DayTables, list[Reading]]:
    if is_vrplib(args.orders):
        if args.vehicles or args.depot or args.depots:
            raise InputError(
                "A VRPLIB file brings its own fleet and depot. Leave out --vehicles, --depot and --depots."
            )
        return whole_day(args, args.orders), []
    options = {name: options_from(args, args.orders, name) for name in _READ_TABLES}
    readings: list[Reading] = []

    def tell(reading: Reading) -> None:
        readings.append(reading)
        tell_assumptions(reading, reading.name, briefly=True)

    tables = read_day_tables(
        args.orders,
        args.vehicles,
        depot_from(args),
        options["orders"],
        options["vehicles"],
        on_read=tell,
        how_to_answer=how_to_answer,
        depots=args.depots,
        depot_options=options["depots"],
        fill=partial(fill, args),
    )
    return tables, readings


def with_values(tables: DayTables, name: TableName, values: Mapping[str, str]) -> DayTables:
    for key, text in values.items():
        tables = tables.with_value(name, key, text)
    return tables


def checked_values(name: TableName, words: Sequence[str] | None, flag: str) -> dict[str, str]:
    """Each word is COLUMN=VALUE. With nothing after the =, the column is emptied."""
    values = {}
    columns = fillable_columns(name)
    for word in words or ():
        key, equals, text = (part.strip() for part in word.partition("="))
        if not equals:
            raise InputError(f"{flag} takes COLUMN=VALUE, not {quoted(word)}.")
        if key not in columns:
            near = get_close_matches(key, columns, 1)
            hint = f"Is it {near[0]}?" if near else f"These can be set: {', '.join(columns)}."
            raise InputError(f"{flag} cannot set {quoted(key)} for the {name}. {hint}")
        try:
            check_value(columns[key], text)
        except ValueError as error:
            raise InputError(f"{flag} {key}: {error}") from None
        values[key] = text
    return values


def _rush_hours(text: str) -> Table:
    try:
        table = rush_table(text)
    except ValueError as error:
        raise InputError(f"--rush-hours: {error}") from None
    numbers = tuple(range(1, len(table) + 1))
    return replace(table, origin=Origin("--rush-hours", numbers, {"from_min": "from", "to_min": "to"}))


def mended_once_located(tables: DayTables, mend: Sequence[str]) -> DayTables:
    """Two spellings of an address may have turned out to be one place."""
    return _with_fix(tables, SETUP_BY_PLACE) if SETUP_BY_PLACE in mend else tables


def day_from(tables: DayTables) -> Day:
    """Check the tables, once their addresses are located. Warnings go to standard error; faults are raised together."""
    report = check_tables(tables)
    warn(report.warnings)
    if report.day is None:
        raise InputError(map(with_flags, report.faults))
    return report.day


def whole_day(args: argparse.Namespace, path: Path) -> DayTables:
    """From a VRPLIB file."""
    from solver.inputs.reading.vrplib_day import read_vrplib

    if args.joins or args.recipe or args.save_recipe:
        raise InputError("A VRPLIB file needs no answers. Leave out --join, --recipe and --save-recipe.")
    return tables_of(read_vrplib(path, lambda text: say(f"Warning: {text}")))


def depot_from(args: argparse.Namespace) -> Point | str | None:
    try:
        return None if args.depot is None else parse_place(args.depot)
    except ValueError as error:
        raise InputError(f"--depot: {error}") from None


def fixed(tables: DayTables, args: argparse.Namespace, readings: Sequence[Reading]) -> DayTables:
    """With the fixes that the recipes and `--mend` accept."""
    recalled = [name for reading in readings for name in reading.options.mends if name not in args.mend]
    for name in dict.fromkeys(recalled):
        tables = _with_fix(tables, name)
    names, args.mend = args.mend, [*args.mend, *recalled]  # some are tried again once the addresses are found
    for name in names:
        before, tables = tables, _with_fix(tables, name)
        if tables is before and not (name == SETUP_BY_PLACE and tables.unlocated()):
            say(f"Warning: there is nothing for --mend {name} to do.")
    return tables


def _with_fix(tables: DayTables, name: str) -> DayTables:
    tables, labels = mended(tables, name)
    for label in labels:
        say(f"Fixed: {label}.")
    return tables


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        say(f"Warning: {with_flags(finding)}")


def with_flags(finding: Finding) -> Finding:
    """The finding, with the flags that would settle it."""
    flags = {fix.label: "--split" if fix.name == "split" else f"--mend {fix.name}" for fix in finding.fixes if fix.name}
    offers = [f"{label}: {flag}." for label, flag in flags.items()]
    if finding.topic == "depots":
        offers = ["The flag is --depots FILE."]
    if finding.topic == "depot" and not offers:
        offers = ["The flag is --depot A,B."]
    if finding.topic == "unlocated" and finding.key != "address_doubt":
        offers = ["The flags are --addresses EXTRACT, --roads EXTRACT and --geocoder URL."]
    if finding.topic == LOADED:
        offers = [f"Answer in the column {finding.key}, or with --vehicle-set {finding.key}=no or {finding.key}=yes."]
    if (finding.topic, finding.table) == ("empty", "vehicles"):
        offers = ["The flag is --vehicles FILE."]
    return replace(finding, cause=" ".join([finding.cause, *offers]))
