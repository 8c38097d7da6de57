import pytest

from solver.dispatch import carry_locks, lock_route, locks_until
from solver.dispatch.locks import broken_locks
from solver.model import InputError, Lock, Route
from tests.days import van
from tests.dispatch.plans import plan_of, street

FLEET = van("red", max_trips=2, reload_min=10, shift_start=480), van("blue", shift_start=600)
PLAN = plan_of(street(*FLEET), red="ab|cd", blue="e")


def lock(trips, stops, left_at_min=480):
    return Lock(Route("red", tuple(map(tuple, trips.split("|"))), left_at_min, stops or 0), stops)


def test_first_stops_fix_the_departure_and_leave_later_trips_free():
    assert lock_route(PLAN, "red") == lock("ab|cd", None, None)
    assert lock_route(PLAN, "red", 1) == lock("ab", 1)
    assert lock_route(PLAN, "red", 3) == lock("ab|cd", 3)


@pytest.mark.parametrize(("vehicle", "stops"), [("red", 0), ("red", 5), ("green", None)])
def test_what_is_not_there_cannot_be_locked(vehicle, stops):
    with pytest.raises(InputError, match=vehicle):
        lock_route(PLAN, vehicle, stops)


@pytest.mark.parametrize(
    ("minute", "stops"), [(479, []), (480, [1]), (495, [2]), (529, [2]), (530, [3]), (600, [4, 1])]
)
def test_a_time_of_day_locks_the_stops_that_vehicles_have_set_out_for(minute, stops):
    assert [each.stops for each in locks_until(PLAN, minute)] == stops


def test_a_time_of_day_loosens_no_lock():
    for held in (lock_route(PLAN, "red"), lock_route(PLAN, "red", 3)):
        assert locks_until(PLAN, 480, [held]) == (held,)


def test_another_plan_may_not_keep_a_lock():
    locks = (lock("abc", 1),)
    assert not broken_locks(plan_of(street(*FLEET), red="acb|e"), locks)
    for trips in ("bac", "ab|c", "abcd"):
        assert broken_locks(plan_of(street(*FLEET), red=trips), locks) == locks


@pytest.mark.parametrize(
    ("before", "cancelled", "after"),
    [
        (lock("ab|cd", None), "b", lock("a|cd", None)),
        (lock("abc", 2), "a", lock("bc", 1)),
        (lock("abc", 1), "c", lock("ab", 1)),
        (lock("abc", 1), "a", lock("bc", 1)),
        (lock("ab|cd", 3), "c", lock("ab|d", 3)),
        (lock("ab", 1), "ab", None),
    ],
)
def test_a_cancelled_order_leaves_its_lock_and_the_vehicle_stays_on_the_road(before, cancelled, after):
    locks, (note,) = carry_locks([before], street(*FLEET, **dict.fromkeys(cancelled)))
    assert locks == ((after,) if after else ())
    assert ("stays locked" if after else "released") in note


def test_a_removed_vehicle_loses_its_lock():
    locks, (note,) = carry_locks([lock("ab", 1)], street(van("blue")))
    assert not locks
    assert "red has left the fleet" in note
