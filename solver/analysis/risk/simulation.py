"""Driving planned routes through many simulated days at once.

A driver leaves at the planned time and keeps the planned sequence. A break begins at its planned time, or when the work
at a stop is done. With no spread, the times are those of the plain schedule.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.analysis.risk.rests import breaks_left
from solver.model import Problem, Schedule
from solver.model.calls import start_at
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.spread import Factors, Spread
from solver.model.stop import DEPOT_WORK, Stop, StopState
from solver.model.traffic import Traffic

DAYS = 500
_TIMES_A_BATCH = 250_000  # calls × routes × days, so that a batch stays in the processor's cache
_AS_PLANNED = 0  # the row of factors that are all 1; no order has this node

Times = NDArray[np.float64]
Cells = NDArray[np.intp]  # places in a table of routes and days, counted row by row


class RouteDays(NamedTuple):
    """A row for each of the route's orders, and a column for each day."""

    schedule: Schedule
    arrive_min: Times
    start_min: Times
    end_min: Times  # of the route, by day


class _Step(NamedTuple):
    """A stop of the plain schedule, or a wait, as numbers alone."""

    is_order: bool = False
    free_min: float = 0.0
    work_min: float = 0.0
    opens_min: float = 0.0
    pauses_min: float = math.inf
    reopens_min: float = math.inf
    # Rows of the factors. They go by the order, so that every plan meets the same days.
    drive_row: int = _AS_PLANNED
    work_row: int = _AS_PLANNED
    # What is not over by the present time cannot end before it.
    arrives_from_min: float = 0.0
    leaves_from_min: float = 0.0
    rests_at_min: float = 0.0  # its work waits for the break that begins then


def simulate(
    problem: Problem,
    schedules: Iterable[Schedule],
    spread: Spread,
    days: int = DAYS,
    seed: int = 0,
    told_breaks: Callable[[Schedule], Sequence[float]] | None = None,
) -> Iterator[RouteDays]:
    """The same seed gives the same days. The routes come back in any sequence.

    `told_breaks` says when a driver means to rest, in place of the schedule's breaks that are ahead.
    """
    drive_factors, work_factors = _factors(spread, 2 * len(problem.day.orders) + 1, days, seed)
    routes = sorted(((each, _steps(problem, each)) for each in schedules), key=lambda route: -len(route[1]))
    while routes:
        longest = len(routes[0][1])
        size = max(1, _TIMES_A_BATCH // (longest * days))
        batch, routes = routes[:size], routes[size:]
        padded = np.array([steps + [_Step()] * (longest - len(steps)) for _, steps in batch])
        own = [schedule for schedule, _ in batch]
        breaks = [_breaks_ahead(each, problem.now_min, told_breaks(each) if told_breaks else None) for each in own]
        drivers = _Drivers(own, breaks, problem.day.traffic, days)
        arrive, start, leave = np.empty((3, longest, len(batch), days))
        # Each field becomes a column, with a row for each route.
        for at, fields in enumerate(padded.transpose(1, 2, 0)[..., np.newaxis]):
            step = _Step(*fields)
            drive_rows, work_rows = np.ravel(step.drive_row).astype(int), np.ravel(step.work_row).astype(int)
            arrive[at] = drivers.drive(step.free_min * drive_factors[drive_rows], step.arrives_from_min)
            start[at] = drivers.wait(step)
            leave[at] = drivers.work(step.work_min * work_factors[work_rows], step.leaves_from_min)
        for row, (schedule, steps) in enumerate(batch):
            orders = [at for at, step in enumerate(steps) if step.is_order]
            yield RouteDays(schedule, arrive[orders, row], start[orders, row], leave[len(steps) - 1, row])


@lru_cache(maxsize=1)
def _factors(spread: Spread, rows: int, days: int, seed: int) -> tuple[Factors, Factors]:
    """Drawing them takes longer than driving one plan, and a page asks again at every pick or edit."""
    drive_factors, work_factors = spread.draw(rows, days, seed)
    drive_factors[_AS_PLANNED] = work_factors[_AS_PLANNED] = 1
    return drive_factors, work_factors


def _steps(problem: Problem, schedule: Schedule) -> list[_Step]:
    """From the schedule's own stops, so a rule that sets the length of a leg or of some work needs no copy here."""
    day, now_min, last_order = problem.day, problem.now_min, _AS_PLANNED
    steps, since = [], schedule.depart_min
    for index, stop in enumerate(schedule.stops):
        order = stop.order
        last_order = day.node_of[order.id] if order else last_order
        row = last_order if order else len(day.orders) + last_order
        work_min = schedule.vehicle.reload_min if stop.kind in DEPOT_WORK else stop.leave_min - stop.start_min
        step = _Step(bool(order), 0.0, work_min, stop.start_min, work_row=row, arrives_from_min=stop.arrive_min)
        if _known_until(stop, now_min) == stop.leave_min:
            step = step._replace(work_min=0.0, leaves_from_min=stop.leave_min)
        elif _known_until(stop, now_min) is not None:
            step = step._replace(leaves_from_min=now_min)
        else:
            rested = sum(r.end_min - r.start_min for r in schedule.breaks if r.stop == index and r.leg_share < 1)
            if stop.state is not StopState.PLANNED or (index and schedule.stops[index - 1].is_over):
                steps.append(_Step(opens_min=max(since, stop.arrive_min - stop.drive_min - rested)))  # it set out late
            ready_min = start_at(order, stop.arrive_min) if order else stop.arrive_min
            there = (rest.start_min for rest in schedule.breaks if rest.stop == index and rest.leg_share == 1)
            awaited = max((begins for begins in there if begins > ready_min + TOLERANCE), default=0.0)
            opens = (
                (order.window_start, order.pauses_min, order.window2_start) if order else (now_min, math.inf, math.inf)
            )
            step = _Step(bool(order), stop.free_min, work_min, *opens, row, row, now_min, now_min, awaited)
        steps += [step, _Step(opens_min=stop.ready_min)] if stop.ready_min else [step]
        since = stop.leave_min
    return steps or [_Step()]


def _known_until(stop: Stop, now_min: float) -> float | None:
    """Its leaving if that is past, or else its arrival if that is."""
    if stop.is_over or stop.leave_min < now_min:
        return stop.leave_min
    return stop.arrive_min if stop.state is StopState.ARRIVED or stop.arrive_min < now_min else None


def _breaks_ahead(schedule: Schedule, now_min: float, told_min: Sequence[float] | None) -> list[float]:
    known = max(filter(None, (_known_until(stop, now_min) for stop in schedule.stops)), default=0.0)
    if told_min is None:
        return [rest.start_min for rest in schedule.breaks if rest.start_min >= known - TOLERANCE]
    taken = [rest.start_min for rest in schedule.breaks if rest.start_min < known - TOLERANCE]
    return breaks_left(told_min, taken, known)


class _Drivers:
    """The clocks of some routes, with a row for each route and a column for each day."""

    def __init__(
        self, schedules: Sequence[Schedule], breaks: Sequence[list[float]], traffic: Traffic, days: int
    ) -> None:
        self._now: Times = np.array([[schedule.depart_min] for schedule in schedules], float).repeat(days, axis=1)
        self._break_min = np.array([schedule.vehicle.break_min for schedule in schedules])
        self._planned = np.full((len(schedules), 1 + max(map(len, breaks))), np.inf)
        for row, ahead in enumerate(breaks):
            self._planned[row, : len(ahead)] = ahead
        self._taken = np.zeros(self._now.shape, int)
        self._next_break = self._planned[:, :1].repeat(days, axis=1)
        self._pace = _Pace(traffic)

    def drive(self, free_min: Times, earliest_min: float) -> Times:
        goal = self._pace.to_free(self._now) + free_min
        arrive = self._pace.to_clock(goal)
        due = np.flatnonzero(self._next_break < arrive)
        while len(due := due[self._break_begins(due) < arrive.take(due) - TOLERANCE]):
            begins, ends = self._rest(due)
            goal.put(due, goal.take(due) + self._pace.to_free(ends) - self._pace.to_free(begins))
            arrive.put(due, self._pace.to_clock(goal.take(due)))
        self._now = np.maximum(arrive, earliest_min)
        return self._now

    def wait(self, step: _Step) -> Times:
        while True:
            start = np.maximum(self._now, step.opens_min)
            if np.isfinite(step.pauses_min).any():
                missed_first = self._now > step.pauses_min + CLOCK_TOLERANCE
                start = np.where(missed_first, np.maximum(self._now, step.reopens_min), start)
            due = np.flatnonzero(self._next_break <= np.maximum(start, step.rests_at_min) + TOLERANCE)
            if not len(due):
                self._now = start
                return start
            self._rest(due)

    def work(self, minutes: Times, earliest_min: float) -> Times:
        self._now = np.maximum(self._now + minutes, earliest_min)
        return self._now

    def _break_begins(self, cells: Cells) -> Times:
        return np.maximum(self._now.take(cells), self._next_break.take(cells))

    def _rest(self, cells: Cells) -> tuple[Times, Times]:
        """These drivers take their next break. When each one begins and ends."""
        routes, taken = cells // self._now.shape[1], self._taken.take(cells) + 1
        begins = self._break_begins(cells)
        ends = begins + self._break_min[routes]
        self._now.put(cells, ends)
        self._taken.put(cells, taken)
        self._next_break.put(cells, self._planned[routes, taken])
        return begins, ends


class _Pace:
    """Between the clock and the free minutes of driving that it allows since midnight, as rush hours slow them."""

    def __init__(self, traffic: Traffic) -> None:
        self._even = not traffic.size
        self._clock = np.unique(
            [0.0, *(minute for rush in traffic.items for minute in (rush.from_min, rush.to_min)), 1e15]
        )
        self._free = np.array([traffic.progress(0.0, minute) for minute in self._clock])

    def to_free(self, clock_min: Times) -> Times:
        return clock_min if self._even else np.interp(clock_min, self._clock, self._free)

    def to_clock(self, free_min: Times) -> Times:
        return free_min.copy() if self._even else np.interp(free_min, self._free, self._clock)
