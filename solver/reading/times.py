"""Windows and shifts: clock times in their many spellings, plain numbers, and both ends in one cell."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from solver.model.clock import MINUTES_A_DAY
from solver.reading.dates import from_serial, read_dates, split_dates
from solver.reading.log import Log, listed
from solver.tables.cells import clock_cell, parse_clock, plain_characters, quoted

_PLAIN = re.compile(r"[0-9]{1,9}(?:[.,][0-9]+)?(?:e[-+]?[0-9]{1,2})?")
_ZONE = re.compile(r"(?<=:[0-9]{2})(?:\.[0-9]+)? ?(z|utc|gmt|[-+][0-9]{2}:?[0-9]{2}|\+[0-9]{2})$")
_OPEN = re.compile(r"any ?(time)?|all ?day|open|flexible|24 ?h|24/7|toute la journée|ganztägig|todo el día|全天|不限")
_FROM = re.compile(
    r"(?:after|from|not before|ab|nach|après|dès|à partir de|desde|después de|>=?|≥) ?(.+)|(.+?)(?:[以之]?后|起|\+)"
)
_UNTIL = re.compile(r"(?:before|by|until|till|bis|vor|avant|jusqu'à|hasta|antes de|<=?|≤) ?(.+)|(.+?)[以之]?前")
_LEAD_IN = re.compile(r"^(?:between|from|von|zwischen|entre|de|desde) ")
_BETWEEN = (re.compile(r"-+|~|\.\.|至|到| (?:to|and|until|till|bis|und|à|a|et|y|hasta) "), re.compile(r"[;/]|, ?| "))
_PLAIN_FORMS = {
    "hours": "Hours of the day",
    "minutes": "Minutes of the day",
    "seconds": "Seconds of the day",
    "hhmm": "Hours and minutes run together",
    "hh.mm": "Hours, a point, then minutes",
    "fraction": "Fractions of a day",
}


class _Time(NamedTuple):
    """One end of a span: minutes after midnight, or a plain number whose form is not known yet."""

    date: str = ""
    minutes: float | None = None
    plain: str = ""
    zone: str = ""


_BLANK = _Time()


@dataclass(frozen=True)
class Spans:
    starts: list[str]
    ends: list[str]
    dates: list[datetime.date | None]


def looks_like_time(cell: str, both_ends: bool) -> bool:
    if both_ends:
        return len(_span(cell) or ()) == 2
    time = _time(cell)
    return time is not None and (time.minutes is not None or bool(time.plain))


def read_spans(columns: Mapping[str, tuple[str, str, list[str]]], rows: int, log: Log) -> Spans:
    """`columns` holds the header, unit and cells of "start", "end" or "both". A cell that is no time stays as it is."""
    headers = [header for header, _, _ in columns.values()]
    if "both" in columns:
        columns = dict.fromkeys(("start", "end"), columns["both"])
        starts, ends = _split_spans(columns["start"][2], headers[0], log)
    else:
        columns = {side: columns.get(side, ("", "", [""] * rows)) for side in ("start", "end")}
        starts, ends = ([_time(_dated(cell)) for cell in cells] for _, _, cells in columns.values())
    times = {time for time in (*starts, *ends) if time}
    dates = read_dates((time.date for time in times), log)
    zones = {time.zone for time in times} - {""}
    if zones:
        doubt = len(zones) > 1 or zones & {"z", "utc", "gmt"}
        note = f"Times are taken as written; their time zone ({', '.join(sorted(zones)).upper()}) is not applied."
        (log.warnings if doubt else log.assumed).append(note)

    units = [unit for _, unit, _ in columns.values()]
    plain = sorted({time.plain for time in times} - {""}, key=_number)
    forms = [{"h": "hours", "min": "minutes", "s": "seconds"}.get(unit or max(units)) for unit in units]
    if plain and not any(forms):
        forms = [_ask_form(plain, headers, log)] * 2
    elif plain:
        log.assumed.append(f"Plain numbers in {listed(headers)} are {forms[0]} of the day, as the header says.")

    def cell(time: _Time | None, written: str, form: str | None, days_on: int) -> str:
        if time is None or (time.date and time.date not in dates) or days_on < 0:
            return written
        minutes = _minutes(time.plain, form) if time.plain else time.minutes
        if minutes is None:
            return written if time.plain else ""
        return clock_cell(minutes + days_on * MINUTES_A_DAY)

    spans = Spans([], [], [])
    for start, end, first, second in zip(starts, ends, columns["start"][2], columns["end"][2], strict=True):
        opens, closes = dates.get(start.date if start else ""), dates.get(end.date if end else "")
        spans.starts.append(cell(start, first, forms[0], 0))
        spans.ends.append(cell(end, second, forms[1], (closes - opens).days if opens and closes else 0))
        spans.dates.append(opens or closes)
    return spans


def _split_spans(cells: list[str], header: str, log: Log) -> tuple[list[_Time | None], list[_Time | None]]:
    spans = [_span(cell) for cell in cells]
    lone = next((cell for cell, span in zip(cells, spans, strict=True) if span and len(span) == 1), None)
    choices = {"end": "The latest time", "start": "The earliest time", "both": "The exact time"}
    side = lone and log.ask("single-time", f"{quoted(lone)} in {quoted(header)} is one time, not two.", choices)
    starts = [span and (span[0] if len(span) == 2 or side != "end" else _BLANK) for span in spans]
    ends = [span[-1] if span and (len(span) == 2 or side != "start") else _BLANK for span in spans]
    return [start or None for start in starts], list(ends)


def _dated(cell: str) -> str:
    # A whole number of that size is more likely seconds than a date.
    return from_serial(cell) if len(cell) > 6 and cell[5:].strip(".,0") else cell


@lru_cache(maxsize=4096)
def _time(cell: str) -> _Time | None:
    dates, rest = split_dates(cell.strip("\"' "))
    if len(dates) > 1:
        return None
    date, zone, text = "".join(dates), "", plain_characters(rest).lower().strip()
    # Without a date, the "-12:00" of "08:00-12:00" is an end and not a time zone.
    if (found := _ZONE.search(text)) and (date or found[1][0] != "-"):
        zone, text = found[1], text[: found.start()]
    if not text or (_OPEN.fullmatch(text) and text[0] != "2"):  # as one end, 24h is midnight
        return _Time(date)
    if _PLAIN.fullmatch(text):
        return _Time(date, plain=text)
    try:
        return _Time(date, parse_clock(text), zone=zone)
    except ValueError:
        return None


@lru_cache(maxsize=4096)
def _span(cell: str) -> tuple[_Time, ...] | None:
    """A cell's two ends, or its one time if it does not say which end that is."""
    if len(cell) > 120:
        return None
    dates, rest = split_dates(cell)
    text = " ".join(plain_characters(rest).lower().strip("[](){}【】\"' ").split())
    ends = _ends(text, commas=rest[:1] in "[(（【{" or ":" in text or ", " in text)
    if ends and dates:
        return tuple(time._replace(date=date) for time, date in zip(ends, (dates[0], dates[-1]), strict=False))
    return ends


def _ends(text: str, commas: bool) -> tuple[_Time, ...] | None:
    if not text or _OPEN.fullmatch(text):
        return _BLANK, _BLANK
    span = _LEAD_IN.sub("", text)
    for separators in _BETWEEN:
        for found in separators.finditer(span):
            if found[0] == "," and not commas:
                continue
            before, after = span[: found.start()].strip(), span[found.end() :].strip()
            start, end = _time(before), _time(after)
            if start and end:
                return _share_afternoon(before, after, start, end), end
    for pattern, opens in ((_FROM, True), (_UNTIL, False)):
        if (words := pattern.fullmatch(text)) and (time := _time(words[1] or words[2])):
            return (time, _BLANK) if opens else (_BLANK, time)
    lone = _time(text)
    return lone and (lone,)


def _share_afternoon(before: str, after: str, start: _Time, end: _Time) -> _Time:
    """In `1-3pm` the start is in the afternoon too; in `9-3pm` it cannot be."""
    if re.search(r"p\.? ?m?\.?$", after) and re.fullmatch(r"[0-9:.]+", before):
        for half in ("pm", "am"):
            shared = _time(f"{before} {half}")
            if shared and shared.minutes is not None and shared.minutes <= (end.minutes or 0):
                return shared
    return start


def _ask_form(plain: list[str], headers: list[str], log: Log) -> str | None:
    example = next((text for text in plain if _number(text) % 1), next((t for t in plain if _number(t)), plain[0]))
    choices = {
        form: f"{words} ({example} is {clock_cell(minutes)})"
        for form, words in _PLAIN_FORMS.items()
        if (minutes := _minutes(example, form)) is not None
    }
    likely = _likely_form(plain)
    text = f"Times in {listed(headers)} are plain numbers."
    return log.ask(
        "times", text, choices or {"minutes": _PLAIN_FORMS["minutes"]}, likely if likely in choices else None
    )


def _likely_form(plain: list[str]) -> str | None:
    values = [_number(text) for text in plain]
    most, hundredths = values[-1], {round(value % 1 * 100, 6) for value in values} - {0}
    if hundredths and most < 1.5:
        return "fraction"
    if most <= 36:
        if hundredths and hundredths <= {15, 30, 45}:
            return "hh.mm"
        return None if hundredths - {25, 50, 75} and all(h < 60 and h % 5 == 0 for h in hundredths) else "hours"
    if most > 2 * MINUTES_A_DAY:
        return "seconds" if most > 10_000 and all(value % 60 in (0, 59) for value in values) else "minutes"
    if any(_minutes(text, "hhmm") is None or 0 < value < 100 for text, value in zip(plain, values, strict=True)):
        # 9 beside 1300 is neither nine minutes past midnight nor clearly nine o'clock.
        return None if 0 < values[0] <= 24 and all(v <= 24 or v % 100 in (0, 30) for v in values) else "minutes"
    if most > MINUTES_A_DAY or any(len(text) == 4 and text[0] == "0" for text in plain):
        return "hhmm"
    round_clock, round_minutes = all(v % 100 % 15 == 0 for v in values), all(v % 15 == 0 for v in values)
    return None if round_clock == round_minutes else "hhmm" if round_clock else "minutes"


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _minutes(text: str, form: str | None) -> float | None:
    value = _number(text)
    if form in ("hhmm", "hh.mm"):
        digits = round(value * 100, 6) if form == "hh.mm" else value
        hours, minutes = divmod(digits, 100)
        return hours * 60 + minutes if minutes < 60 and digits.is_integer() and hours <= 48 else None
    sizes = {"hours": 60, "minutes": 1, "seconds": 1 / 60, "fraction": MINUTES_A_DAY}
    most = 2 * MINUTES_A_DAY if form == "fraction" else 168 * 60
    return value * sizes[form] if form in sizes and value * sizes[form] <= most else None
