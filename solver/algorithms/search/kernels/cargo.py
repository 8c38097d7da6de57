"""Loads on days when goods come aboard on the way, so that a trip may be fullest at any of its stops."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.layout import NO_STOP, NOBODY, ORDER
from solver.algorithms.search.kernels.loads import overload
from solver.algorithms.search.kernels.records import LOADS, Record


@inner
def weigh_trip(state: Record, opener: int) -> int:
    """Raise the trip's load from what it starts with to the most that it carries. Returns the stop that ends it."""
    stops, cargo, trip = state.stops, state.cargo, state.stops[opener]
    for kind in range(LOADS):
        cargo[opener].aboard[kind] = cargo[opener].most_before[kind] = trip.load[kind]
    here, end = opener, trip.after
    while stops[end].role == ORDER:
        before, here, end = cargo[here], end, stops[end].after
        terms = state.terms[here]
        # While a long chain is being put in, goods count once their order is there.
        collects = terms.receiver != NO_STOP and stops[terms.receiver].vehicle != NOBODY
        for kind in range(LOADS):
            aboard = before.aboard[kind] + terms.pickup[kind] - stops[here].load[kind] - terms.collected[kind]
            aboard += state.terms[terms.receiver].collected[kind] if collects else 0.0
            cargo[here].aboard[kind], cargo[here].most_before[kind] = aboard, max(aboard, before.most_before[kind])
    for kind in range(LOADS):
        trip.load[kind], cargo[here].most_after[kind] = cargo[here].most_before[kind], cargo[here].aboard[kind]
    while here != opener:
        after, here = cargo[here], stops[here].before
        for kind in range(LOADS):
            cargo[here].most_after[kind] = max(cargo[here].aboard[kind], after.most_after[kind])
    return end


@inner
def weigh_route(state: Record, vehicle: Record) -> float:
    """The overload of all its trips."""
    excess, opener = 0.0, vehicle.first
    while opener != vehicle.last:
        trip, opener = state.stops[opener], weigh_trip(state, opener)
        excess += overload(state.day, vehicle, trip.load)
    return excess


@inline
def overload_after(state: Record, vehicle: Record, before: int, order: int) -> float:
    """The trip's overload with this order right after the stop `before`."""
    cargo, load, terms = state.cargo[before], state.stops[order].load, state.terms[order]
    for kind in range(LOADS):
        afterwards = cargo.most_after[kind] + terms.pickup[kind] - terms.collected[kind]
        state.peak[kind] = max(cargo.most_before[kind] + load[kind], afterwards)
    return overload(state.day, vehicle, state.peak)
