"""The times of a route's calls, from its departure and the times at which its breaks begin."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from solver.model.calls import Call
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.stop import Break, StopKind
from solver.model.traffic import Traffic

_HAIR = 1e-9


@dataclass
class Timetable:
    depart_min: float
    end_min: float
    # For each call:
    drive_min: list[float] = field(default_factory=list)
    arrive_min: list[float] = field(default_factory=list)
    start_min: list[float] = field(default_factory=list)
    breaks: list[Break] = field(default_factory=list)  # here `stop` counts calls


def drive(
    calls: Sequence[Call], traffic: Traffic, depart_min: float, breaks_min: Sequence[float] = (), break_min: float = 0.0
) -> Timetable:
    """A break interrupts driving or waiting. Work waits for one that would cut it. One after the end is dropped."""
    times, now, ahead = Timetable(depart_min, depart_min), depart_min, sorted(breaks_min, reverse=True)

    def rest(leg_share: float) -> float:
        begins = max(now, ahead.pop())
        times.breaks.append(Break(begins, begins + break_min, len(times.start_min), leg_share))
        return begins + break_min

    for call in calls:
        left, driven = call.free_min, 0.0
        while (arrive := traffic.arrival(now, left)) > now and ahead and ahead[-1] < arrive - _HAIR:
            begins = max(now, ahead[-1])
            left, driven = left - traffic.progress(now, begins), driven + (begins - now)
            now = rest(1 - left / call.free_min)
        times.drive_min.append(driven + (arrive - now))
        times.arrive_min.append(now := arrive)
        reach = -TOLERANCE if call.kind is StopKind.END else max(0.0, call.work_min - CLOCK_TOLERANCE) + TOLERANCE
        while ahead and ahead[-1] <= call.start(now) + reach:
            now = rest(1.0)
        times.start_min.append(call.start(now))
        now = times.start_min[-1] + call.work_min
    times.end_min = now
    return times
