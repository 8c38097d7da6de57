import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from solver.analysis.risk import SPREADS, Spread, plan_risks, stop_risks
from solver.analysis.risk.figures import plan_and_stop_risks
from solver.analysis.risk.simulation import simulate
from solver.model import Order, Route, price_plan, schedule_route
from tests.days import problem_of, van
from tests.rule_days import random_routes, ruled_problem

NO_SPREAD = Spread(0, 0, 0)


def one_route(orders, vehicle=None, **terms):
    problem = replace(problem_of(orders, [vehicle or van()]), **terms)
    return problem, price_plan(problem, [Route("van", (tuple(order.id for order in orders),))])


@pytest.mark.parametrize("seed", range(25))
def test_with_no_spread_it_equals_the_plain_schedule(seed):
    problem = replace(ruled_problem(seed), margin_min=15.0 * (seed % 2), now_min=500.0 * (seed % 3 == 0))
    schedules = [schedule_route(problem, route) for route in random_routes(problem, seed, 40)]
    driven = list(simulate(problem, schedules, NO_SPREAD, days=2))
    assert len(driven) == len(schedules)
    for schedule, arrive_min, start_min, end_min in driven:
        assert arrive_min[:, 1] == pytest.approx([stop.arrive_min for stop in schedule.deliveries], abs=1e-4)
        assert start_min[:, 1] == pytest.approx([stop.start_min for stop in schedule.deliveries], abs=1e-4)
        assert end_min == pytest.approx(schedule.end_min, abs=1e-4)


def test_with_no_spread_only_the_stops_that_are_late_in_the_plan_are_late():
    problem, plan = one_route([Order("on the dot", (60, 0), window_end=60), Order("late", (90, 0), window_end=80)])
    assert plan_risks(problem, [plan], NO_SPREAD) == [(1, 0)]
    assert stop_risks(problem, plan, NO_SPREAD) == {"on the dot": (1, 60, 60, False), "late": (0, 90, 90, False)}


@pytest.mark.parametrize("name", SPREADS)
def test_one_stop_matches_the_closed_form(name):
    # The drive's logarithm is normal, with the sum of the day's and the leg's variances.
    spread, days = SPREADS[name], 40_000
    deviation = math.hypot(spread.day, spread.leg)
    log_drive = NormalDist(math.log(60) - deviation**2 / 2, deviation)
    problem, plan = one_route([Order("a", (60, 0), window_end=66)], van(returns_to_depot=False, shift_end=72))

    stop, (whole,) = stop_risks(problem, plan, spread, days)["a"], plan_risks(problem, [plan], spread, days)
    assert plan_and_stop_risks(problem, plan, spread, days) == (whole, {"a": stop})
    assert stop.on_time == pytest.approx(log_drive.cdf(math.log(66)), abs=0.01)
    span = [math.exp(log_drive.inv_cdf(share)) for share in (0.1, 0.9)]
    assert [stop.earliest_min, stop.latest_min] == pytest.approx(span, rel=0.01)
    assert whole.late_stops == pytest.approx(1 - stop.on_time)
    assert whole.overrun == pytest.approx(1 - log_drive.cdf(math.log(72)), abs=0.01)


def test_the_time_at_a_stop_varies_too_and_counts_against_the_limit_on_hours():
    problem, plan = one_route([Order("a", (0, 0), service_min=50)], van(max_hours=1))
    log_work = NormalDist(math.log(50) - 0.3**2 / 2, 0.3)
    (risk,) = plan_risks(problem, [plan], Spread(0, 0, 0.3), days=40_000)
    assert risk.overrun == pytest.approx(1 - log_work.cdf(math.log(60)), abs=0.01)


def test_a_slow_day_is_slow_for_every_vehicle():
    problem = problem_of([Order("a", (60, 0)), Order("b", (0, 30))], [van("red"), van("blue")])
    plan = price_plan(problem, [Route("red", (("a",),)), Route("blue", (("b",),))])
    red, blue = (driven.arrive_min[0] for driven in simulate(problem, plan.schedules, Spread(0.2, 0.2, 0), 5_000))
    assert np.corrcoef(np.log(red), np.log(blue))[0, 1] == pytest.approx(0.5, abs=0.05)


def test_a_stop_on_the_dot_is_fragile_and_a_margin_mends_it():
    orders = [Order("site", (20, 0), window_start=480, window_end=660), Order("shop", (20, 9), window_start=900)]
    tight, careful = (stop_risks(*one_route(orders, margin_min=m), SPREADS["usual"])["site"] for m in (0, 15))
    assert tight.fragile and tight.on_time < 0.6
    assert not careful.fragile and careful.on_time > 0.98

    (problem, on_the_dot), (_, earlier) = (one_route(orders, margin_min=margin) for margin in (0, 15))
    together = plan_risks(problem, [on_the_dot, earlier], SPREADS["usual"])
    assert [risk.late_stops for risk in together] == pytest.approx([1 - tight.on_time, 1 - careful.on_time])


def test_what_is_over_by_the_present_time_happened_as_planned():
    problem = problem_of([Order("done", (60, 0), window_end=60), Order("next", (90, 0), window_end=90)], [van()])
    problem = replace(problem, now_min=70.0)
    risks = stop_risks(problem, price_plan(problem, [Route("van", (("done", "next"),), 0.0, 2)]), SPREADS["bad"])
    assert risks["done"] == (1, 60, 60, False)
    assert risks["next"].fragile and risks["next"].earliest_min >= 70


def test_a_plan_meets_the_same_days_alone_and_among_others():
    problem = ruled_problem(3)
    plans = [price_plan(problem, [route]) for route in random_routes(problem, 3, 8)]
    together = plan_risks(problem, plans, SPREADS["bad"])
    assert together == [plan_risks(problem, [plan], SPREADS["bad"])[0] for plan in plans]
    assert together != plan_risks(problem, plans, SPREADS["bad"], seed=1)


def test_a_plan_with_no_route_has_no_risk():
    problem = problem_of([Order("a", (1, 1))], [van()])
    plan = price_plan(problem, [])
    assert (plan_risks(problem, [plan], SPREADS["bad"]), stop_risks(problem, plan, SPREADS["bad"])) == ([(0, 0)], {})
