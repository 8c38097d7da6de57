"""The breaks of a route as they are shown. They come from its activities, so no export knows their rules."""

from typing import NamedTuple

from solver.model import Activity, ActivityKind, Schedule, StopKind
from solver.model.loads import TOLERANCE

_SECOND_MIN = 1 / 60  # a shorter drive before a break is none that a driver could notice


class ShownBreak(NamedTuple):
    start_min: float
    end_min: float
    before: int  # the index of the next stop
    where: str


def breaks_of(schedule: Schedule) -> list[ShownBreak]:
    return [_shown(schedule, activity) for activity in schedule.activities if activity.kind is ActivityKind.BREAK]


def drives_to(schedule: Schedule, stop: int) -> list[Activity]:
    """Breaks may cut a leg into several."""
    return [each for each in schedule.activities if each.kind is ActivityKind.DRIVE and each.stop == stop]


def _shown(schedule: Schedule, rest: Activity) -> ShownBreak:
    stop = schedule.stops[rest.stop]
    work_is_over = rest.end_min > stop.start_min + TOLERANCE
    behind = (drive for drive in drives_to(schedule, rest.stop) if drive.start_min < rest.start_min)
    there = rest.start_min >= stop.arrive_min - TOLERANCE
    if work_is_over or not (there or any(drive.end_min - drive.start_min > _SECOND_MIN for drive in behind)):
        where = "before driving on"
    else:
        where = _on_the_way(schedule, rest.stop, there)
    return ShownBreak(rest.start_min, rest.end_min, rest.stop + work_is_over, where)


def _on_the_way(schedule: Schedule, index: int, there: bool) -> str:
    kind = schedule.stops[index].kind
    if kind is StopKind.ORDER:
        number = sum(stop.kind is StopKind.ORDER for stop in schedule.stops[: index + 1])
        return f"at stop {number}, before serving it" if there else f"on the way to stop {number}"
    if kind in (StopKind.LOAD, StopKind.UNLOAD):
        return f"at the depot, before {kind}ing" if there else "on the way to the depot"
    if kind is StopKind.RELOAD:
        return "at the depot, before reloading" if there else "on the way to the reload"
    return "on the way back" if kind is StopKind.END else "on the way"
