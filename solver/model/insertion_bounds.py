"""Lower bounds on a route with one more order, in constant time for each position.

The route is driven from its earliest departure under the rules that are quick to apply. Any other rule can only
delay it, cost more or forbid it, so the bounds hold for rules that this file does not know.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.model.day import Order
from solver.model.loads import TOLERANCE
from solver.model.problem import Problem
from solver.model.rules import Totals, limit_violations
from solver.model.schedule import Schedule
from solver.model.stop import StopKind
from solver.model.travel import DEPOT, drive_leg


class Visit(NamedTuple):
    """A call at an order or at a depot."""

    node: int
    stay_min: float = 0.0
    opens_min: float = 0.0
    closes_min: float = math.inf
    limit_min: float = math.inf  # the latest start that is allowed


class Head(NamedTuple):
    """A route from its departure to the end of some visit."""

    node: int
    start_min: float  # of that visit
    leave_min: float
    km: float = 0.0
    work_min: float = 0.0  # all but the waiting
    late_min: float = 0.0
    overrun_min: float = 0.0  # the most by which a limit on lateness is passed


class Tail(NamedTuple):
    """The rest of a route after some visit. Its clock times are times of leaving that visit."""

    km: float = 0.0
    work_min: float = 0.0
    late_min: float = 0.0  # when left at `leave_min`
    leave_min: float = 0.0  # as things stand
    free_min: float = math.inf  # the latest that adds no lateness
    limit_min: float = math.inf  # the latest that keeps the limits on lateness
    earliest_end_min: float = 0.0  # however early it is left


class Bound(NamedTuple):
    excess: float  # how far hard limits are passed, at least; 0 if they may hold
    cost: float


class RouteBounds:
    """`heads[k]` and `tails[k]` meet after the first k of `visits`, which are the schedule's stops."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._problem, self._vehicle = problem, schedule.vehicle
        vehicle, route = schedule.vehicle, schedule.route
        self._orders = len(route.orders)
        self.reload = Visit(DEPOT, vehicle.reload_min)
        self.ending = [Visit(DEPOT)] if vehicle.returns_to_depot else []
        at_depot = {StopKind.RELOAD: [self.reload], StopKind.END: self.ending}
        self.visits = [self.visit_of(s.order) if s.order else at_depot[s.kind][0] for s in schedule.stops]

        depart = vehicle.shift_start if route.left_at_min is None else route.left_at_min
        self.heads = [Head(DEPOT, depart, depart)]
        for visit in self.visits:
            self.heads.append(self.extended(self.heads[-1], visit))
        self.tails = [Tail()]
        for index in reversed(range(len(self.visits))):
            self.tails.append(_tail_before(self.tails[-1], self.visits[index], *self.heads[index : index + 2]))
        self.tails.reverse()

    def visit_of(self, order: Order) -> Visit:
        node = self._problem.day.node_of[order.id]
        return Visit(
            node, order.service_min, order.window_start, order.window_end, order.window_end + order.max_late_min
        )

    def extended(self, head: Head, visit: Visit) -> Head:
        km, drive_min = drive_leg(self._problem.travel, self._vehicle, head.node, visit.node)
        start = max(head.leave_min + drive_min, visit.opens_min)
        return Head(
            visit.node,
            start,
            start + visit.stay_min,
            head.km + km,
            head.work_min + drive_min + visit.stay_min,
            head.late_min + max(0.0, start - visit.closes_min),
            max(head.overrun_min, start - visit.limit_min),
        )

    def bound(self, head: Head, visits: Sequence[Visit], resume: int) -> Bound:
        """Of the route that makes `visits` after `head`, and then goes on from the visit at index `resume`."""
        for visit in (*visits, *self.visits[resume : resume + 1]):
            head = self.extended(head, visit)
        tail, vehicle = self.tails[min(resume + 1, len(self.visits))], self._vehicle

        late_min = head.late_min
        # On roads and with rounded distances a detour can save time, and with it any lateness that follows.
        if head.leave_min >= tail.leave_min:
            late_min += tail.late_min + max(0.0, head.leave_min - tail.free_min)
        km, work_min = head.km + tail.km, head.work_min + tail.work_min
        end_min = max(head.leave_min + tail.work_min, tail.earliest_end_min)

        overrun_min = max(head.overrun_min, head.leave_min - tail.limit_min)
        excess = overrun_min if overrun_min > 2 * TOLERANCE else 0.0
        # These sums are taken in another order than the schedule's, and may come out a hair larger.
        totals = Totals(km - TOLERANCE, self._orders + 1, work_min - TOLERANCE, end_min - TOLERANCE)
        for violation in limit_violations(vehicle, totals):
            excess += violation.excess
        return Bound(excess, vehicle.fixed_cost + km * vehicle.cost_per_km + late_min * vehicle.late_cost_per_min)


def _tail_before(tail: Tail, visit: Visit, before: Head, after: Head) -> Tail:
    """The tail with one more visit at its front. `before` and `after` are the heads on either side of that visit."""
    work_min = after.work_min - before.work_min
    stay_min = after.leave_min - after.start_min
    drive_min = work_min - stay_min
    return Tail(
        km=tail.km + after.km - before.km,
        work_min=tail.work_min + work_min,
        late_min=tail.late_min + after.late_min - before.late_min,
        leave_min=before.leave_min,
        free_min=min(tail.free_min - stay_min, max(visit.closes_min, after.start_min)) - drive_min,
        limit_min=min(tail.limit_min - stay_min, visit.limit_min) - drive_min,
        earliest_end_min=max(tail.earliest_end_min, visit.opens_min + stay_min + tail.work_min),
    )
