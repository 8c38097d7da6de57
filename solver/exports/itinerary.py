"""A driver's day as every export lists it: the start, numbered orders, what comes between them, and the end."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from solver.exports.breaks import breaks_of
from solver.model import Day, Order, Problem, Schedule, Stop, StopKind, StopState
from solver.model.loads import NO_LOAD, TOLERANCE, Load
from solver.model.stop import DEPOT_WORK

AT_DEPOTS = (*DEPOT_WORK, StopKind.END)


class Visit(NamedTuple):
    """A stop at an order, and its number, which runs on through all the vehicle's trips."""

    number: int
    order: Order
    stop: Stop
    attempt: int = 1  # 2 after the vehicle has failed there once

    @property
    def trip(self) -> int:
        return self.stop.trip + 1

    @property
    def is_over(self) -> bool:
        return self.stop.is_over


@dataclass(frozen=True)
class Trip:
    number: int  # from 1
    visits: tuple[Visit, ...]  # one that has begun may have none
    load: Load  # aboard when it starts
    is_loaded: bool  # it has begun, or the vehicle waits at a home with its goods
    is_over: bool  # the vehicle is back from it


class HaltKind(StrEnum):
    START = "start"
    BREAK = "break"
    LOAD = "load"
    RELOAD = "reload"
    UNLOAD = "unload"
    RETURN = "return"
    IN_VAIN = "in vain"
    BREAKDOWN = "breakdown"
    OPEN_END = "open end"  # at its last stop


_HALT_KINDS = {
    StopKind.LOAD: HaltKind.LOAD,
    StopKind.RELOAD: HaltKind.RELOAD,
    StopKind.UNLOAD: HaltKind.UNLOAD,
    StopKind.END: HaltKind.RETURN,
    StopKind.IN_VAIN: HaltKind.IN_VAIN,
    StopKind.BREAKDOWN: HaltKind.BREAKDOWN,
}


DEPOT_VERBS = {HaltKind.LOAD: "Load", HaltKind.RELOAD: "Reload", HaltKind.UNLOAD: "Unload"}


class Halt(NamedTuple):
    """Anything but a visit."""

    kind: HaltKind
    trip: int  # from 1; a reload belongs to the trip that it ends
    arrive_min: float
    leave_min: float
    node: int  # for a break, the one that it comes before
    is_over: bool
    km: float = 0.0  # of the leg that leads here
    load: Load = NO_LOAD  # aboard on leaving
    where: str = ""  # of a break, in words
    state: StopState = StopState.PLANNED  # of its stop, if it is one
    note: str = ""
    order: Order | None = None  # at whose place it was in vain, or broke down
    ends_route: bool = False


def visits_of(problem: Problem, schedule: Schedule) -> Iterator[Visit]:
    number, failures = 0, Counter[str]()
    for index, stop in enumerate(schedule.stops):
        if stop.order:
            number += 1
            yield Visit(number, stop.order, stop, 1 + failures[stop.order.id])
        elif stop.state is StopState.FAILED and (order := _order_there(problem, schedule, index)):
            failures[order.id] += 1


def trips_of(problem: Problem, schedule: Schedule) -> list[Trip]:
    visits = {trip: tuple(own) for trip, own in groupby(visits_of(problem, schedule), lambda visit: visit.trip)}
    trips: list[Trip] = []
    past, loading = problem.past_of.get(schedule.vehicle.id), (s for s in schedule.stops if s.kind is StopKind.LOAD)
    load, loaded = schedule.start_load, past is not None and not past.to_load
    if first := next(loading, None):
        load, loaded = first.load, first.is_over
    for index, stops in groupby(schedule.stops, lambda stop: stop.trip):
        *_, last = stops
        back = last.kind in AT_DEPOTS and last.kind is not StopKind.LOAD and last.is_over
        trips.append(Trip(index + 1, visits.get(index + 1, ()), load, loaded, back))
        load, loaded = last.load, back
    return trips


def trip_count(problem: Problem, schedule: Schedule) -> int:
    """An empty drive from a home to the depot is no trip."""
    past = problem.past_of.get(schedule.vehicle.id)
    return max(1, schedule.stops[-1].trip + 1 - bool(past and past.empty_start))


def has_left(problem: Problem, schedule: Schedule) -> bool:
    past = problem.past_of.get(schedule.vehicle.id)
    return past is not None and past.depart_min is not None


def itinerary(problem: Problem, schedule: Schedule) -> Iterator[Visit | Halt]:
    depart, last, left = schedule.depart_min, schedule.stops[-1], has_left(problem, schedule)
    yield Halt(HaltKind.START, 1, depart, depart, schedule.start_node, left, load=schedule.start_load)
    visits, rests = visits_of(problem, schedule), breaks_of(schedule)
    for index, stop in enumerate(schedule.stops):
        for rest in rests:
            if rest.before == index:
                over = left and rest.end_min <= problem.now_min + TOLERANCE
                yield Halt(
                    HaltKind.BREAK, stop.trip + 1, rest.start_min, rest.end_min, stop.node, over, where=rest.where
                )
        yield next(visits) if stop.order else _halt(problem, schedule, index)
    if last.kind not in (StopKind.END, StopKind.BREAKDOWN, StopKind.UNLOAD):
        yield Halt(HaltKind.OPEN_END, last.trip + 1, last.leave_min, last.leave_min, last.node, last.is_over)


def halts_of(problem: Problem, schedule: Schedule, *kinds: HaltKind) -> Iterator[Halt]:
    for index, stop in enumerate(schedule.stops):
        if _HALT_KINDS.get(stop.kind) in kinds:
            yield _halt(problem, schedule, index)


def _halt(problem: Problem, schedule: Schedule, index: int) -> Halt:
    stop = schedule.stops[index]
    return Halt(
        kind=_HALT_KINDS[stop.kind],
        trip=stop.trip + 1,
        arrive_min=stop.arrive_min,
        leave_min=stop.leave_min,
        node=stop.node,
        is_over=stop.is_over,
        km=stop.km,
        load=stop.load,
        state=stop.state,
        note=stop.note,
        order=_order_there(problem, schedule, index),
        ends_route=index == len(schedule.stops) - 1,
    )


def _order_there(problem: Problem, schedule: Schedule, index: int) -> Order | None:
    """A stop that served no order has only a place. The past knows whose place that was."""
    past = problem.past_of.get(schedule.vehicle.id)
    site = past.sites[index] if past and index < len(past.sites) else None
    return site if isinstance(site, Order) else None


def depot_nodes(schedule: Schedule) -> list[int]:
    """Where it starts, reloads and ends."""
    return [schedule.start_node, *(stop.node for stop in schedule.stops if stop.kind in AT_DEPOTS)]


def shown_depots(day: Day, schedules: Iterable[Schedule]) -> list[int]:
    """The nodes of the places where the fleet loads, and of any others that these routes start or end at.

    The others may be drivers' homes, which a file for one driver must not give away.
    """
    own = (node for schedule in schedules for node in depot_nodes(schedule))
    return sorted({0, *map(day.reload_node, day.vehicles), *own})
