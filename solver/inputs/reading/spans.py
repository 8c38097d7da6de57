"""The columns of clock times: windows, shifts, breaks and the time at which goods are ready."""

import datetime
import re
from dataclasses import dataclass

from solver.inputs.reading.dates import read_dates
from solver.inputs.reading.draft import Draft
from solver.inputs.reading.grid import PastADay
from solver.inputs.reading.log import Log, listed
from solver.inputs.reading.looks import Look, looks_of
from solver.inputs.reading.plain_times import ask_form, plain_minutes
from solver.inputs.reading.roles import SPANS, SpanRoles, kind_of
from solver.inputs.reading.times import (
    BLANK,
    Time,
    among_words,
    day_part,
    looks_like_time,
    read_span,
    read_time,
    two_spans,
)
from solver.inputs.tables.cells import clock_cell, number_cell, parse_clock, quoted
from solver.inputs.tables.columns import TableName
from solver.model.clock import MINUTES_A_DAY

_FORM_OF_UNIT = {"h": "hours", "min": "minutes", "s": "seconds"}
_NEXT_MORNING_MIN = 30 * 60  # a night run may have a window from 25:00, but hardly one from 30:00
_LONGEST_BREAK_MIN = 90
_CLOCK_IN_TEXT = re.compile(r"[0-9](?:[:h][0-9]{2}| ?[ap]m\b)", re.IGNORECASE)
_MOST_REMARKS = 200  # that are searched for a first window


@dataclass
class _Clocks:
    """One column of times to be: a cell that is no time has None, and stays as it is written."""

    header: str
    unit: str
    written: list[str]
    times: list[Time | None]


def read_clocks(draft: Draft, table: TableName, log: Log) -> None:
    if table == "orders" and not draft.cells.keys() & set(SPANS[table][0]):
        _offer_noted_times(draft, log)
    if "window" in draft.cells and not draft.cells.keys() & {"window2", "window2_start", "window2_end"}:
        _part_second_windows(draft)
    if "window" in draft.cells:
        _read_day_parts(draft, log)
    columns: dict[str, _Clocks] = {}
    for span in SPANS[table]:
        _drop_hidden_days(draft, span, log)
        if span.both in draft.cells:
            columns |= _both_ends(draft, span, log)
    for role, cells in draft.cells.items():
        if kind_of(role, table) == "clock":
            columns[role] = _Clocks(draft.headers[role], draft.units[role], cells, list(map(read_time, cells)))
    if not columns:
        return

    times = {time for column in columns.values() for time in column.times if time}
    dates = read_dates((time.date for time in times), log)
    _note_zones({time.zone for time in times} - {""}, log)
    forms = _plain_forms(columns, log)
    days = _first_dates([columns[role] for role in SPANS[table][0][1:] if role in columns], dates, len(draft.numbers))
    for role, column in columns.items():
        rows = zip(column.times, column.written, days, strict=True)
        draft.cells[role] = [_cell(time, written, forms[role], dates, day, role) for time, written, day in rows]
        draft.headers[role] = column.header
    if any(days):
        draft.cells["date"] = [str(day or cell) for day, cell in zip(days, draft.column("date"), strict=True)]
    if {"break_from", "break_until"} <= columns.keys() and draft.headers["break_until"] != "break_until":
        _read_break_length(draft, log)


def _offer_noted_times(draft: Draft, log: Log) -> None:
    """A file with no column of windows may have a few among its remarks."""
    remarks = {draft.headers["notes"]: draft.cells["notes"]} if "notes" in draft.cells else {}
    remarks |= {header: cells for header, cells in draft.extra.items() if Look.TEXT in looks_of(cells)}
    for header, cells in remarks.items():
        timed = [cell for cell in dict.fromkeys(cells) if _CLOCK_IN_TEXT.search(cell)]
        example = next(filter(_is_window, timed[:_MOST_REMARKS]), None)
        if example and (header not in draft.extra or Look.SPAN not in looks_of(cells)):
            text = f"{quoted(header)} has times, as in {quoted(example)}."
            choices = {"note": "They are only remarks", "window": "Use them as windows"}
            if log.ask("noted-times", text, choices, "note", doubtful=True) == "window":
                windows = set(filter(_is_window, timed))
                draft.cells["window"] = [cell if cell in windows else "" for cell in cells]
                draft.headers["window"], draft.units["window"] = header, ""
            return


def _is_window(cell: str) -> bool:
    return looks_like_time(cell, both_ends=True)


def _part_second_windows(draft: Draft) -> None:
    """`9:00-12:00, 14:00-17:00` is two windows."""
    parts = {cell: pair for cell in set(draft.cells["window"]) if (pair := two_spans(cell))}
    if parts:
        pairs = [parts.get(cell, (cell, "")) for cell in draft.cells["window"]]
        draft.cells["window"] = [first for first, _ in pairs]
        draft.cells["window2"] = [second for _, second in pairs]
        draft.headers["window2"], draft.units["window2"] = draft.headers["window"], draft.units["window"]


def _read_day_parts(draft: Draft, log: Log) -> None:
    cells = draft.cells["window"]
    windows = {cell: window for cell in dict.fromkeys(cells) if (window := day_part(cell))}
    if windows:
        text = f"{quoted(draft.headers['window'])} names parts of the day, and not their hours."
        usual = ", ".join(f"{cell} is {window}" for cell, window in list(windows.items())[:3])
        chosen = log.ask("day-parts", text, {"usual": usual, "none": "They set no window"}, "usual", doubtful=True)
        draft.cells["window"] = [cell if cell not in windows else windows[cell] * (chosen == "usual") for cell in cells]


def _drop_hidden_days(draft: Draft, span: SpanRoles, log: Log) -> None:
    """A time cell may hold whole days that its sheet does not show. A night run means them; a day's run does not."""
    roles = [role for role in (span.start, span.end) if role in draft.cells]
    rows = {
        at: cells
        for at, row in enumerate(zip(*map(draft.column, roles), strict=True))
        if (cells := [*filter(None, row)])
    }
    past = {at: cells[0] for at, cells in rows.items() if all(isinstance(cell, PastADay) for cell in cells)}
    if not past:
        return
    latest = max(past.values(), key=parse_clock)
    by_day = parse_clock(latest) >= _NEXT_MORNING_MIN
    if not by_day and len(past) < len(rows):
        return
    shown = clock_cell(parse_clock(latest) % MINUTES_A_DAY)
    text = f"Time cells in {quoted(draft.headers[roles[0]])} are stored with whole days, which the sheet does not show."
    choices = {"shown": f"As the sheet shows them ({shown})", "stored": f"As they are stored ({latest})"}
    if log.ask("time-cells", text, choices, "shown" if by_day else "stored") == "shown":
        for role in roles:
            draft.cells[role] = [
                clock_cell(parse_clock(cell) % MINUTES_A_DAY) if cell and at in past else cell
                for at, cell in enumerate(draft.cells[role])
            ]


def _both_ends(draft: Draft, span: SpanRoles, log: Log) -> dict[str, _Clocks]:
    cells, header, unit = draft.cells.pop(span.both), draft.headers[span.both], draft.units[span.both]
    spans = list(map(read_span, cells))
    if worded := next((cell for cell in dict.fromkeys(cells) if among_words(cell)), None):
        log.assumed.append(f"Times in {quoted(header)} are taken from among words, as in {quoted(worded)}.")
    lone = next((cell for cell, ends in zip(cells, spans, strict=True) if ends and len(ends) == 1), None)
    choices = {"end": "The latest time", "start": "The earliest time", "both": "The exact time"}
    side = lone and log.ask("single-time", f"{quoted(lone)} in {quoted(header)} is one time, not two.", choices)
    starts = [(ends[0] if len(ends) == 2 or side != "end" else BLANK) if ends else None for ends in spans]
    closes = [ends[-1] if ends and (len(ends) == 2 or side != "start") else BLANK for ends in spans]
    return {span.start: _Clocks(header, unit, cells, starts), span.end: _Clocks(header, unit, cells, list(closes))}


def _note_zones(zones: set[str], log: Log) -> None:
    if zones:
        doubt = len(zones) > 1 or zones & {"z", "utc", "gmt"}
        note = f"Times are taken as written; their time zone ({', '.join(sorted(zones)).upper()}) is not applied."
        (log.warnings if doubt else log.assumed).append(note)


def _plain_forms(columns: dict[str, _Clocks], log: Log) -> dict[str, str | None]:
    """How each column's plain numbers are read: by its header's unit, by another's, or as the numbers suggest."""
    plain = {time.plain for column in columns.values() for time in column.times if time and time.plain}
    headers = list(dict.fromkeys(column.header for column in columns.values()))
    named = max(column.unit for column in columns.values())
    if plain and not named:
        return dict.fromkeys(columns, ask_form(plain, headers, log))
    if plain:
        log.assumed.append(
            f"Plain numbers in {listed(headers)} are {_FORM_OF_UNIT[named]} of the day, as the header says."
        )
    return {role: _FORM_OF_UNIT.get(column.unit or named) for role, column in columns.items()}


def _first_dates(columns: list[_Clocks], dates: dict[str, datetime.date], rows: int) -> list[datetime.date | None]:
    """The date on which each row's window or shift begins."""
    days: list[datetime.date | None] = [None] * rows
    for column in columns if dates else ():
        days = [day or dates.get(time.date if time else "") for day, time in zip(days, column.times, strict=True)]
    return days


def _cell(
    time: Time | None,
    written: str,
    form: str | None,
    dates: dict[str, datetime.date],
    day: datetime.date | None,
    role: str,
) -> str:
    if time is None or (time.date and time.date not in dates):
        return written
    days_on = (dates[time.date] - day).days if time.date and day else 0
    if days_on < 0:
        return "" if role == "ready_at" else written  # goods that were ready yesterday are ready
    minutes = plain_minutes(time.plain, form) if time.plain else time.minutes
    if minutes is None:
        return written if time.plain else ""
    return clock_cell(minutes + days_on * MINUTES_A_DAY)


def _read_break_length(draft: Draft, log: Log) -> None:
    """With no length given, `12:00-12:30` is the break itself, and not the span in which it begins."""
    lengths, latest = list(draft.column("break_min")), list(draft.cells["break_until"])
    for at, (start, end) in enumerate(zip(draft.cells["break_from"], latest, strict=True)):
        try:
            length = parse_clock(end) - parse_clock(start)
        except ValueError:
            continue
        if not lengths[at] and 0 < length <= _LONGEST_BREAK_MIN:
            lengths[at], latest[at] = number_cell(length), start
    if latest != draft.cells["break_until"]:
        draft.cells["break_min"], draft.cells["break_until"] = lengths, latest
        log.assumed.append("No length of a break is given, so it is taken to last from its first time to its second.")
