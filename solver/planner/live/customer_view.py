"""All that one customer may know: how their order stands, and when it is likely to come."""

import datetime
from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from solver.model import Day, Event, EventKind, Order, Stop
from solver.model.events import standing_events
from solver.model.loads import load_of, taken_on
from solver.model.parts import split_from
from solver.planner.filled_in import AS_PLANNED_NOTE, ESTIMATED_NOTE
from solver.planner.live.live_day import LiveDay, published_work
from solver.planner.live.watching import still_coming
from solver.planner.records import events_of
from solver.store.published import PublishedDay, PublishedStore


class Status(StrEnum):
    PLANNED = "planned"
    ON_ITS_WAY = "on_its_way"
    ARRIVED = "arrived"
    DELIVERED = "delivered"
    FAILED = "failed"
    NOT_PLANNED = "not_planned"
    CANCELLED = "cancelled"
    IN_PARTS = "in_parts"  # it has been split since its link was given out
    NO_WORD = "no_word"


_REPORTED = {EventKind.ARRIVED: Status.ARRIVED, EventKind.DONE: Status.DELIVERED, EventKind.FAILED: Status.FAILED}
_MOVES_ON = (*_REPORTED, EventKind.LEFT, EventKind.BACK, EventKind.STOPPED)


class Span(NamedTuple):
    begins: datetime.datetime
    ends: datetime.datetime
    chance: float


class CustomerView(NamedTuple):
    firm: str
    order: str
    date: datetime.date
    status: Status
    only_collects: bool
    as_of: datetime.datetime
    reported_at: datetime.datetime | None = None
    span: Span | None = None


def customer_view(
    store: PublishedStore, day: PublishedDay, order: str, live: Callable[[], LiveDay], now: float
) -> CustomerView:
    """A driver's report on this order shows at once. `live` is asked only for the span, and may be seconds old."""
    published = published_work(store, day).edited
    assert published
    row = published.problem.day.order_by_id.get(order)
    view = CustomerView(
        firm=store.settings().firm,
        order=order,
        date=day.clock.date,
        status=Status.NO_WORD,
        only_collects=row is not None and _only_collects(published.problem.day, row),
        as_of=datetime.datetime.fromtimestamp(now, day.clock.tzinfo),
    )
    if event := _last_report(store, day, order):
        is_guess = not event.tap and event.note in (AS_PLANNED_NOTE, ESTIMATED_NOTE)
        reported_at = None if is_guess else day.clock.moment_at(event.time_min)
        return view._replace(status=_REPORTED[event.kind], reported_at=reported_at)
    if row is None:
        is_split = any(split_from(each) == order for each in published.problem.day.orders)
        return view._replace(status=Status.IN_PARTS if is_split else Status.CANCELLED)
    if any(entry.order == order for entry in published.plan.unserved):
        return view._replace(status=Status.NOT_PLANNED)
    if day.closed_min is not None:
        return view
    recent = live()
    if (coming := still_coming(recent).get(order)) is None:
        return view
    status, forecast = Status.ON_ITS_WAY if _is_on_its_way(recent, *coming) else Status.PLANNED, recent.forecasts[order]
    span = Span(day.clock.moment_at(forecast.from_min), day.clock.moment_at(forecast.until_min), forecast.chance)
    return view._replace(status=status, span=span)


def _only_collects(day: Day, order: Order) -> bool:
    return any(taken_on(day, order)) and not any(load_of(order))


def _last_report(store: PublishedStore, day: PublishedDay, order: str) -> Event | None:
    """None if it is to be tried again, or if the driver arrived and went on with no word."""
    last = None
    for event in standing_events(events_of(store.records_about(day.id, [order]))).values():
        if event.order == order and event.kind in _REPORTED:
            last = event
        elif last and _outdates(event, last):
            last = None
    return last


def _outdates(event: Event, report: Event) -> bool:
    if report.kind is EventKind.FAILED:
        return event.kind is EventKind.RETRY and event.order == report.order
    return report.kind is EventKind.ARRIVED and event.vehicle == report.vehicle and event.kind in _MOVES_ON


def _is_on_its_way(live: LiveDay, vehicle: str, stop: Stop) -> bool:
    past = live.problem.past_of.get(vehicle)
    if not (past and past.recorded and past.depart_min is not None):
        return False
    return not past.to_load and stop.trip < len(past.trips)
