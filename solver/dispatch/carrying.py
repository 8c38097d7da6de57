"""Carrying routes and locks over to a day that has changed or moved on."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from solver.dispatch.edits import lock_on, without
from solver.dispatch.locks import fixed_orders, held_by, keeps_lock, lock_first_stops
from solver.model import Day, Lock, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.insertion_points import chain_orders
from solver.model.plan import assemble_plan
from solver.model.rules import may_serve


def carry_over(problem: Problem, routes: Iterable[Route]) -> Plan:
    """The routes on a changed day, as a plan to start a search from.

    It keeps the pasts and the locks. New orders are unserved, as are those that a route must drop to keep the rules.
    """
    return assemble_plan(problem, carried(problem, routes))


def carried(problem: Problem, routes: Iterable[Route], may_break_rules: Collection[str] = ()) -> list[Schedule]:
    """A schedule for every vehicle of the fleet."""
    holder = {order: vehicle for vehicle, hold in problem.holds.items() for order in (*hold.orders, *hold.aboard)}
    given = {route.vehicle: route for route in routes}
    schedules = []
    for vehicle in problem.day.vehicle_by_id:
        route, lock = given.get(vehicle, Route(vehicle, ())), lock_on(problem, vehicle)
        route = _after_past(problem, without(route, [o for o in route.orders if holder.get(o, vehicle) != vehicle]))
        if lock and not keeps_lock(schedule_route(problem, route).route, lock):
            locked = lock.route.trips[: len(lock.fixed_trips)]
            later = () if lock.stops is None else without(route, sum(locked, ())).trips
            route = replace(route, trips=(*locked, *filter(None, later)))
        schedule = schedule_route(problem, held_by(lock, route))
        schedules.append(schedule if vehicle in may_break_rules else drop_until_valid(problem, schedule))
    return schedules


def _after_past(problem: Problem, route: Route) -> Route:
    """Without the orders that are gone or out of the vehicle's reach, and with its goods on the trip under way."""
    day, vehicle, past = problem.day, route.vehicle, problem.past_of.get(route.vehicle)
    lost = {o for o in route.orders if o not in day.order_by_id or problem.carrier_of.get(o, vehicle) != vehicle}
    if not problem.past_of:
        return without(route, lost)
    lost |= {order for order in route.orders if problem.visited.get(order, (vehicle,))[0] != vehicle}
    begun, aboard = (len(past.trips), past.aboard) if past and not past.to_load else (0, ())
    still_open = past is not None and past.takes_pickups(problem.now_min)
    at_home = past is not None and past.depart_min is None
    for order in (o for trip in route.trips[:begun] for o in trip if o not in lost and o not in problem.visited):
        joins = still_open and problem.can_join_on_the_road(day.order_by_id[order], can_wait=at_home)
        if order not in aboard and not joins:
            lost.add(order)
    # An order goes with the stop where it is collected, which may have failed or gone to another vehicle.
    listed = set(route.orders) - lost
    for order in listed.difference(aboard, problem.visited):
        chain = day.chain_of(order)
        if any(tied not in listed or tied in problem.visited for tied in chain):
            lost.add(order)
    route = without(route, lost)
    if later := [order for trip in route.trips[begun:] for order in trip if order in aboard]:
        trips = without(route, later).trips
        route = replace(route, trips=(*trips[: begun - 1], (*trips[begun - 1], *later), *trips[begun:]))
    return route


def urgency(day: Day, order: Order) -> tuple[bool, int]:
    """Orders that must be served come before those that have a price, and tied orders count as their most urgent."""
    return not day.may_skip(order.id), max(tied.priority for tied in chain_orders(day, order))


def drop_until_valid(problem: Problem, schedule: Schedule) -> Schedule:
    """Drop orders, the least urgent first, until the route breaks no rule but those that its fixed part breaks."""
    if not schedule.violations:
        return schedule
    day, orders, vehicle = problem.day, problem.day.order_by_id, schedule.vehicle
    hold, past = problem.holds.get(vehicle.id), problem.past_of.get(vehicle.id)
    aboard = set(hold.aboard if hold else ())
    # Only a vehicle that is known to be late gives up goods that it has aboard.
    fixed = {*hold.orders, *(() if past and past.recorded and not hold.lock else aboard)} if hold else set()

    def less(dropped: Iterable[str]) -> Schedule:
        chains = (tied for order in dropped for tied in day.chain_of(order) if tied not in fixed)
        return schedule_route(problem, without(schedule.route, chains))

    def free() -> list[str]:
        return [order for order in schedule.route.orders if order not in fixed]

    unavoidable = less(free()).violations
    at_depot = (orders[order] for order in free() if order not in aboard)
    schedule = less(o.id for o in at_depot if not (may_serve(vehicle, o) and problem.reaches(vehicle, o)))
    while len(schedule.violations) > len(unavoidable):
        tried = {order: less([order]) for order in free()}
        helpful = [order for order in tried if tried[order].violations != schedule.violations] or tried
        ranks = {
            o: (o in aboard, urgency(day, orders[o]), len(tried[o].violations), -orders[o].demand, tried[o].cost)
            for o in helpful
        }
        schedule = tried[min(ranks, key=ranks.__getitem__)]
    return schedule


def carry_locks(locks: Iterable[Lock], problem: Problem) -> tuple[tuple[Lock, ...], tuple[str, ...]]:
    """The locks as they stand under another problem's day and pasts, and a sentence for each that had to give way."""
    day, kept, notes = problem.day, [], []
    free = replace(problem, locks=(), pasts=tuple(problem.past_of.values())) if problem.locks else problem
    reporting = {event.vehicle for event in problem.events}
    for lock in locks:
        vehicle = lock.route.vehicle
        if vehicle not in day.vehicle_by_id:
            notes.append(f"Vehicle {vehicle} has left the fleet, so its lock is released and its orders need a place.")
            continue
        remaining = _remaining(free, lock, vehicle in reporting)
        kept += [remaining] if remaining else []
        if cancelled := [order for order in (*fixed_orders(lock), *lock.aboard) if order not in day.order_by_id]:
            subject = f"Order {cancelled[0]} is" if len(cancelled) == 1 else f"Orders {', '.join(cancelled)} are"
            outcome = "The rest stays locked, but its times may move." if remaining else "Its lock is released."
            notes.append(f"{subject} cancelled and off the locked route of vehicle {vehicle}. {outcome}")
    return tuple(kept), tuple(notes)


def _remaining(problem: Problem, lock: Lock, retime: bool) -> Lock | None:
    """With `retime`, the vehicle's events have overtaken the times that the lock fixes."""
    vehicle, past = lock.route.vehicle, problem.past_of.get(lock.route.vehicle)
    if past and past.stopped:
        return None
    route = _after_past(problem, lock.route)
    if past or retime:
        schedule = schedule_route(problem, Route(vehicle, route.trips) if retime or lock.stops is None else route)
        route = schedule.route
    else:
        route = replace(route, trips=tuple(filter(None, route.trips)))
    if lock.stops is None:
        return Lock(route) if route.orders or not lock.route.orders else None

    position = {order: number for number, order in enumerate(route.orders, start=1)}
    stops = max((position[order] for order in fixed_orders(lock) if order in position), default=0)
    # The last locked trip must stay closed to new loads, which takes at least one locked stop on it.
    if not any(order in position for order in sum(lock.fixed_trips[-1:], ())):
        stops += any(order in position for order in lock.aboard)
    if not stops or Lock(route, stops).is_spent(past):
        return None
    if retime:
        return lock_first_stops(schedule, stops)
    return Lock(replace(route, fixed_stops=stops if lock.route.fixed_stops else 0), stops)
