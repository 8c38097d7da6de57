"""What has happened, as the table of events that `solve --events` reads."""

from solver.exports.csv_text import inert, printable
from solver.inputs.reading.event_table import COLUMNS
from solver.inputs.tables import Table, clock_cell
from solver.model import EventKind, Problem
from solver.model.events import OUTCOMES, standing_events, uncorrected_events


def events_csv(problem: Problem) -> bytes:
    """The ids are exact, as a program needs them. Only the notes, which drivers write, are guarded."""
    refused = _refused(problem)
    events = (event for number, event in uncorrected_events(problem.events).items() if number not in refused)
    rows = ((clock_cell(e.time_min), e.vehicle, e.kind.value, e.order, inert(printable(e.note))) for e in events)
    return Table(COLUMNS, tuple(rows)).to_csv().encode("utf-8-sig")


def _refused(problem: Problem) -> set[int]:
    """The log keeps every tap, but a table may not name a cancelled order, or go back to one that is done."""
    day, refused = problem.day, set()
    for number, event in enumerate(problem.events, start=1):
        if event.vehicle not in day.vehicle_by_id or (event.order and event.order not in day.order_by_id):
            refused.add(number)
    outcomes: dict[str, EventKind] = {}
    for number, event in standing_events(problem.events).items():
        last = outcomes.get(event.order)
        if event.kind in OUTCOMES:
            outcomes[event.order] = event.kind
        elif (event.kind is EventKind.RETRY and last is not EventKind.FAILED) or (
            event.kind is EventKind.ARRIVED and last is EventKind.DONE
        ):
            refused.add(number)
    return refused
