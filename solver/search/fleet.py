"""The fleet as the search sees it: sorted into kinds, each vehicle starting where its locked stops end."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.model import DEPOT, Order, Problem, Route, Vehicle, schedule_route
from solver.model.route import Lock
from solver.model.rules import may_serve

Trips = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class OpenVehicle:
    """A vehicle, and where and when the search takes it over."""

    vehicle: Vehicle  # with the trips, the costs and the shift that are left to it
    node: int = DEPOT
    lock: Lock | None = None
    left_at_min: float = math.inf
    driven_km: float = 0.0
    driven_min: float = 0.0
    fixed_trips: Trips = ()
    aboard: tuple[str, ...] = ()
    closed: bool = False  # it takes no orders at all

    def route(self, trips: list[list[str]]) -> Route:
        """The whole route, given the trips that the search has planned."""
        if self.lock is None:
            return Route(self.vehicle.id, tuple(tuple(trip) for trip in trips if trip))
        if self.closed:
            return replace(self.lock.route, trips=self.fixed_trips)
        under_way = self.fixed_trips[-1] + tuple(trips[0])
        return Route(self.vehicle.id, (*self.fixed_trips[:-1], under_way, *map(tuple, trips[1:])), self.left_at_min)


def sort_into_kinds(problem: Problem) -> list[list[OpenVehicle]]:
    locks = {lock.route.vehicle: lock for lock in problem.locks}
    pinned = {order.vehicle for order in problem.day.orders}
    kinds: dict[Vehicle, list[OpenVehicle]] = {}
    for vehicle in problem.day.vehicles:
        lock = locks.get(vehicle.id)
        if lock and lock.fixed_trips:
            kinds[vehicle] = [_take_over(problem, lock)]
        elif lock is None or lock.stops is not None:  # an empty route, locked whole, keeps its vehicle at home
            kind = vehicle if vehicle.id in pinned else replace(vehicle, id="")
            kinds.setdefault(kind, []).append(OpenVehicle(vehicle))
    return list(kinds.values())


def _take_over(problem: Problem, lock: Lock) -> OpenVehicle:
    whole = schedule_route(problem, lock.route)
    fixed = lock.fixed_trips
    loaded = (*fixed[:-1], fixed[-1] + lock.aboard)
    so_far = whole if lock.stops is None else schedule_route(problem, Route(whole.vehicle.id, loaded, whole.depart_min))
    # A rule broken by hand on the locked part cannot be undone, so that part stands as it is and nothing follows it.
    closed = lock.stops is None or bool(so_far.faults)
    last_order = fixed[-1][-1]
    count = next(n for n, stop in enumerate(so_far.stops, start=1) if stop.order and stop.order.id == last_order)
    stops = so_far.stops if closed else so_far.stops[:count]
    vehicle = whole.vehicle
    spent = sum(stop.late_min for stop in stops) * vehicle.late_cost_per_min
    vehicle = replace(
        vehicle,
        fixed_cost=vehicle.fixed_cost + spent,
        shift_start=stops[-1].leave_min,
        max_trips=vehicle.max_trips - len(fixed) + 1,
    )
    if closed:
        vehicle = replace(vehicle, shift_end=math.inf, returns_to_depot=False, max_trips=1)
    driven_km, driven_min = sum(stop.km for stop in stops), sum(stop.drive_min for stop in stops)
    fixed, aboard = (loaded, ()) if closed else (fixed, lock.aboard)
    return OpenVehicle(vehicle, stops[-1].node, lock, whole.depart_min, driven_km, driven_min, fixed, aboard, closed)


def permitted(orders: list[Order], kinds: list[list[OpenVehicle]]) -> NDArray[np.bool_]:
    """Orders down, kinds across: whether skills, pins and locks let that kind serve that order."""
    needs = {(order.skills, order.vehicle): order for order in orders}
    open_kinds = [not kind[0].closed and (kind[0].lock is None or kind[0].vehicle.max_trips > 1) for kind in kinds]
    rows = {
        need: np.array([may_serve(kind[0].vehicle, order) for kind in kinds], dtype=bool) & np.array(open_kinds, bool)
        for need, order in needs.items()
    }
    table = np.array([rows[order.skills, order.vehicle] for order in orders]).reshape(len(orders), len(kinds))
    carrier = {order: number for number, kind in enumerate(kinds) for order in kind[0].aboard}
    for row, order in zip(table, orders, strict=True):
        if order.id in carrier:
            row[:] = np.arange(len(kinds)) == carrier[order.id]
    return table.astype(bool)
