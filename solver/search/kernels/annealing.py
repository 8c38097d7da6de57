"""The search loop: change the plan, then keep or undo the change by simulated annealing."""

import math

from solver.jit import inline, inner, kernel
from solver.search.kernels.basics import chance, pick, score
from solver.search.kernels.editing import commit_or_undo, drop_empty_trips
from solver.search.kernels.front import drop_from_front, offer
from solver.search.kernels.insertion import insert
from solver.search.kernels.layout import NOBODY, Legs, Record
from solver.search.kernels.left_out import retry_left_out, service_gain
from solver.search.kernels.moves_of_routes import cross_routes, reverse_stretch
from solver.search.kernels.moves_of_vehicles import empty_route, hand_over, open_route, split_route
from solver.search.kernels.recreate import recreate
from solver.search.kernels.ruin import remove_strings, shed_overload
from solver.search.kernels.timing import retime
from solver.search.kernels.tours import Tour, read_tour, write_tour

# The share of iterations that try each move before their ruin.
CROSS, HAND_OVER, REVERSE, SPLIT, EMPTY = 0.2, 0.17, 0.04, 0.005, 0.005
RUIN_AFTER_MOVE = 0.55
OPEN_AFTER_RUIN = 0.02
RETRY = 0.6  # of iterations try left-out orders, when there are any
OFFER_ALL_UP_TO = 400  # orders; past that, copying every better plan would take more time than finding it
# The price of overload drifts by this factor an iteration, to where the plan is valid half of the time.
OVERLOAD_DRIFT = 1.00015


@inner
def retime_touched(state: Record, legs: Legs) -> None:
    for index in range(state.touched.size):
        if state.day.reloads:
            drop_empty_trips(state, state.touched.items[index])
        retime(state, legs, state.touched.items[index])


@inline
def try_a_move(state: Record, legs: Legs, seed: int, shed: bool) -> bool:
    """Now and then, make a change that inserting orders one by one could not. It is rough: recreate tidies up."""
    vehicle, draw = state.stops[seed].vehicle, chance(state)
    if vehicle == NOBODY or state.vehicles[vehicle].locked:
        return False
    if (draw := draw - CROSS) < 0:
        moved = cross_routes(state, legs, seed)
    elif (draw := draw - HAND_OVER) < 0:
        moved, shed = hand_over(state, seed), True
    elif (draw := draw - REVERSE) < 0:
        moved = reverse_stretch(state, seed)
    elif (draw := draw - SPLIT) < 0:
        moved = split_route(state, seed)
    else:
        moved = draw < EMPTY and empty_route(state, seed)
    retime_touched(state, legs)
    for index in range(state.touched.size if shed else 0):
        shed_overload(state, state.touched.items[index])
    return moved


@inline
def ruin(state: Record, legs: Legs, retrying: bool) -> None:
    seed = pick(state, state.day.orders)
    if retrying:
        seed = retry_left_out(state, seed)
    if not try_a_move(state, legs, seed, retrying) or chance(state) < RUIN_AFTER_MOVE:
        remove_strings(state, seed)
    if state.pending.size:
        if chance(state) < OPEN_AFTER_RUIN:
            open_route(state)
        retime_touched(state, legs)


@inline
def iterate(state: Record, legs: Legs, tours: Tour) -> None:
    params, sums = state.params, state.sums
    # The annealing threshold is drawn first, so that recreate can give up as soon as the plan passes it.
    ceiling = score(state) - params.temperature * math.log(1 - chance(state))
    # Serving more orders only counts in a valid plan, so such an iteration allows no overload.
    retrying = state.left_out > 0 and (params.squeeze or (sums.overloaded == 0 and chance(state) < RETRY))
    strict = retrying and not params.squeeze
    state.load_price = math.inf if strict else params.overload_price

    ruin(state, legs, retrying)
    keep, give_up_at = False, math.inf if retrying or params.explore else ceiling
    if sums.broken == 0 and recreate(state, legs, give_up_at, retrying) and sums.broken == 0:
        gain, orders, load = service_gain(state) if retrying else (0, 0, 0.0)
        if gain >= 0 and not (strict and sums.overloaded):
            if gain > 0:
                drop_from_front(state, 0, state.front.size, 0)
            if gain > 0 or pick(state, state.day.orders) < OFFER_ALL_UP_TO:
                offer(state, tours)
            keep = gain > 0 or score(state) + params.room_price * load < ceiling
            state.left_out -= orders if keep else 0
    commit_or_undo(state, keep)


@kernel
def anneal(state: Record, legs: Legs, tour: Tour, tours: Tour, newcomers: Tour, iterations: int) -> None:
    """Insert `newcomers` in `tour`, improve it in place, and note the best plans met in `state.front` and `tours`."""
    params = state.params
    read_tour(state, legs, tour)
    state.load_price = math.inf
    for order in newcomers:
        placed = insert(state, legs, order, math.inf) and state.sums.broken == 0
        state.left_out -= placed
        commit_or_undo(state, placed)
    offer(state, tours)

    for _ in range(iterations):
        iterate(state, legs, tours)
        price = params.overload_price * (OVERLOAD_DRIFT if state.sums.overloaded else 1 / OVERLOAD_DRIFT)
        params.overload_price = min(max(price, params.least_overload_price), 1e9 * params.least_overload_price)
    offer(state, tours)
    write_tour(state, tour)
