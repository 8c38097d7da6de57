"""Commands that move the clock and record what has happened."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model import Event, EventKind, InputError, Order, Past, Schedule, StopKind
from solver.model.clock import clock_label
from solver.model.events import ABOUT_AN_ORDER, standing_events
from solver.model.loads import TOLERANCE
from solver.model.stop import DEPOT_WORK
from solver.planner.editing import shown
from solver.planner.events import on_the_days_clock, with_events, with_present_time
from solver.planner.filled_in import AS_PLANNED_NOTE, ESTIMATED_NOTE
from solver.planner.planner import Change
from solver.planner.table_changes import with_lasting_ids
from solver.planner.updating import updated_if_possible
from solver.store.work import DayWork

_LOADINGS = (StopKind.LOAD, StopKind.RELOAD)


class Unreported(NamedTuple):
    """The orders that come before an event in the plan, and that have no event themselves."""

    as_planned: tuple[str, ...] = ()  # the plan has them done by then
    passed_over: tuple[str, ...] = ()  # it has them still to do


def clock_time(work: DayWork, minute: float) -> float:
    """A time of day that was typed. On a night shift it may be on the next day."""
    return on_the_days_clock(minute, work.problem, work.plan) if work.problem and work.plan else minute


def set_present_time(work: DayWork, now_min: float) -> Change:
    """0 for a day that has not begun. The plan has been driven up to then, where no event says otherwise."""
    terms = with_present_time(work.terms, now_min)
    if terms == work.terms:
        return Change(work)
    work = replace(work, terms=terms, tables=with_lasting_ids(work.tables) if now_min else work.tables)
    return updated_if_possible(
        work, f"Set the present time to {clock_label(now_min)}" if now_min else "Cleared the present time"
    )


def record(
    work: DayWork, event: Event, *, as_planned: bool = True, passed_over: bool = False, collect: bool = False
) -> Change:
    """Add an event, and time what follows from there.

    Once a vehicle has an event, only its events count. So `as_planned` and `passed_over` add events for those of
    `unreported`. With `collect`, the goods of a vehicle that stops are collected from it.
    """
    if event.time_min > work.terms.now_min:
        work = set_present_time(work, event.time_min).work
    events = [*_events_before(work, event, as_planned, passed_over), event]
    if event.kind is EventKind.STOPPED:
        work = _collecting(work, event.vehicle, collect)
    return _with(work, events, f"Recorded that {event}")


def take_back(work: DayWork, number: int) -> Change:
    """Put a mistake right. The event stays in the list, and a later one names it."""
    if (event := standing_events(work.terms.events).get(number)) is None:
        raise InputError("That event has been taken back already.")
    mistake = Event(work.terms.now_min, event.vehicle, EventKind.MISTAKE, event.order, corrects=number)
    return _with(work, [mistake], f"Took back that {event}")


def choose_goods_source(work: DayWork, vehicle: str, collect: bool) -> Change:
    """Whether a stopped vehicle's goods are collected from it, or go out from the depot again."""
    words = f"Chose to collect the goods from {vehicle}" if collect else f"Chose to load the goods of {vehicle} again"
    return updated_if_possible(_collecting(work, vehicle, collect), words)


def _collecting(work: DayWork, vehicle: str, collect: bool) -> DayWork:
    others = tuple(each for each in work.terms.collect_from if each != vehicle)
    return work.with_terms(collect_from=(*others, vehicle) if collect else others)


def _with(work: DayWork, events: Sequence[Event], words: str) -> Change:
    problem, _ = shown(work)
    return updated_if_possible(replace(work, terms=with_events(work.terms, events, [problem.day], problem)), words)


def unreported(work: DayWork, event: Event) -> Unreported:
    schedule = _schedule(work, event.vehicle)
    if schedule is None:
        return Unreported()
    assumed, passed = _stops_before(work, schedule, event)
    return Unreported(*(tuple(s.order.id for s in schedule.stops[span] if s.order) for span in (assumed, passed)))


def _schedule(work: DayWork, vehicle: str) -> Schedule | None:
    return next((each for each in shown(work)[1].schedules if each.vehicle.id == vehicle), None)


def _stops_before(work: DayWork, schedule: Schedule, event: Event) -> tuple[slice, slice]:
    """Among the schedule's stops, the two kinds of `Unreported`."""
    stops, past = schedule.stops, shown(work)[0].past_of.get(event.vehicle)
    recorded = past is not None and past.recorded
    if recorded:
        over = sum(stop.is_over for stop in stops)
    else:
        over = sum(stop.leave_min <= event.time_min + TOLERANCE for stop in stops)
    depots = [at for at, stop in enumerate(stops) if stop.kind in (*DEPOT_WORK, StopKind.END)]
    reached = [at for at in depots if not recorded and stops[at].arrive_min <= event.time_min + TOLERANCE]
    if event.kind in ABOUT_AN_ORDER:
        own = (at for at, stop in enumerate(stops) if stop.order and stop.order.id == event.order)
        until = next(own, over)
    elif event.kind is EventKind.LEFT:  # from its last reload, or else from its start
        until = max((at for at in reached if stops[at].kind in _LOADINGS), default=0)
    elif event.kind is EventKind.BACK:
        until = reached[-1] if reached else next((at for at in depots if at >= over), len(stops))
    else:
        until = 0 if event.kind is EventKind.RESUMED else over
    return slice(0, 0 if recorded else min(over, until)), slice(min(over, until), until)


def _events_before(work: DayWork, event: Event, as_planned: bool, passed_over: bool) -> list[Event]:
    schedule, past = _schedule(work, event.vehicle), shown(work)[0].past_of.get(event.vehicle)
    if schedule is None:
        return []
    assumed, passed = _stops_before(work, schedule, event)
    events = []
    # Its own `left`, or word that it is only now ready, says that it did not leave as planned.
    left_later = event.kind in (EventKind.LEFT, EventKind.RESUMED) and not (as_planned and assumed.stop)
    if (
        past
        and not past.recorded
        and past.depart_min is not None
        and past.depart_min <= event.time_min
        and not left_later
    ):
        events.append(Event(past.depart_min, event.vehicle, EventKind.LEFT, note=AS_PLANNED_NOTE))
        # A vehicle that stops, or rests, does so at the stop that it has reached.
        there = event.kind in (EventKind.STOPPED, EventKind.BREAK, EventKind.LEFT)
        planned = _as_planned(schedule, past, assumed.stop, there) if as_planned else ()
        events += [each for each in planned if each.time_min <= event.time_min + TOLERANCE]
    if passed_over and (orders := [stop.order.id for stop in schedule.stops[passed] if stop.order]):
        own = (each for each in standing_events(work.terms.events).values() if each.vehicle == event.vehicle)
        since = min(max((each.time_min for each in (*own, *events)), default=schedule.depart_min), event.time_min)
        for number, order in enumerate(orders, start=1):
            minute = since + (event.time_min - since) * number / (len(orders) + 1)
            events.append(Event(minute, event.vehicle, EventKind.DONE, order, ESTIMATED_NOTE))
    return [replace(each, time_min=min(each.time_min, event.time_min)) for each in events]


def _as_planned(schedule: Schedule, past: Past, count: int, reached_next: bool) -> Iterator[Event]:
    """What would have been recorded at the first `count` stops, and on the way to the next."""
    for index, (stop, site) in enumerate(zip(schedule.stops[: count + 1], past.sites, strict=False)):
        order = site.id if isinstance(site, Order) else ""
        times = [(rest.start_min, EventKind.BREAK) for rest in schedule.breaks if rest.stop == index]
        if index < count or reached_next:
            times += [(stop.arrive_min, EventKind.ARRIVED if order else EventKind.BACK)]
        if index < count and stop.kind in (StopKind.ORDER, *_LOADINGS):
            times += [(stop.leave_min, EventKind.DONE if order else EventKind.LEFT)]
        for minute, kind in sorted(times, key=lambda entry: entry[0]):
            yield Event(minute, schedule.vehicle.id, kind, order if kind in ABOUT_AN_ORDER else "", AS_PLANNED_NOTE)
