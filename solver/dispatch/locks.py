"""Making locks from a plan, and holding routes to them."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model import InputError, Lock, Plan, Route, Schedule
from solver.model.clock import clock_label
from solver.model.loads import TOLERANCE


def lock_route(plan: Plan, vehicle: str, stops: int | None = None) -> Lock:
    """Lock a vehicle's whole route, or its departure and its first `stops` stops."""
    schedule = next((each for each in plan.schedules if each.vehicle.id == vehicle), None)
    if schedule is None:
        raise InputError(f"Vehicle {vehicle} has no route in this plan, so there is nothing to lock.")
    return Lock(schedule.route) if stops is None else lock_first_stops(schedule, stops)


def lock_first_stops(schedule: Schedule, stops: int) -> Lock:
    """The lock holds only the trips that those stops are on: later ones are free."""
    count = len(schedule.route.orders)
    if not 1 <= stops <= count:
        raise InputError(f"Lock from 1 to {count} stops of vehicle {schedule.vehicle.id}, not {stops}.")
    route = schedule.with_fixed_times(stops)
    return Lock(replace(route, trips=route.trips[: len(Lock(route, stops).fixed_trips)]), stops)


def locks_until(plan: Plan, minute: float, locks: Iterable[Lock] = ()) -> tuple[Lock, ...]:
    """Add to `locks` every stop that a vehicle has set out for by this time of day."""
    merged = by_vehicle(locks)
    for schedule in plan.schedules:
        set_out = [schedule.depart_min, *(stop.leave_min for stop in schedule.stops)]
        stops = sum(
            bool(s.order) and since <= minute + TOLERANCE for s, since in zip(schedule.stops, set_out, strict=False)
        )
        lock = merged.get(schedule.vehicle.id)
        if stops and (lock is None or (lock.stops is not None and lock.stops < stops)):
            merged[schedule.vehicle.id] = lock_first_stops(schedule, stops)
    return tuple(merged.values())


def held_by(lock: Lock | None, route: Route) -> Route:
    """The route with the departure and the breaks that its lock fixes, or free of both."""
    if lock is None:
        return Route(route.vehicle, route.trips, stated=route.stated)
    return replace(lock.route, trips=route.trips, stated=route.stated)


def by_vehicle(locks: Iterable[Lock]) -> dict[str, Lock]:
    """Of two locks on one vehicle, the later counts."""
    return {lock.route.vehicle: lock for lock in locks}


def fixed_orders(lock: Lock) -> tuple[str, ...]:
    return tuple(order for trip in lock.fixed_trips for order in trip)


def describe_lock(lock: Lock) -> str:
    if lock.stops is None:
        return "Whole route" if lock.route.orders else "Kept in"
    leaves = "" if lock.route.left_at_min is None else f", from {clock_label(lock.route.left_at_min)}"
    return ("First stop" if lock.stops == 1 else f"First {lock.stops} stops") + leaves


def keeps_lock(route: Route, lock: Lock) -> bool:
    """Whether the route has the locked stops in their sequence, and just the same load on the last locked trip."""
    trips, fixed = list(filter(None, route.trips)), list(filter(None, lock.fixed_trips))
    if lock.is_spent(lock.past):
        return True
    if lock.stops is None:
        return trips == fixed
    if not fixed:
        return True
    if len(trips) < len(fixed) or trips[: len(fixed) - 1] != fixed[:-1]:
        return False
    last, count = trips[len(fixed) - 1], len(fixed[-1])
    return last[:count] == fixed[-1] and set(last[count:]) == set(lock.aboard)


def broken_locks(plan: Plan, locks: Iterable[Lock]) -> tuple[Lock, ...]:
    """The locks that this plan does not keep, as when they were made on another plan of the front."""
    routes = {route.vehicle: route for route in plan.routes}
    return tuple(lock for lock in locks if not keeps_lock(routes.get(lock.route.vehicle, Route("", ())), lock))
