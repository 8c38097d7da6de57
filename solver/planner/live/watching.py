"""What the dispatcher should know of a live day: progress, silence, stops at risk, and taps that do not fit."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from solver.analysis.risk.figures import FRAGILE_BELOW
from solver.analysis.risk.forecast import Forecast
from solver.exports.outcomes import has_stopped
from solver.model import Event, EventKind, Order, Schedule, Stop, StopState
from solver.model.calls import start_at
from solver.model.clock import clock_label
from solver.model.events import ABOUT_AN_ORDER, standing_events
from solver.planner.live.live_day import LiveDay
from solver.planner.records import overruled, uncorrected
from solver.store.published import PlannedRoute, Publication, Record

QUIET_AFTER_MIN = 20.0  # past the time when the driver should have had something to report
_OUT_OF_TOUCH_MIN = 60.0
_AHEAD_MIN = 10.0  # by which a tap's time may be later than its arrival


class VehicleProgress(NamedTuple):
    schedule: Schedule
    done: int
    failed: int
    to_do: int  # with the stops that are only taken to be done
    next_stop: Stop | None  # the first that is not reported as over
    heard_min: float | None  # the time of its last event
    behind_min: float  # how much later than published it ends; negative if earlier
    stopped: bool


class StopAtRisk(NamedTuple):
    order: Order
    vehicle: str
    forecast: Forecast


class Oddity(NamedTuple):
    record: Record
    words: str


def progress(live: LiveDay) -> list[VehicleProgress]:
    heard = {event.vehicle: event.time_min for event in standing_events(live.problem.events).values()}
    told_end = {each.vehicle.id: each.end_min for each in (live.published.plan or live.plan).schedules}
    rows = []
    for schedule in live.plan.schedules:
        vehicle, past = schedule.vehicle.id, live.problem.past_of.get(schedule.vehicle.id)
        states = [stop.state for stop in schedule.deliveries]
        ahead = [stop for stop in schedule.deliveries if not stop.has_outcome]
        counts = states.count(StopState.DONE), states.count(StopState.FAILED), len(ahead)
        behind_min = schedule.end_min - told_end.get(vehicle, schedule.end_min)
        stopped = past is not None and past.stopped
        rows.append(
            VehicleProgress(schedule, *counts, next(iter(ahead), None), heard.get(vehicle), behind_min, stopped)
        )
    return rows


def gone_quiet(live: LiveDay) -> dict[str, float]:
    """By vehicle, the time at which it should have finished its next stop, if that is well past."""
    quiet = {}
    for row in progress(live):
        if row.next_stop and (due_min := _due_min(live, row.schedule, row.next_stop)) < live.now_min - QUIET_AFTER_MIN:
            quiet[row.schedule.vehicle.id] = due_min
    return quiet


@lru_cache(maxsize=4)  # each customer's page asks
def still_coming(live: LiveDay) -> dict[str, tuple[str, Stop]]:
    """By order, the vehicle and the stop of each whose customer may be given a time.

    Not one whose time has passed with no report, or whose vehicle has stopped or is out of touch.
    """
    silent = _out_of_touch(live)
    return {
        stop.order.id: (vehicle, stop)
        for schedule in live.plan.schedules
        if (vehicle := schedule.vehicle.id) not in silent and not has_stopped(live.problem, vehicle)
        for stop in schedule.deliveries
        if stop.order and not (stop.is_over or stop.is_recorded)
    }


def _out_of_touch(live: LiveDay) -> frozenset[str]:
    """Vehicles that reported, and then fell silent for long. The plan holds them there, but they may be anywhere."""
    reported = {vehicle for vehicle, past in live.problem.past_of.items() if past.recorded}
    silent = (vehicle for vehicle, due_min in gone_quiet(live).items() if due_min < live.now_min - _OUT_OF_TOUCH_MIN)
    return frozenset(reported.intersection(silent))


def _due_min(live: LiveDay, schedule: Schedule, stop: Stop) -> float:
    """The schedule itself puts no unreported stop before the present time."""
    assert stop.order
    at = schedule.stops.index(stop)
    if stop.state is StopState.ASSUMED or not live.problem.past_of.get(schedule.vehicle.id):
        return stop.leave_min
    work_min = stop.setup_min + stop.order.service_min
    if stop.state is StopState.ARRIVED:
        return stop.start_min + work_min
    heard = sum(each.is_over for each in schedule.stops[:at])
    since = schedule.stops[heard - 1].leave_min if heard else schedule.depart_min
    for index, each in enumerate(schedule.stops[heard : at + 1], start=heard):
        since += each.drive_min + sum(rest.end_min - rest.start_min for rest in schedule.breaks if rest.stop == index)
        since = max(since + (0.0 if each.order else schedule.vehicle.reload_min), each.ready_min)
    return start_at(stop.order, since) + work_min


def stops_at_risk(live: LiveDay) -> list[StopAtRisk]:
    """Those still to come, the likeliest to be late first."""
    found = [
        StopAtRisk(stop.order, schedule.vehicle.id, live.forecasts[stop.order.id])
        for schedule in live.plan.schedules
        for stop in schedule.deliveries
        if stop.order and stop.order.id in live.forecasts and not stop.is_over
    ]
    risky = (each for each in found if each.forecast.on_time < FRAGILE_BELOW)
    return sorted(risky, key=lambda each: (each.forecast.on_time, each.order.closes_min))


def oddities(live: LiveDay, publications: Sequence[Publication]) -> Iterator[Oddity]:
    """Drivers' taps that are kept, but that the dispatcher should look at."""
    aside = {record.number for record in overruled(live.records)}
    for record in uncorrected(live.records):
        if record.by_office:
            continue
        said = Event(record.time_min, record.vehicle, record.kind, record.order)
        if record.number in aside:
            yield Oddity(record, f"{said}, but it had been delivered before. That delivery counts.")
        elif record.kind in ABOUT_AN_ORDER and (fate := _moved(live, publications, record)):
            yield Oddity(record, f"{said}, but that order had been {fate}.")
        elif record.kind is EventKind.STOPPED:
            yield Oddity(record, f"{said}. {record.note}".strip())
        elif 0 < (received := live.day.clock.minute_at(record.received_at)) < record.time_min - _AHEAD_MIN:
            yield Oddity(record, f"{said}, but this came in at {clock_label(received)}. The phone's clock is ahead.")


def last_without(publications: Sequence[Publication], record: Record) -> dict[str, PlannedRoute]:
    """The routes of the last plan that was made without knowing of this record."""
    return next((each.routes for each in reversed(publications) if each.last_record < record.number), {})


def _moved(live: LiveDay, publications: Sequence[Publication], record: Record) -> str:
    """Where its order was before it came in. Blank if on its own vehicle."""
    holders = [vehicle for vehicle, route in last_without(publications, record).items() if record.order in route.orders]
    if holders:
        return "" if record.vehicle in holders else f"moved to {holders[0]}"
    return "taken off its route" if record.order in live.problem.day.order_by_id else "cancelled"
