"""All that one driver's phone may know: the published route, and that vehicle's records.

The phone lays the records, and its own waiting taps, over the route. So this needs no live day.
"""

import hashlib
import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from msgspec import Struct

from solver.exports.dialling import dialled
from solver.exports.handout import Handout, load_unit
from solver.exports.itinerary import Halt, HaltKind, Visit, itinerary
from solver.exports.loading import goods_lists, is_on_loading_list
from solver.exports.navigation import directions
from solver.exports.wording import depot_name, doubt_text
from solver.model import EventKind, Order, Point, Schedule, Vehicle
from solver.model.events import OUTCOMES, standing_events
from solver.model.loads import Load, load_of, pickup_of
from solver.planner.filled_in import replaced_by_taps
from solver.planner.live.live_day import published_work
from solver.planner.records import events_of, uncorrected
from solver.store.published import ProofKind, PublishedDay, PublishedStore, Record

_DEPOT_CALLS = (HaltKind.START, HaltKind.LOAD, HaltKind.RELOAD, HaltKind.UNLOAD, HaltKind.RETURN)


class Goods(Struct, frozen=True, omit_defaults=True):
    order: str
    load: Load
    name: str = ""
    stretch: int = 0


class Step(Struct, frozen=True, omit_defaults=True):
    """A stop, a call at a depot, or a break. Times are minutes of the day."""

    id: str  # `order 17` or `reload 2`, which it keeps in a new publication
    kind: str  # "order", or a HaltKind
    stretch: int  # from one depot call to the next, from 0. A call has the one that it begins
    arrive: int
    leave: int
    name: str = ""
    address: str = ""
    directions: dict[str, str] = {}
    # Of an order:
    order: str = ""
    number: int = 0
    phone: str = ""
    dial: list[tuple[str, str]] = []  # as written, and as dialled
    notes: str = ""
    extras: list[tuple[str, str]] = []  # the firm's own columns
    windows: list[tuple[int | None, int | None]] = []
    not_after: int | None = None
    needs: list[str] = []
    load: Load | None = None  # to deliver
    from_depot: bool = False  # it is on the loading list
    ready: int | None = None
    collected_at: str = ""  # the order where its goods come aboard
    pickup: Load | None = None
    collect: Goods | None = None  # for another order
    rescue: bool = False  # it collects from a vehicle that has broken down
    doubtful_place: bool = False


class DriverRoute(Struct, frozen=True):
    driver: str = ""
    unit: str = ""
    break_min: float = 0.0
    steps: list[Step] = []
    strays: list[Goods] = []  # aboard, but not to be delivered


class Report(Struct, frozen=True):
    """A record that is neither taken back, nor a guess of the office's that a tap has replaced."""

    id: str
    event: EventKind
    order: str
    minute: float
    note: str
    by_office: bool


class DriverView(Struct, frozen=True):
    key: str  # names the route on the phone. It is no secret, and outlives a renewed link
    vehicle: str
    date: str
    version: int
    closed: bool
    now_ms: int  # since 1970
    now_min: float | None  # None until the day has a time zone: the first tap brings the phone's
    expires_ms: int
    route: DriverRoute
    reports: list[Report]
    taken_back: list[str]  # the ids of the other records
    served_by_others: list[str]
    office: list[tuple[str, str]]
    proofs: tuple[ProofKind, ...]
    proof_needed: bool


def driver_view(store: PublishedStore, day: PublishedDay, vehicle: str) -> DriverView:
    settings = store.settings()
    route = _route(store.path.parent, day._replace(last_record=0), vehicle, settings.country)
    orders = {step.order for step in route.steps if step.order}
    records = store.records_about(day.id, orders, vehicle)
    own = [record for record in records if record.vehicle == vehicle]
    standing = uncorrected(records)
    replaced = replaced_by_taps(standing)
    counted = (record for record in standing if record.vehicle == vehicle and record not in replaced)
    reports = [Report(r.id, r.kind, r.order, r.time_min, r.note, r.by_office) for r in counted]
    spent = {record.id for record in own if record.kind is not EventKind.MISTAKE} - {report.id for report in reports}
    now = time.time()  # last, as the phone sets its clock by it
    return DriverView(
        key=hashlib.sha256(repr((day.id, day.clock.date.isoformat(), vehicle)).encode()).hexdigest()[:20],
        vehicle=vehicle,
        date=day.clock.date.isoformat(),
        version=day.version,
        closed=day.closed_min is not None,
        now_ms=round(now * 1000),
        now_min=day.clock.minute_at(now) if day.clock.zone else None,
        expires_ms=round(day.expires_at * 1000),
        route=route,
        reports=reports,
        taken_back=sorted(spent),
        served_by_others=sorted(orders & _served_by_others(records, vehicle)),
        office=[*dialled(settings.office_phone, settings.country)],
        proofs=settings.proofs,
        proof_needed=settings.proof_needed and bool(settings.proofs),
    )


def _served_by_others(records: Sequence[Record], vehicle: str) -> set[str]:
    if all(record.vehicle == vehicle for record in records):
        return set()
    last = {event.order: event for event in standing_events(events_of(records)).values() if event.kind in OUTCOMES}
    return {order for order, event in last.items() if event.kind is EventKind.DONE and event.vehicle != vehicle}


@lru_cache(maxsize=1024)
def _route(folder: Path, day: PublishedDay, vehicle: str, country: str) -> DriverRoute:
    work = published_work(PublishedStore(folder), day)
    assert work.edited
    handout = Handout(work.edited.problem, work.edited.plan, load_unit=load_unit(work.tables))
    return driver_route(replace(handout, sheet_columns=work.sheet_columns, country=country), vehicle)


def driver_route(handout: Handout, vehicle: str) -> DriverRoute:
    schedule = next((each for each in handout.plan.schedules if each.vehicle.id == vehicle), None)
    if schedule is None:
        return DriverRoute()
    steps = []
    stretch_of_trip = {}
    counts = Counter[HaltKind]()
    for stretch, entry in _with_stretches(handout, schedule):
        if isinstance(entry, Visit):
            steps.append(_order_step(handout, schedule.vehicle, entry, stretch))
            continue
        counts[entry.kind] += 1
        name = f"{entry.kind} {counts[entry.kind]}"
        if entry.kind is HaltKind.BREAK:
            steps.append(Step(name, entry.kind.value, stretch, round(entry.arrive_min), round(entry.leave_min)))
        elif entry.kind in _DEPOT_CALLS:
            steps.append(_depot_step(handout, schedule.vehicle, entry, stretch, name))
            if entry.kind in (HaltKind.START, HaltKind.LOAD, HaltKind.RELOAD):
                stretch_of_trip[entry.trip + (entry.kind is HaltKind.RELOAD)] = stretch
    strays = [
        Goods(parcel.order, parcel.load, parcel.name, stretch_of_trip.get(trip.number, 0))
        for trip, parcels in goods_lists(handout.problem, schedule)
        for parcel in parcels
        if parcel.order not in schedule.route.orders
    ]
    return DriverRoute(schedule.vehicle.driver, handout.load_unit, schedule.vehicle.break_min, steps, strays)


def _with_stretches(handout: Handout, schedule: Schedule) -> Iterator[tuple[int, Visit | Halt]]:
    stretch = -1
    for entry in itinerary(handout.problem, schedule):
        stretch += isinstance(entry, Halt) and entry.kind in _DEPOT_CALLS
        yield stretch, entry


def _depot_step(handout: Handout, vehicle: Vehicle, halt: Halt, stretch: int, name: str) -> Step:
    depot = handout.day.depot_at(halt.node)
    return Step(
        id=name,
        kind=halt.kind.value,
        stretch=stretch,
        arrive=round(halt.arrive_min),
        leave=round(halt.leave_min),
        name=depot_name(handout.day, halt.node, ""),
        address=depot.address,
        directions=_directions(handout, vehicle, depot.place, depot.address),
    )


def _order_step(handout: Handout, vehicle: Vehicle, visit: Visit, stretch: int) -> Step:
    day, order = handout.day, visit.order
    receiver = day.receiver_of.get(order.id)
    from_depot = is_on_loading_list(day, order)
    doubtful = bool(doubt_text(order))
    return Step(
        id=f"order {order.id}",
        kind="order",
        stretch=stretch,
        arrive=round(visit.stop.arrive_min),
        leave=round(visit.stop.leave_min),
        name="" if order.stands_at else order.name,
        address=order.address,
        directions=_directions(handout, vehicle, None if doubtful and order.address else order.place, order.address),
        order=order.id,
        number=visit.number,
        phone=order.phone,
        dial=[*dialled(order.phone, handout.country)],
        notes=order.notes,
        extras=[(name, text) for name in handout.sheet_columns if (text := order.extra.get(name, "").strip())],
        windows=_windows(order),
        not_after=_limit(order.closes_min + order.max_late_min),
        needs=sorted(order.skills),
        load=load_of(order) if any(load_of(order)) else None,
        from_depot=from_depot,
        ready=_limit(order.ready_at),
        collected_at=order.collect_at,
        pickup=pickup_of(order) if any(pickup_of(order)) else None,
        collect=Goods(receiver.id, load_of(receiver), receiver.name) if receiver else None,
        rescue=bool(order.stands_at),
        doubtful_place=doubtful,
    )


def _directions(handout: Handout, vehicle: Vehicle, place: Point | None, address: str) -> dict[str, str]:
    return directions(place if handout.day.geographic else None, address, vehicle.profile == "bike")


def _windows(order: Order) -> list[tuple[int | None, int | None]]:
    first = _limit(order.window_start), _limit(order.window_end)
    second = _limit(order.window2_start), _limit(order.window2_end)
    return [window for window in (first, second) if window != (None, None)]


def _limit(minute: float) -> int | None:
    """None for the tables' ways to set no limit."""
    return round(minute) if 0 < minute < math.inf else None
