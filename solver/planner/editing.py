"""Commands that choose a plan, change it by hand, and lock it."""

from collections.abc import Callable, Collection
from dataclasses import replace

from solver.dispatch import fit_changes, lock_route
from solver.dispatch.edits import with_schedules
from solver.dispatch.locks import by_vehicle
from solver.model import InputError, Plan, Problem, Route, schedule_route
from solver.planner.kept_in import keeping_in, kept_in
from solver.planner.planner import Change
from solver.planner.updating import updated, updated_if_possible
from solver.store.work import DayWork, Edited

_CHOSE = "Chose another plan"


def shown(work: DayWork) -> tuple[Problem, Plan]:
    if work.problem is None or work.plan is None:
        raise InputError("There is no plan yet. Solve the day first.")
    return work.problem, work.plan


def choose(work: DayWork, place: int) -> Change:
    """A plan of the front. An edited plan is set aside, not lost."""
    if not work.front_is_open:
        raise InputError("The day has moved on since these plans were found. Plan the rest of it to get new ones.")
    work = replace(work, chosen=place, shows_front=work.edited is not None)
    # Vehicles that were kept in for another plan are free again.
    searched = kept_in(work.solved.problem.terms) if work.solved else []
    return Change(keeping_in(work, filter(searched.__contains__, kept_in(work.terms))), _CHOSE, repeats=True)


def show_edited(work: DayWork) -> Change:
    if work.edited and work.shows_front:
        work = keeping_in(work, kept_in(work.edited.problem.terms))
    return Change(replace(work, shows_front=False), _CHOSE, repeats=True)


def take_plan(work: DayWork, words: str, plan: Plan, problem: Problem | None = None) -> Change:
    """Show a plan of the shown one's problem, or of one that differs from it only in its margin and its locks."""
    source = work.source
    assert source and work.problem
    stops = {schedule.vehicle.id: schedule.stops for schedule in plan.schedules}
    for vehicle, past in work.problem.past_of.items():
        over = past.stops[: len(past.stops) - past.returning]
        if stops.get(vehicle, ())[: len(over)] != over:
            raise InputError(f"That plan does not agree with what vehicle {vehicle} has done today.")
    edited = Edited(problem or work.problem, plan, source.tables, source.travel)
    return Change(replace(work, edited=edited, shows_front=False), words)


def edit(work: DayWork, words: str, change: Callable[..., Plan], *arguments: object) -> Change:
    """Apply one of the edits of `solver.dispatch` to the shown plan."""
    return take_plan(work, words, change(*shown(work), *arguments))


def fit(work: DayWork) -> Change:
    """Take in what has changed, and give a place to the orders that have none. No other order changes vehicle."""
    work, _, notes, _ = updated(work)
    return edit(work, "Fitted the changes in", fit_changes)._replace(notes=notes)


def lock(work: DayWork, vehicle: str, stops: int | None = None) -> Change:
    problem, plan = shown(work)
    wanted = lock_route(plan, vehicle, stops)
    if wanted.is_spent(problem.past_of.get(vehicle)):
        raise InputError(
            f"That part of the day of vehicle {vehicle} has happened, so it stays as it is without a lock."
        )
    what = "the route" if stops is None else "1 stop" if stops == 1 else f"{stops} stops"
    locks = tuple(by_vehicle([*work.terms.locks, wanted]).values())
    return Change(work.with_terms(locks=locks), f"Locked {what} of {vehicle}")


def unlock(work: DayWork, vehicles: Collection[str]) -> Change:
    """What has happened stays: it is no lock."""
    words = f"Unlocked {next(iter(vehicles))}" if len(vehicles) == 1 else f"Unlocked {len(vehicles):,} vehicles"
    work = work.with_terms(locks=tuple(lock for lock in work.terms.locks if lock.route.vehicle not in vehicles))
    if not work.shows_edited:
        return Change(work, words)
    if work.has_begun:
        return updated_if_possible(work, words)
    problem, plan = shown(work)
    freed = (
        schedule_route(problem, Route(route.vehicle, route.trips)) for route in plan.routes if route.vehicle in vehicles
    )
    return take_plan(work, words, with_schedules(problem, plan, freed))


def mark_told(work: DayWork) -> Change:
    """Later changes are listed against the plan as it is now."""
    source, (_, plan) = work.source, shown(work)
    assert source
    return Change(
        replace(work, told=Edited(source.problem, plan, source.tables, source.travel)), "Marked the drivers as told"
    )
