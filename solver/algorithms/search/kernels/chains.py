"""Orders that `collect_at` ties together ride on one trip, in sequence. They come off together and go back together."""

import math

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, may_serve
from solver.algorithms.search.kernels.editing import put_after, take_off, touch, unlink
from solver.algorithms.search.kernels.layout import NO_STOP, NOBODY, ORDER, Legs
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.timing import retime


@inner
def take_off_misplaced(state: Record, number: int) -> None:
    """After a move: take off the orders that this vehicle may not serve, or whose goods its trip has not collected."""
    stops, vehicle = state.stops, state.vehicles[number]
    here = vehicle.first
    while here != vehicle.last:
        stop = stops[here]
        if stop.role != ORDER:
            state.insertion += 1  # a new mark for the stops of this trip
        else:
            source, state.listed_for[here] = state.terms[here].source, state.insertion
            uncollected = source != NO_STOP and state.listed_for[source] != state.insertion
            if uncollected or not may_serve(state, vehicle, here):
                take_off(state, here)
        here = stop.after


@inner
def take_off_rest_of_chains(state: Record) -> None:
    index = 0
    while index < state.pending.size:
        terms = state.terms[state.pending.items[index]]
        for tied in (terms.source, terms.receiver):
            if tied != NO_STOP and state.stops[tied].vehicle != NOBODY:
                touch(state, state.stops[tied].vehicle)
                take_off(state, tied)
        index += 1


@inline
def route_score(state: Record, route: Record) -> float:
    penalty = state.load_price * route.overload if route.overloaded else 0.0
    return math.inf if route.broken else route.cost + state.params.minute_price * route.minutes + penalty


@inner
def place_rest_of_chain(state: Record, legs: Legs, first: int) -> bool:
    """After its first pair. Longer chains are rare, so each gap is simply tried. If that fails, the chain comes off."""
    stops, vehicle = state.stops, state.stops[first].vehicle
    order = first
    while order != NO_STOP:
        if stops[order].vehicle == NOBODY:
            best, least, gap = NO_STOP, math.inf, state.terms[order].source
            while stops[gap].role == ORDER:
                put_after(state, gap, order)
                retime(state, legs, vehicle)
                if route_score(state, state.routes[vehicle]) < least and chance(state) >= state.params.blink:
                    best, least = gap, route_score(state, state.routes[vehicle])
                unlink(state, order)
                gap = stops[gap].after
            if best == NO_STOP:
                while order != first:
                    order = state.terms[order].source
                    unlink(state, order)
                break
            put_after(state, best, order)
        order = state.terms[order].receiver
    retime(state, legs, vehicle)
    return stops[first].vehicle != NOBODY
