import random
from dataclasses import replace
from itertools import permutations

import pytest

from solver.algorithms.settings import SearchSettings
from solver.dispatch import Position, lock_route
from solver.dispatch.drops import price_drop
from solver.dispatch.edits import schedule_of
from solver.dispatch.locks import broken_locks
from solver.dispatch.tidying import tidy_route
from solver.model import InputError, Route, price_plan, schedule_route
from tests.days import van
from tests.dispatch.plans import plan_of, random_plan, spelt, street
from tests.rule_days import ruled_problem

BRIEF = SearchSettings(objective="cost", iterations=3, threads=1)


def dropped(problem, plan, orders, vehicle, gap=None):
    return spelt(price_drop(problem, plan, list(orders), vehicle, gap).made(problem, plan))


@pytest.mark.parametrize("seed", range(16))
def test_any_drop_costs_what_it_showed_and_keeps_ties_and_locks(seed):
    problem, plan = random_plan(seed, fleet_rules=True)
    rng, day, made = random.Random(seed), problem.day, 0
    for _ in range(25):
        orders = rng.sample(list(day.order_by_id), rng.choice([1, 1, 4]))
        vehicle = rng.choice([None, *day.vehicle_by_id])
        gap = rng.choice([None, Position(rng.randrange(2), rng.randrange(4)), Position(1, new_trip=True)])
        try:
            drop = price_drop(problem, plan, orders, vehicle, gap)
        except InputError:
            continue
        if drop:
            before, plan, made = plan, drop.made(problem, plan), made + 1
            plain = price_plan(problem, plan.routes)
            assert drop.place.cost == pytest.approx(plain.cost - before.cost, abs=1e-6)
            assert drop.place.minutes == pytest.approx((plain.time_h - before.time_h) * 60, abs=1e-6)
            assert not broken_locks(plan, problem.locks)
            assert not any("collected" in fault for fault in plan.faults)
            served = [order for route in plan.routes for order in route.orders]
            assert len(served) == len(set(served))
            if vehicle:
                assert set(drop.orders) <= set(schedule_of(problem, plan, vehicle).route.orders)
                assert set(schedule_of(problem, plan, vehicle).faults) <= set(drop.place.faults)
    assert made


def test_a_gap_is_counted_on_the_route_as_it_is_drawn():
    problem = street(van("red", max_trips=3), van("blue"))
    plan = plan_of(problem, red="a|bcd", blue="e")
    assert dropped(problem, plan, "b", "red", Position(1, 2))["red"] == "a|cbd"
    assert dropped(problem, plan, "a", "red", Position(1, 1))["red"] == "bacd"
    assert dropped(problem, plan, "e", "red", Position(2, new_trip=True)) == {"red": "a|bcd|e"}
    for gap in (Position(1, 1), Position(1, 2)):
        assert price_drop(problem, plan, ["c"], "red", gap) is None


def test_a_pair_moves_together_and_its_collection_stays_first():
    problem = street(d={"collect_at": "b"})
    plan = plan_of(problem, red="abcd", blue="e")
    assert dropped(problem, plan, "d", "blue", Position(0, 1)) == {"red": "ac", "blue": "bed"}
    assert dropped(problem, plan, "d", "red", Position(0, 2))["red"] == "abdc"
    assert dropped(problem, plan, "d", "red", Position(0, 0))["red"] == "bdac"
    assert dropped(problem, plan, "b", None)["red"] == "ac"


def test_a_group_leaves_its_locked_stops_behind():
    plan = plan_of(street(van("red"), van("blue"), van("green")), red="ab", blue="cd", green="e")
    problem = replace(street(van("red"), van("blue"), van("green")), locks=(lock_route(plan, "red"),))
    drop = price_drop(problem, plan, list("bcde"), "green")
    assert (drop.orders, drop.held) == (["c", "d"], ["b"])
    with pytest.raises(InputError, match="red is locked"):
        price_drop(problem, plan, list("cd"), "red")


@pytest.mark.parametrize("seed", range(4))
def test_tidying_finds_the_cheapest_sequence(seed):
    problem = ruled_problem(seed, orders=8, rules=("depots", "wages", "windows", "setup", "ready", "skip", "rush"))
    orders = [
        replace(order, skills=frozenset(), vehicle="", depot="", max_late_min=999) for order in problem.day.orders
    ]
    vehicle = replace(problem.day.vehicles[0], capacity=99, volume_capacity=99, max_trips=1, shift_end=2000)
    problem = replace(problem, day=replace(problem.day, orders=tuple(orders), vehicles=(vehicle,)))
    ways = [Route("v0", (way,)) for way in permutations(["o2", "o3", "o5", "o6", "o7"])]
    tidied = tidy_route(problem, price_plan(problem, ways[:1]), "v0", BRIEF)
    assert tidied.schedules[0].cost == pytest.approx(min(schedule_route(problem, way).cost for way in ways))


def test_tidying_keeps_a_lock_and_every_order_of_an_overloaded_route():
    problem = street(van("red", capacity=6))
    plan = plan_of(problem, red="caebd")
    assert tidy_route(problem, plan, "red", BRIEF).cost == 100
    problem = replace(street(), locks=(lock_route(plan, "red", 2),))
    tidied = tidy_route(problem, plan_of(problem, red="caebd"), "red", BRIEF)
    assert (spelt(tidied)["red"][:2], tidied.cost) == ("ca", 140)
    assert tidy_route(problem, tidied, "red", BRIEF) is tidied
