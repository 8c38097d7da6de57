"""The parts of a route that no search or edit may change: what a dispatcher has locked, and what has happened."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.past import Past
from solver.model.route import Route, Trips


@dataclass(frozen=True)
class Lock:
    """The dispatcher's wish that a route stay as it is: all of it, or its first `stops` orders.

    With `stops`, its departure is fixed, and so is the load of the trip that they end on: its other orders stay on that
    trip, in any sequence, and nothing joins them. Later trips are free.
    """

    route: Route
    stops: int | None = None
    past: Past | None = None  # only from `locks_at`, whose callers hand a past over as a lock

    @property
    def fixed_trips(self) -> Trips:
        """The stops that keep their sequence, by trip."""
        left = len(self.route.orders) if self.stops is None else self.stops
        trips = []
        for trip in self.route.trips:
            if left > 0:
                trips.append(trip[:left])
                left -= len(trip)
        return tuple(trips)

    @property
    def aboard(self) -> tuple[str, ...]:
        """The other orders of the last trip that it fixes."""
        fixed = self.fixed_trips
        return self.route.trips[len(fixed) - 1][len(fixed[-1]) :] if fixed else ()

    def is_spent(self, past: Past | None) -> bool:
        """Whether all that it fixes has happened."""
        return past is not None and (past.ended or (self.stops is not None and self.stops <= sum(map(len, past.trips))))


class Hold(NamedTuple):
    """A vehicle's past and its lock, taken together."""

    trips: Trips  # the stops that keep their sequence, for each trip whose load is settled
    aboard: tuple[str, ...] = ()  # the other orders of the last of those trips
    closed: bool = False  # nothing more can be added
    takes_pickups: bool = False  # orders that need no goods from the depot may join that trip
    to_load: bool = False  # any order may
    lock: Lock | None = None  # if a lock holds more than the past does
    at_home: bool = False  # it has not left, so it can wait until an order is ready

    @property
    def orders(self) -> tuple[str, ...]:
        return tuple(order for trip in self.trips for order in trip)


def hold_of(past: Past | None, lock: Lock | None, now_min: float) -> Hold | None:
    if lock and not lock.is_spent(past) and (lock.stops is None or lock.fixed_trips):
        trips = lock.fixed_trips if past else tuple(filter(None, lock.fixed_trips))
        return Hold(trips, lock.aboard, closed=lock.stops is None, lock=lock)
    if past is None:
        return None
    takes_pickups, at_home = past.takes_pickups(now_min), past.depart_min is None and not past.ended
    return Hold(past.trips, past.aboard, past.ended, takes_pickups, past.to_load, at_home=at_home)
