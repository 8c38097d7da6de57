"""The routes that a firm drives now, priced by the same rules as the search's plans."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from solver.model import Day, Fault, InputError, Plan, Problem, Route, price_plan
from solver.tables.cells import parse_clock, parse_number, quoted
from solver.what_if.route_file import RouteColumns, RouteFile, order_names, vehicle_names
from solver.wording import some_of

NOT_ON_A_ROUTE = "It is on none of the uploaded routes."


@dataclass(frozen=True)
class OwnPlan:
    plan: Plan
    stand_ins: Mapping[str, str]  # the vehicle that drives each route whose name is not in the fleet
    warnings: tuple[str, ...]


class _Call(NamedTuple):
    trip: float
    sequence: float
    row: int
    order: str


def price_own_routes(
    problem: Problem, file: RouteFile, columns: RouteColumns, stand_ins: Mapping[str, str] | None = None
) -> OwnPlan:
    """The routes exactly as they stand, broken rules and all. Raises InputError where they cannot be followed.

    A route whose name is not in the fleet is driven by its vehicle in `stand_ins`, or else by the next free one.
    """
    if columns.order is None or columns.vehicle is None:
        missing = "orders" if columns.order is None else "vehicles"
        raise InputError(Fault(f"Choose the column that names the {missing}.", file.source))
    day = problem.day
    calls, strangers = _calls_by_route(day, file, columns)
    if not calls:
        raise InputError(Fault("No row has both a vehicle and one of this day's orders.", file.source))
    known = vehicle_names(day)
    vehicles = {name: vehicle for name in calls if (vehicle := known.find(name))}
    chosen = _stand_ins(day, [name for name in calls if name not in vehicles], vehicles, stand_ins or {})
    vehicles |= chosen

    routes: dict[str, Route] = {}
    for name, own in calls.items():
        if vehicles[name] in routes:
            raise InputError(Fault(f"Vehicle {vehicles[name]} has two routes. One is {quoted(name)}.", file.source))
        trips = groupby(sorted(own), key=lambda call: call.trip)
        routes[vehicles[name]] = Route(vehicles[name], tuple(tuple(call.order for call in trip) for _, trip in trips))
    reasons = dict.fromkeys(day.order_by_id, NOT_ON_A_ROUTE)
    # Against a plan that is under way, the firm's routes have their whole day too.
    under_way = any(lock.route.left_at_min is not None for lock in problem.locks)
    plan = price_plan(replace(problem, locks=(), now_min=0 if under_way else problem.now_min), routes.values(), reasons)
    warnings = [f"Left out, as they are not among this day's orders: {some_of(strangers)}."] if strangers else []
    return OwnPlan(plan, chosen, (*file.notes, *warnings))


def _calls_by_route(day: Day, file: RouteFile, columns: RouteColumns) -> tuple[dict[str, list[_Call]], list[str]]:
    """And what the file names that is no order, such as the depot."""
    orders = order_names(day)
    calls: dict[str, list[_Call]] = defaultdict(list)
    route_of: dict[str, str] = {}
    spelling: dict[str, str] = {}
    strangers, faults = [], []

    def rank(text: str, row: int, column: int | None) -> float:
        try:
            return 0.0 if column is None else _number_or_time(text)
        except ValueError:
            cause = f"{quoted(text)} is not a number or a time." if text else "It is blank."
            faults.append(Fault(cause, file.source, row, file.headers[column or 0]))
            return 0.0

    for row, named, route, sequence, trip in zip(file.rows, *map(file.column, columns), strict=True):
        if not (named and route):
            continue
        route = spelling.setdefault(route.casefold(), route)
        order = orders.find(named)
        if order is None:
            strangers += [] if named in file.headers else [quoted(named)]
        elif order not in route_of:
            route_of[order] = route
            ranks = rank(trip or "1", row.number, columns.trip), rank(sequence, row.number, columns.sequence)
            calls[route].append(_Call(*ranks, row.number, order))
        elif route_of[order] != route:  # on the same route, it is one more line of the same order
            faults.append(Fault(f"Order {order} is on route {route_of[order]} too.", file.source, row.number))
    if faults:
        raise InputError(faults)
    return calls, list(dict.fromkeys(strangers))


def _number_or_time(text: str) -> float:
    return parse_clock(text) if ":" in text else parse_number(text)


def _stand_ins(day: Day, names: list[str], taken: Mapping[str, str], wanted: Mapping[str, str]) -> dict[str, str]:
    chosen = {name: wanted[name] for name in names if wanted.get(name) in day.vehicle_by_id}
    busy = {*taken.values(), *chosen.values()}
    free = [vehicle.id for vehicle in day.vehicles if vehicle.id not in busy]
    waiting = [name for name in names if name not in chosen]
    if len(waiting) > len(free):
        raise InputError(
            f"The file has {len(names) + len(taken):,} routes, but the fleet has only {len(day.vehicles):,} vehicles."
        )
    chosen |= dict(zip(waiting, free, strict=False))
    return {name: chosen[name] for name in names}
