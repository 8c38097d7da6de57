"""Between a day's events, which name each other by their places in one list, and records, which have ids.

Phones and dashboards all add to a published day's log, so only ids tell what one of them has already.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence, Set

from solver.model import Event, EventKind
from solver.model.events import ABOUT_AN_ORDER, OUTCOMES, uncorrected_events
from solver.planner.filled_in import replaced_by_taps
from solver.store.published import Record


def records_of(events: Sequence[Event]) -> list[Record]:
    """An event of the office's gets its id from what it says, so every tab gives it the same one."""
    records: list[Record] = []
    seen = Counter[str]()
    for event in events:
        corrects = records[event.corrects - 1].id if 0 < event.corrects <= len(records) else ""
        said = float(event.time_min), event.order, event.note, corrects
        if not (name := event.tap):
            content = repr((event.vehicle, event.kind.value, *said))
            seen[content] += 1
            name = f"office-{hashlib.sha256(content.encode()).hexdigest()[:20]}-{seen[content]}"
        records.append(Record(name, event.vehicle, event.kind, *said, by_office=not event.tap))
    return records


def events_of(records: Iterable[Record]) -> tuple[Event, ...]:
    """Those that count: see `overruled`."""
    records = list(records)
    aside = {(record.vehicle, record.id) for record in overruled(records)}
    return _numbered([record for record in records if (record.vehicle, record.id) not in aside])[0]


def overruled(records: Sequence[Record]) -> list[Record]:
    """Those that the office filled in and a tap has replaced, and those about an order that was delivered before them.

    Only its driver or the office can correct a delivery.
    """
    standing = uncorrected(records)
    replaced = replaced_by_taps(standing)
    found = [record for record in standing if record in replaced]
    visits = (each for each in standing if each.kind in ABOUT_AN_ORDER and each not in replaced)
    done_by: dict[str, str] = {}
    for record in sorted(visits, key=lambda each: each.time_min):
        corrects = record.kind in OUTCOMES and (record.by_office or done_by.get(record.order) == record.vehicle)
        if record.order in done_by and not corrects:
            found.append(record)
        elif record.kind is EventKind.DONE:
            done_by[record.order] = record.vehicle
        else:
            done_by.pop(record.order, None)
    return found


def uncorrected(records: Sequence[Record]) -> list[Record]:
    """Without the mistakes, and those that they take back."""
    events, sources = _numbered(records)
    return [sources[number - 1] for number in uncorrected_events(events)]


def office_ids(events: Sequence[Event]) -> frozenset[str]:
    return frozenset(record.id for record in records_of(events) if record.by_office)


def with_reports(events: tuple[Event, ...], others: Sequence[Event], of_office: Set[str]) -> tuple[Event, ...]:
    """These events, and among the others the drivers' taps and the office's with those ids."""
    own = records_of(events)
    known = {(record.vehicle, record.id) for record in own}
    reports = (each for each in records_of(others) if not each.by_office or each.id in of_office)
    new = [each for each in reports if (each.vehicle, each.id) not in known]
    return events_of([*own, *new]) if new else events


def _numbered(records: Sequence[Record]) -> tuple[tuple[Event, ...], list[Record]]:
    """The events, and the record of each. A mistake that has overtaken its record waits for it."""
    events: list[Event] = []
    sources: list[Record] = []
    numbers: dict[tuple[str, str], int] = {}
    waiting: dict[tuple[str, str], Record] = {}

    def add(record: Record, corrects: int = 0) -> None:
        tap = "" if record.by_office else record.id
        events.append(Event(record.time_min, record.vehicle, record.kind, record.order, record.note, corrects, tap))
        sources.append(record)
        numbers[record.vehicle, record.id] = len(events)

    for record in records:
        if not record.corrects:
            add(record)
            if mistake := waiting.pop((record.vehicle, record.id), None):
                add(mistake, len(events))
        elif number := numbers.get((record.vehicle, record.corrects)):
            add(record, number)
        else:
            waiting[record.vehicle, record.corrects] = record
    return tuple(events), sources
