from dataclasses import replace
from threading import Event
from unittest.mock import patch

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.risk import SPREADS, make_safer, plan_risks
from solver.dispatch import lock_route, take_off
from solver.model import Order, Route, price_plan
from solver.travel.errors import Stopped
from solver.travel.monitor import Monitor
from tests.days import problem_of, random_problem, van

USUAL = SPREADS["usual"]
BRIEF = SearchSettings(iterations=4, threads=1)


def late_stops(problem, plan):
    return plan_risks(problem, [plan], USUAL, seed=77)[0].late_stops


def two_on_the_dot(*more, vehicles=("red", "blue")):
    """One van reaches the second order just as its window closes. A second van costs 50, and has time to spare."""
    orders = [Order("a", (30, 0), window_end=60), Order("b", (30, 40), window_end=70), *more]
    problem = problem_of(orders, [van(name, fixed_cost=50, late_cost_per_min=0) for name in vehicles])
    return problem, price_plan(problem, [Route("red", (("a", "b"),))])


def test_where_leaving_earlier_is_enough_the_routes_and_the_cost_stay():
    orders = [Order("site", (20, 0), window_start=480, window_end=660), Order("shop", (20, 9), window_start=900)]
    problem = problem_of(orders, [van()])
    plan = price_plan(problem, [Route("van", (("site", "shop"),))])
    timed, safer = make_safer(problem, plan, USUAL, BRIEF)
    assert (safer.routes, safer.cost) == (plan.routes, plan.cost)
    assert late_stops(timed, safer) < 0.05 < 0.4 < late_stops(problem, plan)


def test_it_pays_for_another_vehicle_even_where_lateness_is_free():
    problem, plan = two_on_the_dot()
    timed, safer = make_safer(problem, plan, USUAL, BRIEF)
    assert (len(safer.routes), safer.cost) == (2, pytest.approx(100 + 60 + 100))
    assert late_stops(timed, safer) < late_stops(problem, plan) / 2
    assert timed.day is problem.day


def test_it_does_not_trade_late_stops_for_an_overrun_shift():
    """The cheap spare van would end on the dot."""
    problem, plan = two_on_the_dot()
    spares = van("short", shift_end=60, fixed_cost=1), van("long", fixed_cost=2)
    problem = problem_of(problem.day.orders, [problem.day.vehicles[0], *spares])
    short, long = (price_plan(problem, [Route("red", (("b",),)), Route(each.id, (("a",),))]) for each in spares)
    with patch("solver.analysis.risk.safer._proposals", return_value=[(problem, [short]), (problem, [long])]):
        assert make_safer(problem, plan, USUAL).plan is long
    with patch("solver.analysis.risk.safer._proposals", return_value=[(problem, [short])]):
        assert make_safer(problem, plan, USUAL).plan is short


def test_it_serves_the_same_orders():
    problem, _ = two_on_the_dot(Order("off", (1, 1)), Order("optional", (15, 1), skip_cost=0.01))
    plan = price_plan(problem, [Route("red", (("optional", "a", "b", "off"),))])
    plan = take_off(problem, plan, "off")
    assert make_safer(problem, plan, USUAL, BRIEF).plan.unserved == plan.unserved


def test_there_is_none_if_the_fleet_or_a_lock_allows_none():
    assert make_safer(*two_on_the_dot(vehicles=["red"]), USUAL, BRIEF) is None
    problem, plan = two_on_the_dot()
    assert make_safer(replace(problem, locks=(lock_route(plan, "red"),)), plan, USUAL, BRIEF) is None


def test_stop_ends_it():
    stop = Event()
    with pytest.raises(Stopped):
        make_safer(
            *two_on_the_dot(), USUAL, SearchSettings(seconds=600, threads=1), Monitor(lambda *_: stop.set(), stop)
        )


@pytest.mark.parametrize("seed", range(3))
def test_it_halves_the_late_stops_of_a_random_day_on_other_days(seed):
    problem = random_problem(seed, orders=25, vehicles=8, rules=False)
    plan = solve(problem, BRIEF).plans[0]
    timed, safer = make_safer(problem, plan, USUAL, BRIEF)
    assert not safer.faults
    assert late_stops(timed, safer) <= late_stops(problem, plan) / 2
