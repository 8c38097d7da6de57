"""A table of events, with the columns time, vehicle, event and order, and an optional note."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from solver.inputs.reading.grid import Grid, Row
from solver.inputs.reading.limits import read_bytes
from solver.inputs.reading.log import Log
from solver.inputs.reading.sources import read_grid
from solver.inputs.tables.cells import parse_clock, quoted
from solver.model import Event, EventKind, Fault, InputError

T = TypeVar("T")
COLUMNS = ("time", "vehicle", "event", "order", "note")
_REQUIRED = COLUMNS[:3]
_HEADER_WITHIN = 20  # rows from the top


def read_events(path: str | Path) -> tuple[Event, ...]:
    """Raises InputError, which names the file, the row and the column."""
    return tuple(read_event_rows(path).values())


def read_event_rows(path: str | Path) -> dict[int, Event]:
    """By the number of their rows."""
    source = str(path)
    log = Log(source)
    try:
        grid = read_grid(read_bytes(path), lambda sheet: _header_at(sheet) is not None, log)
    except InputError as error:
        raise InputError(Fault(fault.cause, source) for fault in error.faults) from error
    if not grid.rows and log.questions:
        raise InputError(Fault("Several of its sheets may hold the events. Keep one, or save it as CSV.", source))
    if (top := _header_at(grid)) is None:
        raise InputError(Fault(f"A table of events needs the headers {', '.join(COLUMNS[:4])}.", source))
    headers = _names(grid.rows[top])
    if twice := [name for name in COLUMNS if headers.count(name) > 1]:
        raise InputError(Fault("Two columns have this header.", source, grid.rows[top].number, twice[0]))
    events, faults = {}, []
    for row in grid.rows[top + 1 :]:
        cells = dict.fromkeys(COLUMNS, "") | dict(zip(headers, (cell.strip() for cell in row.cells), strict=False))
        if _names(row) == headers or not any(cells[name] for name in COLUMNS):
            continue
        try:
            events[row.number] = _event(cells)
        except InputError as error:
            faults += [Fault(fault.cause, source, row.number, fault.column or "order") for fault in error.faults]
    if faults:
        raise InputError(faults)
    return events


def _names(row: Row) -> list[str]:
    return [cell.strip().casefold() for cell in row.cells]


def _header_at(grid: Grid) -> int | None:
    return next((at for at, row in enumerate(grid.rows[:_HEADER_WITHIN]) if set(_REQUIRED) <= set(_names(row))), None)


def _event(cells: dict[str, str]) -> Event:
    time_min, vehicle = _parsed(cells, "time", parse_clock), _parsed(cells, "vehicle", str)
    return Event(time_min, vehicle, _parsed(cells, "event", _kind), cells["order"], cells["note"])


def _parsed(cells: dict[str, str], column: str, parse: Callable[[str], T]) -> T:
    try:
        if not cells[column]:
            raise ValueError("It is blank.")
        return parse(cells[column])
    except ValueError as error:
        raise InputError(Fault(str(error), column=column)) from error


def _kind(text: str) -> EventKind:
    if text.casefold() not in tuple(EventKind):
        raise ValueError(f"{quoted(text)} is no event. Write one of {', '.join(EventKind)}.")
    return EventKind(text.casefold())
