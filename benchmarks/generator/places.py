"""Where a generated day's orders are, and the sequence in which its known plan visits them."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from random import Random
from typing import TypeVar

from benchmarks.generator.recipe import Recipe
from solver.model import Point

Item = TypeVar("Item")
RADIUS_KM = 18
_VILLAGE_KM = 0.8


def near(centre: Point, radius_km: float, rng: Random) -> Point:
    km, angle = radius_km * math.sqrt(rng.random()), rng.uniform(0, math.tau)
    return round(centre[0] + km * math.cos(angle), 2), round(centre[1] + km * math.sin(angle), 2)


def places_about(depot: Point, count: int, recipe: Recipe, rng: Random) -> list[Point]:
    """In the order of their bearings from the depot, so that a run of them makes a sector."""
    villages = [near(depot, RADIUS_KM, rng) for _ in range(recipe.clusters)]
    places: list[Point] = []
    for _ in range(count):
        if places and rng.random() < recipe.same_address:
            places.append(rng.choice(places))
        else:
            places.append(near(rng.choice(villages), _VILLAGE_KM, rng) if villages else near(depot, RADIUS_KM, rng))
    return sorted(places, key=lambda place: math.atan2(place[1] - depot[1], place[0] - depot[0]))


def equal_runs(items: Sequence[Item], count: int) -> list[Sequence[Item]]:
    return [items[first:last] for first, last in pairwise(len(items) * part // count for part in range(count + 1))]


def nearest_first(depot: Point, places: Sequence[Point]) -> list[Point]:
    tour, left = [depot], list(places)
    while left:
        tour.append(min(left, key=lambda place: math.dist(tour[-1], place)))
        left.remove(tour[-1])
    return tour[1:]


def shortened(depot: Point, places: Sequence[Point]) -> list[Point]:
    """Reverse stretches of the trip while that saves distance (2-opt)."""
    tour, improved = [depot, *places, depot], True
    while improved:
        improved = False
        for first, last in combinations(range(1, len(tour) - 1), 2):
            before, after = tour[first - 1], tour[last + 1]
            now_km = math.dist(before, tour[first]) + math.dist(tour[last], after)
            if math.dist(before, tour[last]) + math.dist(tour[first], after) < now_km - 1e-9:
                tour[first : last + 1] = reversed(tour[first : last + 1])
                improved = True
    return tour[1:-1]
