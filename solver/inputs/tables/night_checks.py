"""Clock times that are written for the morning before a night shift, and are probably meant for its small hours.

Nothing is moved unasked: a saved day keeps its plans, and in a mixed fleet only the dispatcher knows.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import compress
from typing import Any

from solver.inputs.tables.cells import clock_cell
from solver.inputs.tables.columns import TableName
from solver.inputs.tables.day_tables import DayTables
from solver.inputs.tables.findings import Findings, Fix
from solver.inputs.tables.fixes import set_cells
from solver.inputs.tables.rows import Rows
from solver.inputs.tables.shifts import Shift, Span, a_day_later, as_meant, begins_next_day, joins_the_night, shift_of
from solver.model import Order, Vehicle
from solver.model.access import Access
from solver.model.clock import MINUTES_A_DAY

WINDOW = ("window_start", "window_end")
SECOND_WINDOW = ("window2_start", "window2_end")
SHIFT = ("shift_start", "shift_end")
BREAK_SPAN = ("break_from", "break_until")
_ORDER_CLOCKS = (*WINDOW, *SECOND_WINDOW, "ready_at")
_NEEDS = ("skills", "vehicle", "not_vehicle", "depot")
_FIX = "next-day"

Row = Mapping[str, Any]
Moves = dict[int, dict[str, float]]  # by row, the clock times that were probably meant, where they differ


def check_night_times(
    found: Findings, orders: Rows, vehicles: Rows, rush_hours: Rows, fleet: Mapping[int, list[str]]
) -> tuple[Moves, Moves]:
    """Gives what it has asked about, in the orders and in the vehicles. `fleet` holds each row's vehicles."""
    last_min = max((row[key] for row in orders.values() for key in _ORDER_CLOCKS if key in row), default=0.0)
    shifts = {index: shift_of(row, last_min) for index, row in vehicles.items() if fleet.get(index)}
    _check_first_morning(found, rush_hours, shifts.values())
    nights = {shift for shift in shifts.values() if shift.overnight}
    if not nights:
        return {}, {}

    joining = [index for index, shift in shifts.items() if joins_the_night(shift, nights)]
    starts = {index: _changes(vehicles[index], SHIFT, a_day_later(_span(vehicles[index], SHIFT))) for index in joining}
    _ask(found, "vehicles", vehicles, starts)
    shifts |= {index: shift_of(vehicles[index] | times, last_min) for index, times in starts.items()}

    breaks = {index: _break_moves(vehicles[index], shift) for index, shift in shifts.items()}
    breaks = {index: times for index, times in breaks.items() if times}
    _ask(found, "vehicles", vehicles, breaks)

    shifts_for = _shifts_by_needs(found.tables, vehicles, fleet, shifts)
    moves = {index: _order_moves(row, shifts_for(*map(row.get, _NEEDS))) for index, row in orders.items()}
    moves = {index: times for index, times in moves.items() if times}
    _ask(found, "orders", orders, moves)
    _check_rush_hours(found, rush_hours, shifts.values())
    return moves, breaks


def move_to_next_day(table: TableName, moves: Moves) -> Fix:
    cells = {(index, key): clock_cell(time) for index, times in moves.items() for key, time in times.items()}
    return set_cells("Move to the next day", table, cells, _FIX)


def _ask(found: Findings, table: TableName, rows: Rows, moves: Moves) -> None:
    if not moves:
        return
    index, times = next(iter(moves.items()))
    # Where two windows change places, the example is a time that does move.
    written = {rows[index][key]: key for key in times if key in rows[index]}
    early = next(time for time in written if time + MINUTES_A_DAY in times.values())
    cause = (
        f"The work runs past midnight, but {clock_cell(early)} in {found.row_in_words(table, index)} is read as the"
        f" morning before it. For the time after midnight, write {clock_cell(early + MINUTES_A_DAY)}."
    )
    if others := list(moves)[1:]:
        cause += f" There are such times in {found.rows_in_words(table, others)} too."
    found.warn(cause, table, None, written[early], move_to_next_day(table, moves))


def _span(row: Row, keys: tuple[str, str]) -> Span:
    return row.get(keys[0]), row.get(keys[1])


def _changes(row: Row, keys: Sequence[str], times: Sequence[float | None]) -> dict[str, float]:
    return {key: time for key, time in zip(keys, times, strict=True) if time is not None and time != row.get(key)}


def _break_moves(vehicle: Row, shift: Shift) -> dict[str, float]:
    if not vehicle.get("break_min") or "break_until" not in vehicle:
        return {}
    span = as_meant(_span(vehicle, BREAK_SPAN), [shift])
    # A day shift's lunch is no break for the night, on either day.
    return _changes(vehicle, BREAK_SPAN, span) if shift.meets(span) else {}


def _shifts_by_needs(
    tables: DayTables, vehicles: Rows, fleet: Mapping[int, list[str]], shifts: Mapping[int, Shift]
) -> Callable[..., list[Shift]]:
    """From an order's values in `_NEEDS` to the shifts of the vehicles that may serve it."""
    first_depot = next((tables.depot_table.ids()[index] for index in tables.depot_table.filled_rows()), "")
    working: dict[Shift, list[Vehicle]] = {}
    for index, shift in shifts.items():
        row = vehicles[index]
        model = Vehicle("", 0, 0, 0, skills=row.get("skills", frozenset()), depot=row.get("depot", first_depot))
        working.setdefault(shift, []).extend(replace(model, id=name, group=row["id"]) for name in fleet[index])

    access = Access([vehicle for alike in working.values() for vehicle in alike])
    shift_of_each = [shift for shift, alike in working.items() for _ in alike]

    @cache
    def shifts_for(*needs: Any) -> list[Shift]:
        # Without a table of depots, an order's depot is only a note.
        given = {key: need for key, need in zip(_NEEDS, needs, strict=True) if need and (first_depot or key != "depot")}
        order = Order("", (0, 0), **given)
        able = compress(shift_of_each, access.allowed(order).tolist())
        return list(dict.fromkeys(able) or working)

    return shifts_for


def _order_moves(order: Row, shifts: Sequence[Shift]) -> dict[str, float]:
    if order.keys().isdisjoint(_ORDER_CLOCKS):
        return {}
    windows = _windows_as_meant(order, shifts)
    moves = _changes(order, (WINDOW + SECOND_WINDOW)[: 2 * len(windows)], [time for span in windows for time in span])
    closes = windows[-1][1]
    # Goods for a window that is over by midnight must be ready before it.
    if "ready_at" in order and (closes is None or closes > MINUTES_A_DAY):
        on_duty = [shift for shift in shifts if any(map(shift.meets, windows))] or shifts
        if begins_next_day(order["ready_at"], on_duty):
            moves["ready_at"] = order["ready_at"] + MINUTES_A_DAY
    return moves


def _windows_as_meant(order: Row, shifts: Sequence[Shift]) -> list[Span]:
    """The earlier first."""
    written, second = _span(order, WINDOW), _span(order, SECOND_WINDOW)
    first = as_meant(written, shifts)
    if second[0] is None or first[1] is None or written[1] is None:
        return [first]
    # A second window that is written before the first cannot be for a day shift.
    second = as_meant(second, [one for one in shifts if one.overnight] if second[0] < (written[0] or 0) else shifts)
    if first == written or (second[0] or 0) >= first[1]:
        return [first, second]
    if second[1] is not None and second[1] <= (first[0] or MINUTES_A_DAY):
        return [second, (first[0] or MINUTES_A_DAY, first[1])]
    # The first, once moved, would lie within the second.
    return [written, second] if second == _span(order, SECOND_WINDOW) else [first, second]


def _check_rush_hours(found: Findings, rush_hours: Rows, shifts: Collection[Shift]) -> None:
    """One that also slows a day shift is repeated, and any other is moved."""
    moved: Moves = {}
    repeated: Rows = {}
    for index, row in rush_hours.items():
        later = row["from_min"] + MINUTES_A_DAY, row["to_min"] + MINUTES_A_DAY
        begins, ends = free = _free_part(*later, rush_hours)
        if begins < ends and any(begins < shift.night_ends and ends > shift.start for shift in shifts):
            if free == later and not any(shift.meets((row["from_min"], row["to_min"])) for shift in shifts):
                moved[index] = {"from_min": begins, "to_min": ends}
            else:
                repeated[index] = {"from_min": begins, "to_min": ends}
    _ask(found, "rush_hours", rush_hours, moved)
    if repeated:
        rows = found.rows_in_words("rush_hours", list(repeated))
        cause = f"The work runs past midnight, but the slow traffic in {rows} counts only on the first morning."
        found.warn(cause, "rush_hours", None, "from_min", _repeat("Repeat it on the next day", repeated))


def _check_first_morning(found: Findings, rush_hours: Rows, shifts: Collection[Shift]) -> None:
    """A rush hour through midnight also ends on the morning with which the day begins."""
    for index, row in rush_hours.items():
        if row["from_min"] < MINUTES_A_DAY < row["to_min"]:
            begins, ends = _free_part(0.0, row["to_min"] - MINUTES_A_DAY, rush_hours)
            early = [one for one in shifts if one.stated and one.meets((begins, ends))]
            if begins < ends and any(not joins_the_night(shift, shifts) for shift in early):
                cause = f"It ends on the next day, so it does not slow the shift from {clock_cell(early[0].start)}."
                fix = _repeat("Repeat it on the first morning", {index: {"from_min": begins, "to_min": ends}})
                found.warn(cause, "rush_hours", index, "to_min", fix)


def _free_part(begins: float, ends: float, rush_hours: Rows) -> tuple[float, float]:
    """The first stretch of this span that no rush hour covers. It has no length if there is none."""
    taken = sorted((row["from_min"], row["to_min"]) for row in rush_hours.values())
    for other_begins, other_ends in taken:
        if other_begins <= begins < other_ends:
            begins = other_ends
    return begins, min(ends, next((other for other, _ in taken if other > begins), math.inf))


def _repeat(label: str, spans: Moves) -> Fix:
    """Add a copy of each of these rows of rush hours, with its new times."""

    def repeat(tables: DayTables) -> DayTables:
        table = tables.rush_table
        records = table.records()
        copies = (records[at] | {key: clock_cell(time) for key, time in span.items()} for at, span in spans.items())
        rows = (*table.rows, *(tuple(copy.values()) for copy in copies))
        origin = table.origin and replace(
            table.origin, rows=(*table.origin.rows, *(table.origin.rows[at] for at in spans))
        )
        return tables.with_table("rush_hours", replace(table, rows=rows, origin=origin))

    return Fix(label, repeat, _FIX)
