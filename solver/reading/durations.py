"""Lengths of time: `5`, `0:05`, `5 min`, `1h30`, `PT5M`."""

import re

from solver.model.clock import MINUTES_A_DAY
from solver.reading.grid import Exact
from solver.reading.log import Log
from solver.reading.numbers import Numbers
from solver.reading.roles import MINUTES, UNIT_OF
from solver.tables.cells import number_cell, plain_characters, quoted

_CLOCKED = re.compile(r"(?:0 days )?([0-9]{1,3}):([0-5]?[0-9])(?::([0-5]?[0-9](?:\.[0-9]+)?))?")
_PART = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,2})?) ?([^\W\d]*)\.? ?")


def read_durations(cells: list[str], header: str, role: str, unit: str, numbers: Numbers, log: Log) -> list[str]:
    """Minutes. A cell that is no length of time stays as it is."""
    values = numbers.values(cells, header)
    plain = {value[0] for value in values if value and not value[1] and value[0] > 0}
    size = MINUTES[unit] if unit else _plain_size(plain, header, role, log)
    if plain and unit and unit != "min":
        log.assumed.append(f"{quoted(header)} is converted from {unit} to minutes.")

    texts = {cell: plain_characters(cell).lower().strip("\"' ") for cell in set(cells)}
    clocked = {cell: found for cell, text in texts.items() if (found := _CLOCKED.fullmatch(text))}
    short = sorted(cell for cell, found in clocked.items() if not found[3] and (int(found[1]) or int(found[2])))
    form: str | None = "h:mm"
    if short:
        # Nobody unloads for five hours, and a spreadsheet takes a typed 5:00 for just that.
        long = max(int(clocked[cell][1]) for cell in short) >= 5
        choices = {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}
        if long or f"{role}-clock" in log.answers:
            form = log.ask(
                f"{role}-clock", f"{quoted(short[-1])} in {quoted(header)} can be read in two ways.", choices
            )
        elif not isinstance(short[0], Exact):
            log.assumed.append(f"{quoted(texts[short[0]])} in {quoted(header)} is read as hours and minutes.")

    def minutes(cell: str, value: tuple[float, str] | None) -> float | None:
        if value and not value[1]:
            return None if size is None else value[0] * size
        if found := clocked.get(cell):
            total = int(found[1]) * 60 + int(found[2]) + float(found[3] or 0) / 60
            return total if found[3] or form == "h:mm" else total / 60 if form else None
        return _spelt_out(texts[cell])

    digits = 2 if size == MINUTES_A_DAY else 9  # a fraction of a day is seldom written in full
    lengths = map(minutes, cells, values)
    return [
        cell
        if length is None
        else number_cell(length if size == 1 and ":" not in cell else round(length, digits)) or cell
        for cell, length in zip(cells, lengths, strict=True)
    ]


def _plain_size(values: set[float], header: str, role: str, log: Log) -> float | None:
    """Plain numbers are minutes, unless their size says otherwise."""
    if not values:
        return 1.0
    like_seconds = min(values) >= 120 or (max(values) >= 300 and all(value % 30 == 0 for value in values))
    likely: str | None
    if max(values) < 0.09:
        likely = "days"
    elif role == "service_min" and (like_seconds or max(values) < 1):
        likely = None
    elif role in log.answers:
        likely = "minutes"
    else:
        return 1.0
    choices = {"minutes": "Minutes", "seconds": "Seconds", "hours": "Hours", "days": "Fractions of a day"}
    chosen = log.ask(role, f"{quoted(header)} holds numbers such as {max(values):g}. In what unit?", choices, likely)
    return {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0, "days": MINUTES_A_DAY, None: None}[chosen]


def _spelt_out(text: str) -> float | None:
    text = text.removeprefix("pt")
    if not text or len(text) > 40 or _PART.sub("", text):
        return None
    total, last = 0.0, ""
    for number, word in _PART.findall(text):
        unit = "min" if word == "m" or (not word and last == "h") else UNIT_OF.get(word, "")
        if unit not in MINUTES:
            return None
        total, last = total + float(number.replace(",", ".")) * MINUTES[unit], unit
    return round(total, 9)
