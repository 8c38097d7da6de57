"""Small days of the kinds that searches often plan badly."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generator import generate, tight_recipe, with_extra_orders
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import Order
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
def test_orders_that_share_addresses_cost_about_as_much_as_one_order_for_each_address(seed):
    rng = np.random.default_rng(seed)
    addresses, fleet = [scattered(rng, 0, 20) for _ in range(12)], [van(str(n), capacity=80) for n in range(4)]
    merged = [Order(str(n), place, demand=20) for n, place in enumerate(addresses)]
    flats = [Order(f"{order.id}-{flat}", order.place, demand=1) for order in merged for flat in range(20)]
    least = cheapest(problem_of(merged, fleet), 4, seed).cost
    assert cheapest(problem_of(flats, fleet), 16, seed).cost <= 1.03 * least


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


@pytest.mark.parametrize("late_orders", [0, 1])
def test_routes_whose_km_are_free_are_about_as_short_as_those_that_pay(late_orders):
    rng = np.random.default_rng(0)
    orders = [Order(str(n), scattered(rng, 0, 10), demand=1) for n in range(200)]
    orders += [Order("late", (12, 0), window_end=1)] * late_orders  # its lateness dwarfs the price of a tie

    def km(cost_per_km):
        fleet = [van(str(n), capacity=25, cost_per_km=cost_per_km, fixed_cost=100) for n in range(10)]
        return sum(schedule.km for schedule in cheapest(problem_of(orders, fleet), 25, 0).schedules)

    assert km(0) <= 1.05 * km(1)


def cost_with_optional_orders_over_that_without(seed):
    rng = np.random.default_rng(seed)
    windows = [{"window_start": opens, "window_end": opens + 40} for opens in rng.uniform(60, 600, 200)]
    orders = [Order(str(n), scattered(rng, 0, 50), 1, 5, max_late_min=0, **window) for n, window in enumerate(windows)]
    fleet = [van(str(n), capacity=100) for n in range(20)]
    full_cost = cheapest(problem_of(orders, fleet), 20, seed).cost
    optional = [replace(order, skip_cost=1.1 * full_cost / len(orders)) for order in orders]
    return cheapest(problem_of(optional, fleet), 20, seed).cost / full_cost


def test_routes_that_only_just_pay_for_their_orders_are_kept():
    # A search that gives routes up while they are hot saves only 8 or 9%. Single days vary by a point either way.
    assert np.mean([cost_with_optional_orders_over_that_without(seed) for seed in SEEDS]) < 0.903
