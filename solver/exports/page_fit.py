"""Choosing the roomiest print style in which a route fits on one page. The sizes follow `driver_sheets.css`."""

import math
from typing import NamedTuple

from solver.exports.itinerary import Call, trips_of
from solver.exports.wording import conditions
from solver.model import Day, Schedule

_PAGE_MM = 250  # within the margins of US Letter, which is shorter than A4, with a little to spare
_PICTURE_MM = 58


class _Style(NamedTuple):
    classes: str
    line_mm: float
    padding_mm: float  # of a row
    loading_columns: int
    letters_a_line: int | None  # None where an address and notes get lines of their own


_STYLES = (
    _Style("roomy", 4.4, 3.5, 2, None),
    _Style("dense", 4.2, 2.0, 2, 70),
    _Style("dense densest", 3.7, 1.3, 3, 80),
)


def print_style(day: Day, schedule: Schedule) -> str:
    return next((style for style in _STYLES if _height_mm(day, schedule, style) <= _PAGE_MM), _STYLES[-1]).classes


def _height_mm(day: Day, schedule: Schedule, style: _Style) -> float:
    trips = trips_of(schedule)
    head_lines = 5 + (2 + len(schedule.faults) if schedule.faults else 0)
    loading_lines = sum(2 + 1.05 * math.ceil(len(trip.calls) / style.loading_columns) for trip in trips)
    rows = [1] * (2 + len(trips) + len(schedule.breaks)) + [
        _lines(day, call, style) for trip in trips for call in trip.calls
    ]
    top = max(_PICTURE_MM, (head_lines + loading_lines) * style.line_mm)
    return top + sum(rows) * style.line_mm + len(rows) * style.padding_mm


def _lines(day: Day, call: Call, style: _Style) -> int:
    _, order, stop = call
    rules = conditions(day, order)
    if style.letters_a_line is None:
        details = sum(math.ceil(len(text) / 65) for text in (order.address, rules, order.notes))
        return 1 + max(details, stop.late_min > 0 or stop.wait_min >= 1, order.window2_start < math.inf)
    place = len(order.address) or 16  # its coordinates stand in for it
    letters = len(order.name + order.id + order.phone + rules + order.notes) + place + 6
    return max(math.ceil(letters / style.letters_a_line), 1 + (order.window2_start < math.inf))
