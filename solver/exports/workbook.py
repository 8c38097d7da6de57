"""The Excel workbook: a summary, every order, and a sheet per vehicle."""

import io
import math
from collections.abc import Iterator, Sequence

from xlsxwriter import Workbook

from solver.exports.cells import Cell, Clock, order_cells
from solver.exports.handout import Handout, trips_of
from solver.exports.maps.palette import vehicle_colours
from solver.exports.order_rows import order_table
from solver.exports.sheet_writer import (
    ALARM,
    DEPOT_ROW,
    HEADING,
    QUIET,
    TITLE,
    TOTAL,
    Book,
    Column,
    Look,
    Sheet,
    sheet_names,
)
from solver.exports.wording import amount, conditions, route_summary
from solver.model import Schedule
from solver.model.loads import Load, load_of, total

_MONEY, _TENTHS, _HUNDREDTHS, _AS_IS = "#,##0.00", "#,##0.0", "0.00", "General"
_OWN_SHEETS = ("Summary", "Orders", "Unserved")
_WIDE = {"name": 24, "address": 32, "notes": 32, "unserved_reason": 40, "broken_rules": 40, "then": 17, "phone": 17}


def build(handout: Handout) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        schedules = handout.plan.schedules
        names = sheet_names((schedule.vehicle.id for schedule in schedules), _OWN_SHEETS)
        _summary(book, handout, names)
        _orders(book, handout)
        if handout.unserved:
            _unserved(book, handout)
        colours = vehicle_colours(handout.day)
        for name, schedule in zip(names, schedules, strict=True):
            _route(book, handout, schedule, name).page.set_tab_color(colours[schedule.vehicle.id])
    return content.getvalue()


def _loads(handout: Handout) -> dict[str, Column]:
    """By the order's column."""
    columns = {}
    for at, kind in handout.load_kinds.items():
        unit = f" ({handout.load_unit})" if handout.load_unit and at == 0 else ""
        columns[kind.delivered] = Column(kind.name.capitalize() + unit, 10, _AS_IS)
    return columns


def _amounts(handout: Handout, load: Load) -> list[float]:
    return [load[at] for at in handout.load_kinds]


def _summary(book: Book, handout: Handout, names: Sequence[str]) -> None:
    plan = handout.plan
    summed = [
        *(Column("Stops", 13, _AS_IS), Column("Trips", 7, _AS_IS), *_loads(handout).values()),
        Column("km", 10, _TENTHS),
        *(Column(title, 10, _HUNDREDTHS) for title in ("Working hours", "Driving hours")),
        *(Column("Late stops", 8, _AS_IS), Column("Late minutes", 10, _TENTHS)),
        *(Column(title, 12, _MONEY) for title in ("Fixed cost", "Distance cost", "Lateness cost", "Cost")),
    ]
    times = [Column("Leaves", 9, _AS_IS), Column("Ends", 9, _AS_IS), Column("Ends at", 12)]
    sheet = Sheet(book, "Summary", [Column("Vehicle", 23), *summed, *times])
    sheet.page.hide_gridlines(2)
    sheet.line(handout.title, TITLE)
    sheet.line(f"Travel: {handout.travel_source}", QUIET)
    for fault in plan.faults:
        sheet.line(f"Breaks a rule. {fault}", ALARM)
    sheet.skip()
    sheet.fact("Cost", plan.cost, _MONEY)
    sheet.fact("Working hours", sum(schedule.hours("duration") for schedule in plan.schedules), _HUNDREDTHS)
    sheet.fact("Last finish", Clock(max(schedule.end_min for schedule in plan.schedules)) if plan.schedules else None)
    sheet.fact("Vehicles used", len(plan.schedules))
    sheet.fact("Orders served", sum(len(schedule.deliveries) for schedule in plan.schedules))
    sheet.fact("Orders unserved", len(plan.unserved))
    sheet.skip()
    sheet.line("By vehicle", HEADING)
    sheet.header()
    figures = [_figures(handout, schedule) for schedule in plan.schedules]
    for name, schedule, row in zip(names, plan.schedules, figures, strict=True):
        ends_at = "depot" if schedule.vehicle.returns_to_depot else "last stop"
        sheet.cells([None, *row, Clock(schedule.depart_min), Clock(schedule.end_min), ends_at])
        sheet.link_last_row(schedule.vehicle.id, name)
    sheet.cells(["Total", *(sum(row[at] for row in figures) for at in range(len(summed))), None, None, None], TOTAL)


def _figures(handout: Handout, schedule: Schedule) -> list[float]:
    trips = trips_of(schedule)
    loads = _amounts(handout, total(trip.load for trip in trips))
    return [
        *(len(schedule.deliveries), len(trips), *loads, schedule.km),
        *(schedule.hours("duration"), schedule.hours("driving")),
        *(sum(stop.late_min > 0 for stop in schedule.stops), schedule.late_min),
        *(schedule.fixed_cost, schedule.distance_cost, schedule.late_cost, schedule.cost),
    ]


def _orders(book: Book, handout: Handout) -> None:
    header, rows = order_table(handout)
    columns = [
        Column(title, _WIDE.get(title, 16), _AS_IS if any(_is_figure(row[at]) for row in rows) else "")
        for at, title in enumerate(header)
    ]
    sheet = Sheet(book, "Orders", columns)
    sheet.header(pinned=True)
    for row in rows:
        sheet.cells(row)
    sheet.page.autofilter(0, 0, len(rows), len(header) - 1)


def _is_figure(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, str)


def _unserved(book: Book, handout: Handout) -> None:
    customer = [Column("Order", 14), Column("Name", 24), Column("Address", 32), Column("Phone", 17)]
    sheet = Sheet(book, "Unserved", [*customer, *_loads(handout).values(), Column("Why", 70)])
    sheet.page.set_tab_color(ALARM["font_color"])
    sheet.header(pinned=True)
    for order, reason in handout.unserved:
        loads = _amounts(handout, load_of(order))
        sheet.cells([order.id, order.name, order.address, order.phone, *loads, reason])


def _route(book: Book, handout: Handout, schedule: Schedule, name: str) -> Sheet:
    columns = {
        "stop": Column("Stop", 6, _AS_IS),
        "trip": Column("Trip", 6, _AS_IS),
        "id": Column("Order", 14),
        "name": Column("Name", 28),
        "arrival": Column("Arrival", 9, _AS_IS),
        "departure": Column("Leaves", 9, _AS_IS),
        "window_start": Column("Window opens", 9, _AS_IS),
        "window_end": Column("Window closes", 9, _AS_IS),
        "late_min": Column("Late minutes", 9, _AS_IS),
        **_loads(handout),
        "km": Column("km", 8, _TENTHS),
        "address": Column("Address", 32),
        "phone": Column("Phone", 17),
        "notes": Column("Notes", 32),
    }
    sheet = Sheet(book, name, list(columns.values()))
    sheet.line(f"Vehicle {schedule.vehicle.id}", TITLE)
    sheet.line(f"{handout.title}. {route_summary(schedule)} Travel: {handout.travel_source}", QUIET)
    for fault in schedule.faults:
        sheet.line(f"Breaks a rule. {fault}", ALARM)
    sheet.skip()
    sheet.header(pinned=len(schedule.faults) < 6)
    for cells, look in _route_rows(schedule):
        sheet.cells(map(cells.get, columns), look)
    return sheet


def _route_rows(schedule: Schedule) -> Iterator[tuple[dict[str, Cell], Look | None]]:
    trips = trips_of(schedule)
    loading = f"Load {amount(trips[0].load[0])} at depot"
    yield {"trip": 1, "name": loading, "departure": Clock(schedule.depart_min)}, DEPOT_ROW
    for trip in trips:
        for number, order, stop in trip.calls:
            times = {"arrival": Clock(stop.arrive_min), "departure": Clock(stop.leave_min)}
            notes = ". ".join(filter(None, (conditions(order), order.notes)))
            counts = {
                "stop": number,
                "trip": trip.number,
                "km": stop.km,
                "late_min": math.ceil(stop.late_min) or None,
            }
            yield (
                {**order_cells(order), **times, **counts, "notes": notes},
                {"font_color": ALARM["font_color"]} if stop.late_min else None,
            )
        if trip.depot_stop is None:
            yield {"name": "End of route, no return", "arrival": Clock(schedule.end_min)}, DEPOT_ROW
            continue
        back: dict[str, Cell] = {"arrival": Clock(trip.depot_stop.arrive_min), "km": trip.depot_stop.km}
        if not trip.reloads:
            yield back | {"name": "Back at depot"}, DEPOT_ROW
        else:
            reload = f"Reload {amount(trips[trip.number].load[0])} at depot"
            leaves = Clock(trip.depot_stop.leave_min)
            yield back | {"trip": trip.number + 1, "name": reload, "departure": leaves}, DEPOT_ROW
