"""A driver's day as every export lists it: the start, numbered orders, breaks, reloads and the end."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from solver.model import Day, Order, Schedule, Stop
from solver.model.loads import NO_LOAD, Load
from solver.model.stop import StopKind
from solver.model.timetable import Break


class Call(NamedTuple):
    """A stop at an order, and its number, which runs on through all the vehicle's trips."""

    number: int
    order: Order
    stop: Stop

    @property
    def trip(self) -> int:
        return self.stop.trip + 1


@dataclass(frozen=True)
class Trip:
    number: int  # from 1
    calls: tuple[Call, ...]
    load: Load  # aboard when it starts
    last_stop: Stop  # the reload or the return; an order where the route ends at its last stop


class EventKind(StrEnum):
    START = "start"
    BREAK = "break"
    RELOAD = "reload"
    RETURN = "return"
    OPEN_END = "open end"  # at the last order


class Event(NamedTuple):
    """Anything but an order."""

    kind: EventKind
    trip: int  # from 1; a reload belongs to the trip that it ends
    arrive_min: float
    leave_min: float
    node: int  # for a break, the one that it comes before
    km: float = 0.0  # of the leg that leads here
    load: Load = NO_LOAD  # aboard on leaving
    where: str = ""  # of a break, in words


def trips_of(schedule: Schedule) -> list[Trip]:
    trips: list[Trip] = []
    served, load = 0, schedule.start_load
    for index, group in groupby(schedule.stops, lambda stop: stop.trip):
        stops = list(group)
        calls = tuple(Call(number, stop.order, stop) for number, stop in enumerate(stops, served + 1) if stop.order)
        trips.append(Trip(index + 1, calls, load, stops[-1]))
        served, load = served + len(calls), stops[-1].load
    return trips


def calls_of(schedule: Schedule) -> Iterator[Call]:
    return (call for trip in trips_of(schedule) for call in trip.calls)


def itinerary(schedule: Schedule) -> Iterator[Call | Event]:
    depart, last = schedule.depart_min, schedule.stops[-1]
    yield Event(EventKind.START, 1, depart, depart, schedule.start_node, load=schedule.start_load)
    calls = calls_of(schedule)
    for index, stop in enumerate(schedule.stops):
        for rest in schedule.breaks:
            if rest.stop == index:
                where = break_where(schedule, rest)
                yield Event(EventKind.BREAK, stop.trip + 1, rest.start_min, rest.end_min, stop.node, where=where)
        if stop.kind is StopKind.ORDER:
            yield next(calls)
        else:
            kind = EventKind.RELOAD if stop.kind is StopKind.RELOAD else EventKind.RETURN
            yield Event(kind, stop.trip + 1, stop.arrive_min, stop.leave_min, stop.node, stop.km, stop.load)
    if last.kind is StopKind.ORDER:
        yield Event(EventKind.OPEN_END, last.trip + 1, last.leave_min, last.leave_min, last.node)


def break_where(schedule: Schedule, rest: Break) -> str:
    if rest.leg_share == 0:
        return "before driving on"
    kind = schedule.stops[rest.stop].kind
    if kind is StopKind.END:
        return "on the way back"
    if kind is StopKind.RELOAD:
        return "at the depot, before reloading" if rest.leg_share == 1 else "on the way to the reload"
    number = sum(stop.kind is StopKind.ORDER for stop in schedule.stops[: rest.stop + 1])
    return f"at stop {number}, before serving it" if rest.leg_share == 1 else f"on the way to stop {number}"


def shown_depots(day: Day, schedules: Iterable[Schedule]) -> list[int]:
    """The nodes of the places where the fleet loads, and of any others that these routes start or end at.

    The others may be drivers' homes, which a file for one driver must not give away.
    """
    nodes = {0, *map(day.reload_node, day.vehicles)}
    for schedule in schedules:
        nodes |= {schedule.start_node, *(stop.node for stop in schedule.stops if stop.kind is StopKind.END)}
    return sorted(nodes)
