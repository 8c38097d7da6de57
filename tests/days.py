"""Days that tests share."""

import csv
import json
import math
import random

from solver.files.folders import SAMPLES
from solver.model import Day, Order, Problem, Route, Vehicle, price_plan
from solver.travel.straight import StraightLines


def problem_of(orders, vehicles, time_measure="duration", depot=(0.0, 0.0), geographic=False, locks=()):
    day = Day(tuple(orders), tuple(vehicles), depot, geographic)
    return Problem(day, StraightLines(day), time_measure, tuple(locks))


def van(id="van", **fields):
    """Drives 1 km a minute, at 1 a km and 1 a late minute."""
    return Vehicle(id, **{"capacity": 10, "speed_kmh": 60, "cost_per_km": 1, "late_cost_per_min": 1} | fields)


def article_problem(time_measure="duration"):
    def rows(name):
        return list(csv.reader((SAMPLES / "article" / name).read_text().splitlines()))[1:]

    orders = [
        Order(id, (float(x), float(y)), float(load), float(service), int(start[:2]) * 60, int(end[:2]) * 60)
        for id, x, y, load, service, start, end in rows("orders.csv")
    ]
    vehicles = [Vehicle(id, *map(float, figures)) for id, *figures in rows("vehicles.csv")]
    return problem_of(orders, vehicles, time_measure, depot=(55.0, 45.0))


def exact_front_file(time_measure="duration"):
    return json.loads((SAMPLES / "article" / f"exact-front-{time_measure}.json").read_text())


def exact_front(problem):
    """The article's exact front as priced plans."""
    return tuple(
        price_plan(problem, [Route(r["vehicle"], tuple(map(tuple, r["trips"]))) for r in plan["routes"]])
        for plan in exact_front_file(problem.time_measure)["plans"]
    )


def random_problem(seed, orders=12, vehicles=3, time_measure="duration", rules=True):
    """A seeded day with soft windows, shifts and a mixed fleet; with `rules`, every dispatcher's rule as well."""
    rng = random.Random(seed)

    def rule(chance, value, otherwise):
        return value if rng.random() < chance and rules else otherwise

    fleet = []
    for number in range(vehicles):
        start = rng.choice([0, 360, 420, 480])
        fleet.append(
            Vehicle(
                f"v{number}",
                capacity=round(rng.uniform(3, 8) * max(2, orders / vehicles)),
                speed_kmh=rng.choice([20, 30, 45]),
                cost_per_km=rng.choice([0.5, 1, 2]),
                late_cost_per_min=rng.choice([0, 0.5, 2]),
                fixed_cost=rng.choice([0, 10, 40]),
                shift_start=start,
                shift_end=rng.choice([math.inf, 840, 1020]),
                volume_capacity=rule(0.4, round(rng.uniform(2, 5) * max(2, orders / vehicles)), math.inf),
                skills=rule(0.6, frozenset(rng.sample(["cold", "lift"], rng.randint(1, 2))), frozenset()),
                returns_to_depot=rule(0.3, False, True),
                max_trips=rule(0.4, rng.randint(2, 3), 1),
                reload_min=rule(0.7, rng.choice([10, 30]), 0),
            )
        )
    book = []
    for number in range(orders):
        opens = rng.randrange(420, 780, 30)
        window = rng.choice([(0, math.inf), (opens, opens + 30), (opens, opens + 120), (opens, math.inf)])
        book.append(
            Order(
                f"o{number}",
                (round(rng.uniform(-20, 20), 2), round(rng.uniform(-20, 20), 2)),
                round(rng.uniform(1, 8), 1),
                rng.choice([0, 5, 15]),
                *window,
                volume=rule(0.6, rng.randint(1, 6), 0),
                max_late_min=rule(0.3, rng.choice([0, 15]), math.inf),
                skills=rule(0.2, frozenset([rng.choice(["cold", "lift"])]), frozenset()),
                priority=rule(0.3, rng.randint(1, 2), 0),
                vehicle=rule(0.1, f"v{rng.randrange(vehicles)}", ""),
            )
        )
    return problem_of(book, fleet, time_measure)
