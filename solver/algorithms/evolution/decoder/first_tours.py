"""Nearest-neighbour tours, for the first population of a day too large to start from chance alone."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.decoder.arrays import DayArrays
from solver.algorithms.evolution.decoder.split import Integers
from solver.model import DEPOT
from solver.model.loads import TOLERANCE


def nearest_neighbour_tour(day: DayArrays, rng: np.random.Generator) -> tuple[Integers, Integers]:
    """A tour and a line-up. Each vehicle in turn keeps taking the order that it can serve soonest (Solomon, 1987).

    How much waiting, urgency and lateness count is drawn for each tour, so that no two are alike.
    """
    lineup = rng.permutation(len(day.vehicles))
    # Orders that few vehicles may take, or that are worth more, look nearer than they are.
    worth = np.maximum(day.orders["worth"], 1.0)
    nearness = day.allowed.mean(axis=0) ** (2 * rng.random()) / worth ** rng.choice([0, rng.random()])
    weights = rng.random(3) ** 2 * (1.0, 0.2, 10.0)
    waiting = np.arange(len(day.orders)) != DEPOT
    tour = [node for number in lineup for node in _fill(day, number, waiting, nearness, weights)]
    return np.array([*tour, *np.flatnonzero(waiting)], dtype=np.int64), lineup


def _fill(
    day: DayArrays, number: int, waiting: NDArray[np.bool_], nearness: NDArray[np.float64], weights: NDArray[np.float64]
) -> list[int]:
    """The orders for one vehicle, which are struck off `waiting`."""
    vehicle = day.vehicles[number]
    nodes = np.flatnonzero(waiting & day.allowed[number])
    orders = day.orders[nodes]
    loads, service, opens, closes = orders["load"], orders["service_min"], orders["window_start"], orders["window_end"]
    way_back = day.effort[nodes, DEPOT] * vehicle["pace"]
    latest_start = vehicle["shift_end"] - way_back * vehicle["returns_to_depot"] - service + TOLERANCE
    limit = closes + orders["max_late_min"] + TOLERANCE
    latest_arrival = np.where(opens <= latest_start, np.minimum(limit, latest_start), -np.inf)
    nearness, route = nearness[nodes], []

    now = vehicle["shift_start"]
    for _ in range(int(vehicle["max_trips"])):
        here, room = DEPOT, vehicle["capacity"] + TOLERANCE
        while True:
            leg = day.effort[here, nodes] * vehicle["pace"]
            arrive = now + leg
            able = np.flatnonzero((arrive <= latest_arrival) & (loads <= room).all(axis=1))
            if not len(able):
                break
            arrive = arrive[able]
            wait, to_spare = np.maximum(opens[able] - arrive, 0), np.minimum(closes[able] - arrive, 1440)
            trouble = leg[able] + weights[0] * wait + np.maximum(weights[1] * to_spare, -weights[2] * to_spare)
            best = int((trouble * nearness[able]).argmin())
            chosen = able[best]
            here, now = int(nodes[chosen]), arrive[best] + wait[best] + service[chosen]
            room = room - loads[chosen]
            latest_arrival[chosen], waiting[here] = -np.inf, False
            route.append(here)
        if here == DEPOT:
            break
        now += day.effort[here, DEPOT] * vehicle["pace"] + vehicle["reload_min"]
    return route
