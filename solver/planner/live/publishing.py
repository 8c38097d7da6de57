"""Giving the shown plan to drivers and customers."""

from collections.abc import Iterator
from dataclasses import replace

from solver.model import Day, InputError, Order, Plan
from solver.model.clock import MINUTES_A_DAY
from solver.planner.editing import shown
from solver.planner.events import OVERRUN_MIN
from solver.planner.live.following import follow, live_for, share_events
from solver.planner.live.live_day import LiveDay
from solver.planner.planner import Change
from solver.planner.updating import keep_up
from solver.store.dates import date_text
from solver.store.published import DayClock, LinkKind, PlannedRoute, PublishedDay, PublishedStore
from solver.store.stored_form import stored
from solver.store.work import DayWork, Edited
from solver.travel.source import fetch_shapes

_NOT_FOR_DRIVERS = {"time measure", "margin"}  # of `DayWork.changes`


def publish(
    work: DayWork, store: PublishedStore, day_id: str, name: str, zone: str = "", now: float | None = None
) -> Change:
    """`day_id` and `name` are those of its saved day. With no `zone`, a day keeps the one that it has."""
    _refuse_another_dates_taps(work, store, day_id)
    before = live_for(store, day_id, work, now) if store.day(day_id) else None
    work, _, notes, _ = follow(work, before) if before else Change(work)
    work = keep_up(work).work
    given = as_published(work)
    problem, plan = shown(given)
    if before and before.records and work.date != before.day.clock.date:
        raise InputError(f"Drivers have reported on this day as {date_text(before.day.clock.date)}. Start a new day.")

    day = PublishedDay(day_id, name, DayClock(work.date, zone), 1, _ends_min(plan))
    if before:
        clock, ends_min = day.clock._replace(zone=zone or before.day.clock.zone), max(day.ends_min, before.day.ends_min)
        day = before.day._replace(name=name, clock=clock, version=before.day.version + 1, ends_min=ends_min)
    fetch_shapes(problem.travel, [plan])
    withdrawn = _outdated_links(store, before, given) if before else []
    store.publish(day, stored(given).parts, planned_routes(plan), _links(problem.day, plan), withdrawn)
    share_events(store, day_id, work)
    return Change(replace(work, told=given.edited, published=day.version), notes=notes)


def as_published(work: DayWork) -> DayWork:
    """A day with just the shown plan. Raises InputError if that is out of date."""
    problem, plan = shown(work)
    if changed := [name for name in work.changes if name not in _NOT_FOR_DRIVERS]:
        raise InputError(f"The plan does not follow the changes to the {' and '.join(changed)}. Fit them in, or solve.")
    only = Edited(problem, plan, work.tables, work.travel)
    return replace(work, terms=problem.terms, solved=None, chosen=0, edited=only, shows_front=False, told=None)


def planned_routes(plan: Plan) -> dict[str, PlannedRoute]:
    return {
        schedule.vehicle.id: PlannedRoute(
            schedule.route.orders,
            tuple(float(stop.arrive_min) for stop in schedule.deliveries),
            float(schedule.depart_min),
            float(schedule.end_min),
            float(schedule.km),
            float(schedule.cost),
            leavings_min=tuple(float(stop.leave_min) for stop in schedule.deliveries),
        )
        for schedule in plan.schedules
    }


def _refuse_another_dates_taps(work: DayWork, store: PublishedStore, day_id: str) -> None:
    """A copy of a day, or a plans file, brings its taps along. On another date they would pass for deliveries."""
    own = {(record.vehicle, record.id) for record in store.records(day_id)}
    brought = next((event for event in work.terms.events if event.tap and (event.vehicle, event.tap) not in own), None)
    if brought is None:
        return
    for day in store.days():
        records = store.records(day.id, brought.vehicle) if day.clock.date != work.date else []
        if any((record.id, record.time_min) == (brought.tap, brought.time_min) for record in records):
            raise InputError(f"This plan holds what drivers reported on {date_text(day.clock.date)}. Start a new day.")


def _ends_min(plan: Plan) -> float:
    return float(max(MINUTES_A_DAY, *(schedule.end_min + OVERRUN_MIN for schedule in plan.schedules), 0))


def _links(day: Day, plan: Plan) -> Iterator[tuple[LinkKind, str]]:
    yield from (("vehicle", schedule.vehicle.id) for schedule in plan.schedules)
    yield from (("order", order.id) for order in day.orders if not order.stands_at)


def _outdated_links(store: PublishedStore, before: LiveDay, given: DayWork) -> list[tuple[LinkKind, str]]:
    """A link must not come to show another day, or the order of another customer that has taken over its id."""
    links = [(link.kind, link.subject) for link in store.links(before.day.id)]
    if given.date != before.day.clock.date:
        return links
    then, now = before.problem.day.order_by_id, shown(given)[0].day.order_by_id
    orders = (order for kind, order in links if kind == "order" and order in now)
    return [("order", order) for order in orders if order not in then or is_another(then[order], now[order])]


def is_another(then: Order, now: Order, *, in_doubt: bool = False) -> bool:
    """One detail may have been put right, but two make somebody else. `in_doubt` answers if its only one changes."""
    if then.customer_id and now.customer_id:
        return then.customer_id != now.customer_id
    details = [((then.place, then.address), (now.place, now.address)), (then.name, now.name), (then.phone, now.phone)]
    changed = [old != new for old, new in details if old and new]
    return sum(changed) >= 2 or (in_doubt and all(changed))
