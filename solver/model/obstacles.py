"""What keeps an order from being served in any plan: the rules that it breaks even on a route of its own."""

from collections.abc import Sequence
from itertools import compress

from solver.model import unserved
from solver.model.alone import SoloTrips
from solver.model.day import Order, Vehicle
from solver.model.loads import Load, all_fit, capacity_of, load_of, total
from solver.model.problem import Problem
from solver.model.remedies import EaseRules, GiveSkills, Remedy, SplitOrder
from solver.model.route import Route
from solver.model.rules import access_violations
from solver.model.schedule import Schedule, schedule_route
from solver.model.unserved import Reason
from solver.model.violations import MissingSkills, Overloaded


def find_obstacles(problem: Problem, orders: Sequence[Order]) -> dict[str, Reason | None]:
    """For each order its obstacle, or None where some vehicle could serve it if it did nothing else."""
    if not orders:
        return {}
    solo = SoloTrips(problem)
    answers = zip(orders, solo.servable(orders), strict=True)
    return {order.id: None if servable else _obstacle(problem, solo, order) for order, servable in answers}


def daily_capacity(vehicles: Sequence[Vehicle]) -> Load:
    """What these vehicles carry in all their trips together."""
    return total(tuple(amount * vehicle.max_trips for amount in capacity_of(vehicle)) for vehicle in vehicles)


def _obstacle(problem: Problem, solo: SoloTrips, order: Order) -> Reason:
    fleet = problem.day.vehicles
    if cause := problem.travel.unreachable.get(problem.day.node_of[order.id]):
        return unserved.Stated(cause)
    if not fleet:
        return unserved.NoVehicles()
    miss = solo.closest(order) or _closest_not_allowed(problem, order)
    remedy = EaseRules(miss.vehicle.id, miss.violations)
    broken = {type(violation) for violation in miss.violations}

    allowed = list(compress(fleet, solo.allowed(order)))
    capacities, load = [capacity_of(vehicle) for vehicle in allowed], load_of(order)
    if broken == {Overloaded} and not any(all_fit(load, capacity) for capacity in capacities):
        largest = tuple(map(max, zip(*capacities, strict=True)))
        split: tuple[Remedy, ...] = (SplitOrder(),) if all_fit(load, daily_capacity(allowed)) else ()
        return unserved.TooLarge(load, largest, len(allowed) == len(fleet), remedies=(*split, remedy))
    if broken == {MissingSkills} and not any(order.skills <= vehicle.skills for vehicle in fleet):
        unknown = order.skills.difference(*(vehicle.skills for vehicle in fleet))
        return unserved.SkillsLacking(unknown or order.skills, not unknown, remedies=(GiveSkills(miss.vehicle.id),))
    return unserved.NotEvenAlone(miss.vehicle.id, miss.violations, remedies=(remedy,))


def _closest_not_allowed(problem: Problem, order: Order) -> Schedule:
    """No vehicle may serve the order. This is its route on the one that the fewest rules keep from it."""

    def rank(vehicle: Vehicle) -> tuple[int, bool, float]:
        too_small = not all_fit(load_of(order), capacity_of(vehicle))
        return len(list(access_violations(vehicle, order))), too_small, vehicle.shift_start - vehicle.shift_end

    return schedule_route(problem, Route(min(problem.day.vehicles, key=rank).id, ((order.id,),)))
