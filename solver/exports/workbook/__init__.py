"""The Excel workbook: a summary, every order, any events, and a sheet per vehicle."""

import io

from xlsxwriter import Workbook

from solver.exports.handout import Handout
from solver.exports.maps.palette import vehicle_colours
from solver.exports.workbook.events import EVENTS, events_sheet
from solver.exports.workbook.orders import SKIPPED, UNSERVED, left_out_sheets, orders_sheet
from solver.exports.workbook.route import route_sheet
from solver.exports.workbook.summary import summary_sheet
from solver.exports.workbook.writer import Book, sheet_names

_OWN_SHEETS = ("Summary", "Orders", UNSERVED, SKIPPED)


def build(handout: Handout) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        schedules, events = handout.plan.schedules, handout.problem.events
        taken = (*_OWN_SHEETS, EVENTS) if events else _OWN_SHEETS
        names = sheet_names((schedule.vehicle.id for schedule in schedules), taken)
        summary_sheet(book, handout, names)
        orders_sheet(book, handout)
        left_out_sheets(book, handout)
        if events:
            events_sheet(book, events)
        colours = vehicle_colours(handout.day)
        for name, schedule in zip(names, schedules, strict=True):
            route_sheet(book, handout, schedule, name).page.set_tab_color(colours[schedule.vehicle.id])
    return content.getvalue()
