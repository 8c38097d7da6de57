"""Plans for the tests of dispatching, and a search by brute force to hold the pruned one against."""

import random
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from solver.dispatch import lock_route
from solver.dispatch.edits import without
from solver.dispatch.fitting import fit_routes
from solver.dispatch.locks import by_vehicle, fixed_orders, held_by, keeps_lock
from solver.model import TIME_MEASURES, Order, Route, price_plan, schedule_route, unserved
from solver.model.reasons import explain_unserved
from solver.planner.catching_up import catch_up
from tests.days import problem_of, random_problem, van
from tests.rule_days import ruled_problem

OBSTACLES = unserved.TooLarge, unserved.SkillsLacking, unserved.NotEvenAlone


def street(*vehicles, locks=(), time_measure="duration", **changes):
    """Orders a to e stand 10 km apart east of the depot, each with a load of 2. `changes` alters or adds orders."""
    orders = {name: Order(name, (10.0 * number, 0.0), 2) for number, name in enumerate("abcde", start=1)}
    for name, fields in changes.items():
        orders[name] = fields and replace(orders.get(name, Order(name, (0.0, 0.0), 2)), **fields)
    return problem_of(filter(None, orders.values()), vehicles or [van("red"), van("blue")], time_measure, locks=locks)


def plan_of(problem, **routes):
    """`red="ab|c"` is two trips."""
    return price_plan(problem, [Route(v, tuple(map(tuple, trips.split("|")))) for v, trips in routes.items()])


def spelt(plan):
    return {route.vehicle: "|".join(map("".join, route.trips)) for route in plan.routes}


@dataclass(frozen=True)
class CrookedRoads:
    """Legs that differ by direction, and where a detour is often the shorter way."""

    km: np.ndarray
    minutes: np.ndarray
    unreachable: dict

    def leg(self, origin, destination):
        return float(self.km[origin, destination]), float(self.minutes[origin, destination])

    def matrices(self, nodes):
        return self.km[np.ix_(nodes, nodes)], self.minutes[np.ix_(nodes, nodes)]


def random_plan(seed, orders=14, fleet_rules=False):
    """A sound plan of a random day. Some are on crooked roads, and some have locks or a present time."""
    if fleet_rules:
        problem = ruled_problem(seed, orders, vehicles=3, time_measure=TIME_MEASURES[seed // 2 % 4])
    else:
        problem = random_problem(seed, orders, vehicles=3, time_measure=TIME_MEASURES[seed % 3])
    if seed % 4 == 3:
        nodes = len(problem.day.places)
        km, minutes = np.random.default_rng(seed).uniform(1, 60, (2, nodes, nodes))
        problem = replace(problem, travel=CrookedRoads(km, minutes, {}))
    plan, rng = fit_routes(problem, [], {}), random.Random(seed)
    if fleet_rules and seed % 3 == 2:
        now_min = rng.uniform(420, 720)
        return catch_up(problem, plan, now_min)[:2]
    locked = [route for route in plan.routes if seed % 2 and rng.random() < 0.6]
    locks = [lock_route(plan, r.vehicle, rng.choice([None, 1, *range(1, len(r.orders) + 1)])) for r in locked]
    return replace(problem, locks=tuple(locks)), plan


def plan_with_gaps(seed, fleet_rules=False):
    """A sound plan of a day with more orders than fit, less some that do fit."""
    problem, plan = random_plan(seed, 20, fleet_rules)
    locks, dropped = by_vehicle(problem.locks), {*problem.day.chain_of("o0"), *problem.day.chain_of("o1")}
    dropped = dropped.difference(*((*hold.orders, *hold.aboard) for hold in problem.holds.values()))
    routes = [held_by(locks.get(route.vehicle), route) for route in plan.routes]
    fewer = price_plan(problem, [without(route, dropped) for route in routes])
    # On crooked roads, a route without a stop can take longer.
    return problem, price_plan(problem, routes) if fewer.faults else fewer


def tried_in_full(problem, plan):
    orders = [problem.day.order_by_id[entry.order] for entry in plan.unserved]
    return explain_unserved(problem, plan.schedules, orders, thorough=True)


def served_alone(problem, order):
    problem = replace(problem, pasts=())
    routes = (Route(vehicle, (problem.day.chain_of(order),)) for vehicle in problem.day.vehicle_by_id)
    return any(not schedule_route(problem, route).violations for route in routes)


def sound_schedules(problem, plan, order, vehicle):
    """Every way to have the order's chain on this vehicle that keeps the rules and the locks, but the present one."""
    locks, routes = by_vehicle(problem.locks), {route.vehicle: route for route in plan.routes}
    chain = tuple(tied for tied in problem.day.chain_of(order) if tied not in problem.visited)
    if order in problem.visited or (vehicle in problem.past_of and problem.past_of[vehicle].ended):
        return []
    if any(vehicle != problem.carrier_of.get(tied, vehicle) for tied in chain):
        return []
    for other, route in routes.items():
        if other != vehicle and other in locks and not keeps_lock(without(route, chain), locks[other]):
            return []
    now, lock = routes.get(vehicle, Route(vehicle, ())), locks.get(vehicle)
    if lock and order in fixed_orders(lock):
        return []
    past = problem.past_of.get(vehicle)
    begun = past.trips if past else ()
    rest = without(now, chain).trips or begun
    trips = (*rest[: len(begun)], *filter(None, rest[len(begun) :]))
    ways = [(*trips[:t], chain, *trips[t:]) for t in range(len(trips) + 1)]
    for t, trip in enumerate(trips):
        ways += [(*trips[:t], merged, *trips[t + 1 :]) for merged in _merges(trip, chain)]
    aboard = past is not None and order in past.aboard
    ways = [way for way in ways if way != now.trips and _goes_on_from(begun, way, chain if aboard else ())]
    tried = [held_by(lock, Route(vehicle, way)) for way in ways]
    schedules = [schedule_route(problem, route) for route in tried if not lock or keeps_lock(route, lock)]
    return [schedule for schedule in schedules if not schedule.faults]


def _goes_on_from(begun, way, aboard):
    if not begun:
        return True
    *over, under_way = begun
    same = list(way[: len(over)]) == over and way[len(over)][: len(under_way)] == under_way
    return same and set(aboard) <= set(way[len(over)])


def _merges(trip, chain):
    size = len(trip) + len(chain)
    for places in combinations(range(size), len(chain)):
        own, tied = iter(trip), iter(chain)
        yield tuple(next(tied if place in places else own) for place in range(size))
