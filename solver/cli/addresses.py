"""Locating a day's addresses from a command."""

import argparse
from collections import Counter

from solver.cli.messages import quote_argument, say
from solver.cli.road_progress import clear_progress
from solver.inputs.addresses import book
from solver.inputs.addresses.depots import depot_rows, unlocated_depots, with_depot_places
from solver.inputs.addresses.locating import Sources, correct, correct_depots, look_up, with_matches
from solver.inputs.tables import DayTables, TableName
from solver.inputs.tables.cells import parse_point, quoted
from solver.model import Fault, InputError, Point
from solver.travel.configuration import configured_geocoder
from solver.travel.extracts import Extract, extract_at
from solver.travel.monitor import Monitor

_MOST_LISTED = 30


def located(
    tables: DayTables, args: argparse.Namespace, roads: Extract | str, monitor: Monitor
) -> tuple[DayTables, list[Fault]]:
    """The tables with what could be placed, and a fault for each order that could not. A depot must be found."""
    tables = _with_given_places(tables, args.place)
    if not tables.geographic:
        if unlocated_depots(tables):
            raise InputError("A depot's address needs orders in latitude and longitude, and these have x and y.")
        return tables, []
    extract = args.addresses or roads
    extract = extract_at(extract, monitor) if isinstance(extract, str) else extract
    sources = Sources(extract, configured_geocoder(args.geocoder or ""))
    return _with_orders(_with_depots(tables, sources, monitor), sources, monitor)


def _with_orders(tables: DayTables, sources: Sources, monitor: Monitor) -> tuple[DayTables, list[Fault]]:
    addresses = tables.unlocated()
    lookup = look_up(addresses.values(), sources, tables.depot, monitor)
    matches = {row: lookup.matches[address] for row, address in addresses.items()}
    counts = Counter(match.status for match in matches.values())
    if sources and matches:
        _say(f"Addresses: {counts['found']:,} found, {counts['doubtful']:,} doubtful, {counts['missing']:,} missing.")
    for row in [row for row, match in matches.items() if match.status == "doubtful"]:
        doubt = f"{quoted(addresses[row])} is doubtful. {matches[row].doubt} Placed at {quoted(matches[row].label)}."
        _say(f"Warning: {_fault(tables, 'orders', row, doubt)}")
    if lookup.failure and not counts["missing"]:
        _say(f"Warning: {lookup.failure}")
    if not sources:  # the tables' own check then says what to do
        return with_matches(tables, matches), []

    missing = [row for row, match in matches.items() if match.status == "missing"]
    faults = [
        _fault(tables, "orders", row, f"{quoted(addresses[row])} was not found. {matches[row].doubt}")
        for row in missing[:_MOST_LISTED]
    ]
    if len(missing) > _MOST_LISTED:
        faults.append(Fault(f"{len(missing) - _MOST_LISTED:,} more were not found."))
    if missing:
        faults.append(Fault(lookup.failure or _how_to_place(_order_ids(tables)[missing[0]])))
    return with_matches(tables, matches), faults


def _with_depots(tables: DayTables, sources: Sources, monitor: Monitor) -> DayTables:
    addresses, depots = unlocated_depots(tables), depot_rows(tables)
    if not addresses:
        return tables
    lookup = look_up(addresses.values(), sources, tables.depot, monitor)
    places, faults = {}, []
    for row, address in addresses.items():
        match, subject = lookup.matches[address], f"{depots[row].title} has the address {quoted(address)}"
        if match.place is None:
            advice = _how_to_place(depots[row].id) if len(tables.depot_table) else "Give --depot LAT,LON."
            cause = f"{subject}, which was not found. {lookup.failure or match.doubt} {advice}"
            faults.append(_fault(tables, "depots", row, cause) if len(tables.depot_table) else Fault(cause))
            continue
        if match.doubt:
            _say(f"Warning: {subject}, which is doubtful. {match.doubt} Placed at {quoted(match.label)}.")
        places[row] = match.place
    if faults:
        raise InputError(faults[:_MOST_LISTED])
    return with_depot_places(tables, places)


def _with_given_places(tables: DayTables, flags: list[str]) -> DayTables:
    depots, order_addresses = depot_rows(tables), tables.order_table.column("address")
    order_row = {id: row for row, id in enumerate(_order_ids(tables))}
    depot_row = {depot.id: row for row, depot in depots.items()}
    order_places, depot_places, forgotten = {}, {}, []
    for flag in flags:
        id, _, where = (part.strip() for part in flag.rpartition("="))
        if id not in order_row and id not in depot_row:
            raise InputError(f"--place takes ID=LAT,LON, and no order or depot has the id {quoted(id or flag)}.")
        if where == "forget":
            forgotten.append(order_addresses[order_row[id]] if id in order_row else depots[depot_row[id]].address)
        elif id in order_row:
            order_places[order_row[id]] = _given_place(where, tables.geographic)
        else:
            depot_places[depot_row[id]] = _given_place(where, tables.geographic)
    if forgotten:
        book.forget(forgotten)
    tables = correct_depots(tables, depot_places)
    return correct(tables, order_places) if order_places else tables


def _given_place(text: str, geographic: bool) -> Point:
    try:
        lat, lon = parse_point(text)
    except ValueError as error:
        raise InputError(f"--place: {error}") from None
    if geographic and not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(f"--place: {quoted(text)} is not a latitude and a longitude, in that order.")
    return lat, lon


def _how_to_place(id: str) -> str:
    return f"Correct the address, or give its place once, as in --place {quote_argument(f'{id}=LAT,LON')}."


def _order_ids(tables: DayTables) -> list[str]:
    return [id or str(row + 1) for row, id in enumerate(tables.order_table.column("id"))]


def _fault(tables: DayTables, name: TableName, row: int, cause: str) -> Fault:
    origin = tables.table(name).origin
    if origin is None:
        return Fault(cause, name, row + 1, "address")
    return Fault(cause, origin.source, origin.rows[row], origin.headers.get("address", "address"))


def _say(line: str) -> None:
    clear_progress()
    say(line)
