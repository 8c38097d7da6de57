"""Rush hours: spans of the clock in which driving advances more slowly. Leaving later never means arriving earlier.

Free minutes are what a drive would take outside the rush hours. The kernels compile these functions as they stand.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from solver.model.columns import Column
from solver.model.errors import InputError

MAX_RUSH_HOURS = 96  # every quarter of an hour of a day
_JUST_AFTER_MIN = 1e-6


@dataclass(frozen=True)
class RushHour:
    from_min: Annotated[float, Column("From", "clock", "When the slow traffic begins.")]
    to_min: Annotated[float, Column("To", "clock", "When it ends.")]
    factor: Annotated[float, Column("Factor", "number", "At 1.5, driving takes 1.5 times as long.", least=1, most=100)]


def arrival(traffic: "Traffic", leave_min: float, free_min: float) -> float:
    now = leave_min
    for index in range(traffic.size):
        rush = traffic.items[index]
        if now + free_min <= rush.from_min:
            break
        if now < rush.to_min:
            free_min -= max(0.0, rush.from_min - now)
            now = max(now, rush.from_min)
            if now + free_min * rush.factor <= rush.to_min:
                return now + free_min * rush.factor
            free_min -= (rush.to_min - now) / rush.factor
            now = rush.to_min
    return now + free_min


def departure(traffic: "Traffic", arrive_min: float, free_min: float) -> float:
    """The inverse of `arrival`."""
    now = arrive_min
    for index in range(traffic.size - 1, -1, -1):
        rush = traffic.items[index]
        if now - free_min >= rush.to_min:
            break
        if now > rush.from_min:
            free_min -= max(0.0, now - rush.to_min)
            now = min(now, rush.to_min)
            if now - free_min * rush.factor >= rush.from_min:
                return now - free_min * rush.factor
            free_min -= (now - rush.from_min) / rush.factor
            now = rush.from_min
    return now - free_min


def progress(traffic: "Traffic", from_min: float, to_min: float) -> float:
    """The free minutes that driving through this span gets done."""
    free_min = to_min - from_min
    for index in range(traffic.size):
        rush = traffic.items[index]
        free_min -= max(0.0, min(rush.to_min, to_min) - max(rush.from_min, from_min)) * (1 - 1 / rush.factor)
    return free_min


def factor_at(traffic: "Traffic", minute: float) -> float:
    """From this minute on."""
    for index in range(traffic.size):
        rush = traffic.items[index]
        if minute + _JUST_AFTER_MIN < rush.to_min:
            return rush.factor if rush.from_min <= minute + _JUST_AFTER_MIN else 1.0
    return 1.0


class Traffic:
    def __init__(self, rush_hours: Iterable[RushHour]) -> None:
        spans = sorted(rush_hours, key=lambda rush: (rush.from_min, rush.to_min))
        overlapping = any(one.to_min > following.from_min for one, following in pairwise(spans))
        if overlapping or not all(rush.from_min < rush.to_min and rush.factor >= 1 for rush in spans):
            raise InputError("Rush hours must end after they begin, must not overlap, and need a factor of 1 or more.")
        if len(spans) > MAX_RUSH_HOURS:
            raise InputError(f"There are {len(spans):,} rush hours; the limit is {MAX_RUSH_HOURS}.")
        self.items = [rush for rush in spans if rush.factor > 1]
        self.size = len(self.items)

    arrival, departure, progress = arrival, departure, progress
