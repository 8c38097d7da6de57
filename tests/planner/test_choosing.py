"""The plan that a day opens on, and the words that compare plans."""

import random
from types import SimpleNamespace

import pytest

from solver.dispatch.changes import late_stops
from solver.inputs.tables import tables_of
from solver.model import TIME_MEASURES, Order, Terms
from solver.planner.choosing import balanced, named_plans
from solver.planner.comparing import differences
from solver.planner.planner import Planner
from solver.store.work import DayWork
from tests.days import problem_of, van
from tests.dispatch.plans import plan_of, street
from tests.planner.days import SETTINGS, it_is, plan_the_rest, restarted
from ui.shared.trade_offs import why_it_opens


def plan(cost, time_h, late=(), left_out=0, time_measure="duration"):
    """It leaves at 08:00. `late` has the minutes of each late stop."""
    stops = [SimpleNamespace(late_min=minutes) for minutes in late]
    route = SimpleNamespace(stops=stops, late_min=sum(late), depart_min=480)
    return SimpleNamespace(
        cost=cost, time_h=time_h, time_measure=time_measure, schedules=[route], unserved=[None] * left_out, faults=()
    )


@pytest.mark.parametrize(
    ("other", "is_taken"),
    [
        (plan(104, 9, [5, 5]), True),
        (plan(104, 9), True),
        (plan(104, 9, [1, 1, 1]), False),  # more late stops
        (plan(104, 9, [11]), False),  # more late minutes
        (plan(104, 9, left_out=1), False),
        (plan(106, 9), False),  # 6% of the cost for 10% of the time
        (plan(100.1, 9.8), False),  # 12 minutes
        (plan(111, 5), False),  # too dear, whatever it saves
    ],
)
def test_a_dearer_plan_is_taken_only_for_a_saving_that_matters_and_no_more_trouble(other, is_taken):
    assert balanced([plan(100, 10, [5, 5]), other]) == is_taken


def test_of_two_bargains_the_more_punctual_is_taken():
    assert balanced([plan(100, 10, [5, 5]), plan(101, 9.5), plan(102, 8, [5])]) == 1


def test_a_finish_counts_from_the_first_departure():
    assert balanced([plan(100, 12, time_measure="finish"), plan(105, 11.5, time_measure="finish")]) == 1


def test_no_two_names_mean_one_plan():
    assert named_plans([plan(0, 0)]) == {"Cheapest": 0}
    assert named_plans([plan(100, 10), plan(200, 9)]) == {"Cheapest": 0, "Quickest": 1}
    assert named_plans([plan(100, 10), plan(101, 9)]) == {"Cheapest": 0, "Balanced": 1}
    front = [plan(100, 10), plan(101, 9.5), plan(103, 8), plan(109, 7.5)]
    assert named_plans(front) == {"Cheapest": 0, "Balanced": 2, "Quickest": 3}


def bakery(seed):
    rng = random.Random(seed)
    orders = []
    for number in range(16):
        opens, place = rng.choice([360, 420, 480, 540, 600]), (rng.uniform(-12, 12), rng.uniform(-12, 12))
        orders.append(Order(str(number), place, 1, 6, opens, opens + 60))
    fleet = [van(name, capacity=7, fixed_cost=20, late_cost_per_min=0.2, shift_start=330) for name in "ABCD"]
    return tables_of(problem_of(orders, fleet).day)


def check_defensible(work):
    shown, cheapest = work.plan, work.front[0]
    assert shown is work.front[balanced(work.front)]
    assert late_stops(shown) <= late_stops(cheapest)
    assert sum(s.late_min for s in shown.schedules) <= sum(s.late_min for s in cheapest.schedules) + 1e-6
    assert shown is cheapest or (shown.cost <= 1.1 * cheapest.cost and shown.time_h <= cheapest.time_h - 0.249)


@pytest.mark.parametrize(("seed", "measure"), list(enumerate(TIME_MEASURES)))
def test_a_search_a_restart_and_the_rest_of_the_day_open_on_a_plan_that_can_be_defended(seed, measure):
    planner = Planner(DayWork(bakery(seed), SETTINGS, Terms(measure)))
    plan_the_rest(planner)
    check_defensible(planner.work)
    why = why_it_opens(planner.work.problem.day, planner.work.front)

    planner = restarted(planner)
    check_defensible(planner.work)
    assert why_it_opens(planner.work.problem.day, planner.work.front) == why

    it_is(planner, "07:00")
    plan_the_rest(planner)
    check_defensible(planner.work)


def test_the_reason_names_the_saving_or_what_stands_against_the_others():
    fleet = van("red", cost_per_km=0, fixed_cost=100), van("blue", cost_per_km=0, fixed_cost=5, late_cost_per_min=0)
    problem = street(*fleet, time_measure="longest", a={"place": (-50.0, 0.0)})
    front = [plan_of(problem, red="abcde"), plan_of(problem, red="a", blue="bcde")]
    assert why_it_opens(problem.day, front) == "1.7 h shorter for 5.00 more than the cheapest, with 1 more vehicle."

    problem = street(*fleet, time_measure="longest", a={"place": (-50.0, 0.0)}, b={"window_end": 25})
    front = [plan_of(problem, red="bcdea"), plan_of(problem, red="a", blue="edcb")]
    assert "has more lateness" in why_it_opens(problem.day, front)


def test_plans_are_told_apart_by_orders_left_out_lateness_and_vehicles():
    problem = street(a={"window_end": 10}, d={"skip_cost": 5})
    one, other = plan_of(problem, red="cba"), plan_of(problem, red="abc", blue="de")
    assert differences(problem.day, one, other) == (
        "1 more unserved order, 1 more order left out by choice, 1 more late stop, 40 min more lateness"
        " and 1 fewer vehicle"
    )
    assert differences(problem.day, other, plan_of(problem, red="ab", blue="cde")) == ""
