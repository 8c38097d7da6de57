import math
from dataclasses import dataclass, replace

import pytest

from solver.evolution.support import refusal, unsupported_rules
from solver.model import Day, InputError, Lock, Order, Problem, Vehicle
from solver.settings import SearchSettings
from solver.solving import solve
from solver.study.contenders import ARTICLES_FOUR
from solver.study.design import Study
from tests.days import article_problem, exact_front, problem_of, van


@dataclass(frozen=True)
class LaterOrder(Order):
    stairs: int = 0


@dataclass(frozen=True)
class LaterVehicle(Vehicle):
    battery_kwh: float = math.inf


@dataclass(frozen=True)
class LaterDay(Day):
    closed_roads: tuple[str, ...] = ()


@dataclass(frozen=True)
class LaterProblem(Problem):
    snow_factor: float = 1.0


def later_problem(stairs=0, battery_kwh=math.inf, closed_roads=(), snow_factor=1.0):
    orders = (LaterOrder("a", (1, 0)), LaterOrder("b", (2, 0), stairs=stairs))
    day = LaterDay(orders, (LaterVehicle("van", 1, 1, 1, battery_kwh=battery_kwh),), (0, 0), closed_roads=closed_roads)
    return LaterProblem(day, problem_of(orders, day.vehicles).travel, snow_factor=snow_factor)


def test_a_field_that_they_do_not_know_is_refused_only_where_it_is_used():
    assert refusal(later_problem()) == ""
    rules = unsupported_rules(later_problem(stairs=3, battery_kwh=60, closed_roads=("A1",), snow_factor=2))
    assert rules == ["the orders' stairs", "the vehicles' battery_kwh", "closed roads", "snow factor"]


@pytest.mark.parametrize("algorithm", ARTICLES_FOUR)
def test_a_run_and_a_study_are_refused_before_they_start(algorithm):
    problem, settings, seen = later_problem(stairs=3), SearchSettings(algorithm=algorithm, seconds=1), []
    with pytest.raises(InputError, match="cannot plan with the orders' stairs"):
        solve(problem, settings, on_progress=seen.append)
    assert not seen
    with pytest.raises(InputError, match="stairs"):
        Study("", problem, ("hybrid", algorithm), 1, settings)


def test_a_study_of_hybrid_alone_takes_any_rule():
    assert Study("", later_problem(stairs=3), ("hybrid",), 2, SearchSettings(seconds=1)).trials


def test_a_lock_on_first_stops_is_refused_and_one_on_a_whole_route_is_not():
    problem = article_problem()
    route = replace(exact_front(problem)[0].routes[1], left_at_min=200.0)
    assert unsupported_rules(replace(problem, locks=(Lock(route),))) == []
    assert "first stops of vehicle 2" in refusal(replace(problem, locks=(Lock(route, stops=2),)))


@pytest.mark.parametrize(("levels", "rules"), [(52, []), (53, ["53 levels of priority"])])
def test_more_levels_of_priority_than_a_float_can_rank_are_refused(levels, rules):
    orders = [Order(str(level), (1, 0), priority=level) for level in range(levels)]
    assert unsupported_rules(problem_of(orders, [van()])) == rules
