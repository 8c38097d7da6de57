"""The Excel workbook: a summary, every order, any events, and a sheet per vehicle."""

import io
import math
from collections.abc import Callable, Sequence

from xlsxwriter import Workbook

from solver.exports import event_sheet
from solver.exports.breaks import breaks_of
from solver.exports.cells import Cell, Clock, aboard_cells, order_cells
from solver.exports.handout import Handout
from solver.exports.itinerary import Halt, HaltKind, Visit, itinerary, trip_count
from solver.exports.maps.palette import vehicle_colours
from solver.exports.order_rows import order_table
from solver.exports.outcomes import failed_stops, served_stops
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
from solver.exports.wording import (
    STATE_WORDS,
    amount,
    attempt_text,
    conditions,
    depot_name,
    mishap_text,
    route_summary,
    span_text,
)
from solver.model import Day, Schedule, StopKind, StopState
from solver.model.loads import NO_LOAD, load_of, total

_TENTHS, _HUNDREDTHS, _AS_IS = "#,##0.0", "0.00", "General"
_OWN_SHEETS = ("Summary", "Orders", "Unserved")
_WIDE = {
    "name": 24,
    "address": 32,
    "notes": 32,
    "unserved_reason": 40,
    "broken_rules": 40,
    "then": 17,
    "phone": 17,
    "event_note": 32,
}


def build(handout: Handout) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        schedules, events = handout.plan.schedules, handout.problem.events
        taken = (*_OWN_SHEETS, event_sheet.NAME) if events else _OWN_SHEETS
        names = sheet_names((schedule.vehicle.id for schedule in schedules), taken)
        _summary(book, handout, names)
        _orders(book, handout)
        if handout.unserved:
            _unserved(book, handout)
        if events:
            event_sheet.event_sheet(book, events)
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
    if handout.problem.now_min:
        sheet.fact("As of", Clock(handout.problem.now_min))
    sheet.fact("Cost", plan.cost, money)
    if plan.skip_cost:
        sheet.fact("Of that, orders left out", plan.skip_cost, money)
    sheet.fact("Working hours", sum(schedule.hours("duration") for schedule in plan.schedules), _HUNDREDTHS)
    sheet.fact("Last finish", Clock(max(schedule.end_min for schedule in plan.schedules)) if plan.schedules else None)
    sheet.fact("Vehicles used", len(plan.schedules))
    sheet.fact("Orders served", len(served_stops(plan.schedules)))
    if failed := failed_stops(plan.schedules):
        sheet.fact("Orders failed", len(failed))
    sheet.fact("Orders unserved", len(handout.unserved))
    sheet.skip()
    sheet.line("By vehicle", HEADING)
    sheet.header()
    for name, schedule in zip(names, plan.schedules, strict=True):
        starts_at = [depot_name(day, schedule.start_node)] if day.depots else []
        ends_at = _ends_at(day, schedule)
        row = [figure(schedule) for figure in figures.values()]
        sheet.cells([None, *row, Clock(schedule.depart_min), Clock(schedule.end_min), *starts_at, ends_at])
        sheet.link_last_row(schedule.vehicle.id, name)
    totals = [sum(map(figure, plan.schedules)) for figure in figures.values()]
    sheet.cells(["Total", *totals, *(None for _ in times)], TOTAL)


def _ends_at(day: Day, schedule: Schedule) -> str:
    last = schedule.stops[-1]
    if last.kind is StopKind.END:
        return depot_name(day, last.node, "depot")
    return "breakdown" if last.kind is StopKind.BREAKDOWN else "last stop"


def _figures(handout: Handout) -> dict[Column, Callable[[Schedule], float]]:
    """The summary's columns that add up, each with its figure for one route."""
    fleet, units, money = handout.day.vehicles, handout.units, _money(handout)

    def delivered(at: int) -> Callable[[Schedule], float]:
        return lambda route: total(load_of(stop.order) for stop in served_stops([route]) if stop.order)[at]

    figures: dict[Column, Callable[[Schedule], float]] = {
        Column("Stops", 13, _AS_IS): lambda route: len(route.deliveries),
        Column("Trips", 7, _AS_IS): lambda route: trip_count(handout.problem, route),
        **dict(zip(_loads(handout).values(), map(delivered, handout.load_kinds), strict=True)),
        Column(units.distance_unit, 10, _TENTHS): lambda route: units.in_distance_unit(route.km),
        Column("Working hours", 10, _HUNDREDTHS): lambda route: route.hours("duration"),
        Column("Driving hours", 10, _HUNDREDTHS): lambda route: route.hours("driving"),
        Column("Late stops", 8, _AS_IS): lambda route: sum(stop.late_min > 0 for stop in route.stops),
        Column("Late minutes", 10, _TENTHS): lambda route: route.late_min,
    }
    if failed_stops(handout.plan.schedules):
        figures[Column("Failed orders", 8, _AS_IS)] = lambda route: len(failed_stops([route]))
    if handout.drivers_rest:
        figures[Column("Breaks", 8, _AS_IS)] = lambda route: len(breaks_of(route))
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
        **({"state": Column("Status", 15)} if handout.problem.past_of else {}),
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
    summary = route_summary(handout.problem, schedule, handout.units)
    heading = ". ".join(filter(None, (handout.title, handout.as_of)))
    sheet.line(f"{heading}. {summary} Travel: {handout.travel_source}", QUIET)
    for fault in schedule.faults:
        sheet.line(f"Breaks a rule. {handout.units.retold(fault)}", ALARM)
    sheet.skip()
    sheet.header(pinned=len(schedule.faults) < 6)
    for entry in itinerary(handout.problem, schedule):
        if isinstance(entry, Visit):
            sheet.cells(map(_visit_cells(handout, entry).get, columns), _look(entry))
        else:
            sheet.cells(
                map(_halt_cells(handout, schedule, entry).get, columns), DEPOT_ROW | (QUIET if entry.is_over else {})
            )
    return sheet


def _look(visit: Visit) -> Look | None:
    if visit.stop.state is StopState.FAILED:
        return ALARM
    if visit.is_over:
        return QUIET
    return {"font_color": ALARM["font_color"]} if visit.stop.late_min else None


def _visit_cells(handout: Handout, visit: Visit) -> dict[str, Cell]:
    order, stop = visit.order, visit.stop
    second = (
        "" if math.isinf(order.window2_start) else f"Second window {span_text(order.window2_start, order.window2_end)}"
    )
    notes = stop.note, attempt_text(visit), second, conditions(handout.day, order, handout.load_unit), order.notes
    return {
        **order_cells(order),
        **aboard_cells(stop.load, handout.load_kinds),
        "stop": visit.number,
        "trip": visit.trip,
        "state": STATE_WORDS.get(stop.state),
        "arrival": Clock(stop.arrive_min),
        "departure": Clock(stop.leave_min),
        "late_min": math.ceil(stop.late_min) or None,
        "distance": handout.units.in_distance_unit(stop.km),
        "notes": ". ".join(filter(None, notes)),
    }


def _halt_cells(handout: Handout, schedule: Schedule, halt: Halt) -> dict[str, Cell]:
    arrival, departure = Clock(halt.arrive_min), Clock(halt.leave_min)
    if halt.kind is HaltKind.BREAK:
        return {"name": f"Break, {halt.where}", "arrival": arrival, "departure": departure}
    if halt.kind is HaltKind.OPEN_END:
        return {"name": "End of route, no return", "arrival": arrival}
    cells: dict[str, Cell] = {"address": handout.day.sites[halt.node].address}
    leaving: dict[str, Cell] = {"departure": departure, **aboard_cells(halt.load, handout.load_kinds)}
    arriving: dict[str, Cell] = {"arrival": arrival, "distance": handout.units.in_distance_unit(halt.km)}
    if halt.kind in (HaltKind.IN_VAIN, HaltKind.BREAKDOWN):
        return cells | arriving | ({} if halt.ends_route else leaving) | {"name": mishap_text(handout.day, halt)}
    place, load = depot_name(handout.day, halt.node, "depot"), amount(halt.load[0])
    if halt.kind is HaltKind.START:
        at_its_depot = halt.node == handout.day.reload_node(schedule.vehicle)
        words = f"Load {load} at {place}" if at_its_depot else f"Leave {place} with {load} aboard"
        return cells | leaving | {"trip": 1, "name": words}
    cells |= arriving
    if halt.kind is HaltKind.RELOAD:
        return cells | leaving | {"trip": halt.trip + 1, "name": f"Reload {load} at {place}"}
    return cells | {"name": f"{'Back' if halt.node == schedule.start_node else 'End'} at {place}"}
