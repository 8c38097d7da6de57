"""The plain schedule under the fleet rules, against the independent checker and on days worked out by hand."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from benchmarks.generator import generate
from benchmarks.tight_days import tight_recipe
from solver.dispatch.edits import without
from solver.model import TIME_MEASURES, Day, InputError, Order, Problem, Route, RushHour, schedule_route, violations
from solver.model.route import StatedTimes
from solver.model.traffic import Traffic
from solver.travel.straight import StraightLines
from tests.days import van
from tests.model.brute_force import better_on_the_grid, timed_route, verdict
from tests.rule_days import as_checker_reads, checker_verdict, random_routes, ruled_problem

LUNCH = {"shift_start": 480, "break_min": 30, "break_from": 720, "break_until": 780}


def drive(orders, vehicle, trips=None, rush_hours=(), **settings):
    day = Day(tuple(orders), (vehicle,), (0.0, 0.0), rush_hours=rush_hours)
    route = Route("van", trips or (tuple(order.id for order in orders),))
    return schedule_route(Problem(day, StraightLines(day), **settings), route)


def hard(id, x, opens, closes=None, **more):
    return Order(id, (x, 0), window_start=opens, window_end=closes or opens, max_late_min=0, **more)


def break_starts(schedule):
    return [rest.start_min for rest in schedule.breaks]


@pytest.mark.parametrize("seed", range(25))
def test_the_checker_agrees_on_every_route(seed):
    problem = ruled_problem(seed, orders=14, vehicles=4)
    day = as_checker_reads(problem.day)
    for route in random_routes(problem, seed, 60):
        schedule = schedule_route(problem, route)
        cost, hours, broken = checker_verdict(day, schedule)
        assert bool(broken) == bool(schedule.violations), (route, broken, schedule.faults)
        assert schedule.cost == pytest.approx(cost, abs=1e-3)
        assert {measure: schedule.hours(measure) for measure in TIME_MEASURES} == pytest.approx(hours, abs=1e-5)
        spans = [(span.start_min, span.end_min) for span in schedule.activities]
        assert all(a[1] == pytest.approx(b[0]) for a, b in pairwise([(0, schedule.depart_min), *spans]))
        assert spans[-1][1] == pytest.approx(schedule.end_min)
        assert sum(span.kind == "break" for span in schedule.activities) == len(schedule.breaks)


@pytest.mark.parametrize("seed", range(10))
def test_a_vehicle_on_the_road_keeps_its_timetable(seed):
    problem = ruled_problem(seed, orders=14, vehicles=4)
    for route in random_routes(problem, seed, 30):
        before = schedule_route(problem, route)
        after = schedule_route(problem, before.with_fixed_times(1 + seed % len(route.orders)))
        assert [stop.start_min for stop in after.stops] == pytest.approx([stop.start_min for stop in before.stops])


def test_a_break_uses_a_short_wait_unless_that_makes_the_stop_late():
    first, last = hard("first", 10, 600), Order("last", (200, 0))
    relaxed = drive([first, hard("noon", 130, 740, 800), last], van(**LUNCH))
    assert (break_starts(relaxed), relaxed.deliveries[1].start_min) == ([720], 750)
    strict = drive([first, hard("noon", 130, 740), last], van(**LUNCH))
    assert (break_starts(strict), strict.violations) == ([pytest.approx(740)], ())


def test_it_leaves_earlier_to_make_time_for_its_break():
    schedule = drive([hard("a", 240, 900)], van(**LUNCH))
    assert (schedule.depart_min, schedule.violations) == (630, ())


def test_it_needs_no_break_if_it_can_leave_after_the_span():
    assert drive([hard("a", 60, 830)], van(**LUNCH)).depart_min == 740
    for order in (hard("a", 60, 830, 900), Order("a", (10, 0), service_min=180, window_start=690)):
        schedule = drive([order], van(**LUNCH))
        assert (schedule.depart_min, schedule.breaks) == (780, ())


def test_long_work_waits_for_the_break_that_it_would_cut():
    schedule = drive([hard("a", 10, 490, service_min=180), Order("b", (20, 0), service_min=120)], van(**LUNCH))
    assert (break_starts(schedule), schedule.deliveries[1].start_min, schedule.violations) == ([720], 750, ())


def test_work_that_leaves_no_time_for_a_break_is_named():
    assert drive([hard("a", 10, 690, service_min=180)], van(**LUNCH)).faults == (
        "Order a is 60 min late, over its limit of 0 min.",
    )
    assert drive([Order("a", (0, 0), service_min=200)], van(break_min=30, break_after_h=3)).faults == (
        "It works 3 h 20 min without a break, over its limit of 3 h.",
    )


def test_one_break_serves_both_rules():
    assert break_starts(drive([Order("a", (240, 0))], van(**LUNCH, break_after_h=4.5))) == [720]


def test_a_break_that_costs_the_same_anywhere_is_at_the_stop_nearest_to_the_middle():
    orders = [Order(str(number), (30 * number, 0), service_min=40) for number in range(1, 5)]
    schedule = drive(orders, van(break_min=30, break_after_h=6))
    assert break_starts(schedule) == [210] == [schedule.deliveries[2].leave_min]


def test_a_break_is_taken_in_the_rush_where_it_loses_least():
    rush, orders = (RushHour(480, 540, 3),), [hard("a", 0, 480), Order("b", (130, 0))]
    schedule = drive(orders, van(break_min=30, break_after_h=4.5), rush_hours=rush)
    assert (break_starts(schedule), schedule.end_min) == ([510], 790)


@pytest.mark.parametrize(("measure", "wage", "depart"), [("duration", 0, 540), ("finish", 0, 420), ("finish", 1, 540)])
def test_it_waits_out_the_rush_if_that_saves_money_or_time_by_the_days_measure(measure, wage, depart):
    vehicle, rush = van(shift_start=420, cost_per_hour=wage), (RushHour(420, 540, 2),)
    assert drive([Order("a", (40, 0))], vehicle, rush_hours=rush, time_measure=measure).depart_min == depart


@pytest.mark.parametrize("seed", range(40))
def test_no_timetable_on_a_grid_is_better(seed):
    assert verdict(seed) in ("best", "unlawful")


def test_the_grid_does_find_a_better_timetable_than_a_poor_one():
    problem, route = next(each for each in map(timed_route, range(40)) if not schedule_route(*each).violations)
    figures, *_ = better_on_the_grid(problem, route)
    assert better_on_the_grid(problem, route, (figures[0] + 1, *figures[1:]))[0] == figures


def test_a_stated_timetable_holds_for_its_own_trips_while_it_is_lawful():
    day = Day((Order("a", (40, 0)), Order("b", (50, 0))), (van(**LUNCH, shift_end=1000),), (0.0, 0.0))
    problem, trips = Problem(day, StraightLines(day)), (("a",),)
    kept = schedule_route(problem, Route("van", trips, stated=StatedTimes(trips, 710, (725,))))
    assert (kept.depart_min, break_starts(kept)) == (710, [725])
    assert schedule_route(problem, replace(kept.route, trips=(("a", "b"),))).depart_min == 480
    assert schedule_route(problem, Route("van", trips, stated=StatedTimes(trips, 710, ()))).depart_min == 480
    assert schedule_route(replace(problem, now_min=800), kept.route).depart_min == 800


def test_a_limit_on_hours_is_kept_by_being_late_or_by_leaving_after_the_rush():
    orders = [Order("a", (10, 0), window_end=500), Order("b", (20, 0), window_start=900)]
    schedule = drive(orders, van(max_hours=6))
    assert (schedule.hours("duration"), schedule.late_min, schedule.violations) == (6, 70, ())
    rush = (RushHour(420, 540, 3),)
    schedule = drive([Order("a", (60, 0))], van(shift_start=420, max_hours=2), rush_hours=rush)
    assert (schedule.depart_min, schedule.violations) == (540, ())


def test_the_second_window_is_used_if_it_saves_hours():
    shop = Order("shop", (10, 0), window_start=480, window_end=540, window2_start=840, window2_end=960)
    assert drive([shop, hard("b", 20, 900)], van()).depart_min == 880


def test_a_margin_brings_the_arrival_forward_and_is_not_lateness():
    orders = [hard("a", 10, 480, 660), hard("b", 20, 900, 960)]
    assert drive(orders, van()).deliveries[0].arrive_min == 660
    assert drive(orders, van(), margin_min=15).deliveries[0].arrive_min == 645
    assert drive(orders, van(shift_start=645), margin_min=15).late_min == 0


def test_nothing_new_starts_before_the_present_time():
    orders = Order("a", (10, 0)), Order("b", (200, 0))
    day = Day(orders, (van(**LUNCH, max_trips=2, reload_min=10),), (0.0, 0.0))
    morning, noon = (Problem(day, StraightLines(day), now_min=now) for now in (0, 740))
    assert schedule_route(noon, Route("van", (("a",),))).depart_min == 740
    done = schedule_route(morning, Route("van", (("a",),))).with_fixed_times(1)
    schedule = schedule_route(noon, replace(done, trips=(("a",), ("b",))))
    assert [stop.start_min for stop in schedule.stops[:2]] == [490, 740]
    assert (break_starts(schedule), schedule.violations) == ([750], ())


def test_loads_follow_the_goods():
    orders = [Order("a", (1, 0), 3, pickup=1), Order("b", (2, 0), 9, collect_at="a"), Order("c", (3, 0), 2)]
    schedule = drive(orders, van())
    assert [schedule.start_load[0], *(stop.load[0] for stop in schedule.deliveries)] == [5, 12, 3, 1]
    assert schedule.faults == ("It carries 12, over the capacity of 10.",)
    apart = drive(orders, van(capacity=20, max_trips=2), (("a",), ("b",)))
    assert [type(broken) for broken in apart.violations] == [violations.NotDelivered, violations.NotCollected]


@pytest.mark.parametrize("leave", range(380, 800, 17))
def test_a_departure_undoes_an_arrival(leave):
    traffic = Traffic([RushHour(420, 540, 2), RushHour(540, 600, 1.5), RushHour(700, 720, 4)])
    arrive = traffic.arrival(leave, 95)
    assert (traffic.departure(arrive, 95), traffic.progress(leave, arrive)) == pytest.approx((leave, 95))


def test_a_day_built_by_hand_names_what_contradicts():
    with pytest.raises(InputError, match="van names the depot west"):
        drive([Order("a", (1, 0))], van(start_place="west"))
    with pytest.raises(InputError, match="must not overlap"):
        drive([Order("a", (1, 0))], van(), rush_hours=(RushHour(0, 60, 2), RushHour(30, 90, 2)))
    with pytest.raises(InputError, match="loop"):
        Day((Order("a", (1, 0), collect_at="a"),), (), (0, 0)).chain_of("a")
    with pytest.raises(InputError, match="margin"):
        drive([Order("a", (1, 0))], van(), margin_min=math.nan)


def test_long_routes_with_many_waits_are_not_refused_for_want_of_effort():
    """Each is a known route, or that route less one stop. Some departure keeps its limit on hours."""
    known = generate(tight_recipe(15))
    problem = known.problem()
    for route in known.routes:
        for gone in ("", *route.orders[::4]):
            shorter = without(route, problem.day.chain_of(gone))
            assert schedule_route(problem, shorter).faults == ()
