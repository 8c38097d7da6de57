"""The flags that start from a plans file and lock parts of it."""

import argparse
from dataclasses import dataclass, replace
from pathlib import Path

from solver.cli.messages import say
from solver.dispatch.changes import driver_changes
from solver.dispatch.edits import without
from solver.dispatch.late import carry_over, fit_routes
from solver.dispatch.locks import by_vehicle, carry_locks, locks_at, locks_until, on_the_road
from solver.files.plan_records import PlanRecord
from solver.files.plans_file import PlansFile, read_plans
from solver.inputs.tables import parse_clock
from solver.model import Day, InputError, Lock, Plan, Problem, Route, Unserved, schedule_route
from solver.model.clock import clock_label


@dataclass(frozen=True)
class Start:
    problem: Problem  # with its locks
    plan: Plan | None = None  # to search from; with --fit, the plan to write
    record: PlanRecord | None = None  # as its file states it
    timed: Plan | None = None  # what is left of that plan today

    def changes(self, plan: Plan) -> list[str]:
        """A line for each driver whose day in `plan` is not the one in the file."""
        if self.record is None or self.timed is None:
            return []
        stated = {route.orders for route in self.record.routes}
        whole = tuple(schedule for schedule in self.timed.schedules if schedule.route.orders in stated)
        changes = driver_changes(replace(self.timed, schedules=whole), plan, self.record.routes)
        return [f"{change.vehicle}: {' '.join(change.news)}" for change in changes]


def add_start_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("starting from a plan")
    add = group.add_argument
    about = "a plans file; its locks, rush hours, margin and present time still hold, unless flags change them"
    add("--start-from", metavar="PLANS", type=Path, help=about)
    add("--plan", metavar="N", type=int, help="which of its plans (default: 1, the cheapest)")
    add("--lock", metavar="VEHICLE[:N]", action="append", help="keep its route, or its first N stops; may be repeated")
    add("--lock-until", metavar="HH:MM", help="lock every stop that a vehicle has set out for by this time")
    add("--now", metavar="HH:MM", help="the present time: nothing before it changes, and nothing new starts before it")
    add("--unlock", metavar="VEHICLE", action="append", help="release a lock that the file records; may be repeated")
    add("--fit", action="store_true", help="do not search: fit the changes in, and move no other order")


def start_from(args: argparse.Namespace, problem: Problem) -> Start:
    """The problem with its locks, and the file's plan carried over to it. What gave way goes to standard error."""
    if args.start_from is None:
        for flag in ("plan", "lock", "lock_until", "now", "unlock", "fit"):
            if getattr(args, flag) is not None and getattr(args, flag) is not False:
                raise InputError(f"--{flag.replace('_', '-')} needs --start-from PLANS.")
        return Start(problem)
    file, day = read_plans(args.start_from), problem.day
    record = file.record(1 if args.plan is None else args.plan)
    stated = [order for route in record.routes for order in route.orders]
    if stated and not any(order in day.order_by_id for order in stated):
        raise InputError(f"{args.start_from}: None of its orders is among today's. Is it the plan of another day?")

    problem = _under_terms_of(file, problem, args)
    locks, timed = by_vehicle(file.locks), _timed(replace(problem, now_min=file.now_min), record)
    for vehicle in args.unlock or ():
        if locks.pop(vehicle, None) is None:
            raise InputError(f"--unlock {vehicle}: {args.start_from} records no lock on that vehicle.")
    if args.lock_until is not None:
        locks = by_vehicle(locks_until(timed, _minute("--lock-until", args.lock_until), locks.values()))
    locks |= by_vehicle(_lock(word, problem, record, timed) for word in args.lock or ())

    kept, notes = carry_locks(locks.values(), day)
    problem = replace(problem, locks=locks_at(problem, timed, problem.now_min, kept) if problem.now_min else kept)
    plan = fit_routes(problem, record.routes, record.reasons) if args.fit else carry_over(problem, record.routes)
    if file.travel and file.travel != problem.travel.label:
        notes += (f"The plan's travel was {file.travel}, and today's is {problem.travel.label}: its times will move.",)
    if problem.now_min < file.now_min and file.locks:
        notes += (f"The plan was made at {clock_label(file.now_min)}. What it locked stays, unless you --unlock it.",)
    for note in (*notes, *(f"A locked route breaks a rule. {fault}" for fault in plan.faults)):
        say(f"Warning: {note}")
    return Start(problem, plan, record, timed)


def with_rush_hours(day: Day, file: PlansFile, args: argparse.Namespace) -> Day:
    """Those of the file, unless the flag is given."""
    return replace(day, rush_hours=file.rush_hours) if args.rush_hours is None else day


def _under_terms_of(file: PlansFile, problem: Problem, args: argparse.Namespace) -> Problem:
    day = with_rush_hours(problem.day, file, args)
    margin_min = file.margin_min if args.margin is None else args.margin
    now_min = file.now_min if args.now is None else _minute("--now", args.now)
    kept = {
        "rush hours": day.rush_hours != problem.day.rush_hours,
        f"margin of {margin_min:g} min": args.margin is None and margin_min,
        f"present time of {clock_label(now_min)}": args.now is None and now_min,
    }
    if terms := [term for term, is_kept in kept.items() if is_kept]:
        say(f"Kept from {file.source}: {', '.join(terms)}.")
    return replace(problem, day=day, margin_min=margin_min, now_min=now_min)


def _timed(problem: Problem, record: PlanRecord) -> Plan:
    """What is left of the file's plan on today's day, with the departures and breaks that the drivers were given."""
    day, schedules = problem.day, []
    for route in record.routes:
        left = without(route, (order for order in route.orders if order not in day.order_by_id))
        if left.orders and route.vehicle in day.vehicle_by_id:
            depart = record.departures.get(route.vehicle, route.left_at_min)
            given = replace(left, left_at_min=depart, fixed_breaks_min=record.breaks[route.vehicle])
            schedules.append(schedule_route(problem, given))
    unserved = tuple(Unserved.of(order, reason) for order, reason in record.reasons.items())
    return Plan(tuple(schedules), unserved, problem.time_measure)


def _lock(word: str, problem: Problem, record: PlanRecord, timed: Plan) -> Lock:
    routes: dict[str, Route] = {route.vehicle: route for route in record.routes if route.orders}
    vehicle, colon, stops = word.rpartition(":")
    if word in problem.day.vehicle_by_id or not colon:  # an id may hold a colon of its own
        vehicle, colon = word, ""
    if vehicle not in problem.day.vehicle_by_id:
        raise InputError(f"--lock {word}: There is no vehicle {vehicle} in the fleet.")
    if vehicle not in routes:
        raise InputError(f"--lock {word}: Vehicle {vehicle} has no route in that plan, so there is nothing to lock.")
    if not colon:
        return Lock(routes[vehicle])
    if not (stops.isascii() and stops.isdigit() and len(stops) < 9):
        raise InputError(f"--lock {word}: After the colon comes a number of stops, as in {vehicle}:3.")
    schedule = next((each for each in timed.schedules if each.vehicle.id == vehicle), None)
    if schedule is None:  # all its orders are cancelled
        return on_the_road(routes[vehicle], 0.0, int(stops))
    still_there = sum(order in problem.day.order_by_id for order in routes[vehicle].orders[: int(stops)])
    past_breaks = schedule.on_the_road(still_there).fixed_breaks_min
    return on_the_road(routes[vehicle], schedule.depart_min, int(stops), past_breaks)


def _minute(flag: str, text: str) -> float:
    try:
        return parse_clock(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from error
