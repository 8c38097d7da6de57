"""What large days get: plans improved an area at a time, distances without a matrix, and a first plan by savings."""

from dataclasses import replace

import numpy as np
import pytest

from solver.algorithms.search import tuning
from solver.algorithms.search.areas import Areas
from solver.algorithms.search.distances import Computed
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.savings import savings_tour, suits_savings
from solver.algorithms.search.worker import Member, Worker
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import TIME_MEASURES, Day, Order, Problem, price_plan
from solver.travel.straight import StraightLines
from tests.days import problem_of, van
from tests.rule_days import ruled_problem


def first_plan(encoding):
    worker = Worker(encoding)
    member = Member(encoding.tour(), np.arange(len(encoding.orders), dtype=np.int16))
    worker.price(member)
    return worker, member


def assert_true_figures(problem, result):
    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))
    for plan in result.plans:
        assert plan.faults == ()
        listed = [order for route in plan.routes for order in route.orders] + [entry.order for entry in plan.unserved]
        assert sorted(listed) == sorted(problem.day.order_by_id)


@pytest.mark.parametrize("seed", range(8))
def test_an_area_changes_nothing_outside_it(seed):
    encoding = Encoding(ruled_problem(seed, 60, 10 + seed))
    (worker, member), areas = first_plan(encoding), Areas(encoding, np.random.default_rng(seed))
    before, parts = encoding.split(member.tour), areas.split(member, [15, 15], compact=seed % 2)
    assert not set(parts[0].area.orders) & set(parts[1].area.orders)
    for part in parts:
        part.temperature, part.overload_price = 20, 50
        worker.begin()
        worker.improve(part, 1_000)
        worker.return_to_best(part)
        assert set(np.flatnonzero(~encoding.left_out(part.tour))) <= set(part.area.orders)
        assert not any(
            route for route, own in zip(encoding.split(part.tour), part.area.vehicles, strict=True) if not own
        )
    areas.merge(member, parts)
    changed = np.array([old != new for old, new in zip(before, encoding.split(member.tour), strict=True)])
    assert changed.any()
    assert not (changed & ~parts[0].area.vehicles & ~parts[1].area.vehicles).any()


@pytest.mark.parametrize("seed", range(8))
def test_a_day_searched_as_a_large_one_gets_valid_plans(seed, monkeypatch):
    for name, value in {"LARGE_DAY": 50, "SHARED_AREA": 20, "MOST_TABLED": 50}.items():
        monkeypatch.setattr(tuning, name, value)
    problem = ruled_problem(seed, 70, 8 + 3 * seed, TIME_MEASURES[seed % 4])
    result = solve(problem, SearchSettings(iterations=6, threads=2, seed=seed))
    assert_true_figures(problem, result)
    first, last = result.history[0], result.history[-1]
    assert (last.unserved, last.points[0]) != (first.unserved, first.points[0])


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("rounding", ["exact", "round", "dimacs"])
def test_distances_without_a_matrix_are_those_of_the_plain_schedule(geographic, rounding, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_TABLED", 10)
    places = np.random.default_rng(1).uniform(40, 60, (300, 2))
    places[:270] = places[0]  # more at one address than any list of neighbours holds
    orders = tuple(Order(str(n), tuple(place), demand=1) for n, place in enumerate(places))
    day = Day(
        orders, (van("back", capacity=200), van("open", capacity=200, returns_to_depot=False)), (50, 50), geographic
    )
    problem = Problem(day, StraightLines(day, rounding=rounding))
    encoding = Encoding(problem)
    assert isinstance(encoding.distances, Computed)
    assert (encoding.state["near"][:300, 0] == np.arange(300)).all()
    member = first_plan(encoding)[1]
    plan = price_plan(problem, encoding.routes(member.tour))
    assert (len(plan.routes), plan.cost, plan.time_h) == pytest.approx((2, member.cost, member.hours), abs=1e-6)


def test_savings_join_neighbours_until_a_vehicle_is_full():
    villages = [(50, 0), (-50, 0), (0, 50)]
    orders = [Order(f"{v}-{n}", (x + n, y), demand=2.5) for v, (x, y) in enumerate(villages) for n in range(4)]
    for vehicles in (2, 5):
        encoding = Encoding(problem_of(orders, [van(str(n)) for n in range(vehicles)]))
        assert suits_savings(encoding)
        routes = encoding.routes(savings_tour(encoding))
        assert [len(route.orders) for route in routes] == [4] * min(vehicles, 3)
        assert all(len({order[0] for order in route.orders}) == 1 for route in routes)


@pytest.mark.parametrize("limit", [{"shift_end": 60}, {"max_km": 60}, {"max_stops": 1}, {"max_trips": 2}])
def test_savings_are_not_used_under_a_limit_that_they_ignore(limit):
    problem = problem_of([Order("a", (1, 0)), Order("b", (2, 0))], [replace(van(), **limit)])
    assert not suits_savings(Encoding(problem))
