"""A made-up driver, who follows the route that is published and taps off each stop, on one day with delays."""

import math
from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solver.analysis.risk.rests import breaks_left, breaks_meant
from solver.model import Event, EventKind, Schedule, Stop, StopKind
from solver.model.calls import start_at
from solver.model.stop import DEPOT_WORK
from solver.model.traffic import Traffic


class Luck(NamedTuple):
    """What the day holds at one stop."""

    drive: float = 1.0  # the factor on the leg that leads there
    work: float = 1.0
    held_up_min: float = 0.0  # on that leg
    fails: str = ""  # the reason


class MadeUpDriver:
    """It is timed apart from `simulation`, so it can be used to check the forecasts."""

    def __init__(self, schedule: Schedule, traffic: Traffic, luck: Mapping[str, Luck], to_depot: Luck) -> None:
        self.began: dict[str, float] = {}  # when the work at each order that it has set out for begins
        self._schedule, self._traffic, self._luck, self._to_depot = schedule, traffic, luck, to_depot
        self._taps: deque[Event] = deque()  # those up to its leaving the stop that it has set out for
        self._stops_made = 0  # with that one
        self._breaks_due, self._breaks_taken = breaks_meant(schedule), list[float]()
        self._free_min: float | None = None  # when it leaves that stop; None before it has left its start

    @property
    def is_finished(self) -> bool:
        return not self._taps and self._stops_made >= len(self._schedule.stops)

    def taps_until(self, minute: float) -> Iterator[Event]:
        while not self.is_finished:
            if self._taps:
                if self._taps[0].time_min > minute:
                    return
                yield self._taps.popleft()
            elif self._free_min is not None:
                self._set_out(self._free_min)
            elif self._schedule.depart_min <= minute:
                self._free_min = self._schedule.depart_min
                self._tap(self._free_min, EventKind.LEFT)
            else:
                return

    def receive(self, schedule: Schedule, now_min: float) -> None:
        """A new route. It begins with the stops that have been made."""
        old, self._schedule, at = self._schedule, schedule, self._stops_made - 1
        turns = 0 <= at < len(schedule.stops) and _target(old.stops[at]) != _target(schedule.stops[at])
        if turns:
            dropped = [tap.time_min for tap in self._taps if tap.kind is EventKind.BREAK]
            self._breaks_taken = [minute for minute in self._breaks_taken if minute not in dropped]
        self._breaks_due = breaks_left(breaks_meant(schedule), self._breaks_taken, now_min)
        if turns:
            is_there = not any(tap.kind in (EventKind.ARRIVED, EventKind.BACK) for tap in self._taps)
            self._taps.clear()
            self._stops_made = at
            self._set_out(now_min, is_there=is_there and not (old.stops[at].order or schedule.stops[at].order))
        elif self._free_min is not None:
            self._free_min = max(self._free_min, now_min)

    def _set_out(self, since_min: float, is_there: bool = False) -> None:
        stop = self._schedule.stops[self._stops_made]
        luck = self._luck.get(stop.order.id, Luck()) if stop.order else self._to_depot
        arrive = since_min if is_there else self._traffic.arrival(since_min, stop.free_min * luck.drive)
        arrive += luck.held_up_min
        while self._next_break_min < arrive:
            begins = max(since_min, self._next_break_min)
            since_min = self._rest(begins)
            arrive += since_min - begins
        if stop.order:
            self._tap(arrive, EventKind.ARRIVED, stop.order.id)
        elif stop.kind is not StopKind.IN_VAIN and not is_there:
            self._tap(arrive, EventKind.BACK)
        self._free_min = self._work(stop, arrive, luck)
        self._stops_made += 1

    def _work(self, stop: Stop, arrive_min: float, luck: Luck) -> float:
        """Gives the time when it leaves."""
        order, ready = stop.order, arrive_min
        while stop.kind is not StopKind.END and self._next_break_min <= (start_at(order, ready) if order else ready):
            ready = self._rest(max(ready, self._next_break_min))
        for rest in self._schedule.breaks:
            # Its sheet has this one before the stop's work.
            if (rest.start_min, rest.stop, rest.leg_share) == (self._next_break_min, self._stops_made, 1):
                ready = self._rest(max(ready, rest.start_min))
        if order:
            self.began[order.id] = start_at(order, ready)
            leave = self.began[order.id] + (stop.setup_min + order.service_min) * luck.work
            self._tap(leave, EventKind.FAILED if luck.fails else EventKind.DONE, order.id, luck.fails)
            return leave
        leave = ready + self._schedule.vehicle.reload_min * luck.work * (stop.kind in DEPOT_WORK)
        while self._next_break_min <= stop.ready_min:
            leave = self._rest(max(leave, self._next_break_min))
        leave = max(leave, stop.ready_min)
        if stop.kind in (StopKind.LOAD, StopKind.RELOAD):
            self._tap(leave, EventKind.LEFT)
        return leave

    @property
    def _next_break_min(self) -> float:
        return self._breaks_due[0] if self._breaks_due else math.inf

    def _rest(self, begins_min: float) -> float:
        del self._breaks_due[0]
        self._breaks_taken.append(begins_min)
        self._tap(begins_min, EventKind.BREAK)
        return begins_min + self._schedule.vehicle.break_min

    def _tap(self, minute: float, kind: EventKind, order: str = "", note: str = "") -> None:
        self._taps.append(Event(minute, self._schedule.vehicle.id, kind, order, note))


def _target(stop: Stop) -> tuple[StopKind, str]:
    return stop.kind, stop.order.id if stop.order else ""
