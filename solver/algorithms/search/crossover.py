"""Recombining two plans: a few neighbouring routes of one are put into the other."""

from itertools import groupby

import numpy as np

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.layout import NEXT_TRIP
from solver.algorithms.search.kernels.tours import Tour

MOST_TAKEN = 3
FEWEST_KEPT = 4  # orders; a route that is left shorter than this is given up


def crossover(encoding: Encoding, parent: Tour, donor: Tour, rng: np.random.Generator) -> tuple[Tour, Tour]:
    """The child, and the orders that it has displaced and that need new places. No vehicle may be locked."""
    routes, offered = encoding.split(parent), encoding.split(donor)
    driver = {order: vehicle for vehicle, route in enumerate(offered) for order in route}
    around = encoding.state["near"][rng.integers(len(encoding.orders)), : encoding.state["day"]["near"]].tolist()
    donors = list(dict.fromkeys(driver[order] for order in around if order in driver))
    donors = donors[: rng.integers(1, MOST_TAKEN + 1)]

    taken = {order for vehicle in donors for order in offered[vehicle]} - {NEXT_TRIP}
    thinned = {vehicle for vehicle, route in enumerate(routes) if not taken.isdisjoint(route)}
    for vehicle in thinned:
        routes[vehicle] = _without_empty_trips([order for order in routes[vehicle] if order not in taken])

    kinds, displaced = encoding.state["vehicles"]["kind"], []
    free = set(range(len(routes)))
    for vehicle in donors:
        alike = sorted(other for other in free if kinds[other] == kinds[vehicle])
        emptiest = min(alike, key=lambda other: len(routes[other]))
        free.remove(emptiest)
        displaced += routes[emptiest]
        routes[emptiest] = offered[vehicle]
    for vehicle in sorted(thinned & free):
        if len(routes[vehicle]) < FEWEST_KEPT:
            displaced += routes[vehicle]
            routes[vehicle] = []
    return encoding.join(routes), np.array([order for order in displaced if order != NEXT_TRIP], dtype=np.int16)


def _without_empty_trips(route: list[int]) -> list[int]:
    trips = [list(trip) for reloads, trip in groupby(route, key=NEXT_TRIP.__eq__) if not reloads]
    return [entry for trip in trips for entry in (NEXT_TRIP, *trip)][1:]
