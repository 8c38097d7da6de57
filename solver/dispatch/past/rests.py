"""The breaks in a recorded day. Drivers seldom report one, so one that is due is found where there is room for it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model import Break, Stop, StopKind, Vehicle
from solver.model.stop import DEPOT_WORK

SOMEWHERE_ON_THE_WAY = 0.5  # the share of a leg that lies behind a break, where nobody knows it
_ROUNDING_MIN = 1.0  # events are told to the minute


class _Gap(NamedTuple):
    """A span in which the driver did no work at a stop."""

    from_min: float
    to_min: float
    idle_min: float  # what driving leaves of it
    stop: int
    leg_share: float


def breaks_in(
    vehicle: Vehicle, depart_min: float, stops: Sequence[Stop], reported_min: Sequence[float]
) -> tuple[tuple[Stop, ...], tuple[Break, ...]]:
    """The breaks, and the stops with those taken off their driving and waiting."""
    reported, breaks = list(reported_min), list[Break]()
    for gap in _gaps(vehicle, depart_min, stops):
        own = [begins for begins in reported if begins < gap.to_min]
        del reported[: len(own)]
        for begins in own or _unreported(vehicle, depart_min, breaks, gap):
            begins = max(begins, gap.from_min, *(rest.end_min for rest in breaks[-1:]))
            if begins < gap.to_min:
                breaks.append(Break(begins, min(begins + vehicle.break_min, gap.to_min), gap.stop, gap.leg_share))
    # One that is back rests at the depot, before any reload. Any other rests before it drives on.
    where = (len(stops) - 1, 1.0) if stops and stops[-1].kind is StopKind.END else (len(stops), 0.0)
    breaks += [Break(begins, begins + vehicle.break_min, *where) for begins in reported[-1:]]

    timed = list(stops)
    for rest in breaks:
        minutes = rest.end_min - rest.start_min
        if rest.leg_share == 1:
            timed[rest.stop] = timed[rest.stop]._replace(rest_min=timed[rest.stop].rest_min + minutes)
        elif rest.leg_share:
            timed[rest.stop] = timed[rest.stop]._replace(drive_min=max(0.0, timed[rest.stop].drive_min - minutes))
    return tuple(timed), tuple(breaks)


def _gaps(vehicle: Vehicle, depart_min: float, stops: Sequence[Stop]) -> Iterator[_Gap]:
    since = depart_min
    for index, stop in enumerate(stops):
        yield _Gap(since, stop.arrive_min, stop.arrive_min - since - stop.free_min, index, SOMEWHERE_ON_THE_WAY)
        if stop.start_min > stop.arrive_min:
            yield _Gap(stop.arrive_min, stop.start_min, stop.start_min - stop.arrive_min, index, 1.0)
        free_from = stop.start_min + (vehicle.reload_min if stop.kind in DEPOT_WORK else 0.0)
        if not stop.order and stop.leave_min > free_from:
            yield _Gap(free_from, stop.leave_min, stop.leave_min - free_from, index + 1, 0.0)
        since = stop.leave_min


def _unreported(vehicle: Vehicle, depart_min: float, taken: Sequence[Break], gap: _Gap) -> list[float]:
    if not vehicle.has_breaks or gap.idle_min < vehicle.break_min - _ROUNDING_MIN:
        return []
    latest = max(gap.from_min, gap.to_min - vehicle.break_min)
    by_clock = depart_min < vehicle.break_until and all(rest.start_min < vehicle.break_from for rest in taken)
    if by_clock and (begins := max(gap.from_min, vehicle.break_from)) <= min(latest, vehicle.break_until):
        # A long wait, such as a breakdown, also ends the stretch of work.
        again = math.isfinite(vehicle.break_after_h) and begins + vehicle.break_min <= latest
        return [begins, latest] if again else [begins]
    # Early in a stretch of work, lost time is more likely traffic than a rest.
    rested = taken[-1].end_min if taken else depart_min
    return [latest] if gap.to_min - rested >= vehicle.break_after_h * 30 else []
