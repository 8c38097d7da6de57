"""Bringing a plan up to date: with the clock, the events, the locks and the tables. All re-planning starts here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.dispatch.carrying import carried, carry_locks
from solver.dispatch.edits import open_points
from solver.dispatch.past import day_with, pasts_at, settled_on
from solver.dispatch.past.doubts import doubts_about
from solver.model import Day, Event, InputError, Plan, Problem, Route, Schedule, Terms, Travel, Vehicle, schedule_route
from solver.model.events import standing_events
from solver.model.plan import assemble_plan
from solver.model.unserved import NotPlannedYet, Reason, TakenOff
from solver.planner.events import with_events, with_present_time
from solver.travel.source import travel_like

TravelFor = Callable[[Day], Travel]


class CaughtUp(NamedTuple):
    problem: Problem  # with what has happened, which no search or edit of it can change
    plan: Plan  # the same routes, timed from there. Orders that have lost their place are unserved
    notes: tuple[str, ...] = ()  # a sentence for each thing that had to give way


def catch_up(
    problem: Problem,
    plan: Plan,
    now_min: float | None = None,
    events: Iterable[Event] = (),
    *,
    day: Day | None = None,
    collect_from: Iterable[str] | None = None,
) -> CaughtUp:
    """The plan at a later time, after these further events, and on the `day` as it is now. See docs/interface.md."""
    day = day or problem.given_day or problem.day
    terms = with_events(problem.terms, events, [problem.day, day], problem)
    terms = terms if now_min is None else with_present_time(terms, now_min)
    terms = terms if collect_from is None else replace(terms, collect_from=tuple(collect_from))
    terms = replace(terms, locks=tuple(replace(lock, past=None) for lock in terms.locks))
    return caught_up(problem, plan, day, terms, lambda changed: travel_like(problem.travel, problem.day, changed))


def caught_up(
    before: Problem,
    driven: Plan,
    day: Day,
    terms: Terms,
    travel_for: TravelFor,
    *,
    routes: Sequence[Route] | None = None,
    as_planned: bool = True,
) -> CaughtUp:
    """`driven` is the plan that the drivers follow, and `before` its problem. `day` is as the tables give it now.

    Other `routes` can take over from the present time. Without `as_planned`, only what is recorded has happened.
    """
    if terms.now_min and day.geographic != before.day.geographic:
        raise InputError("The day has begun with other kinds of coordinates than these tables have. Start a new day.")
    known = _with_rows_named(before, driven, day, terms, travel_for)
    if before.pasts and known is before and (before.now_min, before.events) == (terms.now_min, terms.events):
        pasts = list(before.past_of.values())  # nothing has happened since
    else:
        pasts = pasts_at(before, driven, terms.now_min, terms.events, known)
    pasts = [past for past in pasts if as_planned or past.recorded]
    settled, notes = settled_on(day, pasts, driven.routes, terms.now_min, terms.collect_from, as_planned)
    whole = day_with(day, settled)
    unlocked = Problem.under(replace(terms, locks=()), whole, travel_for(whole), settled, day)
    locks, released = carry_locks(terms.locks, unlocked)
    problem = replace(unlocked, locks=locks)

    # A route that is merely late keeps its orders, and shows the rule that it breaks. So does one broken by hand.
    broken = {schedule.vehicle.id for schedule in driven.schedules if schedule.violations}
    routes = driven.routes if routes is None else routes
    days = (before.given_day or before.day, day), (before.day, whole)
    unchanged = {route.vehicle for route in routes if any(_has_same_rows(route, *pair) for pair in days)}
    # A stored timetable holds until its rows change or its vehicle reports.
    timed = unchanged - {past.vehicle.id for past in settled if past.recorded}
    routes = [route if route.vehicle in timed else replace(route, stated=None) for route in routes]
    schedules = carried(problem, routes, unchanged | broken)
    schedules = [_with_goods_regained(before, problem, schedule) for schedule in schedules]
    known_doubts = set(doubts_about(before))
    doubts = (doubt for doubt in doubts_about(problem) if doubt not in known_doubts)
    return CaughtUp(problem, assemble_plan(problem, schedules, _waiting(whole, driven)), (*notes, *released, *doubts))


def _has_same_rows(route: Route, then: Day, now: Day) -> bool:
    """Whether all that times it is the same. A plans file holds only the rows that its plans use."""

    def rows(day: Day) -> list[object]:
        if (vehicle := day.vehicle_by_id.get(route.vehicle)) is None:
            return []
        nodes = day.start_node(vehicle), day.reload_node(vehicle), day.end_node(vehicle)
        places = [node if node is None else day.places[node] for node in nodes]
        return [vehicle, places, day.rush_hours, *map(day.order_by_id.get, route.orders)]

    return rows(then) == rows(now)


def _with_rows_named(before: Problem, driven: Plan, day: Day, terms: Terms, travel_for: TravelFor) -> Problem:
    """An event may name an order or a vehicle that is newer than the plan."""
    old = before.day
    orders = {event.order for event in terms.events if event.order in day.order_by_id} - set(old.order_by_id)
    vehicles = {event.vehicle for event in terms.events if event.vehicle in day.vehicle_by_id} - set(old.vehicle_by_id)
    stand_ins = _stand_ins(old, driven, day, terms.events)
    if not (orders or vehicles or stand_ins):
        return before
    tied = {each for order in orders for each in day.chain_of(order)} - set(old.order_by_id)
    new_orders = (order for order in day.orders if order.id in tied)
    depots = (*old.depots, *(depot for depot in day.depots if depot.id not in old.depot_node))
    wider = replace(
        old,
        orders=(*old.orders, *(o if o.collect_at in tied else replace(o, collect_at="") for o in new_orders)),
        vehicles=(*old.vehicles, *(vehicle for vehicle in day.vehicles if vehicle.id in vehicles), *stand_ins),
        depots=depots,
    )
    if old.depot_node.keys() - wider.depot_node.keys():  # its one depot has become a table of them
        wider = replace(wider, waypoints=(*old.waypoints, *old.all_depots))
    return replace(before, day=wider, travel=travel_for(wider))


def _stand_ins(old: Day, driven: Plan, day: Day, events: Sequence[Event]) -> list[Vehicle]:
    """A driver with no signal may deliver after the vehicle's row has gone. It takes that of the order's new one."""
    gone = {event.vehicle for event in events} - old.vehicle_by_id.keys() - day.vehicle_by_id.keys()
    if not gone:
        return []
    holders = {order: schedule.vehicle for schedule in driven.schedules for order in schedule.route.orders}
    rows: dict[str, Vehicle] = {}
    for event in standing_events(events).values():
        if event.vehicle in gone and event.order in old.order_by_id:
            rows.setdefault(event.vehicle, holders.get(event.order, old.vehicles[0]))
    return [replace(row, id=name, group="", driver="", driver_phone="") for name, row in rows.items()]


def _with_goods_regained(before: Problem, problem: Problem, schedule: Schedule) -> Schedule:
    """An order that is to be tried again goes where it costs least, and so does the load of a vehicle that goes on."""
    vehicle = schedule.vehicle.id
    past, hold = problem.past_of.get(vehicle), problem.holds.get(vehicle)
    if not past or not hold or hold.lock:
        return schedule
    regained = [order for order in past.aboard if before.carrier_of.get(order) != vehicle]
    again = {site.id for site, stop in zip(past.sites, past.stops, strict=True) if not stop.order}
    # A route from a file still has a failed order in its old place.
    trips = tuple(tuple(o for o in trip if not (o in again and o in regained)) for trip in schedule.route.trips)
    if trips != schedule.route.trips:
        schedule = schedule_route(problem, replace(schedule.route, trips=trips))
    for name in regained:
        if name not in schedule.route.orders:
            order, points = problem.day.order_by_id[name], open_points(problem, schedule)
            if position := points.best(order):
                schedule = points.with_order(order, position)
    return schedule


def _waiting(day: Day, driven: Plan) -> dict[str, Reason]:
    """Reasons for orders that find themselves on no route. Those that a search left out are judged afresh."""
    causes = {entry.order: entry.cause for entry in driven.unserved}
    reasons = {order: causes.get(order, NotPlannedYet()) for order in day.order_by_id}
    return {order: cause for order, cause in reasons.items() if isinstance(cause, TakenOff | NotPlannedYet)}
