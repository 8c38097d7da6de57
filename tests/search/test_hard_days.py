"""Small days of the kinds that searches often plan badly."""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

from benchmarks.generator import generate, tight_recipe, with_extra_orders
from solver.model import Order
from solver.settings import SearchSettings
from solver.solving import solve
from tests.days import problem_of, van

SEEDS = range(3)


def cheapest(problem, generations, seed):
    return solve(problem, SearchSettings(iterations=generations, threads=1, seed=seed, objective="cost")).plans[0]


def served(plan):
    return {order for route in plan.routes for order in route.orders}


def scattered(rng, centre, radius):
    return tuple(centre + rng.uniform(-radius, radius, 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_urgent_orders_that_fill_the_fleet_exactly_all_ride(seed):
    rng = np.random.default_rng(seed)
    loads = [load for _ in range(8) for load in np.diff([0, *sorted(rng.choice(range(1, 100), 5, False)), 100])]
    urgent = [Order(f"u{n}", scattered(rng, 0, 20), demand=int(load), priority=1) for n, load in enumerate(loads)]
    others = [Order(str(n), scattered(rng, 0, 20), demand=int(rng.integers(1, 15))) for n in range(40)]
    plan = cheapest(problem_of(urgent + others, [van(str(n), capacity=100) for n in range(8)]), 30, seed)
    assert served(plan) == {order.id for order in urgent}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_van_serves_the_many_near_orders_rather_than_the_few_far_ones(seed):
    rng = np.random.default_rng(seed)
    far = [Order(f"far{n}", scattered(rng, (100, 0), 2), service_min=5) for n in range(30)]
    near = [Order(f"near{n}", scattered(rng, (-5, 0), 2), service_min=5) for n in range(45)]
    plan = cheapest(problem_of(far + near, [van(shift_end=280)]), 6, seed)
    assert served(plan) == {order.id for order in near}


@pytest.mark.parametrize("seed", SEEDS)
def test_orders_that_share_addresses_cost_no_more_than_one_order_for_each_address(seed):
    rng = np.random.default_rng(seed)
    addresses, fleet = [scattered(rng, 0, 20) for _ in range(12)], [van(str(n), capacity=80) for n in range(4)]
    merged = [Order(str(n), place, demand=20) for n, place in enumerate(addresses)]
    flats = [Order(f"{order.id}-{flat}", order.place, demand=1) for order in merged for flat in range(20)]
    least = cheapest(problem_of(merged, fleet), 4, seed).cost
    assert cheapest(problem_of(flats, fleet), 20, seed).cost <= least + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("extra_share", [0, 0.5])
def test_a_tight_day_serves_every_order_of_its_known_plan(seed, extra_share):
    known = generate(replace(tight_recipe(200 + seed), orders=50))
    plan = cheapest(with_extra_orders(known, extra_share, seed).problem(), 10, seed)
    assert served(plan) >= {order for order in known.day.order_by_id if not known.day.may_skip(order)}


def test_an_order_is_worth_a_vehicle_however_dear():
    rng = np.random.default_rng(1)
    orders = [Order(str(n), scattered(rng, 0, 5), demand=6) for n in range(45)]
    plan = cheapest(problem_of(orders, [van(str(n), fixed_cost=1e6) for n in range(43)]), 4, 0)
    assert len(served(plan)) == 43


def crossings(places):
    def side(a, b, c):
        return math.copysign(1, (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))

    legs = combinations(pairwise(places), 2)
    apart = [(a, b, c, d) for (a, b), (c, d) in legs if len({a, b, c, d}) == 4]
    return sum(side(a, b, c) != side(a, b, d) and side(c, d, a) != side(c, d, b) for a, b, c, d in apart)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("late_order", [False, True])
def test_a_route_whose_km_are_free_does_not_cross_itself(seed, late_order):
    rng = np.random.default_rng(seed)
    orders = [Order(str(n), scattered(rng, 0, 10)) for n in range(50)]
    orders += [Order("late", (12, 0), window_end=1)] * late_order  # its lateness dwarfs the price of a tie
    problem = problem_of(orders, [van(cost_per_km=0, fixed_cost=100, late_cost_per_min=1)])
    plan = cheapest(problem, 30, seed)
    assert plan.cost == pytest.approx(100 + 11 * late_order)
    assert crossings([*(stop.order.place for stop in plan.schedules[0].deliveries), (0, 0)]) == 0
