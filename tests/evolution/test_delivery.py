from dataclasses import replace
from threading import Event

import pytest

from solver.algorithms.evolution.zdt import solve_zdt
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.handover import priced_front
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.study.contenders import ARTICLES_FOUR
from solver.model import TIME_MEASURES, Lock, Order, Route, keep_front, price_plan
from tests.days import article_problem, exact_front, problem_of, random_problem, van
from tests.evolution.roads import on_roads

each_algorithm = pytest.mark.parametrize("algorithm", ARTICLES_FOUR)


def small(algorithm="egnsga2", **changes):
    return SearchSettings(**{"algorithm": algorithm, "population": 20, "iterations": 8} | changes)


@each_algorithm
@pytest.mark.parametrize("seed", range(3))
def test_every_plan_keeps_every_rule_and_all_serve_equally_many(algorithm, seed):
    problem = random_problem(seed, orders=16, vehicles=2 + 2 * seed, time_measure=TIME_MEASURES[seed])
    result = solve(on_roads(problem) if seed else problem, small(algorithm))
    assert result.plans == keep_front(result.plans)
    assert not any(plan.faults for plan in result.plans)
    assert {len(plan.unserved) for plan in result.plans} == {result.history[-1].unserved}
    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))


def test_the_four_share_their_first_population_and_their_budget():
    histories = [solve(article_problem(), small(algorithm, seed=3)).history for algorithm in ARTICLES_FOUR]
    assert len({history[0].points for history in histories}) == 1
    assert {tuple(step.evaluations for step in history) for history in histories} == {tuple(range(20, 161, 20))}


@each_algorithm
def test_a_seed_repeats_itself(algorithm):
    once, again, other = (solve(article_problem(), small(algorithm, seed=seed)).plans for seed in (1, 1, 2))
    assert once == again != other


@each_algorithm
def test_stop_keeps_the_front_so_far(algorithm):
    stop = Event()
    result = solve(article_problem(), small(algorithm, iterations=10**6), stop=stop, on_progress=lambda _: stop.set())
    assert result.stopped and result.plans and len(result.history) == 1


def test_stop_acts_within_a_generation_of_a_large_day():
    stop = Event()
    stop.set()
    result = solve(random_problem(0, 1000, 60, rules=False), small(population=100), stop=stop)
    assert result.stopped and result.history[-1].evaluations < 10
    assert not result.plans[0].faults


def test_a_long_generation_shows_its_plans_as_they_come(monkeypatch):
    monkeypatch.setattr("solver.algorithms.evolution.running._LONGEST_SILENCE_S", 0)
    reports = []
    solve(random_problem(0, 400, 30, rules=False), small(iterations=1), on_progress=reports.append)
    assert reports[0].routes and reports[0].evaluations < reports[-1].evaluations == 20


def test_a_budget_in_seconds_ends_the_run():
    result = solve(article_problem(), small(iterations=None, seconds=0.05))
    assert result.history[-1].done == 1 and not result.stopped


def test_a_long_run_keeps_a_bounded_history_with_both_ends(monkeypatch):
    monkeypatch.setattr("solver.algorithms.evolution.running.MAX_SNAPSHOTS", 5)
    history = solve_zdt("zdt1", small(iterations=15)).history
    assert [step.generation for step in history] == [1, 5, 9, 13, 15]


@each_algorithm
@pytest.mark.parametrize(("orders", "vehicles"), [(0, 1), (1, 1), (2, 0)])
def test_the_smallest_days_give_one_plan(algorithm, orders, vehicles):
    problem = problem_of([Order(str(number), (3, 4)) for number in range(orders)], [van()] * vehicles)
    (plan,) = solve(problem, small(algorithm, population=2)).plans
    assert (plan.cost, len(plan.unserved)) == (10 * orders * vehicles, orders * (1 - vehicles))


@each_algorithm
def test_cost_alone_gives_one_plan_cheaper_than_the_first(algorithm):
    result = solve(article_problem(), small(algorithm, objective="cost", iterations=25))
    assert len(result.plans) == 1 and result.plans[0].cost < result.history[0].points[0][0]


def test_one_order_of_higher_priority_outweighs_many_of_lower():
    orders = [Order("urgent", (50, 0), 10, priority=1), *(Order(str(number), (1, 0), 2) for number in range(5))]
    (plan,) = solve(problem_of(orders, [van()]), small()).plans
    assert plan.routes[0].orders == ("urgent",)


def test_an_order_that_cannot_be_served_does_not_hold_the_others_back():
    orders = [Order("a", (1, 0), 5), Order("piano", (2, 0), 11), Order("b", (3, 0), 5)]
    (plan,) = solve(problem_of(orders, [van()]), small(population=2, iterations=1)).plans
    assert [entry.order for entry in plan.unserved] == ["piano"] and plan.unserved[0].reason


def test_a_large_day_with_short_shifts_is_served_from_the_first_generation():
    orders = [Order(str(number), (number % 10 * 4, number // 10 * 4), 1) for number in range(100)]
    fleet = [van(str(number), capacity=20, shift_end=160) for number in range(8)]
    assert not solve(problem_of(orders, fleet, depot=(18, 18)), small(iterations=1)).plans[0].unserved


@each_algorithm
def test_a_search_from_a_plan_does_not_lose_it(algorithm):
    problem = article_problem()
    cheapest = exact_front(problem)[0]
    assert solve(problem, small(algorithm), start=cheapest).plans[0].cost == pytest.approx(cheapest.cost)


@pytest.mark.parametrize("measure", TIME_MEASURES)
def test_a_locked_route_stays_as_it_is(measure):
    problem = article_problem(measure)
    route = replace(exact_front(article_problem())[0].routes[1], left_at_min=200.0)
    result = solve(replace(problem, locks=(Lock(route),)), small())
    assert all(route in plan.routes and not plan.faults for plan in result.plans)
    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))


def test_a_route_that_the_plain_schedule_faults_is_not_handed_over():
    orders = [Order(name, (1, 0), demand=6) for name in "abc"]
    encoding = Encoding(problem_of(orders, [van("one"), van("two")]))
    a, b, c = map(encoding.number_of.get, "abc")
    (plan,) = priced_front(encoding, [encoding.join([[a, b], [c]])])
    assert plan.routes == (Route("two", (("c",),)),) and [entry.order for entry in plan.unserved] == ["a", "b"]


@each_algorithm
def test_the_live_map_gets_the_cheapest_plans_routes(algorithm):
    reports = []
    result = solve(article_problem(), small(algorithm), on_progress=reports.append)
    for report in reports:
        assert price_plan(article_problem(), report.routes).cost == pytest.approx(report.points[0][0])
    assert len(reports) > 1 and not any(step.routes for step in result.history)
