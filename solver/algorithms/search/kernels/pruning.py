"""A first pass over an order's gaps, which drops the hopeless ones. It has no branch that is hard to predict."""

import numpy as np

from solver.algorithms.compiler.jit import inline
from solver.algorithms.search.kernels.basics import SLACK, may_serve
from solver.algorithms.search.kernels.layout import Legs
from solver.algorithms.search.kernels.legs import leg_km, leg_time
from solver.algorithms.search.kernels.records import LOADS, Record

HUGE = 1e200  # in place of an infinite price, which times zero is no number


@inline
def prune_infeasible(state: Record, number: int) -> None:
    """Keep the gaps that the clock and the vehicle allow even with no driving at all."""
    gaps, stops, order, kept = state.gaps, state.stops, state.stops[number], 0
    latest = order.limit_min + SLACK
    work_min = state.terms[number].least_work_min
    done = state.terms[number].opens_min + work_min - SLACK
    restricted = state.day.restricted
    for index in range(gaps.size):
        gap = gaps.items[np.uint64(index)]
        before = stops[gap]
        allowed = (before.leave_min <= latest) & (done <= stops[before.after].latest_feasible)
        allowed &= work_min <= state.routes[np.uint32(before.vehicle)].spare_min
        if restricted:
            allowed &= may_serve(state, state.vehicles[np.uint32(before.vehicle)], number)
        gaps.items[np.uint64(kept)] = gap
        kept += allowed
    gaps.size = kept


@inline
def prune_by_lower_bound(state: Record, legs: Legs, number: int, bound: float) -> None:
    """Note the least possible price of each gap, and put the cheapest first."""
    day, gaps, stops, order = state.day, state.gaps, state.stops, state.stops[number]
    load_price = 0.0 if day.pickups else min(state.load_price, HUGE)
    work_min, drive_price = state.terms[number].least_work_min, state.params.drive_price
    latest, opens = order.limit_min + SLACK, state.terms[number].opens_min
    symmetric, timed = day.symmetric, day.timed
    time_counts = timed or state.params.minute_price > 0
    best, least = 0, bound
    for index in range(gaps.size):
        gap = gaps.items[np.uint64(index)]
        before = stops[gap]
        after, trip = stops[before.after], stops[before.trip]
        vehicle, route = state.vehicles[np.uint32(before.vehicle)], state.routes[np.uint32(before.vehicle)]
        # The order's own row of the matrix stays in the cache from gap to gap.
        origin, destination = (number, before.place) if symmetric else (before.place, number)
        km = leg_km(state, legs, origin, destination) + leg_km(state, legs, number, after.place) - before.onward_km
        price = km * vehicle.cost_per_km
        for kind in range(LOADS):
            excess = trip.load[kind] + order.load[kind] - vehicle.capacity[kind] - SLACK
            price += load_price * day.load_scale[kind] * min(order.load[kind], max(0.0, excess))
        if time_counts:
            drive_in = leg_time(state, legs, origin, destination) * vehicle.pace
            drive_out = leg_time(state, legs, number, after.place) * vehicle.pace
            detour_min = drive_in + drive_out - before.onward_min
            price += detour_min * drive_price + route.busy_price * max(0.0, detour_min + work_min - route.idle_min)
            if timed:
                arrive = before.leave_min + drive_in
                arrive_after = max(arrive, opens) + work_min + drive_out
                late = max(0.0, arrive - order.due_min) + max(0.0, arrive_after - after.latest_on_time)
                price += late * vehicle.late_cost_per_min
                too_late = (arrive > latest) | (arrive_after > after.latest_feasible + SLACK)
                price += HUGE * (too_late | (detour_min + work_min > route.spare_min))
        state.gap_prices[np.uint64(index)] = price
        best, least = index if price < least else best, min(price, least)
    gaps.items[0], gaps.items[best] = gaps.items[best], gaps.items[0]
    state.gap_prices[0], state.gap_prices[best] = state.gap_prices[best], state.gap_prices[0]
