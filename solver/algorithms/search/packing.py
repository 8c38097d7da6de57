"""Writing an open day into the records and matrices that the kernels read."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.distances import Distances, distances_among
from solver.algorithms.search.fleet import OpenVehicle
from solver.algorithms.search.kernels import layout
from solver.algorithms.search.kernels.layout import NO_STOP
from solver.algorithms.search.kernels.records import MAX_STOPS, Record
from solver.algorithms.search.neighbours import find_neighbours
from solver.algorithms.search.open_day import OpenDay
from solver.algorithms.search.ways import find_ways
from solver.model import DEPOT, MAXIMUM_MEASURES, TIME_MEASURES, Order
from solver.model.access import Access
from solver.model.calls import due_min
from solver.model.loads import capacity_of, load_of, loads_aboard, pickup_of
from solver.model.past import has_pickups
from solver.model.schedule import switched_orders
from solver.model.travel import by_travel, drive_leg, has_shortcuts, pace

OVERLOAD_STEP = 0.1  # of the mean load


class Packing:
    def __init__(self, open_day: OpenDay) -> None:
        self._open, self._problem, self._day = open_day, open_day.problem, open_day.problem.day
        self._count = len(open_day.orders)
        self.state = state = np.zeros((), dtype=layout.STATE)[()]
        self._travels = by_travel(self._problem.travel, (unit.vehicle for unit in open_day.fleet))
        self.distances = self._distances()
        self._fill_day()
        self._orders, self._terms = state["stops"][: self._count], state["terms"][: self._count]
        self._vehicles = state["vehicles"][: len(open_day.fleet)]
        self._fill_orders()
        self._fill_chains()
        self._fill_parts()
        self._fill_aboard()
        self._fill_fleet()
        self._fill_own_vehicles()
        self._price_what_is_free()
        self._set_flags()
        self._fill_lists()
        self._fill_ways()

    def _distances(self) -> Distances:
        day, fleet = self._day, self._open.fleet
        used = {node for unit in fleet for node in (unit.node, day.reload_node(unit.vehicle))}
        used |= {day.end_node(unit.vehicle) or DEPOT for unit in fleet}
        others = sorted(used | {DEPOT})
        self._place_of = {node: self._count + index for index, node in enumerate(others)}
        nodes = [*(day.node_of[order.id] for order in self._open.orders), *others]
        return distances_among([travel for travel, _ in self._travels], nodes, self.state["lines"])

    def _fill_day(self) -> None:
        state, day, vehicles = self.state, self.state["day"], len(self._open.fleet)
        day["orders"], day["vehicles"], day["kinds"] = self._count, vehicles, len(self._open.kinds)
        # One spare reload lets a move add its own before an emptied trip gives one back.
        day["stops"] = min(self._count + 2 * vehicles + self._open.reloads + 1, MAX_STOPS)
        day["depot"], day["priorities"] = self._place_of[DEPOT], self._open.priorities.max() + 1
        day["measure"], day["skip_cost"] = TIME_MEASURES.index(self._problem.time_measure), self._open.skip_cost
        day["now_min"], day["margin_min"] = self._problem.now_min, self._problem.margin_min
        spans = [(rush.from_min, rush.to_min, rush.factor) for rush in self._day.traffic.items]
        state["rush_hours"]["size"], state["rush_hours"]["items"][: len(spans)] = len(spans), spans

        stops, terms = state["stops"][: day["stops"]], state["terms"][: day["stops"]]
        stops["place"], stops["role"] = day["depot"], layout.RELOAD
        for name in ("due_min", "limit_min", "latest_feasible", "latest_on_time", "depart_by"):
            stops[name] = math.inf
        stops["loading"] = layout.AT_DEPOT
        terms["source"] = terms["receiver"] = terms["site"] = terms["first_part"] = terms["next_part"] = NO_STOP
        state["weights"][: self._count] = 1

    def _fill_orders(self) -> None:
        orders, stops, terms = self._open.orders, self._orders, self._terms
        stops["place"], stops["role"], stops["priority"] = np.arange(self._count), layout.ORDER, self._open.priorities
        stops["loading"] = list(map(self._loadings, orders))
        stops["due_min"] = [due_min(order, self._problem.margin_min) for order in orders]
        stops["limit_min"] = [order.closes_min + order.max_late_min for order in orders]
        stops["load"], terms["pickup"] = list(map(load_of, orders)), list(map(pickup_of, orders))
        for name, field in _TERMS.items():
            terms[name] = [getattr(order, field) for order in orders]
        terms["skip_cost"][np.isinf(terms["skip_cost"])] = 0
        terms["peak"], terms["chain_size"] = np.maximum(stops["load"], terms["pickup"]), 1

        # Set-up depends on the stop before only where orders share a place. Elsewhere it is more service.
        sharing = Counter(order.place for order in self._day.orders)
        self._site_of = {place: site for site, place in enumerate(sharing)}
        terms["site"] = [self._site_of[order.place] for order in orders]
        alone = np.array([sharing[order.place] == 1 for order in orders])
        terms["service_min"][alone] += terms["setup_min"][alone]
        terms["setup_min"][alone] = 0
        most_setup = np.zeros(len(sharing))
        np.maximum.at(most_setup, terms["site"], terms["setup_min"])
        terms["least_work_min"] = terms["service_min"] + terms["setup_min"] - most_setup[terms["site"]]
        stops["opens_min"], stops["service_min"] = terms["opens_min"], terms["service_min"]

    def _loadings(self, order: Order) -> int:
        if order.id in self._open.aboard:
            return layout.LOADED | layout.UNDER_WAY
        if not (self._problem.past_of and self._problem.can_join_on_the_road(order, can_wait=True)):
            return layout.AT_DEPOT
        is_ready = self._problem.can_join_on_the_road(order)
        return layout.AT_DEPOT | (layout.UNDER_WAY if is_ready else layout.AT_HOME)

    def _fill_aboard(self) -> None:
        """Their goods count in their vehicle's load from the start, so they take up room even if they are left out."""
        for unit in self._open.fleet:
            numbers = [self._open.number_of[order] for order in unit.aboard]
            self._terms["collected"][numbers] += self._orders["load"][numbers]
            self._orders["load"][numbers] = 0
            if unit.left_at_min is not None:
                self._terms["ready_min"][numbers] = 0

    def _fill_chains(self) -> None:
        orders, stops, terms = self._open.orders, self._orders, self._terms
        for chain in {tuple(self._open.chain_of(order)) for order in orders if order.collect_at}:
            first, rest = chain[0], list(chain[1:])
            for source, receiver in pairwise(chain):
                terms["receiver"][source], terms["source"][receiver] = receiver, source
            terms["collected"][rest], stops["load"][rest] = stops["load"][rest], 0
            terms["ready_min"][first] = terms["ready_min"][list(chain)].max()
            terms["skip_cost"][first], terms["skip_cost"][rest] = terms["skip_cost"][list(chain)].sum(), 0
            terms["peak"][first] = np.max(loads_aboard(self._day, [orders[number] for number in chain]), axis=0)
            terms["chain_size"][list(chain)] = len(chain)

    def _fill_parts(self) -> None:
        terms, bundles = self._terms, self._open.bundles
        terms["counts"], self.state["day"]["parts"] = self._open.counts, self._open.is_part.any()
        parts = np.flatnonzero(self._open.is_part & (terms["source"] == NO_STOP))
        parts = parts[np.argsort(-terms["peak"][parts, 0], kind="stable")]
        for bundle in np.unique(bundles[parts]):
            own = parts[bundles[parts] == bundle]
            terms["first_part"][own], terms["next_part"][own[:-1]] = own[0], own[1:]

    def _fill_ways(self) -> None:
        if has_shortcuts(self._problem.travel):
            starts, ends = (self.state["stops"]["place"][self._vehicles[end]] for end in ("first", "last"))
            self._terms["ways"], worthwhile = find_ways(self.distances, self._count, starts, ends)
            self.state["day"]["shortcuts"] = worthwhile or self._open.needs_shortcuts

    def _fill_fleet(self) -> None:
        state, sizes = self.state, [len(kind) for kind in self._open.kinds]
        state["kind_starts"][: len(sizes) + 1] = np.cumsum([0, *sizes])
        self._vehicles["kind"] = np.repeat(np.arange(len(sizes)), sizes)
        nowhere = self._count + len(self._place_of)
        for number, unit in enumerate(self._open.fleet):
            first = self._count + 2 * number
            record, start, end = self._vehicles[number], state["stops"][first], state["stops"][first + 1]
            self._fill_vehicle(record, unit)
            record["first"], record["last"] = first, first + 1
            start["role"], start["trip"] = layout.START, first
            if unit.held_route and not unit.loads_first:
                start["loading"] = layout.UNDER_WAY if unit.takes_pickups else layout.LOADED
                start["loading"] |= layout.AT_HOME if unit.at_home else 0
            start["place"] = record["depot"] if unit.loads_first else self._place_of[unit.node]
            start["leave_min"] = record["loaded_min"]
            start["depart_by"] = math.inf if unit.left_at_min is None else unit.left_at_min
            end_node = self._day.end_node(unit.vehicle)
            end["role"], end["place"] = layout.END, nowhere if end_node is None else self._place_of[end_node]
            end["limit_min"] = end["latest_feasible"] = unit.vehicle.shift_end
            if unit.outset and unit.outset.place:
                state["terms"][first]["site"] = self._site_of.get(unit.outset.place, NO_STOP)
        for (_, numbers), roads in zip(self._travels, self.distances.roads, strict=True):
            self._vehicles["rows"][numbers] = roads.first_row
            self._vehicles["pace"][numbers] = [pace(self._open.fleet[n].vehicle, roads.have_minutes) for n in numbers]

    def _fill_vehicle(self, record: Record, unit: OpenVehicle) -> None:
        vehicle, past = unit.vehicle, unit.fixed_stops
        for name in layout.VEHICLE_FIELDS:
            record[name] = getattr(vehicle, name)
        record["capacity"] = capacity_of(vehicle)
        record["fixed_cost"] += sum(order.switch_cost for order in switched_orders(vehicle, past))
        record["max_trips"] = min(vehicle.max_trips, self._count + 1)
        record["depot"], record["has_breaks"] = self._place_of[self._day.reload_node(vehicle)], vehicle.has_breaks
        record["locked"], record["closed"] = unit.held_route is not None, unit.closed
        record["has_left"] = unit.left_at_min is not None
        record["driven_km"], record["driven_min"] = sum(s.km for s in past), sum(s.drive_min for s in past)
        record["late_min"] = sum(stop.late_min for stop in past)
        record["loaded_min"], record["has_pickups"] = vehicle.shift_start, has_pickups(past)
        record["loads_first"], record["returns_to_depot"] = unit.loads_first, vehicle.returns_to_depot
        record["unloads_last"] = self._day.unloads_last(vehicle) and not unit.closed
        if unit.loads_first:
            km, record["to_depot_min"] = drive_leg(
                self._problem.travel, vehicle, unit.node, self._day.reload_node(vehicle)
            )
            record["loaded_min"] += record["to_depot_min"] + vehicle.reload_min
            record["fixed_cost"] += km * vehicle.cost_per_km
            record["max_km"] -= km
        if unit.outset:
            record["rested_min"] = unit.outset.rested_min
            record["aboard"] = np.minimum(unit.outset.load, capacity_of(vehicle))

    def _fill_own_vehicles(self) -> None:
        orders, kinds, terms, day = self._open.orders, self._open.kinds, self._terms, self.state["day"]
        terms["switch_cost"] = [order.switch_cost if order.usual_vehicle else 0 for order in orders]
        own, priced = self._open.serving.copy(), np.flatnonzero(terms["switch_cost"])
        if len(priced):
            access = Access([kind[0].vehicle for kind in kinds])
            usual = np.array([access.usual(orders[number]) for number in priced])
            bits = np.packbits(usual, axis=1, bitorder="little")
            self.state["usual_kinds"][priced, : bits.shape[1]] = bits
            own[priced] &= usual | ~(own[priced] & usual).any(axis=1, keepdims=True)
        sizes = np.array([len(kind) for kind in kinds], dtype=np.int16)
        for number in np.flatnonzero((own.sum(axis=1) <= layout.OWN_VEHICLES) & ~own.all(axis=1)):
            vehicles = np.flatnonzero(np.repeat(own[number], sizes))
            if len(vehicles) <= layout.OWN_VEHICLES:
                terms["own_count"][number], terms["own_vehicles"][number, : len(vehicles)] = len(vehicles), vehicles
        day["switches"], day["has_own"] = len(priced) > 0, terms["own_count"].any()

    def _price_what_is_free(self) -> None:
        """Km that cost nothing still break ties, and a margin is worth keeping where lateness costs nothing."""
        vehicles, depot = self._vehicles, self.state["day"]["depot"]
        usual_km = self.distances.km(depot, np.arange(self._count)).mean()
        usual_cost = max(vehicles["fixed_cost"].mean(), vehicles["cost_per_km"].mean() * usual_km) or 1.0
        if usual_km > 0:
            vehicles["cost_per_km"][vehicles["cost_per_km"] == 0] = tuning.TIE_PRICE * usual_cost / usual_km
        if self._problem.margin_min:
            a_minute = vehicles["cost_per_km"] / vehicles["pace"] + vehicles["cost_per_hour"] / 60
            least = np.maximum(tuning.MARGIN_PRICE * a_minute, tuning.LEAST_MARGIN_PRICE * usual_cost)
            vehicles["late_cost_per_min"] = np.maximum(vehicles["late_cost_per_min"], least)

    def _set_flags(self) -> None:
        state, day, orders, terms, vehicles = self.state, self.state["day"], self._orders, self._terms, self._vehicles
        locked, hours_limited = vehicles["locked"].any(), np.isfinite(vehicles["max_hours"]).any()
        day["symmetric"], day["least_cost_per_km"] = self.distances.symmetric, vehicles["cost_per_km"].min()
        day["restricted"] = locked or not self._open.serving.all() or np.isfinite(vehicles["max_stops"]).any()
        day["reloads"], day["chains"] = self._open.reloads > 0, (terms["chain_size"] > 1).any()
        day["skips"] = terms["skip_cost"].any() or (orders["priority"] == layout.OPTIONAL).any()
        day["pickups"] = day["chains"] or terms["pickup"].any()
        day["paid"] = hours_limited or vehicles["cost_per_hour"].any() or vehicles["overtime_per_hour"].any()

        depends_on_route = terms["setup_min"].any() or np.isfinite(terms["reopens_min"]).any()
        reloads_differ = day["reloads"] and (day["now_min"] > 0 or (vehicles["depot"] != day["depot"]).any())
        day["varying"] = depends_on_route or reloads_differ or terms["ready_min"].any()
        may_leave_late = hours_limited and (orders["limit_min"] > orders["due_min"]).any()
        delays = vehicles["has_breaks"].any() or state["rush_hours"]["size"] > 0
        unloads = vehicles["unloads_last"].any() and (day["pickups"] or vehicles["has_pickups"].any())
        day["detailed"] = depends_on_route or may_leave_late or delays or unloads or vehicles["loads_first"].any()

        day["tightly_constrained"] = np.isfinite(orders["limit_min"]).mean() > 0.3 or self._open.serving.mean() < 0.8
        windows = day["windows"] = np.isfinite(orders["due_min"]).any() or orders["opens_min"].any()
        clocks = windows or np.isfinite(vehicles["shift_end"]).any() or self._problem.time_measure in MAXIMUM_MEASURES
        day["timed"] = clocks or locked or any(day[flag] for flag in _NEED_TIMING)

    def _fill_lists(self) -> None:
        state, day = self.state, self.state["day"]
        mean_load = np.array([amounts.mean() or 1.0 for amounts in self._terms["peak"].T])
        day["load_scale"], day["overload_step"] = mean_load[0] / mean_load, OVERLOAD_STEP * mean_load[0]
        bits = np.packbits(self._open.serving, axis=1, bitorder="little")
        neighbours = find_neighbours(self.distances, self._orders, bits, float(np.median(self._vehicles["pace"])))
        lists = neighbours._asdict()
        self._terms["cluster_km"] = lists.pop("cluster_km")
        for name, table in (("serving_kinds", bits), *lists.items()):
            state[name][: self._count, : table.shape[1]] = table
        day["near"], day["links"] = neighbours.near.shape[1], neighbours.successors.shape[1]
        if not (day["timed"] or day["restricted"]):
            day["links"] = min(day["links"], tuning.PLAIN_LINKS)


def copy_of(state: Record) -> Record:
    """Only what `Packing` has written. The unused room is tens of megabytes."""
    copy, stops = np.zeros((), dtype=layout.STATE)[()], state["day"]["stops"]
    for name in ("day", "rush_hours"):
        copy[name] = state[name]
    for name in _TABLES:
        copy[name][:stops] = state[name][:stops]
    if state["day"]["switches"]:
        copy["usual_kinds"][:stops] = state["usual_kinds"][:stops]
    if state["lines"]["places"]["somewhere"][0]:
        copy["lines"] = state["lines"]
    return copy


_TABLES = (
    *("vehicles", "kind_starts", "stops", "terms", "weights"),
    *("serving_kinds", "near", "predecessors", "successors"),
)
_TERMS = {
    "service_min": "service_min",
    "setup_min": "setup_min",
    "opens_min": "window_start",
    "pauses_min": "pauses_min",
    "reopens_min": "window2_start",
    "ready_min": "ready_at",
    "skip_cost": "skip_cost",
}
_NEED_TIMING = ("reloads", "pickups", "paid", "varying", "detailed")
