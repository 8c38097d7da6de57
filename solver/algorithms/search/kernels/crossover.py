"""Crossing two tours: some routes of a donor replace the parent's routes that serve about the same orders.

It is a selective route exchange, with routes that leave few orders over on either side.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.compiler.jit import inner, kernel
from solver.algorithms.search.kernels.basics import chance, pick
from solver.algorithms.search.kernels.layout import NEXT_TRIP, NEXT_VEHICLE, NOBODY
from solver.algorithms.search.kernels.records import Box, Record
from solver.algorithms.search.kernels.tours import Tour

Numbers = NDArray[np.int64]

KEPT, GIVEN_UP = -1, -2  # what becomes of a route of the parent, if no route of the donor takes its place
SIZE_POWER = 0.6  # of their number, by which the cut is divided; without it, one route would nearly always cut least
ONE_MORE_ROUTE = 0.2  # of children may use an idle vehicle, rather than give up a route that has lost less than half


class Indexed(NamedTuple):
    tour: Tour
    drivers: Numbers  # each order's vehicle
    starts: Numbers  # of each vehicle's part of the tour, and one more
    sizes: Numbers  # how many orders each vehicle has


class Scratch(NamedTuple):
    """Each has a place for every vehicle."""

    given: Numbers  # the donor's, in the sequence in which they were chosen
    is_given: Numbers
    lost: Numbers  # how many of its orders in the parent are on those
    fates: Numbers  # the donor's vehicle whose route it gets, or `KEPT` or `GIVEN_UP`


@inner
def give(parent: Indexed, donor: Indexed, scratch: Scratch, vehicle: int, sign: int) -> None:
    """Count this vehicle's route of the donor as given, or with a `sign` of -1 no longer."""
    scratch.is_given[vehicle] += sign
    for index in range(donor.starts[vehicle], donor.starts[vehicle + 1]):
        order = donor.tour[index]
        if order >= 0 and parent.drivers[order] != NOBODY:
            scratch.lost[parent.drivers[order]] += sign


@inner
def next_route(state: Record, parent: Indexed, donor: Indexed, scratch: Scratch) -> int:
    """The donor's vehicle for an order that is left on one of the parent's routes, mostly on one that has lost much."""
    chosen, most = NOBODY, 0.0
    for vehicle in range(state.day.vehicles):
        if 0 < scratch.lost[vehicle] < parent.sizes[vehicle]:
            weight = scratch.lost[vehicle] * chance(state)
            if weight > most:
                chosen, most = vehicle, weight
    found, seen = NOBODY, 0
    for index in range(parent.starts[chosen], parent.starts[chosen + 1] if chosen != NOBODY else 0):
        order = parent.tour[index]
        if order >= 0 and donor.drivers[order] != NOBODY and not scratch.is_given[donor.drivers[order]]:
            seen += 1
            found = donor.drivers[order] if pick(state, seen) == 0 else found
    return found


@inner
def choose_routes(state: Record, parent: Indexed, donor: Indexed, scratch: Scratch, seed: int, most_orders: int) -> int:
    """Add routes one by one, and go back to where the parent's were cut least for their number. Returns that number."""
    vehicle, count, orders, best, least = donor.drivers[seed], 0, 0, 0, math.inf
    while vehicle != NOBODY and (count == 0 or orders + donor.sizes[vehicle] <= most_orders):
        give(parent, donor, scratch, vehicle, 1)
        scratch.given[count] = vehicle
        count, orders, cut = count + 1, orders + donor.sizes[vehicle], 0
        for own in range(state.day.vehicles):
            cut += min(scratch.lost[own], parent.sizes[own] - scratch.lost[own])
        if cut / count**SIZE_POWER < least:
            best, least = count, cut / count**SIZE_POWER
        vehicle = next_route(state, parent, donor, scratch)
    for index in range(best, count):
        give(parent, donor, scratch, scratch.given[index], -1)
    return best


@inner
def settle_fates(state: Record, parent: Indexed, scratch: Scratch, count: int) -> None:
    """Each given route goes on the vehicle of its kind that has the least share of its orders left."""
    idle_share = 0.5 if chance(state) < ONE_MORE_ROUTE else 0.999
    for vehicle in range(state.day.vehicles):
        mostly_lost = 2 * scratch.lost[vehicle] > parent.sizes[vehicle] and not state.vehicles[vehicle].locked
        scratch.fates[vehicle] = GIVEN_UP if mostly_lost else KEPT
    for index in range(count):
        kind, chosen, least = state.vehicles[scratch.given[index]].kind, 0, math.inf
        for vehicle in range(np.int64(state.kind_starts[kind]), np.int64(state.kind_starts[kind + 1])):
            left = 1 - scratch.lost[vehicle] / parent.sizes[vehicle] if parent.sizes[vehicle] else idle_share
            if scratch.fates[vehicle] < 0 and left < least:
                chosen, least = vehicle, left
        scratch.fates[chosen] = scratch.given[index]


@inner
def write_child(state: Record, parent: Indexed, donor: Indexed, scratch: Scratch, child: Tour, displaced: Tour) -> int:
    written = count = 0
    for vehicle in range(state.day.vehicles):
        fate, first, reloads = scratch.fates[vehicle], written, False
        for index in range(parent.starts[vehicle], parent.starts[vehicle + 1] - 1):
            order = parent.tour[index]
            if order == NEXT_TRIP:
                # An emptied trip goes, but for the one that a vehicle is on already.
                reloads = written > first or state.vehicles[vehicle].locked
            elif donor.drivers[order] != NOBODY and scratch.is_given[donor.drivers[order]]:
                continue
            elif fate == KEPT:
                child[written] = NEXT_TRIP
                child[written + reloads] = order
                written, reloads = written + reloads + 1, False
            else:
                displaced[count] = order
                count += 1
        for index in range(donor.starts[max(fate, 0)], donor.starts[fate + 1] - 1 if fate >= 0 else 0):
            child[written] = donor.tour[index]
            written += 1
        child[written] = NEXT_VEHICLE
        written += 1
    return count


@kernel
def cross_tours(
    box: Box,
    parent: Indexed,
    donor: Indexed,
    scratch: Scratch,
    seeds: Numbers,
    most_orders: int,
    child: Tour,
    displaced: Tour,
) -> int:
    """The donor gives the route of one of `seeds`, and others beside it. Returns how many orders are displaced."""
    state = box[0]
    for vehicle in range(state.day.vehicles):
        scratch.is_given[vehicle] = scratch.lost[vehicle] = 0
    seed = seeds[pick(state, len(seeds))]
    count = choose_routes(state, parent, donor, scratch, seed, pick(state, most_orders + 1))
    settle_fates(state, parent, scratch, count)
    return write_child(state, parent, donor, scratch, child, displaced)
