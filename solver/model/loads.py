"""Loads as one vector, with an amount for each kind of load."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from solver.model.day import Order, Vehicle

TOLERANCE = 1e-6  # on loads and on minutes

Load = tuple[float, ...]


class LoadKind(NamedTuple):
    name: str  # as it reads in a sentence
    delivered: str  # the field of an order
    capacity: str  # the field of a vehicle


LOAD_KINDS = (LoadKind("load", "demand", "capacity"), LoadKind("volume", "volume", "volume_capacity"))
NO_LOAD: Load = (0.0,) * len(LOAD_KINDS)

_delivered = attrgetter(*(kind.delivered for kind in LOAD_KINDS))
_capacity = attrgetter(*(kind.capacity for kind in LOAD_KINDS))


def load_of(order: Order) -> Load:
    return _delivered(order)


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
