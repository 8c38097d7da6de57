"""A stop on a route, with its times."""

from enum import StrEnum
from typing import NamedTuple

from solver.model.day import Order
from solver.model.loads import NO_LOAD, Load


class StopKind(StrEnum):
    ORDER = "order"
    RELOAD = "reload"
    END = "end"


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
    ready_min: float = 0.0  # of a reload: when the next trip's goods are ready
    rest_min: float = 0.0  # breaks between arriving and starting
    load: Load = NO_LOAD  # aboard on leaving

    @property
    def wait_min(self) -> float:
        return max(0.0, self.start_min - self.arrive_min - self.rest_min)
