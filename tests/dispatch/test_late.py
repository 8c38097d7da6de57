from dataclasses import replace

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.dispatch import carry_over, fit_changes, fitting, lock_route, take_off
from solver.dispatch.changes import reassignments
from solver.dispatch.edits import schedule_of
from solver.dispatch.fitting import fit_routes
from solver.dispatch.locks import broken_locks
from solver.model import InputError, Route, price_plan
from tests.days import problem_of, random_problem, van
from tests.dispatch.plans import plan_of, random_plan, sound_schedules, spelt, street


@pytest.mark.parametrize("seed", [seed for seed in range(32) if seed % 4 != 3])
def test_late_orders_disturb_nothing_and_are_left_out_only_if_they_fit_nowhere(seed):
    problem, plan = random_plan(seed, orders=10)
    more = [replace(order, id=f"late-{order.id}") for order in random_problem(seed + 100, 6).day.orders]
    later = problem_of([*problem.day.orders, *more], problem.day.vehicles, problem.time_measure, locks=problem.locks)
    fitted = fit_changes(later, plan)

    assert not fitted.faults
    assert not broken_locks(fitted, later.locks)
    now = {schedule.vehicle.id: schedule for schedule in fitted.schedules}
    for route in plan.routes:
        assert tuple(order for order in now[route.vehicle].route.orders if order in route.orders) == route.orders
    for schedule in plan.schedules:
        for lock in (lock for lock in later.locks if lock.route.vehicle == schedule.vehicle.id):
            assert now[schedule.vehicle.id].deliveries[: lock.stops] == schedule.deliveries[: lock.stops]
    for entry in fitted.unserved:
        assert not any(sound_schedules(later, fitted, entry.order, vehicle) for vehicle in later.day.vehicle_by_id)


def test_the_order_with_one_choice_is_placed_first():
    cold = frozenset({"cold"})
    fleet = van("red", capacity=3, skills=cold), van("blue", capacity=3, cost_per_km=2)
    problem = street(*fleet, a={"demand": 3}, b={"skills": cold}, c=None, d=None, e=None)
    assert spelt(fit_changes(problem, price_plan(problem, []))) == {"red": "b", "blue": "a"}


def test_the_last_room_goes_to_the_highest_priority():
    plan = plan_of(street(van("red", capacity=8), d=None, e=None), red="abc")
    fitted = fit_changes(street(van("red", capacity=8), e={"priority": 1}), plan)
    assert [entry.order for entry in fitted.unserved] == ["d"]


def test_a_cancellation_makes_room_for_an_order_that_was_unserved():
    plan = plan_of(street(van("red", capacity=8)), red="abcd")
    assert not fit_changes(street(van("red", capacity=8), b=None), plan).unserved


def test_only_the_orders_of_a_removed_vehicle_change_vehicle():
    plan = plan_of(street(), red="ac", blue="bde")
    later = street(van("blue"), van("green", fixed_cost=9))
    moved = reassignments(later.day, plan, fit_changes(later, plan))
    assert sorted(moved) == [("a", "red", "blue"), ("c", "red", "blue")]


def test_a_vehicle_that_has_left_takes_a_late_order_only_after_a_reload():
    plan = plan_of(street(van("red"), c=None), red="abde")
    locks = [lock_route(plan, "red", 1)]
    assert spelt(fit_changes(street(van("red", max_trips=2), locks=locks), plan)) == {"red": "abde|c"}
    (entry,) = fit_changes(street(van("red"), locks=locks), plan).unserved
    assert "has begun to load" in entry.reason


def test_a_route_that_an_edited_order_overloads_drops_the_least_it_can():
    plan = plan_of(street(), red="abcde")
    heavier = street(c={"demand": 6})
    assert spelt(carry_over(heavier, plan.routes)) == {"red": "abde"}
    assert spelt(fit_changes(heavier, plan)) == {"red": "abde", "blue": "c"}


def test_what_the_dispatcher_chose_survives_a_fit():
    fleet = van("red", capacity=4), van("blue")
    problem = street(*fleet, e=None)
    plan = take_off(problem, plan_of(problem, red="abc", blue="d"), "d")
    assert spelt(fit_changes(street(*fleet), plan)) == {"red": "abc", "blue": "e"}


def test_locks_made_on_another_plan_are_imposed():
    locks = [lock_route(plan_of(street(), red="ca", blue="bde"), "red")]
    fitted = fit_changes(street(locks=locks), plan_of(street(), red="ab", blue="cde"))
    assert spelt(fitted)["red"] == "ca"
    assert sorted(spelt(fitted)["blue"]) == list("bde")


def test_a_lock_holds_even_where_it_now_breaks_a_rule():
    fleet = van("red", max_trips=2), van("blue")
    plan = plan_of(street(*fleet), red="ab|c", blue="de")
    carried = carry_over(street(*fleet, a={"demand": 9}, locks=[lock_route(plan, "red", 1)]), plan.routes)
    assert spelt(carried) == spelt(plan)
    assert carried.faults == ("Vehicle red: Trip 1 carries 11, over the capacity of 10.",)


def test_too_many_new_orders_are_left_to_a_search(monkeypatch):
    monkeypatch.setattr(fitting, "MAX_FITTED", 2)
    with pytest.raises(InputError, match="3 orders need a place"):
        fit_changes(street(), plan_of(street(c=None, d=None, e=None), red="ab"))


@pytest.mark.parametrize("seed", range(1, 24, 2))
def test_a_search_from_a_changed_day_keeps_the_locked_stops_at_their_times(seed):
    problem, plan = random_plan(seed)
    late_orders = (replace(order, id=f"late-{order.id}") for order in problem.day.orders[:4])
    if seed % 4 == 1:  # the crooked roads know no further places
        orders = [*problem.day.orders, *late_orders]
        problem = problem_of(orders, problem.day.vehicles, problem.time_measure, locks=problem.locks)
    result = solve(problem, SearchSettings(iterations=2, threads=1), start=carry_over(problem, plan.routes))
    for found in result.plans:
        assert not found.faults
        assert not broken_locks(found, problem.locks)
        for lock in problem.locks:
            then, now = (schedule_of(problem, each, lock.route.vehicle) for each in (plan, found))
            assert now.deliveries[: lock.stops] == then.deliveries[: lock.stops]


def test_an_order_with_a_price_is_fitted_in_last_and_only_where_that_is_cheaper():
    routes = [Route("red", (("a",),))]
    problem = street(van("red", capacity=8), c={"skip_cost": 1}, d={"skip_cost": 99, "priority": 5}, e={"skip_cost": 5})
    assert [entry.order for entry in fit_routes(problem, routes, {}).unserved] == ["e"]
    problem = street(van("red", capacity=8), d={"skip_cost": 99, "priority": 5})
    assert [entry.order for entry in fit_routes(problem, routes, {}).unserved] == ["d"]


def test_orders_that_become_a_pair_are_brought_onto_one_trip():
    fitted = fit_changes(street(a={"collect_at": "e"}), plan_of(street(), red="ab", blue="cde"))
    assert not fitted.unserved and not fitted.faults


def test_an_order_that_the_plan_left_out_at_its_price_stays_out_until_the_price_is_cleared():
    """A quick plan pays such a price to save time."""
    priced = {"b": {"skip_cost": 500}, "d": None, "e": None}
    plan = plan_of(street(c=None, **priced), red="a")
    assert [entry.order for entry in fit_changes(street(**priced), plan).unserved] == ["b"]
    assert not fit_changes(street(), plan).unserved
