from dataclasses import replace

import numpy as np
import pytest

from solver.algorithms.evolution.decoder.day_landscape import DayLandscape
from solver.algorithms.evolution.decoder.decoding import Decoder
from solver.algorithms.evolution.landscape import Members
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import AT_ANY_PRICE, CHEAPEST, FOLLOWS, FOLLOWS_RELOAD, LEFT_OUT
from solver.algorithms.search.warmup import ensure_ready
from solver.model import TIME_MEASURES, Order, price_plan
from tests.days import article_problem, exact_front, problem_of, van
from tests.evolution.roads import on_roads
from tests.rule_days import ruled_problem
from tests.search.odd_days import half_served, search, shortcut_day, split_day

DAYS = {
    "every rule": lambda seed: ruled_problem(seed, 24, 4, TIME_MEASURES[seed % 4]),
    "roads": lambda seed: on_roads(ruled_problem(seed, 14, 3, rules=("wages", "pairs", "pickups")), seed),
    "split orders": lambda seed: split_day(seed, 4, 8, 7),
    "shortcuts": lambda seed: shortcut_day(seed, 8, 3),
}
each_day = pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind in DAYS for seed in range(4)])


@pytest.fixture(autouse=True)
def _compiled():
    ensure_ready()


def genes_for(encoding, genome, **roles):
    """The orders in the sequence named, each with its role or with the vehicle whose route it opens."""
    vehicles = {unit.vehicle.id: number for number, unit in enumerate(encoding.fleet)}
    by_order = [vehicles.get(roles[order.id], roles[order.id]) for order in encoding.orders]
    return genome.genes_for(np.array([encoding.number_of[order] for order in roles]), np.array(by_order))


def trips(orders, vehicles, **roles):
    encoding = Encoding(problem_of(orders, vehicles))
    decoder = Decoder(encoding)
    (tour,) = decoder.decode(genes_for(encoding, decoder.genome, **roles)[None]).tours
    return {route.vehicle: ["".join(trip) for trip in route.trips] for route in encoding.routes(tour)}


@each_day
def test_any_genes_give_a_lawful_plan_with_the_plain_schedules_figures(kind, seed):
    problem = DAYS[kind](seed)
    encoding = Encoding(problem)
    decoder = Decoder(encoding)
    genes = np.random.default_rng(seed).random((8, decoder.genome.size))
    genes[:4, decoder.genome.roles] **= 3  # long strings of followers
    genes[-1], genes[-2] = 0, 1
    decoded = decoder.decode(genes)
    for point, tour in zip(decoded.points, decoded.tours, strict=True):
        plan = price_plan(problem, encoding.routes(tour))
        assert not plan.faults and not half_served(problem, plan)
        assert point == pytest.approx((plan.cost, plan.time_h))
    backwards = decoder.decode(genes[::-1])
    assert backwards.tours[::-1].tolist() == decoded.tours.tolist()
    assert backwards.points[::-1].tolist() == decoded.points.tolist()


@each_day
def test_a_plan_can_be_written_as_genes(kind, seed):
    problem = DAYS[kind](seed)
    plan, encoding = search(problem, 1, objective="cost").plans[0], Encoding(problem)
    decoder = Decoder(encoding)
    genes = decoder.genome.genes_of(encoding.tour(plan.routes))
    assert encoding.routes(decoder.decode(genes[None]).tours[0]) == encoding.routes(encoding.tour(plan.routes))


def test_the_articles_whole_exact_front_can_be_written_as_genes():
    problem = article_problem("driving")
    encoding, plans = Encoding(problem), exact_front(problem)
    decoder = Decoder(encoding)
    genes = np.array([decoder.genome.genes_of(encoding.tour(plan.routes)) for plan in plans])
    assert decoder.decode(genes).points == pytest.approx(np.array([(plan.cost, plan.time_h) for plan in plans]))


def test_roles_reach_the_plans_that_insertion_passes_over():
    orders = [Order("a", (10, 0), 4), Order("b", (11, 0), 4)]
    fleet = [van("cheap", max_trips=2), van("dear", cost_per_km=2)]
    assert list(trips(orders, fleet, a=CHEAPEST, b=CHEAPEST)) == ["cheap"]
    assert trips(orders, fleet, a=CHEAPEST, b="dear") == {"cheap": ["a"], "dear": ["b"]}
    assert trips(orders, fleet, b="dear", a=FOLLOWS) == {"dear": ["ba"]}
    assert trips(orders, fleet, a="cheap", b=FOLLOWS_RELOAD) == {"cheap": ["a", "b"]}


def test_a_route_that_would_break_a_rule_is_not_laid():
    orders = [Order("a", (10, 0), 6), Order("b", (11, 0), 6)]
    fleet = [van("cheap"), van("dear", cost_per_km=2)]
    assert trips(orders, fleet, a="dear", b=FOLLOWS) == {"cheap": ["a"], "dear": ["b"]}


@pytest.mark.parametrize(
    ("price", "role", "served"),
    [(21, CHEAPEST, True), (19, CHEAPEST, False), (19, AT_ANY_PRICE, True), (21, LEFT_OUT, False)],
)
def test_an_order_with_a_price_is_served_if_that_pays_unless_its_role_says_otherwise(price, role, served):
    assert bool(trips([Order("a", (10, 0), skip_cost=price)], [van()], a=role)) == served


def test_a_plan_that_serves_more_dominates_whatever_it_costs():
    orders = [Order("far", (900, 0), 5, window_end=0), Order("big", (1, 0), 10), Order("near", (1, 1), 5)]
    encoding = Encoding(problem_of(orders, [van(late_cost_per_min=1e9)]))
    genome, landscape = Decoder(encoding).genome, DayLandscape(encoding)
    sequences = (("big", "far", "near"), ("far", "near", "big"))
    genes = np.array([genes_for(encoding, genome, **dict.fromkeys(each, CHEAPEST)) for each in sequences])
    serves_one, serves_two = points = landscape.evaluate(genes)
    assert (serves_two < serves_one).all()
    figures, unserved = landscape.figures(Members(genes, points))
    assert unserved == 1 and figures[0, 0] > 9e11


def test_thousands_of_priorities_still_put_the_highest_first():
    orders = [Order(str(number), (1, number), 10, priority=number) for number in range(1_200)]
    problem = problem_of([*orders, replace(orders[0], id="twin")], [van()])
    (plan,) = search(problem, 2, algorithm="nsga3", population=4).plans
    assert plan.routes[0].orders == ("1199",)
