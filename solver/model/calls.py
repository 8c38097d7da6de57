"""A route as the clock sees it: a row of calls, each a drive, perhaps a wait, and some work."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from solver.model.day import Order, Point, Vehicle
from solver.model.loads import CLOCK_TOLERANCE, pickup_of
from solver.model.past import has_pickups
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.stop import StopKind
from solver.model.travel import drive_leg


class Call(NamedTuple):
    kind: StopKind | None  # None for the wait after a load or a reload, until the trip's goods are ready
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
    limit_min: float = math.inf  # the latest start that is allowed

    def start(self, arrive_min: float) -> float:
        return max(arrive_min, opening(self, arrive_min))

    def not_before(self, arrive_min: float) -> "Call":
        return self._replace(opens_min=self.start(arrive_min), reopens_min=max(self.reopens_min, arrive_min))


def opening(call: Any, arrive_min: float) -> float:
    """When the first window opens that has not closed. The kernels compile it, for anything with a call's windows."""
    return call.reopens_min if arrive_min > call.pauses_min + CLOCK_TOLERANCE else call.opens_min


def start_at(order: Order, arrive_min: float) -> float:
    """When work begins, after waiting for a window."""
    missed = arrive_min > order.pauses_min + CLOCK_TOLERANCE
    return max(arrive_min, order.window2_start if missed else order.window_start)


def due_min(order: Order, margin_min: float) -> float:
    """The margin before the last window closes, as far as that window allows."""
    opens = order.window_start if math.isinf(order.window2_start) else order.window2_start
    return max(order.closes_min - margin_min, min(opens, order.closes_min))


def ready_min(trip: Sequence[Order]) -> float:
    return max((order.ready_at for order in trip), default=0.0)


def order_call(problem: Problem, order: Order, trip: int, km: float, free_min: float, after: Point | None) -> Call:
    """`after` is the place of the stop before, if that was an order."""
    setup = 0.0 if order.place == after else order.setup_min
    due = due_min(order, problem.margin_min) if problem.margin_min else order.closes_min
    limit = order.closes_min + order.max_late_min
    times = order.service_min + setup, setup, order.window_start, due, order.pauses_min, order.window2_start
    return Call(StopKind.ORDER, order, problem.day.node_of[order.id], trip, km, free_min, *times, limit)


def calls_of(problem: Problem, route: Route, vehicle: Vehicle, trips: Sequence[Sequence[Order]]) -> Iterator[Call]:
    """`trips` are those ahead: the calls begin where the vehicle's past ends."""
    day, travel, past = problem.day, problem.travel, problem.past_of.get(vehicle.id)
    here, place, first = day.start_node(vehicle), None, 0
    if past:
        outset = past.outset(problem.now_min)
        here, place, first = outset.node, outset.place, len(past.trips) - 1
    served, set_out = 0, {} if past else dict(route.set_out_min)
    depot = day.reload_node(vehicle)
    loads_first = bool(trips and trips[0]) and (past.to_load if past else day.loads_first(vehicle))
    for number, trip in enumerate(trips, start=first):
        if number > first or loads_first:
            kind, ended = (StopKind.RELOAD, number - 1) if number > first else (StopKind.LOAD, number)
            km, free_min = drive_leg(travel, vehicle, here, depot)
            done = not past and route.left_at_min is not None and (served < route.fixed_stops or trip[0].id in set_out)
            opens = max(route.fixed_reloads_min[number - 1 : number], default=0.0) if done else problem.now_min
            yield Call(kind, None, depot, ended, km, free_min, vehicle.reload_min, opens_min=opens)
            if ready := ready_min(trip):
                yield Call(None, None, depot, ended, 0.0, 0.0, opens_min=ready)
            here, place = depot, None
        for order in trip:
            km, free_min = drive_leg(travel, vehicle, here, day.node_of[order.id])
            call = order_call(problem, order, number, km, free_min, place)
            yield call.not_before(day.traffic.arrival(set_out[order.id], free_min)) if order.id in set_out else call
            here, place = call.node, order.place
        served += len(trip)
    if not trips or (past and past.ended):
        return
    last = first + len(trips) - 1
    if day.unloads_last(vehicle):
        aboard = past is not None and len(trips) == 1 and has_pickups(past.stops)
        if aboard or any(any(pickup_of(order)) for order in trips[-1]):
            yield Call(StopKind.UNLOAD, None, depot, last, *drive_leg(travel, vehicle, here, depot), vehicle.reload_min)
            here = depot
    if (end := day.end_node(vehicle)) is not None:
        yield Call(StopKind.END, None, end, last, *drive_leg(travel, vehicle, here, end))
