"""The four on days with every rule, judged by enumeration and by the independent checker."""

import random
from dataclasses import replace

import pytest

from solver.analysis.study.contenders import ARTICLES_FOUR
from solver.dispatch.locks import lock_first_stops
from solver.model import TIME_MEASURES, Order, Route
from solver.planner.catching_up import catch_up
from tests.days import problem_of, van
from tests.rule_days import as_checker_reads, assert_checker_agrees, ruled_problem
from tests.search.brute_force import service, true_front
from tests.search.odd_days import by_matrix, priced_day, search, served, split_day
from tests.search.test_fleet_rules import CASES, case_problem

each_algorithm = pytest.mark.parametrize("algorithm", ARTICLES_FOUR)
TINY_DAYS = {
    "every rule": lambda seed: ruled_problem(seed, 4, 1 + seed % 3, TIME_MEASURES[seed % 4]),
    "split orders": lambda seed: split_day(seed, 1 + seed % 2, 2 - seed % 2, 2),
    "prices": lambda seed: priced_day(seed, 4),
}


@each_algorithm
@pytest.mark.parametrize("name", CASES)
def test_each_rule_gets_its_stated_cost_and_hours(name, algorithm):
    problem, case = case_problem(name), CASES[name]
    cheapest = search(problem, 3, algorithm=algorithm, population=30).plans[0]
    assert all(problem.day.may_skip(entry.order) for entry in cheapest.unserved)
    assert (cheapest.cost, cheapest.time_h) == pytest.approx((case["cost"], case["hours"]), abs=1e-4)


@pytest.mark.parametrize("kind", TINY_DAYS)
@pytest.mark.parametrize("seed", range(3))
def test_a_tiny_day_gets_the_cheapest_plan_that_brute_force_finds(kind, seed):
    problem = TINY_DAYS[kind](seed)
    best_service, points = true_front(problem)
    for algorithm in ARTICLES_FOUR:
        cheapest = search(problem, 5, algorithm=algorithm, seed=seed).plans[0]
        assert (service(problem, served(cheapest)), cheapest.cost) == (best_service, pytest.approx(points[0][0]))


@each_algorithm
@pytest.mark.parametrize("seed", range(4))
def test_plans_pass_the_checker_under_every_measure(seed, algorithm):
    problem = ruled_problem(seed + 4 * ARTICLES_FOUR.index(algorithm), 40, 7, TIME_MEASURES[seed])
    day, result = as_checker_reads(problem.day), search(problem, 3, algorithm=algorithm, population=12)
    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))
    assert not any(plan.faults for plan in result.plans)
    assert_checker_agrees(day, result.plans, problem.time_measure)


@pytest.mark.parametrize("seed", range(8))
def test_a_day_under_way_keeps_its_past_and_its_locks_and_gets_no_worse(seed):
    problem = ruled_problem(seed, 36, 6, TIME_MEASURES[seed // 2])
    morning = search(problem, 1, objective="cost").plans[0]
    later, driven, _ = catch_up(problem, morning, random.Random(seed).choice([480, 560, 700]))
    ahead = [each for each in driven.schedules if any(stop.state == "planned" for stop in each.deliveries)]
    later = replace(later, locks=tuple(lock_first_stops(each, len(each.deliveries)) for each in ahead[: seed % 3]))
    plans = search(later, 3, driven, algorithm=ARTICLES_FOUR[seed % 4], population=12).plans

    for plan in plans:
        assert plan.faults == ()
        orders = {route.vehicle: route.orders for route in plan.routes}
        assert all(orders.get(name, ())[: len(hold.orders)] == hold.orders for name, hold in later.holds.items())
    now, before = (service(later, served(plan)) for plan in (plans[0], driven))
    assert now > before or (now == before and plans[0].cost <= driven.cost + 1e-6)


@each_algorithm
def test_orders_that_only_pay_together_are_served(algorithm):
    village = [Order(str(n), (30, n / 100), skip_cost=5) for n in range(50)]
    problem = problem_of([*village, Order("far", (-25, 0), skip_cost=20)], [van()])
    (plan,) = search(problem, 3, algorithm=algorithm, objective="cost").plans
    assert [entry.order for entry in plan.unserved] == ["far"]


@each_algorithm
def test_orders_that_are_lawful_only_together_are_served(algorithm):
    orders = [Order("a", (1, 0)), Order("b", (2, 0))]
    problem = by_matrix(orders, [van(max_km=100)], dict.fromkeys(["depot a", "a b", "b depot"], 10))
    assert search(problem, 3, algorithm=algorithm).plans[0].routes == (Route("van", (("a", "b"),)),)


@each_algorithm
def test_time_is_not_bought_by_serving_fewer(algorithm):
    orders = [Order(str(x), (x, 0), skip_cost=500) for x in (-10, 5, 10)]
    result = search(problem_of(orders, [van("slow"), van("quick", speed_kmh=120, cost_per_km=2)]), algorithm=algorithm)
    assert [plan.cost for plan in result.plans] == pytest.approx([40, 60, 80])
    assert [cost for cost, _ in result.history[-1].points] == pytest.approx([40, 60, 80])


def test_a_margin_is_kept_where_lateness_is_free():
    hard = {"window_end": 511, "max_late_min": 0}
    orders = [Order("near", (10, 1), service_min=10), Order("tight", (20, 0), **hard), Order("next", (10, -9))]
    problem = replace(problem_of(orders, [van(shift_start=480, late_cost_per_min=0)]), margin_min=10)
    (plan,) = search(problem, algorithm="egnsga2", objective="cost").plans
    assert plan.schedules[0].deliveries[0].order.id == "tight"
