"""A day's orders and fleet. Clock times are minutes after midnight, and run past 1,440 into the next day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated

from solver.model.columns import Column

Point = tuple[float, float]  # (x, y) in km, or (lat, lon) in degrees

MAX_ORDERS = 10_000
MAX_VEHICLES = 1_000


# fmt: off
@dataclass(frozen=True)
class Order:
    id: Annotated[str, Column(
        "Order", "text", "Any text, different for each order.", default="the row's number")]
    place: Point
    demand: Annotated[float, Column(
        "Load", "number", "In the same unit as the vehicles' capacity.", load="weight")] = 0.0
    service_min: Annotated[float, Column(
        "Service", "number", "Time to unload.", unit="min", most=1e6)] = 0.0
    window_start: Annotated[float, Column(
        "Window opens", "clock", "A vehicle that comes earlier waits.", default="open")] = 0.0
    window_end: Annotated[float, Column(
        "Window closes", "clock", "Arriving later costs money.", default="open")] = math.inf
    volume: Annotated[float, Column(
        "Volume", "number", "A second load, in the unit of volume capacity.", "goods", load="volume")] = 0.0
    max_late_min: Annotated[float, Column(
        "Late at most", "number", "A hard limit on lateness; 0 makes the window hard.", "customers", "min")] = math.inf
    skills: Annotated[frozenset[str], Column(  # held in lower case
        "Needs", "skills", "What the vehicle must have, joined by |.", "vehicles", default="nothing")] = frozenset()
    priority: Annotated[int, Column(
        "Priority", "whole", "Higher is served first when not all fit.", "customers", least=-1e9, most=1e9)] = 0
    vehicle: Annotated[str, Column(
        "Only vehicle", "text", "The only vehicle that may serve it.", "vehicles", default="any")] = ""
    name: Annotated[str, Column(
        "Name", "text", "The customer, as the driver sees it.")] = ""
    address: Annotated[str, Column(
        "Address", "text", "Shown to the driver, and used to locate an order without coordinates.", "contact")] = ""
    phone: Annotated[str, Column(
        "Phone", "text", "Shown to the driver.", "contact")] = ""
    notes: Annotated[str, Column(
        "Notes", "text", "Shown to the driver.", "contact")] = ""
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)  # the upload's other columns


@dataclass(frozen=True)
class Vehicle:
    id: Annotated[str, Column(
        "Vehicle", "text", "Any text, different for each row.", default="the row's number")]
    capacity: Annotated[float, Column(
        "Capacity", "number", "In the same unit as the orders' loads.", load="weight")]
    speed_kmh: Annotated[float, Column(
        "Speed", "number", "Average speed; not used on real roads.", unit="km/h", least=0.01, most=1e6)]
    cost_per_km: Annotated[float, Column(
        "Cost per km", "number", "In any one currency.")]
    late_cost_per_min: Annotated[float, Column(
        "Cost per late minute", "number", "For arriving after a window closes.")] = 0.0
    fixed_cost: Annotated[float, Column(
        "Fixed cost", "number", "Paid when the vehicle is used.")] = 0.0
    shift_start: Annotated[float, Column(
        "Shift starts", "clock", "The earliest departure.", default="00:00")] = 0.0
    shift_end: Annotated[float, Column(
        "Shift ends", "clock", "The latest end of its route; never broken.")] = math.inf
    volume_capacity: Annotated[float, Column(
        "Volume capacity", "number", "For the second load.", "goods", load="volume")] = math.inf
    skills: Annotated[frozenset[str], Column(  # held in lower case
        "Has", "skills", "What it offers, joined by |.", "goods", default="nothing")] = frozenset()
    returns_to_depot: Annotated[bool, Column(
        "Returns to depot", "yes_no", "With no, the route ends at its last stop.", "depots")] = True
    max_trips: Annotated[int, Column(
        "Trips at most", "whole", "Loads in a day.", "depots", least=1, most=10_000)] = 1
    reload_min: Annotated[float, Column(
        "Reload", "number", "Time at the depot between two trips.", "depots", "min", most=1e6)] = 0.0
    travel_time_factor: Annotated[float, Column(
        "Road time factor", "number", "On real roads, driving times are multiplied by this.", "roads",
        least=0.01, most=100)] = 1.0
    max_km: Annotated[float, Column(
        "Km at most", "number", "The length of its whole route; never broken.", "limits", "km")] = math.inf
# fmt: on


@dataclass(frozen=True)
class Day:
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    depot: Point
    geographic: bool = False

    @cached_property
    def places(self) -> tuple[Point, ...]:
        """Every node's place: the depot is node 0, and the orders follow in their own order."""
        return (self.depot, *(order.place for order in self.orders))

    @cached_property
    def node_of(self) -> Mapping[str, int]:
        return {order.id: node for node, order in enumerate(self.orders, start=1)}

    @cached_property
    def order_by_id(self) -> Mapping[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}
