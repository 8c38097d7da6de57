"""The Excel workbook: a summary, every order, and a sheet per vehicle."""

import io
import math
from collections.abc import Callable, Sequence

from xlsxwriter import Workbook

from solver.exports.cells import Cell, Clock, aboard_cells, order_cells
from solver.exports.handout import Handout
from solver.exports.itinerary import Call, Event, EventKind, calls_of, itinerary, trips_of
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
    Sheet,
    sheet_names,
)
from solver.exports.wording import amount, conditions, depot_name, route_summary, span_text
from solver.model import Schedule
from solver.model.loads import NO_LOAD, load_of, total

_TENTHS, _HUNDREDTHS, _AS_IS = "#,##0.0", "0.00", "General"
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


def _money(handout: Handout) -> str:
    before, after = (sign and f'"{sign}"' for sign in handout.units.around_money)
    return f"{before}#,##0.00{after}"


def _summary(book: Book, handout: Handout, names: Sequence[str]) -> None:
    day, plan, money = handout.day, handout.plan, _money(handout)
    figures = _figures(handout)
    places = [Column("Starts at", 16), Column("Ends at", 16)] if day.depots else [Column("Ends at", 12)]
    times = [Column("Leaves", 9, _AS_IS), Column("Ends", 9, _AS_IS), *places]
    sheet = Sheet(book, "Summary", [Column("Vehicle", 23), *figures, *times])
    sheet.page.hide_gridlines(2)
    sheet.line(handout.title, TITLE)
    sheet.line(f"Travel: {handout.travel_source}", QUIET)
    for fault in plan.faults:
        sheet.line(f"Breaks a rule. {handout.units.retold(fault)}", ALARM)
    sheet.skip()
    sheet.fact("Cost", plan.cost, money)
    if plan.skip_cost:
        sheet.fact("Of that, orders left out", plan.skip_cost, money)
    sheet.fact("Working hours", sum(schedule.hours("duration") for schedule in plan.schedules), _HUNDREDTHS)
    sheet.fact("Last finish", Clock(max(schedule.end_min for schedule in plan.schedules)) if plan.schedules else None)
    sheet.fact("Vehicles used", len(plan.schedules))
    sheet.fact("Orders served", sum(len(schedule.deliveries) for schedule in plan.schedules))
    sheet.fact("Orders unserved", len(plan.unserved))
    sheet.skip()
    sheet.line("By vehicle", HEADING)
    sheet.header()
    for name, schedule in zip(names, plan.schedules, strict=True):
        end = day.end_node(schedule.vehicle)
        starts_at = [depot_name(day, schedule.start_node)] if day.depots else []
        ends_at = "last stop" if end is None else depot_name(day, end, "depot")
        row = [figure(schedule) for figure in figures.values()]
        sheet.cells([None, *row, Clock(schedule.depart_min), Clock(schedule.end_min), *starts_at, ends_at])
        sheet.link_last_row(schedule.vehicle.id, name)
    totals = [sum(map(figure, plan.schedules)) for figure in figures.values()]
    sheet.cells(["Total", *totals, *(None for _ in times)], TOTAL)


def _figures(handout: Handout) -> dict[Column, Callable[[Schedule], float]]:
    """The summary's columns that add up, each with its figure for one route."""
    fleet, units, money = handout.day.vehicles, handout.units, _money(handout)

    def delivered(at: int) -> Callable[[Schedule], float]:
        return lambda route: total(load_of(call.order) for call in calls_of(route))[at]

    figures: dict[Column, Callable[[Schedule], float]] = {
        Column("Stops", 13, _AS_IS): lambda route: len(route.deliveries),
        Column("Trips", 7, _AS_IS): lambda route: len(trips_of(route)),
        **dict(zip(_loads(handout).values(), map(delivered, handout.load_kinds), strict=True)),
        Column(units.distance_unit, 10, _TENTHS): lambda route: units.in_distance_unit(route.km),
        Column("Working hours", 10, _HUNDREDTHS): lambda route: route.hours("duration"),
        Column("Driving hours", 10, _HUNDREDTHS): lambda route: route.hours("driving"),
        Column("Late stops", 8, _AS_IS): lambda route: sum(stop.late_min > 0 for stop in route.stops),
        Column("Late minutes", 10, _TENTHS): lambda route: route.late_min,
    }
    if any(vehicle.has_breaks for vehicle in fleet):
        figures[Column("Breaks", 8, _AS_IS)] = lambda route: len(route.breaks)
    figures[Column("Fixed cost", 12, money)] = lambda route: route.fixed_cost
    figures[Column("Distance cost", 12, money)] = lambda route: route.distance_cost
    figures[Column("Lateness cost", 12, money)] = lambda route: route.late_cost
    if any(vehicle.cost_per_hour for vehicle in fleet):
        figures[Column("Wages", 12, money)] = lambda route: route.wage_cost
    if any(vehicle.overtime_per_hour for vehicle in fleet):
        figures[Column("Overtime", 12, money)] = lambda route: route.overtime_cost
    figures[Column("Cost", 12, money)] = lambda route: route.cost
    return figures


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
    columns = {
        "id": Column("Order", 14),
        "name": Column("Name", 24),
        "address": Column("Address", 32),
        "phone": Column("Phone", 17),
        **_loads(handout),
        **({"skip_cost": Column("Cost if left out", 12, _money(handout))} if handout.plan.skip_cost else {}),
    }
    sheet = Sheet(book, "Unserved", [*columns.values(), Column("Why", 70)])
    sheet.page.set_tab_color(ALARM["font_color"])
    sheet.header(pinned=True)
    for order, reason in handout.unserved:
        sheet.cells([*map(order_cells(order).get, columns), handout.units.retold(reason)])


def _route(book: Book, handout: Handout, schedule: Schedule, name: str) -> Sheet:
    aboard = aboard_cells(NO_LOAD, handout.load_kinds) if handout.collects else {}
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
        **{key: Column(key.replace("_", " ").capitalize(), 10, _AS_IS) for key in aboard},
        "distance": Column(handout.units.distance_unit, 8, _TENTHS),
        "address": Column("Address", 32),
        "phone": Column("Phone", 17),
        "notes": Column("Notes", 32),
    }
    sheet = Sheet(book, name, list(columns.values()))
    sheet.line(f"Vehicle {schedule.vehicle.id}", TITLE)
    summary = route_summary(handout.day, schedule, handout.units)
    sheet.line(f"{handout.title}. {summary} Travel: {handout.travel_source}", QUIET)
    for fault in schedule.faults:
        sheet.line(f"Breaks a rule. {handout.units.retold(fault)}", ALARM)
    sheet.skip()
    sheet.header(pinned=len(schedule.faults) < 6)
    for entry in itinerary(schedule):
        if isinstance(entry, Call):
            look = {"font_color": ALARM["font_color"]} if entry.stop.late_min else None
            sheet.cells(map(_call_cells(handout, entry).get, columns), look)
        else:
            sheet.cells(map(_event_cells(handout, schedule, entry).get, columns), DEPOT_ROW)
    return sheet


def _call_cells(handout: Handout, call: Call) -> dict[str, Cell]:
    _, order, stop = call
    second = (
        "" if math.isinf(order.window2_start) else f"Second window {span_text(order.window2_start, order.window2_end)}"
    )
    return {
        **order_cells(order),
        **aboard_cells(stop.load, handout.load_kinds),
        "stop": call.number,
        "trip": call.trip,
        "arrival": Clock(stop.arrive_min),
        "departure": Clock(stop.leave_min),
        "late_min": math.ceil(stop.late_min) or None,
        "distance": handout.units.in_distance_unit(stop.km),
        "notes": ". ".join(filter(None, (second, conditions(handout.day, order, handout.load_unit), order.notes))),
    }


def _event_cells(handout: Handout, schedule: Schedule, event: Event) -> dict[str, Cell]:
    arrival, departure = Clock(event.arrive_min), Clock(event.leave_min)
    if event.kind is EventKind.BREAK:
        return {"name": f"Break, {event.where}", "arrival": arrival, "departure": departure}
    if event.kind is EventKind.OPEN_END:
        return {"name": "End of route, no return", "arrival": arrival}
    place, load = depot_name(handout.day, event.node, "depot"), amount(event.load[0])
    cells: dict[str, Cell] = {"address": handout.day.depot_at(event.node).address}
    leaving = {"departure": departure, **aboard_cells(event.load, handout.load_kinds)}
    if event.kind is EventKind.START:
        at_its_depot = event.node == handout.day.reload_node(schedule.vehicle)
        words = f"Load {load} at {place}" if at_its_depot else f"Leave {place} with {load} aboard"
        return cells | leaving | {"trip": 1, "name": words}
    cells |= {"arrival": arrival, "distance": handout.units.in_distance_unit(event.km)}
    if event.kind is EventKind.RELOAD:
        return cells | leaving | {"trip": event.trip + 1, "name": f"Reload {load} at {place}"}
    return cells | {"name": f"{'Back' if event.node == schedule.start_node else 'End'} at {place}"}
