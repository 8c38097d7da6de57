"""Rules that are never broken themselves, but hold a route up until it breaks another."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.model.clock import clock_label
from solver.model.problem import Problem
from solver.model.schedule import Schedule
from solver.model.stop import StopState
from solver.model.violations import PastShift, TooLate, TooManyHours


class Delays(NamedTuple):
    now_min: float = 0.0  # the present time, if the vehicle could have left before it
    ready_min: float = 0.0  # when the last goods that it waits for are ready
    setup_min: float = 0.0
    breaks_min: float = 0.0
    rush_min: float = 0.0

    def clauses(self) -> Iterator[str]:
        if self.now_min:
            yield f"the present time of {clock_label(self.now_min)}"
        if self.ready_min:
            yield f"goods that are ready at {clock_label(self.ready_min)}"
        spans = {"of set-up": self.setup_min, "of breaks": self.breaks_min, "lost in rush hours": self.rush_min}
        yield from (f"{minutes:,.0f} min {what}" for what, minutes in spans.items() if minutes >= 1)


NO_DELAYS = Delays()


def delays_of(problem: Problem, schedule: Schedule) -> Delays:
    """What holds the route up before the last point where it is too late. Nothing if it is never too late."""
    broken = [each for each in schedule.violations if isinstance(each, TooLate | PastShift | TooManyHours)]
    if not broken:
        return NO_DELAYS
    stops, vehicle = schedule.stops, schedule.vehicle
    if all(isinstance(each, TooLate) for each in broken):
        stops = stops[
            : 1 + next(at for at, stop in enumerate(stops) if stop.order and stop.order.id == broken[-1].order)
        ]
    first_ready = max((stop.order.ready_at for stop in schedule.stops if stop.order and stop.trip == 0), default=0.0)
    waits = [stop.ready_min for stop in stops if stop.ready_min > stop.start_min + vehicle.reload_min]
    held_at_start = first_ready > vehicle.shift_start and first_ready >= schedule.depart_min
    if held_at_start and not problem.day.loads_first(vehicle):
        waits.append(first_ready)
    starts = [schedule.depart_min, *(stop.start_min for stop in stops if not stop.order)]
    return Delays(
        now_min=problem.now_min if problem.now_min > vehicle.shift_start and problem.now_min in starts else 0.0,
        ready_min=max(waits, default=0.0),
        setup_min=sum(stop.setup_min for stop in stops),
        breaks_min=vehicle.break_min * sum(rest.stop < len(stops) for rest in schedule.breaks),
        rush_min=sum(stop.drive_min - stop.free_min for stop in stops if stop.state is StopState.PLANNED),
    )
