"""From tables to a day, with every fault found on the way."""

import math
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from solver.model import Day, InputError, Order, Point, Vehicle
from solver.model.clock import MINUTES_A_DAY
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.tables.cells import clock_cell, number_cell, parse_cell, quoted
from solver.tables.columns import TableName, columns_of, place_columns
from solver.tables.day_tables import DayTables
from solver.tables.findings import Finding, Findings, Report
from solver.tables.fixes import remove_orders, set_cells
from solver.tables.place_checks import check_depot, check_places
from solver.tables.units import KILOGRAMS, scaled

Rows = dict[int, dict[str, Any]]  # by row, the values of the cells that are neither blank nor faulty


def build_day(tables: DayTables) -> Day:
    """The day that the tables describe. Raises InputError with all their faults."""
    report = check_tables(tables)
    if report.day is None:
        raise InputError(report.faults)
    return report.day


def check_tables(tables: DayTables) -> Report:
    found = Findings(tables)
    order_rows, vehicle_rows = _parse(found, "orders"), _parse(found, "vehicles")
    if not order_rows:
        found.fault("There are no orders. Add at least one.", "orders", topic="empty")
    if not vehicle_rows:
        found.fault("There are no vehicles. Add at least one.", "vehicles", topic="empty")
    if len(order_rows) > MAX_ORDERS:
        found.fault(f"There are {len(order_rows):,} orders; the limit is {MAX_ORDERS:,}.", "orders")

    _check_ids(found, "orders", [(index, row["id"]) for index, row in order_rows.items()])
    fleet = _fleet(found, vehicle_rows)
    _check_ids(found, "vehicles", fleet)
    _close_spans(found, "orders", order_rows, "window_start", "window_end")
    _close_spans(found, "vehicles", vehicle_rows, "shift_start", "shift_end")
    depot, places = check_depot(found), _places(found, order_rows)
    check_places(found, places, depot)
    if fleet:
        _check_pins(found, order_rows, [name for _, name in fleet])
        _check_windows(found, order_rows, vehicle_rows)
        _check_load_units(found, order_rows, vehicle_rows)

    day = None
    if not found.faults and depot:
        extra = tables.order_table.columns[len(columns_of("orders")) :]
        cells = [row[len(row) - len(extra) :] for row in tables.order_table.rows]
        orders = (
            Order(place=places[index], extra=dict(zip(extra, cells[index], strict=True)), **row)
            for index, row in order_rows.items()
        )
        vehicles = (replace(Vehicle(**vehicle_rows[index]), id=name) for index, name in fleet)
        day = Day(tuple(orders), tuple(vehicles), depot, tables.geographic)
    return Report(_in_order(found.faults), _in_order(found.warnings), day)


def _in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda one: (one.table or "", -1 if one.index is None else one.index)))


def _parse(found: Findings, name: TableName) -> Rows:
    table = found.tables.table(name)
    rows: Rows = {index: {"id": str(index + 1)} for index, row in enumerate(table.rows) if any(row)}
    for column in columns_of(name, found.tables.geographic):
        cells = table.column(column.name)
        if name == "orders" and column.required:
            # A latitude past the pole is judged with its longitude, since the two may be swapped.
            column = replace(column, least=-1e9, most=1e9)
        elif column.required and rows and not any(cells):
            found.fault(f"{column.label} is needed for every vehicle.", name, None, column.name)
            continue
        known: dict[str, Any] = {}
        for index, row in rows.items():
            if text := cells[index].strip():
                try:
                    if text not in known:
                        known[text] = parse_cell(column, text)
                    row[column.name] = known[text]
                except ValueError as error:
                    found.fault(str(error), name, index, column.name)
            elif column.required and name == "vehicles":
                found.fault(f"{column.label} is missing.", name, index, column.name)
    return rows


def _check_ids(found: Findings, table: TableName, ids: list[tuple[int, str]]) -> None:
    first: dict[str, int] = {}
    repeats = {index: name for index, name in ids if first.setdefault(name, index) != index}
    cells, taken = found.tables.table(table).column("id"), set(first)
    renamed: dict[tuple[int, str], str] = {}
    last: dict[str, int] = {}
    for index, name in repeats.items():
        base, number = cells[index] or name, last.get(name, 2)
        while f"{base} ({number})" in taken:
            number += 1
        last[name] = number
        renamed[index, "id"] = f"{base} ({number})"
        taken.add(renamed[index, "id"])
    fix = set_cells("Number the repeats", table, renamed, "number-ids")
    for index, name in repeats.items():
        cause = f"The id {quoted(name)} is repeated: {found.row_in_words(table, first[name])} has it too."
        if not cells[index] or not cells[first[name]]:
            cause += " A blank id stands for the row's place in the table."
        elif cells[index] != name or cells[first[name]] != name:
            cause += " A count names its vehicles id-1, id-2 and so on."
        found.fault(cause, table, index, "id", fix)


def _fleet(found: Findings, rows: Rows) -> list[tuple[int, str]]:
    """Each vehicle's row and id."""
    counts = {index: row.pop("count", 1) for index, row in rows.items()}
    total = sum(counts.values())
    if total > MAX_VEHICLES:
        found.fault(f"There are {total:,} vehicles; the limit is {MAX_VEHICLES:,}.", "vehicles")
        return []
    if rows and not total:
        found.fault("There are no vehicles: every count is 0.", "vehicles", None, "count")
    return [
        (index, rows[index]["id"] + (f"-{number}" if count > 1 else ""))
        for index, count in counts.items()
        for number in range(1, count + 1)
    ]


def _close_spans(found: Findings, table: TableName, rows: Rows, start: str, end: str) -> None:
    """Move an end before its start to the next day."""
    distant = []
    for index, row in rows.items():
        opens, closes = row.get(start, 0.0), row.get(end, math.inf)
        if closes < opens:
            row[end] = closes + MINUTES_A_DAY
            span = f"{clock_cell(opens)} to {clock_cell(closes)}"
            if row[end] < opens:
                found.fault(f"{span} ends more than a day before it starts.", table, index, end)
            elif row[end] - opens > 16 * 60 and closes > 0:
                found.warn(f"{span} ends on the next day. Are the two the right way round?", table, index, end)
        if max(opens, row.get(end, 0)) > 2 * MINUTES_A_DAY:
            distant.append(index)
    if distant:
        found.warn(f"A time in {found.rows_in_words(table, distant)} is past 48:00, two days on.", table)


def _places(found: Findings, rows: Rows) -> dict[int, Point]:
    first, second = columns = place_columns(found.tables.geographic)
    cells = [found.tables.order_table.column(column.name) for column in columns]
    unlocated = found.tables.unlocated()
    places, nowhere = {}, []
    for index, row in rows.items():
        a, b = row.pop(first.name, None), row.pop(second.name, None)
        if a is not None and b is not None:
            places[index] = (a, b)
        elif index not in unlocated:
            missing = [column for column, texts in zip(columns, cells, strict=True) if not texts[index].strip()]
            if len(missing) == 2:
                nowhere.append(index)
            elif missing:
                found.fault(f"{missing[0].label} is missing.", "orders", index, missing[0].name)
    if len(nowhere) == len(rows) > 1:
        found.fault("No order has coordinates (lat and lon, or x and y) or an address.", "orders")
    else:
        remove = remove_orders(nowhere)
        for index in nowhere:
            cause = f"It has no location. Give {first.name} and {second.name}, or an address."
            found.fault(cause, "orders", index, first.name, remove)
    if unlocated:
        who = "1 order has an address" if len(unlocated) == 1 else f"{len(unlocated):,} orders have addresses"
        cause = (
            f"{who} but no coordinates ({found.rows_in_words('orders', list(unlocated))}). Fill in lat and lon, or look"
            " the addresses up in a map extract or with a geocoder, on the Roads page."
        )
        found.fault(cause, "orders", topic="unlocated")
    if doubtful := [index for index, doubt in enumerate(found.tables.order_table.column("address_doubt")) if doubt]:
        cause = f"The place found for the address is doubtful in {found.rows_in_words('orders', doubtful)}."
        found.warn(f"{cause} Check it on the Roads page.", "orders", None, "address_doubt", topic="unlocated")
    return places


def _check_pins(found: Findings, orders: Rows, fleet: list[str]) -> None:
    known = set(fleet)
    nearest: dict[str, list[str]] = {}
    for index, row in orders.items():
        if (pin := row.get("vehicle")) and pin not in known:
            if pin not in nearest and len(nearest) < 20:
                alike = [name for name in fleet if name.lower() in (pin.lower(), f"{pin.lower()}-1")]
                nearest[pin] = alike[:1] or get_close_matches(pin, fleet, 1, 0.75)
            cause = f"There is no vehicle {quoted(pin)}."
            fixes = [set_cells("Let any vehicle serve it", "orders", {(index, "vehicle"): ""})]
            for name in nearest.get(pin, ()):
                cause += f" Is it {quoted(name)}?"
                fixes.insert(0, set_cells("Use that vehicle", "orders", {(index, "vehicle"): name}))
            found.fault(cause, "orders", index, "vehicle", *fixes)


def _check_windows(found: Findings, orders: Rows, vehicles: Rows) -> None:
    closing = {index: row for index, row in orders.items() if "window_end" in row}
    costs = found.tables.vehicle_table.column("late_cost_per_min")
    free = [index for index in vehicles if not costs[index]]
    if free and any(row.get("max_late_min") != 0 for row in closing.values()):
        rows = found.rows_in_words("vehicles", free)
        cause = f"Orders have windows, but being late costs nothing: no cost per late minute is given in {rows}."
        found.warn(cause, "vehicles", None, "late_cost_per_min")

    earliest = min(row.get("shift_start", 0.0) for row in vehicles.values())
    missed = [index for index, row in closing.items() if row["window_end"] < earliest]
    if not missed:
        return
    rows = found.rows_in_words("orders", missed)
    cause = f"The window in {rows} closes before the first shift starts at {clock_cell(earliest)}."
    latest = max(row.get("shift_end", math.inf) for row in vehicles.values())
    overnight = latest > MINUTES_A_DAY and (latest < math.inf or earliest >= 16 * 60)
    cells: dict[tuple[int, str], str] = {
        (index, key): clock_cell(closing[index][key] + MINUTES_A_DAY)
        for index in missed
        for key in ("window_start", "window_end")
        if overnight and key in closing[index]
    }
    if cells:
        cause += " For a time after midnight, write 25:30 instead of 01:30."
    fixes = [set_cells("Move to the next day", "orders", cells, "next-day")] if cells else []
    found.warn(cause, "orders", None, "window_end", *fixes)


def _check_load_units(found: Findings, orders: Rows, vehicles: Rows) -> None:
    """Where both files named their unit, the reader has converted. Otherwise the sizes are all there is to go by."""
    loads = {index: row["demand"] for index, row in orders.items() if row.get("demand")}
    largest = max(row.get("capacity", 0) for row in vehicles.values())
    if not loads or not largest:
        return
    too_large = sum(load > largest for load in loads.values())
    if too_large > len(loads) / 2 and max(loads.values()) <= 1000 * largest:
        cause = (
            f"Most loads are more than the largest vehicle carries ({number_cell(largest)}). Are the loads in kg and"
            " the capacities in tonnes? Both must be in one unit."
        )
        cells = {(index, "demand"): number_cell(scaled(load, 0.001)) for index, load in loads.items()}
        found.warn(cause, "orders", None, "demand", set_cells("Divide the loads by 1,000", "orders", cells, "kg-to-t"))
        return
    order_unit, fleet_unit = found.tables.order_table.load_unit, found.tables.vehicle_table.load_unit
    if (order_unit, fleet_unit) == ("kg", "") and largest <= 45 and sum(loads.values()) > largest * len(vehicles) * 3:
        cause = f"Loads are in kg, but the largest capacity is {number_cell(largest)}. Are the capacities in tonnes?"
        found.warn(cause, "orders", None, "demand")
    elif (order_unit, fleet_unit) == ("t", "") and largest >= 200:
        cause = f"Loads are in tonnes, but the largest capacity is {number_cell(largest)}. Are the capacities in kg?"
        cells = {(index, "demand"): number_cell(scaled(load, KILOGRAMS["t"])) for index, load in loads.items()}
        found.warn(
            cause, "orders", None, "demand", set_cells("Multiply the loads by 1,000", "orders", cells, "t-to-kg")
        )
