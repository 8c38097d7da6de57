"""What keeps an order from being served in any plan: the rules that it breaks even on a route of its own."""

from collections.abc import Sequence
from itertools import compress

from solver.model import unserved
from solver.model.alone import SoloTrips
from solver.model.day import Order, Vehicle
from solver.model.delays import delays_of
from solver.model.insertion_points import chain_orders
from solver.model.loads import Load, all_fit, capacity_of, load_of, loads_aboard, pickup_of, total
from solver.model.problem import Problem
from solver.model.remedies import EaseRules, GiveSkills, Remedy, SplitOrder
from solver.model.route import Route
from solver.model.rules import access_violations
from solver.model.schedule import Schedule, schedule_route
from solver.model.unserved import Reason
from solver.model.violations import MissingSkills, Overloaded


def find_obstacles(problem: Problem, orders: Sequence[Order]) -> dict[str, Reason | None]:
    """For each order its obstacle, or None where some vehicle could serve it if it did nothing else.

    Only `OnlyInCompany` leaves it open whether some plan serves the order.
    """
    if not orders:
        return {}
    solo = SoloTrips(problem)
    problem = solo.problem
    servable = solo.servable(orders)
    answers = zip(orders, servable, solo.only_in_company(orders, servable), strict=True)
    return {order.id: None if alone else _obstacle(problem, solo, order, company) for order, alone, company in answers}


def daily_capacity(vehicles: Sequence[Vehicle]) -> Load:
    """What these vehicles carry in all their trips together."""
    return total(tuple(amount * vehicle.max_trips for amount in capacity_of(vehicle)) for vehicle in vehicles)


def _obstacle(problem: Problem, solo: SoloTrips, order: Order, in_company: bool) -> Reason:
    day, fleet = problem.day, problem.day.vehicles
    chain = chain_orders(day, order)
    for tied in chain:
        if cause := problem.travel.unreachable.get(day.node_of[tied.id]):
            return unserved.Stated(cause if tied is order else f"Order {tied.id} cannot be reached. {cause}")
    if not fleet:
        return unserved.NoVehicles()
    miss = solo.closest(order) or _closest_not_allowed(problem, chain)
    vehicle, remedy = miss.vehicle.id, EaseRules(miss.vehicle.id, miss.violations)
    if in_company:
        return unserved.OnlyInCompany(vehicle, miss.violations, delays_of(problem, miss), remedies=(remedy,))
    broken = {type(violation) for violation in miss.violations}

    if broken == {Overloaded} and len(chain) == 1:
        allowed = list(compress(fleet, solo.allowed(order)))
        capacities = [capacity_of(each) for each in allowed]
        largest = tuple(map(max, zip(*capacities, strict=True)))
        for load, pickup in ((load_of(order), False), (pickup_of(order), True)):
            if not any(all_fit(load, capacity) for capacity in capacities):
                split: tuple[Remedy, ...] = (SplitOrder(),) if all_fit(load, daily_capacity(allowed)) else ()
                return unserved.TooLarge(load, largest, len(allowed) == len(fleet), pickup, remedies=(*split, remedy))
    skills = frozenset().union(*(tied.skills for tied in chain))
    if broken == {MissingSkills} and not any(skills <= each.skills for each in fleet):
        unknown = skills.difference(*(each.skills for each in fleet))
        return unserved.SkillsLacking(unknown or skills, not unknown, remedies=(GiveSkills(vehicle),))
    return unserved.NotEvenAlone(vehicle, miss.violations, delays_of(problem, miss), remedies=(remedy,))


def _closest_not_allowed(problem: Problem, chain: Sequence[Order]) -> Schedule:
    """No vehicle may serve these orders. This is their route on the one that the fewest rules keep from it."""
    peak = tuple(map(max, zip(*loads_aboard(problem.day, chain), strict=True)))

    def rank(vehicle: Vehicle) -> tuple[int, bool, float]:
        barring = sum(1 for order in chain for _ in access_violations(vehicle, order))
        return barring, not all_fit(peak, capacity_of(vehicle)), vehicle.shift_start - vehicle.shift_end

    trip = tuple(order.id for order in chain)
    return schedule_route(problem, Route(min(problem.day.vehicles, key=rank).id, (trip,)))
