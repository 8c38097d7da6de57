"""Answers to what-if questions: the margin that they are priced with, and vehicles that stay in."""

from dataclasses import replace

import pytest

from solver.algorithms.progress import Result
from solver.analysis.risk import SPREADS, make_safer
from solver.inputs.tables import tables_of
from solver.model import Order, price_plan
from solver.planner import editing, late_changes, what_if
from solver.planner.kept_in import kept_in
from solver.planner.planner import Planner
from solver.store.work import DayWork, Solved
from tests.days import problem_of, van
from tests.dispatch.plans import plan_of
from tests.planner.days import SETTINGS, it_is, plan_the_rest, restarted


def two_sides():
    """A second van would save lateness, time and money."""
    orders = [
        Order("a", (20, 0), 4, 10, 480, 520),
        Order("b", (-20, 0), 4, 10, 480, 520),
        Order("c", (-20, 5), 1, 10, 700, 720),
    ]
    problem = problem_of(
        orders, [van(name, shift_start=420, cost_per_hour=6, late_cost_per_min=9) for name in ("red", "blue")]
    )
    work = DayWork(tables_of(problem.day), SETTINGS)
    solved = Solved(problem, Result((plan_of(problem, red="a", blue="bc"),)), work.tables, work.travel, SETTINGS)
    return Planner(replace(work, solved=solved))


def with_one_van():
    planner = two_sides()
    planner.do(what_if.take_fleet_size, plan_of(what_if.question_of(planner.work), red="abc"))
    return planner


def made_safer(planner):
    if found := make_safer(planner.work.problem, planner.work.plan, SPREADS["usual"], SETTINGS):
        planner.do(editing.take_plan, "Made the plan safer", found.plan, found.problem)


def fitted(planner):
    planner.do(late_changes.add_order, {"id": "big", "x": "1", "y": "1", "demand": "9"})
    planner.do(editing.fit)


def planned_later(planner):
    it_is(planner, "07:30")
    plan_the_rest(planner)


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("then", [made_safer, fitted, plan_the_rest, planned_later])
def test_a_vehicle_that_was_done_without_does_not_come_back(then, restart):
    planner = restarted(with_one_van()) if restart else with_one_van()
    then(planner)
    assert {route.vehicle for plan in planner.work.front[1:] for route in plan.routes} <= {"red"}
    assert [route.vehicle for route in planner.work.plan.routes] == ["red"]
    assert kept_in(planner.work.terms) == ["blue"]

    planner.do(editing.unlock, ["blue"])
    plan_the_rest(planner)
    assert len(planner.work.plan.routes) == 2


def test_vehicles_are_kept_in_only_for_the_plan_that_does_without_them():
    planner = with_one_van()
    planner.do(editing.choose, 0)
    assert kept_in(planner.work.terms) == []
    planner.do(editing.show_edited)
    assert kept_in(planner.work.terms) == ["blue"]
    planner.do(what_if.take_answer, "Took", plan_of(what_if.question_of(planner.work), red="bc", blue="a"))
    assert kept_in(planner.work.terms) == []
    planner.undo()
    assert kept_in(planner.work.terms) == ["blue"]


def test_the_same_routes_cost_the_same_after_a_plan_is_made_safer():
    planner = two_sides()
    first, asked = planner.work.plan, what_if.question_of(planner.work)
    made_safer(planner)
    assert price_plan(planner.work.problem, first.routes).cost > first.cost
    assert what_if.is_same_question(what_if.question_of(planner.work), asked)

    planner = restarted(planner)
    assert planner.work.safety_margin_min > 0
    answer = price_plan(what_if.question_of(planner.work), first.routes)
    planner.do(what_if.take_answer, "Took", answer)
    assert restarted(planner).work.plan.cost == pytest.approx(first.cost)


def test_a_search_says_that_its_plans_lack_the_safer_plans_margin():
    planner = two_sides()
    made_safer(planner)
    plan_the_rest(planner)
    assert "of margin that made your plan safer" in planner.last_notes[0]
