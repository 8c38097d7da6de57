"""Who serves what in which order, and the parts of that which a dispatcher has fixed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    vehicle: str
    trips: tuple[tuple[str, ...], ...]  # order ids; the vehicle reloads at the depot between two trips
    left_at_min: float | None = None  # set once the vehicle is on the road: its departure can no longer move
    # For a vehicle on the road: on the way to its first `fixed_stops` orders it takes these breaks and no others.
    fixed_stops: int = 0
    fixed_breaks_min: tuple[float, ...] = ()
    # Waits that an earlier present time caused, and that must outlast it:
    fixed_reloads_min: tuple[float, ...] = ()  # each past reload began no earlier than this
    set_out_min: tuple[tuple[str, float], ...] = ()  # it turned to this order then, as one before it was cancelled

    @property
    def orders(self) -> tuple[str, ...]:
        return tuple(order for trip in self.trips for order in trip)


@dataclass(frozen=True)
class Lock:
    """A route that a search must keep: all of it, or its first `stops` orders.

    With `stops`, the vehicle is on the road and `route.left_at_min` says since when. The other orders of the trip
    under way are aboard: they stay on that trip, in any sequence, and nothing joins them. Later trips are free.
    """

    route: Route
    stops: int | None = None

    @property
    def fixed_trips(self) -> tuple[tuple[str, ...], ...]:
        """The stops that keep their sequence, by trip."""
        left = len(self.route.orders) if self.stops is None else self.stops
        trips = []
        for trip in self.route.trips:
            if trip and left > 0:
                trips.append(trip[:left])
                left -= len(trip)
        return tuple(trips)

    @property
    def aboard(self) -> tuple[str, ...]:
        """Orders loaded for the trip under way whose sequence is still open."""
        fixed = self.fixed_trips
        trips = [trip for trip in self.route.trips if trip]
        return trips[len(fixed) - 1][len(fixed[-1]) :] if fixed else ()
