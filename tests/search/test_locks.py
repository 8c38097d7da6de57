import random
from dataclasses import replace

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import TIME_MEASURES, Lock, Order, Route
from tests.days import problem_of, random_problem, van

BRIEFLY = SearchSettings(iterations=4, threads=1)


@pytest.mark.parametrize("seed", range(18))
def test_locked_stops_keep_their_vehicle_order_and_times(seed):
    problem, rng = random_problem(seed, 30, 5, TIME_MEASURES[seed % 3]), random.Random(seed)
    rough = solve(problem, SearchSettings(seconds=1e-6)).plans[0]
    locks = {}
    for schedule in rough.schedules[:3]:
        stops = rng.choice([None, 1, rng.randint(1, len(schedule.deliveries))])
        locks[Lock(replace(schedule.route, left_at_min=stops and schedule.depart_min), stops)] = schedule
    result = solve(replace(problem, locks=tuple(locks)), BRIEFLY, start=rough if seed % 2 else None)

    assert result.history[-1].points[0] == pytest.approx((result.plans[0].cost, result.plans[0].time_h))
    for plan in result.plans:
        assert plan.faults == ()
        for lock, before in locks.items():
            (now,) = (schedule for schedule in plan.schedules if schedule.vehicle == before.vehicle)
            assert now.deliveries[: lock.stops] == before.deliveries[: lock.stops]
            under_way = len(lock.fixed_trips) - 1
            assert set(now.route.trips[under_way]) == set(before.route.trips[under_way])


@pytest.mark.parametrize(("max_trips", "trips"), [(1, (("a", "b", "c"),)), (2, (("a", "b", "c"), ("late",)))])
def test_a_vehicle_that_has_left_takes_a_new_order_only_after_a_reload(max_trips, trips):
    orders = [Order("a", (1, 5)), Order("b", (5, 5)), Order("c", (5, 0)), Order("late", (3, 5))]
    lock = Lock(Route("van", (("a", "c", "b"),), left_at_min=480), stops=1)
    (plan,) = solve(problem_of(orders, [van(max_trips=max_trips)], locks=[lock]), BRIEFLY).plans
    assert plan.routes == (Route("van", trips, 480, fixed_stops=1),)


def test_a_locked_route_is_kept_even_if_it_breaks_a_rule():
    orders = [Order("a", (1, 0), demand=8), Order("b", (2, 0), demand=8), Order("c", (3, 0))]
    lock = Lock(Route("one", (("b", "a"),)))
    (plan,) = solve(problem_of(orders, [van("one"), van("two")], locks=[lock]), BRIEFLY).plans
    assert plan.routes == (lock.route, Route("two", (("c",),)))
