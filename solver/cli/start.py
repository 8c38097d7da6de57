"""The flags that start from a plans file: the present time, what has happened, and locks."""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from solver.cli.messages import say
from solver.cli.travel import TravelSource
from solver.dispatch.changes import driver_changes
from solver.dispatch.locks import by_vehicle, lock_first_stops, locks_until
from solver.files.plan_records import PlanRecord
from solver.files.plans_file import PlansFile, read_plans
from solver.inputs.reading.event_table import read_event_rows
from solver.inputs.tables import parse_clock
from solver.model import Day, Event, EventKind, Fault, InputError, Lock, Plan, Problem, Terms
from solver.model.clock import clock_label, clock_text
from solver.model.events import standing_events
from solver.model.wording import some_of
from solver.planner.catching_up import caught_up
from solver.planner.events import ImpossibleEvent, on_the_days_clock, with_events, with_present_time
from solver.planner.from_a_file import plan_as_given

_FLAGS = ("plan", "lock", "lock_until", "now", "events", "collect_from", "unlock", "fit")


@dataclass(frozen=True)
class Start:
    problem: Problem
    plan: Plan | None = None  # the file's, brought up to date
    record: PlanRecord | None = None  # as its file states it
    given: Plan | None = None  # as the drivers have it

    def changes(self, plan: Plan) -> list[str]:
        """A line for each driver whose day in `plan` is not the one in the file."""
        if self.record is None or self.given is None:
            return []
        stated = {route.orders for route in self.record.routes}
        whole = tuple(schedule for schedule in self.given.schedules if schedule.route.orders in stated)
        changes = driver_changes(replace(self.given, schedules=whole), plan, self.record.routes)
        return [f"{change.vehicle}: {' '.join(change.news)}" for change in changes]


def add_start_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("starting from a plan")
    add = group.add_argument
    about = "a plans file; its locks, events, rush hours, margin and present time still hold, unless flags change them"
    add("--start-from", metavar="PLANS", type=Path, help=about)
    add("--plan", metavar="N", type=int, help="which of its plans (default: 1, the cheapest)")
    add("--now", metavar="HH:MM", help="the present time: nothing before it changes, and nothing new starts before it")
    add("--events", metavar="FILE", type=Path, help="what has happened, in the columns time,vehicle,event,order,note")
    about = "collect this stopped vehicle's goods where it stands, rather than load them again; may be repeated"
    add("--collect-from", metavar="VEHICLE", action="append", help=about)
    add("--lock", metavar="VEHICLE[:N]", action="append", help="keep its route, or its first N stops; may be repeated")
    add("--lock-until", metavar="HH:MM", help="lock every stop that a vehicle has set out for by this time")
    add("--unlock", metavar="VEHICLE", action="append", help="release a lock that the file records; may be repeated")
    add("--fit", action="store_true", help="do not search: fit the changes in, and move no other order")


def start_from(args: argparse.Namespace, day: Day, travel: TravelSource) -> Start:
    """The problem, and the file's plan carried over to it. What gave way goes to standard error."""
    if args.start_from is None:
        for flag in _FLAGS:
            if getattr(args, flag) is not None and getattr(args, flag) is not False:
                raise InputError(f"--{flag.replace('_', '-')} needs --start-from PLANS.")
        return Start(Problem(day, travel.on(day), args.time_measure, margin_min=args.margin or 0.0))
    file = read_plans(args.start_from)
    record = file.record(1 if args.plan is None else args.plan)
    before, given = plan_as_given(file, record, day, travel.on_earlier)
    today = with_rush_hours(day, file, args)
    terms = _terms(args, file, today, before, given)
    terms = replace(terms, locks=_locks(args, file, record, today, before, given))
    _say_what_is_kept(args, file, terms, rush_hours=today.rush_hours != day.rush_hours)

    problem, plan, notes = caught_up(before, given, today, terms, travel.on)
    if file.travel and file.travel != problem.travel.label:
        notes += (f"The plan's travel was {file.travel}, and today's is {problem.travel.label}: its times will move.",)
    for note in (*notes, *_unknown_legs(file, record, problem, travel)):
        say(f"Warning: {note}")
    return Start(problem, plan, record, given)


def _unknown_legs(file: PlansFile, record: PlanRecord, problem: Problem, travel: TravelSource) -> Iterator[str]:
    """A vehicle may have driven to an order that is gone from the tables."""
    stated = (order for route in record.routes for order in route.orders)
    if file.day is None and problem.now_min and (gone := [o for o in stated if o not in problem.day.order_by_id]):
        yield f"{file.source} does not say where {some_of(gone)} stood, so the routes are timed with no drive to there."
    if matrix := travel.choice.matrix:
        for place in (place for place in problem.day.waypoints if place.id not in matrix.ids):
            yield f"A vehicle has driven to {place.id}, which the matrix lacks. Its distances are estimated."


def with_rush_hours(day: Day, file: PlansFile, args: argparse.Namespace) -> Day:
    """Those of the file, unless the flag is given."""
    return replace(day, rush_hours=file.rush_hours) if args.rush_hours is None else day


def _terms(args: argparse.Namespace, file: PlansFile, today: Day, before: Problem, given: Plan) -> Terms:
    margin_min = file.terms.margin_min if args.margin is None else args.margin
    terms = replace(file.terms, time_measure=args.time_measure, margin_min=margin_min)
    if args.events is not None:
        rows = read_event_rows(args.events)
        rows = {row: replace(e, time_min=on_the_days_clock(e.time_min, before, given)) for row, e in rows.items()}
        try:
            terms = with_events(terms, _unknown(rows, terms.events), [before.day, today], before)
        except ImpossibleEvent as error:
            row = next(row for row, event in rows.items() if event is error.event)
            raise InputError(Fault(error.cause, str(args.events), row, error.column)) from error
    if args.now is not None:
        try:
            terms = with_present_time(terms, _minute("--now", args.now, before, given))
        except InputError as error:
            raise InputError(str(error) if str(error).startswith("--now") else f"--now: {error}") from error
    stopped = {event.vehicle for event in standing_events(terms.events).values() if event.kind is EventKind.STOPPED}
    if unknown := [vehicle for vehicle in args.collect_from or () if vehicle not in stopped]:
        raise InputError(f"--collect-from {unknown[0]}: No event says that this vehicle has stopped.")
    return replace(terms, collect_from=tuple(dict.fromkeys((*terms.collect_from, *(args.collect_from or ())))))


def _unknown(rows: dict[int, Event], known: tuple[Event, ...]) -> list[Event]:
    """The table may be the whole day's, with the events that the plans file has already."""

    def key(event: Event) -> tuple[object, ...]:
        # To the second first, as a table has it.
        return round(round(event.time_min * 60) / 60), event.vehicle, event.kind, event.order

    left, new = Counter(map(key, known)), []
    for event in rows.values():
        left[key(event)] -= 1
        new += [event] if left[key(event)] < 0 else []
    return new


def _say_what_is_kept(args: argparse.Namespace, file: PlansFile, terms: Terms, rush_hours: bool) -> None:
    kept = {
        "rush hours": rush_hours,
        f"margin of {terms.margin_min:g} min": args.margin is None and terms.margin_min,
        f"present time of {clock_label(terms.now_min)}": args.now is None and terms.now_min == file.terms.now_min > 0,
    }
    if names := [name for name, is_kept in kept.items() if is_kept]:
        say(f"Kept from {file.source}: {', '.join(names)}.")
    if (measure := file.terms.time_measure) != terms.time_measure:
        say(f"{file.source} has the time measure {measure}. To keep it, give --time-measure {measure}.")
    if args.now is None and terms.now_min > file.terms.now_min:
        say(f"The present time is that of the last event, {clock_label(terms.now_min)}. To change that, give --now.")


def _locks(
    args: argparse.Namespace, file: PlansFile, record: PlanRecord, today: Day, before: Problem, given: Plan
) -> tuple[Lock, ...]:
    locks = by_vehicle(file.terms.locks)
    for vehicle in args.unlock or ():
        if locks.pop(vehicle, None) is None:
            if vehicle not in before.past_of:
                raise InputError(f"--unlock {vehicle}: {args.start_from} records no lock on that vehicle.")
            say(f"Warning: Vehicle {vehicle} is not locked. What it has done by the present time stays.")
    if args.lock_until is not None:
        locks = by_vehicle(locks_until(given, _minute("--lock-until", args.lock_until, before, given), locks.values()))
    wanted = (_lock(word, today, record, given) for word in args.lock or ())
    return tuple((locks | by_vehicle(filter(None, wanted))).values())


def _lock(word: str, today: Day, record: PlanRecord, given: Plan) -> Lock | None:
    """None if all the vehicle's orders are gone."""
    routes = {route.vehicle: route for route in record.routes if route.orders}
    vehicle, colon, stops = word.rpartition(":")
    if word in today.vehicle_by_id or word in routes or not colon:  # an id may hold a colon of its own
        vehicle, colon = word, ""
    if vehicle not in today.vehicle_by_id and vehicle not in routes:
        raise InputError(f"--lock {word}: There is no vehicle {vehicle} in the fleet.")
    if vehicle not in routes:
        raise InputError(f"--lock {word}: Vehicle {vehicle} has no route in that plan, so there is nothing to lock.")
    if not colon:
        return Lock(routes[vehicle])
    if not (stops.isascii() and stops.isdigit() and len(stops) < 9):
        raise InputError(f"--lock {word}: After the colon comes a number of stops, as in {vehicle}:3.")
    orders = routes[vehicle].orders
    if not 1 <= int(stops) <= len(orders):
        raise InputError(f"--lock {word}: Lock from 1 to {len(orders)} stops of vehicle {vehicle}, not {stops}.")
    schedule = next((each for each in given.schedules if each.vehicle.id == vehicle and each.route.orders), None)
    if schedule is None:
        return None
    return lock_first_stops(schedule, max(1, len(set(orders[: int(stops)]) & set(schedule.route.orders))))


def _minute(flag: str, text: str, problem: Problem, plan: Plan) -> float:
    try:
        typed = parse_clock(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from error
    if (minute := on_the_days_clock(typed, problem, plan)) != typed:
        say(f"Warning: {flag} {text} is taken as {clock_text(minute)}, on the next day, as the work runs that late.")
    return minute
