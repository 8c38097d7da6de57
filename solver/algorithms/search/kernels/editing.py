"""Changing the plan, and keeping or undoing the change. The caller retimes the routes that it edits."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import is_loaded, pick, push
from solver.algorithms.search.kernels.layout import NOBODY, ORDER, RELOAD
from solver.algorithms.search.kernels.records import Record


@inline
def touch(state: Record, vehicle: int) -> None:
    if not state.routes[vehicle].touched:
        state.routes[vehicle].touched = True
        push(state.touched, vehicle)


@inline
def join(state: Record, first: int, second: int) -> None:
    state.stops[first].after = second
    state.stops[second].before = first


@inline
def put_after(state: Record, before: int, stop: int) -> None:
    join(state, stop, state.stops[before].after)
    join(state, before, stop)
    state.stops[stop].vehicle = state.stops[before].vehicle


@inline
def unlink(state: Record, number: int) -> None:
    """The stop still points at its old neighbours, so a walk along the route can go on from it."""
    stop = state.stops[number]
    join(state, stop.before, stop.after)
    stop.vehicle = NOBODY


@inline
def take_off(state: Record, number: int) -> None:
    stop = state.stops[number]
    unlink(state, number)
    if state.new_legs.size == 0 or state.new_legs.items[state.new_legs.size - 1] != stop.before:
        push(state.new_legs, stop.before)
    if stop.role == ORDER:
        push(state.pending, number)
    else:
        push(state.moved_reloads, number)


@inner
def spare_reload(state: Record) -> int:
    """A reload stop that is on no route. The pool holds as many as a plan can use."""
    first = state.day.orders + 2 * state.day.vehicles
    number = first + pick(state, state.day.stops - first)
    while state.stops[number].vehicle != NOBODY:
        number = number + 1 if number + 1 < state.day.stops else first
    push(state.moved_reloads, number)
    return number


@inner
def drop_empty_trips(state: Record, number: int) -> None:
    stops, vehicle = state.stops, state.vehicles[number]
    here = stops[vehicle.first].after
    while here != vehicle.last:
        stop = stops[here]
        if stop.role == RELOAD:
            # A vehicle on the road must come back to reload even when it has nothing left to deliver.
            follows_nothing = stops[stop.before].role != ORDER and not is_loaded(stops[stop.before])
            if follows_nothing or stops[stop.after].role != ORDER:
                take_off(state, here)
        here = stop.after


@inner
def copy_cargo(state: Record, number: int, keep: bool) -> None:
    cargo, other = (state.cargo, state.kept_cargo) if keep else (state.kept_cargo, state.cargo)
    here, last = state.vehicles[number].first, state.vehicles[number].last
    while here != last:
        other[here] = cargo[here]
        here = state.stops[here].after


@inner
def commit_or_undo(state: Record, keep: bool) -> None:
    """End a change: keep it, or return to the plan as it was."""
    stops, other_stops = (state.stops, state.kept_stops) if keep else (state.kept_stops, state.stops)
    routes, other_routes = (state.routes, state.kept_routes) if keep else (state.kept_routes, state.routes)
    for index in range(state.touched.size):
        number = state.touched.items[index]
        state.routes[number].touched = state.routes[number].cut = False
        other_routes[number] = routes[number]
        here, last = state.vehicles[number].first, state.vehicles[number].last
        while here != last:
            other_stops[here] = stops[here]
            here = stops[here].after
        other_stops[last] = stops[last]
        if state.day.pickups:
            copy_cargo(state, number, keep)
    for stack in (state.pending, state.moved_reloads):
        for index in range(stack.size):
            other_stops[stack.items[index]].vehicle = stops[stack.items[index]].vehicle
        stack.size = 0
    state.touched.size = state.new_legs.size = 0
    sums, other = (state.sums, state.kept_sums) if keep else (state.kept_sums, state.sums)
    other.cost, other.minutes, other.overload = sums.cost, sums.minutes, sums.overload
    other.overloaded, other.broken, other.absent = sums.overloaded, sums.broken, sums.absent
