"""The front of the plans met while one member is improved. Offering every valid plan finds its non-convex parts."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import push
from solver.algorithms.search.kernels.layout import DRIVING, DURATION, FRONT_SIZE
from solver.algorithms.search.kernels.left_out import lead_in_service
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.tours import Tour, write_tour

# The plan's sums drift by rounding as routes come and go: a smaller gain than this share is none.
SAME = 1e-10


@inline
def true_minutes(state: Record) -> float:
    if state.day.measure == DURATION or state.day.measure == DRIVING:
        return state.sums.minutes
    most = 0.0
    for number in range(state.day.vehicles):
        most = max(most, state.routes[number].span_min)
    return most


@inner
def drop_from_front(state: Record, first: int, end: int, room: int) -> None:
    """Drop the plans from `first` up to `end`, and leave `room` places (none or one) where they stood."""
    front = state.front
    for index in range(first, end):
        push(state.free_rows, front.items[index].row)
    shift = room - (end - first)
    if shift > 0:
        for index in range(front.size - 1, end - 1, -1):
            front.items[index + shift] = front.items[index]
    elif shift < 0:
        for index in range(end, front.size):
            front.items[index + shift] = front.items[index]
    front.size += shift


@inline
def serves_enough(state: Record, same_cost: float) -> bool:
    """No plan of a front leaves out more than its cheapest. If this one is the new cheapest, those that do are lost."""
    front, absent = state.front, state.sums.absent
    if front.size == 0 or absent == front.items[0].absent:
        return True
    saving = front.items[0].cost - state.sums.cost
    if absent > front.items[0].absent:
        return saving > same_cost
    for index in range(front.size - 1 if saving >= -same_cost else -1, -1, -1):
        if front.items[index].absent > absent:
            drop_from_front(state, index, index + 1, 0)
    return True


@inner
def offer(state: Record, tours: Tour) -> None:
    lead = lead_in_service(state)
    if state.sums.overloaded or state.sums.broken or lead < 0:
        return
    if lead > 0:
        drop_from_front(state, 0, state.front.size, 0)
        for priority in range(state.day.priorities):
            state.least_missing[priority] = state.missing[priority]
    front, cost, minutes = state.front, state.sums.cost, true_minutes(state)
    same_cost, same_minutes = SAME * (1 + cost), SAME * (1 + minutes)
    if not serves_enough(state, same_cost):
        return
    first, end = 0, front.size
    while first < end:
        middle = (first + end) // 2
        if front.items[middle].cost <= cost + same_cost:
            first = middle + 1
        else:
            end = middle
    if first > 0 and front.items[first - 1].minutes <= minutes + same_minutes:
        return
    if first > 0 and front.items[first - 1].cost >= cost - same_cost:
        first -= 1
    while end < front.size and front.items[end].minutes >= minutes - same_minutes:
        end += 1
    if first == end and front.size == FRONT_SIZE:
        # With no room, it takes the place of a neighbour, but never of the cheapest or the quickest plan.
        first = first if first < FRONT_SIZE - 1 else first - 1
        end = first + 1
    drop_from_front(state, first, end, 1)
    state.free_rows.size -= 1
    point = front.items[first]
    point.cost, point.minutes, point.row = cost, minutes, state.free_rows.items[state.free_rows.size]
    point.absent = state.sums.absent
    write_tour(state, tours[point.row])
