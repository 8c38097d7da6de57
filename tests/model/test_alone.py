"""The quick answers to who can serve an order alone are held to the plain schedule's."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks.generator import generate, own_depots_recipe, own_homes_recipe
from solver.model import Problem, Route, alone, price_plan, schedule_route
from solver.model.access import Access
from solver.model.alone import SoloTrips
from solver.model.ample_time import surely_lawful
from solver.model.insertion_points import chain_orders
from solver.model.rules import access_violations
from solver.model.travel import legs_between
from solver.travel.straight import StraightLines
from tests.rule_days import ruled_problem


def strained(seed):
    """Many of its orders are just within some vehicle's reach, or just beyond it."""
    rng = Random(seed)
    day = (ruled_problem(seed, 24, 5) if seed % 3 else generate(own_homes_recipe(30, seed))).day
    orders = tuple(replace(order, service_min=rng.choice([5, 5, 60, 130, 280])) for order in day.orders)
    fleet = tuple(
        replace(van, max_km=rng.choice([van.max_km, 30]), max_hours=rng.choice([van.max_hours, 1.5, 3]))
        for van in day.vehicles
    )
    day = replace(day, orders=orders, vehicles=fleet)
    return Problem(day, StraightLines(day), now_min=rng.choice([0, 0, 650]))


def lawful_alone(problem, vehicle, order):
    return not schedule_route(problem, Route(vehicle.id, (problem.day.chain_of(order.id),))).violations


@pytest.mark.parametrize("seed", range(6))
def test_access_counts_the_rules_that_bar_each_vehicle(seed):
    day = strained(seed).day
    access = Access(day.vehicles)
    for order in day.orders:
        plain = [len(list(access_violations(vehicle, order))) for vehicle in day.vehicles]
        assert access.rules_broken(order).tolist() == plain


@pytest.mark.parametrize("seed", range(12))
def test_quick_answers_are_those_of_the_plain_schedule(seed):
    problem = strained(seed)
    day, solo = problem.day, SoloTrips(problem)
    lawful = np.array([[lawful_alone(problem, van, order) for van in day.vehicles] for order in day.orders])
    sure = np.array([[surely_lawful(problem, van, chain_orders(day, o)) for van in day.vehicles] for o in day.orders])
    assert not (sure & ~lawful).any()
    assert solo.servable(day.orders).tolist() == lawful.any(axis=1).tolist()
    assert [bool(one and not one.violations) for one in solo.closest(day.orders)] == lawful.any(axis=1).tolist()
    among = np.random.default_rng(seed).random(lawful.shape) < 0.5
    assert solo.servable(day.orders, among).tolist() == (lawful & among).any(axis=1).tolist()


def test_reasons_do_not_try_every_order_on_every_vehicle(monkeypatch):
    day = generate(own_depots_recipe(300)).day
    far = [replace(order, place=(order.place[0] + 400, 0), window_end=np.inf) for order in day.orders[:100]]
    day, timed, legs = replace(day, orders=(*far, *day.orders[100:])), [], []
    schedule_on, leg = alone.schedule_on, StraightLines.leg
    monkeypatch.setattr(alone, "_SCHEDULES", 100)
    monkeypatch.setattr(alone, "schedule_on", lambda *given: timed.append(1) or schedule_on(*given))
    monkeypatch.setattr(StraightLines, "leg", lambda *given: legs.append(1) or leg(*given))
    plan = price_plan(Problem(day, StraightLines(day)), [])
    assert sum(entry.cause.code == "not_even_alone" for entry in plan.unserved) >= 100
    assert len(timed) < len(day.orders)
    assert len(legs) < len(day.orders) * len(day.vehicles) / 2


@pytest.mark.parametrize("in_one_go", [False, True])
def test_a_block_of_legs_holds_the_single_ones(in_one_go, monkeypatch):
    travel, origins, destinations = ruled_problem(1, 12, 2).travel, [0, 7, 7], [3, 0, 9, 1]
    if not in_one_go:
        monkeypatch.setattr(type(travel), "legs_between", None, raising=False)
    km, minutes = legs_between(travel, origins, destinations)
    assert km == pytest.approx(np.array([[travel.leg(a, b)[0] for b in destinations] for a in origins]))
    assert minutes is None
