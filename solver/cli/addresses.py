"""Locating a day's addresses from a command."""

import argparse
from collections import Counter

from solver.addresses import book
from solver.addresses.locating import Sources, correct, look_up, with_matches
from solver.cli.messages import quote_argument, say
from solver.cli.road_progress import clear_progress
from solver.model import Fault, InputError
from solver.tables import DayTables
from solver.tables.cells import parse_point, quoted
from solver.travel.configuration import configured_geocoder
from solver.travel.extracts import Extract, extract_at
from solver.travel.monitor import Monitor

_MOST_LISTED = 30


def located(
    tables: DayTables, args: argparse.Namespace, roads: Extract | str, monitor: Monitor
) -> tuple[DayTables, list[Fault]]:
    """The tables with what could be placed, and a fault for each order that could not."""
    tables = _with_given_places(tables, args.place)
    depot_address = "" if tables.depot else tables.depot_address
    if not tables.geographic:
        if depot_address:
            raise InputError("A depot's address needs orders in latitude and longitude, and these have x and y.")
        return tables, []
    extract = args.addresses or roads
    extract = extract_at(extract, monitor) if isinstance(extract, str) else extract
    sources = Sources(extract, configured_geocoder(args.geocoder or ""))
    if depot_address:
        tables = _with_depot(tables, depot_address, sources, monitor)

    addresses = tables.unlocated()
    lookup = look_up(addresses.values(), sources, tables.depot, monitor)
    matches = {row: lookup.matches[address] for row, address in addresses.items()}
    counts = Counter(match.status for match in matches.values())
    if sources and matches:
        _say(f"Addresses: {counts['found']:,} found, {counts['doubtful']:,} doubtful, {counts['missing']:,} missing.")
    for row in [row for row, match in matches.items() if match.status == "doubtful"]:
        doubt = f"{quoted(addresses[row])} is doubtful. {matches[row].doubt} Placed at {quoted(matches[row].label)}."
        _say(f"Warning: {_fault(tables, row, doubt)}")
    if lookup.failure and not counts["missing"]:
        _say(f"Warning: {lookup.failure}")
    if not sources:  # the tables' own check then says what to do
        return with_matches(tables, matches), []

    missing = [row for row, match in matches.items() if match.status == "missing"]
    faults = [
        _fault(tables, row, f"{quoted(addresses[row])} was not found. {matches[row].doubt}")
        for row in missing[:_MOST_LISTED]
    ]
    if len(missing) > _MOST_LISTED:
        faults.append(Fault(f"{len(missing) - _MOST_LISTED:,} more were not found."))
    if missing:
        flag = quote_argument(f"{_ids(tables)[missing[0]]}=LAT,LON")
        faults.append(Fault(lookup.failure or f"Correct the address, or give its place once, as in --place {flag}."))
    return with_matches(tables, matches), faults


def _with_given_places(tables: DayTables, flags: list[str]) -> DayTables:
    rows, places, forgotten = {name: row for row, name in enumerate(_ids(tables))}, {}, []
    for flag in flags:
        order, _, where = (part.strip() for part in flag.rpartition("="))
        if order not in rows:
            raise InputError(f"--place takes ID=LAT,LON, and no order has the id {quoted(order or flag)}.")
        if where == "forget":
            forgotten.append(tables.order_table.column("address")[rows[order]])
            continue
        try:
            places[rows[order]] = lat, lon = parse_point(where)
        except ValueError as error:
            raise InputError(f"--place: {error}") from None
        if tables.geographic and not (abs(lat) <= 90 and abs(lon) <= 180):
            raise InputError(f"--place: {quoted(where)} is not a latitude and a longitude, in that order.")
    if forgotten:
        book.forget(forgotten)
    return correct(tables, places) if places else tables


def _with_depot(tables: DayTables, address: str, sources: Sources, monitor: Monitor) -> DayTables:
    lookup = look_up([address], sources, None, monitor)
    match = lookup.matches[address]
    if match.place is None:
        why = lookup.failure or match.doubt
        raise InputError(f"The depot's address {quoted(address)} was not found. {why} Give --depot LAT,LON.")
    if match.doubt:
        _say(f"Warning: the depot's address is doubtful. {match.doubt} Placed at {quoted(match.label)}.")
    return tables.with_depot(match.place)


def _ids(tables: DayTables) -> list[str]:
    return [name or str(row + 1) for row, name in enumerate(tables.order_table.column("id"))]


def _fault(tables: DayTables, row: int, cause: str) -> Fault:
    origin = tables.order_table.origin
    if origin is None:
        return Fault(cause, "orders", row + 1, "address")
    return Fault(cause, origin.source, origin.rows[row], origin.headers.get("address", "address"))


def _say(line: str) -> None:
    clear_progress()
    say(line)
