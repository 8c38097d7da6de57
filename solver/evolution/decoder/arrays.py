"""The open part of a day, as arrays for the kernels: no locked route, and no order that no vehicle could serve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.evolution.support import worth_of_priorities
from solver.model import DEPOT, Order, Problem, Schedule, Vehicle, schedule_route
from solver.model.rules import TOLERANCE, may_serve
from solver.model.travel import Matrix, pace

Records = NDArray[Any]

_ORDER_FIELDS = ("demand", "volume", "service_min", "window_start", "window_end", "max_late_min")
_VEHICLE_FIELDS = (
    *("capacity", "volume_capacity", "cost_per_km", "late_cost_per_min", "fixed_cost"),
    *("shift_start", "shift_end", "returns_to_depot", "max_trips", "reload_min"),
)
# `worth` is what leaving the order out counts for: more than all orders of lower priority together.
_ORDER = np.dtype([(name, np.float64) for name in (*_ORDER_FIELDS, "worth")])
_VEHICLE = np.dtype([(name, np.float64) for name in (*_VEHICLE_FIELDS, "pace")])


class DayArrays(NamedTuple):
    orders: Records  # by node; row 0 stands for the depot
    vehicles: Records
    allowed: NDArray[np.bool_]  # by vehicle and node
    km: Matrix
    effort: Matrix  # road minutes, or km again: a vehicle's pace times this is its minutes
    measure: int


DURATION, DRIVING, FINISH = range(3)
_MEASURES = {"duration": DURATION, "driving": DRIVING, "finish": FINISH}


@dataclass(frozen=True)
class OpenDay:
    orders: tuple[Order, ...]  # node 1 first
    vehicles: tuple[Vehicle, ...]
    locked: tuple[Schedule, ...]
    impossible: int  # how many orders no open vehicle could serve even alone
    arrays: DayArrays


def open_day(problem: Problem) -> OpenDay:
    day = problem.day
    locked = tuple(schedule_route(problem, lock.route) for lock in problem.locks)
    busy = {schedule.vehicle.id for schedule in locked}
    taken = {order for schedule in locked for order in schedule.route.orders}
    vehicles = tuple(vehicle for vehicle in day.vehicles if vehicle.id not in busy)
    waiting = [order for order in day.orders if order.id not in taken]
    orders = [order for order in waiting if day.node_of[order.id] not in problem.travel.unreachable]

    km, road_min = problem.travel.matrices([DEPOT, *(day.node_of[order.id] for order in orders)])
    effort = km if road_min is None else road_min
    book = np.array(
        [(*(getattr(o, name) for name in _ORDER_FIELDS), 0) for o in (Order("", day.depot), *orders)], _ORDER
    )
    fleet = np.array(
        [(*(getattr(v, name) for name in _VEHICLE_FIELDS), pace(v, road_min is not None)) for v in vehicles], _VEHICLE
    )
    allowed = _permitted(orders, vehicles) & _possible_alone(book, fleet, effort)

    nodes = np.flatnonzero(np.concatenate(([True], allowed[:, 1:].any(axis=0))))
    if len(nodes) < len(book):
        orders, book, allowed = [orders[node - 1] for node in nodes[1:]], book[nodes], allowed[:, nodes]
        km = km[np.ix_(nodes, nodes)]
        effort = km if road_min is None else road_min[np.ix_(nodes, nodes)]
    worths = worth_of_priorities(orders)
    book["worth"][1:] = [worths[order.priority] for order in orders]
    in_rows = np.ascontiguousarray  # one layout, so one compilation
    arrays = DayArrays(book, fleet, in_rows(allowed), in_rows(km), in_rows(effort), _MEASURES[problem.time_measure])
    return OpenDay(tuple(orders), vehicles, locked, len(waiting) - len(orders), arrays)


def _permitted(orders: Sequence[Order], vehicles: Sequence[Vehicle]) -> NDArray[np.bool_]:
    permitted = np.zeros((len(vehicles), len(orders) + 1), dtype=bool)
    by_needs: dict[tuple[frozenset[str], str], list[bool]] = {}
    for node, order in enumerate(orders, start=1):
        needs = (order.skills, order.vehicle)
        if needs not in by_needs:
            by_needs[needs] = [may_serve(vehicle, order) for vehicle in vehicles]
        permitted[:, node] = by_needs[needs]
    return permitted


def _possible_alone(book: Records, fleet: Records, effort: Matrix) -> NDArray[np.bool_]:
    vehicle = fleet[:, None]
    arrive = vehicle["shift_start"] + effort[DEPOT] * vehicle["pace"]
    way_back = effort[:, DEPOT] * vehicle["pace"] * vehicle["returns_to_depot"]
    end = np.maximum(arrive, book["window_start"]) + book["service_min"] + way_back
    return (
        (book["demand"] <= vehicle["capacity"] + TOLERANCE)
        & (book["volume"] <= vehicle["volume_capacity"] + TOLERANCE)
        & (arrive <= book["window_end"] + book["max_late_min"] + TOLERANCE)
        & (end <= vehicle["shift_end"] + TOLERANCE)
    )
