"""A plan as numbers from 0 to 1: a key for each order, a key for each vehicle of a large fleet, and a price of time.

Sorting the orders' keys gives a tour, and sorting the vehicles' keys a line-up. The split does the rest.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.evolution.decoder.arrays import FINISH, DecoderDay, Records
from solver.algorithms.evolution.decoder.first_tours import nearest_neighbour_tour
from solver.algorithms.evolution.decoder.split import (
    ANY_SEQUENCE_UP_TO,
    EXACT_STOPS,
    LABEL,
    Integers,
    Tours,
    make_tables,
    split_tours,
    stretches,
)
from solver.algorithms.evolution.landscape import Genes, Members
from solver.algorithms.pareto.selection import Points, best_rank
from solver.model import DEPOT, Order, Plan, Route, Vehicle
from solver.model.loads import NO_LOAD, all_fit, capacity_of, load_of, total
from solver.model.problem import TimeMeasure

# Up to this many orders the first population is all chance, as in the article. On larger days a random tour
# overruns every shift, and no budget would be enough to serve all orders.
CHANCE_UP_TO_ORDERS = 30
_BUILT_SHARE = 0.1
_BUILT_ORDERS = 10_000  # in all the built tours together
_STOPS_A_BATCH = 5_000_000  # driven by the split: some tens of milliseconds


class DayLandscape:
    def __init__(
        self,
        day: DecoderDay,
        measure: TimeMeasure,
        cost_only: bool = False,
        start: Plan | None = None,
        hurried: Callable[[], bool] = lambda: False,
    ) -> None:
        self.day, self.cost_only, self.start, self.hurried = day, cost_only, start, hurried
        self._lined_up = len(day.vehicles) > ANY_SEQUENCE_UP_TO
        variables = len(day.orders) + len(day.vehicles) * self._lined_up + 1
        self.lower, self.upper = np.zeros(variables), np.ones(variables)
        self._tables = make_tables(day.arrays)
        stops = min(EXACT_STOPS, 2 * len(day.orders) // max(1, len(day.vehicles)))
        self.batch = max(1, _STOPS_A_BATCH // max(1, len(self._tables.steps) * len(day.orders) * stops))
        self._locked = Plan(day.locked, (), measure)
        self._penalty = _past_any_plan(day)
        self._hour_price = _usual_price_of_an_hour(day)

    def first_population(self, size: int, rng: np.random.Generator) -> Genes:
        genes = rng.random((size, len(self.lower)))
        orders, row = len(self.day.orders), 0
        if self.start is not None:
            # Once at the lowest price of time and once at its own, so that the cheap end starts from it too.
            genes[:2, :-1], genes[0, -1], row = self._keys_of(self.start), 0.0, 2
        if orders > CHANCE_UP_TO_ORDERS:
            for member in genes[row:][: max(1, min(round(size * _BUILT_SHARE), _BUILT_ORDERS // orders))]:
                tour, lineup = nearest_neighbour_tour(self.day.arrays, rng)
                member[:-1] = self._keys(tour - 1, lineup)
                if self.hurried():
                    break
        return genes

    def evaluate(self, genes: Genes) -> Points:
        """Cost and hours. Orders left out add so much to both that a plan which serves more always dominates."""
        labels = self._split(self._tours(genes))
        points = self._points(labels) + labels["shortfall"][:, None] * self._penalty
        return points[:, [0, 0]] if self.cost_only else points

    def figures(self, front: Members) -> tuple[Points, int]:
        if not self.cost_only and front.points[0, 0] < self._locked.cost + self._penalty[0]:
            return front.points, self.day.impossible
        points = self._points(self._split(self._tours(front.genes)))
        served = sum(len(route.orders) for route in self.routes(front.genes[0]))
        return points[best_rank(points)], self.day.impossible + len(self.day.orders) - served

    def routes(self, genes: NDArray[np.float64]) -> list[Route]:
        """One member's routes, without the locked ones."""
        tours = self._tours(genes[None])
        self._split(tours)
        routes = []
        for place, stretch in stretches(self._tables).items():
            vehicle = self.day.vehicles[tours.lineups[0, place]]
            routes.append(_route(vehicle, [self.day.orders[node - 1] for node in tours.nodes[0, stretch]]))
        return routes

    def _tours(self, genes: Genes) -> Tours:
        orders = len(self.day.orders)
        vehicle_keys = genes[:, orders:-1] if self._lined_up else np.zeros((len(genes), len(self.day.vehicles)))
        leaning = genes[:, -1] * (not self.cost_only)
        # Squares stretch the price over orders of magnitude; the small constant settles ties at the two ends.
        return Tours(
            nodes=np.argsort(genes[:, :orders], axis=1, kind="stable") + 1,
            lineups=np.argsort(vehicle_keys, axis=1, kind="stable"),
            cost_weights=(1 - leaning) ** 2 + 1e-9,
            hour_weights=(leaning**2 + 1e-9) * self._hour_price,
        )

    def _split(self, tours: Tours) -> Records:
        labels = np.zeros(len(tours.nodes), LABEL)
        split_tours(self.day.arrays, tours, self._tables, labels)
        return labels

    def _points(self, labels: Records) -> Points:
        combine = np.maximum if self.day.arrays.measure == FINISH else np.add
        points = np.column_stack([labels["cost"] + self._locked.cost, combine(labels["hours"], self._locked.time_h)])
        return points.round(8)  # one plan summed in two orders is one point

    def _keys_of(self, plan: Plan) -> NDArray[np.float64]:
        """Keys whose split is no worse than the plan. What the plan does not name goes last."""
        orders = [order for route in plan.routes for order in route.orders]
        vehicles = [route.vehicle for route in plan.routes]
        return self._keys(_named_first(orders, self.day.orders), _named_first(vehicles, self.day.vehicles))

    def _keys(self, tour: Integers, lineup: Integers) -> NDArray[np.float64]:
        sequences = (tour, lineup) if self._lined_up else (tour,)
        return np.concatenate([(np.argsort(sequence) + 0.5) / max(1, len(sequence)) for sequence in sequences])


def _named_first(ids: Sequence[str], items: Sequence[Order | Vehicle]) -> Integers:
    place = {name: index for index, name in enumerate(ids)}
    return np.argsort([place.get(item.id, len(ids)) for item in items], kind="stable")


def _route(vehicle: Vehicle, orders: Sequence[Order]) -> Route:
    """As in the split, the vehicle reloads when the next order does not fit."""
    trips: list[list[str]] = [[]]
    aboard = NO_LOAD
    for order in orders:
        aboard = total([aboard, load_of(order)])
        if not all_fit(aboard, capacity_of(vehicle)):
            trips.append([])
            aboard = load_of(order)
        trips[-1].append(order.id)
    return Route(vehicle.id, tuple(map(tuple, trips)))


def _past_any_plan(day: DecoderDay) -> NDArray[np.float64]:
    """A cost and a number of hours that no plan of this day reaches."""
    orders, fleet, km, effort = day.arrays.orders, day.arrays.vehicles, day.arrays.km, day.arrays.effort
    count = len(day.orders)
    if not count:
        return np.ones(2)
    legs = 2 * count
    work_min = (
        legs * effort.max() * fleet["pace"].max() + orders["service_min"].sum() + count * fleet["reload_min"].max()
    )
    begun_min = max(orders["window_start"].max(), fleet["shift_start"].max())
    end_min = min(begun_min + work_min, fleet["shift_end"].max())
    cost = fleet["fixed_cost"].sum() + legs * km.max() * fleet["cost_per_km"].max()
    cost += count * end_min * fleet["late_cost_per_min"].max()
    locked_h = max((schedule.end_min / 60 for schedule in day.locked), default=0.0)
    return np.array([cost, (len(fleet) * begun_min + work_min) / 60 + locked_h]) + 1


def _usual_price_of_an_hour(day: DecoderDay) -> float:
    """What an hour of driving costs this fleet: the middle of the range of prices."""
    fleet, km, effort = day.arrays.vehicles, day.arrays.km, day.arrays.effort
    if not effort[DEPOT].any():
        return 1.0
    price = float(np.mean(60 * fleet["cost_per_km"] / fleet["pace"]) * km[DEPOT].sum() / effort[DEPOT].sum())
    return (price or 1.0) * (len(fleet) if day.arrays.measure == FINISH else 1)
