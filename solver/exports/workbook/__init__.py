"""The Excel workbook: a summary, every order, any events, and a sheet per vehicle."""

import io

from xlsxwriter import Workbook

from solver.exports.breaks import breaks_of as breaks_of
from solver.exports.cells import Cell as Cell
from solver.exports.cells import Clock as Clock
from solver.exports.cells import aboard_cells as aboard_cells
from solver.exports.cells import order_cells as order_cells
from solver.exports.handout import Handout
from solver.exports.itinerary import Halt as Halt
from solver.exports.itinerary import HaltKind as HaltKind
from solver.exports.itinerary import Visit as Visit
from solver.exports.itinerary import itinerary as itinerary
from solver.exports.itinerary import trip_count as trip_count
from solver.exports.maps.palette import vehicle_colours
from solver.exports.order_rows import order_table as order_table
from solver.exports.outcomes import failed_stops as failed_stops
from solver.exports.outcomes import served_stops as served_stops
from solver.exports.wording import STATE_WORDS as STATE_WORDS
from solver.exports.wording import amount as amount
from solver.exports.wording import attempt_text as attempt_text
from solver.exports.wording import conditions as conditions
from solver.exports.wording import depot_name as depot_name
from solver.exports.wording import mishap_text as mishap_text
from solver.exports.wording import route_summary as route_summary
from solver.exports.wording import span_text as span_text
from solver.exports.workbook.events import EVENTS, events_sheet
from solver.exports.workbook.orders import orders_sheet, unserved_sheet
from solver.exports.workbook.route import route_sheet
from solver.exports.workbook.summary import summary_sheet
from solver.exports.workbook.writer import ALARM as ALARM
from solver.exports.workbook.writer import DEPOT_ROW as DEPOT_ROW
from solver.exports.workbook.writer import HEADING as HEADING
from solver.exports.workbook.writer import QUIET as QUIET
from solver.exports.workbook.writer import TITLE as TITLE
from solver.exports.workbook.writer import TOTAL as TOTAL
from solver.exports.workbook.writer import Book, sheet_names
from solver.exports.workbook.writer import Column as Column
from solver.exports.workbook.writer import Look as Look
from solver.exports.workbook.writer import Sheet as Sheet
from solver.model import Day as Day
from solver.model import Schedule as Schedule
from solver.model import StopKind as StopKind
from solver.model import StopState as StopState
from solver.model.loads import NO_LOAD as NO_LOAD
from solver.model.loads import load_of as load_of
from solver.model.loads import total as total

_OWN_SHEETS = ("Summary", "Orders", "Unserved")


def build(handout: Handout) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        schedules, events = handout.plan.schedules, handout.problem.events
        taken = (*_OWN_SHEETS, EVENTS) if events else _OWN_SHEETS
        names = sheet_names((schedule.vehicle.id for schedule in schedules), taken)
        summary_sheet(book, handout, names)
        orders_sheet(book, handout)
        if handout.unserved:
            unserved_sheet(book, handout)
        if events:
            events_sheet(book, events)
        colours = vehicle_colours(handout.day)
        for name, schedule in zip(names, schedules, strict=True):
            route_sheet(book, handout, schedule, name).page.set_tab_color(colours[schedule.vehicle.id])
    return content.getvalue()
