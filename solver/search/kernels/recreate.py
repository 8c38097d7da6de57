"""Recreate: put the pending orders back one by one, in a sequence chosen at random from a few useful ones."""

from solver.jit import inline, inner
from solver.search.kernels.basics import chance, score
from solver.search.kernels.insertion import insert
from solver.search.kernels.layout import Legs, Record

AT_RANDOM, LARGEST, FARTHEST, NEAREST, TIGHTEST, SOONEST, SMALLEST = range(7)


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
        key = sort_key(order, legs.km[state.day.depot, number], sequence) + 1e-6 * chance(state)
        while index > 0:
            ahead = state.stops[pending.items[index - 1]].priority if by_priority else order.priority
            if ahead > order.priority or (ahead == order.priority and keys[index - 1] <= key):
                break
            pending.items[index], keys[index] = pending.items[index - 1], keys[index - 1]
            index -= 1
        pending.items[index], keys[index] = number, key


@inner
def recreate(state: Record, legs: Legs, ceiling: float, may_leave_out: bool) -> bool:
    """False once the plan is lost: an order has no place, or the score has passed `ceiling`."""
    sort_pending(state, legs, may_leave_out)
    for index in range(state.pending.size):
        bound = ceiling - score(state)
        if not insert(state, legs, state.pending.items[index], bound) and not may_leave_out:
            return False
    return True
