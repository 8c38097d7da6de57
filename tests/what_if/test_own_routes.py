"""A firm's own routes, from a file to a priced plan."""

from dataclasses import replace

import pytest

from solver.analysis.what_if.own_routes import NOT_ON_A_ROUTE, price_own_routes
from solver.analysis.what_if.route_file import guess_columns, read_route_file
from solver.dispatch import fit_changes, locks_at
from solver.exports import EXPORTS, Handout
from solver.model import InputError, Order, Route, price_plan
from tests.days import problem_of, van
from tests.rule_days import ruled_problem

PROBLEM = problem_of(
    [
        Order("1", (10, 0), 4, name="Baker"),
        Order("2", (10, 10), 4, name="Café"),
        Order("3", (0, 10), 4, name="Florist"),
        Order("007", (0, -5), 1, name="Garage"),
    ],
    [van("Red", max_trips=2), van("Blue")],
)


def priced(content, problem=PROBLEM, name="routes.csv", stand_ins=None):
    file = read_route_file(content.encode() if isinstance(content, str) else content, name)
    return price_own_routes(problem, file, guess_columns(file, problem.day), stand_ins)


@pytest.mark.parametrize(
    "text",
    [
        "order,vehicle,sequence\n1,Red,2\n2,Red,1\n3,Blue,1\n007,Blue,10",
        "Van;Stop;Customer\nred;1;Café\nRED;2;Baker\nBlue;9;Florist\nBlue;10;Garage",
        "Monday\n\nid,driver,arrival\n1,Red,10:05\n2,Red,9:30\n3,Blue,8:00\n7,Blue,8:10",
        "who,what\nRed,2\nRed,1\nBlue,3\nBlue,007",
        "Red,2\nRed,1\nBlue,3\nBlue,007",
        "route,stop\nRed,2\nRed,1\nRed,1\nBlue,3\nBlue,007",
    ],
)
def test_usual_layouts_give_the_same_routes(text):
    own = priced(text)
    assert own.plan.routes == (Route("Red", (("2", "1"),)), Route("Blue", (("3", "007"),)))
    assert own.plan.cost == pytest.approx(20 + 200**0.5 + 30)
    assert not own.warnings and not own.stand_ins


@pytest.mark.parametrize("export", ["csv", "xlsx"])
@pytest.mark.parametrize("seed", range(3))
def test_our_own_export_comes_back_as_the_same_plan(export, seed):
    problem = ruled_problem(seed)
    ids = [order.id for order in reversed(problem.day.orders)]
    plan = price_plan(problem, [Route("v0", (tuple(ids[:3]), tuple(ids[3:5]))), Route("v2", (tuple(ids[5:11]),))])
    own = priced(EXPORTS[export].build(Handout(problem, plan)), problem, f"plan.{export}").plan
    assert (own.routes, own.cost, own.faults) == (plan.routes, plan.cost, plan.faults)
    assert [entry.order for entry in own.unserved] == ids[11:]


def test_broken_rules_missing_orders_and_strangers_are_reported():
    own = priced("vehicle,order\nBlue,Lunch\nBlue,1\nBlue,2\nBlue,3")
    assert own.plan.faults == ("Vehicle Blue: It carries 12, over the capacity of 10.",)
    assert [(entry.order, entry.reason) for entry in own.plan.unserved] == [("007", NOT_ON_A_ROUTE)]
    assert "Lunch" in own.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "van,trip,stop,order\nRed,2,1,3\nRed,1,1,1\nRed,1,2,2",
        "van,order\nRed,Depot\nRed,1\nRed,2\nRed,Depot\nRed,3\nRed,Depot\nBlue,Depot",
        "van,stop,order\nRed,,Depot\nRed,4,3\nRed,3,Reload\nRed,1,1\nRed,2,2",
    ],
)
def test_a_trips_number_or_a_call_at_the_depot_is_a_reload(text):
    own = priced(text)
    assert own.plan.routes == (Route("Red", (("1", "2"), ("3",))),) and not own.warnings


def test_a_sequence_that_starts_again_is_doubted():
    assert "Is a trip column missing?" in priced("van,stop,order\nRed,1,1\nRed,2,2\nRed,1,3").warnings[0]


def test_routes_with_names_of_their_own_get_free_vehicles():
    text = "route,order\nNorth,1\nSouth,007"
    assert priced(text).stand_ins == {"North": "Red", "South": "Blue"}
    assert priced(text, stand_ins={"South": "Red"}).stand_ins == {"North": "Blue", "South": "Red"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "has no routes"),
        ("order,vehicle", "has no routes"),
        ("order,vehicle\nx,Red", "Choose the column that names the orders"),
        ("order,colour\n1,green", "Choose the column that names the vehicles"),
        ("order,vehicle\n1,Red\n1,Blue", "row 3: Order 1 is on route Red too"),
        ("order,vehicle,sequence\n1,Red,first", "row 2, column sequence: .* is not a number or a time"),
        ("order,vehicle\n1,a\n2,b\n3,c", "3 routes, but the fleet has only 2"),
    ],
)
def test_routes_that_cannot_be_followed_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        priced(text)


def test_the_csv_of_a_day_that_is_under_way_comes_back_at_its_own_price():
    problem = replace(PROBLEM, day=replace(PROBLEM.day, vehicles=(van("Red", max_trips=3, cost_per_hour=20),)))
    morning = price_plan(problem, [Route("Red", (("1",),))])
    problem = replace(problem, locks=locks_at(problem, morning, 300), now_min=300)
    noon = fit_changes(problem, morning)
    own = priced(EXPORTS["csv"].build(Handout(problem, noon)), problem).plan
    assert own.cost == noon.cost and own.time_h == noon.time_h > 5
