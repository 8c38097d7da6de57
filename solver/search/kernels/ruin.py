"""Ruin: take strings of orders off neighbouring routes (Christiaens and Vanden Berghe's string removal, 2020)."""

from solver.jit import inner
from solver.search.kernels.basics import chance, pick
from solver.search.kernels.editing import take_off, touch
from solver.search.kernels.layout import END, NOBODY, ORDER, START
from solver.search.kernels.loads import add_load, overload
from solver.search.kernels.records import Record

LONGEST_STRING = 10
SPLIT_STRING = 0.6  # the chance that a string spares some stops in its middle
END_OF_SPARED = 0.1  # the chance, after each spared stop, that it is the last
MOST_SHED = 30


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
    for index in range(state.day.near):
        order = state.near[seed, index]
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
