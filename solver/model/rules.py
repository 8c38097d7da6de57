"""The plain check of every hard rule."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model import violations
from solver.model.day import Order, Vehicle
from solver.model.loads import LOAD_KINDS, TOLERANCE, capacity_of, fits, load_of, total
from solver.model.stop import Stop
from solver.model.violations import Violation

Needs = tuple[frozenset[str], str]


class Totals(NamedTuple):
    """A whole route's figures, or lower bounds on them."""

    km: float = 0.0
    orders: int = 0
    duration_min: float = 0.0
    end_min: float = 0.0


def needs_of(order: Order) -> Needs:
    """Orders with the same needs may be served by the same vehicles."""
    return order.skills, order.vehicle


def access_violations(vehicle: Vehicle, order: Order) -> Iterator[Violation]:
    """Why this vehicle may not serve this order, whatever else it does."""
    if lacking := order.skills - vehicle.skills:
        yield violations.MissingSkills(order.id, lacking)
    if order.vehicle and order.vehicle != vehicle.id:
        yield violations.WrongVehicle(order.id, order.vehicle)


def may_serve(vehicle: Vehicle, order: Order) -> bool:
    return next(access_violations(vehicle, order), None) is None


def loading_violations(vehicle: Vehicle, trips: Sequence[Sequence[Order]]) -> Iterator[Violation]:
    if len(trips) > vehicle.max_trips:
        yield violations.TooManyTrips(len(trips), vehicle.max_trips)
    for number, trip in enumerate(trips):
        load = total(map(load_of, trip))
        for kind, amount, capacity in zip(LOAD_KINDS, load, capacity_of(vehicle), strict=True):
            if not fits(amount, capacity):
                yield violations.Overloaded(amount, capacity, kind, number if len(trips) > 1 else None)
        for order in trip:
            yield from access_violations(vehicle, order)


def stop_violations(stops: Sequence[Stop], unreachable: Mapping[int, str]) -> Iterator[Violation]:
    for stop in stops:
        if order := stop.order:
            if stop.node in unreachable:
                yield violations.Unreachable(order.id, unreachable[stop.node])
            if stop.late_min > order.max_late_min + TOLERANCE:
                yield violations.TooLate(stop.late_min, order.max_late_min, order.id)


def limit_violations(vehicle: Vehicle, totals: Totals) -> Iterator[Violation]:
    if totals.end_min > vehicle.shift_end + TOLERANCE:
        yield violations.PastShift(totals.end_min, vehicle.shift_end)
    if not fits(totals.km, vehicle.max_km):
        yield violations.TooFar(totals.km, vehicle.max_km)
