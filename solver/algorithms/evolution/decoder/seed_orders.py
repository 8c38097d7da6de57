"""Choosing the orders that open routes, spread over the day's area (after Fisher and Jaikumar, 1981).

It only guesses at what a vehicle can do. The decoder keeps the rules, and opens more routes if these are too few.
"""

import numpy as np

from solver.algorithms.evolution.decoder.genome import Numbers
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import CHEAPEST
from solver.algorithms.search.kernels.layout import NO_STOP
from solver.algorithms.search.kernels.tours import Tour

_ROUTE_KM = 4.0  # times the way to its farthest order
_FILL = (0.85, 1.0)  # of a vehicle's capacity
_ROUTE_LENGTH = (0.7, 2.0)  # times the orders on a long route of the usual plan
_NOISE = 0.15  # of the logarithm of a distance


class SeedOrders:
    def __init__(self, encoding: Encoding, usual_tour: Tour) -> None:
        state, count = encoding.state, len(encoding.orders)
        self._encoding, self._km = encoding, encoding.distances.km
        self._vehicles = vehicles = state["vehicles"][: len(encoding.fleet)].copy()
        self._starts = state["stops"]["place"][vehicles["first"]].astype(np.intp)
        self._loads = state["terms"]["peak"][:count, 0].copy()
        self._may_open = (state["terms"]["source"][:count] == NO_STOP) & ~encoding.is_part
        self._room = np.minimum(vehicles["capacity"][:, 0] * vehicles["max_trips"], self._loads.sum()) + 1e-9
        lengths = [len(entries) for entries in encoding.split(usual_tour) if entries]
        self._long_route = float(np.quantile(lengths or [1], 0.75))
        self.out_km = np.full(count, np.inf)  # from the nearest start
        for start in np.unique(self._starts).tolist():
            self.out_km = np.minimum(self.out_km, self._km(start, np.arange(count)))

    def draw(self, hour_price: float, rng: np.random.Generator) -> Numbers:
        """Each order's role. The farthest order left gets the best vehicle left, and a load of those around it."""
        vehicles, count = self._vehicles, len(self.out_km)
        roles, waiting, spare = np.full(count, CHEAPEST), np.ones(count, dtype=bool), ~vehicles["locked"]
        km_price = vehicles["cost_per_km"] + (hour_price + vehicles["cost_per_hour"]) * vehicles["pace"] / 60
        fill, most_orders = rng.uniform(*_FILL), 1 + int(self._long_route * rng.uniform(*_ROUTE_LENGTH))
        far_first = np.argsort(-self.out_km * rng.lognormal(0, _NOISE, count))
        for seed in far_first[self._may_open[far_first]].tolist():
            if not waiting[seed]:
                continue
            able = spare & self._encoding.serving[seed, vehicles["kind"]]
            if not able.any():
                continue
            prices = (vehicles["fixed_cost"] + _ROUTE_KM * self._km(self._starts, seed) * km_price) / self._room
            roles[seed] = vehicle = int(np.where(able, prices, np.inf).argmin())
            others = np.flatnonzero(waiting)
            nearest = others[np.argsort(self._km(seed, others))[:most_orders]]
            waiting[nearest[np.cumsum(self._loads[nearest]) <= fill * self._room[vehicle]]] = False
            spare[vehicle] = waiting[seed] = False
        return roles
