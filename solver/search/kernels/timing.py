"""A route's figures, and what each of its stops remembers so that an insertion is priced without driving it again.

The model's delayed departure has a closed form. With `busy` the driving and service before an arrival, the latest
harmless departure is the least `max(due, arrival) - busy` over the stops, and the route lasts from then to its end,
or for its busy minutes if that is longer.
"""

import math

from solver.jit import inline, inner
from solver.search.kernels.basics import SLACK, may_serve
from solver.search.kernels.layout import DRIVING, DURATION, FINISH, ORDER, RELOAD, Legs, Record
from solver.search.kernels.loads import add_load, overload, set_load


@inline
def priced_minutes(state: Record, drive_min: float, busy_min: float, depart_by: float, end_min: float) -> float:
    if state.day.measure == DURATION:
        return max(busy_min, end_min - depart_by)
    if state.day.measure == DRIVING:
        return drive_min
    return max(0.0, end_min - state.params.target_min)


@inline
def idle_minutes(state: Record, route: Record, depart_by: float) -> float:
    """How many busy minutes the route could at best gain without its priced minutes growing."""
    if state.day.measure == FINISH:
        return math.inf
    return max(0.0, route.end_min - depart_by - route.busy_min) if state.day.measure == DURATION else 0.0


@inline
def count_route(sums: Record, route: Record, sign: int) -> None:
    sums.cost += sign * route.cost
    sums.minutes += sign * route.minutes
    sums.overload += sign * route.overload
    sums.overloaded += sign * route.overloaded
    sums.broken += sign * route.broken


@inner
def retime(state: Record, legs: Legs, number: int) -> None:
    """Drive one vehicle's route afresh, and bring the plan's sums up to date."""
    day, stops, vehicle, route = state.day, state.stops, state.vehicles[number], state.routes[number]
    count_route(state.sums, route, -1)

    here = trip = vehicle.first
    stop = stops[here]
    now, depart_by = stop.leave_min, stop.depart_by
    load = stop.load
    set_load(load, day.no_load)
    km = vehicle.driven_km
    drive = busy = late = excess = 0.0
    orders, trips, broken = 0, 1, False
    while here != vehicle.last:
        before, here = stop, stop.after
        stop = stops[here]
        leg_km, leg_min = legs.km[before.place, stop.place], legs.time[before.place, stop.place] * vehicle.pace
        before.onward_km, before.onward_min = leg_km, leg_min
        km, drive, busy, now = km + leg_km, drive + leg_min, busy + leg_min, now + leg_min
        if stop.role == ORDER:
            orders += 1
            add_load(load, stop.load, 1.0)
            broken |= day.restricted and not may_serve(state, vehicle, here)
        else:
            excess += overload(day, vehicle, load)
            if stop.role == RELOAD:
                trip, trips, load = here, trips + 1, stop.load
                set_load(load, day.no_load)
                stop.service_min = vehicle.reload_min
        stop.vehicle, stop.trip, stop.arrive_min = number, trip, now
        late += max(0.0, now - stop.due_min)
        broken |= now > stop.limit_min + SLACK
        depart_by = min(depart_by, max(stop.due_min, now) - busy)
        now, busy = max(now, stop.opens_min) + stop.service_min, busy + stop.service_min
        stop.leave_min, stop.busy_min, stop.depart_by = now, busy, depart_by

    route.orders, route.trips, route.used = orders, trips, orders > 0 or vehicle.locked
    route.km, route.busy_min, route.end_min = km, busy, now
    route.overload, route.overloaded = excess, excess > 0
    route.cost = route.minutes = route.broken = 0
    if route.used:
        route.cost = vehicle.fixed_cost + km * vehicle.cost_per_km + late * vehicle.late_cost_per_min
        route.minutes = priced_minutes(state, vehicle.driven_min + drive, busy, depart_by, now)
        broken |= trips > vehicle.max_trips or km > vehicle.max_km + SLACK
        route.broken = broken and not vehicle.closed
    route.idle_min = idle_minutes(state, route, depart_by)
    count_route(state.sums, route, 1)

    if day.timed:
        allowed_by, harmless_by = stop.allowed_by, stop.harmless_by
        while stop.before != vehicle.first:
            stop = stops[stop.before]
            until_next = stop.service_min + stop.onward_min
            allowed_by = min(stop.limit_min, allowed_by - until_next)
            harmless_by = min(max(stop.due_min, stop.arrive_min), harmless_by - until_next)
            stop.allowed_by, stop.harmless_by = allowed_by, harmless_by
