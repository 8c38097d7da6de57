"""The report as a workbook: totals, vehicles, orders, the whole log, and the proofs."""

import io

from xlsxwriter import Workbook

from solver.exports.cells import Cell, Clock, order_cells
from solver.exports.report.proofs import THUMBNAIL_PX, listed_proofs, thumbnail
from solver.exports.report.results import DayReport, Outcome, Total, late_count
from solver.exports.report.rows import clock_of, result_cells, source_of
from solver.exports.workbook.columns import AS_IS, HUNDREDTHS, TENTHS, money_format
from solver.exports.workbook.writer import QUIET, TITLE, Book, Column, Sheet
from solver.store.units import Units

_DOES_NOT_COUNT = QUIET | {"italic": True}
_ORDER_COLUMNS = {
    "id": Column("Order", 14),
    "name": Column("Name", 24),
    "address": Column("Address", 28),
    "outcome": Column("Outcome", 18),
    "reason": Column("Reason or note", 32),
    "planned_vehicle": Column("Planned vehicle", 13),
    "vehicle": Column("Vehicle", 13),
    "closes": Column("Window closes", 9, AS_IS),
    "planned_arrival": Column("Planned arrival", 9, AS_IS),
    "arrival": Column("Arrival", 9, AS_IS),
    "behind_min": Column("Minutes behind plan", 12, TENTHS),
    "late_min": Column("Late minutes", 9, TENTHS),
    "planned_departure": Column("Planned departure", 11, AS_IS),
    "departure": Column("Departure", 11, AS_IS),
    "planned_stay_min": Column("Planned min. at the stop", 13, TENTHS),
    "stay_min": Column("Minutes at the stop", 11, TENTHS),
    "arrival_source": Column("Arrival is from", 23),
    "departure_source": Column("Departure is from", 23),
    "proofs": Column("Proofs", 32),
}


def report_workbook(report: DayReport) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        for write in (_summary_sheet, _vehicles_sheet, _orders_sheet, _log_sheet, _proofs_sheet):
            write(book, report)
    return content.getvalue()


def _summary_sheet(book: Book, report: DayReport) -> None:
    handout = report.handout
    formats = {"min": TENTHS, "km": TENTHS, "hours": HUNDREDTHS, "money": money_format(handout)}
    sheet = Sheet(book, "Summary", [Column("", 46), Column("Planned", 14, AS_IS), Column("Actual", 14, AS_IS)])
    sheet.page.hide_gridlines(2)
    sheet.line(handout.title, TITLE)
    sheet.line("The day is over." if report.is_over else f"The day is still open. {handout.as_of}".strip(), QUIET)
    sheet.skip()
    sheet.header()
    for total in report.totals:
        name = f"{total.name} ({handout.units.distance_unit})" if total.unit == "km" else total.name
        figures = (_total_cell(total, value, handout.units) for value in (total.planned, total.actual))
        sheet.cells([name, *figures], {"num_format": formats.get(total.unit, AS_IS)})
    sheet.skip()
    for remark in (
        f"Planned is publication {report.planned.version} of {report.day.version}. Later additions are not in it.",
        "Only what somebody has reported counts as done. A total is blank while a vehicle's part is unknown.",
        "No distance is measured. It is worked out from the sequence of the stops, and the cost follows from it.",
        f"Travel: {handout.travel_source}",
        f"Time zone: {report.day.clock.zone or 'UTC'}",
    ):
        sheet.line(remark, QUIET)


def _total_cell(total: Total, value: float | None, units: Units) -> Cell:
    if value is None:
        return None
    return Clock(value) if total.unit == "clock" else units.in_distance_unit(value) if total.unit == "km" else value


def _vehicles_sheet(book: Book, report: DayReport) -> None:
    units, money = report.handout.units, money_format(report.handout)
    columns = [
        *(Column(title, 18) for title in ("Vehicle", "Driver")),
        *(Column(title, 9, AS_IS) for title in ("Planned stops", "Done", "Failed", "Not reported", "Late stops")),
        *(Column(title, 9, AS_IS) for title in ("Planned start", "Start", "Planned end", "End")),
        *(Column(title, 9, HUNDREDTHS) for title in ("Planned hours", "Hours")),
        Column(f"Planned {units.distance_unit}", 10, TENTHS),
        Column(f"{units.distance_unit} of the reported stops", 15, TENTHS),
        *(Column(title, 12, money) for title in ("Planned cost", "Cost")),
        *(Column(title, 23) for title in ("Start is from", "End is from", "Remark")),
    ]
    sheet = Sheet(book, "Vehicles", columns)
    sheet.header(pinned=True)
    for each in report.vehicles:
        route = each.planned
        counts = map(each.count, (Outcome.DONE, Outcome.FAILED, Outcome.UNREPORTED))
        remark = "Broke down" if each.stopped else "Reported nothing" if each.km is None and each.orders else ""
        sheet.cells(
            [
                *(each.id, each.driver, len(route.orders) if route else None, *counts, late_count(each.orders)),
                *(Clock(route.depart_min) if route else None, clock_of(each.left)),
                *(Clock(route.end_min) if route else None, clock_of(each.ended)),
                *((route.end_min - route.depart_min) / 60 if route else None, each.hours),
                units.in_distance_unit(route.km) if route else None,
                None if each.km is None else units.in_distance_unit(each.km),
                *(route.cost if route else None, each.cost, source_of(each.left), source_of(each.ended), remark),
            ]
        )


def _orders_sheet(book: Book, report: DayReport) -> None:
    sheet = Sheet(book, "Orders", list(_ORDER_COLUMNS.values()))
    sheet.header(pinned=True)
    for result in report.orders:
        own = order_cells(result.order) if result.order else {}
        cells = (
            own
            | result_cells(result)
            | {"closes": own.get("window2_end" if own.get("window2_start") else "window_end")}
        )
        if result.is_assumed:
            cells["outcome"] = "taken to be done"
        if result.outcome in (Outcome.UNSERVED, Outcome.SKIPPED):
            cells["reason"] = report.handout.units.retold(result.reason)
        sheet.cells(map(cells.get, _ORDER_COLUMNS))
    sheet.page.autofilter(0, 0, len(report.orders), len(_ORDER_COLUMNS) - 1)


def _log_sheet(book: Book, report: DayReport) -> None:
    columns = [
        *(Column(title, 9, AS_IS) for title in ("Number", "Time")),
        *(Column(title, 14) for title in ("Vehicle", "Event", "Order", "From")),
        Column("Came in", 21),
        Column("Note", 36),
        Column("Remark", 60),
    ]
    sheet = Sheet(book, "Log", columns)
    sheet.header(pinned=True)
    clock = report.day.clock
    for number, (record, counts, remark, _) in enumerate(report.log, start=1):
        received = f"{clock.moment_at(clock.minute_at(record.received_at)):%Y-%m-%d %H:%M}"
        said = record.vehicle, record.kind.value, record.order, "office" if record.by_office else "driver"
        cells: list[Cell] = [number, Clock(record.time_min), *said, received, record.note, remark]
        sheet.cells(cells, None if counts else _DOES_NOT_COUNT)
    sheet.page.autofilter(0, 0, len(report.log), len(columns) - 1)


def _proofs_sheet(book: Book, report: DayReport) -> None:
    if not (proofs := listed_proofs(report)):
        return
    columns = [
        *(Column(title, 14) for title in ("Order", "Vehicle")),
        Column("Time", 9, AS_IS),
        *(Column(title, 12) for title in ("Event", "Proof")),
        *(Column(title, 30) for title in ("Text", "File in the zip", "Remark", "Picture")),
    ]
    sheet = Sheet(book, "Proofs", columns)
    sheet.header(pinned=True)
    for proof in proofs:
        small = thumbnail(proof.picture) if proof.picture else None
        if small:
            sheet.page.set_row_pixels(sheet.row, THUMBNAIL_PX[1] + 8)
            placing = {"image_data": small, "x_offset": 4, "y_offset": 4, "description": proof.file}
            sheet.page.insert_image(sheet.row, len(columns) - 1, proof.file, placing)
        sheet.cells([*proof.cells, "It cannot be shown." if proof.picture and not small else None])
