"""Following the clock along a stretch of route that is only being priced. `timing` explains the figures."""

import math
from typing import NamedTuple

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import SLACK
from solver.algorithms.search.kernels.calls import opening
from solver.algorithms.search.kernels.layout import DRIVING
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.time_price import time_price


class Clock(NamedTuple):
    now_min: float
    busy_min: float
    depart_by: float
    late_min: float  # what the change has added so far; infinite once it breaks a limit


@inline
def drive(clock: Clock, minutes: float) -> Clock:
    return Clock(clock.now_min + minutes, clock.busy_min + minutes, clock.depart_by, clock.late_min)


@inline
def work(clock: Clock, opens_min: float, minutes: float) -> Clock:
    return Clock(max(clock.now_min, opens_min) + minutes, clock.busy_min + minutes, clock.depart_by, clock.late_min)


@inline
def reach(clock: Clock, stop: Record, late_from: float) -> Clock:
    arrive = clock.now_min
    late = math.inf if arrive > stop.limit_min + SLACK else clock.late_min + max(0.0, arrive - late_from)
    return Clock(arrive, clock.busy_min, min(clock.depart_by, max(stop.due_min, arrive) - clock.busy_min), late)


@inline
def pass_stop(clock: Clock, stop: Record) -> Clock:
    """From arriving to leaving, at a stop that is on the route already."""
    return work(reach(clock, stop, max(stop.due_min, stop.arrive_min)), stop.opens_min, stop.service_min)


@inline
def serve(state: Record, clock: Clock, before: int, number: int, after: int) -> Clock:
    """From arriving to leaving, at an order that is new between these two stops."""
    order = state.stops[number]
    clock = reach(clock, order, order.due_min)
    if not state.day.varying:
        return work(clock, order.opens_min, order.service_min)
    terms, minutes = state.terms[number], state.terms[number].service_min
    if state.terms[before].site != terms.site:
        minutes += terms.setup_min - (state.terms[after].setup_min if state.terms[after].site == terms.site else 0.0)
    return work(clock, opening(terms, clock.now_min), minutes)


@inner
def leaving_when_ready(state: Record, before: int, ready_min: float) -> Clock:
    here = state.stops[before].trip
    stop = state.stops[here]
    clock = Clock(ready_min, stop.busy_min, stop.depart_by, 0.0)
    while here != before and clock.late_min < math.inf:
        clock, here = drive(clock, stop.onward_min), stop.after
        stop = state.stops[here]
        clock = pass_stop(clock, stop)
    return clock


@inline
def leaving(state: Record, before: int, order: int) -> Clock:
    """On leaving the stop `before`, if its trip has waited for the order's goods."""
    stop = state.stops[before]
    if state.day.varying and state.terms[order].ready_min > state.stops[stop.trip].leave_min:
        return leaving_when_ready(state, before, state.terms[order].ready_min)
    return Clock(stop.leave_min, stop.busy_min, stop.depart_by, 0.0)


@inline
def delay_price(state: Record, clock: Clock, after: Record, bound: float) -> float:
    """The price of lateness and time, with this clock on reaching the stop `after` and so the rest of its route.

    Driving time is not priced here. A price of `bound` or more is only known to be at least that.
    """
    arrive, busy, depart_by, late = clock
    if late == math.inf or arrive > after.latest_feasible + SLACK:
        return math.inf
    vehicle, route = state.vehicles[after.vehicle], state.routes[after.vehicle]
    rest = route.busy_min - after.busy_min + after.service_min
    all_busy, end = busy + rest, max(route.end_min, arrive + rest)
    if all_busy - route.busy_min > route.spare_min:
        return math.inf
    price = late * vehicle.late_cost_per_min
    if arrive > after.latest_on_time:
        if price + (arrive - after.latest_on_time) * vehicle.late_cost_per_min >= bound:
            return math.inf
        while arrive > after.latest_on_time:
            price += max(0.0, arrive - max(after.due_min, after.arrive_min)) * vehicle.late_cost_per_min
            if price >= bound:
                return math.inf
            depart_by = min(depart_by, max(after.due_min, arrive) - busy)
            arrive = max(arrive, after.opens_min) + after.service_min + after.onward_min
            busy += after.service_min + after.onward_min
            after = state.stops[after.after]
    if state.day.measure == DRIVING and not state.day.paid:
        return price
    duration = max(all_busy, end - min(depart_by, after.latest_on_time - busy))
    return price + time_price(state, vehicle, all_busy, duration, end) - route.time_price
