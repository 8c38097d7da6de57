"""The true front of a tiny day, from every route that each vehicle could drive, priced by the plain schedule."""

import math
from itertools import combinations, pairwise, permutations

from solver.model import MAXIMUM_MEASURES, Route, schedule_route
from solver.model.parts import split_from


def pareto(points):
    front = []
    for cost, hours in sorted((round(cost, 7), round(hours, 7)) for cost, hours in points):
        if not front or hours < front[-1][1] - 1e-6:
            front.append((cost, hours))
    return front


def ways_to_drive(problem, vehicle, orders):
    for sequence in permutations(orders):
        for reloads in range(min(vehicle.max_trips, len(orders))):
            for cuts in combinations(range(1, len(orders)), reloads):
                trips = tuple(sequence[a:b] for a, b in pairwise((0, *cuts, len(orders))))
                schedule = schedule_route(problem, Route(vehicle.id, trips))
                if not schedule.faults:
                    yield schedule.cost, schedule.hours(problem.time_measure)


def service(problem, served):
    """Orders served at each priority, highest first. A split order counts once."""
    orders = [order for order in problem.day.orders if not problem.day.may_skip(order.id)]
    levels = sorted({order.priority for order in orders}, reverse=True)
    names = {(order.priority, split_from(order) or order.id) for order in orders if order.id in served}
    return tuple(sum(priority == level for priority, _ in names) for level in levels)


def skip_cost(problem, served):
    return sum(o.skip_cost for o in problem.day.orders if o.id not in served and o.skip_cost < math.inf)


def true_front(problem):
    """The best service, and the front of the plans that give it and leave out no more than the cheapest."""
    ids = [order.id for order in problem.day.orders]
    add_hours = max if problem.time_measure in MAXIMUM_MEASURES else sum
    fronts = {frozenset(): [(0.0, 0.0)]}
    for vehicle in problem.day.vehicles:
        grown = {served: list(points) for served, points in fronts.items()}
        for orders in (group for size in range(1, len(ids) + 1) for group in combinations(ids, size)):
            routes = pareto(ways_to_drive(problem, vehicle, orders))
            for served, points in fronts.items():
                if routes and served.isdisjoint(orders):
                    sums = [(a[0] + b[0], add_hours((a[1], b[1]))) for a in points for b in routes]
                    grown.setdefault(served.union(orders), []).extend(sums)
        fronts = {served: pareto(points) for served, points in grown.items()}
    whole = [served for served in fronts if all(served.issuperset(problem.day.served_with(order)) for order in served)]
    best = max(service(problem, served) for served in whole)
    plans = [
        (round(cost + skip_cost(problem, served), 7), len(ids) - len(served), hours)
        for served in whole
        if service(problem, served) == best
        for cost, hours in fronts[served]
    ]
    most_left_out = min(plans)[1]
    return best, pareto((cost, hours) for cost, left_out, hours in plans if left_out <= most_left_out)
