"""The open part of a day, as arrays for the kernels: no locked route, and no order that no vehicle could serve."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.support import worth_of_priorities
from solver.model import DEPOT, Order, Problem, Schedule, Vehicle, schedule_route
from solver.model.access import Flags
from solver.model.alone import SoloTrips
from solver.model.loads import LOAD_KINDS, capacity_of, load_of
from solver.model.travel import Matrix, pace

Records = NDArray[Any]

_ORDER_FIELDS = ("service_min", "window_start", "window_end", "max_late_min")
_VEHICLE_FIELDS = (
    *("cost_per_km", "late_cost_per_min", "fixed_cost"),
    *("shift_start", "shift_end", "returns_to_depot", "max_trips", "reload_min"),
)
# `worth` is what leaving the order out counts for: more than all orders of lower priority together.
_LOAD = (np.float64, (len(LOAD_KINDS),))
_ORDER = np.dtype([("load", _LOAD), *((name, np.float64) for name in (*_ORDER_FIELDS, "worth"))])
_VEHICLE = np.dtype([("capacity", _LOAD), *((name, np.float64) for name in (*_VEHICLE_FIELDS, "pace"))])
_order_values, _vehicle_values = attrgetter(*_ORDER_FIELDS), attrgetter(*_VEHICLE_FIELDS)


class DayArrays(NamedTuple):
    orders: Records  # by node; row 0 stands for the depot
    vehicles: Records
    allowed: Flags  # by vehicle and node
    km: Matrix
    effort: Matrix  # road minutes, or km again: a vehicle's pace times this is its minutes
    measure: int


DURATION, DRIVING, FINISH = range(3)
_MEASURES = {"duration": DURATION, "driving": DRIVING, "finish": FINISH}


@dataclass(frozen=True)
class DecoderDay:
    orders: tuple[Order, ...]  # node 1 first
    vehicles: tuple[Vehicle, ...]
    locked: tuple[Schedule, ...]
    impossible: int  # how many orders no open vehicle could serve even alone
    arrays: DayArrays


def open_day(problem: Problem) -> DecoderDay:
    day = problem.day
    locked = tuple(schedule_route(problem, lock.route) for lock in problem.locks)
    busy = {schedule.vehicle.id for schedule in locked}
    taken = {order for schedule in locked for order in schedule.route.orders}
    vehicles = tuple(vehicle for vehicle in day.vehicles if vehicle.id not in busy)
    waiting = [order for order in day.orders if order.id not in taken]
    able = SoloTrips(problem, vehicles).by_shortcuts.candidates(waiting)
    reachable = [day.node_of[order.id] not in problem.travel.unreachable for order in waiting]
    kept = np.flatnonzero(able.any(axis=1) & np.array(reachable, dtype=bool))
    orders = tuple(waiting[index] for index in kept)
    arrays = _arrays(problem, orders, vehicles, able[kept])
    return DecoderDay(orders, vehicles, locked, len(waiting) - len(orders), arrays)


def _arrays(problem: Problem, orders: Sequence[Order], vehicles: Sequence[Vehicle], able: Flags) -> DayArrays:
    day = problem.day
    km, road_min = problem.travel.matrices([DEPOT, *(day.node_of[order.id] for order in orders)])
    by_node = (Order("", day.depot), *orders)
    order_records = np.array([(load_of(order), *_order_values(order), 0) for order in by_node], _ORDER)
    worths = worth_of_priorities(orders)
    order_records["worth"][1:] = [worths[order.priority] for order in orders]
    fleet = [(capacity_of(each), *_vehicle_values(each), pace(each, road_min is not None)) for each in vehicles]
    allowed = np.zeros((len(vehicles), len(by_node)), dtype=bool)
    allowed[:, 1:] = able.T
    return DayArrays(
        orders=order_records,
        vehicles=np.array(fleet, _VEHICLE),
        allowed=allowed,
        km=np.ascontiguousarray(km),  # one layout, so one compilation
        effort=np.ascontiguousarray(km if road_min is None else road_min),
        measure=_MEASURES[problem.time_measure],
    )
