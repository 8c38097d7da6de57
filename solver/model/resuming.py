"""Joining what a vehicle has done to what it is still to do."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.model import rules, violations
from solver.model.day import Order
from solver.model.loads import NO_LOAD, TOLERANCE, Load, capacity_of
from solver.model.past import Past
from solver.model.problem import Problem
from solver.model.route import Route
from solver.model.stop import Break, Stop, StopKind, StopState
from solver.model.violations import Violation


def trips_ahead(problem: Problem, route: Route) -> list[list[Order]]:
    """The orders that are still to do. With a past, the first trip is the one under way, and it may be empty."""
    orders, visited, past = problem.day.order_by_id, problem.visited, problem.past_of.get(route.vehicle)
    trips = [[orders[order] for order in trip if order not in visited] for trip in route.trips]
    if past is None:
        return [trip for trip in trips if trip]
    if past.ended:
        return [[]]
    if past.to_load:
        return [trip for trip in trips if trip] or [[]]
    begun = len(past.trips)
    return [[order for trip in trips[:begun] for order in trip], *filter(None, trips[begun:])]


def whole_route(route: Route, past: Past, ahead: Sequence[Sequence[Order]]) -> Route:
    """The past's trips and those ahead, with the departure and the breaks that are fixed."""
    under_way, *later = (tuple(order.id for order in trip) for trip in ahead)
    trips = (*past.trips[:-1], past.trips[-1] + under_way, *later)
    if past.depart_min is None:
        return replace(route, trips=trips)
    made, taken = sum(map(len, past.trips)), tuple(rest.start_min for rest in past.breaks)
    reloads = [stop for stop in past.stops if stop.kind is StopKind.RELOAD]
    began = tuple(stop.start_min for stop in reloads) if any(stop.wait_min > TOLERANCE for stop in reloads) else ()
    if route.fixed_stops > made:  # a lock fixes more
        made = route.fixed_stops
        taken += tuple(begins for begins in route.fixed_breaks_min if begins >= past.outset(0.0).at_min)
    return Route(route.vehicle, trips, past.depart_min, made, taken, began, stated=route.stated)


def joined(past: Past, stops: Sequence[Stop], breaks: Sequence[Break]) -> tuple[tuple[Stop, ...], tuple[Break, ...]]:
    """A drive to the depot turns out to lead to some work there, to the end of the day, or to neither."""
    before, ahead = list(past.stops), list(stops)
    if past.returning:
        arrival = before.pop()
        if ahead and ahead[0].node == arrival.node and not ahead[0].order:
            first, over = ahead[0], arrival.state if ahead[0].kind is StopKind.END else StopState.UNDER_WAY
            leg = {name: getattr(arrival, name) for name in ("km", "drive_min", "free_min", "arrive_min")}
            rest_min = first.rest_min + arrival.rest_min
            ahead[0] = first._replace(**leg, rest_min=rest_min, state=over, note=arrival.note)
        else:
            before.append(arrival._replace(kind=StopKind.IN_VAIN, note="It turns round at the depot"))
    later = (rest._replace(stop=rest.stop + len(before)) for rest in breaks)
    count = len(before) + len(ahead)
    return (*before, *ahead), tuple(rest for rest in (*past.breaks, *later) if rest.stop < count)


def loading_violations(
    problem: Problem, past: Past, trips: Sequence[Sequence[Order]], loads: Sequence[Sequence[Load]]
) -> Iterator[Violation]:
    """Of the trips ahead. What is aboard is a fact: it breaks no rule, even if it should never have been loaded."""
    day, vehicle, first = problem.day, past.vehicle, len(past.trips) - 1
    if past.to_load:
        yield from rules.loading_violations(day, vehicle, trips, loads)
        return
    count = first + len(trips) - past.empty_start
    if len(trips) > 1 and count > vehicle.max_trips:
        yield violations.TooManyTrips(count, vehicle.max_trips)
    aboard, still_open = set(past.aboard), past.takes_pickups(problem.now_min)
    at_home = past.depart_min is None
    for order in trips[0]:
        if order.id not in aboard and not (still_open and problem.can_join_on_the_road(order, can_wait=at_home)):
            yield violations.NotAboard(order.id)
    for number, trip in enumerate(trips):
        capacity = tuple(map(max, capacity_of(vehicle), NO_LOAD if number else loads[0][0]))
        named = first + number if first + len(trips) > 1 else None
        yield from rules.overloads(loads[number], capacity, named)
        yield from rules.trip_violations(day, vehicle, trip, aboard=() if number else aboard)
