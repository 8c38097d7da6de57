"""A route's timetable: the best one that keeps the rules, with each break where a driver would want it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, NamedTuple

from solver.model.best_times import choose_times
from solver.model.calls import Call
from solver.model.day import Vehicle
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.problem import Problem
from solver.model.rules import break_violations
from solver.model.stop import MOMENT_MIN, StopKind
from solver.model.timetable import Timetable, drive
from solver.model.traffic import Traffic

_MOST_PLACES = 6  # that are tried for each break


class Underway(NamedTuple):
    """What can no longer change, for a vehicle whose departure is fixed."""

    left_at_min: float
    rested_min: float  # when its last break ended, or else when it left
    calls: int = 0  # up to here it takes no breaks but these
    breaks_min: tuple[float, ...] = ()


@dataclass
class Table:
    """What `choose_times` is given, and its room to work in."""

    calls: Sequence[Call]
    count: int
    earliest_min: float
    now_min: float
    margin_min: float
    by_driving: bool
    by_finish: bool
    has_left: bool = False
    left_at_min: float = 0.0
    rested_min: float = 0.0
    last_start_min: float = -math.inf
    earliest_starts: dict[int, float] = field(default_factory=dict)
    busy_before: dict[int, float] = field(default_factory=dict)  # the driving and work until each call's start
    breaks_min: dict[int, float] = field(default_factory=dict)
    way: Any = field(default_factory=SimpleNamespace)
    ways: dict[int, Any] = field(default_factory=lambda: defaultdict(SimpleNamespace))
    best: Any = field(default_factory=lambda: SimpleNamespace(breaks_min={}))


# A search has `choose_times` compiled, and puts that here while it runs.
times_chooser = ContextVar[Callable[[Table, Vehicle, Traffic], bool]]("times_chooser", default=choose_times)


def best_timetable(
    problem: Problem, vehicle: Vehicle, calls: Sequence[Call], earliest_min: float, underway: Underway | None = None
) -> Timetable:
    """`earliest_min` is the soonest that it may leave or, with `underway`, when it sets out for the first call."""
    traffic, measure = problem.day.traffic, problem.time_measure
    if underway and not vehicle.has_breaks:
        return drive(calls, traffic, earliest_min)
    simple = not (vehicle.has_breaks or traffic.size) and math.isinf(vehicle.max_hours)
    if simple and all(call.reopens_min == math.inf for call in calls):
        return _leaving_late(calls, drive(calls, traffic, earliest_min), traffic)
    settings = earliest_min, problem.now_min, problem.margin_min, measure == "driving", measure == "finish"
    table, driver, fixed = Table(calls, len(calls), *settings), vehicle, list[float]()
    if underway:
        driver, fixed = _after_fixed_part(table, problem, vehicle, underway)
    depart, chosen = earliest_min, list[float]()
    for eased in _eased(table, driver):
        if times_chooser.get()(table, eased, traffic):
            depart = earliest_min if underway else table.best.depart_min
            chosen = [table.best.breaks_min[index] for index in range(table.best.breaks)]
            break
    times = drive(calls, traffic, depart, [*fixed, *chosen], vehicle.break_min)
    for index in range(len(times.breaks) - len(chosen), len(times.breaks)):
        times = _with_break_at_a_stop(problem, vehicle, calls, times, index, underway, table.earliest_min)
    return times


def _leaving_late(calls: Sequence[Call], earliest: Timetable, traffic: Traffic) -> Timetable:
    """The same choice for most routes, but quicker: as late as adds no lateness and does not delay the end."""
    latest = earliest.end_min
    for call, start in zip(reversed(calls), reversed(earliest.start_min), strict=True):
        latest = max(min(latest - call.work_min, call.due_min), start) - call.free_min
    return drive(calls, traffic, latest) if latest > earliest.depart_min + 1e-9 else earliest


def _after_fixed_part(
    table: Table, problem: Problem, vehicle: Vehicle, underway: Underway
) -> tuple[Vehicle, list[float]]:
    """Leave only the calls in the table whose breaks are still to choose. Returns the driver then, and those taken."""
    table.has_left, table.left_at_min, table.rested_min = True, underway.left_at_min, underway.rested_min
    if not underway.calls and not underway.breaks_min:
        return vehicle, []
    times = drive(table.calls, problem.day.traffic, table.earliest_min, underway.breaks_min, vehicle.break_min)
    last = times.breaks[-1] if times.breaks else None
    calls, first = list(table.calls), underway.calls
    if last and last.stop >= first:
        first, table.earliest_min = last.stop, last.end_min
        calls[first] = calls[first]._replace(free_min=calls[first].free_min * (1 - last.leg_share))
    elif first:
        table.last_start_min = times.start_min[first - 1]
        table.earliest_min = table.last_start_min + calls[first - 1].work_min
    table.calls, table.count = calls[first:], len(calls) - first
    table.rested_min = last.end_min if last else table.rested_min
    taken = any(rest.start_min >= vehicle.break_from - TOLERANCE for rest in times.breaks)
    # A break that is due just as the fixed part ends is still owed.
    until = math.inf if taken or times.depart_min >= vehicle.break_until - TOLERANCE else vehicle.break_until
    until = until + MOMENT_MIN if abs(until - table.earliest_min) <= TOLERANCE else until
    return replace(vehicle, break_until=until), [rest.start_min for rest in times.breaks]


def _eased(table: Table, vehicle: Vehicle) -> Iterator[Vehicle]:
    """A route that cannot keep every rule gives up its limits one by one, and its driver's breaks last."""
    yield vehicle
    if math.isfinite(vehicle.max_hours):
        yield (vehicle := replace(vehicle, max_hours=math.inf))
    if any(math.isfinite(call.limit_min) for call in table.calls):
        table.calls = [call._replace(limit_min=math.inf) for call in table.calls]
        yield vehicle
    if math.isfinite(vehicle.shift_end):  # it then ends as little after that as it can
        table.by_finish, table.by_driving = True, False
        yield (vehicle := replace(vehicle, shift_end=math.inf, cost_per_hour=0.0, overtime_per_hour=0.0))
    longest_h = max((call.work_min for call in table.calls), default=0.0) / 60
    yield replace(vehicle, break_after_h=max(vehicle.break_after_h, longest_h))
    yield replace(vehicle, break_after_h=math.inf)
    yield replace(vehicle, break_min=0.0)


def _with_break_at_a_stop(
    problem: Problem,
    vehicle: Vehicle,
    calls: Sequence[Call],
    times: Timetable,
    index: int,
    underway: Underway | None,
    earliest_min: float,
) -> Timetable:
    """Move one break to the stop that is nearest to the middle of its work, of those where that costs nothing."""
    rest, begins = times.breaks[index], [each.start_min for each in times.breaks]
    rested_min = underway.rested_min if underway else times.depart_min
    since = times.breaks[index - 1].end_min if index else rested_min
    until = begins[index + 1] if index + 1 < len(begins) else times.end_min
    middle, stretch = (since + until - vehicle.break_min) / 2, vehicle.break_after_h * 60
    first, last = max(since, problem.now_min, earliest_min if underway else 0.0), min(since + stretch, until)
    others = [*begins[:index], *begins[index + 1 :]]
    in_span = [vehicle.break_from - TOLERANCE <= at <= vehicle.break_until + CLOCK_TOLERANCE for at in begins]
    if in_span[index] and sum(in_span) == 1:
        first, last = max(first, vehicle.break_from), min(last, vehicle.break_until)
    first = max(first, until - vehicle.break_min - stretch)

    without = drive(calls, problem.day.traffic, times.depart_min, begins[:index], vehicle.break_min)
    places = [at for at in _at_stops(calls, without, vehicle, middle, first, last) if first <= at <= last]
    kept = abs(rest.start_min - middle) if rest.leg_share == 1 else math.inf
    faults = len(list(break_violations(vehicle, times, rested_min)))
    for at in sorted(places, key=lambda at: abs(at - middle))[:_MOST_PLACES]:
        if abs(at - middle) >= kept - TOLERANCE:
            break
        other = drive(calls, problem.day.traffic, times.depart_min, [*others, at], vehicle.break_min)
        as_good = len(other.breaks) == len(begins) and _is_as_good(problem, calls, other, times)
        if as_good and len(list(break_violations(vehicle, other, rested_min))) <= faults:
            return other
    return times


def _at_stops(
    calls: Sequence[Call], times: Timetable, vehicle: Vehicle, middle: float, first: float, last: float
) -> Iterator[float]:
    """On arriving or in the wait that follows, and on leaving."""
    for index, (call, arrive, start) in enumerate(zip(calls, times.arrive_min, times.start_min, strict=True)):
        if call.kind is not StopKind.END:
            yield max(arrive, min(max(middle, first), last, start - vehicle.break_min))
            if index + 1 < len(calls):
                yield start + max(call.work_min, MOMENT_MIN)


def _is_as_good(problem: Problem, calls: Sequence[Call], times: Timetable, other: Timetable) -> bool:
    if abs(times.end_min - other.end_min) > CLOCK_TOLERANCE:
        return False
    if problem.time_measure == "driving" and abs(sum(times.drive_min) - sum(other.drive_min)) > CLOCK_TOLERANCE:
        return False
    for call, start, before in zip(calls, times.start_min, other.start_min, strict=True):
        aim = call.pauses_min - problem.margin_min if before <= call.pauses_min < math.inf else call.due_min
        if start > max(aim, before) + TOLERANCE:
            return False
    return True
