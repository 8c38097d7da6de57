from dataclasses import replace

import pytest

from solver.dispatch import Position, lock_route, move_order, swap_routes, take_off
from solver.model import InputError
from solver.model.unserved import TakenOff
from tests.days import van
from tests.dispatch.plans import plan_of, spelt, street


def test_an_order_moves_between_and_within_vehicles():
    problem = street()
    plan = move_order(problem, plan_of(problem, red="abc", blue="de"), "b", "blue", Position(0, 1))
    assert spelt(plan) == {"red": "ac", "blue": "dbe"}
    assert spelt(move_order(problem, plan, "d", "blue", Position(0, 1))) == {"red": "ac", "blue": "bde"}


def test_an_emptied_trip_and_an_emptied_vehicle_are_not_driven():
    problem = street(van("red", max_trips=2), van("blue", fixed_cost=50), e=None)
    plan = move_order(problem, plan_of(problem, red="a|bc", blue="d"), "a", "red", Position(0, 0))
    plan = move_order(problem, plan, "d", "red", Position(0, 3))
    assert (spelt(plan), plan.cost) == ({"red": "abcd"}, 80)


def test_a_rule_may_be_broken_by_hand_and_the_plan_says_so():
    problem = street(van("red", capacity=6), van("blue"))
    plan = move_order(problem, plan_of(problem, red="abc", blue="de"), "d", "red", Position(0, 3))
    assert plan.faults == ("Vehicle red: It carries 8, over the capacity of 6.",)


def test_an_order_taken_off_keeps_that_reason_until_it_is_put_back():
    problem = street()
    plan = take_off(problem, take_off(problem, plan_of(problem, red="abcde"), "a"), "b")
    assert [(entry.order, entry.cause) for entry in plan.unserved] == [("a", TakenOff()), ("b", TakenOff())]
    assert [entry.order for entry in move_order(problem, plan, "b", "red", Position(0, 0)).unserved] == ["a"]


def test_swapped_routes_are_priced_for_their_new_vehicles():
    problem = street(van("red"), van("blue", cost_per_km=3), van("idle", cost_per_km=0.5))
    plan = swap_routes(problem, plan_of(problem, red="ab", blue="cde"), "red", "blue")
    assert (spelt(plan), plan.cost) == ({"red": "cde", "blue": "ab"}, 100 + 3 * 40)
    assert spelt(swap_routes(problem, plan, "idle", "blue")) == {"red": "cde", "idle": "ab"}


@pytest.fixture
def on_the_road():
    """Red has set out for a, with b and c aboard. It left late, so as not to wait at c."""
    problem = street(van("red", max_trips=3), van("blue"), c={"window_start": 100})
    plan = plan_of(problem, red="abc|d", blue="e")
    return replace(problem, locks=(lock_route(plan, "red", 1),)), plan


@pytest.mark.parametrize(
    ("order", "vehicle", "position", "refusal"),
    [
        ("a", "blue", Position(0, 0), "locked on vehicle red"),
        ("a", "red", Position(0, 2), "locked on vehicle red"),
        ("b", "blue", Position(0, 0), "aboard vehicle red"),
        ("b", "red", Position(0, 0), "aboard vehicle red"),
        ("b", "red", Position(1, 0), "aboard vehicle red"),
        ("e", "red", Position(0, 3), "no new goods before it reloads"),
        ("e", "red", Position(0, 0, True), "no new goods before it reloads"),
        ("e", "red", Position(1, 7), "no such position"),
        ("z", "red", Position(1, 0), "no order z"),
        ("e", "green", Position(0, 0), "no vehicle green"),
    ],
)
def test_a_move_that_cannot_be_made_is_refused(on_the_road, order, vehicle, position, refusal):
    with pytest.raises(InputError, match=refusal):
        move_order(*on_the_road, order, vehicle, position)


def test_a_locked_vehicle_neither_swaps_nor_loses_its_load(on_the_road):
    with pytest.raises(InputError, match="red is locked"):
        swap_routes(*on_the_road, "blue", "red")
    with pytest.raises(InputError, match="aboard"):
        take_off(*on_the_road, "c")


@pytest.mark.parametrize(
    ("order", "position", "trips"),
    [("b", Position(0, 2), "acb|d"), ("e", Position(1, 1), "abc|de"), ("e", Position(1, 0, True), "abc|e|d")],
)
def test_a_vehicle_on_the_road_keeps_its_times_when_the_rest_of_its_day_changes(on_the_road, order, position, trips):
    problem, plan = on_the_road
    moved = move_order(problem, plan, order, "red", position)
    assert spelt(moved)["red"] == trips
    assert moved.schedules[0].depart_min == 70
    assert moved.schedules[0].stops[0] == plan.schedules[0].stops[0]
