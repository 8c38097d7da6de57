from dataclasses import replace

import pytest

from solver.dispatch import Position, lock_route, move_order
from solver.dispatch.edits import schedule_of
from solver.dispatch.locks import broken_locks
from solver.dispatch.places import best_places, places_by_vehicle, positions_on, price_of_serving, price_place
from tests.days import van
from tests.dispatch.plans import plan_of, random_plan, sound_schedules, street


@pytest.mark.parametrize("fleet_rules", [False, True])
@pytest.mark.parametrize("seed", range(18))
def test_the_best_place_on_each_vehicle_is_that_of_brute_force_and_costs_what_it_says(seed, fleet_rules):
    problem, plan = random_plan(seed, fleet_rules=fleet_rules)
    for order in problem.day.order_by_id:
        places = {place.vehicle: place for place in places_by_vehicle(problem, plan, order)}
        for vehicle in problem.day.vehicle_by_id:
            sound, place = sound_schedules(problem, plan, order, vehicle), places.get(vehicle)
            if place is None or place.position is None:
                assert not sound
                continue
            moved = move_order(problem, plan, order, vehicle, place.position)
            assert not broken_locks(moved, problem.locks)
            assert place.cost == pytest.approx(moved.cost - plan.cost, abs=1e-6)
            assert place.minutes == pytest.approx((moved.time_h - plan.time_h) * 60, abs=1e-6)
            assert bool(place.faults) == bool(moved.faults)
            schedule = schedule_of(problem, moved, vehicle)
            assert bool(schedule.faults) == (not sound)
            if sound:
                assert schedule.cost == pytest.approx(min(each.cost for each in sound))


def test_a_place_is_priced_in_money_and_minutes():
    problem = street(van("red"), van("blue", cost_per_km=2, fixed_cost=5), d=None, e=None)
    plan = plan_of(problem, red="abc")
    blue = next(place for place in places_by_vehicle(problem, plan, "c") if place.vehicle == "blue")
    assert (blue.where, blue.cost, blue.minutes) == ("as its only stop", 5 + 120 - 20, pytest.approx(60 - 20))
    assert price_of_serving(problem, plan, "c") == pytest.approx((20, 20))


def test_a_full_vehicle_offers_a_reload_trip():
    problem = street(van("red", capacity=4, max_trips=2, reload_min=15), d=None, e=None)
    (place,) = places_by_vehicle(problem, plan_of(problem, red="bc"), "a")
    assert place.position.new_trip
    assert (place.cost, place.minutes, place.faults) == (20, pytest.approx(35), ())


def test_each_other_vehicle_names_the_rule_that_forbids_it():
    cold = frozenset({"cold"})
    fleet = [van("red", skills=cold), van("warm"), van("small", capacity=1, skills=cold)]
    fleet += [van("brief", shift_end=15, skills=cold), van("held", skills=cold), van("gone", skills=cold)]
    problem = street(*fleet, a={"skills": cold}, e=None)
    plan = plan_of(problem, red="a", held="b", gone="cd")
    problem = replace(problem, locks=(lock_route(plan, "held"), lock_route(plan, "gone", 1)))
    assert {place.vehicle: place.faults for place in places_by_vehicle(problem, plan, "a")} == {
        "warm": ("Order a needs cold, which this vehicle lacks.",),
        "small": ("It carries 2, over the capacity of 1.",),
        "brief": ("It ends at 00:20, after its shift ends at 00:15.",),
        "held": ("The route of vehicle held is locked.",),
        "gone": ("Vehicle gone has left, and may not reload.",),
    }


def test_idle_vehicles_that_are_alike_are_offered_once():
    problem = street(van("red"), van("spare-1"), van("spare-2"), van("dear", fixed_cost=9))
    places = places_by_vehicle(problem, plan_of(problem, red="abcde"), "e")
    assert len(places) == 4
    assert [place.vehicle for place in best_places(places)] == ["red", "spare-1", "dear"]


def test_any_position_can_be_listed_and_priced():
    problem = street(van("red", max_trips=2), d=None, e=None)
    plan = plan_of(problem, red="abc")
    assert list(positions_on(problem, plan, "b", "red").values()) == [
        "on a new trip before trip 1",
        "as stop 1, before order a",
        "as stop 3, after order c",
        "on a new trip after trip 1",
    ]
    assert price_place(problem, plan, "b", "red", Position(0, 0)).cost == 20
