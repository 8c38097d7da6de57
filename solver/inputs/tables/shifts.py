"""The hours in which the fleet works, and whether a clock time suits them better on the next day."""

import math
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from solver.model.clock import MINUTES_A_DAY

LONGEST_LIKELY_MIN = 16 * 60  # of a shift or a window
_USUAL_SHIFT_MIN = 8 * 60
# A shift with no end is taken to last until the morning if it starts in the evening, or after noon on a day whose
# orders run past midnight.
_NOON_MIN = 12 * 60
_EVENING_MIN = 16 * 60
_MORNING_MIN = MINUTES_A_DAY + 7 * 60

Span = tuple[float | None, float | None]  # a start and an end; None for a blank cell


class Shift(NamedTuple):
    start: float
    end: float  # where the table gives none, the likely end of a night's work; otherwise infinite
    stated: bool  # whether the table gives its start

    @property
    def overnight(self) -> bool:
        return self.stated and MINUTES_A_DAY < self.end < math.inf

    @property
    def night_ends(self) -> float:
        """On a shift of several days, a morning's time is more likely just before its start than a day later."""
        return min(self.end, self.start + LONGEST_LIKELY_MIN) if self.overnight else 0.0

    def meets(self, span: Span) -> bool:
        opens, closes = span
        return (opens or 0.0) < self.end and (closes is None or closes > self.start)


def shift_of(vehicle: Mapping[str, Any], last_order_min: float) -> Shift:
    """`last_order_min` is the latest time that any order names."""
    start, end = vehicle.get("shift_start", 0.0), vehicle.get("shift_end", math.inf)
    if math.isinf(end) and (start >= _EVENING_MIN or (start >= _NOON_MIN and last_order_min > MINUTES_A_DAY)):
        end = max(_MORNING_MIN, start + _USUAL_SHIFT_MIN, last_order_min)
    return Shift(start, end, "shift_start" in vehicle)


def joins_the_night(shift: Shift, fleet: Collection[Shift]) -> bool:
    """Whether half of it or more, a day later, falls within a shift that runs past midnight."""
    if shift.overnight or (not shift.stated and math.isinf(shift.end)):
        return False
    length = _USUAL_SHIFT_MIN if math.isinf(shift.end) else shift.end - shift.start
    return any(shift.start + length / 2 + MINUTES_A_DAY <= other.night_ends for other in fleet)


def begins_next_day(minute: float, shifts: Collection[Shift]) -> bool:
    """For an earliest time: as written it holds nobody back, and a day later it falls in the night's work."""
    in_the_night = any(minute + MINUTES_A_DAY < shift.night_ends for shift in shifts)
    return in_the_night and all(minute < shift.start for shift in shifts if shift.stated)


def as_meant(span: Span, shifts: Collection[Shift]) -> Span:
    """A window or a break's span, with each end on the day that suits these shifts."""
    opens, closes = span
    if closes is not None and _is_over_too_soon(opens or 0.0, closes, shifts):
        return a_day_later(span)
    if opens is not None and begins_next_day(opens, shifts):
        later = opens + MINUTES_A_DAY
        if closes is None or 0 < closes - later <= LONGEST_LIKELY_MIN:
            return later, closes
    return span


def a_day_later(span: Span) -> Span:
    opens, closes = (None if minute is None else minute + MINUTES_A_DAY for minute in span)
    return opens, closes


def _is_over_too_soon(opens: float, closes: float, shifts: Collection[Shift]) -> bool:
    nights = [shift for shift in shifts if shift.overnight]
    if not nights or closes >= MINUTES_A_DAY or any(closes > shift.start for shift in shifts if shift.stated):
        return False
    too_late = opens + MINUTES_A_DAY - max(shift.end for shift in nights)
    # It may miss the night's work on both days. With no day shift to take it, the nearer day is meant.
    return too_late < 0 or (len(nights) == len(shifts) and too_late < min(shift.start for shift in nights) - closes)
