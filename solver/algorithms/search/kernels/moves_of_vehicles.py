"""Moves that change which vehicles are used: to another kind, one more, or one fewer."""

from solver.algorithms.compiler.jit import inner
from solver.algorithms.search.kernels.basics import chance, is_loaded, pick, pick_kind, pick_order, spare_vehicle
from solver.algorithms.search.kernels.editing import put_after, spare_reload, take_off, touch
from solver.algorithms.search.kernels.layout import NOBODY, ORDER
from solver.algorithms.search.kernels.moves_of_routes import exchange_tails
from solver.algorithms.search.kernels.records import Record


@inner
def other_vehicle(state: Record, seed: int) -> int:
    """A vehicle of a random kind, unused if there is one; or else that of a random order."""
    number = spare_vehicle(state, pick_kind(state)) if chance(state) < 0.5 else NOBODY
    if number == NOBODY:
        near = state.near[seed, pick(state, state.day.near)]
        number = state.stops[near if chance(state) < 0.5 else pick_order(state)].vehicle
    return NOBODY if number == NOBODY or state.vehicles[number].locked else number


@inner
def hand_over(state: Record, seed: int) -> bool:
    """Swap the route of `seed` with that of another kind of vehicle, which may be unused."""
    vehicle, number = state.vehicles[state.stops[seed].vehicle], other_vehicle(state, seed)
    if number == NOBODY or state.vehicles[number].kind == vehicle.kind:
        return False
    exchange_tails(state, vehicle.first, state.vehicles[number].first)
    return True


@inner
def split_route(state: Record, seed: int) -> bool:
    """Give what follows `seed` to a new trip or to an unused vehicle."""
    stop = state.stops[seed]
    if state.stops[stop.after].role != ORDER:
        return False
    if state.routes[stop.vehicle].trips < state.vehicles[stop.vehicle].max_trips and chance(state) < 0.5:
        touch(state, stop.vehicle)
        put_after(state, seed, spare_reload(state))
        return True
    number = spare_vehicle(state, pick_kind(state))
    if number != NOBODY:
        exchange_tails(state, seed, state.vehicles[number].first)
    return number != NOBODY


@inner
def open_route(state: Record) -> None:
    """Start an unused vehicle's route with one of the pending orders. Alone, no order would find that worth it."""
    pending, number = state.pending, spare_vehicle(state, pick_kind(state))
    index = pick(state, pending.size)
    order = pending.items[index]
    on_its_own = not is_loaded(state.stops[order]) and not (state.day.chains and state.terms[order].chain_size > 1)
    if number != NOBODY and state.kept_stops[order].vehicle != NOBODY and on_its_own:
        pending.size -= 1
        pending.items[index] = pending.items[pending.size]
        touch(state, number)
        put_after(state, state.vehicles[number].first, order)


@inner
def empty_route(state: Record, number: int, most: int) -> bool:
    """Take every order off a route, if it has no more than `most`, so that its vehicle is free."""
    if state.routes[number].orders > most:
        return False
    touch(state, number)
    here = state.stops[state.vehicles[number].first].after
    while here != state.vehicles[number].last:
        take_off(state, here)
        here = state.stops[here].after
    return True
