"""Windows, shifts, breaks, overtime and rush hours that contradict themselves or each other."""

import math
from collections.abc import Collection, Mapping

from solver.inputs.tables.cells import clock_cell
from solver.inputs.tables.columns import TableName
from solver.inputs.tables.findings import Findings
from solver.inputs.tables.fixes import set_cells
from solver.inputs.tables.night_checks import (
    BREAK_SPAN,
    SECOND_WINDOW,
    SHIFT,
    WINDOW,
    Moves,
    check_night_times,
    move_to_next_day,
)
from solver.inputs.tables.rows import Rows
from solver.inputs.tables.shifts import LONGEST_LIKELY_MIN
from solver.model.clock import MINUTES_A_DAY

_AFTER_MIDNIGHT = "For a time after midnight, write 25:30 instead of 01:30."


def check_times(
    found: Findings, orders: Rows, vehicles: Rows, rush_hours: Rows, fleet: Mapping[int, list[str]]
) -> None:
    """Also moves each end that is before its start to the next day. `fleet` holds each row's vehicles."""
    _close_spans(found, "orders", orders, *WINDOW)
    _close_spans(found, "orders", orders, *SECOND_WINDOW)
    _close_spans(found, "vehicles", vehicles, *SHIFT)
    _close_spans(found, "vehicles", vehicles, *BREAK_SPAN)
    _close_spans(found, "rush_hours", rush_hours, "from_min", "to_min")
    sound_orders, sound_vehicles = found.sound("orders", orders), found.sound("vehicles", vehicles)
    _check_rush_hours(found, found.sound("rush_hours", rush_hours))
    # A rush hour can be moved clear of the others only once all of them are sound.
    sound_rush = rush_hours if found.sound("rush_hours", rush_hours) == rush_hours else {}
    moves, breaks = check_night_times(found, sound_orders, sound_vehicles, sound_rush, fleet)
    _check_second_windows(found, sound_orders, moves)
    # What the move to the next day would settle needs no second warning.
    meant = {index: row | moves[index] if index in moves else row for index, row in orders.items()}
    _check_ready_times(found, meant)
    _check_breaks(found, sound_vehicles, breaks)
    _check_overtime(found, found.sound("vehicles", vehicles))
    if vehicles:
        _check_windows_against_shifts(found, meant, vehicles)


def _close_spans(found: Findings, table: TableName, rows: Rows, start: str, end: str) -> None:
    distant = []
    for index, row in rows.items():
        opens, closes = row.get(start, 0.0), row.get(end, math.inf)
        if closes < opens:
            row[end] = closes + MINUTES_A_DAY
            if row[end] < opens:
                found.fault(f"{_span(opens, closes)} ends more than a day before it starts.", table, index, end)
            elif row[end] - opens > LONGEST_LIKELY_MIN and closes > 0:
                cause = f"{_span(opens, closes)} ends on the next day. Are the two the right way round?"
                found.warn(cause, table, index, end)
        if max(opens, row.get(end, 0)) > 2 * MINUTES_A_DAY:
            distant.append(index)
    if distant:
        found.warn(f"A time in {found.rows_in_words(table, distant)} is past 48:00, two days on.", table)


def _check_second_windows(found: Findings, orders: Rows, moves: Moves) -> None:
    next_day = move_to_next_day("orders", moves)
    for index, row in orders.items():
        if "window2_start" not in row:
            if "window2_end" in row:
                found.fault("The second window has an end but no start.", "orders", index, "window2_start")
        elif "window_end" not in row:
            found.fault("There is a second window, so the first needs an end.", "orders", index, "window_end")
        elif row["window2_start"] < row["window_end"]:
            first = row.get("window_start", 0.0), row["window_end"]
            second = row["window2_start"], row.get("window2_end", math.inf)
            if "window2_start" in moves.get(index, ()):
                cause = f"The second window, {_span(*second)}, opens before the first is over. {_AFTER_MIDNIGHT}"
                found.fault(cause, "orders", index, "window2_start", next_day)
                continue
            if second[1] <= first[0]:
                cause = f"The second window, {_span(*second)}, is before the first, {_span(*first)}. {_AFTER_MIDNIGHT}"
                label, times = "Swap the windows", (*second, *first)
            else:
                cause = f"The second window, {_span(*second)}, overlaps the first, {_span(*first)}."
                label, times = "Make them one window", (min(*first, *second), max(*first, *second), math.inf, math.inf)
            cells = {(index, key): clock_cell(time) for key, time in zip(WINDOW + SECOND_WINDOW, times, strict=True)}
            found.fault(cause, "orders", index, "window2_start", set_cells(label, "orders", cells))


def _check_ready_times(found: Findings, orders: Rows) -> None:
    if early := [index for index, row in orders.items() if row.get("ready_at", 0) > _last_close(row)]:
        cause = f"The goods are not ready until the window has closed, in {found.rows_in_words('orders', early)}."
        found.warn(cause, "orders", None, "ready_at")


def _check_breaks(found: Findings, vehicles: Rows, asked_about: Collection[int]) -> None:
    for index, row in vehicles.items():
        if "break_min" not in row and row.keys() & {*BREAK_SPAN, "break_after_h"}:
            cause = "It has a time for a break but no length, so it takes no break."
            found.warn(cause, "vehicles", index, "break_min")
        if not row.get("break_min"):
            continue
        if "break_from" in row and "break_until" not in row:
            cause = "The break has an earliest start, so it needs a latest start too."
            found.fault(cause, "vehicles", index, "break_until")
        elif "break_until" not in row and "break_after_h" not in row:
            cause = (
                "The break has a length, but no rule for when. Give the time in which it begins (break_from and"
                " break_until), or the most hours without a break (break_after_h)."
            )
            found.fault(cause, "vehicles", index, "break_min")
        elif row.get("break_until", math.inf) <= row.get("shift_start", 0) and index not in asked_about:
            cause = "The time for the break is over when the shift starts, so it is never taken."
            found.warn(cause, "vehicles", index, "break_until")


def _check_overtime(found: Findings, vehicles: Rows) -> None:
    for index, row in vehicles.items():
        if "overtime_after_h" in row and "overtime_per_hour" not in row:
            found.warn("Overtime has a start but no rate, so it costs nothing.", "vehicles", index, "overtime_per_hour")
        elif row.get("overtime_per_hour") and "overtime_after_h" not in row:
            cause = "Overtime has a rate, but no hours after which it starts, so it is never paid."
            found.warn(cause, "vehicles", index, "overtime_after_h")


def _check_rush_hours(found: Findings, rush_hours: Rows) -> None:
    latest = None  # of the spans so far, the row of the one that ends last
    for index, row in sorted(rush_hours.items(), key=lambda item: item[1]["from_min"]):
        span = _span(row["from_min"], row["to_min"])
        if row["from_min"] == row["to_min"]:
            found.fault(f"{span} has no length.", "rush_hours", index, "to_min")
        elif latest is not None and row["from_min"] < rush_hours[latest]["to_min"]:
            other = _span(rush_hours[latest]["from_min"], rush_hours[latest]["to_min"])
            cause = f"{span} overlaps {other} in {found.row_in_words('rush_hours', latest)}."
            found.fault(cause, "rush_hours", index, "from_min")
        if latest is None or row["to_min"] > rush_hours[latest]["to_min"]:
            latest = index


def _check_windows_against_shifts(found: Findings, orders: Rows, vehicles: Rows) -> None:
    closing = {index: row for index, row in orders.items() if _last_close(row) < math.inf}
    costs = found.tables.vehicle_table.column("late_cost_per_min")
    free = [index for index in vehicles if not costs[index]]
    if free and any(row.get("max_late_min") != 0 for row in closing.values()):
        rows = found.rows_in_words("vehicles", free)
        cause = f"Orders have windows, but being late costs nothing: no cost per late minute is given in {rows}."
        found.warn(cause, "vehicles", None, "late_cost_per_min")

    earliest = min(row.get("shift_start", 0.0) for row in vehicles.values())
    if missed := [index for index, row in closing.items() if _last_close(row) < earliest]:
        rows = found.rows_in_words("orders", missed)
        cause = f"The window in {rows} closes before the first shift starts at {clock_cell(earliest)}."
        found.warn(cause, "orders", None, "window_end")


def _last_close(order: dict[str, float]) -> float:
    return order.get("window2_end" if "window2_start" in order else "window_end", math.inf)


def _span(start: float, end: float) -> str:
    return f"{clock_cell(start)} to {clock_cell(end)}" if end < math.inf else f"from {clock_cell(start)}"
