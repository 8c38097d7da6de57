"""The routes that a firm drives now, priced by the same rules as the search's plans."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from solver.analysis.what_if.route_file import RouteColumns, RouteFile, depot_names, order_names, vehicle_names
from solver.dispatch.edits import lock_on
from solver.dispatch.locks import held_by
from solver.inputs.tables.cells import parse_clock, parse_number, quoted
from solver.model import Day, Fault, InputError, Plan, Problem, Route, price_plan
from solver.model.wording import some_of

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
    order: str | None  # None for a call at a depot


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
        routes[vehicles[name]] = Route(vehicles[name], _trips(own))
    plan = _priced(problem, routes)
    warnings = [f"Left out, as they are not among this day's orders: {some_of(strangers)}."] if strangers else []
    if columns.sequence is not None and (unclear := [name for name, own in calls.items() if _has_ties(day, own)]):
        warnings.append(
            f"On {some_of(unclear)}, two stops have the same place in the sequence. Is a trip column missing?"
        )
    return OwnPlan(plan, chosen, (*file.notes, *warnings))


def _priced(problem: Problem, routes: Mapping[str, Route]) -> Plan:
    """Routes that agree with what has been driven keep its times. Others have their whole day, as the plan had."""
    reasons = dict.fromkeys(problem.day.order_by_id, NOT_ON_A_ROUTE)
    held = {vehicle: hold for vehicle, hold in problem.holds.items() if any(hold.trips)}
    if all(
        vehicle in routes and routes[vehicle].orders[: len(hold.orders)] == hold.orders
        for vehicle, hold in held.items()
    ):
        timed = [held_by(lock_on(problem, vehicle), route) for vehicle, route in routes.items()]
        return price_plan(problem, timed, reasons)
    return price_plan(replace(problem, locks=(), now_min=0, pasts=()), routes.values(), reasons)


def _trips(calls: list[_Call]) -> tuple[tuple[str, ...], ...]:
    """A new trip begins with a new number, or after a call at a depot."""
    stretches = groupby(sorted(calls), key=lambda call: (call.trip, call.order is None))
    trips = (tuple(call.order for call in stretch if call.order) for _, stretch in stretches)
    return tuple(filter(None, trips))


def _has_ties(day: Day, calls: list[_Call]) -> bool:
    """Orders at one place may share a number."""
    stops = {(call.trip, call.sequence, day.order_by_id[call.order].place) for call in calls if call.order}
    return len({stop[:2] for stop in stops}) < len(stops)


def _calls_by_route(day: Day, file: RouteFile, columns: RouteColumns) -> tuple[dict[str, list[_Call]], list[str]]:
    """And what the file names that is neither an order nor a depot."""
    orders, depots = order_names(day), depot_names(day)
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
        if order is None and not depots.find(named):
            strangers += [] if named in file.headers else [quoted(named)]
        elif order and order in route_of:
            if route_of[order] != route:  # on the same route, it is one more line of the same order
                faults.append(Fault(f"Order {order} is on route {route_of[order]} too.", file.source, row.number))
        elif order or sequence or columns.sequence is None:  # a depot's row may have no number
            ranks = rank(trip or "1", row.number, columns.trip), rank(sequence, row.number, columns.sequence)
            calls[route].append(_Call(*ranks, row.number, order))
            route_of |= {order: route} if order else {}
    if faults:
        raise InputError(faults)
    serving = {route: own for route, own in calls.items() if any(call.order for call in own)}
    return serving, list(dict.fromkeys(strangers))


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
