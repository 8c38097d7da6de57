"""Ruin: take strings of orders off neighbouring routes (Christiaens and Vanden Berghe's string removal, 2020)."""

import numpy as np

from solver.algorithms.compiler.jit import inner
from solver.algorithms.search.kernels.basics import chance, pick, pick_order
from solver.algorithms.search.kernels.editing import take_off, touch
from solver.algorithms.search.kernels.layout import END, NOBODY, ORDER, START, Legs
from solver.algorithms.search.kernels.legs import leg_km
from solver.algorithms.search.kernels.loads import add_load, overload
from solver.algorithms.search.kernels.records import Record

LONGEST_STRING = 10
SPLIT_STRING = 0.75  # the chance that a string spares some stops in its middle
END_OF_SPARED = 0.1  # the chance, after each spared stop, that it is the last
LINKS_FIRST = 0.8
MOST_CLUSTERS = 3
NEXT_CLUSTER_NEARBY = 0.6
MOST_SHED = 30
AT_OVERLOAD = 0.4  # of ruins start on an overloaded route, if there is one and no order is sought


@inner
def pick_seed(state: Record) -> int:
    """The order around which to ruin."""
    seed = np.int64(state.seeds.items[pick(state, state.seeds.size)])
    if state.sums.overloaded and state.left_out.size == 0 and chance(state) < AT_OVERLOAD:
        to_pass = pick(state, state.sums.overloaded)
        for index in range(state.area_vehicles.size):
            number = state.area_vehicles.items[index]
            to_pass -= state.routes[number].overloaded
            if to_pass < 0:
                here = state.stops[state.vehicles[number].first].after
                for _ in range(pick(state, state.routes[number].orders)):
                    here = state.stops[here].after
                seed = np.int64(here) if state.stops[here].role == ORDER else seed
                break
    return seed  # type: ignore[return-value]


@inner
def remove_string(state: Record, order: int, length: int, spared: int) -> None:
    """Take off `length` stops around `order`, but for a run of `spared` more among them."""
    stops = state.stops
    touch(state, stops[order].vehicle)
    span, first, last = 1, order, order
    behind = pick(state, length + spared)
    while span <= behind and stops[stops[first].before].role != START:
        first, span = stops[first].before, span + 1
    while span < length + spared and stops[stops[last].after].role != END:
        last, span = stops[last].after, span + 1
    while span < length + spared and stops[stops[first].before].role != START:
        first, span = stops[first].before, span + 1

    spare_from = 1 + pick(state, length - 1)
    for position in range(span):
        # A reload goes only once its trip is empty, so that no order finds itself on another trip.
        if stops[first].role == ORDER and not spare_from <= position < spare_from + spared:
            take_off(state, first)
        first = stops[first].after


@inner
def remove_strings(state: Record, seed: int) -> None:
    """Cut one string from each of a few routes near `seed`."""
    vehicle = state.stops[seed].vehicle
    longest = min(LONGEST_STRING, max(state.routes[vehicle].orders if vehicle != NOBODY else 0, 3.0))
    strings = 1 + int(chance(state) * max(4 * state.params.mean_removed / (1 + longest) - 1, 1.5))
    # Routes that pass nearby at another hour can take none of the orders, so mostly the likely links go first.
    links = 2 * state.day.links if state.day.windows and chance(state) < LINKS_FIRST else 0
    for index in range(links + state.day.near):
        if 0 < index <= links:
            order = (state.successors if index % 2 else state.predecessors)[seed, (index - 1) // 2]
        else:
            order = state.near[seed, max(index - links, 0)]
        vehicle = state.stops[order].vehicle
        if vehicle == NOBODY or state.routes[vehicle].cut:
            continue
        route = state.routes[vehicle]
        route.cut = True
        length = 1 + int(chance(state) * min(route.orders, longest))
        spared = 0
        if 1 < length < route.orders and chance(state) < SPLIT_STRING:
            spared = 1
            while length + spared < route.orders and chance(state) > END_OF_SPARED:
                spared += 1
        remove_string(state, order, length, spared)
        strings -= 1
        if strings == 0:
            break


@inner
def remove_clusters(state: Record, legs: Legs, seed: int) -> None:
    """Take off a few whole visits to tight clusters. No string is long enough for a block of flats."""
    stops, order, index = state.stops, seed, 0
    for _ in range(1 + pick(state, MOST_CLUSTERS)):
        if stops[order].vehicle != NOBODY:
            touch(state, stops[order].vehicle)
            here, radius = order, max(state.terms[order].cluster_km, 0.0)
            while stops[stops[here].before].role == ORDER and leg_km(state, legs, order, stops[here].before) <= radius:
                here = stops[here].before
            while stops[here].role == ORDER and leg_km(state, legs, order, here) <= radius:
                take_off(state, here)
                here = stops[here].after
        while index < state.day.near and stops[state.near[seed, index]].vehicle == NOBODY:
            index += 1
        nearby = index < state.day.near and chance(state) < NEXT_CLUSTER_NEARBY
        order = state.near[seed, index] if nearby else pick_order(state)


@inner
def shed_lateness(state: Record, number: int) -> None:
    """Take a short string off a route that breaks a limit, from before the first stop that comes too late."""
    stops, vehicle = state.stops, state.vehicles[number]
    here, chosen, seen = stops[vehicle.first].after, vehicle.first, 0
    while here != vehicle.last:
        stop = stops[here]
        if stop.role == ORDER:
            if stop.arrive_min <= stop.opens_min and stop.arrive_min <= stop.latest_feasible:
                seen = 0  # the vehicle waits here, so nothing before it is to blame
            seen += 1
            chosen = here if pick(state, seen) == 0 else chosen
            if stop.arrive_min > stop.limit_min:
                break
        here = stop.after
    if chosen != vehicle.first:
        remove_string(state, chosen, 1 + pick(state, 3), 0)


@inner
def shed_overload(state: Record, number: int) -> None:
    """Take a run of orders off a route of one trip, from a random place, until the rest fit."""
    stops, vehicle, route = state.stops, state.vehicles[number], state.routes[number]
    load = stops[vehicle.first].load
    here = stops[vehicle.first].after
    for _ in range(pick(state, route.orders)):
        here = stops[here].after
    for _ in range(min(route.orders, MOST_SHED) if route.trips == 1 else 0):
        if overload(state.day, vehicle, load) == 0:
            break
        here = stops[vehicle.first].after if here == vehicle.last else here
        take_off(state, here)
        add_load(load, stops[here].load, -1.0)
        here = stops[here].after
