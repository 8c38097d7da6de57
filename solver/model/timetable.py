"""The times of a route's calls, from a given departure."""

from dataclasses import dataclass, field
from typing import NamedTuple

# A break that begins with a stop counts as before it. So one that follows a stop of no minutes begins this much later.
MOMENT_MIN = 1e-5


class Break(NamedTuple):
    start_min: float
    end_min: float
    stop: int  # the index of the stop that it comes before
    leg_share: float  # how much of the leg to that stop is driven by then: 1 for a break at the stop


@dataclass
class Timetable:
    depart_min: float
    end_min: float
    # For each call:
    drive_min: list[float] = field(default_factory=list)
    arrive_min: list[float] = field(default_factory=list)
    start_min: list[float] = field(default_factory=list)
    breaks: list[Break] = field(default_factory=list)  # here `stop` counts calls
