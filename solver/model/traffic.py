"""Rush hours: spans of the clock in which driving advances more slowly. Leaving later never means arriving earlier."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from solver.model.columns import Column
from solver.model.errors import InputError

MAX_RUSH_HOURS = 96  # every quarter of an hour of a day


@dataclass(frozen=True)
class RushHour:
    from_min: Annotated[float, Column("From", "clock", "When the slow traffic begins.")]
    to_min: Annotated[float, Column("To", "clock", "When it ends.")]
    factor: Annotated[float, Column("Factor", "number", "At 1.5, driving takes 1.5 times as long.", least=1, most=100)]


class Traffic:
    """Free minutes are what a drive would take outside the rush hours."""

    def __init__(self, rush_hours: Iterable[RushHour]) -> None:
        self.spans = sorted((rush.from_min, rush.to_min, rush.factor) for rush in rush_hours)
        overlapping = any(one[1] > following[0] for one, following in pairwise(self.spans))
        if overlapping or not all(begins < ends and factor >= 1 for begins, ends, factor in self.spans):
            raise InputError("Rush hours must end after they begin, must not overlap, and need a factor of 1 or more.")
        if len(self.spans) > MAX_RUSH_HOURS:
            raise InputError(f"There are {len(self.spans):,} rush hours; the limit is {MAX_RUSH_HOURS}.")

    def arrival(self, leave_min: float, free_min: float) -> float:
        now = leave_min
        for begins, ends, factor in self.spans:
            if now + free_min <= begins:
                break
            if now < ends:
                free_min -= max(0.0, begins - now)
                now = max(now, begins)
                if now + free_min * factor <= ends:
                    return now + free_min * factor
                free_min -= (ends - now) / factor
                now = ends
        return now + free_min

    def departure(self, arrive_min: float, free_min: float) -> float:
        """The inverse of `arrival`."""
        now = arrive_min
        for begins, ends, factor in reversed(self.spans):
            if now - free_min >= ends:
                break
            if now > begins:
                free_min -= max(0.0, now - ends)
                now = min(now, ends)
                if now - free_min * factor >= begins:
                    return now - free_min * factor
                free_min -= (now - begins) / factor
                now = begins
        return now - free_min

    def progress(self, from_min: float, to_min: float) -> float:
        """The free minutes that driving through this span gets done."""
        free_min = to_min - from_min
        for begins, ends, factor in self.spans:
            free_min -= max(0.0, min(ends, to_min) - max(begins, from_min)) * (1 - 1 / factor)
        return free_min
