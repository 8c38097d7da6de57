"""A split order is delivered whole or not at all: in a search, a fit, a hand edit and on a day that has begun."""

import math
from dataclasses import replace

import pytest

from solver.algorithms.progress import Result
from solver.algorithms.search import tuning
from solver.dispatch import fit_changes, lock_route, take_off
from solver.dispatch.fitting import fit_routes
from solver.files.reason_records import violations_json
from solver.inputs.tables import build_day, tables_of
from solver.inputs.tables.splitting import split_orders
from solver.model import Order, Problem, Route, price_plan
from solver.planner.catching_up import catch_up
from solver.store.stored_form import reopened, stored
from solver.store.work import DayWork, Solved
from solver.travel.straight import StraightLines
from tests.days import problem_of, van
from tests.search.brute_force import service, true_front
from tests.search.odd_days import by_matrix, codes, half_served, parts, search, served, split_day
from tests.tables.days import day

VANS = van("red", shift_start=480), van("blue", shift_start=480)


def searched(problem, start=None):
    return search(problem, start=start).plans[0]


def fitted(problem, start=None):
    return fit_changes(problem, start) if start else fit_routes(problem, [], {})


either_way = pytest.mark.parametrize("planned", [searched, fitted])


def split_problem(tables):
    built = build_day(split_orders(tables, build_day(tables)))
    return Problem(built, StraightLines(built))


@either_way
@pytest.mark.parametrize(("price", "cost", "left_out"), [(200, 120, ""), (110, 110, "a/1 a/2"), (math.inf, 120, "")])
def test_all_parts_are_served_or_the_whole_price_is_paid(planned, price, cost, left_out):
    plan = planned(problem_of(parts("a", (30, 0), 10, 2, price=price), VANS))
    assert plan.cost == pytest.approx(cost)
    assert codes(plan) == dict.fromkeys(left_out.split(), "not_whole")


@either_way
def test_the_room_of_an_order_that_cannot_be_whole_goes_to_others(planned):
    small = [Order(name, (40, 0), 9) for name in "bc"]
    plan = planned(problem_of([*parts("a", (5, 0), 10, 10, 1, priority=1), *small], VANS))
    assert served(plan) == {"b", "c"}
    assert set(codes(plan).values()) == {"not_whole"}
    assert plan.unserved[0].reason.startswith("Order a is delivered whole or not at all")


@either_way
def test_a_part_that_no_vehicle_can_take_is_named_as_the_cause(planned):
    plan = planned(problem_of(parts("a", (5, 0), 11, 2), VANS))
    assert codes(plan) == {"a/1": "too_large", "a/2": "not_whole"}
    assert "a/1 cannot be served" in plan.unserved[1].reason


@either_way
def test_large_parts_get_the_large_vehicles(planned):
    fleet = [{"id": "lorry", "capacity": "20", "count": "2", "cost_per_km": "0.5"}, {"count": "4"}]
    assert not planned(split_problem(day({"demand": "38"}, {"demand": "38"}, vehicles=fleet))).unserved


@either_way
@pytest.mark.parametrize(("stops", "left_out"), [("4", 0), ("3", 4)])
def test_the_calls_that_collect_the_parts_go_with_them(planned, stops, left_out):
    orders = {"id": "farm"}, {"id": "shop", "x": "9", "demand": "15", "collect_at": "farm"}
    assert len(planned(split_problem(day(*orders, vehicles=[{"max_stops": stops}]))).unserved) == left_out


@either_way
def test_an_order_served_by_way_of_a_part_goes_when_the_part_does(planned):
    orders = [*parts("a", (1, 0), 6, 6), Order("b", (2, 0), 1)]
    legs = dict.fromkeys(["depot a/1", "depot a/2", "a/1 depot", "a/2 depot", "a/1 b", "b depot"], 10)
    problem = by_matrix(orders, [van(max_km=50)], legs)
    plan = planned(problem, price_plan(problem, [Route("van", (("a/1", "b"),))]))
    assert (served(plan), plan.faults) == (set(), ())


def test_a_split_order_counts_as_one_order():
    orders = [*parts("a", (1, 0), 10, 10), *(Order(name, (40, 0), 10) for name in "bc")]
    result = search(problem_of(orders, VANS))
    assert served(result.plans[0]) == {"b", "c"}
    assert result.history[-1].unserved == 2


@pytest.mark.parametrize("seed", range(12))
def test_a_tiny_day_gets_the_plan_that_brute_force_finds(seed):
    problem = split_day(seed, 1 + seed % 2, 2 - seed % 2, 2 + seed % 3 // 2)
    (best_service, points), plans = true_front(problem), search(problem, seed=seed).plans
    assert (service(problem, served(plans[0])), plans[0].cost) == (best_service, pytest.approx(points[0][0]))
    assert not any(half_served(problem, plan) or plan.faults for plan in (*plans, fitted(problem)))


@pytest.mark.parametrize("seed", range(4))
def test_no_plan_is_half_served_when_areas_are_improved_apart(seed, monkeypatch):
    for name, orders in (("LARGE_DAY", 50), ("SHARED_AREA", 20), ("SHARED_ROUTES", 2)):
        monkeypatch.setattr(tuning, name, orders)
    problem = split_day(seed, 12, 50, 22 + 6 * seed)
    result = search(problem, 12, threads=2, objective="cost" if seed == 3 else "both")
    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))
    assert not any(half_served(problem, plan) or plan.faults for plan in result.plans)


@pytest.mark.parametrize("algorithm", ["egnsga2", "nsga2", "nsga3", "mopso"])
def test_the_articles_algorithms_serve_an_order_whole_or_not_at_all(algorithm):
    for price, cost in ((200, 120), (100, 100)):
        problem = problem_of(parts("a", (30, 0), 10, 2, price=price), VANS)
        assert search(problem, 2, algorithm=algorithm).plans[0].cost == pytest.approx(cost)


def test_a_hand_edit_that_leaves_it_half_served_says_so():
    problem = problem_of(parts("a", (30, 0), 10, 2, price=200), VANS)
    half = take_off(problem, searched(problem), "a/2")
    (vehicle,) = (route.vehicle for route in half.routes)
    assert half.faults == (f"Vehicle {vehicle}: Order a is delivered only in part: a/1 goes without a/2.",)
    assert violations_json(half) == [{"code": "served_in_part", "vehicle": vehicle, "order": "a/1"}]
    assert half.unserved[0].reason.startswith("Without it, order a is delivered only in part.")
    assert codes(fitted(problem, half)) == {"a/1": "not_whole", "a/2": "taken_off"}
    assert not searched(problem, half).unserved
    none = take_off(problem, half, "a/1")
    assert not none.faults
    assert not any("in part" in entry.reason for entry in none.unserved)


def begun(*others, **changes):
    """Red is on its way with the first part. The second costs more than the whole price, and has no vehicle yet."""
    problem = problem_of([*parts("a", (30, 0), 10, 2, price=12), *others], [VANS[0], replace(VANS[1], **changes)])
    return catch_up(problem, price_plan(problem, [Route("red", (("a/1",),))]), 490)[:2]


@either_way
def test_the_rest_of_an_order_that_is_on_its_way_comes_before_prices_and_priorities(planned):
    plan = planned(*begun(Order("urgent", (1, 0), 10, priority=9)))
    assert served(plan) == {"a/1", "a/2"}


@either_way
def test_a_part_that_is_on_its_way_stays_when_the_rest_cannot_follow(planned):
    plan = planned(*begun(max_km=5))
    assert (served(plan), plan.faults) == ({"a/1"}, ())
    assert plan.unserved[0].cause.rest_of == "a"


@either_way
def test_a_locked_part_stays_and_is_joined_by_the_rest(planned):
    problem = problem_of(parts("a", (30, 0), 10, 2, price=12), VANS)
    start = price_plan(problem, [Route("red", (("a/1",),))])
    assert not planned(replace(problem, locks=(lock_route(start, "red"),)), start).unserved


def test_a_saved_day_keeps_its_parts_together_and_its_half_served_plan():
    problem = problem_of(parts("a", (30, 0), 10, 2, price=200), VANS)
    half, work = price_plan(problem, [Route("red", (("a/1",),))]), DayWork(tables_of(problem.day))
    work = replace(work, solved=Solved(problem, Result((half,)), work.tables, work.travel, work.settings))
    again = reopened(stored(work).parts).work
    assert (again.plan.routes, again.plan.cost, again.plan.faults) == (
        half.routes,
        pytest.approx(half.cost),
        half.faults,
    )
    assert searched(again.problem).cost == 120
