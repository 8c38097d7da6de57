"""Random numbers, stacks and look-ups that every move uses."""

import numpy as np

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.layout import AT_DEPOT, NOBODY
from solver.algorithms.search.kernels.records import Record
from solver.model.loads import TOLERANCE

# A little inside the model's tolerance, so that rounding never lets through what the plain schedule refuses.
SLACK = 0.99 * TOLERANCE


@inline
def chance(state: Record) -> float:
    """Uniform on [0, 1), from the high bits of a 64-bit linear congruential generator (Knuth's constants)."""
    rng = state.rng
    rng.seed = rng.seed * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(rng.seed >> np.uint64(11)) * 2.0**-53


@inline
def pick(state: Record, count: int) -> int:
    return int(chance(state) * count)


@inline
def pick_order(state: Record) -> int:
    return np.int64(state.area.items[pick(state, state.area.size)])  # type: ignore[return-value]


@inline
def pick_kind(state: Record) -> int:
    return np.int64(state.area_kinds.items[pick(state, state.area_kinds.size)])  # type: ignore[return-value]


@inline
def push(stack: Record, item: int) -> None:
    stack.items[np.uint64(stack.size)] = item
    stack.size += 1


@inner
def is_pending(state: Record, order: int) -> bool:
    index = 0
    while index < state.pending.size and state.pending.items[index] != order:
        index += 1
    return index < state.pending.size


@inline
def may_serve(state: Record, vehicle: Record, order: int) -> bool:
    kind = np.int64(vehicle.kind)
    return (state.serving_kinds[order, kind >> 3] >> (kind & 7)) & 1 == 1


@inline
def within_max_km(vehicle: Record, km: float) -> bool:
    return km <= vehicle.max_km + SLACK


@inline
def is_loaded(stop: Record) -> bool:
    """Whether an order is aboard already, or the load of the trip that this stop opens is settled."""
    return stop.loading & AT_DEPOT == 0


@inline
def may_join(trip: Record, order: Record) -> bool:
    return trip.loading & order.loading != 0


@inline
def spare_vehicle(state: Record, kind: int) -> int:
    """An unused vehicle of this kind, if there is one."""
    first, end = np.int64(state.kind_starts[kind]), np.int64(state.kind_starts[kind + 1])
    vehicle = np.int64(state.last_spares[kind])
    for _ in range(end - first):
        if not (state.routes[vehicle].used or state.vehicles[vehicle].elsewhere or state.vehicles[vehicle].locked):
            state.last_spares[kind] = vehicle
            return vehicle  # type: ignore[return-value]
        vehicle = vehicle + 1 if vehicle + 1 < end else first
    return NOBODY


@inline
def score(state: Record) -> float:
    """What the search minimises."""
    sums, params = state.sums, state.params
    penalty = params.overload_price * sums.overload if sums.overloaded else 0.0
    return sums.cost + params.minute_price * sums.minutes + penalty
