"""Setting what happened on a published day against its plan. Only a record makes a stop done."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from solver.exports.handout import Handout, load_unit
from solver.exports.outcomes import has_stopped, waiting_orders
from solver.exports.report.results import (
    DayReport,
    LogEntry,
    Moment,
    OrderResult,
    Outcome,
    PlannedVisit,
    Source,
    VehicleResult,
)
from solver.model import Event, EventKind, Schedule, Stop, StopKind
from solver.model.events import OUTCOMES, standing_events
from solver.planner.filled_in import AS_PLANNED_NOTE, ESTIMATED_NOTE
from solver.planner.live.live_day import LiveDay
from solver.planner.live.watching import last_without, oddities
from solver.planner.records import records_of, uncorrected
from solver.store.dates import dated_title
from solver.store.published import PlannedRoute, Proof, Publication, PublishedStore
from solver.store.units import Units, saved_units

_SOURCES_BY_NOTE = {AS_PLANNED_NOTE: Source.AS_PLANNED, ESTIMATED_NOTE: Source.ESTIMATE}
_SECOND_MIN = 1 / 60
_PASSED_OVER = "Its vehicle came back with no word of it."
Events = Mapping[str, Sequence[Event]]  # those that stand, by order or by vehicle, the earliest first


def report_on(store: PublishedStore, live: LiveDay, now: float | None = None) -> DayReport:
    day = live.day
    return day_report(live, store.publications(day.id), store.proofs(day.id), saved_units(), is_over=day.is_over(now))


def day_report(
    live: LiveDay,
    publications: Sequence[Publication],
    proofs: Sequence[Proof] = (),
    units: Units | None = None,
    *,
    is_over: bool = True,
) -> DayReport:
    """It needs no store, so a simulated day has one too."""
    title = dated_title(live.day.name, live.day.clock.date)
    handout = Handout(live.problem, live.plan, title, load_unit(live.published.tables), units=units or Units())
    # The plan is the last one that knew of no record. What was added later counts from its own first publication.
    first = max((at for at, each in enumerate(publications) if not each.last_record), default=0)
    routes, visits = _first_planned(publications[first:])

    of_order, of_vehicle = defaultdict(list), defaultdict(list)
    for event in standing_events(live.problem.events).values():
        of_order[event.order].append(event)
        of_vehicle[event.vehicle].append(event)
    log = _log(live, publications, proofs)
    proofs_of: dict[str, list[Proof]] = defaultdict(list)
    for record, counts, _, own in log:
        # Undo brings a tap back as a copy, which has no proofs of its own.
        said = Event(record.time_min, record.vehicle, record.kind, record.order, record.note)
        proofs_of[record.order] += own if own and (counts or said in of_order[record.order]) else ()

    passed_over = _passed_over(live, publications, of_order)
    found = *_orders_of_the_day(handout, of_order, passed_over), *_cancelled(live, visits, of_order)
    orders = tuple(each._replace(planned=visits.get(each.id), proofs=tuple(proofs_of[each.id])) for each in found)
    vehicles = tuple(_vehicles(live, routes, orders, of_vehicle))
    in_the_log = {proof for entry in log for proof in entry.proofs}
    loose = tuple(proof for proof in proofs if proof not in in_the_log)
    return DayReport(live.day, handout, is_over, publications[first], orders, vehicles, log, loose)


def _first_planned(publications: Sequence[Publication]) -> tuple[dict[str, PlannedRoute], dict[str, PlannedVisit]]:
    routes: dict[str, PlannedRoute] = {}
    visits: dict[str, PlannedVisit] = {}
    for publication in publications:
        for vehicle, route in publication.routes.items():
            routes.setdefault(vehicle, route)
            for order, arrive_min, leave_min in zip(route.orders, route.arrivals_min, route.leavings_min, strict=True):
                visits.setdefault(order, PlannedVisit(vehicle, arrive_min, leave_min))
    return routes, visits


def _passed_over(live: LiveDay, publications: Sequence[Publication], events: Events) -> dict[str, str]:
    """By order, the vehicle whose driver tapped Back with no word of it. It may have been delivered all the same."""
    day = live.problem.day
    waiting = set(waiting_orders(day, live.plan))
    passed = {}
    for back in uncorrected(live.records):
        if back.kind is EventKind.BACK and not back.by_office and not has_stopped(live.problem, back.vehicle):
            told = last_without(publications, back).get(back.vehicle)
            for order in waiting.intersection(told.orders if told else ()):
                if all(event.kind is not EventKind.FAILED for tied in day.chain_of(order) for event in events[tied]):
                    passed[order] = back.vehicle
    return passed


def _orders_of_the_day(handout: Handout, events: Events, passed_over: Mapping[str, str]) -> Iterator[OrderResult]:
    for schedule in handout.plan.schedules:
        for stop in schedule.deliveries:
            if stop.order and not stop.order.stands_at:
                yield _visit(schedule.vehicle.id, stop, events[stop.order.id])
    for outcome, left_out in ((Outcome.UNSERVED, handout.unserved), (Outcome.SKIPPED, handout.skipped)):
        for order, reason in left_out:
            if vehicle := passed_over.get(order.id):
                yield OrderResult(order.id, order, Outcome.UNREPORTED, vehicle=vehicle, reason=_PASSED_OVER)
            else:
                yield OrderResult(order.id, order, outcome, reason=reason)


def _visit(vehicle: str, stop: Stop, events: Sequence[Event]) -> OrderResult:
    assert stop.order
    outcomes = [event for event in events if event.kind in OUTCOMES]
    result = OrderResult(stop.order.id, stop.order, Outcome.UNREPORTED, vehicle=vehicle)
    if stop.is_recorded:
        arrival = _moment(stop.arrive_min, [e for e in events if (e.vehicle, e.kind) == (vehicle, EventKind.ARRIVED)])
        result = result._replace(arrival=arrival, late_min=stop.late_min if arrival.is_reported else None)
    if not stop.has_outcome:
        return result._replace(reason=f"An earlier try failed. {outcomes[-1].note}".strip() if outcomes else "")
    event = next(each for each in reversed(outcomes) if each.vehicle == vehicle)
    departure = Moment(stop.leave_min, _source(event))
    late_min = stop.late_min if departure.is_reported else result.late_min
    return result._replace(outcome=Outcome(stop.state.value), departure=departure, late_min=late_min, reason=event.note)


def _cancelled(live: LiveDay, planned: Mapping[str, PlannedVisit], events: Events) -> Iterator[OrderResult]:
    """A driver who had not heard of it may have been there all the same."""
    tapped = (order for order, own in list(events.items()) if order and own)
    for order in dict.fromkeys([*planned, *tapped]):
        if order in live.problem.day.order_by_id:
            continue
        if last := next((event for event in reversed(events[order]) if event.kind in OUTCOMES), None):
            reason = f"It had been cancelled. {last.note}".strip()
            departure = Moment(last.time_min, _source(last))
            yield OrderResult(order, None, Outcome(last.kind.value), None, last.vehicle, None, departure, None, reason)
        else:
            yield OrderResult(order, None, Outcome.CANCELLED)


def _vehicles(
    live: LiveDay, planned: Mapping[str, PlannedRoute], orders: Sequence[OrderResult], events: Events
) -> Iterator[VehicleResult]:
    schedules = {schedule.vehicle.id: schedule for schedule in live.plan.schedules}
    orders_of = defaultdict(list)
    for order in orders:
        orders_of[order.vehicle].append(order)
    for name in dict.fromkeys([*planned, *schedules]):
        vehicle, past = live.problem.day.vehicle_by_id.get(name), live.problem.past_of.get(name)
        stopped = past is not None and past.stopped
        result = VehicleResult(name, vehicle.driver if vehicle else "", planned.get(name), tuple(orders_of[name]))
        if name in schedules and past and past.recorded and past.depart_min is not None:
            result = _driven(result, schedules[name], events[name])
        yield result._replace(stopped=stopped)


def _driven(result: VehicleResult, schedule: Schedule, events: Sequence[Event]) -> VehicleResult:
    left = _moment(schedule.depart_min, [event for event in events if event.kind is EventKind.LEFT])
    if not all(stop.has_outcome for stop in schedule.deliveries):
        return result._replace(left=left, km=sum(stop.km for stop in schedule.stops if stop.is_recorded))
    # After its last stop, it is taken to drive to its end. When it got there is known only if it says so.
    result = result._replace(left=left, km=schedule.km)
    if not schedule.stops or not (last := schedule.stops[-1]).has_outcome:
        return result
    end_min = last.leave_min if last.kind is StopKind.ORDER else last.arrive_min
    return result._replace(
        ended=_moment(end_min, events), cost=None if result.count(Outcome.UNREPORTED) else schedule.cost
    )


def _moment(minute: float, events: Sequence[Event]) -> Moment:
    """A time of the schedule is reported only if one of these events gives it."""
    event = next((each for each in reversed(events) if abs(each.time_min - minute) < _SECOND_MIN), None)
    return Moment(minute, _source(event) if event else Source.WORKED_OUT)


def _source(event: Event) -> Source:
    return Source.DRIVER if event.tap else _SOURCES_BY_NOTE.get(event.note, Source.OFFICE)


def _log(live: LiveDay, publications: Sequence[Publication], proofs: Sequence[Proof]) -> tuple[LogEntry, ...]:
    """Every record as it came in, with why it does not count or what is odd about it."""
    events = live.problem.events
    as_records = records_of(events)
    standing = {(as_records[number - 1].vehicle, as_records[number - 1].id) for number in standing_events(events)}
    kept = {record.number for record in uncorrected(live.records)}
    odd = {oddity.record.number: oddity.words for oddity in oddities(live, publications)}
    places = {(record.vehicle, record.id): place for place, record in enumerate(live.records, start=1)}
    proofs_of = defaultdict(list)
    for proof in proofs:
        proofs_of[proof.vehicle, proof.record].append(proof)

    entries = []
    for record in live.records:
        key = record.vehicle, record.id
        if record.kind is EventKind.MISTAKE:
            place = places.get((record.vehicle, record.corrects))
            remark = f"Takes back number {place}." if place else "Takes back an earlier event."
        elif record.number not in kept:
            remark = "Taken back."
        elif record.number in odd:
            remark = odd[record.number]
        elif key not in standing:
            remark = "Replaced by another report."
        else:
            remark = (
                "That order is cancelled." if record.order and record.order not in live.problem.day.order_by_id else ""
            )
        entries.append(LogEntry(record, key in standing, remark, tuple(proofs_of[key])))
    return tuple(entries)
