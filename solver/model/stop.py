"""A stop on a route, and a break, with their times."""

from enum import StrEnum
from typing import NamedTuple

from solver.model.day import Order
from solver.model.loads import NO_LOAD, Load

# A break that begins with a stop counts as before it. So one that follows a stop of no minutes begins this much later.
MOMENT_MIN = 1e-5


class Break(NamedTuple):
    start_min: float
    end_min: float
    stop: int  # the index of the stop that it comes before
    leg_share: float  # how much of the leg to that stop is driven by then: 1 for a break at the stop


class StopKind(StrEnum):
    ORDER = "order"
    RELOAD = "reload"
    END = "end"
    LOAD = "load"  # at its depot, after a start elsewhere. It counts as no trip
    UNLOAD = "unload"  # its pickups at its depot, before it ends elsewhere
    IN_VAIN = "in vain"  # it drove there and served nothing, as when the order was cancelled meanwhile
    BREAKDOWN = "breakdown"  # from when it stopped until it went on


DEPOT_WORK = (StopKind.RELOAD, StopKind.LOAD, StopKind.UNLOAD)  # each takes the vehicle's `reload_min`


class StopState(StrEnum):
    PLANNED = "planned"
    UNDER_WAY = "under way"  # the vehicle has set out for it, and has not left it
    ASSUMED = "assumed"  # over by the present time, if the day went as planned
    # As recorded:
    ARRIVED = "arrived"
    DONE = "done"
    FAILED = "failed"


class Stop(NamedTuple):
    kind: StopKind
    order: Order | None
    node: int
    trip: int  # from 0; a reload, or the end, belongs to the trip that it ends
    km: float  # of the leg that leads here
    drive_min: float  # without any break on the way
    arrive_min: float
    start_min: float  # after any waiting or break
    leave_min: float  # after a reload, once the next trip's goods are ready
    late_min: float
    free_min: float = 0.0  # the leg, outside the rush hours
    setup_min: float = 0.0  # as spent, from `start_min`
    ready_min: float = 0.0  # of a load or a reload: when the goods are ready
    rest_min: float = 0.0  # breaks between arriving and starting
    load: Load = NO_LOAD  # aboard on leaving
    state: StopState = StopState.PLANNED
    note: str = ""  # from its event, or why it was in vain

    @property
    def is_over(self) -> bool:
        return self.state in (StopState.ASSUMED, StopState.DONE, StopState.FAILED)

    @property
    def has_outcome(self) -> bool:
        """Whether an event says that it is done or has failed."""
        return self.state in (StopState.DONE, StopState.FAILED)

    @property
    def is_recorded(self) -> bool:
        """Whether an event says that the vehicle has been there."""
        return self.state in (StopState.ARRIVED, StopState.DONE, StopState.FAILED)

    def at(self, arrive_min: float, start_min: float, leave_min: float) -> "Stop":
        """With these times, and the lateness that follows."""
        late_min = self.order.late_by(start_min) if self.order else 0.0
        return self._replace(arrive_min=arrive_min, start_min=start_min, leave_min=leave_min, late_min=late_min)

    def in_vain(self, why: str) -> "Stop":
        stop = self._replace(kind=StopKind.IN_VAIN, order=None, setup_min=0.0, rest_min=0.0, note=why)
        return stop.at(self.arrive_min, self.arrive_min, self.leave_min)

    @property
    def wait_min(self) -> float:
        return max(0.0, self.start_min - self.arrive_min - self.rest_min)
