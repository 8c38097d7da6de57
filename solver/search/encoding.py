"""A problem in the kernels' terms, and the way between its plans and their tours."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from solver.model import DEPOT, TIME_MEASURES, InputError, Order, Problem, Route, schedule_route
from solver.model.alone import SoloTrips
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.model.loads import all_fit, capacity_of, load_of, total
from solver.model.travel import pace
from solver.search.fleet import OpenVehicle, permitted, sort_into_kinds
from solver.search.kernels import layout
from solver.search.kernels.layout import NEXT_TRIP, NEXT_VEHICLE, Legs, Record
from solver.search.kernels.tours import Tour
from solver.search.neighbours import by_area, find_neighbours

Shortfall = tuple[int, ...]  # orders left out, by falling priority; the lesser tuple is the better
OVERLOAD_STEP = 0.1  # of the mean load


class Encoding:
    """It holds the orders that are open to the search: not locked in place, and not beyond every vehicle."""

    def __init__(self, problem: Problem) -> None:
        day = problem.day
        if len(day.orders) > MAX_ORDERS or len(day.vehicles) > MAX_VEHICLES:
            raise InputError(f"A day can hold at most {MAX_ORDERS:,} orders and {MAX_VEHICLES:,} vehicles.")
        self.problem = problem
        self.kinds = sort_into_kinds(problem)
        self.fleet = [unit for kind in self.kinds for unit in kind]
        self._aboard = {order for unit in self.fleet for order in unit.aboard}
        self.orders, self._serving = self._open_orders()
        self._number_of = {order.id: number for number, order in enumerate(self.orders)}
        # What is aboard must be delivered, whatever else is left out.
        levels = [math.inf if order.id in self._aboard else order.priority for order in self.orders]
        self._priorities = np.unique(levels, return_inverse=True)[1]
        self._reloads = min(sum(unit.vehicle.max_trips - 1 for unit in self.fleet), len(self.orders))
        self.tour_length = len(self.orders) + self._reloads + len(self.fleet)
        locked = sum(len(trip) for unit in self.fleet for trip in unit.fixed_trips)
        self.beyond_reach = len(day.orders) - locked - len(self.orders)
        self.room_for_all = self._room_for_all()
        if self.orders:
            self.legs = self._legs()
            self.state = self._state()

    def new_state(self) -> Record:
        return np.frombuffer(bytearray(self.state.tobytes()), dtype=layout.STATE)[0]

    def tour(self, routes: Iterable[Route] = ()) -> Tour:
        """The tour nearest to `routes` that keeps the locks and breaks no rule; it may leave orders out."""
        given = {route.vehicle: route for route in routes}
        entries: list[list[int]] = []
        seen = set(self._aboard)
        for unit in self.fleet:
            trips = [list(unit.aboard)] if unit.lock else []
            route = given.get(unit.vehicle.id)
            if route and not unit.closed:
                later = route.trips[len(unit.fixed_trips) :]
                wanted = [[order for order in trip if order in self._number_of and order not in seen] for trip in later]
                whole = trips + [trip for trip in wanted if trip]
                if whole and not schedule_route(self.problem, unit.route(whole)).faults:
                    trips = whole
            seen.update(order for trip in trips for order in trip)
            entries.append(
                [entry for trip in trips for entry in (NEXT_TRIP, *map(self._number_of.__getitem__, trip))][1:]
            )
        return self.join(entries)

    def routes(self, tour: Tour) -> list[Route]:
        routes = []
        for unit, entries in zip(self.fleet, self.split(tour), strict=True):
            trips: list[list[str]] = [[]]
            for entry in entries:
                if entry == NEXT_TRIP:
                    trips.append([])
                else:
                    trips[-1].append(self.orders[entry].id)
            if unit.lock or entries:
                routes.append(unit.route(trips))
        return routes

    def split(self, tour: Tour) -> list[list[int]]:
        """Each vehicle's part of a tour."""
        entries, ends = tour.tolist(), np.flatnonzero(tour == NEXT_VEHICLE)[: len(self.fleet)].tolist()
        return [entries[start + 1 : end] for start, end in pairwise([-1, *ends])]

    def join(self, parts: list[list[int]]) -> Tour:
        entries = [entry for part in parts for entry in (*part, NEXT_VEHICLE)]
        return np.array(entries + [NEXT_VEHICLE] * (self.tour_length - len(entries)), dtype=np.int16)

    def left_out(self, tour: Tour) -> NDArray[np.bool_]:
        entries = tour[: np.flatnonzero(tour == NEXT_VEHICLE)[len(self.fleet) - 1]]
        missing = np.ones(len(self.orders), dtype=bool)
        missing[entries[entries >= 0]] = False
        return missing

    def shortfall(self, tour: Tour) -> Shortfall:
        counts = np.bincount(self._priorities[self.left_out(tour)], minlength=self._priorities.max() + 1)
        return tuple(counts[::-1].tolist())

    def _room_for_all(self) -> bool:
        vehicles = [unit.vehicle for unit in self.fleet if not unit.closed]
        room = total(tuple(amount * vehicle.max_trips for amount in capacity_of(vehicle)) for vehicle in vehicles)
        return all_fit(total(map(load_of, self.orders)), room)

    def _open_orders(self) -> tuple[list[Order], NDArray[np.bool_]]:
        day, travel = self.problem.day, self.problem.travel
        fixed = {order for unit in self.fleet for trip in unit.fixed_trips for order in trip}
        orders = [o for o in day.orders if o.id not in fixed and day.node_of[o.id] not in travel.unreachable]
        if not orders or not self.fleet:
            return [], np.zeros((0, 0), dtype=bool)
        orders = [orders[index] for index in by_area(np.array([order.place for order in orders], dtype=float))]
        serving = permitted(orders, self.kinds)
        servable = SoloTrips(self.problem, [kind[0].vehicle for kind in self.kinds]).servable(orders, serving)
        kept = servable | np.array([order.id in self._aboard for order in orders])
        return [order for order, keep in zip(orders, kept, strict=True) if keep], serving[kept]

    def _legs(self) -> Legs:
        node_of = self.problem.day.node_of
        locked = [unit.node for unit in self.fleet if unit.lock]
        km, minutes = self.problem.travel.matrices([*(node_of[o.id] for o in self.orders), DEPOT, *locked, DEPOT])
        self._on_roads = minutes is not None
        km = np.require(km, np.float64, ["C", "W"])
        legs = Legs(km, km if minutes is None else np.require(minutes, np.float64, ["C", "W"]))
        for matrix in legs:
            matrix[-1] = matrix[:, -1] = 0
            np.fill_diagonal(matrix, 0)
        return legs

    def _state(self) -> Record:
        state = np.zeros((), dtype=layout.STATE)[()]
        count, day = len(self.orders), state["day"]
        day["orders"], day["vehicles"], day["kinds"], day["depot"] = count, len(self.fleet), len(self.kinds), count
        # One spare reload lets a move add its own before an emptied trip gives one back.
        day["stops"] = min(count + 2 * len(self.fleet) + self._reloads + 1, layout.MAX_STOPS)
        day["measure"] = TIME_MEASURES.index(self.problem.time_measure)
        day["service_counts"] = day["measure"] == layout.DURATION
        stops = state["stops"][: day["stops"]]
        stops["place"], stops["role"] = count, layout.RELOAD
        for name in ("due_min", "limit_min", "allowed_by", "harmless_by", "depart_by"):
            stops[name] = math.inf
        orders = stops[:count]
        self._fill_orders(orders)
        self._fill_fleet(state)

        vehicles = state["vehicles"][: len(self.fleet)]
        mean_load = np.array([amounts.mean() or 1.0 for amounts in orders["load"].T])
        day["load_scale"] = mean_load[0] / mean_load
        day["overload_step"] = OVERLOAD_STEP * mean_load[0]
        day["reloads"] = self._reloads > 0
        day["restricted"] = not self._serving.all() or vehicles["locked"].any()
        day["symmetric"] = not self._on_roads and _looks_symmetric(self.legs.km)
        clocks = (
            np.isfinite(stops["due_min"]).any() or np.isfinite(stops["limit_min"]).any() or orders["opens_min"].any()
        )
        day["timed"] = clocks or day["reloads"] or vehicles["locked"].any() or day["measure"] == layout.FINISH

        bits = np.packbits(self._serving, axis=1, bitorder="little")
        neighbours = find_neighbours(self.legs, orders, float(np.median(vehicles["pace"])))
        for name, table in (("serving_kinds", bits), *neighbours._asdict().items()):
            state[name][:count, : table.shape[1]] = table
        day["near"], day["links"] = neighbours.near.shape[1], neighbours.successors.shape[1]
        return state

    def _fill_orders(self, stops: Record) -> None:
        stops["place"], stops["role"], stops["priority"] = np.arange(len(stops)), layout.ORDER, self._priorities
        stops["aboard"] = [order.id in self._aboard for order in self.orders]
        for name, field in _ORDER_FIELDS.items():
            stops[name] = [getattr(order, field) for order in self.orders]
        stops["load"] = [load_of(order) for order in self.orders]
        stops["limit_min"] = [order.window_end + order.max_late_min for order in self.orders]

    def _fill_fleet(self, state: Record) -> None:
        depot, nowhere = len(self.orders), len(self.legs.km) - 1
        sizes = [len(kind) for kind in self.kinds]
        state["kind_starts"][: len(sizes) + 1] = np.cumsum([0, *sizes])
        state["vehicles"]["kind"][: len(self.fleet)] = np.repeat(np.arange(len(sizes)), sizes)
        locked_places = iter(range(depot + 1, nowhere))
        for number, unit in enumerate(self.fleet):
            first = depot + 2 * number
            record, start, end = state["vehicles"][number], state["stops"][first], state["stops"][first + 1]
            self._fill_vehicle(record, unit)
            record["first"], record["last"] = first, first + 1
            start["role"], start["trip"], start["aboard"] = layout.START, first, unit.lock is not None
            start["place"] = next(locked_places) if unit.lock else depot
            start["leave_min"], start["depart_by"] = unit.vehicle.shift_start, unit.left_at_min
            end["role"], end["place"] = layout.END, depot if unit.vehicle.returns_to_depot else nowhere
            end["limit_min"] = end["allowed_by"] = unit.vehicle.shift_end

    def _fill_vehicle(self, record: Record, unit: OpenVehicle) -> None:
        for name in layout.VEHICLE_FIELDS:
            record[name] = getattr(unit.vehicle, name)
        record["capacity"] = capacity_of(unit.vehicle)
        record["max_trips"] = min(unit.vehicle.max_trips, MAX_ORDERS + 1)
        record["pace"] = pace(unit.vehicle, self._on_roads)
        record["driven_km"], record["driven_min"] = unit.driven_km, unit.driven_min
        record["locked"], record["closed"] = unit.lock is not None, unit.closed


_ORDER_FIELDS = {
    "service_min": "service_min",
    "opens_min": "window_start",
    "due_min": "window_end",
}


def _looks_symmetric(km: NDArray[np.float64]) -> bool:
    """A sample is enough: a wrong yes would misprice some insertions, but never a plan."""
    sample = km[:: len(km) // 200 + 1, :: len(km) // 200 + 1]
    return bool(np.allclose(sample, sample.T))
