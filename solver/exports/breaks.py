"""The breaks of a route as they are shown. They come from its activities, so no export knows their rules."""

from collections import defaultdict
from typing import NamedTuple

from solver.model import Activity, ActivityKind, Schedule, StopKind
from solver.model.loads import TOLERANCE


class ShownBreak(NamedTuple):
    start_min: float
    end_min: float
    before: int  # the index of the next stop
    driven: float  # the share of the drive to that stop that lies behind
    where: str


def breaks_of(schedule: Schedule) -> list[ShownBreak]:
    drives: dict[int, list[Activity]] = defaultdict(list)
    for activity in schedule.activities:
        if activity.kind is ActivityKind.DRIVE:
            drives[activity.stop].append(activity)
    rests = (activity for activity in schedule.activities if activity.kind is ActivityKind.BREAK)
    return [_shown(schedule, rest, drives[rest.stop]) for rest in rests]


def _shown(schedule: Schedule, rest: Activity, drives: list[Activity]) -> ShownBreak:
    stop, before = schedule.stops[rest.stop], rest.stop
    if rest.end_min > stop.start_min + TOLERANCE:  # its work there is over
        before += 1
        driven = 0.0
    elif rest.start_min >= stop.arrive_min - TOLERANCE:
        driven = 1.0
    else:
        behind = sum(drive.end_min - drive.start_min for drive in drives if drive.start_min < rest.start_min)
        driven = behind and behind / sum(drive.end_min - drive.start_min for drive in drives)
    return ShownBreak(rest.start_min, rest.end_min, before, driven, _where(schedule, before, driven))


def _where(schedule: Schedule, before: int, driven: float) -> str:
    if driven == 0:
        return "before driving on"
    kind = schedule.stops[before].kind
    if kind is StopKind.ORDER:
        number = sum(stop.kind is StopKind.ORDER for stop in schedule.stops[: before + 1])
        return f"at stop {number}, before serving it" if driven == 1 else f"on the way to stop {number}"
    if kind is StopKind.RELOAD:
        return "at the depot, before reloading" if driven == 1 else "on the way to the reload"
    return "on the way back" if kind is StopKind.END else "on the way"
