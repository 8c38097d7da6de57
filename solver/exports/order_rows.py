"""The flat table: one row an order, served or not. The CSV and the workbook both hold it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from solver.exports.csv_text import csv_bytes
from solver.exports.handout import Handout, calls_of, customer
from solver.files.names import distinct
from solver.model import Order
from solver.model.clock import clock_text


class Clock(NamedTuple):
    """A time of day, which a workbook keeps as a time and a CSV writes as text."""

    minutes: float

    def __str__(self) -> str:
        return clock_text(self.minutes)


Cell = str | float | Clock | None

_PLACING = ("id", "status", "vehicle", "trip", "stop", "arrival", "service_start", "departure", "wait_min", "late_min")
_ROUTE = ("leg_km", "leg_min", "then", "route_start", "route_end", "route_km", "route_cost")
_RULES = ("max_late_min", "skills", "priority")  # columns only on a day that uses them
_REMARKS = ("unserved_reason", "broken_rules", "travel")


def build(handout: Handout) -> bytes:
    return csv_bytes(*order_table(handout))


def order_table(handout: Handout) -> tuple[list[str], list[list[Cell]]]:
    axes = ("lat", "lon") if handout.day.geographic else ("x", "y")
    details = ("name", "address", "phone", "notes", *axes, "window_start", "window_end", "demand", "volume")
    rules = [name for name in _RULES if any(rule_cells(order)[name] is not None for order in handout.day.orders)]
    columns = [*_PLACING, *details, "service_min", *rules, *_ROUTE, *_REMARKS]
    extras = list(dict.fromkeys(name for order in handout.day.orders for name in order.extra))
    travel = handout.travel_source
    rows: list[list[Cell]] = []
    for order, planned in _planned(handout):
        cells = {**order_cells(order), **dict(zip(axes, order.place, strict=True)), **planned, "travel": travel}
        rows.append([*map(cells.get, columns), *(order.extra.get(name) or None for name in extras)])
    return [*columns, *distinct(extras, taken=columns)], rows


def order_cells(order: Order) -> dict[str, Cell]:
    return {
        "id": order.id,
        **customer(order),
        "window_start": Clock(order.window_start) if order.window_start else None,
        "window_end": None if math.isinf(order.window_end) else Clock(order.window_end),
        "demand": _figure(order.demand, 9),
        "volume": _figure(order.volume, 9),
        "service_min": _figure(order.service_min, 2),
        **rule_cells(order),
    }


def rule_cells(order: Order) -> dict[str, Cell]:
    return {
        "max_late_min": None if math.isinf(order.max_late_min) else _figure(order.max_late_min, 2),
        "skills": "|".join(sorted(order.skills)) or None,
        "priority": order.priority or None,
    }


def _planned(handout: Handout) -> Iterator[tuple[Order, dict[str, Cell]]]:
    for schedule in handout.plan.schedules:
        route: dict[str, Cell] = {
            "vehicle": schedule.vehicle.id,
            "route_start": Clock(schedule.depart_min),
            "route_end": Clock(schedule.end_min),
            "route_km": _figure(schedule.km, 3),
            "route_cost": _figure(schedule.cost, 2),
            "broken_rules": " ".join(schedule.faults),
        }
        for trip, (number, order, stop) in calls_of(schedule):
            call: dict[str, Cell] = {
                "status": "late" if stop.late_min else "on time",
                "trip": trip.number,
                "stop": number,
                "arrival": Clock(stop.arrive_min),
                "service_start": Clock(stop.start_min),
                "departure": Clock(stop.leave_min),
                "wait_min": _figure(stop.wait_min, 2),
                "late_min": _figure(stop.late_min, 2),
                "leg_km": _figure(stop.km, 3),
                "leg_min": _figure(stop.drive_min, 2),
                "then": trip.ending if number == trip.calls[-1].number else "next stop",
            }
            yield order, route | call
    for order, reason in handout.unserved:
        yield order, {"status": "unserved", "unserved_reason": reason}


def _figure(value: float, digits: int) -> float:
    rounded = round(float(value), digits)
    return int(rounded) if rounded.is_integer() else rounded
