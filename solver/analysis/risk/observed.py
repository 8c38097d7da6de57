"""How this day's driving and work really go, as far as drivers' events show. The assumed spread is the prior."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.model import Event, EventKind, Plan, Problem, Schedule, Stop, StopState
from solver.model.calls import start_at
from solver.model.events import standing_events
from solver.model.spread import Factors, Spread

_PRIOR_WEIGHT = 8  # the assumed deviations count as this many observations
_WORK_PACE = 0.1  # the deviation of a whole day's work from the minutes in the tables
_SHORTEST_MIN = 1.0  # less says more about when the driver tapped than about the day
_OUTLIER = 3.0  # deviations from the median, at which an observation is cut off
_OTHER_SEED = 2**32
_MAD_TO_DEVIATION = 1.4826


@dataclass(frozen=True)
class ObservedSpread(Spread):
    """Its factors average these paces instead of 1."""

    drive_pace: float = 1.0
    work_pace: float = 1.0
    all_work: float = 0.0  # shared by all the work of one day, as `day` is by its driving

    def draw(self, rows: int, days: int, seed: int) -> tuple[Factors, Factors]:
        drive, work = super().draw(rows, days, seed)
        shared, _ = Spread(self.all_work, 0.0, 0.0).draw(1, days, seed + _OTHER_SEED)
        return drive * np.float32(self.drive_pace), work * shared * np.float32(self.work_pace)


def observed_spread(problem: Problem, plan: Plan, assumed: Spread) -> ObservedSpread:
    """Only times that drivers have tapped count: the others are worked out from the plan."""
    tapped = {_key(event) for event in standing_events(problem.events).values() if event.tap}
    legs, works = [], []
    for schedule in plan.schedules:
        for before, stop in _timed_stops(schedule, tapped):
            assert stop.order
            if before is not None and stop.free_min >= _SHORTEST_MIN and not _rests(schedule, before, stop.arrive_min):
                legs.append(problem.day.traffic.progress(before, stop.arrive_min) / stop.free_min)
            planned, taken = stop.setup_min + stop.order.service_min, stop.leave_min - stop.arrive_min
            if planned >= _SHORTEST_MIN and _went_to_work(schedule, stop):
                works.append(taken / planned)
    drive_pace, day, leg = _posterior(legs, assumed.day, assumed.leg)
    work_pace, all_work, work = _posterior(works, _WORK_PACE, assumed.work)
    return ObservedSpread(day, leg, work, drive_pace, work_pace, all_work)


def _key(event: Event) -> tuple[str, bool, float]:
    return event.vehicle, event.kind is EventKind.ARRIVED, event.time_min


def _timed_stops(schedule: Schedule, tapped: set[tuple[str, bool, float]]) -> Iterator[tuple[float | None, Stop]]:
    """Those whose arrival and end were both tapped, and not at once. With when it set out, if that is known as well."""
    vehicle = schedule.vehicle.id
    since = schedule.depart_min if (vehicle, False, schedule.depart_min) in tapped else None
    for stop in schedule.stops:
        left = (vehicle, False, stop.leave_min) in tapped
        timed = (
            left and (vehicle, True, stop.arrive_min) in tapped and stop.leave_min - stop.arrive_min >= _SHORTEST_MIN
        )
        if timed and stop.order:
            yield since, stop
        since = stop.leave_min if timed or (left and not stop.order) else None


def _went_to_work(schedule: Schedule, stop: Stop) -> bool:
    """With no wait for a window and no break, and with success."""
    assert stop.order
    waited = start_at(stop.order, stop.arrive_min) > stop.arrive_min
    return stop.state is StopState.DONE and not waited and not _rests(schedule, stop.arrive_min, stop.leave_min)


def _rests(schedule: Schedule, since_min: float, until_min: float) -> bool:
    return any(rest.start_min < until_min and rest.end_min > since_min for rest in schedule.breaks)


def _posterior(ratios: Sequence[float], shared: float, each: float) -> tuple[float, float, float]:
    """The average factor, the deviation that is left of what all share, and the deviation of each."""
    logs = np.log([ratio for ratio in ratios if ratio > 0])
    if not len(logs) or not each:
        return 1.0, shared, each
    middle = np.median(logs)
    reach = _OUTLIER * max(each, _MAD_TO_DEVIATION * np.median(np.abs(logs - middle)))
    logs = np.clip(logs, middle - reach, middle + reach)
    variance = (_PRIOR_WEIGHT * each**2 + np.sum((logs - logs.mean()) ** 2)) / (_PRIOR_WEIGHT + len(logs) - 1)
    trust = shared**2 / (shared**2 + variance / len(logs))
    left = shared**2 * (1 - trust)
    centre = trust * (logs.mean() + variance / 2) - (1 - trust) * shared**2 / 2
    return math.exp(centre + left / 2), math.sqrt(left), math.sqrt(variance)
