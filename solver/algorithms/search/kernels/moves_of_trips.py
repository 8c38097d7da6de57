"""Moves for vehicles that reload: exchanging whole trips, and reloading at another point of the route."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, pick, pick_order
from solver.algorithms.search.kernels.editing import put_after, touch, unlink
from solver.algorithms.search.kernels.layout import NOBODY, ORDER, RELOAD, Legs
from solver.algorithms.search.kernels.moves_of_routes import exchange_tails, reaches_in_time
from solver.algorithms.search.kernels.records import Record

PARTNER_TRIES = 6
FARTHEST_RELOAD_SHIFT = 3  # orders


@inline
def end_of_trip(state: Record, stop: int) -> int:
    """Its last order."""
    while state.stops[state.stops[stop].after].role == ORDER:
        stop = state.stops[stop].after
    return stop


@inner
def exchange_trips(state: Record, legs: Legs, seed: int) -> bool:
    """Exchange the trip of `seed` with one of another vehicle, or else all that the two drive from then on."""
    stops = state.stops
    for _ in range(PARTNER_TRIES):
        partner = pick_order(state)
        vehicle = stops[partner].vehicle
        if vehicle == NOBODY or vehicle == stops[seed].vehicle or state.vehicles[vehicle].locked:
            continue
        one, other = stops[seed].trip, stops[partner].trip
        if not reaches_in_time(state, legs, stops[one], stops[stops[other].after]):
            continue
        if not reaches_in_time(state, legs, stops[other], stops[stops[one].after]):
            continue
        one_end, other_end = end_of_trip(state, seed), end_of_trip(state, partner)
        exchange_tails(state, one, other)
        if chance(state) < 0.5:
            stops[one_end].vehicle, stops[other_end].vehicle = stops[other].vehicle, stops[one].vehicle
            exchange_tails(state, one_end, other_end)
        return True
    return False


@inner
def shift_reload(state: Record, seed: int) -> bool:
    """Move the reload before the trip of `seed` a few orders earlier or later."""
    stops, reload = state.stops, state.stops[seed].trip
    if stops[reload].role != RELOAD:
        return False
    touch(state, stops[seed].vehicle)
    gap, later = stops[reload].before, chance(state) < 0.5
    unlink(state, reload)
    for _ in range(1 + pick(state, FARTHEST_RELOAD_SHIFT)):
        if stops[stops[gap].after if later else gap].role == ORDER:
            gap = stops[gap].after if later else stops[gap].before
    put_after(state, gap, reload)
    return True
