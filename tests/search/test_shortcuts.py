"""By a user's matrix, an order may be lawful only by way of another."""

from dataclasses import replace

import numpy as np
import pytest

from solver.dispatch.fitting import fit_routes
from solver.model import Order, Route, price_plan
from solver.model.shortcuts import Shortcuts
from tests.days import van
from tests.search.brute_force import service, true_front
from tests.search.odd_days import by_matrix, codes, search, served, shortcut_day

A, B = Order("a", (1, 0), 1), Order("b", (2, 0), 1, priority=1)
LIMITS = [{"shift_end": 100}, {"max_km": 100}, {"max_hours": 2}]
LEGS = {
    "there": ["depot a", "a depot", "a b", "b depot"],
    "back": ["depot a", "a depot", "depot b", "b a"],
    "each needs the other": ["depot a", "a b", "b depot"],
}
WAYS_TO_PLAN = {
    "search": lambda problem: search(problem).plans[0],
    "fit": lambda problem: fit_routes(problem, [], {}),
}
either_way = pytest.mark.parametrize("planned", WAYS_TO_PLAN.values(), ids=list(WAYS_TO_PLAN))


def short(legs):
    return dict.fromkeys(legs, 10)


@either_way
@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize("legs", LEGS.values(), ids=list(LEGS))
def test_a_limit_is_kept_by_way_of_another_order(planned, legs, limit):
    plan = planned(by_matrix([A, B], [van(**limit)], short(legs)))
    assert (served(plan), plan.cost, plan.faults) == ({"a", "b"}, 30, ())


@pytest.mark.parametrize("algorithm", ["hybrid", "egnsga2", "nsga2", "nsga3", "mopso"])
def test_every_algorithm_meets_a_hard_window_by_way_of_another_order(algorithm):
    problem = by_matrix([A, replace(B, window_end=30, max_late_min=0)], [van()], short(LEGS["there"]))
    assert search(problem, algorithm=algorithm).plans[0].routes == (Route("van", (("a", "b"),)),)


@either_way
def test_an_order_that_is_not_worth_its_price_is_served_for_the_sake_of_another(planned):
    assert not planned(by_matrix([replace(A, skip_cost=1), B], [van(max_km=100)], short(LEGS["there"]))).unserved


@either_way
@pytest.mark.parametrize(("price", "cost"), [(20, 30), (10, 20)])
def test_orders_that_need_each_other_are_served_if_that_is_cheaper(planned, price, cost):
    orders = [replace(order, skip_cost=price) for order in (A, B)]
    assert planned(by_matrix(orders, [van(max_km=100)], short(LEGS["each needs the other"]))).cost == cost


@either_way
def test_a_long_round_is_lawful_only_as_a_whole(planned):
    names = [f"o{number}" for number in range(9)]
    legs = short(f"{a} {b}" for a, b in zip(["depot", *names], [*names, "depot"], strict=True))
    plan = planned(by_matrix([Order(name, (1, 0)) for name in reversed(names)], [van(max_km=100)], legs))
    assert plan.routes == (Route("van", (tuple(names),)),)


def test_the_reason_claims_no_more_than_is_known():
    problem = by_matrix([A, B, Order("isle", (3, 0))], [van(max_km=100)], short(LEGS["there"]))
    assert codes(price_plan(problem, [])) == {"a": "fits_on", "b": "only_in_company", "isle": "not_even_alone"}
    assert codes(price_plan(problem, [Route("van", (("a",),))])) == {"b": "fits_on", "isle": "not_even_alone"}


def test_a_delivery_is_reached_by_way_of_its_collection():
    problem = by_matrix([A, replace(B, collect_at="a")], [van(shift_end=100)], short(LEGS["each needs the other"]))
    assert codes(price_plan(problem, [])) == {"a": "fits_on", "b": "fits_on"}
    assert not search(problem).plans[0].unserved


def test_shortcuts_are_the_shortest_ways():
    problem = shortcut_day(0, 8)
    nodes = list(range(9))
    tables, shortcuts = problem.travel.matrices(nodes), Shortcuts(problem.day, problem.travel)
    for table in tables:
        for via in nodes:
            np.minimum(table, table[:, [via]] + table[via], out=table)
    assert np.array_equal(shortcuts.matrices(nodes), tables)
    assert np.array_equal([[shortcuts.leg(a, b) for b in nodes] for a in nodes], np.dstack(tables))


@pytest.mark.parametrize("seed", range(24))
def test_a_tiny_day_gets_the_plan_that_brute_force_finds(seed):
    problem = shortcut_day(seed, 4 + seed % 2, 1 + seed % 3 // 2)
    (best_service, points), plan = true_front(problem), search(problem, seed=seed).plans[0]
    assert (service(problem, served(plan)), plan.cost) == (best_service, pytest.approx(points[0][0]))
    assert "not_even_alone" not in {codes(price_plan(problem, []))[order] for order in served(plan)}
    fitted = fit_routes(problem, [], {})
    assert not fitted.faults
    assert all(problem.day.may_skip(order) for order, code in codes(fitted).items() if code == "fits_on")
