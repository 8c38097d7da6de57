"""A driver's day as spans of time that follow one another without a gap."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from solver.model.day import Vehicle
from solver.model.loads import TOLERANCE
from solver.model.stop import DEPOT_WORK, Break, Stop, StopKind


class ActivityKind(StrEnum):
    DRIVE = "drive"
    WAIT = "wait"
    SETUP = "setup"
    SERVICE = "service"
    RELOAD = "reload"
    BREAK = "break"
    BREAKDOWN = "breakdown"


class Activity(NamedTuple):
    kind: ActivityKind
    start_min: float
    end_min: float
    stop: int  # the index of the stop that it is at, or leads to


def activities_of(
    vehicle: Vehicle, depart_min: float, stops: Sequence[Stop], breaks: Sequence[Break]
) -> Iterator[Activity]:
    """Each order has a service and each reload or breakdown its own span, even of no minutes."""

    def interrupted(kind: ActivityKind, now: float, until: float, index: int) -> Iterator[Activity]:
        for rest in breaks:
            if now - TOLERANCE <= rest.start_min and rest.end_min <= until + TOLERANCE:
                if rest.start_min > now + TOLERANCE:
                    yield Activity(kind, now, rest.start_min, index)
                yield Activity(ActivityKind.BREAK, rest.start_min, rest.end_min, index)
                now = rest.end_min
        if until > now + TOLERANCE:
            yield Activity(kind, now, until, index)

    now = depart_min
    for index, stop in enumerate(stops):
        yield from interrupted(ActivityKind.DRIVE, now, stop.arrive_min, index)
        yield from interrupted(ActivityKind.WAIT, stop.arrive_min, stop.start_min, index)
        if stop.kind is StopKind.ORDER:
            if stop.setup_min:
                yield Activity(ActivityKind.SETUP, stop.start_min, stop.start_min + stop.setup_min, index)
            yield Activity(ActivityKind.SERVICE, stop.start_min + stop.setup_min, stop.leave_min, index)
        elif stop.kind in DEPOT_WORK:
            reloaded = min(stop.start_min + vehicle.reload_min, stop.leave_min)
            yield Activity(ActivityKind.RELOAD, stop.start_min, reloaded, index)
            yield from interrupted(ActivityKind.WAIT, reloaded, stop.leave_min, index)
        elif stop.kind is StopKind.BREAKDOWN:
            spans = list(interrupted(ActivityKind.BREAKDOWN, stop.start_min, stop.leave_min, index))
            if not spans or spans[0].kind is ActivityKind.BREAK:
                yield Activity(ActivityKind.BREAKDOWN, stop.start_min, stop.start_min, index)
            yield from spans
        else:
            yield from interrupted(ActivityKind.WAIT, stop.start_min, stop.leave_min, index)
        now = stop.leave_min
