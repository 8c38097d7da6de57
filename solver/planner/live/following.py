"""The dispatcher's draft of a published day. It takes in what happens, and keeps the edits that are not published."""

from dataclasses import replace

from solver.dispatch.changes import DriverChange, assignments, driver_changes
from solver.dispatch.exchanges import exchange_groups, mixed
from solver.model import Plan, Route
from solver.model.wording import some_of
from solver.planner.history import History
from solver.planner.late_changes import TOOK_A_FILE
from solver.planner.live.live_day import LiveDay, live_day
from solver.planner.planner import Change
from solver.planner.records import records_of
from solver.planner.updating import updated_if_possible
from solver.store.published import PublishedStore
from solver.store.work import DayWork


def share_events(store: PublishedStore, day_id: str, work: DayWork) -> None:
    """What the office records is a fact, so it reaches the log with no publication."""
    if work.terms.events and store.day(day_id):
        known = {(record.vehicle, record.id) for record in store.records(day_id)}
        if new := [each for each in records_of(work.terms.events) if (each.vehicle, each.id) not in known]:
            store.add_records(day_id, new)


def live_for(store: PublishedStore, day_id: str, work: DayWork, now: float | None = None) -> LiveDay:
    """The day for this draft to follow: with the draft's own events, and no earlier than a time that it has set."""
    share_events(store, day_id, work)
    # A time that it has only taken over may be that of a wrong tap, which has been taken back since.
    is_own = work.told is None or work.told.problem.now_min != work.terms.now_min
    return live_day(store, day_id, now=now, not_before_min=work.terms.now_min if is_own else 0.0)


def follow(work: DayWork, live: LiveDay) -> Change:
    """It is no step of its own. Until somebody reports, the clock stays, so another plan can still be chosen."""
    same_publication = work.published == live.day.version and work.told is not None
    if not live.records:
        told = replace(work, told=live.published.edited, published=live.day.version)
        return Change(work if same_publication else told)
    is_current = work.told is not None and work.is_abreast(work.told.problem) and work.is_abreast(live.problem)
    if same_publication and is_current and work.terms.events == live.problem.events:
        return Change(work)

    terms = replace(work.terms, events=live.problem.events, now_min=live.now_min)
    moved_on = replace(work, terms=terms, told=live.present, published=live.day.version)
    if (draft := work.plan) is None:
        return Change(replace(moved_on, edited=live.present, shows_front=False))
    # What a vehicle has loaded and driven follows from the published plan, whatever the draft says.
    driven = replace(live.present, plan=replace(live.plan, unserved=draft.unserved))
    edited = _edited_vehicles(work.told.plan if work.told and same_publication else live.plan, draft)
    routes = mixed(live.plan.routes, draft.routes, edited)
    change = updated_if_possible(moved_on, routes=routes, driven=driven)
    if overtaken := _overtaken(live.plan, routes, change.work):
        change = updated_if_possible(moved_on, routes=mixed(routes, live.plan.routes, overtaken), driven=driven)
        why = f"The day has overtaken your changes to {some_of(sorted(overtaken))}, so they are as published again."
        return change._replace(notes=(*change.notes, why))
    return change


def _edited_vehicles(told: Plan, draft: Plan) -> set[str]:
    """Those with other trips or another departure than they were told."""
    departures = {schedule.vehicle.id: round(schedule.depart_min) for schedule in told.schedules}
    retimed = (s.vehicle.id for s in draft.schedules if departures.get(s.vehicle.id) != round(s.depart_min))
    return set(retimed).union(*exchange_groups(told.routes, draft.routes))


def _overtaken(published: Plan, routes: list[Route], work: DayWork) -> set[str]:
    """The vehicles whose exchange of orders can no longer be made, as when one has left with the published load."""
    assert work.plan
    wanted, has = {order for route in routes for order in route.orders}, assignments(published)
    losers = {has.get(entry.order) for entry in work.plan.unserved if entry.order in wanted}
    return set().union(*(group for group in exchange_groups(published.routes, routes) if group & losers))


def unpublished_changes(work: DayWork) -> list[DriverChange]:
    """What publishing a draft that has followed its day would tell each driver."""
    return driver_changes(work.told.plan, work.plan) if work.told and work.plan else []


def has_draft(work: DayWork, live: LiveDay) -> bool:
    """Whether a draft that has followed this day differs from what is published."""
    published = live.published
    inputs = [(each.tables, each.travel, each.date, each.sheet_columns) for each in (work, published)]
    turned_back = work.terms.now_min < published.terms.now_min  # the live day is never earlier than its publication
    return inputs[0] != inputs[1] or turned_back or bool(unpublished_changes(work))


def drop_draft(work: DayWork, live: LiveDay) -> Change:
    """Back to the published tables and routes."""
    published = live.published
    told = live.present if live.records else published.edited
    assert told
    back = replace(work, tables=published.tables, travel=published.travel, terms=told.problem.terms)
    back = replace(back, edited=told, shows_front=False, told=told, published=live.day.version)
    return Change(replace(back, date=published.date, sheet_columns=published.sheet_columns), "Dropped the draft")


def drop_uploaded_orders(work: DayWork, history: History[DayWork], live: LiveDay) -> Change:
    """Back to the draft as it was before its first upload of orders, or else to what is published.

    Not by Undo, which would also take back what has been recorded since.
    """
    draft = None
    for before, words, after in history.steps_back():
        if before.published != live.day.version or after.tables.order_table == live.published.tables.order_table:
            break
        if words == TOOK_A_FILE and before.tables.order_table != after.tables.order_table:
            draft = before
    return follow(draft, live) if draft else drop_draft(work, live)
