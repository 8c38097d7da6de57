"""Vehicles that are kept in. Each is locked to an empty route, so all that keeps to locks leaves it where it is."""

from collections.abc import Iterable

from solver.model import Lock, Route, Terms
from solver.store.work import DayWork


def kept_in(terms: Terms) -> list[str]:
    return [lock.route.vehicle for lock in terms.locks if not lock.route.orders]


def keeping_in(work: DayWork, vehicles: Iterable[str]) -> DayWork:
    """These, in place of those that were kept in before. A route that is locked stays so."""
    routes = {lock.route.vehicle: lock for lock in work.terms.locks if lock.route.orders}
    idle = [vehicle for vehicle in vehicles if vehicle not in routes]
    if idle == kept_in(work.terms):
        return work
    return work.with_terms(locks=(*routes.values(), *(Lock(Route(vehicle, ())) for vehicle in idle)))
