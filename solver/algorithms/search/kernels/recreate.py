"""Recreate: put the pending orders back one by one, in a sequence chosen at random from a few useful ones."""

import math

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, score
from solver.algorithms.search.kernels.insertion import insert
from solver.algorithms.search.kernels.layout import NO_STOP, NOBODY, OPTIONAL, Legs
from solver.algorithms.search.kernels.left_out import absence_price, count_absence
from solver.algorithms.search.kernels.legs import leg_km
from solver.algorithms.search.kernels.parts import is_part, price_of_whole, take_off_whole
from solver.algorithms.search.kernels.records import Record

AT_RANDOM, LARGEST, FARTHEST, NEAREST, TIGHTEST, SOONEST, SMALLEST = range(7)
MOST_EAGER = 2.0  # times an order's price, on top of it
LOOK_EVERYWHERE = 0.1  # the chance of that, before an order is left out at a price
EXCHANGE = 0.25  # of iterations may leave out other orders than before, where their number is limited
WORTH_THE_WHOLE = 0.7  # of iterations let a part cost up to its whole order's price, and not only its share


@inline
def pick_sequence(state: Record, may_leave_out: bool) -> int:
    if may_leave_out and chance(state) < 0.25:
        return SMALLEST
    draw = chance(state) * (13 if state.day.timed else 11)
    for sequence, weight in ((AT_RANDOM, 4), (LARGEST, 4), (FARTHEST, 2), (NEAREST, 1), (TIGHTEST, 1)):
        draw -= weight
        if draw < 0:
            return sequence
    return SOONEST


@inline
def sort_key(order: Record, out_km: float, sequence: int) -> float:
    due = min(order.due_min, 1e6)
    return (0.0, -order.load[0], -out_km, out_km, due - order.opens_min, due, order.load[0])[sequence]


@inline
def sort_pending(state: Record, legs: Legs, may_leave_out: bool) -> None:
    """An insertion sort, for they are few. When some may be left out, the higher priority mostly goes first."""
    pending, keys, sequence = state.pending, state.sort_keys, pick_sequence(state, may_leave_out)
    by_priority = may_leave_out and chance(state) < 0.8
    for index in range(pending.size):
        number = pending.items[index]
        order = state.stops[number]
        key = sort_key(order, leg_km(state, legs, state.day.depot, number), sequence) + 1e-6 * chance(state)
        while index > 0:
            ahead = state.stops[pending.items[index - 1]].priority if by_priority else order.priority
            if ahead > order.priority or (ahead == order.priority and keys[index - 1] <= key):
                break
            pending.items[index], keys[index] = pending.items[index - 1], keys[index - 1]
            index -= 1
        pending.items[index], keys[index] = number, key


@inline
def eagerness(state: Record) -> float:
    """Orders may pay their way together though none does alone, so at times they go in above their price."""
    return 1.0 if chance(state) < 0.5 else 1 + MOST_EAGER * chance(state)


@inner
def recreate(state: Record, legs: Legs, retrying: bool, as_listed: bool) -> bool:
    """False once the plan is lost: an order has no place, or the score has passed the ceiling."""
    day, params = state.day, state.params
    priced = not math.isinf(params.absence_price)
    # A plan that serves more orders is kept whatever it costs, so a retry cannot give up early.
    may_gain = retrying and not priced
    if not as_listed:
        retried = state.pending.items[0]
        sort_pending(state, legs, retrying)
        if retrying and priced:  # it goes first, or the others would take their places back
            at = 0
            while at < state.pending.size - 1 and state.pending.items[at] != retried:
                at += 1
            state.pending.items[0], state.pending.items[at] = state.pending.items[at], state.pending.items[0]
    eager = eagerness(state) if day.skips or priced else 1.0
    limited = day.skips and not may_gain and not math.isinf(params.most_absent)
    most_absent = max(params.most_absent, state.kept_sums.absent)
    exchanging = limited and chance(state) < EXCHANGE
    worth_the_whole = day.parts and chance(state) < WORTH_THE_WHOLE
    state.recreation += 1
    for index in range(state.pending.size):
        order = state.pending.items[index]
        if day.chains and state.terms[order].source != NO_STOP:
            continue
        if day.shortcuts and state.stops[order].vehicle != NOBODY:
            continue
        bound = math.inf if may_gain or params.explore else state.ceiling - score(state)
        if not (day.skips or priced or may_gain):
            if not insert(state, legs, order, bound, math.isinf(bound)):
                return False
            continue
        part = is_part(state, order)
        if part and state.given_up_in[state.terms[order].first_part] == state.recreation:
            count_absence(state, order, 1)
            continue
        price = price_of_whole(state, order) if part and worth_the_whole else absence_price(state, order)
        optional = state.stops[order].priority == OPTIONAL
        if limited:
            stays = not exchanging and state.kept_stops[order].vehicle != NOBODY
            if stays or state.sums.absent + state.terms[order].chain_size > most_absent:
                price, optional = math.inf, False
        worth = math.inf if as_listed and index == 0 else price * eager
        thorough = not optional and (
            math.isinf(bound) or (priced and price < bound and chance(state) < LOOK_EVERYWHERE)
        )
        if price == 0 or not insert(state, legs, order, min(bound, worth), thorough):
            # What the other parts cost is saved, so a part's price alone does not tell that the plan is lost.
            if price >= (math.inf if part else bound) and not may_gain:
                return False
            count_absence(state, order, 1)
            if part:
                state.given_up_in[state.terms[order].first_part] = state.recreation
                if not take_off_whole(state, legs, order) or state.sums.broken:
                    return False
    return may_gain or state.sums.absent <= most_absent
