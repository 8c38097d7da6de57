"""Everything that a search is given."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from solver.model.day import Day
from solver.model.errors import InputError
from solver.model.route import Lock
from solver.model.travel import Travel

TimeMeasure = Literal["duration", "driving", "finish", "longest"]
TIME_MEASURES: tuple[TimeMeasure, ...] = get_args(TimeMeasure)
MAXIMUM_MEASURES: tuple[TimeMeasure, ...] = ("finish", "longest")  # the most of any route; the others are sums


@dataclass(frozen=True)
class Problem:
    day: Day
    travel: Travel
    time_measure: TimeMeasure = "duration"
    locks: tuple[Lock, ...] = ()
    margin_min: float = 0.0  # vehicles aim to arrive this long before windows close
    now_min: float = 0.0  # the present time: no departure, reload or break is planned before it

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
