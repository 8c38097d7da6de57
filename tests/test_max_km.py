"""One rule from end to end: read, checked, searched, explained, and refused by the article's algorithms."""

import math
import random
from dataclasses import replace

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.reading import read_day
from solver.model import Order, Problem, Route, price_plan
from solver.travel.straight import StraightLines
from tests.days import problem_of, random_problem, van
from tests.search.brute_force import true_front

BRIEFLY = SearchSettings(iterations=8, threads=1)


def test_a_range_in_miles_is_read_and_keeps_the_cheap_bike_near(tmp_path):
    (tmp_path / "orders.csv").write_text("id,x,y\nnear,-5,0\nfar,40,0\n")
    (tmp_path / "fleet.csv").write_text(
        "id,capacity,speed_kmh,cost_per_km,Max distance (mi)\nbike,9,60,0.1,10\nvan,9,60,1,\n"
    )
    day = read_day(tmp_path / "orders.csv", tmp_path / "fleet.csv", (0, 0))
    assert [vehicle.max_km for vehicle in day.vehicles] == [pytest.approx(16.09344), math.inf]
    plan = solve(Problem(day, StraightLines(day)), BRIEFLY).plans[0]
    assert plan.routes == (Route("bike", (("near",),)), Route("van", (("far",),)))


def test_a_route_over_the_range_is_named_and_so_is_an_order_beyond_it():
    problem = problem_of([Order("a", (20, 0))], [van(max_km=30)])
    too_far = price_plan(problem, [Route("van", (("a",),))])
    assert too_far.faults == ("Vehicle van: It drives 40 km, over its limit of 30 km.",)
    (left_out,) = solve(problem, BRIEFLY).plans[0].unserved
    assert "over its limit of 30 km" in left_out.reason


@pytest.mark.parametrize("seed", range(6))
def test_the_cheapest_plan_within_range_is_that_of_brute_force(seed):
    day, rng = random_problem(seed, 4, 3).day, random.Random(seed)
    problem = problem_of(day.orders, [replace(vehicle, max_km=rng.uniform(30, 70)) for vehicle in day.vehicles])
    assert solve(problem, BRIEFLY).plans[0].cost == pytest.approx(true_front(problem)[1][0][0])
