"""A call on a route, with its times."""

from enum import StrEnum
from typing import NamedTuple

from solver.model.day import Order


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
    drive_min: float
    arrive_min: float
    start_min: float  # after any waiting
    leave_min: float
    late_min: float

    @property
    def wait_min(self) -> float:
        return self.start_min - self.arrive_min
