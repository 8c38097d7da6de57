"""The decoder: cut a tour of all orders into stretches and give each to a vehicle, in the best way.

This is Prins's split (2004), as a dynamic programme over (vehicles dealt with, orders dealt with). A stretch ends
before it would break a hard rule, so no plan ever does. Orders are left out, between stretches, as a last resort.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.compiler.jit import inline, inner, kernel
from solver.algorithms.evolution.decoder.arrays import DURATION, FINISH, DayArrays, Records
from solver.model import DEPOT
from solver.model.loads import LOAD_KINDS, TOLERANCE

Integers = NDArray[np.int64]

# The best way found to deal with the first so many orders of the tour. Less `shortfall` (the worth of the orders left
# out) comes first; then less `score`, which weighs cost against hours.
LABEL = np.dtype([(name, np.float64) for name in ("shortfall", "score", "cost", "hours")])
# A step deals with the vehicle at one `place` of the line-up, and so leads from one state to a later one.
_STEP = np.dtype([(name, np.int64) for name in ("source", "target", "place")])
# How a label was reached: by which step, and where that vehicle's stretch begins.
_CUT = np.dtype([("step", np.int32), ("begin", np.int32)])
# A fleet this small is tried in every sequence. The work doubles with each vehicle, so a larger one needs a line-up.
ANY_SEQUENCE_UP_TO = 5
IDLE, LEFT_OUT = -1, -2  # for `begin`, where no stretch ends
# Stretches longer than this are tried from only some of their possible starts, which bounds the work on huge days.
EXACT_STOPS = 128


class Tours(NamedTuple):
    """One row a member."""

    nodes: Integers
    lineups: Integers
    cost_weights: NDArray[np.float64]
    hour_weights: NDArray[np.float64]


class Tables(NamedTuple):
    steps: Records  # by rising target
    labels: Records  # by state and end; a line-up needs only the last two states, and reuses the rows
    cuts: Records  # by state and end
    room: NDArray[np.float64]  # by state: what the vehicles still to come can carry, of the first kind of load
    ahead: NDArray[np.float64]  # by place in the tour: that load from there on
    aboard: NDArray[np.float64]  # by kind of load, on the trip under way


def make_tables(day: DayArrays) -> Tables:
    count, ends = len(day.vehicles), len(day.orders)
    if count <= ANY_SEQUENCE_UP_TO:  # a state is a set of vehicles, as bits
        states = rows = 2**count
        steps = [(to ^ 1 << place, to, place) for to in range(states) for place in range(count) if to >> place & 1]
    else:
        states, rows = count + 1, 2
        steps = [(place, place + 1, place) for place in range(count)]
    room = np.full(states, np.sum(day.vehicles["capacity"][:, 0] * day.vehicles["max_trips"]))
    labels, cuts = np.zeros((rows, ends), LABEL), np.zeros((states, ends), _CUT)
    return Tables(np.array(steps, _STEP), labels, cuts, room, np.zeros(ends), np.zeros(len(LOAD_KINDS)))


@kernel
def split_tours(day: DayArrays, tours: Tours, tables: Tables, results: Records) -> None:
    """Write each member's best label to `results`. `tables.cuts` is left holding the last member's."""
    steps, labels, cuts, _, ahead, _ = tables
    orders, ends = day.orders, len(ahead)
    final = labels[(len(cuts) - 1) % len(labels)]
    for member in range(len(results)):
        tour = tours.nodes[member]
        for end in range(ends - 2, -1, -1):
            ahead[end] = ahead[end + 1] + orders[tour[end]].load[0]
        # Serving everyone rules out most cuts, so that is tried first.
        for attempt in range(2):
            shortfall = 0.0
            for end in range(ends):
                _write(labels[0, end], shortfall, 0.0, 0.0, 0.0)
                if end < len(tour):
                    shortfall += orders[tour[end]].worth
            for step in range(len(steps)):
                _take_step(day, tours, tables, member, step, attempt == 0)
            if final[ends - 1].shortfall == 0:
                break
        results[member] = final[ends - 1]


@inner
def _take_step(day: DayArrays, tours: Tours, tables: Tables, member: int, step: int, serve_all: bool) -> None:
    """Leave the step's vehicle idle; or drive it along the tour from each start, as the plain schedule would."""
    steps, all_labels, all_cuts, room, ahead, aboard = tables
    source, target = steps[step].source, steps[step].target
    before, labels, cuts = all_labels[source % len(all_labels)], all_labels[target % len(all_labels)], all_cuts[target]
    tour, number = tours.nodes[member], tours.lineups[member, steps[step].place]
    orders, vehicle, allowed, km, effort = day.orders, day.vehicles[number], day.allowed, day.km, day.effort
    pace, returns = vehicle.pace, vehicle.returns_to_depot
    room[target] = room[source] - vehicle.capacity[0] * vehicle.max_trips

    untouched = step == 0 or steps[step - 1].target != target
    for end in range(len(labels)):
        if untouched or _beats(before[end].shortfall, before[end].score, labels[end]):
            labels[end] = before[end]
            cuts[end].step, cuts[end].begin = step, IDLE

    next_start = 0
    for first in range(len(tour)):
        origin = before[first]
        if serve_all and (origin.shortfall > 0 or ahead[first] > room[source] + TOLERANCE * len(tour)):
            continue
        if first < next_start and before[first + 1].shortfall <= origin.shortfall:
            continue
        here, trips, now, spare = DEPOT, 1, vehicle.shift_start, np.inf
        driven_km = driven_min = late_min = waited = 0.0
        _unload(aboard)
        for last in range(first, len(tour)):
            node = tour[last]
            order = orders[node]
            if not allowed[number, node]:
                break
            leg_km, leg_min = km[here, node], effort[here, node] * pace
            if not _take_aboard(order, vehicle, aboard):
                if trips >= vehicle.max_trips:
                    break
                _unload(aboard)
                _take_aboard(order, vehicle, aboard)
                trips, now = trips + 1, now + vehicle.reload_min
                leg_km, leg_min = km[here, DEPOT] + km[DEPOT, node], (effort[here, DEPOT] + effort[DEPOT, node]) * pace

            now += leg_min
            late = now - order.window_end
            if late > order.max_late_min + TOLERANCE:
                break
            spare = min(spare, waited + max(0.0, -late))
            waited += max(0.0, order.window_start - now)
            now = max(now, order.window_start) + order.service_min
            if now > vehicle.shift_end + TOLERANCE:
                break
            here, late_min = node, late_min + max(0.0, late)
            driven_km, driven_min = driven_km + leg_km, driven_min + leg_min
            next_start = first + 1 + (last - first) // EXACT_STOPS

            back_min = effort[node, DEPOT] * pace * returns
            if now + back_min > vehicle.shift_end + TOLERANCE:
                continue
            cost = origin.cost + vehicle.fixed_cost + late_min * vehicle.late_cost_per_min
            cost += (driven_km + km[node, DEPOT] * returns) * vehicle.cost_per_km
            duration_min = now + back_min - vehicle.shift_start - min(waited, spare)
            hours = _add_hours(day.measure, origin.hours, duration_min, driven_min + back_min, now + back_min)
            score = cost * tours.cost_weights[member] + hours * tours.hour_weights[member]
            if _beats(origin.shortfall, score, labels[last + 1]):
                _write(labels[last + 1], origin.shortfall, score, cost, hours)
                cuts[last + 1].step, cuts[last + 1].begin = step, first

    if not serve_all:
        for end in range(1, len(labels)):
            shorter = labels[end - 1]
            shortfall = shorter.shortfall + orders[tour[end - 1]].worth
            if _beats(shortfall, shorter.score, labels[end]):
                _write(labels[end], shortfall, shorter.score, shorter.cost, shorter.hours)
                cuts[end].begin = LEFT_OUT


@inline
def _take_aboard(order: Any, vehicle: Any, aboard: NDArray[np.float64]) -> bool:
    """Add the order's loads, and say whether the vehicle can carry them."""
    fit = True
    for kind in range(len(order.load)):
        aboard[kind] += order.load[kind]
        fit &= aboard[kind] <= vehicle.capacity[kind] + TOLERANCE
    return fit


@inline
def _unload(aboard: NDArray[np.float64]) -> None:
    for kind in range(len(aboard)):
        aboard[kind] = 0.0


@inline
def _add_hours(measure: int, hours: float, duration_min: float, driving_min: float, end_min: float) -> float:
    if measure == FINISH:
        return max(hours, end_min / 60)
    return hours + (duration_min if measure == DURATION else driving_min) / 60


@inline
def _beats(shortfall: float, score: float, label: Any) -> bool:
    return shortfall < label.shortfall or (shortfall == label.shortfall and score < label.score)


@inline
def _write(label: Any, shortfall: float, score: float, cost: float, hours: float) -> None:
    label.shortfall, label.score, label.cost, label.hours = shortfall, score, cost, hours


def stretches(tables: Tables) -> dict[int, slice]:
    """Read the cuts back: the part of the tour for each place in the line-up that is used."""
    state, end = len(tables.cuts) - 1, len(tables.ahead) - 1
    found = {}
    while state and end:
        step, begin = tables.cuts[state, end].item()
        if begin == LEFT_OUT:
            end -= 1
            continue
        state, _, place = tables.steps[step].item()
        if begin != IDLE:
            found[place], end = slice(begin, end), begin
    return found
