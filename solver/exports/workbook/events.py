"""The Events sheet: all that was recorded, also what was taken back."""

from collections.abc import Sequence

from solver.exports.cells import Clock
from solver.exports.workbook.writer import QUIET, Book, Column, Sheet
from solver.model import Event, EventKind
from solver.model.events import mistaken, standing_events

EVENTS = "Events"
_COLUMNS = (
    Column("Number", 9, "General"),
    Column("Time", 9, "General"),
    Column("Vehicle", 18),
    Column("Event", 12),
    Column("Order", 18),
    Column("Note", 40),
    Column("Correction", 26),
)


def events_sheet(book: Book, events: Sequence[Event]) -> None:
    standing, corrections = standing_events(events), _corrections(events)
    sheet = Sheet(book, EVENTS, _COLUMNS)
    sheet.header(pinned=True)
    for number, event in enumerate(events, start=1):
        gone = number not in standing and event.kind is not EventKind.MISTAKE
        correction = corrections.get(number, "Replaced by a later outcome" if gone else "")
        stated = Clock(event.time_min), event.vehicle, event.kind.value, event.order, event.note
        sheet.cells([number, *stated, correction], QUIET | {"italic": True} if gone else None)
    sheet.page.autofilter(0, 0, len(events), len(_COLUMNS) - 1)


def _corrections(events: Sequence[Event]) -> dict[int, str]:
    """For each mistake, and for the event that it names."""
    words: dict[int, str] = {}
    for number, event in enumerate(events, start=1):
        if event.kind is EventKind.MISTAKE:
            named = event.corrects or mistaken(standing_events(events[: number - 1]), event)
            words |= {number: f"Takes back event {named}", named: f"Taken back by event {number}"} if named else {}
    return words
