"""Where a driver rests, from a given departure.

A break is taken at the last moment that its rule allows, which delays the fewest stops. It is taken earlier only where
the vehicle has to wait anyway, and a break would be due later on.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.model.calls import Call
from solver.model.day import Vehicle
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.stop import StopKind
from solver.model.timetable import MOMENT_MIN, Break, Timetable
from solver.model.traffic import Traffic

MAX_BREAKS = 48  # on one route; one that needs more breaks the rule


class Fixed(NamedTuple):
    """What can no longer change, for a vehicle whose departure is fixed."""

    calls: int = 0  # up to here it takes no breaks but these
    breaks_min: tuple[float, ...] = ()
    now_min: float = 0.0  # no other break begins before this
    rested_min: float | None = None  # when its last break ended, if it was at work before these calls


class _Ahead(NamedTuple):
    """From the start of a call's work."""

    unbroken_min: float  # until a break can begin again
    busy_min: float  # all the driving and work that is left


def _work_ahead(calls: Sequence[Call]) -> list[_Ahead]:
    ahead, unbroken, busy = [], 0.0, 0.0
    for call in reversed(calls):
        unbroken, busy = call.work_min or unbroken, busy + call.work_min
        ahead.append(_Ahead(unbroken, busy))
        unbroken, busy = 0.0 if call.free_min else unbroken, busy + call.free_min
    return ahead[::-1]


class Driver:
    """Drives the calls once. `passes` is how many short waits it lets go by before it rests in one."""

    def __init__(
        self, vehicle: Vehicle, traffic: Traffic, fixed: Fixed, earliest_end_min: float, depart_min: float, passes: int
    ) -> None:
        self._vehicle, self._traffic, self._fixed = vehicle, traffic, fixed
        self._earliest_end_min, self._passes = earliest_end_min, passes
        self._stretch_min = vehicle.break_after_h * 60
        self._now = depart_min
        self._rested_min = depart_min if fixed.rested_min is None else fixed.rested_min
        self._clock_break_due = depart_min < vehicle.break_until - TOLERANCE
        self._fixed_left = list(fixed.breaks_min)
        self._call = 0
        self._last_start_min = -math.inf
        self.times = Timetable(depart_min, depart_min)
        self.rested_in_short_wait = False
        # How much later it should have left, if work covered the whole span in which the break may begin.
        self.clash_min = 0.0

    def drive(self, calls: Sequence[Call]) -> Timetable:
        times, waited = self.times, 0.0
        for self._call, (call, ahead) in enumerate(zip(calls, _work_ahead(calls), strict=True)):
            times.drive_min.append(self._drive_leg(call.free_min))
            times.arrive_min.append(self._now)
            if call.kind is not StopKind.END:
                while (begins := self._break_before_work(call, ahead)) is not None:
                    self._rest(begins, 1.0)
            start = call.start(self._now)
            waited += start - times.arrive_min[-1]
            if self._clock_break_due and start + call.work_min > self._vehicle.break_until + TOLERANCE:
                self.clash_min = self.clash_min or max(0.0, self._vehicle.break_from - start + waited)
            times.start_min.append(start)
            self._now, self._last_start_min = start + call.work_min, start
        times.end_min = self._now
        return times

    @property
    def _free_to_choose(self) -> bool:
        return self._call >= self._fixed.calls and not self._fixed_left and len(self.times.breaks) < MAX_BREAKS

    @property
    def _deadline(self) -> float:
        """When the next break begins at the latest."""
        if not self._free_to_choose:
            return self._fixed_left[0] if self._fixed_left else math.inf
        by_clock = self._vehicle.break_until if self._clock_break_due else math.inf
        return max(min(by_clock, self._rested_min + self._stretch_min), self._fixed.now_min)

    def _rest(self, begins: float, leg_share: float) -> None:
        begins = max(begins, self._last_start_min + MOMENT_MIN)
        self._fixed_left = self._fixed_left[1:]
        self._clock_break_due &= begins < self._vehicle.break_from - TOLERANCE
        self._now = self._rested_min = begins + self._vehicle.break_min
        self.times.breaks.append(Break(begins, self._now, self._call, leg_share))

    def _drive_leg(self, free_min: float) -> float:
        """The minutes spent driving."""
        left, driven = free_min, 0.0
        while left > 0:
            arrive, begins = self._traffic.arrival(self._now, left), max(self._now, self._deadline)
            if arrive <= begins + TOLERANCE:
                driven += arrive - self._now
                self._now = arrive
                break
            left -= self._traffic.progress(self._now, begins)
            driven += begins - self._now
            self._rest(begins, 1 - left / free_min)
        return driven

    def _break_before_work(self, call: Call, ahead: _Ahead) -> float | None:
        """When to begin a break at this call, if at all."""
        vehicle, start = self._vehicle, call.start(self._now)
        if not self._free_to_choose:
            return max(self._now, self._deadline) if self._deadline <= start + TOLERANCE else None
        if start < self._fixed.now_min:
            return None
        # It ends as the wait does, if it can: that starts the next stretch of work as late as possible.
        begins = max(self._now, start - vehicle.break_min, self._fixed.now_min)
        clock_allows = self._clock_break_due and vehicle.break_from <= start + TOLERANCE
        ends = start + ahead.unbroken_min - TOLERANCE
        by_clock = clock_allows and ends > vehicle.break_until
        by_hours = ends > self._rested_min + self._stretch_min and ahead.unbroken_min <= self._stretch_min + TOLERANCE
        if by_clock or by_hours:
            begins = max(begins, vehicle.break_from) if clock_allows else begins
            return max(self._now, min(begins, self._deadline))
        return self._break_in_wait(begins, start, ahead.busy_min) if begins < start - CLOCK_TOLERANCE else None

    def _break_in_wait(self, begins: float, start: float, busy_min: float) -> float | None:
        vehicle, end = self._vehicle, max(self._earliest_end_min, start + busy_min) - TOLERANCE
        by_clock = self._clock_break_due and end > vehicle.break_until
        by_hours = self._breaks_between(self._rested_min, end)
        saves_one = self._breaks_between(start, end) < by_hours
        if by_clock and vehicle.break_from < start - CLOCK_TOLERANCE:
            # Under both rules, a later break might serve for the two.
            begins, worthwhile = max(begins, vehicle.break_from), saves_one or not by_hours
        elif by_hours:
            worthwhile = saves_one and not by_clock
        else:
            return None
        if begins + vehicle.break_min <= start + TOLERANCE:
            return begins
        if not worthwhile:
            return None
        self._passes -= 1
        self.rested_in_short_wait |= self._passes < 0
        return begins if self._passes < 0 else None

    def _breaks_between(self, rested_min: float, end_min: float) -> int:
        return max(0, math.ceil((end_min - rested_min) / self._stretch_min) - 1)
