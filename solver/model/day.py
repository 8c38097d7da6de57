"""A day's orders, fleet and depots. Clock times are minutes after midnight, and run past 1,440 into the next day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated

from solver.model.columns import Column
from solver.model.errors import InputError
from solver.model.order import Order, Point
from solver.model.parts import PART_OF, Whole, find_wholes
from solver.model.traffic import RushHour, Traffic
from solver.model.vehicle import Vehicle

MAX_ORDERS = 10_000
MAX_VEHICLES = 1_000
MAX_DEPOTS = 1_000
ONLY_DEPOT = "depot"  # the id of the depot on a day with no table of depots


# fmt: off
@dataclass(frozen=True)
class Depot:
    """A place where vehicles load, start or end."""

    id: Annotated[str, Column(
        "Depot", "text", "Any text, different for each row.", default="the row's number")]
    place: Point
    name: Annotated[str, Column(
        "Name", "text", "As the driver sees it.")] = ""
    address: Annotated[str, Column(
        "Address", "text", "Used to locate a depot without coordinates.")] = ""
# fmt: on


Site = Order | Depot


def waypoint_at(site: Site) -> Depot:
    """The site as a bare place, under the id that a matrix knows it by."""
    if isinstance(site, Depot):
        return site
    return Depot(site.stands_at or site.extra.get(PART_OF) or site.id, site.place, site.name, site.address)


@dataclass(frozen=True)
class Day:
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    depot: Point
    geographic: bool = False
    depots: tuple[Depot, ...] = ()  # the whole table, if there is one; `depot` is then the place of its first row
    rush_hours: tuple[RushHour, ...] = ()
    waypoints: tuple[Depot, ...] = ()  # other places where vehicles have been, such as a cancelled order's

    def __post_init__(self) -> None:
        if self.depots:
            first = self.depots[0]
            fleet = tuple(vehicle if vehicle.depot else replace(vehicle, depot=first.id) for vehicle in self.vehicles)
            object.__setattr__(self, "vehicles", fleet)
            object.__setattr__(self, "depot", first.place)

    @cached_property
    def all_depots(self) -> tuple[Depot, ...]:
        return self.depots or (Depot(ONLY_DEPOT, self.depot),)

    @cached_property
    def places(self) -> tuple[Point, ...]:
        """Every node's place: the first depot is node 0. The orders follow, the other depots, and the waypoints."""
        return tuple(site.place for site in self.sites)

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """By node."""
        first, *others = self._bare_places
        return (first, *self.orders, *others)

    @cached_property
    def node_of(self) -> Mapping[str, int]:
        return {order.id: node for node, order in enumerate(self.orders, start=1)}

    @cached_property
    def depot_node(self) -> Mapping[str, int]:
        return {depot.id: row and len(self.orders) + row for row, depot in enumerate(self.all_depots)}

    @cached_property
    def order_by_id(self) -> Mapping[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def traffic(self) -> Traffic:
        return Traffic(self.rush_hours)

    def depot_at(self, node: int) -> Depot:
        """Or the waypoint."""
        return self._bare_places[node and node - len(self.orders)]

    @cached_property
    def _bare_places(self) -> tuple[Depot, ...]:
        return (*self.all_depots, *self.waypoints)

    @cached_property
    def _bare_node(self) -> Mapping[tuple[str, Point], int]:
        rows = reversed(list(enumerate(self._bare_places)))
        return {(each.id, each.place): row and len(self.orders) + row for row, each in rows}

    def find_node(self, site: Site, *, as_order: bool) -> int | None:
        """An order's own node, if it is still at that place; or that of a depot or waypoint there."""
        if as_order and (order := self.order_by_id.get(site.id)) and order.place == site.place:
            return self.node_of[site.id]
        return self._bare_node.get((waypoint_at(site).id, site.place))

    def node_at(self, site: Site, *, as_order: bool) -> int:
        for kind in (as_order, True):
            if (node := self.find_node(site, as_order=kind)) is not None:
                return node
        raise InputError(f"A vehicle has been at {site.id}, which this day does not have in that place.")

    def reload_node(self, vehicle: Vehicle) -> int:
        return self._node_of_depot(vehicle, vehicle.depot)

    def start_node(self, vehicle: Vehicle) -> int:
        return self._node_of_depot(vehicle, vehicle.start_place or vehicle.depot)

    def end_node(self, vehicle: Vehicle) -> int | None:
        """None if its route ends at its last stop."""
        return self._node_of_depot(vehicle, vehicle.end_place or vehicle.depot) if vehicle.returns_to_depot else None

    def loads_first(self, vehicle: Vehicle) -> bool:
        """Whether it drives to its depot for its first trip's goods."""
        return not vehicle.starts_loaded and self.start_node(vehicle) != self.reload_node(vehicle)

    def unloads_last(self, vehicle: Vehicle) -> bool:
        """Whether it takes its last trip's pickups to its depot, before it ends."""
        return not vehicle.ends_loaded and self.end_node(vehicle) != self.reload_node(vehicle)

    def _node_of_depot(self, vehicle: Vehicle, depot: str) -> int:
        if depot and depot not in self.depot_node:
            raise InputError(f"Vehicle {vehicle.id} names the depot {depot}, which is not among the depots.")
        return self.depot_node[depot] if depot else 0

    @cached_property
    def receiver_of(self) -> Mapping[str, Order]:
        """By the id of each row where goods are collected: the order that they are for."""
        return {order.collect_at: order for order in self.orders if order.collect_at}

    def chain_of(self, order: str) -> tuple[str, ...]:
        """The orders that `collect_at` ties to this one, itself among them, in the sequence that a trip must keep."""
        return self._chains.get(order, (order,))

    @cached_property
    def whole_of(self) -> Mapping[str, Whole]:
        """By the id of each part of a split order, and of each order that is tied to one."""
        return find_wholes(self.orders, self.chain_of)

    def served_with(self, order: str) -> tuple[str, ...]:
        """The orders that are served together with this one or not at all, itself among them."""
        return self.whole_of[order].orders if order in self.whole_of else self.chain_of(order)

    def is_loaded_at_depot(self, order: Order) -> bool:
        """Even with no weight, unless it only picks up or is collected on the way."""
        picks_up = order.pickup or order.pickup_volume or order.id in self.receiver_of
        return not order.collect_at and bool(order.demand or order.volume or not picks_up)

    def may_skip(self, order: str) -> bool:
        """Whether it may be left out at a price. Tied orders are left out together, so each needs a `skip_cost`."""
        return all(self.order_by_id[tied].skip_cost < math.inf for tied in self.served_with(order))

    @cached_property
    def _chains(self) -> Mapping[str, tuple[str, ...]]:
        chains: dict[str, tuple[str, ...]] = {}
        for first in self.receiver_of:
            if first in self.order_by_id and not self.order_by_id[first].collect_at:
                chain = [first]
                while chain[-1] in self.receiver_of:
                    chain.append(self.receiver_of[chain[-1]].id)
                chains |= dict.fromkeys(chain, tuple(chain))
        for order in self.orders:
            if order.collect_at and order.id not in chains:
                raise InputError(
                    f"Order {order.id} cannot be collected at {order.collect_at}: that is no order, another order is"
                    " collected there too, or the collections form a loop."
                )
        return chains
