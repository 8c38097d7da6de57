"""Placing several orders in a row. By a user's matrix they may be lawful together, though none is lawful alone."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, is_pending, may_join, may_serve, pick, push
from solver.algorithms.search.kernels.editing import put_after, spare_reload, touch, unlink
from solver.algorithms.search.kernels.layout import NO_STOP, NOBODY, OPTIONAL, ORDER, Legs
from solver.algorithms.search.kernels.left_out import enlist_whole
from solver.algorithms.search.kernels.parts import retime_edited
from solver.algorithms.search.kernels.records import Record

BY_SHORTEST_WAY = 0.5  # of strings grow along it, at either end; the others by likely neighbours
GROW = 0.55  # the chance of one more neighbour
OWN_TRIP = 0.5  # of strings at the end of a route that may have one more


@inline
def pick_gap(state: Record, number: int) -> int:
    """The start of the route, its end or any gap, a third of the time each."""
    vehicle, route = state.vehicles[number], state.routes[number]
    gap, gaps = vehicle.first, route.orders + route.trips
    for _ in range((0, gaps - 1, pick(state, gaps))[pick(state, 3)]):
        gap = state.stops[gap].after
    return gap


@inner
def claim(state: Record, order: int, number: int, trip: int, retrying: bool) -> bool:
    """Take an order for the string from wherever it is, if it may ride on this trip."""
    stop = state.stops[order]
    if not state.in_area[order] or state.listed_for[order] == state.insertion or state.terms[order].chain_size > 1:
        return False
    if not (may_serve(state, state.vehicles[number], order) and may_join(state.stops[trip], stop)):
        return False
    if stop.vehicle != NOBODY:
        touch(state, stop.vehicle)
        unlink(state, order)
    elif not is_pending(state, order):
        if not retrying and stop.priority != OPTIONAL:
            return False
        enlist_whole(state, order)
    state.listed_for[order] = state.insertion
    push(state.new_legs, order)
    return True


@inner
def lay_string(state: Record, legs: Legs, seed: int, number: int, retrying: bool) -> None:
    """Put `seed` on this vehicle's route, between orders that lead to it and from it. The route may break a rule."""
    stops, vehicle = state.stops, state.vehicles[number]
    gap = pick_gap(state, number)
    trip, at_end = stops[gap].trip, stops[gap].after == vehicle.last and stops[gap].role == ORDER
    touch(state, number)
    if at_end and state.routes[number].trips < vehicle.max_trips and chance(state) < OWN_TRIP:
        trip = spare_reload(state)
        put_after(state, gap, trip)
        gap = trip
    state.insertion += 1  # a new mark for the orders of the string
    if gap != seed and claim(state, seed, number, trip, retrying):
        put_after(state, gap, seed)
        for onwards in range(2):
            end, by_way, measure = seed, chance(state) < BY_SHORTEST_WAY, pick(state, 2)
            while by_way or (state.day.links > 0 and chance(state) < GROW):
                if by_way:
                    order = state.terms[end].ways[2 * onwards + measure]
                else:
                    links = state.successors if onwards else state.predecessors
                    order = links[end, int(chance(state) ** 2 * state.day.links)]
                if order == NO_STOP or not claim(state, order, number, trip, retrying):
                    break
                put_after(state, end if onwards else stops[end].before, order)
                end = order
    retime_edited(state, legs)
