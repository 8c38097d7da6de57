"""Orders that are on no route: trying them again, and telling whether a change serves better."""

from solver.jit import inner
from solver.search.kernels.basics import chance, pick, push
from solver.search.kernels.layout import NOBODY, Record


@inner
def retry_left_out(state: Record, seed: int) -> int:
    """Make a few left-out orders pending, and return the order around which to ruin: one of them, or `seed`."""
    order = pick(state, state.day.orders)
    while state.stops[order].vehicle != NOBODY:
        order = (order + 1) % state.day.orders
    push(state.pending, order)
    centre = order if chance(state) < 0.5 else seed
    wanted = 1 + pick(state, 8)
    for index in range(state.day.near):
        near = state.near[centre, index]
        if state.pending.size < wanted and near != order and state.stops[near].vehicle == NOBODY:
            push(state.pending, near)
    return centre


@inner
def service_gain(state: Record) -> tuple[int, int, float]:
    """Orders gained at the highest priority whose count has changed; then orders, and load, gained in all."""
    top, gain, orders, load = -1, 0, 0, 0.0
    for index in range(state.pending.size):
        number = state.pending.items[index]
        order = state.stops[number]
        change = int(order.vehicle != NOBODY) - int(state.kept_stops[number].vehicle != NOBODY)
        state.gained[order.priority] += change
        orders, load = orders + change, load + change * order.load[0]
    for index in range(state.pending.size):
        priority = state.stops[state.pending.items[index]].priority
        if state.gained[priority] != 0 and priority > top:
            top, gain = priority, state.gained[priority]
        state.gained[priority] = 0
    return gain, orders, load
