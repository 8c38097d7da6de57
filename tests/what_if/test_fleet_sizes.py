"""The cheapest plan for each number of vehicles."""

from dataclasses import replace
from threading import Event

from solver.algorithms.settings import SearchSettings
from solver.analysis.what_if.fleet_sizes import plans_by_fleet_size
from solver.exports.outcomes import unserved
from solver.model import Lock, Order, Route, price_plan
from solver.travel.monitor import Monitor
from tests.days import problem_of, van

BRIEF = SearchSettings(iterations=3, threads=1)
ORDERS = [Order(name, place, 6) for name, place in zip("nesw", [(0, 10), (20, 0), (0, -30), (-40, 0)], strict=True)]
VANS = [van(name) for name in "ABCD"]


def one_each(problem):
    return price_plan(problem, [Route(name, ((order,),)) for name, order in zip("ABCD", "nesw", strict=True)])


def by_size(problem, **more):
    return plans_by_fleet_size(problem, [one_each(problem)], BRIEF, **more)


def test_each_vehicle_less_leaves_one_more_order_out_until_that_is_plain():
    problem = problem_of(ORDERS, VANS)
    plans = by_size(problem)
    assert {size: len(unserved(problem.day, plan)) for size, plan in plans.items()} == {2: 2, 3: 1, 4: 0}
    assert plans[3].unserved[0].reason == "It was left out to plan the day with 3 vehicles."
    assert all(price_plan(problem, plan.routes).cost == plan.cost and not plan.faults for plan in plans.values())


def test_an_idle_lorry_does_the_work_of_all_the_vans():
    plans = by_size(problem_of(ORDERS, [*VANS, van("lorry", capacity=24, fixed_cost=500)]))
    assert [route.vehicle for route in plans[1].routes] == ["lorry"] and not plans[1].unserved
    assert plans[4].cost == 200 < plans[1].cost


def test_a_locked_route_and_an_orders_only_vehicle_stay():
    orders = [*ORDERS[:2], replace(ORDERS[2], vehicle="C", priority=1), ORDERS[3]]
    plans = by_size(problem_of(orders, VANS, locks=[Lock(Route("D", (("w",),)))]))
    assert plans[2].routes == (Route("C", (("s",),)), Route("D", (("w",),)))


def test_a_stop_keeps_the_sizes_that_were_finished():
    stop, steps = Event(), []

    def note(step, done):
        steps.append(step)
        if "2 vehicles" in step:
            stop.set()

    assert list(by_size(problem_of(ORDERS, VANS), monitor=Monitor(note, stop))) == [3, 4]
    assert steps == [f"Planning with {size} vehicles" for size in (4, 3, 2)]
