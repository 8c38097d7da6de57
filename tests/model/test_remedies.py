"""Each remedy that a reason offers is followed, and the order is then served."""

import math
from dataclasses import replace

import pytest

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.dispatch import fit_changes
from solver.model import Order, Route, price_plan, remedies, unserved, violations
from solver.model.insertion_points import chain_orders
from tests.days import problem_of, van
from tests.dispatch.plans import (
    OBSTACLES,
    plan_of,
    plan_with_gaps,
    served_alone,
    sound_schedules,
    street,
    tried_in_full,
)

# What each violation's remedy tells a dispatcher to change: in the vehicle, or in the order that it is about.
EASED = {
    violations.TooManyTrips: lambda vehicle, broken: {"max_trips": vehicle.max_trips + 1},
    violations.Overloaded: lambda vehicle, broken: {broken.kind.capacity: math.inf},
    violations.MissingSkills: lambda vehicle, broken: {"skills": vehicle.skills | broken.skills},
    violations.PastShift: lambda vehicle, broken: {"shift_end": math.inf},
    violations.TooFar: lambda vehicle, broken: {"max_km": math.inf},
    violations.TooManyHours: lambda vehicle, broken: {"max_hours": math.inf},
    violations.TooManyStops: lambda vehicle, broken: {"max_stops": math.inf},
    violations.NoBreakInSpan: lambda vehicle, broken: {"break_from": 0, "break_until": 2880},
    violations.TooLongWithoutBreak: lambda vehicle, broken: {"break_after_h": 48},
}
EASED_ORDER = {
    violations.WrongVehicle: {"vehicle": ""},
    violations.BarredVehicle: {"not_vehicle": ""},
    violations.WrongDepot: {"depot": ""},
    violations.TooLate: {"max_late_min": math.inf},
}


def changed(problem, table, id, **fields):
    rows = tuple(replace(row, **fields) if row.id == id else row for row in getattr(problem.day, table))
    return replace(problem, day=replace(problem.day, **{table: rows}))


def unlocked(problem, routes, vehicle):
    locks = tuple(lock for lock in problem.locks if lock.route.vehicle != vehicle)
    return replace(problem, locks=locks), [Route(r.vehicle, r.trips) if r.vehicle == vehicle else r for r in routes]


def followed(problem, routes, order, remedy):
    fleet, chain = problem.day.vehicle_by_id, chain_orders(problem.day, order)
    match remedy:
        case remedies.EaseRules(vehicle, broken_rules):
            for broken in broken_rules:
                if type(broken) in EASED_ORDER:
                    problem = changed(problem, "orders", broken.order, **EASED_ORDER[type(broken)])
                else:
                    eased = EASED[type(broken)](problem.day.vehicle_by_id[vehicle], broken)
                    problem = changed(problem, "vehicles", vehicle, **eased)
        case remedies.GiveSkills(vehicle):
            problem = changed(
                problem, "vehicles", vehicle, skills=fleet[vehicle].skills.union(*(o.skills for o in chain))
            )
        case remedies.AllowTrip(vehicle):
            problem = changed(problem, "vehicles", vehicle, max_trips=fleet[vehicle].max_trips + 1)
        case remedies.Unlock(vehicle):
            problem, routes = unlocked(problem, routes, vehicle)
        case remedies.MakeRoom(vehicle, locked):
            problem, routes = unlocked(problem, routes, vehicle) if locked else (problem, routes)
            routes = [route for route in routes if route.vehicle != vehicle]
        case remedies.AddVehicle(depot, unpin):
            for tied in chain if unpin else ():
                problem = changed(problem, "orders", tied.id, vehicle="")
            more = (replace(each, id=f"another {each.id}") for each in fleet.values() if depot in ("", each.depot))
            problem = replace(problem, day=replace(problem.day, vehicles=(*fleet.values(), *more)))
        case _:
            assert isinstance(remedy, remedies.MoveThere)
    return problem, routes


@pytest.mark.parametrize("fleet_rules", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_after_any_one_remedy_the_order_has_a_place(seed, fleet_rules):
    problem, plan = plan_with_gaps(seed, fleet_rules)
    need_a_search = remedies.SearchAgain, remedies.RaisePriority, remedies.SplitOrder  # tested below
    for order, reason in tried_in_full(problem, plan).items():
        assert reason.remedies
        for remedy in (each for each in reason.remedies if not isinstance(each, need_a_search)):
            eased, routes = followed(problem, plan.routes, problem.day.order_by_id[order], remedy)
            if isinstance(reason, OBSTACLES):
                assert served_alone(eased, order), (reason, remedy)
            else:
                after = price_plan(eased, routes, dict.fromkeys(eased.day.order_by_id, ""))
                assert any(sound_schedules(eased, after, order, v) for v in eased.day.vehicle_by_id), (reason, remedy)


def test_where_two_rules_block_an_order_the_remedy_eases_both():
    hard = {"window_start": 540, "window_end": 550, "max_late_min": 0}
    orders = Order("e", (10, 0), 1, **hard), Order("w", (-10, 0), 1, **hard)
    problem = problem_of(orders, [van(speed_kmh=30, shift_start=360, shift_end=585)])
    plan = plan_of(problem, van="e")
    (entry,) = plan.unserved
    assert entry.reason.endswith("Ease that limit and lengthen that shift, or add a vehicle.")
    for remedy in entry.cause.remedies:
        assert not fit_changes(followed(problem, plan.routes, orders[1], remedy)[0], plan).unserved


def left_out_by_a_search(problem):
    return [entry.order for entry in solve(problem, SearchSettings(iterations=2, threads=1)).plans[0].unserved]


def test_a_search_serves_an_order_that_fits_or_whose_priority_is_raised():
    (entry,) = plan_of(street(), red="abcd").unserved
    assert remedies.SearchAgain() in entry.cause.remedies
    assert not left_out_by_a_search(street())

    full = street(van("red", capacity=8), a={"priority": 1})
    (entry,) = plan_of(full, red="abcd").unserved
    assert remedies.RaisePriority() in entry.cause.remedies
    assert "e" not in left_out_by_a_search(changed(full, "orders", "e", priority=1))


def test_an_order_left_out_at_its_price_is_served_once_that_is_cleared():
    problem = street(e={"skip_cost": 1})
    assert plan_of(problem, red="abcd").unserved[0].cause.remedies == (remedies.SearchAgain(),)
    assert not left_out_by_a_search(changed(problem, "orders", "e", skip_cost=math.inf))


def test_the_parts_of_a_split_order_are_served():
    (entry,) = plan_of(street(e={"demand": 12}), red="abcd").unserved
    assert isinstance(entry.cause, unserved.TooLarge)
    assert remedies.SplitOrder() in entry.cause.remedies
    assert not left_out_by_a_search(street(e={"demand": 6}, f={"place": (50.0, 0.0), "demand": 6}))
