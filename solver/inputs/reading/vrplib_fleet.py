"""The fleet of a VRPLIB file."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.inputs.reading.vrplib_file import Instance, whole_number
from solver.model import InputError, Vehicle
from solver.model.day import MAX_VEHICLES

_SPEED_KMH = 60.0  # so that minutes equal distance


class Listed(NamedTuple):
    vehicle: Vehicle
    allowed: frozenset[int] | None  # the nodes that it may serve; None for all

    @property
    def kind(self) -> "Listed":
        return Listed(replace(self.vehicle, id=""), self.allowed)


def whole_fleet(instance: Instance) -> list[Listed]:
    """Vehicles 1…m, as the file lists them. Each has its depot's window as its shift."""
    count = _count(instance)

    def column(key: str, default: float = 0.0) -> list[float]:
        return instance.numbers(key, (count,), default)

    capacities, fixed_costs = column("capacity"), column("vehicles_fixed_cost")
    km_costs = column("vehicles_unit_distance_cost", 1.0)
    most_min, most_km = column("vehicles_max_duration", math.inf), column("vehicles_max_distance", math.inf)
    depots, windows, ids = _depots(instance, count), instance.windows(), instance.ids
    trips = _most_trips(instance, depots)
    vehicles = [
        Vehicle(
            str(row + 1),
            capacities[row],
            _SPEED_KMH,
            km_costs[row],
            fixed_cost=fixed_costs[row],
            shift_start=windows[depot][0],
            shift_end=windows[depot][1],
            returns_to_depot=instance.word("type") != "OVRP",
            max_trips=trips[row],
            max_km=most_km[row],
            max_hours=most_min[row] / 60,
            depot=ids[depot] if len(instance.depots) > 1 else "",
        )
        for row, depot in enumerate(depots)
    ]
    if "vehicles_allowed_clients" not in instance:
        return [Listed(vehicle, None) for vehicle in vehicles]
    return list(map(Listed, vehicles, instance.node_sets("vehicles_allowed_clients", count)))


def within_limit(fleet: Sequence[Listed], loads: Sequence[float], warn: Callable[[str], None]) -> list[Listed]:
    """At most the limit of vehicles, with their own numbers.

    An unlimited kind is often written as one vehicle for each order. Such kinds are cut to carry equally much.
    """
    if len(fleet) <= MAX_VEHICLES:
        return list(fleet)
    kinds = [listed.kind for listed in fleet]
    offered: Counter[Listed] = Counter()
    ranks = []
    for kind in kinds:
        ranks.append((offered[kind] >= len(loads), offered[kind] * kind.vehicle.capacity, offered[kind]))
        offered[kind] += 1
    if len(offered) > MAX_VEHICLES:
        raise InputError(f"It has {len(offered):,} different vehicles; the limit is {MAX_VEHICLES:,}.")
    rows = sorted(sorted(range(len(fleet)), key=ranks.__getitem__)[:MAX_VEHICLES])
    total_load = sum(loads)
    for kind, kept in Counter(kinds[row] for row in rows).items():
        if kept < min(offered[kind], len(loads)) and kept * kind.vehicle.capacity < total_load:
            warn(f"Only {MAX_VEHICLES:,} of its vehicles are kept, so a kind that it offers freely may run out.")
            break
    return [fleet[row] for row in rows]


def _count(instance: Instance) -> int:
    fields, orders = instance.fields, len(instance.order_nodes)
    sections = [fields[key] for key in fields if key.startswith(("vehicles_", "capacity"))]
    rows = max((len(section) for section in sections if not np.isscalar(section)), default=0)
    if rows:
        count = whole_number(fields, "vehicles", rows)
        if count > rows:
            raise InputError(f"VEHICLES is {count:,}, but its sections have {rows:,} rows.")
        return count
    # All are alike. With none stated the fleet is unlimited, and no plan needs more vehicles than there are orders.
    return min(whole_number(fields, "vehicles", orders), max(orders, MAX_VEHICLES))


def _depots(instance: Instance, count: int) -> list[int]:
    if "vehicles_depot" not in instance and len(instance.depots) > 1:
        raise InputError("It has more than one depot, but no VEHICLES_DEPOT_SECTION.")
    depots = [number - 1 for number in instance.numbers("vehicles_depot", (count,), instance.depots[0] + 1)]
    if not set(depots) <= set(instance.depots):
        raise InputError("VEHICLES_DEPOT names a node that is not in DEPOT_SECTION.")
    return [int(depot) for depot in depots]


def _most_trips(instance: Instance, depots: Sequence[int]) -> list[int]:
    if "vehicles_reload_depot" not in instance:
        return [1] * len(depots)
    orders, trips = len(instance.order_nodes), []
    reload_depots = instance.node_sets("vehicles_reload_depot", len(depots))
    most_reloads = instance.numbers("vehicles_max_reloads", (len(depots),), default=orders)
    for depot, reloads_at, reloads in zip(depots, reload_depots, most_reloads, strict=True):
        if reloads_at - {depot}:
            raise InputError("Not supported: a vehicle that reloads at another depot than its own.")
        trips.append(min(int(reloads) + 1, orders) if reloads_at else 1)
    return trips
