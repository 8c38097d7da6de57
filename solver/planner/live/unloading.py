"""Better unloading times for customers where the work keeps taking longer than planned."""

import datetime
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from statistics import median
from typing import NamedTuple

from solver.inputs.customers.columns import Changes, Customer
from solver.inputs.customers.editing import edited
from solver.inputs.tables import build_day, number_cell
from solver.inputs.tables.cells import parse_number
from solver.model import Day, Event, EventKind, Vehicle
from solver.model.calls import start_at
from solver.model.events import standing_events
from solver.planner.records import events_of
from solver.store.customers import Changed, CustomerList
from solver.store.migrations import UNREADABLE
from solver.store.published import PublishedDay, PublishedStore
from solver.store.stored_tables import tables_from

LOOK_BACK = datetime.timedelta(days=91)
MOST_DAYS, FEWEST_DAYS = 10, 3  # of one customer's
_BATCH_MIN = 1.0  # taps closer than this say when the driver took out the phone
_SHARE_LONGER = 0.75  # of the days
_LEAST_GAIN_MIN, _LEAST_GAIN_SHARE = 2.0, 0.2


class Unloading(NamedTuple):
    planned_min: float
    taken_min: float


class BetterTime(NamedTuple):
    number: str  # of the customer
    name: str
    planned_min: float
    better_min: float
    taken_min: tuple[float, ...]  # on each day, the latest first


def better_times(store: PublishedStore, day: PublishedDay, customers: Mapping[str, Customer]) -> list[BetterTime]:
    """For these customers, from this day and those before it. The largest gain comes first."""
    dates: dict[str, dict[datetime.date, list[Unloading]]] = {number: defaultdict(list) for number in customers}
    wanting = set(customers)
    for earlier in store.days():
        date = earlier.clock.date
        if wanting and earlier.last_record and day.clock.date - LOOK_BACK <= date <= day.clock.date:
            for number, unloading in _unloadings(store.path.parent, earlier):
                if number in wanting:
                    dates[number][date].append(unloading)
            wanting = {number for number in wanting if len(dates[number]) < MOST_DAYS}
    offers = (_offer(number, customers[number], list(dates[number].values())) for number in customers)
    return sorted(filter(None, offers), key=lambda offer: offer.planned_min - offer.better_min)


def _offer(number: str, customer: Customer, days: Sequence[Sequence[Unloading]]) -> BetterTime | None:
    """A day counts once, and the figure is the median, so that one long wait does not become the rule."""
    if len(days) < FEWEST_DAYS:
        return None
    listed = parse_number(customer.get("service_min", "0"))
    planned = [max(listed, median(each.planned_min for each in visits)) for visits in days]
    taken = [median(each.taken_min for each in visits) for visits in days]
    longer = sum(map(_is_clearly_longer, taken, planned))
    better = round(median(taken))
    if longer < _SHARE_LONGER * len(days) or not _is_clearly_longer(better, planned[0]):
        return None
    return BetterTime(number, customer.get("name", ""), planned[0], better, tuple(taken))


def _is_clearly_longer(taken_min: float, planned_min: float) -> bool:
    """By chance alone, half of all visits take a little longer."""
    return taken_min - planned_min >= max(_LEAST_GAIN_MIN, _LEAST_GAIN_SHARE * planned_min)


def keep_better_times(offers: Collection[BetterTime]) -> Changed:
    """Write them to the customer list. `CustomerList.undo` takes that back."""
    cells = {offer.number: {"service_min": number_cell(offer.better_min)} for offer in offers}

    def changes_to(held: Mapping[str, Customer]) -> Changes:
        return {number: edited(customer, cells[number]) for number, customer in held.items()}

    return CustomerList().change(cells, changes_to)


@lru_cache(maxsize=256)
def _unloadings(folder: Path, day: PublishedDay) -> tuple[tuple[str, Unloading], ...]:
    """With each one's customer. It needs only the tables and the log, which is much quicker than opening the plan."""
    store = PublishedStore(folder)
    if (found := store.parts(day.id)) is None:
        return ()
    try:
        given = build_day(tables_from(found[1]["tables"]))
    except UNREADABLE:
        return ()
    by_vehicle = defaultdict(list)
    for event in standing_events(events_of(store.records(day.id))).values():
        by_vehicle[event.vehicle].append(event)
    return tuple(each for vehicle in given.vehicles for each in _timed_visits(given, vehicle, by_vehicle[vehicle.id]))


def _timed_visits(day: Day, vehicle: Vehicle, events: Sequence[Event]) -> Iterator[tuple[str, Unloading]]:
    """Where the driver tapped `arrived` and then `done`, with no other event in between or close by."""
    breaks = [event.time_min for event in events if event.kind is EventKind.BREAK]
    steps = [event for event in events if event.kind is not EventKind.BREAK]
    times = [-math.inf, *(event.time_min for event in steps), math.inf]
    for at in range(len(steps) - 1):
        arrived, done = steps[at], steps[at + 1]
        order = day.order_by_id.get(arrived.order)
        is_visit = (arrived.kind, done.kind, done.order) == (EventKind.ARRIVED, EventKind.DONE, arrived.order)
        if not (is_visit and arrived.tap and done.tap and order and order.customer_id):
            continue
        if any(times[index + 1] - times[index] < _BATCH_MIN for index in range(at, at + 3)):
            continue
        begins, ends = start_at(order, arrived.time_min), done.time_min
        rests = [rest for rest in breaks if arrived.time_min <= rest < ends]
        if rests and not vehicle.break_min:  # nothing says how long it was
            continue
        rest_min = sum(max(0.0, min(ends, rest + vehicle.break_min) - max(begins, rest)) for rest in rests)
        before = day.order_by_id.get(steps[at - 1].order) if at else None
        setup_min = 0.0 if before and before.place == order.place else order.setup_min
        taken_min = ends - begins - rest_min - setup_min
        may_hide_a_break = not breaks and taken_min - order.service_min >= vehicle.break_min
        if taken_min > 0 and not (may_hide_a_break and _at_break_time(vehicle, begins, ends)):
            yield order.customer_id, Unloading(order.service_min, taken_min)


def _at_break_time(vehicle: Vehicle, begins: float, ends: float) -> bool:
    by_the_clock = vehicle.has_breaks and vehicle.break_until < math.inf
    return by_the_clock and begins <= vehicle.break_until and vehicle.break_from <= ends
