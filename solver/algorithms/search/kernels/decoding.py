"""The decoder of the article's four algorithms: it takes orders in a given sequence, and places each by its role.

Nothing placed is ever moved, so there is no local search here. The engine's insertion and timing judge every rule.
"""

import math

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.compiler.jit import inline, inner, kernel
from solver.algorithms.search.kernels.basics import is_loaded, may_join, push, spare_vehicle
from solver.algorithms.search.kernels.editing import commit_or_undo, put_after, spare_reload, touch
from solver.algorithms.search.kernels.front import true_minutes
from solver.algorithms.search.kernels.insertion import insert_pending
from solver.algorithms.search.kernels.layout import DRIVING, NO_STOP, NOBODY, OPTIONAL, ORDER, Legs
from solver.algorithms.search.kernels.left_out import enlist, enlist_whole, list_all_left_out
from solver.algorithms.search.kernels.parts import is_part, take_off_half_served
from solver.algorithms.search.kernels.records import REAL, WHOLE, Box, Record, record
from solver.algorithms.search.kernels.timing import retime
from solver.algorithms.search.kernels.tours import Tour, read_tour, write_tour

# A role of 0 or more opens that vehicle's route. An order whose role cannot be kept is placed as `CHEAPEST`.
CHEAPEST = -1  # in the cheapest place; one with a `skip_cost` only if that costs no more
AT_ANY_PRICE, LEFT_OUT = -2, -3  # for one with a `skip_cost`
FOLLOWS, FOLLOWS_RELOAD = -4, -5  # at the end of the route that was last opened, on the same trip or a new one

# For each plan: the price of time at which it is built, and what it comes to.
OUTCOME = record(minute_price=REAL, target_min=REAL, cost=REAL, minutes=REAL, shortfall=REAL, absent=WHOLE)


@inline
def append(state: Record, vehicle: Record, stop: int) -> None:
    put_after(state, state.stops[vehicle.last].before, stop)


@inner
def complete_chains(state: Record, vehicle: Record, trip: int) -> None:
    """Goods collected on the last trip must be delivered before it ends."""
    here = state.stops[trip].after
    while here != vehicle.last:
        receiver = state.terms[here].receiver
        if receiver != NO_STOP and state.stops[receiver].vehicle == NOBODY:
            append(state, vehicle, receiver)
        here = state.stops[here].after


@inner
def lay_route(state: Record, legs: Legs, sequence: Tour, roles: Tour, opener: int) -> None:
    """Give a vehicle the order at `opener` in the sequence and its followers, unless that route breaks a rule."""
    stops, number = state.stops, roles[sequence[opener]]
    if state.routes[number].orders:
        number = spare_vehicle(state, state.vehicles[number].kind)
        if number == NOBODY:
            return
    vehicle = state.vehicles[number]
    trip, trips = vehicle.first, 1
    touch(state, number)
    for index in range(opener, len(sequence)):
        order = sequence[index]
        role, source = roles[order], state.terms[order].source
        if index > opener and role >= 0:
            break
        if (index > opener and role > FOLLOWS) or stops[order].vehicle != NOBODY:
            continue
        if source != NO_STOP:
            if stops[source].vehicle != NOBODY:
                append(state, vehicle, order)
            continue
        may_end = stops[stops[vehicle.last].before].role == ORDER or is_loaded(stops[trip])
        wants_reload = role == FOLLOWS_RELOAD or not may_join(stops[trip], stops[order])
        if wants_reload and may_end and trips < vehicle.max_trips and not is_loaded(stops[order]):
            complete_chains(state, vehicle, trip)
            trip, trips = spare_reload(state), trips + 1
            append(state, vehicle, trip)
        if may_join(stops[trip], stops[order]):
            enlist(state, order)
            append(state, vehicle, order)
    complete_chains(state, vehicle, trip)
    retime(state, legs, number)
    commit_or_undo(state, state.sums.broken == 0 and state.sums.overloaded == 0)


@inner
def has_placed_part(state: Record, order: int) -> bool:
    part = state.terms[order].first_part
    while part != NO_STOP and state.stops[part].vehicle == NOBODY:
        part = state.terms[part].next_part
    return part != NO_STOP


@inner
def list_routes_nearby(state: Record, order: int) -> None:
    """Insertion looks beside an order's likely neighbours. In a plan half built, most of those are still missing."""
    state.insertion += 1  # a new mark, for the last stops of the routes listed
    for index in range(state.day.near):
        number = state.stops[state.near[order, index]].vehicle
        if number != NOBODY and state.listed_for[state.vehicles[number].last] != state.insertion:
            here, last = state.vehicles[number].first, state.vehicles[number].last
            state.listed_for[last] = state.insertion
            while here != last:
                push(state.new_legs, here)
                here = state.stops[here].after


@inner
def place(state: Record, legs: Legs, order: int, role: int) -> None:
    """Insert an order with its chain. The parts of a split order go in together, if none is on a route yet."""
    if state.terms[order].source != NO_STOP or state.stops[order].vehicle != NOBODY:
        return
    begun = is_part(state, order) and has_placed_part(state, order)
    optional = state.stops[order].priority == OPTIONAL and not begun
    if optional and role == LEFT_OUT:
        return
    if begun:
        enlist(state, order)
    elif is_part(state, order) and state.terms[order].first_part != order:
        return
    else:
        enlist_whole(state, order)
    list_routes_nearby(state, order)
    placed = insert_pending(state, legs)
    # Cost alone decides, or a price of time would buy its hours by serving fewer.
    pays = not optional or role == AT_ANY_PRICE or state.sums.cost <= state.kept_sums.cost
    commit_or_undo(state, placed and pays and state.sums.broken == 0)


@inner
def build_plan(state: Record, legs: Legs, sequence: Tour, roles: Tour) -> None:
    for index, order in enumerate(sequence):
        if roles[order] >= 0:
            lay_route(state, legs, sequence, roles, index)
        place(state, legs, order, roles[order])
    # What found no place gets a second turn, if room has been freed or other orders may now lead to it.
    if (state.day.parts and take_off_half_served(state, legs)) or state.day.shortcuts:
        for order in sequence:
            place(state, legs, order, roles[order])


@kernel
def decode(
    box: Box, legs: Legs, sequences: Tour, roles: Tour, worths: NDArray[np.float64], outcomes: Record, tours: Tour
) -> None:
    """Build a plan in each row of `tours`, which come empty. `worths` weighs a missing order of each priority."""
    state = box[0]
    params = state.params
    params.absence_price = state.load_price = math.inf
    params.explore = True
    for row in range(len(tours)):
        outcome = outcomes[row]
        params.minute_price, params.target_min = outcome.minute_price, outcome.target_min
        params.drive_price = params.minute_price if state.day.measure == DRIVING else 0.0
        state.rng.seed = 0
        read_tour(state, legs, tours[row])
        build_plan(state, legs, sequences[row], roles[row])
        write_tour(state, tours[row])
        list_all_left_out(state)
        outcome.cost, outcome.minutes, outcome.absent = state.sums.cost, true_minutes(state), state.sums.absent
        outcome.shortfall = 0.0
        for priority in range(state.day.priorities):
            outcome.shortfall += worths[priority] * state.missing[priority]
