from dataclasses import replace

import numpy as np
import pytest

from solver.algorithms.search.crossing import Crossing
from solver.algorithms.search.edges import edges_of
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.mating import Mating, indexed
from solver.algorithms.search.worker import Member, Worker
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import Lock, Order, Route, price_plan
from tests.days import problem_of, random_problem, van
from tests.rule_days import ruled_problem


def mating_of(encoding, parent, donor):
    own, other = indexed(encoding, parent), indexed(encoding, donor)
    return Mating(own, other, edges_of(encoding, parent), np.flatnonzero(other.drivers >= 0), 20)


def some_tour(encoding, worker, seed):
    newcomers = np.random.default_rng(seed).permutation(len(encoding.orders)).astype(np.int16)
    member = Member(encoding.tour(), newcomers, seed=seed)
    worker.price(member)
    return member.tour


def with_locks(problem):
    schedules = solve(problem, SearchSettings(seconds=1e-6)).plans[0].schedules[:3]
    return replace(problem, locks=tuple(Lock(schedule.with_fixed_times(1), 1) for schedule in schedules))


def served(routes):
    return [order for route in routes for order in route.orders]


@pytest.mark.parametrize("seed", range(12))
def test_a_child_has_a_route_of_the_donor_and_loses_no_order(seed):
    problem = random_problem(seed, 40, 8) if seed % 2 else ruled_problem(seed, 40, 8)
    encoding = Encoding(with_locks(problem) if seed % 3 == 0 else problem)
    worker = Worker(encoding)
    parent, donor = (some_tour(encoding, worker, number) for number in (1, 2))
    crossing, mating = Crossing(encoding, worker), mating_of(encoding, parent, donor)

    for _ in range(20):
        tour, displaced = crossing.child(mating)
        routes = encoding.routes(tour)
        kept = served(routes) + [encoding.orders[number].id for number in displaced]
        assert len(kept) == len(set(kept))
        assert set(kept) >= set(served(encoding.routes(parent)))
        assert any(route and route in encoding.split(donor) for route in encoding.split(tour))
        assert all(all(route.trips) for route in routes if route.vehicle not in encoding.problem.holds)


@pytest.mark.parametrize("seed", range(12))
def test_every_plan_met_in_crossing_has_the_figures_of_the_plain_schedule(seed):
    problem = ruled_problem(seed, 30, 6)
    encoding = Encoding(with_locks(problem) if seed % 2 else problem)
    worker = Worker(encoding)
    parent, donor = (some_tour(encoding, worker, number) for number in (1, 2))
    worker.begin()
    member = Member(parent.copy(), hour_price=20, overload_price=5, seed=seed)
    Crossing(encoding, worker).cross(member, mating_of(encoding, parent, donor))

    front = worker.front()
    assert not np.array_equal(member.tour, parent)
    for point, tour in zip(front.points, front.tours, strict=True):
        plan = price_plan(encoding.problem, encoding.routes(tour))
        assert plan.faults == ()
        assert (plan.cost, plan.time_h) == pytest.approx(tuple(point), abs=1e-6)


def test_the_child_that_is_chosen_has_the_better_half_of_each_parent():
    corners = {"a": (10, 0), "b": (11, 0), "c": (10, 9), "d": (11, 9)}
    orders = [
        Order(f"{side}{name}", (sign * x, y), demand=5)
        for side, sign in (("east ", 1), ("west ", -1))
        for name, (x, y) in corners.items()
    ]
    problem = problem_of(orders, [van(str(number)) for number in range(4)])
    encoding = Encoding(problem)

    def routes(east, west):
        pairs = [(f"{side} {a}", f"{side} {b}") for side, both in (("east", east), ("west", west)) for a, b in both]
        return [Route(str(number), (pair,)) for number, pair in enumerate(pairs)]

    good, poor = ("ab", "cd"), ("ac", "bd")
    parent, donor = encoding.tour(routes(good, poor)), encoding.tour(routes(poor, good))
    member = Member(parent.copy(), focus=np.arange(1), blink=0.0)
    Crossing(encoding, Worker(encoding)).cross(member, mating_of(encoding, parent, donor))

    child = price_plan(problem, encoding.routes(member.tour))
    assert child.cost == pytest.approx(price_plan(problem, routes(good, good)).cost)
    assert {f"west {name}" for name in corners} <= {encoding.orders[number].id for number in member.focus}
