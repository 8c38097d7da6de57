"""The parts of a split order may ride on any vehicles, but they are served together or left out together."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, is_pending, may_serve, pick
from solver.algorithms.search.kernels.editing import commit_or_undo, drop_empty_trips, take_off, touch, unlink
from solver.algorithms.search.kernels.layout import NEAR, NO_STOP, NOBODY, Legs
from solver.algorithms.search.kernels.left_out import absence_price, count_absence, make_pending
from solver.algorithms.search.kernels.moves_of_vehicles import empty_route
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.timing import retime

VEHICLES_TRIED = 8  # for one that can carry a part


@inner
def retime_edited(state: Record, legs: Legs) -> None:
    for index in range(state.touched.size):
        if state.day.reloads:
            drop_empty_trips(state, state.touched.items[index])
        retime(state, legs, state.touched.items[index])


@inline
def is_part(state: Record, order: int) -> bool:
    return state.day.parts and state.terms[order].first_part != NO_STOP


@inner
def price_of_whole(state: Record, order: int) -> float:
    price, part = 0.0, state.terms[order].first_part
    while part != NO_STOP:
        price, part = price + absence_price(state, part), state.terms[part].next_part
    return price


@inner
def take_off_whole(state: Record, legs: Legs, order: int) -> bool:
    """Leave out those of its parts that are on a route. False if one belongs to another area."""
    part = state.terms[order].first_part
    while part != NO_STOP:
        if not state.in_area[part]:
            return False
        if state.stops[part].vehicle != NOBODY:
            touch(state, state.stops[part].vehicle)
            count_absence(state, part, 1)
            tied = part
            while tied != NO_STOP:
                if is_pending(state, tied):
                    unlink(state, tied)
                else:
                    take_off(state, tied)
                tied = state.terms[tied].receiver
        part = state.terms[part].next_part
    retime_edited(state, legs)
    return True


@inner
def free_vehicles_for_parts(state: Record, order: int) -> None:
    """Make a left-out order's parts pending, and empty some routes. No ruin makes room for several full loads."""
    make_pending(state, order)
    part, share = state.terms[order].first_part, 2 * chance(state)
    while part != NO_STOP:
        for _ in range(VEHICLES_TRIED if chance(state) < share else 0):
            number = pick(state, state.day.vehicles)
            vehicle = state.vehicles[number]
            suits = may_serve(state, vehicle, part) and vehicle.capacity[0] >= state.terms[part].peak[0]
            if suits and not (vehicle.locked or vehicle.elsewhere or state.routes[number].touched):
                empty_route(state, number, NEAR)
                break
        part = state.terms[part].next_part


@inner
def take_off_half_served(state: Record, legs: Legs) -> bool:
    """Leave out each order of which the plan serves only some parts. Returns whether there was one."""
    stops, index, found = state.stops, 0, False
    while index < state.area.size:
        order, index = state.area.items[index], index + 1
        first = state.terms[order].first_part
        if first == NO_STOP or not state.in_area[first]:
            continue
        if (stops[order].vehicle == NOBODY) != (stops[first].vehicle == NOBODY):
            whole = take_off_whole(state, legs, order)
            # A route may have been lawful only by way of a part. Its orders may be parts in turn.
            for touched in range(state.touched.size if whole else 0):
                if state.routes[state.touched.items[touched]].broken:
                    leave_out_route(state, legs, state.touched.items[touched])
                    index = 0
            commit_or_undo(state, whole)
            found = True
    return found


@inner
def leave_out_route(state: Record, legs: Legs, number: int) -> None:
    before = state.pending.size
    empty_route(state, number, state.day.orders)
    for index in range(before, state.pending.size):
        if state.terms[state.pending.items[index]].source == NO_STOP:
            count_absence(state, state.pending.items[index], 1)
    retime(state, legs, number)
