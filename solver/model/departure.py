"""When a vehicle leaves: as late as it can without adding lateness or ending later, and so that it keeps the rules."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model.breaks import Driver, Fixed
from solver.model.calls import Call, drive_without_breaks
from solver.model.day import Vehicle
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.problem import Problem
from solver.model.rules import break_violations
from solver.model.timetable import Timetable

MOST_PASSES = 3  # short waits that are tried for a break, after the first


class _Outcome(NamedTuple):
    times: Timetable
    late_min: float
    overruns: bool  # a limit on lateness, or the shift
    misses_break: bool
    over_hours_min: float
    clash_min: float

    @property
    def valid(self) -> bool:
        return not self.overruns and not self.misses_break and self.over_hours_min <= TOLERANCE

    def beats(self, other: "_Outcome") -> bool:
        """By keeping the rules, then by lateness, then by the end, then by leaving later."""
        if not self.valid or not other.valid:
            return self.valid
        if abs(self.late_min - other.late_min) > TOLERANCE:
            return self.late_min < other.late_min
        if abs(self.times.end_min - other.times.end_min) > TOLERANCE:
            return self.times.end_min < other.times.end_min
        return self.times.depart_min > other.times.depart_min + TOLERANCE


class TimetableChoice:
    """Chooses one route's departure and breaks. `earliest_min` is the soonest that it may leave, or when it left."""

    def __init__(
        self, problem: Problem, vehicle: Vehicle, calls: Sequence[Call], earliest_min: float, fixed: Fixed
    ) -> None:
        self._vehicle, self._calls, self._fixed = vehicle, calls, fixed
        self._traffic, self._margin_min = problem.day.traffic, problem.margin_min
        # Breaks only ever delay, so no timetable is earlier than this one.
        self._earliest = drive_without_breaks(calls, self._traffic, earliest_min)

    def having_left(self) -> Timetable:
        return self._leave_at(self._earliest.depart_min).times if self._vehicle.has_breaks else self._earliest

    def best(self) -> Timetable:
        vehicle, depart = self._vehicle, self._latest_departure(Counter())
        if not vehicle.has_breaks and math.isinf(vehicle.max_hours):
            return self._without_breaks(depart)
        best = first = self._leave_at(depart)
        if first.times.breaks:
            earlier = self._latest_departure(Counter(rest.stop for rest in first.times.breaks))
            if earlier < depart - TOLERANCE and not self._is_ideal(first):
                best = self._better(best, earlier)
            if depart < vehicle.break_until <= depart + vehicle.break_min:
                best = self._better(best, vehicle.break_until)
        if not best.valid:
            for other in self._other_departures(first):
                best = self._better(best, other)
        return best.times

    def _better(self, best: _Outcome, depart_min: float) -> _Outcome:
        other = self._leave_at(depart_min)
        return other if other.beats(best) else best

    def _other_departures(self, first: _Outcome) -> Iterator[float]:
        """Where the usual aim breaks a rule on breaks or hours, these may keep it, though they end later."""
        vehicle, times = self._vehicle, first.times
        if first.misses_break:
            yield self._earliest.depart_min
            yield times.depart_min + first.clash_min
        elif first.over_hours_min <= TOLERANCE:
            return
        if first.over_hours_min > TOLERANCE:
            yield times.depart_min + first.over_hours_min
            yield from (ends for _, ends, _ in self._traffic.spans if times.depart_min < ends < times.end_min)
        if vehicle.has_breaks and times.depart_min < vehicle.break_until < times.end_min:
            yield vehicle.break_until

    def _latest_departure(self, breaks_before: Counter[int]) -> float:
        """Backwards from the earliest end. No stop needs to start before it does in the earliest timetable."""
        earliest, latest = self._earliest, self._earliest.end_min
        for index in reversed(range(len(self._calls))):
            call = self._calls[index]
            start = min(latest - call.work_min, call.due_min)
            if start < call.reopens_min - CLOCK_TOLERANCE:
                start = min(start, call.pauses_min - self._margin_min)
            arrive = max(start, earliest.start_min[index]) - breaks_before[index] * self._vehicle.break_min
            latest = self._traffic.departure(arrive, call.free_min)
        return latest if latest > earliest.depart_min + 1e-9 else earliest.depart_min

    def _without_breaks(self, depart_min: float) -> Timetable:
        if depart_min == self._earliest.depart_min:
            return self._earliest
        return drive_without_breaks(self._calls, self._traffic, depart_min)

    def _leave_at(self, depart_min: float) -> _Outcome:
        """A break in a short wait saves time, but can make that stop late. If so, later waits are tried."""
        if not self._vehicle.has_breaks:
            return self._judge(self._without_breaks(depart_min), 0.0)
        best = None
        for passes in range(MOST_PASSES + 1):
            # The last try rests in no short wait at all.
            passes = len(self._calls) if passes == MOST_PASSES else passes
            driver = Driver(self._vehicle, self._traffic, self._fixed, self._earliest.end_min, depart_min, passes)
            outcome = self._judge(driver.drive(self._calls), driver.clash_min)
            best = outcome if best is None or outcome.beats(best) else best
            if not driver.rested_in_short_wait or (outcome.valid and self._adds_no_lateness(outcome)):
                break
        assert best is not None
        return best

    def _late_min(self, times: Timetable) -> float:
        return sum(max(0.0, start - call.due_min) for call, start in zip(self._calls, times.start_min, strict=True))

    def _adds_no_lateness(self, outcome: _Outcome) -> bool:
        return outcome.late_min <= self._late_min(self._earliest) + TOLERANCE

    def _is_ideal(self, outcome: _Outcome) -> bool:
        in_time = outcome.times.end_min <= self._earliest.end_min + TOLERANCE
        return outcome.valid and in_time and self._adds_no_lateness(outcome)

    def _judge(self, times: Timetable, clash_min: float) -> _Outcome:
        vehicle = self._vehicle
        overruns = times.end_min > vehicle.shift_end + TOLERANCE or any(
            call.order and start > call.order.closes_min + call.order.max_late_min + TOLERANCE
            for call, start in zip(self._calls, times.start_min, strict=True)
        )
        misses_break = any(break_violations(vehicle, times, self._fixed.rested_min))
        over_hours_min = times.end_min - times.depart_min - vehicle.max_hours * 60
        return _Outcome(times, self._late_min(times), overruns, misses_break, over_hours_min, clash_min)
