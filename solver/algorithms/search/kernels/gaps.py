"""Listing the gaps in which an order might go. A gap is named by the stop before it."""

import math

from numba.cpython.unsafe.numbers import trailing_zeros

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import push
from solver.algorithms.search.kernels.layout import NOBODY, Legs
from solver.algorithms.search.kernels.legs import leg_km
from solver.algorithms.search.kernels.records import Record


@inline
def lowest_bit(bits: int) -> int:
    return trailing_zeros(bits)  # type: ignore[call-arg]


@inline
def list_gap(state: Record, before: int, wanted: bool) -> None:
    """Each gap is listed once in an insertion."""
    if wanted and state.listed_for[before] != state.insertion:
        state.listed_for[before] = state.insertion
        push(state.gaps, before)


@inline
def list_route(state: Record, number: int) -> None:
    here, last = state.vehicles[number].first, state.vehicles[number].last
    while here != last:
        list_gap(state, here, True)
        here = state.stops[here].after


@inline
def longest_detour_km(state: Record, bound: float) -> float:
    """Past this, the km alone cost more than `bound`."""
    return math.inf if state.day.shortcuts else max(bound, 0.0) / state.day.least_cost_per_km


@inline
def detour_km(state: Record, legs: Legs, order: int, before: int, after: int, direct_km: float) -> float:
    # The order's own row of the matrix stays in the cache from gap to gap.
    km_in = leg_km(state, legs, order, before) if state.day.symmetric else leg_km(state, legs, before, order)
    return km_in + leg_km(state, legs, order, after) - direct_km


@inline
def is_near(state: Record, legs: Legs, order: int, gap: int, most_km: float) -> bool:
    before = state.stops[gap]
    km = detour_km(state, legs, order, before.place, state.stops[before.after].place, before.onward_km)
    return (before.vehicle != NOBODY) & (not km > most_km)


@inline
def list_new_gaps(state: Record) -> None:
    """Where this iteration has cut or added. One of them is mostly the best, and its price rules out most others."""
    for index in range(state.new_legs.size):
        gap = state.new_legs.items[index]
        list_gap(state, gap, state.stops[gap].vehicle != NOBODY)


@inner
def list_likely_gaps(state: Record, legs: Legs, order: int, bound: float) -> None:
    """Beside the order's likely neighbours, and at the ends of the routes that this iteration has touched."""
    stops, most_km = state.stops, longest_detour_km(state, bound)
    predecessors, successors = state.predecessors[order], state.successors[order]
    # A bit for each neighbour. With no branch and no store in the loop, the processor works on several at once.
    after_bits = before_bits = 0
    for index in range(state.day.links):
        after_bits |= is_near(state, legs, order, predecessors[index], most_km) << index
        successor = stops[successors[index]]
        before = stops[successor.before]
        km = detour_km(state, legs, order, before.place, successors[index], before.onward_km)
        before_bits |= ((successor.vehicle != NOBODY) & (not km > most_km)) << index
    while after_bits:
        list_gap(state, predecessors[lowest_bit(after_bits)], True)
        after_bits &= after_bits - 1
    while before_bits:
        list_gap(state, stops[successors[lowest_bit(before_bits)]].before, True)
        before_bits &= before_bits - 1
    for index in range(state.touched.size):
        vehicle = state.vehicles[state.touched.items[index]]
        list_gap(state, vehicle.first, is_near(state, legs, order, vehicle.first, most_km))
        last = stops[vehicle.last].before
        list_gap(state, last, is_near(state, legs, order, last, most_km))
