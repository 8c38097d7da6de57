"""Who serves what in which order."""

from dataclasses import dataclass, field
from typing import NamedTuple

Trips = tuple[tuple[str, ...], ...]  # order ids; the vehicle reloads at the depot between two trips


class StatedTimes(NamedTuple):
    """A timetable as a file states it. It holds for these trips alone."""

    trips: Trips
    depart_min: float
    breaks_min: tuple[float, ...]


@dataclass(frozen=True)
class Route:
    """For a vehicle with a past, the trips that it has begun come first, even those that are left with no order."""

    vehicle: str
    trips: Trips
    left_at_min: float | None = None  # set once its departure can no longer move
    # With a fixed departure: on the way to its first `fixed_stops` orders it takes these breaks and no others.
    fixed_stops: int = 0
    fixed_breaks_min: tuple[float, ...] = ()
    # These count only where the problem has no `Past` for it, as in a plan that an earlier release stored.
    fixed_reloads_min: tuple[float, ...] = ()  # each past reload began no earlier than this
    set_out_min: tuple[tuple[str, float], ...] = ()  # it turned to this order then, as one before it was cancelled
    # A stored plan keeps its timetable, whichever a later release would choose.
    stated: StatedTimes | None = field(default=None, compare=False, repr=False)

    @property
    def orders(self) -> tuple[str, ...]:
        return tuple(order for trip in self.trips for order in trip)
