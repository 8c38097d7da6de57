"""What it would add to the score to put an order in a given gap. Hopeless gaps are dropped before any timing."""

import math

from solver.jit import inline, inner
from solver.search.kernels.basics import SLACK, may_serve
from solver.search.kernels.layout import DRIVING, ORDER, Legs, Record
from solver.search.kernels.loads import overload, overload_with
from solver.search.kernels.timing import priced_minutes


@inline
def delay_price(state: Record, after: Record, arrive: float, busy: float, depart_by: float, bound: float) -> float:
    """The price of lateness and time when the rest of a route is reached at `arrive`, after `busy` minutes.

    Driving time is not priced here. A price of `bound` or more is only known to be at least that.
    """
    stops, vehicle, route = state.stops, state.vehicles[after.vehicle], state.routes[after.vehicle]
    rest = route.busy_min - after.busy_min + after.service_min
    all_busy, end = busy + rest, max(route.end_min, arrive + rest)
    price = 0.0
    if arrive > after.harmless_by:
        if (arrive - after.harmless_by) * vehicle.late_cost_per_min >= bound:
            return math.inf
        while arrive > after.harmless_by:
            price += max(0.0, arrive - max(after.due_min, after.arrive_min)) * vehicle.late_cost_per_min
            if price >= bound:
                return math.inf
            depart_by = min(depart_by, max(after.due_min, arrive) - busy)
            arrive = max(arrive, after.opens_min) + after.service_min + after.onward_min
            busy += after.service_min + after.onward_min
            after = stops[after.after]
    if state.day.measure == DRIVING:
        return price
    minutes = priced_minutes(state, 0.0, all_busy, min(depart_by, after.harmless_by - busy), end)
    return price + state.params.minute_price * (minutes - route.minutes)


@inline
def gap_price(state: Record, legs: Legs, number: int, before: Record, bound: float) -> float:
    """The price of order `number` right after the stop `before`; infinite if forbidden, or not under `bound`."""
    day, order, after = state.day, state.stops[number], state.stops[before.after]
    vehicle, route = state.vehicles[before.vehicle], state.routes[before.vehicle]
    # The order's own row of the matrix stays in the cache from gap to gap.
    origin, destination = (number, before.place) if day.symmetric else (before.place, number)
    detour_km = legs.km[origin, destination] + legs.km[number, after.place] - before.onward_km
    drive_in = legs.time[origin, destination] * vehicle.pace
    drive_out = legs.time[number, after.place] * vehicle.pace
    detour_min, minute_price = drive_in + drive_out - before.onward_min, state.params.minute_price
    price = detour_km * vehicle.cost_per_km
    # The route's waiting can take up some of the added minutes, but no more.
    least_for_time = minute_price * max(0.0, detour_min + order.service_min * day.service_counts - route.idle_min)
    if price + least_for_time >= bound:
        return math.inf

    trip = state.stops[before.trip]
    excess = overload_with(day, vehicle, trip.load, order.load)
    if excess > 0:
        price += state.load_price * (excess - overload(day, vehicle, trip.load))
    if not route.used:
        price += vehicle.fixed_cost
    if not price + least_for_time < bound or route.km + detour_km > vehicle.max_km + SLACK:
        return math.inf
    if day.restricted and (trip.aboard != order.aboard or not may_serve(state, vehicle, number)):
        return math.inf
    if not day.timed:
        return price + least_for_time
    if day.measure == DRIVING:
        price += minute_price * detour_min

    arrive = before.leave_min + drive_in
    arrive_after = max(arrive, order.opens_min) + order.service_min + drive_out
    if arrive > order.limit_min + SLACK or arrive_after > after.allowed_by + SLACK:
        return math.inf
    price += max(0.0, arrive - order.due_min) * vehicle.late_cost_per_min
    busy = before.busy_min + drive_in
    depart_by = min(before.depart_by, max(order.due_min, arrive) - busy)
    busy += order.service_min + drive_out
    return price + delay_price(state, after, arrive_after, busy, depart_by, bound - price)


@inner
def own_trip_price(state: Record, legs: Legs, number: int, before: Record, bound: float) -> float:
    """The price of a new trip for order `number` alone, after `before`, which ends a trip or starts the day."""
    day, order, after = state.day, state.stops[number], state.stops[before.after]
    vehicle, depot = state.vehicles[before.vehicle], day.depot
    if order.aboard or not may_serve(state, vehicle, number) or overload(day, vehicle, order.load) > 0:
        return math.inf
    km = legs.km[depot, number]
    drive_in = legs.time[depot, number] * vehicle.pace
    stay_in = stay_out = 0.0
    if before.role == ORDER or before.aboard:  # back to reload, then out to the order
        km += legs.km[before.place, depot] + legs.km[number, after.place]
        drive_in += legs.time[before.place, depot] * vehicle.pace
        drive_out, stay_in = legs.time[number, after.place] * vehicle.pace, vehicle.reload_min
    else:  # out to the order, then back to load for the rest
        km += legs.km[number, depot] + legs.km[depot, after.place]
        drive_out = (legs.time[number, depot] + legs.time[depot, after.place]) * vehicle.pace
        stay_out = vehicle.reload_min

    if state.routes[before.vehicle].km + km - before.onward_km > vehicle.max_km + SLACK:
        return math.inf

    arrive = before.leave_min + drive_in + stay_in
    arrive_after = max(arrive, order.opens_min) + order.service_min + drive_out + stay_out
    price = (km - before.onward_km) * vehicle.cost_per_km + max(0.0, arrive - order.due_min) * vehicle.late_cost_per_min
    if day.measure == DRIVING:
        price += state.params.minute_price * (drive_in + drive_out - before.onward_min)
    if price >= bound or arrive > order.limit_min + SLACK or arrive_after > after.allowed_by + SLACK:
        return math.inf
    busy = before.busy_min + drive_in + stay_in
    depart_by = min(before.depart_by, max(order.due_min, arrive) - busy)
    busy += order.service_min + drive_out + stay_out
    return price + delay_price(state, after, arrive_after, busy, depart_by, bound - price)
