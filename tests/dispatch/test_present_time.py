import random
from dataclasses import replace

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.dispatch import fit_changes, lock_route, locks_at, take_off
from solver.dispatch.edits import schedule_of
from solver.dispatch.fitting import fit_routes
from solver.dispatch.tidying import tidy_route
from solver.files.plans_file import read_plans, write_plans
from solver.model import ActivityKind, InputError, Route, price_plan
from solver.planner.catching_up import catch_up
from tests.days import van
from tests.dispatch.plans import plan_of, random_plan, spelt, street
from tests.rule_days import as_checker_reads, checker_verdict, ruled_problem


def at(now_min, problem, plan, locks=()):
    """As a program does it that has only `locks_at`."""
    return replace(problem, now_min=now_min, locks=locks_at(problem, plan, now_min, locks))


def timed(plan):
    return [stop[:12] for stop in plan.schedules[0].stops]


def begun(schedule, now_min):
    """Driving back to the depot is the same for a reload and for the day's end, and a wait there is no work."""
    return [each[:2] for each in schedule.activities if each.start_min < now_min and each.kind != ActivityKind.WAIT]


@pytest.mark.parametrize("seed", range(30))
def test_late_orders_change_nothing_that_has_begun_and_start_nothing_in_the_past(seed):
    problem = ruled_problem(seed, orders=16)
    late = {tied for order in problem.day.orders[::3] for tied in problem.day.chain_of(order.id)}
    plan = price_plan(
        problem, [], dict.fromkeys(late, "It was taken off by hand. Move it onto a vehicle, or search again.")
    )
    plan = price_plan(problem, fit_changes(problem, plan).routes)
    now_min = random.Random(seed).uniform(450, 780)
    fitted = fit_changes(at(now_min, problem, plan), plan)
    for vehicle in problem.day.vehicle_by_id:
        then, now = (schedule_of(problem, each, vehicle) for each in (plan, fitted))
        assert [(kind, pytest.approx(start)) for kind, start in begun(then, now_min)] == begun(now, now_min)
        assert not now.faults
        if now.stops and not problem.day.vehicle_by_id[vehicle].max_trips > 1:  # the checker knows no present time
            assert not checker_verdict(as_checker_reads(problem.day), now)[2]


@pytest.mark.parametrize("seed", range(2, 26, 3))
def test_neither_a_search_nor_tidying_changes_what_has_begun(seed):
    problem, plan = random_plan(seed, fleet_rules=True)
    settings = SearchSettings(iterations=2, threads=1)
    open_routes = [v for v in problem.day.vehicle_by_id if not (v in problem.holds and problem.holds[v].closed)]
    tidied = [tidy_route(problem, plan, vehicle, settings) for vehicle in open_routes]
    for found in (*solve(problem, settings, start=plan).plans, *tidied):
        assert not found.faults
        for vehicle in problem.day.vehicle_by_id:
            then, now = (begun(schedule_of(problem, each, vehicle), problem.now_min) for each in (plan, found))
            assert [(kind, pytest.approx(start)) for kind, start in then] == now


def test_a_vehicle_that_is_back_reloads_no_earlier_than_now_and_a_spare_one_leaves_no_earlier():
    fleet = van("red", capacity=2, max_trips=2), van("blue", capacity=2)
    problem = street(*fleet, d=None, e=None)
    plan = plan_of(problem, red="a")
    red, blue = fit_changes(at(90, problem, plan), plan).schedules
    assert (red.depart_min, red.stops[1].start_min, blue.depart_min) == (0, 90, 90)


def test_a_reload_that_has_begun_stays():
    problem = street(van("red", max_trips=2, reload_min=30), c=None, d=None, e=None)
    plan = plan_of(problem, red="a|b")
    assert timed(fit_changes(at(35, problem, plan), plan)) == timed(plan)


def test_a_route_locked_whole_keeps_its_departure():
    plan = plan_of(street(), red="abcde")
    problem = at(15, street(), plan, [lock_route(plan, "red")])
    assert timed(fit_changes(problem, plan)) == timed(plan)
    with pytest.raises(InputError, match="is done"):
        take_off(problem, plan, "a")


def test_a_vehicle_that_has_ended_its_day_away_from_the_depot_gets_no_more():
    problem = street(
        van("red", max_trips=2, returns_to_depot=False), van("blue", fixed_cost=99), c=None, d=None, e=None
    )
    plan = plan_of(problem, red="a")
    assert spelt(fit_changes(at(60, problem, plan), plan)) == {"red": "a", "blue": "b"}


def test_a_reload_that_waited_for_the_present_time_stays_when_the_clock_moves_on(tmp_path):
    problem = street(van("red", max_trips=2, reload_min=10), c=None, d=None, e=None)
    morning = plan_of(problem, red="a")
    noon = fit_changes(at(720, problem, morning), morning)
    later = at(735, problem, noon)
    assert noon.schedules[0].stops[1].start_min == 720
    for plan in fit_changes(later, noon), solve(later, SearchSettings(iterations=1, threads=1)).plans[0]:
        assert timed(reopened(later, plan, tmp_path)) == timed(noon)


@pytest.mark.parametrize(
    ("now_min", "cancelled", "following", "arrive_min"),
    [(5, "a", "b", 20), (95, "b", "c", 105), (120, "c", "d", 140)],
    ids=["it finishes its leg", "it stops waiting", "it has just set out"],
)
def test_a_vehicle_goes_on_from_the_place_of_a_cancelled_stop(now_min, cancelled, following, arrive_min, tmp_path):
    long_way = {"b": {"place": (20, 0), "window_start": 120}}
    before, after = street(van("red"), **long_way), street(van("red"), **long_way | {cancelled: None})
    plan = price_plan(before, [Route("red", (tuple("abcde"),), left_at_min=0)])
    problem, carried, _ = catch_up(before, plan, now_min, day=after.day)
    for found in carried, reopened(problem, carried, tmp_path), catch_up(problem, carried, 300).plan:
        (schedule,) = found.schedules
        (stop,) = (stop for stop in schedule.deliveries if stop.order.id == following)
        assert (stop.arrive_min, schedule.km) == (arrive_min, 100)


def reopened(problem, plan, folder):
    write_plans(folder / "plans.json", problem, [plan])
    return read_plans(folder / "plans.json").record(1).priced(problem)


@pytest.mark.parametrize("seed", range(8))
def test_moving_the_clock_on_after_late_changes_moves_no_vehicle_on_the_road(seed):
    problem = ruled_problem(seed, orders=16)
    plan, rng, day = fit_routes(problem, [], {}), random.Random(seed), problem.day
    for now_min in sorted(rng.uniform(450, 900) for _ in range(3)):
        problem, later, _ = catch_up(problem, plan, now_min)
        assert times(later, now_min) == pytest.approx(times(plan, now_min))

        driven_to = [order for order, (_, stop) in problem.visited.items() if not stop.is_over][:1]
        gone = {tied for order in driven_to for tied in day.chain_of(order)}
        day = replace(day, orders=tuple(order for order in day.orders if order.id not in gone))
        problem, plan, _ = catch_up(problem, later, day=day)
        plan = fit_changes(problem, plan)
        if seed % 2:
            plan = solve(problem, SearchSettings(iterations=1, threads=1), start=plan).plans[0]


def times(plan, now_min):
    return [stop.start_min for each in plan.schedules if each.depart_min < now_min for stop in each.stops]
