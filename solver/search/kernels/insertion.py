"""Putting one order in its cheapest place, now and then overlooking a place so that the search does not repeat."""

import math

import numpy as np

from solver.jit import inline, inner
from solver.search.kernels.basics import chance, push, spare_vehicle
from solver.search.kernels.editing import put_after, spare_reload, touch
from solver.search.kernels.layout import DURATION, NOBODY, ORDER, Legs, Record
from solver.search.kernels.loads import add_load, overload
from solver.search.kernels.pricing import gap_price, own_trip_price
from solver.search.kernels.timing import count_route, retime

NO_GAP = -1


@inline
def list_gap(state: Record, before: int, wanted: bool) -> None:
    """List each gap once. There is no branch here, for one would be mispredicted half of the time."""
    gaps = state.gaps
    gaps.items[np.uint64(gaps.size)] = before
    gaps.size += wanted & (state.listed_for[before] != state.insertion)
    state.listed_for[before] = state.insertion if wanted else state.listed_for[before]


@inline
def list_route(state: Record, number: int) -> None:
    here, last = state.vehicles[number].first, state.vehicles[number].last
    while here != last:
        list_gap(state, here, True)
        here = state.stops[here].after


@inner
def list_likely_gaps(state: Record, order: int) -> None:
    """Beside the order's likely neighbours, where this iteration has cut or added, and at the ends of those routes."""
    stops = state.stops
    state.insertion += 1
    for index in range(state.day.links):
        before, after = state.predecessors[order, index], state.successors[order, index]
        list_gap(state, before, stops[before].vehicle != NOBODY)
        list_gap(state, stops[after].before, stops[after].vehicle != NOBODY)
    for index in range(state.new_legs.size):
        origin = state.new_legs.items[index]
        list_gap(state, origin, stops[origin].vehicle != NOBODY)
    for index in range(state.touched.size):
        vehicle = state.vehicles[state.touched.items[index]]
        list_gap(state, vehicle.first, True)
        list_gap(state, stops[vehicle.last].before, True)


@inline
def list_spare_vehicles(state: Record, legs: Legs, order: int, bound: float) -> None:
    out_km = legs.km[state.day.depot, order]
    for kind in range(state.day.kinds):
        vehicle = state.vehicles[state.kind_starts[kind]]
        if vehicle.fixed_cost + out_km * vehicle.cost_per_km < bound:
            spare = spare_vehicle(state, kind)
            if spare != NOBODY:
                push(state.gaps, state.vehicles[spare].first)


@inner
def cheapest_gap(state: Record, legs: Legs, order: int, best: int, bound: float) -> tuple[int, float]:
    for index in range(state.gaps.size):
        before = state.gaps.items[index]
        price = gap_price(state, legs, order, state.stops[before], bound)
        if price < bound and chance(state) >= state.params.blink:
            best, bound = before, price
    state.gaps.size = 0
    return best, bound


@inner
def cheapest_own_trip(state: Record, legs: Legs, order: int, bound: float) -> int:
    best, stops, out_km = NO_GAP, state.stops, legs.km[state.day.depot, order]
    for number in range(state.day.vehicles):
        vehicle, route = state.vehicles[number], state.routes[number]
        if not route.used or route.trips >= vehicle.max_trips or out_km * vehicle.cost_per_km >= bound:
            continue
        here = vehicle.first
        while here != vehicle.last:
            stop = stops[here]
            if stops[stop.after].role != ORDER or (here == vehicle.first and not stop.aboard):
                price = own_trip_price(state, legs, order, stop, bound)
                if price < bound and chance(state) >= state.params.blink:
                    best, bound = here, price
            here = stop.after
    return best


@inline
def add_without_timing(state: Record, legs: Legs, number: int) -> None:
    """Count an order just linked into a used route, on a day whose figures are plain sums."""
    order = state.stops[number]
    before, after = state.stops[order.before], state.stops[order.after]
    vehicle, route, trip = state.vehicles[order.vehicle], state.routes[order.vehicle], state.stops[before.trip]
    count_route(state.sums, route, -1)
    km, minutes = -before.onward_km, -before.onward_min
    for origin, destination in ((before, order), (order, after)):
        origin.onward_km = legs.km[origin.place, destination.place]
        origin.onward_min = legs.time[origin.place, destination.place] * vehicle.pace
        km, minutes = km + origin.onward_km, minutes + origin.onward_min
    order.trip = before.trip
    add_load(trip.load, order.load, 1.0)
    route.orders += 1
    route.km += km
    route.cost += km * vehicle.cost_per_km
    route.minutes += minutes + (order.service_min if state.day.measure == DURATION else 0.0)
    route.overload = overload(state.day, vehicle, trip.load)
    route.overloaded = route.overload > 0
    count_route(state.sums, route, 1)


@inner
def insert(state: Record, legs: Legs, order: int, bound: float) -> bool:
    """Place the order for less than `bound`, if that can be done. With no bound, look everywhere before giving up."""
    day, stops = state.day, state.stops
    list_likely_gaps(state, order)
    best, price = cheapest_gap(state, legs, order, NO_GAP, bound)
    if best == NO_GAP and math.isinf(bound):
        for number in range(day.vehicles):
            if state.routes[number].used:
                list_route(state, number)
    list_spare_vehicles(state, legs, order, price)
    if state.gaps.size:
        best, price = cheapest_gap(state, legs, order, best, price)

    trip_after = cheapest_own_trip(state, legs, order, price) if day.reloads else NO_GAP
    if best == NO_GAP and trip_after == NO_GAP:
        return False
    before = best if trip_after == NO_GAP else trip_after
    vehicle = stops[before].vehicle
    touch(state, vehicle)
    put_after(state, before, order)
    push(state.new_legs, order)
    if trip_after != NO_GAP:
        reload_first = stops[before].role == ORDER or stops[before].aboard
        put_after(state, before if reload_first else order, spare_reload(state))
    if day.timed or not state.routes[vehicle].used:
        retime(state, legs, vehicle)
    else:
        add_without_timing(state, legs, order)
    return True
