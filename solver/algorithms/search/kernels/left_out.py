"""Orders that are on no route: what that costs, trying them again, and telling whether a plan serves better."""

import math

import numpy as np

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import pick, push
from solver.algorithms.search.kernels.layout import NO_STOP, NOBODY, OPTIONAL
from solver.algorithms.search.kernels.records import Record

# Of the temperature, on top of a `skip_cost`. A hot plan's routes are poor, so without it whole routes that would pay
# once cooled are given up, and those seldom come back. It is off while orders that must be served seek room.
SKIP_PREMIUM = 0.7


@inline
def absence_price(state: Record, order: int) -> float:
    """What the search would pay rather than serve this order and its chain."""
    terms, price = state.terms[order], state.params.absence_price
    if state.stops[order].priority == OPTIONAL:
        premium = SKIP_PREMIUM * state.params.temperature if math.isinf(price) else 0.0
        return terms.skip_cost + premium * terms.chain_size
    return price if math.isinf(price) else price * state.weights[order] * terms.chain_size


@inline
def count_absence(state: Record, order: int, sign: int) -> None:
    """A `skip_cost` is part of the plan's cost. Any other price of absence only moves the ceiling."""
    skip_cost, price = state.terms[order].skip_cost, absence_price(state, order)
    state.sums.cost += sign * skip_cost
    state.sums.absent += sign * state.terms[order].chain_size
    if not math.isinf(price):
        state.ceiling -= sign * (price - skip_cost)


@inline
def first_of_chain(state: Record, order: int) -> int:
    while state.terms[order].source != NO_STOP:
        order = state.terms[order].source
    return order


@inner
def enlist(state: Record, order: int) -> None:
    """Make a left-out chain pending, given its first order."""
    count_absence(state, order, -1)
    while order != NO_STOP:
        push(state.pending, order)
        order = state.terms[order].receiver


@inline
def first_of_whole(state: Record, order: int) -> int:
    """The first part, if the order is one or is tied to one. Otherwise the first of its chain."""
    order = first_of_chain(state, order)
    return order if state.terms[order].first_part == NO_STOP else state.terms[order].first_part


@inner
def enlist_whole(state: Record, order: int) -> None:
    """Make a left-out order pending, with all that is served together with it."""
    order = first_of_whole(state, order)
    while order != NO_STOP:
        enlist(state, order)
        order = state.terms[order].next_part


@inner
def make_pending(state: Record, order: int) -> None:
    """Try a left-out order again, unless it is pending already or has no weight."""
    first = first_of_whole(state, order)  # which may be served in this area, while the order is served in another
    if state.in_area[order] and state.listed_for[first] != state.insertion and absence_price(state, first) > 0:
        state.listed_for[first] = state.insertion
        enlist_whole(state, first)


@inline
def add_weight(state: Record, order: int) -> None:
    state.weights[first_of_chain(state, order)] += state.params.weight_step


@inner
def retry_near(state: Record, centre: int, reach: int, most: int, optional_only: bool) -> None:
    """Make up to `most` left-out orders pending, from the `reach` orders nearest to `centre`."""
    most += state.pending.size
    for index in range(min(reach, state.day.near)):
        order = state.near[centre, index]
        wanted = not optional_only or state.stops[order].priority == OPTIONAL
        if state.pending.size < most and state.kept_stops[order].vehicle == NOBODY and wanted:
            make_pending(state, order)


@inline
def pick_left_out(state: Record) -> int:
    return np.int64(state.left_out.items[pick(state, state.left_out.size)])  # type: ignore[return-value]


@inline
def is_sought(state: Record, order: int) -> bool:
    return state.stops[order].priority != OPTIONAL and absence_price(state, order) > 0


@inline
def list_as_left_out(state: Record, order: int) -> None:
    if is_sought(state, order):
        state.left_out_at[order] = state.left_out.size
        push(state.left_out, order)


@inner
def list_all_left_out(state: Record) -> None:
    state.left_out.size = state.sums.absent = 0
    for priority in range(state.day.priorities):
        state.missing[priority] = 0
    for index in range(state.area.size):
        order = state.area.items[index]
        if state.stops[order].vehicle == NOBODY:
            state.missing[state.stops[order].priority] += state.terms[order].counts
            state.sums.absent += 1
            list_as_left_out(state, order)
    state.kept_sums.absent = state.sums.absent


@inline
def change_in_service(state: Record, order: int) -> int:
    return int(state.stops[order].vehicle != NOBODY) - int(state.kept_stops[order].vehicle != NOBODY)


@inner
def count_missing(state: Record) -> int:
    """Count the pending orders into `missing`. Returns the orders gained at the highest priority that has changed."""
    top, gain = OPTIONAL, 0
    for index in range(state.pending.size):
        order = state.pending.items[index]
        state.gained[state.stops[order].priority] += change_in_service(state, order) * state.terms[order].counts
    for index in range(state.pending.size):
        priority = state.stops[state.pending.items[index]].priority
        if state.gained[priority] != 0 and priority > top:
            top, gain = priority, state.gained[priority]
        state.missing[priority] -= state.gained[priority]
        state.gained[priority] = 0
    return gain


@inner
def settle_left_out(state: Record, keep: bool) -> None:
    """After `count_missing`, and before the change is committed or undone."""
    left_out = state.left_out
    for index in range(state.pending.size):
        order = state.pending.items[index]
        change = change_in_service(state, order)
        if not keep:
            state.missing[state.stops[order].priority] += change * state.terms[order].counts
        elif change < 0:
            list_as_left_out(state, order)
        elif change > 0 and is_sought(state, order):
            left_out.size -= 1
            moved = left_out.items[state.left_out_at[order]] = left_out.items[left_out.size]
            state.left_out_at[moved] = state.left_out_at[order]


@inline
def lead_in_service(state: Record) -> int:
    """Above 0 if the plan serves better than those of the front, below if worse."""
    for priority in range(state.day.priorities - 1, OPTIONAL, -1):
        if state.missing[priority] != state.least_missing[priority]:
            return state.least_missing[priority] - state.missing[priority]
    return 0
