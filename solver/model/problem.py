"""Everything that a search is given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Literal, get_args

from solver.model.day import Day, Order, Vehicle
from solver.model.errors import InputError
from solver.model.events import Event
from solver.model.loads import TOLERANCE
from solver.model.locks import Hold, Lock, hold_of
from solver.model.past import Past
from solver.model.stop import Stop
from solver.model.travel import Travel, travel_of

TimeMeasure = Literal["duration", "driving", "finish", "longest"]
TIME_MEASURES: tuple[TimeMeasure, ...] = get_args(TimeMeasure)
MAXIMUM_MEASURES: tuple[TimeMeasure, ...] = ("finish", "longest")  # the most of any route; the others are sums


@dataclass(frozen=True)
class Terms:
    """What the dispatcher has said about a day, apart from its tables."""

    time_measure: TimeMeasure = "duration"
    locks: tuple[Lock, ...] = ()
    margin_min: float = 0.0  # vehicles aim to arrive this long before windows close
    now_min: float = 0.0  # the present time: no departure, reload or break is planned before it. 0 before the day
    events: tuple[Event, ...] = ()
    collect_from: tuple[str, ...] = ()  # stopped vehicles whose goods are collected from them, not loaded again


@dataclass(frozen=True)
class Problem:
    """It has the fields of `Terms` as its own, because programs pass them by position."""

    day: Day
    travel: Travel
    time_measure: TimeMeasure = "duration"
    locks: tuple[Lock, ...] = ()
    margin_min: float = 0.0
    now_min: float = 0.0
    events: tuple[Event, ...] = ()  # those that `pasts` take account of
    collect_from: tuple[str, ...] = ()
    pasts: tuple[Past, ...] = ()
    given_day: Day | None = field(default=None, repr=False)  # as its tables give it, where the pasts add to that

    def __post_init__(self) -> None:
        if self.time_measure not in TIME_MEASURES:
            raise InputError(f"The time measure must be one of {', '.join(TIME_MEASURES)}, not {self.time_measure}.")
        for name, minutes in (("margin", self.margin_min), ("present time", self.now_min)):
            if not 0 <= minutes < math.inf:
                raise InputError(f"The {name} must be 0 minutes or more, not {minutes:g}.")
        for lock in self.locks:
            vehicle = lock.route.vehicle
            if vehicle not in self.day.vehicle_by_id:
                raise InputError(f"Vehicle {vehicle} is locked, but it is not in the fleet.")
            for order in lock.route.orders:
                if order not in self.day.order_by_id:
                    raise InputError(f"Order {order} is locked on vehicle {vehicle}, but it is not among the orders.")
        for past in self.pasts:
            if past.vehicle.id not in self.day.vehicle_by_id:
                raise InputError(f"Vehicle {past.vehicle.id} has begun its day, but it is not in the fleet.")

    @classmethod
    def under(
        cls, terms: Terms, day: Day, travel: Travel, pasts: tuple[Past, ...] = (), given_day: Day | None = None
    ) -> "Problem":
        return cls(day, travel, **vars(terms), pasts=pasts, given_day=None if given_day is day else given_day)

    @property
    def terms(self) -> Terms:
        return Terms(**{each.name: getattr(self, each.name) for each in fields(Terms)})

    @cached_property
    def past_of(self) -> Mapping[str, Past]:
        pasts = (*self.pasts, *(lock.past for lock in self.locks if lock.past and lock.past.fits(self.day)))
        return {past.vehicle.id: past.on(self.day) for past in pasts}

    @cached_property
    def holds(self) -> Mapping[str, Hold]:
        """By vehicle. Of two locks on one vehicle, the later counts."""
        locks = {lock.route.vehicle: lock for lock in self.locks}
        holds = {v: hold_of(self.past_of.get(v), locks.get(v), self.now_min) for v in (*self.past_of, *locks)}
        return {vehicle: hold for vehicle, hold in holds.items() if hold}

    @cached_property
    def visited(self) -> Mapping[str, tuple[str, Stop]]:
        """The vehicle and the stop of each order that is done, failed or being driven to."""
        pasts = self.past_of.items()
        return {stop.order.id: (vehicle, stop) for vehicle, past in pasts for stop in past.stops if stop.order}

    @cached_property
    def carrier_of(self) -> Mapping[str, str]:
        """The only vehicle that can serve an order, because it has the goods."""
        locked = {order: vehicle for vehicle, hold in self.holds.items() for order in hold.aboard}
        return locked | {order: vehicle for vehicle, past in self.past_of.items() for order in past.aboard}

    @cached_property
    def owed(self) -> frozenset[str]:
        """All parts of the split orders that cannot be left out whole, as one is visited, aboard or locked."""
        if not self.day.whole_of:
            return frozenset()
        settled = {*self.visited, *self.carrier_of, *(order for hold in self.holds.values() for order in hold.orders)}
        return frozenset(part for order in settled & self.day.whole_of.keys() for part in self.day.served_with(order))

    def served_with(self, order: str) -> tuple[str, ...]:
        """As the day's. Of an order that is owed, each part is served if it can be."""
        return self.day.chain_of(order) if order in self.owed else self.day.served_with(order)

    def reaches(self, vehicle: Vehicle, order: Order) -> bool:
        """Whether the vehicle's roads lead there and back."""
        return self.day.node_of[order.id] not in travel_of(self.travel, vehicle).unreachable

    def can_join_on_the_road(self, order: Order, *, can_wait: bool = False) -> bool:
        """Whether it needs no call at a depot: it is a pickup, or is collected at one.

        It must be ready by now, unless the vehicle `can_wait` for that because it has not left its home.
        """
        chain = [self.day.order_by_id[tied] for tied in self.day.chain_of(order.id)]
        ready = can_wait or all(tied.ready_at <= self.now_min + TOLERANCE for tied in chain)
        return ready and not self.day.is_loaded_at_depot(chain[0])

    def may_join(self, hold: Hold, order: Order) -> bool:
        """Whether the order may be added to the last trip that is held."""
        return hold.takes_pickups and (hold.to_load or self.can_join_on_the_road(order, can_wait=hold.at_home))
