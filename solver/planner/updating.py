"""Bringing a day's shown plan up to date with its tables, its clock and its events."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from solver.inputs.tables import DayTables, Report, check_tables
from solver.model import Day, InputError, Route, Travel
from solver.planner.catching_up import CaughtUp, TravelFor, caught_up
from solver.planner.planner import Change
from solver.store.work import DayWork, Edited
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.source import TravelChoice, build_travel, serves


@lru_cache(maxsize=8)
def report_of(tables: DayTables) -> Report:
    """The faults and warnings of the tables, and their day if there are no faults."""
    return check_tables(tables.without_origin())


def day_of(tables: DayTables) -> Day:
    report = report_of(tables)
    if report.day is None:
        raise InputError(report.faults)
    return report.day


def travel_for(work: DayWork, choice: TravelChoice, monitor: Monitor = NO_MONITOR, *, reuse: bool = True) -> TravelFor:
    """The shown plan's own travel serves while no place or profile is new, so most changes ask no road engine."""

    def travel(day: Day) -> Travel:
        source = work.source
        if reuse and source and source.travel == choice and serves(source.problem.travel, source.problem.day, day):
            return source.problem.travel
        return build_travel(day, choice, monitor.on_progress, monitor.stop)

    return travel


def updated(work: DayWork) -> Change:
    """Raises InputError if the tables have faults or their distances cannot be had."""
    return _on(work, work.tables, work.travel)


def updated_if_possible(
    work: DayWork, words: str = "", routes: Sequence[Route] | None = None, driven: Edited | None = None
) -> Change:
    """What has happened is taken in whatever state the tables are in. If need be, the plan stays on its own tables.

    `routes` take over from the present time. Until then drivers followed `driven`, or else the shown plan.
    """
    if work.source is None:
        return Change(work, words)
    if (work.tables, work.travel) != (work.source.tables, work.source.travel):
        with suppress(InputError):
            return _on(work, work.tables, work.travel, words, routes, driven)
    return _on(work, work.source.tables, work.source.travel, words, routes, driven)


def keep_up(work: DayWork) -> Change:
    """Once the day has begun, the shown plan follows the tables, so that no sheet shows work that is off."""
    if not work.has_begun or work.source is None or work.plan is None:
        return Change(work)
    # Earlier releases held the past in locks.
    unseen_past = not work.source.problem.pasts and any(route.left_at_min is not None for route in work.plan.routes)
    if unseen_past and any(schedule.depart_min < work.terms.now_min for schedule in work.plan.schedules):
        return updated_if_possible(work)
    if not work.is_abreast(work.source.problem):
        return updated_if_possible(work)
    return updated(work) if set(work.changes) - {"margin"} else Change(work)


def _on(
    work: DayWork,
    tables: DayTables,
    travel: TravelChoice,
    words: str = "",
    routes: Sequence[Route] | None = None,
    driven: Edited | None = None,
) -> Change:
    if work.source is None or work.plan is None:
        return Change(work, words)
    before = work.source.problem
    # A plan that was made safer has a margin of its own.
    terms = replace(work.terms, margin_min=before.margin_min) if work.shows_edited else work.terms
    before, plan = (driven.problem, driven.plan) if driven else (before, work.plan)
    result = caught_up(before, plan, day_of(tables), terms, travel_for(work, travel), routes=routes)
    return Change(_showing(work, result, tables, travel), words, result.notes)


def _showing(work: DayWork, result: CaughtUp, tables: DayTables, travel: TravelChoice) -> DayWork:
    work = work.with_terms(locks=result.problem.locks)
    solved = work.solved
    if solved and (solved.tables, solved.travel, solved.problem.pasts) == (tables, travel, result.problem.pasts):
        unchanged = replace(solved.problem.terms, locks=result.problem.locks) == result.problem.terms
        if unchanged and result.plan.routes == work.front[work.chosen].routes:  # as when the clock is cleared again
            return replace(work, edited=None, shows_front=False)
    return replace(work, edited=Edited(result.problem, result.plan, tables, travel), shows_front=False)
