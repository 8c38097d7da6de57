"""Searching a day: what a search is given, and taking up what it finds."""

from contextlib import suppress
from dataclasses import dataclass, replace

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.dispatch.carrying import carry_locks, carry_over
from solver.model import InputError, Plan, Problem
from solver.planner.catching_up import caught_up
from solver.planner.choosing import balanced
from solver.planner.planner import Change
from solver.planner.updating import day_of, travel_for, updated_if_possible
from solver.store.work import DayWork, Edited, Solved
from solver.travel.monitor import NO_MONITOR, Monitor

SEARCHED = "Searched for new plans"


@dataclass(frozen=True)
class Search:
    """A search of a day's work as it stood when the search was asked for."""

    work: DayWork
    from_plan: bool = False  # it goes on from the shown plan. Once the day has begun, every search does
    as_planned: bool = True  # drivers who have reported nothing are following the shown plan

    @property
    def goes_on(self) -> bool:
        """Whether drivers may have the shown plan, so that the new ones are told as changes to it."""
        begun = self.work.has_begun and (self.as_planned or bool(self.work.terms.events))
        return self.work.plan is not None and (self.from_plan or begun or bool(self.work.terms.locks))

    @property
    def settings(self) -> SearchSettings:
        return self.work.settings

    def prepared(self, monitor: Monitor = NO_MONITOR) -> tuple[Problem, Plan | None]:
        """The problem and the plan to start from. Raises InputError if the tables have faults."""
        work, day = self.work, day_of(self.work.tables)
        # Not the shown plan's travel: a saved day's has only the legs of its plans.
        travel = travel_for(work, work.travel, monitor, reuse=False)
        source, plan = work.source, work.plan
        if source and plan and (work.has_begun or self.from_plan):
            problem, plan, _ = caught_up(source.problem, plan, day, work.terms, travel, as_planned=self.as_planned)
            return problem, carry_over(problem, plan.routes) if self.as_planned else None
        problem = Problem.under(replace(work.terms, locks=()), day, travel(day))
        if work.terms.events:  # the plan that they were about could not be opened
            nothing = Plan((), (), problem.time_measure)
            return caught_up(problem, nothing, day, work.terms, travel, as_planned=False).problem, None
        return replace(problem, locks=carry_locks(work.terms.locks, problem)[0]), None

    def solved(self, problem: Problem, result: Result) -> Solved:
        return Solved(problem, result, self.work.tables, self.work.travel, self.settings)


def take_front(work: DayWork, search: Search, solved: Solved, chosen: int | None = None) -> Change:
    """Show the balanced one of the new plans, or `chosen`. What has been recorded while the search ran outranks it."""
    chosen = balanced(solved.result.plans) if chosen is None else chosen
    told = told_now(work) if search.goes_on else None
    if work.terms.locks == search.work.terms.locks:
        work = work.with_terms(locks=solved.problem.locks)
    searched = replace(work, solved=solved, chosen=chosen, edited=None, shows_front=False, told=told)
    if not work.has_begun or work.is_abreast(solved.problem) or work.source is None or work.plan is None:
        return Change(searched, SEARCHED, _lost_margin(search.work))
    driven = replace(searched, edited=Edited(work.source.problem, work.plan, work.source.tables, work.source.travel))
    with suppress(InputError):
        return updated_if_possible(driven, SEARCHED, solved.result.plans[chosen].routes)
    return Change(driven, SEARCHED, ("The day moved on during the search, so its plans are not taken.",))


def _lost_margin(work: DayWork) -> tuple[str, ...]:
    lost = work.safety_margin_min
    return (f"They lack the {lost:g} min of margin that made your plan safer.",) if lost else ()


def told_now(work: DayWork) -> Edited | None:
    """The plan that the drivers have, in a form that outlasts the front."""
    if work.told or work.solved is None:
        return work.told
    return Edited(work.solved.problem, work.front[work.chosen], work.solved.tables, work.solved.travel)
