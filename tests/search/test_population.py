from dataclasses import fields, replace
from threading import Event

import numpy as np
import pytest

from solver.algorithms.search.archive import Archive
from solver.algorithms.search.edges import differences, edges_of
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.hybrid import search
from solver.algorithms.search.population import Population
from solver.algorithms.search.switches import Switches
from solver.algorithms.search.tuning import FRONT_POPULATION
from solver.algorithms.search.worker import Front
from solver.algorithms.settings import SearchSettings
from solver.model import Order
from tests.days import problem_of, random_problem, van

ENCODING = Encoding(problem_of([Order(str(n), (n, 1)) for n in range(12)], [van("one"), van("two")]))
STRAIGHT, SHUFFLED = list(range(12)), [0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11]
NEARLY_STRAIGHT = [*range(10), 11, 10]


def plan(cost, route, hours=1.0, shortfall=(0,)):
    return Front(shortfall, np.array([[cost, hours]]), [ENCODING.join([route, []])], np.array([sum(shortfall)]))


def population_of(plans, cost_alone=True, **switches):
    population = Population(ENCODING, Archive(plans[0], cost_alone), Switches(**switches), cost_alone)
    population.take(plans, len(plans), 0.0)
    return population


def difference(routes, others):
    edges, other_edges = (edges_of(ENCODING, ENCODING.join(each)) for each in (routes, others))
    return differences(edges, other_edges[None])[0]


def test_plans_differ_by_their_legs_and_not_by_direction_or_vehicle():
    assert difference([STRAIGHT, []], [[], STRAIGHT[::-1]]) == 0
    assert difference([STRAIGHT, []], [STRAIGHT[:6], STRAIGHT[6:]]) == 2 / 24
    assert difference([STRAIGHT, []], [STRAIGHT[:11], []]) == 3 / 24
    assert difference([STRAIGHT, []], [SHUFFLED, []]) == 22 / 24


@pytest.mark.parametrize(
    ("done", "diversity", "costs"), [(0.0, True, [10, 30]), (1.0, True, [10, 11]), (0.0, False, [10, 11])]
)
def test_a_dear_plan_that_differs_outlives_a_near_copy_until_late(done, diversity, costs):
    population = population_of([plan(10, STRAIGHT), plan(30, SHUFFLED)], diversity=diversity)
    population.take([plan(11, NEARLY_STRAIGHT)], 2, done)
    assert population.points[:, 0].tolist() == costs


def test_a_better_child_takes_the_place_of_the_plan_that_it_is_like():
    population = population_of([plan(10, STRAIGHT), plan(30, SHUFFLED)])
    population.take([plan(9, NEARLY_STRAIGHT)], 2, 0.0)
    assert population.points[:, 0].tolist() == [9, 30]


def test_a_trade_off_stays_however_alike_its_edges_are():
    population = population_of([plan(10, STRAIGHT, hours=5), plan(30, SHUFFLED, hours=6)], cost_alone=False)
    population.take([plan(11, NEARLY_STRAIGHT, hours=4)], 2, 0.0)
    assert population.points.tolist() == [[10, 5], [11, 4]]


def test_a_cheap_plan_that_serves_fewer_does_not_get_in():
    population = population_of([plan(10, STRAIGHT)])
    population.take([plan(1, STRAIGHT[:5], shortfall=(7,))], 2, 0.0)
    assert population.points[:, 0].tolist() == [10]


def front(objective, switches, **settings):
    settings = SearchSettings(iterations=10, threads=1, objective=objective, **settings)
    problem = random_problem(2, *((150, 20) if objective == "cost" else (60, 10)), rules=False)
    return search(problem, settings, None, Event(), lambda progress: None, switches)


@pytest.mark.parametrize("part", [field.name for field in fields(Switches)])
def test_each_switch_changes_the_search_and_leaves_its_plans_valid(part):
    objective = "cost" if part == "diversity" else "both"
    usual, other = Switches(), replace(Switches(), **{part: not getattr(Switches(), part)})

    def differs(seed):
        results = [front(objective, switches, population=6, seed=seed) for switches in (usual, other)]
        assert all(plan.faults == () for result in results for plan in result.plans)
        curves = [[(one.points, one.evaluations) for one in result.history] for result in results]
        return curves[0] != curves[1]

    # A short search may give a part nothing to decide, and which seed does so depends on the processor.
    assert any(map(differs, range(1, 9)))


def test_without_the_group_only_the_population_is_returned():
    with_group, without = (front("both", Switches(group=group)).plans for group in (True, False))
    assert len(without) <= FRONT_POPULATION < len(with_group)
