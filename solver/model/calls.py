"""A route as the clock sees it: a row of calls, each a drive, perhaps a wait, and some work."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model.day import Order, Vehicle
from solver.model.loads import CLOCK_TOLERANCE
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.stop import StopKind
from solver.model.travel import drive_leg


class Call(NamedTuple):
    kind: StopKind | None  # None for the wait after a reload, until the next trip's goods are ready
    order: Order | None
    node: int
    trip: int
    km: float
    free_min: float  # the drive here, outside the rush hours
    work_min: float = 0.0
    setup_min: float = 0.0  # a part of the work
    opens_min: float = 0.0
    due_min: float = math.inf  # the latest start to aim for
    # With two windows:
    pauses_min: float = math.inf  # when the first closes
    reopens_min: float = math.inf

    def start(self, arrive_min: float) -> float:
        """When work begins, after waiting for the first window that has not closed."""
        missed_first = arrive_min > self.pauses_min + CLOCK_TOLERANCE
        return max(arrive_min, self.reopens_min if missed_first else self.opens_min)

    def not_before(self, arrive_min: float) -> "Call":
        return self._replace(opens_min=self.start(arrive_min), reopens_min=max(self.reopens_min, arrive_min))


def due_min(order: Order, margin_min: float) -> float:
    """The margin before the last window closes, as far as that window allows."""
    opens = order.window_start if math.isinf(order.window2_start) else order.window2_start
    return max(order.closes_min - margin_min, min(opens, order.closes_min))


def ready_min(trip: Sequence[Order]) -> float:
    return max(order.ready_at for order in trip)


def calls_of(problem: Problem, route: Route, vehicle: Vehicle, trips: Sequence[Sequence[Order]]) -> Iterator[Call]:
    day, travel = problem.day, problem.travel
    here, served, set_out = day.start_node(vehicle), 0, dict(route.set_out_min)
    for number, trip in enumerate(trips):
        if number:
            depot = day.reload_node(vehicle)
            km, free_min = drive_leg(travel, vehicle, here, depot)
            done = route.left_at_min is not None and (served < route.fixed_stops or trip[0].id in set_out)
            opens = max(route.fixed_reloads_min[number - 1 : number], default=0.0) if done else problem.now_min
            yield Call(StopKind.RELOAD, None, depot, number - 1, km, free_min, vehicle.reload_min, opens_min=opens)
            if ready := ready_min(trip):
                yield Call(None, None, depot, number - 1, 0.0, 0.0, opens_min=ready)
            here = depot
        place = None
        for order in trip:
            node = day.node_of[order.id]
            km, free_min = drive_leg(travel, vehicle, here, node)
            setup = 0.0 if order.place == place else order.setup_min
            due = due_min(order, problem.margin_min) if problem.margin_min else order.closes_min
            pauses = math.inf if math.isinf(order.window2_start) else order.window_end
            times = order.service_min + setup, setup, order.window_start, due, pauses, order.window2_start
            call = Call(StopKind.ORDER, order, node, number, km, free_min, *times)
            yield call.not_before(day.traffic.arrival(set_out[order.id], free_min)) if order.id in set_out else call
            here, place = node, order.place
        served += len(trip)
    end = day.end_node(vehicle)
    if trips and end is not None:
        yield Call(StopKind.END, None, end, len(trips) - 1, *drive_leg(travel, vehicle, here, end))
