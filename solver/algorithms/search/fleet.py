"""The fleet as the search sees it: sorted into kinds, each vehicle starting where its past and its locked stops end."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.model import Hold, Order, Problem, Route, Schedule, Stop, Vehicle, schedule_route
from solver.model.access import Access
from solver.model.past import Outset, outset_after
from solver.model.route import Trips
from solver.model.rules import listed_vehicles


@dataclass(frozen=True)
class OpenVehicle:
    """A vehicle, and where and when the search takes it over."""

    vehicle: Vehicle  # with the trips, the stops, the shift and the break that are left to it
    node: int
    held_route: Route | None = None  # for one with a past or a lock
    left_at_min: float | None = None
    outset: Outset | None = None
    fixed_trips: Trips = ()
    fixed_stops: tuple[Stop, ...] = ()
    aboard: tuple[str, ...] = ()
    takes_pickups: bool = False
    closed: bool = False  # it takes no orders at all
    loads_first: bool = False  # it is yet to call at its depot for its first trip
    at_home: bool = False  # it has its goods, and has not left

    def route(self, trips: list[list[str]]) -> Route:
        """The whole route, given the trips that the search has planned."""
        if self.held_route is None:
            return Route(self.vehicle.id, tuple(tuple(trip) for trip in trips if trip))
        if self.closed:
            return self.held_route
        under_way = self.fixed_trips[-1] + tuple(trips[0])
        return replace(self.held_route, trips=(*self.fixed_trips[:-1], under_way, *map(tuple, trips[1:])))

    def first_trips(self) -> list[Vehicle]:
        """Vehicles on whose first trip an order does at least as well as on any trip of this one."""
        reloaded = replace(self.vehicle, start_place="", break_min=0.0)
        if self.held_route:
            return [reloaded]
        return [self.vehicle, reloaded] if self.vehicle.start_place and self.vehicle.max_trips > 1 else [self.vehicle]


def sort_into_kinds(problem: Problem) -> list[list[OpenVehicle]]:
    day = problem.day
    lists_with: dict[str, set[str]] = defaultdict(set)
    for cell in {cell for order in day.orders for cell in order.vehicle_lists}:
        for name in listed_vehicles(cell):
            lists_with[name].add(cell)
    kinds: dict[object, list[OpenVehicle]] = {}
    for vehicle in day.vehicles:
        if hold := problem.holds.get(vehicle.id):
            if unit := _take_over(problem, vehicle, hold):
                kinds[vehicle] = [unit]
        else:
            kind = vehicle.kind, frozenset(lists_with[vehicle.id] | lists_with[vehicle.group])
            from_now = replace(vehicle, shift_start=max(vehicle.shift_start, problem.now_min))
            kinds.setdefault(kind, []).append(
                OpenVehicle(from_now, day.start_node(vehicle), loads_first=day.loads_first(vehicle))
            )
    return list(kinds.values())


def _take_over(problem: Problem, vehicle: Vehicle, hold: Hold) -> OpenVehicle | None:
    """None for a vehicle that stays at home."""
    past, served = problem.past_of.get(vehicle.id), len(hold.orders)
    route = hold.lock.route if hold.lock else Route(vehicle.id, ())
    if hold.closed:
        return _closed(schedule_route(problem, route))
    if hold.lock:
        route = schedule_route(problem, route).with_fixed_times(served)
    loaded = schedule_route(problem, replace(route, trips=(*hold.trips[:-1], hold.trips[-1] + hold.aboard)))
    if hold.lock:
        last = loaded.stops.index(loaded.deliveries[served - 1])
        stops, breaks = loaded.stops[: last + 1], [rest for rest in loaded.breaks if rest.stop <= last]
        outset = outset_after(vehicle, loaded.depart_min, stops, breaks)
    else:
        assert past
        stops, outset = past.stops, past.outset(problem.now_min)

    # A rule broken by hand cannot be undone, so that part stands as it is and nothing follows it. A vehicle that is
    # known to be late is another matter: the search leaves out what it can no longer deliver.
    if loaded.violations and (hold.lock or not (past and past.recorded)):
        return _closed(loaded)
    if past and past.recorded and not hold.lock:
        from_now = replace(problem, locks=(), pasts=(replace(past, recorded=False),))
        if schedule_route(from_now, route).violations:
            return _closed(schedule_route(problem, route))

    left = replace(
        vehicle,
        shift_start=outset.at_min,
        max_trips=max(1, vehicle.max_trips - len(hold.trips) + 1 + bool(past and past.empty_start)),
        max_stops=vehicle.max_stops - served,
        break_until=outset.break_until,
    )
    return OpenVehicle(
        left,
        outset.node,
        held_route=loaded.route,
        left_at_min=loaded.route.left_at_min,
        outset=outset,
        fixed_trips=hold.trips,
        fixed_stops=stops,
        aboard=hold.aboard,
        takes_pickups=hold.takes_pickups,
        loads_first=hold.to_load,
        at_home=hold.at_home,
    )


def _closed(schedule: Schedule) -> OpenVehicle | None:
    route, stops = schedule.route, schedule.stops
    if not stops:
        return None
    vehicle = replace(schedule.vehicle, shift_start=schedule.end_min, shift_end=math.inf, max_hours=math.inf)
    vehicle = replace(vehicle, returns_to_depot=False, max_trips=1)
    return OpenVehicle(vehicle, stops[-1].node, route, schedule.depart_min, None, route.trips, stops, closed=True)


def collectable(problem: Problem, orders: Sequence[Order], units: Sequence[OpenVehicle]) -> NDArray[np.bool_]:
    """Orders down, vehicles across: whether it can join the trip that the vehicle has loaded for."""
    table = np.zeros((len(orders), len(units)), bool)
    for at_home in (False, True):
        if columns := [at for at, unit in enumerate(units) if unit.takes_pickups and unit.at_home == at_home]:
            joins = [problem.can_join_on_the_road(order, can_wait=at_home) for order in orders]
            table[:, columns] = np.array(joins, bool)[:, None]
    return table


def permitted(problem: Problem, orders: list[Order], kinds: list[list[OpenVehicle]]) -> NDArray[np.bool_]:
    """Orders down, kinds across: whether skills, lists, depots, roads, pasts and locks let the kind serve it."""
    units = [kind[0] for kind in kinds]
    loads = np.array(
        [not unit.closed and (not unit.held_route or unit.loads_first or unit.vehicle.max_trips > 1) for unit in units],
        bool,
    )
    access = Access([unit.vehicle for unit in units], problem)
    table = np.array([access.allowed(order) for order in orders], dtype=bool).reshape(len(orders), len(kinds))
    table &= loads | collectable(problem, orders, units)
    carrier = {order: number for number, unit in enumerate(units) for order in unit.aboard}
    for row, order in zip(table, orders, strict=True):
        if order.id in carrier:
            row[:] = np.arange(len(kinds)) == carrier[order.id]
    return table
