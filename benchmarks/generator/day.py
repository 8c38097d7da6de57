"""A whole generated day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from benchmarks.generator.fleet import draw_depots, draw_vehicle
from benchmarks.generator.places import equal_runs, near, nearest_first, places_about, shortened
from benchmarks.generator.recipe import Recipe
from benchmarks.generator.route import KnownRoute
from solver.model import Day, Order, Plan, Point, Problem, Route, RushHour, TimeMeasure, Vehicle, price_plan
from solver.travel.straight import StraightLines

_RUSH_HOURS = (RushHour(7 * 60, 9 * 60, 1.4), RushHour(15 * 60, 17 * 60, 1.3))


@dataclass(frozen=True)
class KnownDay:
    day: Day
    routes: tuple[Route, ...]  # they use every vehicle, and break no rule

    def problem(self, measure: TimeMeasure = "duration") -> Problem:
        return Problem(self.day, StraightLines(self.day), measure)

    @property
    def plan(self) -> Plan:
        return price_plan(self.problem(), self.routes)


def generate(recipe: Recipe) -> KnownDay:
    """Each vehicle serves one sector about its depot. Neither the orders' ids nor their rows give that away."""
    rng = Random(recipe.seed)
    route_count = math.ceil(recipe.orders / recipe.stops_a_route)
    depots, homes, sectors = draw_depots(recipe)[:route_count], [], []
    vehicles: list[Vehicle] = []
    sizes = [len(run) for run in equal_runs(range(recipe.orders), route_count)]
    for depot, own_sizes in zip(depots, equal_runs(sizes, len(depots)), strict=True):
        places = places_about(depot.place, sum(own_sizes), recipe, rng)
        for sector in equal_runs(places, len(own_sizes)):
            vehicle, home = draw_vehicle(len(vehicles) + 1, depot, recipe, rng)
            vehicles.append(vehicle)
            homes += home
            sectors.append(list(_trips(depot.place, sector, vehicle.max_trips, recipe)))

    table = (*depots, *homes) if homes or "depots" in recipe.rules else ()
    rush_hours = _RUSH_HOURS if "rush hours" in recipe.rules else ()
    day = Day((), tuple(vehicles), depots[0].place, depots=table, rush_hours=rush_hours)
    ids = (str(number) for number in rng.sample(range(1, recipe.orders + 1), recipe.orders))
    known = [
        KnownRoute(day, vehicle, [[Order(next(ids), place) for place in trip] for trip in trips], recipe, rng)
        for vehicle, trips in zip(day.vehicles, sectors, strict=True)
    ]
    orders = sorted((order for each in known for order in each.orders.values()), key=lambda order: int(order.id))
    day = replace(day, orders=tuple(orders), vehicles=tuple(each.vehicle for each in known))
    return KnownDay(day, tuple(each.route for each in known))


def with_extra_orders(known: KnownDay, share: float, seed: int = 0) -> KnownDay:
    """The fleet made scarce: more orders like the day's own, of a lower priority, which the known plan leaves out."""
    rng, orders = Random(seed), known.day.orders
    lowest = min(order.priority for order in orders) - 1
    extras = [
        replace(like, id=f"extra{number}", place=near(like.place, 2, rng), priority=lowest, collect_at="")
        for number, like in enumerate(rng.choices(orders, k=round(share * len(orders))), start=1)
    ]
    return replace(known, day=replace(known.day, orders=(*orders, *extras)))


def _trips(depot: Point, sector: Sequence[Point], most_trips: int, recipe: Recipe) -> Iterator[list[Point]]:
    for places in equal_runs(sector, min(most_trips, len(sector))):
        trip = nearest_first(depot, places)
        yield shortened(depot, trip) if recipe.short_routes else trip
