"""The flat table: one row an order, served or not. The CSV and the workbook both hold it."""

from collections.abc import Iterator
from itertools import pairwise

from solver.exports.breaks import breaks_of
from solver.exports.cells import (
    CUSTOMER,
    FIGURES,
    OPTIONAL,
    WINDOW,
    Cell,
    Clock,
    aboard_cells,
    driver_cells,
    figure,
    order_cells,
)
from solver.exports.csv_text import csv_bytes
from solver.exports.handout import Handout
from solver.exports.itinerary import visits_of
from solver.exports.outcomes import left_out, why_left_out
from solver.files.names import distinct
from solver.inputs.tables import place_columns
from solver.model import Order, Schedule, Stop, StopKind
from solver.model.clock import clock_text
from solver.model.loads import NO_LOAD

_PLACING = ("id", "status", "vehicle", "trip", "stop", "arrival", "service_start", "departure", "wait_min", "late_min")
_ROUTE = ("leg_km", "leg_min", "then", "route_start", "route_end", "route_km", "route_cost")
_THEN = {
    StopKind.ORDER: "next stop",
    StopKind.RELOAD: "reload at depot",
    StopKind.LOAD: "load at depot",
    StopKind.UNLOAD: "unload at depot",
    StopKind.END: "return to depot",
    StopKind.IN_VAIN: "stop in vain",
    StopKind.BREAKDOWN: "breakdown",
}
_REMARKS = ("unserved_reason", "broken_rules", "travel")
# These and the drivers follow the upload's own columns, so that none of those moves or loses its name.
_CODES = ("unserved_code", "broken_rule_codes")
_LATER = ("customer_id", "usual_vehicle", "switch_cost")


def build(handout: Handout) -> bytes:
    return csv_bytes(*order_table(handout))


def order_table(handout: Handout) -> tuple[list[str], list[list[Cell]]]:
    axes = [column.name for column in place_columns(handout.day.geographic)]
    own = {order.id: order_cells(order) for order in handout.day.orders}
    used = [name for name in OPTIONAL if any(cells[name] is not None for cells in own.values())]
    drivers = dict.fromkeys(name for vehicle in handout.day.vehicles for name in driver_cells(vehicle))
    last = [*(name for name in used if name in _LATER), *drivers, *_CODES]
    used = [name for name in used if name not in _LATER]
    columns = [*_PLACING, *CUSTOMER, *axes, *WINDOW, *FIGURES, *used, *_ROUTE, *_rule_columns(handout), *_REMARKS]
    extras = list(dict.fromkeys(name for order in handout.day.orders for name in order.extra))
    travel = handout.travel_source
    rows: list[list[Cell]] = []
    for order, planned in _planned(handout):
        cells = {**own[order.id], **dict(zip(axes, order.place, strict=True)), **planned, "travel": travel}
        rows.append(
            [*map(cells.get, columns), *(order.extra.get(name) or None for name in extras), *map(cells.get, last)]
        )
    return [*columns, *distinct([*extras, *last], taken=columns)], rows


def _rule_columns(handout: Handout) -> Iterator[str]:
    """What the plan says only under some rules, or after some events."""
    if handout.day.depots:
        yield from ("route_from", "route_depot", "route_to")
    if handout.drivers_rest:
        yield "route_breaks"
    if handout.collects:
        yield from aboard_cells(NO_LOAD, handout.load_kinds)
    if any(stop.note for schedule in handout.plan.schedules for stop in schedule.deliveries):
        yield "event_note"


def _route_cells(handout: Handout, schedule: Schedule) -> dict[str, Cell]:
    day, last = handout.day, schedule.stops[-1]
    return {
        "vehicle": schedule.vehicle.id,
        **driver_cells(schedule.vehicle),
        "route_start": Clock(schedule.depart_min),
        "route_end": Clock(schedule.end_min),
        "route_km": figure(schedule.km, 3),
        "route_cost": figure(schedule.cost, 2),
        "route_from": day.depot_at(schedule.start_node).id,
        "route_depot": schedule.vehicle.depot,
        "route_to": day.depot_at(last.node).id if last.kind in (StopKind.END, StopKind.UNLOAD) else None,
        "route_breaks": "|".join(f"{clock_text(b.start_min)}-{clock_text(b.end_min)}" for b in breaks_of(schedule)),
        "broken_rules": " ".join(schedule.faults),
        "broken_rule_codes": "|".join(violation.code for violation in schedule.violations),
    }


def _planned(handout: Handout) -> Iterator[tuple[Order, dict[str, Cell]]]:
    for schedule in handout.plan.schedules:
        route = _route_cells(handout, schedule)
        then = {stop.order.id: _THEN[after.kind] for stop, after in pairwise(schedule.stops) if stop.order}
        for visit in visits_of(handout.problem, schedule):
            stop = visit.stop
            cells: dict[str, Cell] = {
                "status": _status(stop),
                "trip": visit.trip,
                "stop": visit.number,
                "arrival": Clock(stop.arrive_min),
                "service_start": Clock(stop.start_min),
                "departure": Clock(stop.leave_min),
                "wait_min": figure(stop.wait_min, 2),
                "late_min": figure(stop.late_min, 2),
                "leg_km": figure(stop.km, 3),
                "leg_min": figure(stop.drive_min, 2),
                "then": then.get(visit.order.id, "end of route"),
                "event_note": stop.note or None,
            }
            yield visit.order, route | cells | aboard_cells(stop.load, handout.load_kinds)
    for entry in left_out(handout.day, handout.plan):
        why = {"unserved_reason": why_left_out(handout.problem, entry), "unserved_code": entry.cause.code}
        yield handout.day.order_by_id[entry.order], {"status": "unserved", **why}


def _status(stop: Stop) -> str:
    if stop.has_outcome:
        return stop.state.value
    return "late" if stop.late_min else "on time"
