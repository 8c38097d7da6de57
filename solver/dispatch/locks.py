"""Making locks from a plan, holding routes to them, and carrying them over to a changed day."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model import Day, InputError, Lock, Plan, Problem, Route, Schedule
from solver.model.clock import clock_label
from solver.model.loads import TOLERANCE


def lock_route(plan: Plan, vehicle: str, stops: int | None = None) -> Lock:
    """Lock a vehicle's whole route, or its first `stops` stops, which says that it is on the road."""
    schedule = next((each for each in plan.schedules if each.vehicle.id == vehicle), None)
    if schedule is None:
        raise InputError(f"Vehicle {vehicle} has no route in this plan, so there is nothing to lock.")
    return Lock(schedule.route) if stops is None else _first_stops(schedule, stops)


def on_the_road(route: Route, left_at_min: float, stops: int, breaks_min: tuple[float, ...] = ()) -> Lock:
    """The lock holds only the trips that have left the depot: later ones are free. `breaks_min` have been taken."""
    if not 1 <= stops <= len(route.orders):
        raise InputError(f"Lock from 1 to {len(route.orders)} stops of vehicle {route.vehicle}, not {stops}.")
    gone = [trip for trip in route.trips if trip][: len(Lock(route, stops).fixed_trips)]
    return Lock(Route(route.vehicle, tuple(gone), left_at_min, stops, breaks_min), stops)


def _first_stops(schedule: Schedule, stops: int, now_min: float = 0.0) -> Lock:
    lock = on_the_road(schedule.route, schedule.depart_min, stops)
    return replace(lock, route=replace(schedule.on_the_road(stops, now_min), trips=lock.route.trips))


def locks_until(plan: Plan, minute: float, locks: Iterable[Lock] = ()) -> tuple[Lock, ...]:
    """Add to `locks` what the plan has done by this time of day, with the stop that each vehicle is then driving to."""
    merged = by_vehicle(locks)
    for schedule in plan.schedules:
        stops, lock = _set_out_for(schedule, minute), merged.get(schedule.vehicle.id)
        if stops and (lock is None or (lock.stops is not None and lock.stops < stops)):
            merged[schedule.vehicle.id] = _first_stops(schedule, stops, minute)
    return tuple(merged.values())


def locks_at(problem: Problem, plan: Plan, now_min: float, locks: Iterable[Lock] = ()) -> tuple[Lock, ...]:
    """Add to `locks` all that is done or under way at the present time: drives, stops, reloads and breaks."""
    day, merged = problem.day, by_vehicle(locks)
    for schedule in plan.schedules:
        vehicle, lock = schedule.vehicle, merged.get(schedule.vehicle.id)
        stops = _set_out_for(schedule, now_min, loading_counts=True)
        if not stops or (lock and not keeps_lock(schedule.route, lock)):
            continue
        # One that is on its way home, or has ended its day elsewhere, cannot turn out to have driven to its depot.
        done = schedule.deliveries[-1].leave_min <= now_min + TOLERANCE
        if (lock and lock.stops is None) or (done and day.end_node(vehicle) != day.reload_node(vehicle)):
            merged[vehicle.id] = Lock(schedule.on_the_road(stops, now_min))
        else:
            merged[vehicle.id] = _first_stops(schedule, max(stops, lock.stops or 0) if lock else stops, now_min)
    return tuple(merged.values())


def _set_out_for(schedule: Schedule, minute: float, loading_counts: bool = False) -> int:
    """How many of its orders the vehicle has set out for by then."""
    stops, since = 0, schedule.depart_min
    for stop in schedule.stops:
        stops += stop.order is not None and since <= minute + TOLERANCE
        since = stop.start_min if loading_counts and not stop.order else stop.leave_min
    return stops


def held_by(lock: Lock | None, route: Route) -> Route:
    """The route with the departure and the past breaks that its lock fixes, or free of both."""
    return replace(lock.route, trips=route.trips) if lock else Route(route.vehicle, route.trips)


def stops_made(lock: Lock) -> int:
    """How many stops the vehicle has made or set out for; 0 if it is not on the road."""
    return lock.stops or lock.route.fixed_stops


def cut_short(lock: Lock) -> Lock:
    """For a vehicle that breaks down on the road: it makes the stops that it has set out for, and nothing more."""
    return Lock(replace(lock.route, trips=Lock(lock.route, stops_made(lock) or None).fixed_trips))


def by_vehicle(locks: Iterable[Lock]) -> dict[str, Lock]:
    """Of two locks on one vehicle, the later counts."""
    return {lock.route.vehicle: lock for lock in locks}


def fixed_orders(lock: Lock) -> tuple[str, ...]:
    return tuple(order for trip in lock.fixed_trips for order in trip)


def describe_lock(lock: Lock) -> str:
    left = "" if lock.route.left_at_min is None else f", left at {clock_label(lock.route.left_at_min)}"
    if lock.stops is None:
        return "Whole route" + left
    return ("First stop" if lock.stops == 1 else f"First {lock.stops} stops") + left


def keeps_lock(route: Route, lock: Lock) -> bool:
    """Whether the route has the locked stops in their sequence, and just the same load on the trip under way."""
    trips, fixed = [trip for trip in route.trips if trip], list(lock.fixed_trips)
    if lock.stops is None:
        return trips == fixed
    if not fixed:
        return True
    if len(trips) < len(fixed) or trips[: len(fixed) - 1] != fixed[:-1]:
        return False
    under_way, done = trips[len(fixed) - 1], len(fixed[-1])
    return under_way[:done] == fixed[-1] and set(under_way[done:]) == set(lock.aboard)


def broken_locks(plan: Plan, locks: Iterable[Lock]) -> tuple[Lock, ...]:
    """The locks that this plan does not keep, as when they were made on another plan of the front."""
    routes = {route.vehicle: route for route in plan.routes}
    return tuple(lock for lock in locks if not keeps_lock(routes.get(lock.route.vehicle, Route("", ())), lock))


def carry_locks(locks: Iterable[Lock], day: Day, now_min: float = 0.0) -> tuple[tuple[Lock, ...], tuple[str, ...]]:
    """The locks as they stand on a changed day, and a sentence for each that had to give way."""
    kept, notes = [], []
    for lock in locks:
        vehicle = lock.route.vehicle
        if vehicle not in day.vehicle_by_id:
            notes.append(f"Vehicle {vehicle} has left the fleet, so its lock is released and its orders need a place.")
            continue
        cancelled = [order for order in (*fixed_orders(lock), *lock.aboard) if order not in day.order_by_id]
        remaining = _without_cancelled(lock, day)
        if remaining:
            kept.append(_turned(lock, remaining, now_min) if now_min else remaining)
        if cancelled:
            subject = f"Order {cancelled[0]} is" if len(cancelled) == 1 else f"Orders {', '.join(cancelled)} are"
            outcome = "The rest stays locked, but its times may move." if remaining else "Its lock is released."
            notes.append(f"{subject} cancelled and off the locked route of vehicle {vehicle}. {outcome}")
    return tuple(kept), tuple(notes)


def _turned(before: Lock, lock: Lock, now_min: float) -> Lock:
    """The time spent on a cancelled stop is lost, so the vehicle sets out for its next order no earlier than now."""
    route, left = before.route, set(lock.route.orders)
    so_far = Lock(route, route.fixed_stops)
    following = [order for order in so_far.aboard if order in left]
    if not following or left.issuperset(fixed_orders(so_far)):
        return lock
    made = lock.route.orders.index(following[0])
    set_out = (*(entry for entry in route.set_out_min if entry[0] != following[0]), (following[0], now_min))
    return Lock(replace(lock.route, fixed_stops=made, set_out_min=set_out), lock.stops and max(lock.stops, made + 1))


def _without_cancelled(lock: Lock, day: Day) -> Lock | None:
    def remaining(trips: Iterable[tuple[str, ...]]) -> tuple[tuple[str, ...], ...]:
        return tuple(filter(None, (tuple(order for order in trip if order in day.order_by_id) for trip in trips)))

    made = sum(order in day.order_by_id for order in lock.route.orders[: lock.route.fixed_stops])
    route = replace(lock.route, trips=remaining(lock.route.trips), fixed_stops=made)
    if lock.stops is None:
        return Lock(route) if route.trips else None
    stops = sum(map(len, remaining(lock.fixed_trips)))
    # The trip under way must stay closed to new loads, which takes at least one locked stop on it.
    if remaining([lock.aboard]) and not remaining(lock.fixed_trips[-1:]):
        stops += 1
    return Lock(replace(route, fixed_stops=stops if lock.route.fixed_stops else 0), stops) if stops else None
