"""When a driver rests who has a published route, and is ahead of it or behind."""

import math
from collections.abc import Sequence

from solver.model import Schedule

_LEEWAY_MIN = 75.0  # how far from its time a break is taken


def breaks_meant(schedule: Schedule) -> list[float]:
    """The planned ones, and then the one that the rules ask for if the route overruns."""
    vehicle, planned = schedule.vehicle, [rest.start_min for rest in schedule.breaks]
    if not vehicle.has_breaks:
        return planned
    rested_min = schedule.breaks[-1].end_min if planned else schedule.depart_min
    by_clock = schedule.depart_min < vehicle.break_until and all(at < vehicle.break_from for at in planned)
    due_min = min(rested_min + 60 * vehicle.break_after_h, vehicle.break_until if by_clock else math.inf)
    return [*planned, due_min] if due_min < math.inf else planned


def breaks_left(meant_min: Sequence[float], taken_min: Sequence[float], now_min: float) -> list[float]:
    """One that is overdue is still to come, unless it is long past or a break near its time was taken."""
    owed = (begins for begins in meant_min if begins >= now_min - _LEEWAY_MIN)
    return [begins for begins in owed if all(abs(begins - taken) > _LEEWAY_MIN for taken in taken_min)]
