import math
from dataclasses import dataclass, replace

import pytest

from solver.algorithms.evolution.support import refusal, unsupported_rules
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.study.contenders import ARTICLES_FOUR
from solver.analysis.study.design import Study
from solver.model import Day, Depot, InputError, Lock, Order, Problem, RushHour, Vehicle
from solver.travel.straight import StraightLines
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


TWO_DEPOTS = (Depot("yard", (0, 0)), Depot("home", (5, 5)))


def small_problem(order=(), vehicle=(), day=(), problem=()):
    """Two orders and the two vans of one row, with these further fields."""
    orders = (Order("a", (1, 0)), Order("b", (2, 0), **dict(order)))
    day = Day(orders, (van("van-1", group="van"), van("van-2", group="van", **dict(vehicle))), (0, 0), **dict(day))
    return Problem(day, StraightLines(day), **dict(problem))


ORDER_RULES = {"not_vehicle": "van-1", "window2_start": 600, "window2_end": 660, "setup_min": 5, "pickup": 1}
ORDER_RULES |= {"pickup_volume": 1, "collect_at": "a", "ready_at": 480, "skip_cost": 0}
VEHICLE_RULES = {"cost_per_hour": 20, "overtime_after_h": 8, "overtime_per_hour": 9, "max_hours": 9, "max_km": 90}
VEHICLE_RULES |= {"max_stops": 1, "break_min": 30, "break_from": 660, "break_until": 780, "break_after_h": 4}
LATER_RULES = [
    *(({"order": {name: value}}, f"the orders' {name}") for name, value in ORDER_RULES.items()),
    *(({"vehicle": {name: value}}, f"the vehicles' {name}") for name, value in VEHICLE_RULES.items()),
    ({"order": {"vehicle": "van-1|van-2"}}, "a list of vehicles for one order"),
    ({"order": {"vehicle": "van"}}, "a list of vehicles for one order"),
    ({"day": {"depots": TWO_DEPOTS}, "vehicle": {"start_place": "home"}}, "several depots"),
    ({"day": {"rush_hours": (RushHour(420, 540, 1.5),)}}, "rush hours"),
    ({"problem": {"time_measure": "longest"}}, "the time measure longest"),
    ({"problem": {"margin_min": 10}}, "a margin before windows close"),
    ({"problem": {"now_min": 600}}, "a present time"),
]


@pytest.mark.parametrize(("fields", "name"), LATER_RULES, ids=[name for _, name in LATER_RULES])
def test_each_later_rule_is_refused_by_name(fields, name):
    problem = small_problem(**fields)
    for algorithm in ARTICLES_FOUR:
        with pytest.raises(InputError, match=f"cannot plan with {name}. Choose hybrid"):
            solve(problem, SearchSettings(algorithm=algorithm), on_progress=pytest.fail)


def test_a_tables_columns_are_named_together():
    problem = small_problem({"pickup": 1, "ready_at": 480}, {"max_km": 90})
    assert "with the orders' pickup, ready_at; the vehicles' max_km." in refusal(problem)


def test_a_table_of_one_depot_changes_no_plan():
    named = small_problem({"depot": "yard"}, {"start_place": "yard", "end_place": "yard"}, {"depots": TWO_DEPOTS[:1]})
    settings = SearchSettings(algorithm="egnsga2", population=6, iterations=2)
    ours, usual = (solve(problem, settings).plans[0] for problem in (named, small_problem()))
    assert (ours.routes, ours.cost, ours.unserved) == (usual.routes, 4, ())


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
