"""What a vehicle has done by the present time. Its figures are fixed, so no search, edit or table can alter them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from solver.model.day import Day, Depot, Point, Site, Vehicle
from solver.model.loads import NO_LOAD, TOLERANCE, Load, pickup_of
from solver.model.route import Trips
from solver.model.stop import DEPOT_WORK, MOMENT_MIN, Break, Stop, StopKind, StopState


class Goods(NamedTuple):
    """An order's goods, as they came aboard."""

    order: str
    load: Load
    trip: int
    source: str = ""  # the order where they were collected; blank for the depot


class Outset(NamedTuple):
    """Where and when the rest of a route begins."""

    node: int
    at_min: float
    load: Load
    place: Point | None  # of the order that it has just served, where no more set-up is due
    rested_min: float  # when its last break ended, or else when it left
    break_until: float  # in place of the vehicle's own; infinite if it owes no break by the clock


@dataclass(frozen=True)
class Past:
    """Its stops end with the one that the vehicle is driving to, as it finishes every leg that it has begun."""

    vehicle: Vehicle
    start: Depot
    depart_min: float | None = None  # None until it leaves: it waits at a home with its goods, or has broken down
    start_load: Load = NO_LOAD
    stops: tuple[Stop, ...] = ()
    sites: tuple[Site, ...] = ()  # of each stop, as they were then
    breaks: tuple[Break, ...] = ()
    goods: tuple[Goods, ...] = ()
    aboard: tuple[str, ...] = ()  # the open orders that only this vehicle can serve, on the trip under way
    stranded: tuple[str, ...] = ()  # the open orders that another vehicle must collect where this one stands
    recorded: bool = False  # from events; otherwise the day is taken to have gone as planned
    stopped: bool = False
    ended: bool = False  # it does no more today
    empty_start: bool = False  # it left a home with no goods, so its drive to the depot counts as no trip
    to_load: bool = False  # it has left a home and is yet to load at its depot, so its first trip is still open
    set_out_min: float = 0.0  # with events: when it last set out, or will
    start_node: int = 0

    @cached_property
    def trips(self) -> Trips:
        """The orders that it has called at, for each trip that it has begun. A trip may have none."""
        last = self.stops[-1] if self.stops else None
        trips: list[list[str]] = [[] for _ in range(1 + (last.trip + (last.kind is StopKind.RELOAD) if last else 0))]
        for stop in self.stops:
            if stop.order:
                trips[stop.trip].append(stop.order.id)
        return tuple(map(tuple, trips))

    @property
    def site(self) -> Site:
        return self.sites[-1] if self.sites else self.start

    @property
    def returning(self) -> bool:
        """Whether it is at its depot or on its way there, and has not begun to reload."""
        return not self.ended and bool(self.stops) and self.stops[-1].kind is StopKind.END

    def takes_pickups(self, now_min: float) -> bool:
        """Whether its trip is still under way."""
        is_back = self.returning and self.stops[-1].arrive_min <= now_min + TOLERANCE
        return not self.ended and (self.to_load or not is_back)

    def outset(self, now_min: float) -> Outset:
        if self.depart_min is None:
            at_min = max(self.vehicle.shift_start, now_min)
            return Outset(self.start_node, at_min, self.start_load, None, at_min, self.vehicle.break_until)
        # Only a record excuses a break that was missed. A day that has gone as planned must keep the rules as a whole.
        outset = outset_after(self.vehicle, self.depart_min, self.stops, self.breaks, now_min if self.recorded else 0.0)
        if not self.stops:
            outset = outset._replace(node=self.start_node, load=self.start_load)
        # At the depot its day may have ended. Anywhere else, what is still to do begins now.
        return outset if self.returning or self.ended else outset._replace(at_min=max(outset.at_min, now_min))

    def fits(self, day: Day) -> bool:
        """Whether the day has all its places, and its orders as they were."""
        visited = {stop.order.id: stop.order for stop in self.stops if stop.order}
        known = (
            any(day.find_node(site, as_order=way) is not None for way in (False, True))
            for site in (self.start, *self.sites)
        )
        return all(known) and all(day.order_by_id.get(name) == order for name, order in visited.items())

    def on(self, day: Day) -> "Past":
        """With the nodes that its places have on this day."""
        stops = tuple(
            stop._replace(node=day.node_at(site, as_order=stop.order is not None))
            for stop, site in zip(self.stops, self.sites, strict=True)
        )
        vehicle = day.vehicle_by_id[self.vehicle.id]
        return replace(self, vehicle=vehicle, stops=stops, start_node=day.node_at(self.start, as_order=False))


def outset_after(
    vehicle: Vehicle, depart_min: float, stops: Sequence[Stop], breaks: Sequence[Break], now_min: float = 0.0
) -> Outset:
    """After these stops and breaks. A break that is overdue is owed at once, so the past never forbids going on."""
    last = stops[-1] if stops else None
    rested = breaks[-1].end_min if breaks else depart_min
    at_min = max(last.leave_min if last else depart_min, rested)
    soonest = max(at_min, now_min)
    taken = any(rest.start_min >= vehicle.break_from - TOLERANCE for rest in breaks)
    # Once other work has begun after its span, the break is missed for good.
    missed = any(stop.start_min > vehicle.break_until for stop in stops if stop.order)
    owed = depart_min < vehicle.break_until - TOLERANCE and not taken and not missed
    return Outset(
        node=last.node if last else 0,
        at_min=at_min,
        load=last.load if last else NO_LOAD,
        place=last.order.place if last and last.order else None,
        rested_min=max(rested, soonest - vehicle.break_after_h * 60),
        break_until=max(vehicle.break_until, soonest + MOMENT_MIN) if owed else math.inf,
    )


def has_pickups(stops: Sequence[Stop]) -> bool:
    """Whether any are aboard after these stops."""
    trip = takewhile(lambda stop: stop.kind not in DEPOT_WORK, reversed(stops))
    return any(stop.order and stop.state is not StopState.FAILED and any(pickup_of(stop.order)) for stop in trip)
