"""Questions about a day, and commands that take up their answers.

A question is asked of the day that the front was searched for. So the same routes cost the same in the answer and on
the front, whatever has been done to the shown plan.
"""

from dataclasses import replace

from solver.model import Plan, Problem
from solver.planner.editing import choose, shown, take_plan
from solver.planner.kept_in import keeping_in
from solver.planner.planner import Change
from solver.store.work import DayWork


def question_of(work: DayWork) -> Problem:
    """The shown plan's problem with the whole fleet, and without the margin that made the plan safer."""
    problem = shown(work)[0]
    locks = tuple(lock for lock in problem.locks if lock.route.orders)
    return replace(problem, locks=locks, margin_min=problem.margin_min - work.safety_margin_min)


def is_same_question(one: Problem, other: Problem) -> bool:
    return one.day is other.day and one.travel is other.travel and one.terms == other.terms


def take_answer(work: DayWork, words: str, plan: Plan) -> Change:
    """Show a plan of `question_of`."""
    question = question_of(work)
    return take_plan(keeping_in(work, ()), words, plan, question)


def take_fleet_size(work: DayWork, plan: Plan) -> Change:
    """The other vehicles are kept in, so that no later search, fit or edit sends one out."""
    question, used = question_of(work), {schedule.vehicle.id for schedule in plan.schedules}
    words = f"Planned with {len(used):,} vehicle{'s' * (len(used) != 1)}"
    idle = [vehicle for vehicle in question.day.vehicle_by_id if vehicle not in used]
    if (place := next((place for place, other in enumerate(work.front) if other is plan), None)) is not None:
        return Change(keeping_in(choose(work, place).work, idle), words)
    work = keeping_in(work, idle)
    return take_plan(work, words, plan, work.under_locks(question))
