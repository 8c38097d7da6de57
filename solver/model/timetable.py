"""The times of a route's calls, from a given departure."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model.calls import Call
from solver.model.traffic import Traffic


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


def drive_without_breaks(calls: Sequence[Call], traffic: Traffic, depart_min: float) -> Timetable:
    times, now = Timetable(depart_min, depart_min), depart_min
    for call in calls:
        drive = traffic.arrival(now, call.free_min) - now if traffic.spans else call.free_min
        start = call.start(now + drive)
        times.drive_min.append(drive)
        times.arrive_min.append(now + drive)
        times.start_min.append(start)
        now = start + call.work_min
    times.end_min = now
    return times
