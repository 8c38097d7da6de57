"""Loads as one vector, with an amount for each kind of load."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from solver.model.day import Day, Order, Vehicle

TOLERANCE = 1e-6  # on loads and on minutes
CLOCK_TOLERANCE = 1e-4  # on a first window's end and on the times of breaks, which a file may round

Load = tuple[float, ...]


class LoadKind(NamedTuple):
    name: str  # as it reads in a sentence
    delivered: str  # the field of an order
    capacity: str  # the field of a vehicle
    picked_up: str  # the field of an order


LOAD_KINDS = (
    LoadKind("load", "demand", "capacity", "pickup"),
    LoadKind("volume", "volume", "volume_capacity", "pickup_volume"),
)
NO_LOAD: Load = (0.0,) * len(LOAD_KINDS)

_delivered = attrgetter(*(kind.delivered for kind in LOAD_KINDS))
_picked_up = attrgetter(*(kind.picked_up for kind in LOAD_KINDS))
_capacity = attrgetter(*(kind.capacity for kind in LOAD_KINDS))


def load_of(order: Order) -> Load:
    return _delivered(order)


def pickup_of(order: Order) -> Load:
    """What is collected at its stop and carried to the end of the trip."""
    return _picked_up(order)


def loaded_at_depot(order: Order) -> Load:
    return NO_LOAD if order.collect_at else load_of(order)


def taken_on(day: Day, order: Order) -> Load:
    """All that comes aboard at its stop: its pickup, and the goods of the order that is collected there."""
    receiver = day.receiver_of.get(order.id)
    return total([pickup_of(order), load_of(receiver)]) if receiver else pickup_of(order)


def loads_aboard(day: Day, trip: Sequence[Order], aboard: Load | None = None) -> list[Load]:
    """At the start of the trip, and after each of its stops. A trip that is under way starts with what is `aboard`."""
    starts = aboard or total(map(loaded_at_depot, trip))
    on, off = [taken_on(day, order) for order in trip], [load_of(order) for order in trip]
    by_kind = []
    for kind, start in enumerate(starts):
        changes = [up[kind] - down[kind] for up, down in zip(on, off, strict=True)]
        # An empty vehicle holds 0, not what rounding leaves.
        by_kind.append([amount if amount > 1e-9 else 0.0 for amount in accumulate(changes, initial=start)])
    return list(zip(*by_kind, strict=True))


def capacity_of(vehicle: Vehicle) -> Load:
    return _capacity(vehicle)


def total(loads: Iterable[Load]) -> Load:
    return tuple(map(sum, zip(NO_LOAD, *loads, strict=True)))


def less(load: Load, taken: Load) -> Load:
    return tuple(amount - part for amount, part in zip(load, taken, strict=True))


def fits(amount: float, capacity: float) -> bool:
    return amount <= capacity + TOLERANCE


def all_fit(load: Load, capacity: Load) -> bool:
    return all(map(fits, load, capacity))
