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
    for call in calls:
        left, driven = call.free_min, 0.0
        arrive = traffic.arrival(now, left) if traffic.size else now + left
        while ahead and max(now, ahead[-1]) < arrive - _HAIR:
            begins = max(now, ahead.pop())
            left, driven = left - traffic.progress(now, begins), driven + (begins - now)
            now = _rest(times, begins, break_min, 1 - left / call.free_min)
            arrive = traffic.arrival(now, left)
        times.drive_min.append(driven + (arrive - now) if driven or traffic.size else left)
        times.arrive_min.append(arrive)
        now, start = arrive, call.start(arrive)
        while ahead and ahead[-1] <= start + _reach_min(call):
            now = _rest(times, max(now, ahead.pop()), break_min, 1.0)
            start = call.start(now)
        times.start_min.append(start)
        now = start + call.work_min
    times.end_min = now
    return times


def _rest(times: Timetable, begins: float, break_min: float, leg_share: float) -> float:
    times.breaks.append(Break(begins, begins + break_min, len(times.start_min), leg_share))
    return begins + break_min


def _reach_min(call: Call) -> float:
    """How long after its work could start a break may begin, and still come first."""
    return -TOLERANCE if call.kind is StopKind.END else max(0.0, call.work_min - CLOCK_TOLERANCE) + TOLERANCE
