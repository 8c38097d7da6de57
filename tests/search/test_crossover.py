import numpy as np
import pytest

from solver.algorithms.search.crossover import crossover
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import price_plan
from tests.days import random_problem


@pytest.mark.parametrize("seed", range(8))
def test_a_child_has_a_route_of_the_donor_breaks_no_rule_and_loses_no_order(seed):
    problem = random_problem(seed, 40, 8)
    encoding = Encoding(problem)
    plans = solve(problem, SearchSettings(iterations=2, threads=1)).plans
    parent, donor = plans[0], plans[-1]

    tours = encoding.tour(parent.routes), encoding.tour(donor.routes)
    tour, displaced = crossover(encoding, *tours, np.random.default_rng(seed))
    child = price_plan(problem, encoding.routes(tour))

    assert child.faults == ()
    assert {route.trips for route in child.routes} & {route.trips for route in donor.routes}
    kept = [order for route in child.routes for order in route.orders] + [encoding.orders[n].id for n in displaced]
    assert len(kept) == len(set(kept))
    assert set(kept) >= {order for route in parent.routes for order in route.orders}
