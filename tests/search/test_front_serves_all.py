"""No plan of a front leaves out more orders than its cheapest."""

import numpy as np
import pytest

from solver.algorithms.search.archive import Archive
from solver.algorithms.search.worker import Front
from solver.model import Order, Route, keep_front, price_plan
from tests.days import problem_of, van
from tests.search.brute_force import true_front
from tests.search.odd_days import priced_day, search

DEAR = [Order(str(x), (x, 0), 1, 10, skip_cost=500) for x in (10, 12, 14)]


def test_serving_nobody_is_no_plan_of_the_front_nor_of_its_progress():
    seen = []
    (plan,) = search(problem_of(DEAR, [van()]), on_progress=seen.append).plans
    assert (plan.cost, plan.unserved) == (28, ())
    assert {round(hours * 60) for progress in seen for _, hours in progress.points} == {58}


def test_a_plan_that_serves_too_few_hides_none_that_serves_enough():
    problem = problem_of(DEAR, [van(), van("quick", speed_kmh=120, cost_per_km=100)])
    everyone = (("10", "12", "14"),)
    plans = [price_plan(problem, routes) for routes in ([], [Route("van", everyone)], [Route("quick", everyone)])]
    assert keep_front(plans) == tuple(plans[1:])


def test_a_cheapest_plan_that_serves_more_hands_back_those_that_it_displaces():
    def front(*plans):
        figures = np.array(plans)
        return Front((), figures[:, :2], [np.array([cost]) for cost in figures[:, 0]], figures[:, 2])

    archive = Archive(front((10, 5, 2), (20, 4, 2), (30, 3, 1), (40, 1, 3)), cost_alone=False)
    assert archive.absent.tolist() == [2, 2, 1]
    assert np.ravel(archive.take([front((9, 6, 1))])).tolist() == [10, 20]
    assert np.ravel(archive.tours).tolist() == [9, 30]


@pytest.mark.parametrize("seed", range(16))
def test_a_tiny_day_gets_the_front_that_brute_force_finds(seed):
    problem = priced_day(seed)
    result, (_, points) = search(problem, 6, seed=seed), true_front(problem)
    assert np.array([(plan.cost, plan.time_h) for plan in result.plans]) == pytest.approx(np.array(points))
    assert np.array(result.history[-1].points) == pytest.approx(np.array(points))


@pytest.mark.parametrize("measure", ["duration", "longest"])
def test_quick_plans_that_serve_as_many_are_found(measure):
    places = np.random.default_rng(0).uniform(-30, 30, (80, 2)).tolist()
    orders = [Order(str(n), tuple(place), 1, skip_cost=[3, 8, 30][n % 3]) for n, place in enumerate(places)]
    fleet = [van(f"slow{n}", capacity=25, speed_kmh=30) for n in range(4)]
    fleet += [van(f"quick{n}", capacity=25, speed_kmh=90, cost_per_km=1.6) for n in range(4)]
    result = search(problem_of(orders, fleet, measure), 30)
    cheapest, *others = result.plans
    assert len(others) == len(result.history[-1].points) - 1 >= 5
    assert 0 < len(cheapest.unserved) >= max(len(plan.unserved) for plan in others)
    assert others[-1].time_h < 0.45 * cheapest.time_h
