from dataclasses import replace
from itertools import pairwise
from threading import Event

import numpy as np
import pytest

from solver.algorithms.progress import MAX_FRONT_PLANS
from solver.algorithms.search import packing
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import TIME_MEASURES, InputError, Order, Route, price_plan
from tests.days import article_problem, exact_front, problem_of, random_problem, van
from tests.search.brute_force import pareto, service, true_front


def front(problem, generations=6, start=None, **settings):
    return solve(problem, SearchSettings(**{"iterations": generations, "threads": 1} | settings), start=start).plans


def served(plan):
    return {order for route in plan.routes for order in route.orders}


@pytest.mark.parametrize("seed", range(36))
def test_a_tiny_day_gets_the_front_that_brute_force_finds(seed):
    problem = random_problem(seed, 4 + seed % 2, 1 + seed % 5 % 3, TIME_MEASURES[seed % 3])
    best_service, points = true_front(problem)
    plans = front(problem, 10, seed=seed)
    assert {service(problem, served(plan)) for plan in plans} == {best_service}
    assert np.array(pareto((plan.cost, plan.time_h) for plan in plans)) == pytest.approx(np.array(points), abs=1e-4)


@pytest.mark.parametrize("measure", ["duration", "driving"])
def test_the_articles_exact_front_is_found(measure):
    problem = article_problem(measure)
    assert [plan.cost for plan in front(problem, 60, threads=2)] == pytest.approx(
        [p.cost for p in exact_front(problem)]
    )


@pytest.mark.parametrize("seed", range(9))
def test_days_that_mix_every_rule_get_a_valid_front(seed):
    problem = random_problem(seed, 70, 3 + seed, TIME_MEASURES[seed % 3])
    plans = front(problem, threads=2)
    assert len(plans) <= MAX_FRONT_PLANS
    assert all(a.cost < b.cost and a.time_h > b.time_h for a, b in pairwise(plans))
    assert len({service(problem, served(plan)) for plan in plans}) == 1
    for plan in plans:
        assert plan.faults == ()
        listed = [order for route in plan.routes for order in route.orders] + [entry.order for entry in plan.unserved]
        assert sorted(listed) == sorted(problem.day.order_by_id)


def test_one_urgent_order_outranks_any_number_of_others():
    orders = [Order(str(n), (1, n), demand=1) for n in range(10)] + [Order("urgent", (90, 0), demand=10, priority=1)]
    (plan,) = front(problem_of(orders, [van()]))
    assert served(plan) == {"urgent"}


def test_a_short_fleet_serves_as_many_orders_as_can_be():
    rng = np.random.default_rng(1)
    loads = rng.integers(1, 10, 80)
    orders = [Order(str(n), tuple(rng.uniform(-20, 20, 2)), demand=int(load)) for n, load in enumerate(loads)]
    plans = front(problem_of(orders, [van(str(n), capacity=40) for n in range(4)]), 15)
    assert len(served(plans[0])) == (np.sort(loads).cumsum() <= 160).sum()


def test_a_fleet_with_no_room_to_spare_is_packed_full():
    rng = np.random.default_rng(2)
    loads = [load for _ in range(10) for load in np.diff([0, *sorted(rng.choice(range(1, 100), 5, False)), 100])]
    orders = [Order(str(n), tuple(rng.uniform(-20, 20, 2)), demand=int(load)) for n, load in enumerate(loads)]
    plans = front(problem_of(orders, [van(str(n), capacity=100) for n in range(10)]), 30, objective="cost")
    assert plans[0].unserved == ()


def test_the_finish_measure_spreads_the_work():
    orders = [Order(str(n), (10, 0), service_min=30) for n in range(4)]
    plans = front(problem_of(orders, [van(str(n)) for n in range(4)], "finish"))
    assert [(plan.cost, round(plan.time_h * 60)) for plan in plans] == [(20, 140), (40, 80), (80, 50)]


def test_cost_alone_gives_one_plan():
    (plan,) = front(article_problem(), 30, objective="cost")
    assert plan.cost == pytest.approx(3319.4591)


def test_the_same_seed_and_threads_give_the_same_plans():
    problem = random_problem(3, 80, 8)
    first, again, other = ([plan.routes for plan in front(problem, threads=2, seed=seed)] for seed in (1, 1, 2))
    assert first == again != other


def test_stop_keeps_the_plans_found_so_far():
    stop, seen = Event(), []

    def watch(progress):
        seen.append(progress)
        if progress.generation == 2:
            stop.set()

    result = solve(article_problem(), SearchSettings(iterations=10**6), stop=stop, on_progress=watch)
    assert result.stopped
    assert [progress.generation for progress in seen] == [0, 1, 2, 3]
    assert result.plans[0].cost == pytest.approx(seen[-1].points[0][0])


def test_a_search_stopped_before_it_starts_still_has_a_plan():
    stop = Event()
    stop.set()
    (plan,) = solve(random_problem(1, 30, 8, rules=False), stop=stop).plans
    assert (plan.faults, len(served(plan))) == ((), 30)


def test_a_start_plan_is_never_lost():
    problem = article_problem()
    start = exact_front(problem)[0]
    assert solve(problem, SearchSettings(seconds=1e-6), start=start).plans[0].routes == start.routes


def test_a_start_plan_that_breaks_a_rule_is_repaired():
    problem = problem_of([Order("a", (1, 0), demand=8), Order("b", (2, 0), demand=8)], [van("one"), van("two")])
    (plan,) = front(problem, start=price_plan(problem, [Route("one", (("a", "b"),))]))
    assert (plan.faults, plan.unserved) == ((), ())


@pytest.mark.parametrize(("orders", "vehicles", "unserved"), [(0, 1, 0), (1, 1, 0), (1, 0, 1), (0, 0, 0)])
def test_the_smallest_days(orders, vehicles, unserved):
    (plan,) = front(problem_of([Order("a", (3, 4))][:orders], [van()][:vehicles]))
    assert (len(plan.unserved), plan.cost) == (unserved, 10 * orders * vehicles)


@pytest.mark.parametrize("measure", TIME_MEASURES)
def test_a_day_that_costs_nothing_and_takes_no_time(measure):
    orders = [Order(str(n), (0, 0)) for n in range(50)]
    (plan,) = front(problem_of(orders, [van(cost_per_km=0, capacity=0)], measure))
    assert (plan.cost, plan.time_h, plan.unserved) == (0, 0, ())


def test_a_day_past_the_limits_is_refused():
    with pytest.raises(InputError, match="1,000 vehicles"):
        front(problem_of([], [replace(van(), id=str(n)) for n in range(1001)]))


@pytest.mark.parametrize("wrong", [{"seconds": 0}, {"seconds": float("nan")}, {"threads": 0}, {"algorithm": "best"}])
def test_settings_check_themselves(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        SearchSettings(**wrong)


def test_no_plan_is_handed_over_that_the_plain_schedule_refuses(monkeypatch):
    monkeypatch.setattr(packing, "capacity_of", lambda vehicle: (np.inf, np.inf))  # as a fault in a kernel might
    problem = problem_of([Order("a", (1, 0), demand=8), Order("b", (2, 0), demand=8)], [van("one"), van("two")])
    assert [plan.faults for plan in front(problem)] == [()]


def test_many_priorities_that_each_lack_an_order_share_a_short_search():
    orders = [Order(f"{level}-{n}", (level, n), demand=6, priority=level) for level in range(6) for n in range(2)]
    (plan,) = front(problem_of(orders, [van()]), 10, objective="cost")
    assert [order[0] for order in served(plan)] == ["5"]


def test_one_generation_for_cost_alone_improves_the_first_plan():
    result = solve(random_problem(1, 60, 10, rules=False), SearchSettings(iterations=1, threads=1, objective="cost"))
    assert result.plans[0].cost < result.history[0].points[0][0]
