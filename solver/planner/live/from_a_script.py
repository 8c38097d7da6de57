"""Publishing a plan that was made outside the dashboard, into a day that drivers and a dispatcher may be working on."""

import datetime
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model import Day, Event, EventKind, InputError
from solver.model.events import mistaken
from solver.planner.editing import shown
from solver.planner.live import following, publishing
from solver.planner.live.live_day import LiveDay, live_day
from solver.planner.records import events_of, records_of, uncorrected
from solver.store.database import DayStore
from solver.store.dates import date_text, dated_title, usual_name
from solver.store.day_rows import Entry
from solver.store.errors import ChangedElsewhere, Gone
from solver.store.published import PublishedDay, PublishedStore, Record
from solver.store.stored_form import StoredDay, reopened, stored
from solver.store.work import DayWork

_SAME_TIME_MIN = 1.0  # a table may give an event's time without its seconds


class Published(NamedTuple):
    day_id: str
    work: DayWork
    notes: tuple[str, ...] = ()


def day_on(store: PublishedStore, date: datetime.date, name: str = "") -> PublishedDay | None:
    """The published day of that date. Where there are several, `name` must say which."""
    days = [day for day in store.days() if day.clock.date == date]
    if name:
        wanted = {name.casefold(), dated_title(name, date).casefold()}
        saved_as = {entry.id: entry.name for entry in DayStore().entries()}
        days = [day for day in days if wanted & {day.id, day.name.casefold(), saved_as.get(day.id, "").casefold()}]
    if len(days) > 1:
        listed = "; ".join(f'"{day.name}" (id {day.id})' for day in reversed(days))
        raise InputError(f"{date_text(date)} has {len(days)} published days. Give --name with one of them: {listed}.")
    return next(iter(days), None)


def publish_anew(store: PublishedStore, work: DayWork, name: str = "", zone: str = "") -> Published:
    """As a new saved day, which the dashboard opens like any other."""
    days = DayStore()
    entry = days.add(dated_title(name, work.date) if name else usual_name(work.date), stored(work))
    try:
        change = publishing.publish(work, store, entry.id, entry.name, zone)
    except InputError:
        days.delete(entry.id)
        raise
    return Published(entry.id, change.work, (*change.notes, *_saved_over(entry, change.work, keeps_a_copy=False)))


def publish_again(
    store: PublishedStore, day: PublishedDay, work: DayWork, zone: str = "", now: float | None = None
) -> Published:
    """It keeps its links and its log. What a dispatcher has changed and not published stays, in a copy of the day."""
    live = live_day(store, day.id, now=now)
    is_another_day = not _share_an_order(live.problem.day, shown(work)[0].day)
    if live.records and is_another_day:
        raise InputError(
            f"Drivers have reported on “{day.name}”, which has none of these orders. Give --name for a new day."
        )
    entry, saved = _saved_day(day, live)
    has_draft = _has_unpublished_work(store, day, saved, now)
    # The dispatcher's front and choices stay beside the new plan.
    work = replace(saved.work, tables=work.tables, travel=work.travel, terms=work.terms, edited=work.edited)
    work = replace(work, date=day.clock.date, shows_front=False, told=None, published=0)
    work = work.with_terms(events=with_the_log(store.records(day.id), work.terms.events))
    change = publishing.publish(work, store, day.id, entry.name, zone, now)
    notes = ["The day had been closed, and is open again."] if day.closed_min is not None else []
    if is_another_day and not has_draft:
        copy = _copy(entry, "Replaced")
        notes.append(f"This replaces other orders, which are kept in the day “{copy.name}”. To have both, give --name.")
    return Published(day.id, change.work, (*change.notes, *notes, *_saved_over(entry, change.work, has_draft)))


def _share_an_order(then: Day, now: Day) -> bool:
    """Ids alone do not tell: two files may both count their orders from 1."""
    pairs = ((then.order_by_id[order.id], order) for order in now.orders if order.id in then.order_by_id)
    return any(not publishing.is_another(*pair, in_doubt=True) for pair in pairs)


def with_the_log(log: Sequence[Record], events: Sequence[Event]) -> tuple[Event, ...]:
    """The log's events, and then those of `events` that it lacks. Those from a table have no ids to tell by."""
    records = list(log)
    own = records_of(events)
    own_ids = {(record.vehicle, record.id) for record in own}
    known = {(record.vehicle, record.id) for record in log}
    unmatched = defaultdict(list)
    for record in log:
        if (record.vehicle, record.id) not in own_ids:
            unmatched[record.vehicle, record.kind, record.order].append(record)
    in_force = {record.number for record in uncorrected(log)}

    listed: dict[int, Event] = {}
    in_the_log: dict[int, Record] = {}  # by the event's number
    for number, (event, record) in enumerate(zip(events, own, strict=True), start=1):
        if (record.vehicle, record.id) in known and event.kind is not EventKind.MISTAKE:
            listed[number], in_the_log[number] = event, record
        elif event.kind is not EventKind.MISTAKE:
            alike = unmatched[record.vehicle, record.kind, record.order]
            near = [each for each in alike if abs(each.time_min - record.time_min) < _SAME_TIME_MIN]
            twin = min(near, key=lambda each: each.number not in in_force, default=None)
            if twin:
                alike.remove(twin)
            else:
                records.append(record)
            listed[number], in_the_log[number] = event, twin or record
        elif named := mistaken(listed, event):
            del listed[named]
            target = in_the_log[named]
            if any((each.vehicle, each.id) == (target.vehicle, target.id) for each in uncorrected(records)):
                records.append(record._replace(vehicle=target.vehicle, corrects=target.id))
    return events_of(records)


def _saved_day(day: PublishedDay, live: LiveDay) -> tuple[Entry, StoredDay]:
    """A restored backup may lack it. It is then made again from what is published."""
    days = DayStore()
    try:
        entry, parts = days.read(day.id)
    except Gone:
        again = stored(live.published)
        return days.put_back(Entry(day.id, day.name, "", time.time(), day.clock.date), again), again
    return entry, reopened(parts)


def _has_unpublished_work(store: PublishedStore, day: PublishedDay, saved: StoredDay, now: float | None) -> bool:
    live = following.live_for(store, day.id, saved.work, now)
    try:
        draft = following.follow(saved.work, live).work
    except InputError:
        return True
    locked = [{lock.route.vehicle for lock in each.terms.locks} for each in (draft, live.published)]
    set_aside = saved.work.edited is not None and saved.work.shows_front
    return bool(saved.losses or set_aside or locked[0] - locked[1]) or following.has_draft(draft, live)


def _saved_over(entry: Entry, work: DayWork, keeps_a_copy: bool) -> list[str]:
    """Gives a sentence for each copy. One is also made if a dispatcher has saved the day in this very moment."""
    days, notes = DayStore(), []
    while True:
        if keeps_a_copy:
            entry = days.entry(entry.id)
            copy = _copy(entry, "Not published")
            notes.append(f"The dashboard had changes that were not published. They are kept in the day “{copy.name}”.")
        try:
            days.save(entry.id, stored(work), over=entry.version)
            return notes
        except ChangedElsewhere:
            keeps_a_copy = True


def _copy(entry: Entry, why: str) -> Entry:
    days = DayStore()
    return days.rename(days.copy(entry.id).id, f"{why}: {entry.name}")
