"""Moves that rewire routes: exchanging two tails (2-opt*), and driving a stretch backwards (2-opt)."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import SLACK, chance, pick
from solver.algorithms.search.kernels.editing import join, put_after, touch
from solver.algorithms.search.kernels.layout import NOBODY, ORDER, Legs
from solver.algorithms.search.kernels.legs import leg_time
from solver.algorithms.search.kernels.records import Record

MOST_DELAY_MIN = 30  # a crossing that adds more lateness than this is not worth a try


@inner
def exchange_tails(state: Record, one: int, other: int) -> None:
    """Give each of two routes what follows the other's stop."""
    stops = state.stops
    one_end, other_end = state.vehicles[stops[one].vehicle].last, state.vehicles[stops[other].vehicle].last
    one_next, one_last = stops[one].after, stops[one_end].before
    other_next, other_last = stops[other].after, stops[other_end].before
    for head, first, last, old_end, end in (
        (one, other_next, other_last, other_end, one_end),
        (other, one_next, one_last, one_end, other_end),
    ):
        touch(state, stops[head].vehicle)
        if first == old_end:
            join(state, head, end)
        else:
            join(state, head, first)
            join(state, last, end)


@inline
def reaches_in_time(state: Record, legs: Legs, origin: Record, destination: Record) -> bool:
    drive_min = leg_time(state, legs, origin.place, destination.place) * state.vehicles[origin.vehicle].pace
    return origin.leave_min + drive_min <= min(
        destination.latest_feasible + SLACK, destination.latest_on_time + MOST_DELAY_MIN
    )


@inner
def cross_routes(state: Record, legs: Legs, seed: int) -> bool:
    """Follow `seed` with a likely successor from another route, and exchange the two routes' tails."""
    stops = state.stops
    for _ in range(4):
        successor = stops[state.successors[seed, int(chance(state) * chance(state) * state.day.links)]]
        if (
            successor.vehicle == NOBODY
            or successor.vehicle == stops[seed].vehicle
            or state.vehicles[successor.vehicle].locked
        ):
            continue
        if state.day.timed and not (
            reaches_in_time(state, legs, stops[seed], successor)
            and reaches_in_time(state, legs, stops[successor.before], stops[stops[seed].after])
        ):
            continue
        exchange_tails(state, seed, successor.before)
        return True
    return False


@inner
def reverse_stretch(state: Record, seed: int) -> bool:
    """Follow `seed` with a near order from further along its trip, driving the stops between backwards."""
    stops = state.stops
    last = stops[state.near[seed, pick(state, min(state.day.near, 12))]].place
    first = end = stops[seed].after
    if stops[last].vehicle != stops[seed].vehicle or last == first:
        return False
    while end != last and stops[end].role == ORDER:
        end = stops[end].after
    if end != last:
        return False
    touch(state, stops[seed].vehicle)
    end = stops[last].after
    while first != end:
        following = stops[first].after
        join(state, stops[first].before, following)
        put_after(state, seed, first)
        first = following
    return True
