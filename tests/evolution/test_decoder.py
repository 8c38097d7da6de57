from itertools import combinations_with_replacement, pairwise, permutations

import numpy as np
import pytest

from solver.algorithms.evolution.decoder.arrays import open_day
from solver.algorithms.evolution.decoder.encoding import DayLandscape
from solver.algorithms.evolution.landscape import Members
from solver.algorithms.evolution.support import TIME_MEASURES
from solver.model import Order, Route, price_plan
from tests.days import article_problem, exact_front, problem_of, random_problem, van
from tests.evolution.roads import on_roads


def landscape_of(problem, **options):
    return DayLandscape(open_day(problem), problem.time_measure, **options)


@pytest.mark.parametrize("measure", TIME_MEASURES)
@pytest.mark.parametrize("seed", range(16))
def test_the_decoder_agrees_with_the_plain_schedule_and_breaks_no_rule(seed, measure):
    problem = random_problem(seed, orders=(8, 14, 35)[seed % 3], vehicles=1 + seed % 8, time_measure=measure)
    problem = on_roads(problem, seed) if seed % 2 else problem
    landscape = landscape_of(problem)
    genes = landscape.first_population(6, np.random.default_rng(seed))
    for row, point in zip(genes, landscape.evaluate(genes), strict=True):
        plan = price_plan(problem, landscape.routes(row))
        figures, unserved = landscape.figures(Members(row[None], point[None]))
        assert not plan.faults
        assert figures[0] == pytest.approx((plan.cost, plan.time_h), abs=1e-6)
        assert unserved == len(plan.unserved)
        assert sum(len(route.orders) for route in plan.routes) + unserved == len(problem.day.orders)


@pytest.mark.parametrize(("seed", "vehicles"), [(0, 2), (1, 3), (2, 3), (3, 6), (4, 7)])
def test_the_split_is_the_cheapest_of_all_ways_to_cut_the_tour(seed, vehicles):
    problem = random_problem(seed, orders=5, vehicles=vehicles, rules=False)
    landscape = landscape_of(problem, cost_only=True)
    tour, fleet = [order.id for order in landscape.day.orders], list(problem.day.vehicle_by_id)
    plans = [
        price_plan(problem, [Route(v, (tuple(tour[a:b]),)) for v, (a, b) in zip(lineup, pairwise(ends), strict=True)])
        for lineup in (permutations(fleet) if vehicles <= 5 else [fleet])
        for cuts in combinations_with_replacement(range(len(tour) + 1), vehicles - 1)
        for ends in [(0, *cuts, len(tour))]
    ]
    in_order = np.linspace(0, 1, len(landscape.lower))[None]
    assert landscape.evaluate(in_order)[0, 0] == pytest.approx(min(plan.cost for plan in plans if not plan.faults))


def test_the_articles_cheapest_and_quickest_plans_can_be_encoded():
    problem = article_problem("driving")
    cheapest, *_, quickest = exact_front(problem)
    for plan, price in ((cheapest, 0.0), (quickest, 1.0)):
        landscape = landscape_of(problem, start=plan)
        genes = landscape.first_population(2, np.random.default_rng(0))[:1]
        genes[0, -1] = price
        assert landscape.evaluate(genes)[0] == pytest.approx((plan.cost, plan.time_h))


def test_any_vehicle_of_a_large_fleet_can_take_any_stretch():
    orders = [Order(str(number), (number, 0), demand=10) for number in range(1, 8)]
    landscape = landscape_of(problem_of(orders, [van(f"v{number}") for number in range(7)]))
    keys = np.linspace(0, 1, 7)
    for turn in range(7):
        routes = landscape.routes(np.concatenate([keys, np.roll(keys, turn), [0]]))
        assert Route(f"v{turn}", (("1",),)) in routes


def test_a_plan_that_serves_more_dominates_whatever_it_costs():
    orders = [Order("far", (900, 0), 5, window_end=0), Order("big", (1, 0), 10), Order("near", (1, 1), 5)]
    landscape = landscape_of(problem_of(orders, [van(late_cost_per_min=1000)]))
    serves_one, serves_two = landscape.evaluate(np.array([(0.1, 0.2, 0.3, 0), (0.1, 0.3, 0.2, 0)]))
    assert (serves_two < serves_one).all()


def test_very_long_routes_still_fill_their_vehicles_exactly():
    orders = [Order(str(number), (number / 100, 0), demand=1) for number in range(801)]
    landscape = landscape_of(problem_of(orders, [van(name, capacity=267) for name in "abc"]))
    assert [len(route.orders) for route in landscape.routes(np.linspace(0, 1, 802))] == [267] * 3
