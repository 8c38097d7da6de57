"""Seeded days with split orders, with prices for leaving orders out, and with matrices that have shortcuts."""

import math
import random
from dataclasses import replace

import numpy as np

from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.model import TIME_MEASURES, Day, Order, Problem
from solver.model.parts import PART_OF
from solver.travel.matrix import DistanceMatrix
from solver.travel.own_distances import OwnDistances
from tests.days import problem_of, random_problem, van

FAR = 500


def search(problem, generations=4, start=None, on_progress=None, **settings):
    settings = SearchSettings(**{"iterations": generations, "threads": 1} | settings)
    return solve(problem, settings, start=start, on_progress=on_progress)


def served(plan):
    return {order for route in plan.routes for order in route.orders}


def codes(plan):
    return {entry.order: entry.cause.code for entry in plan.unserved}


def parts(name, place, *loads, price=math.inf, **fields):
    return [
        Order(f"{name}/{n}", place, load, skip_cost=price * load / sum(loads), extra={PART_OF: name}, **fields)
        for n, load in enumerate(loads, start=1)
    ]


def half_served(problem, plan):
    done = served(plan)
    return {order for order in done if not done.issuperset(problem.day.served_with(order))}


def split_day(seed, wholes=1, others=3, vehicles=3):
    rng, orders = random.Random(seed), []

    def place():
        return rng.randint(-20, 20), rng.randint(-20, 20)

    for number in range(wholes):
        loads = [10] * rng.randint(1, 2 if wholes == 1 or others > 3 else 1) + [rng.randint(1, 9)]
        price = rng.choice([math.inf, rng.randint(30, 200)])
        orders += parts(f"w{number}", place(), *loads, price=price, priority=rng.choice([0, 0, 1]))
    for number in range(others):
        price = rng.choice([math.inf, math.inf, rng.randint(5, 60)])
        orders.append(Order(f"o{number}", place(), rng.randint(1, 8), skip_cost=price, priority=rng.choice([0, 0, 1])))
    fleet = [
        van(
            f"v{n}",
            capacity=rng.choice([6, 10, 10, 12]),
            fixed_cost=rng.choice([0, 15]),
            max_trips=rng.choice([1, 1, 2]),
        )
        for n in range(vehicles)
    ]
    return problem_of(orders, fleet, TIME_MEASURES[seed % 4])


def priced_day(seed, orders=5, vehicles=2):
    rng = random.Random(seed)
    problem = random_problem(seed, orders, vehicles, TIME_MEASURES[seed % 4], rules=seed % 2 == 0)
    priced = (replace(o, skip_cost=rng.choice([math.inf, 3, 12, 40, 500])) for o in problem.day.orders)
    return problem_of(priced, problem.day.vehicles, problem.time_measure)


def by_matrix(orders, vehicles, short_legs, time_measure="duration"):
    """Every leg but those given, as `{"depot a": 10}`, is far too long. A km takes a minute."""
    ids = ["depot", *(order.id for order in orders)]
    km = [[short_legs.get(f"{a} {b}", FAR) for b in ids] for a in ids]
    day = Day(tuple(orders), tuple(vehicles), (0.0, 0.0))
    return Problem(day, OwnDistances(day, DistanceMatrix(ids, km, km)), time_measure)


def shortcut_day(seed, orders=5, vehicles=2):
    """Half of the legs are long, in km, in minutes or in both, and each vehicle has some limit."""
    rng = random.Random(seed)
    book = [
        Order(
            f"o{n}",
            (n + 1, 0),
            rng.randint(1, 4),
            5,
            **rng.choice([{}, {}, {"window_end": 480 + rng.randint(30, 120), "max_late_min": 0}]),
            skip_cost=rng.choice([math.inf] * 4 + [rng.randint(5, 100)]),
            priority=rng.choice([0, 0, 0, 1]),
        )
        for n in range(orders)
    ]
    limits = [{"shift_end": 480 + 180}, {"max_km": 120}, {"max_hours": 3}, {"max_km": 150, "max_hours": 3}]
    fleet = [
        van(f"v{n}", shift_start=480, max_trips=rng.choice([1, 1, 2]), **rng.choice(limits)) for n in range(vehicles)
    ]
    size = orders + 1
    legs = [rng.choice([(0, 0)] * 4 + [(1, 1)] * 3 + [(0, 1), (1, 0)]) for _ in range(size * size)]
    km, minutes = np.array([[rng.randint(5, 25) + 200 * long for long in leg] for leg in legs]).T.reshape(2, size, size)
    day = Day(tuple(book), tuple(fleet), (0.0, 0.0))
    matrix = DistanceMatrix(["depot", *day.order_by_id], km, minutes)
    return Problem(day, OwnDistances(day, matrix), TIME_MEASURES[seed % 4])
