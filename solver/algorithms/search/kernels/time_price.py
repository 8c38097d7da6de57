"""What a route's time adds to the score: the price of the time measure, and wages."""

import math

from solver.algorithms.compiler.jit import inline
from solver.algorithms.search.kernels.basics import SLACK
from solver.algorithms.search.kernels.layout import DRIVING, DURATION, FINISH
from solver.algorithms.search.kernels.records import Record


@inline
def span_minutes(state: Record, duration_min: float, end_min: float) -> float:
    return end_min if state.day.measure == FINISH else duration_min


@inline
def priced_minutes(state: Record, drive_min: float, duration_min: float, end_min: float) -> float:
    if state.day.measure == DURATION:
        return duration_min
    if state.day.measure == DRIVING:
        return drive_min
    return max(0.0, span_minutes(state, duration_min, end_min) - state.params.target_min)


@inline
def pay(vehicle: Record, duration_min: float) -> float:
    hours = duration_min * (1 / 60)
    return hours * vehicle.cost_per_hour + max(0.0, hours - vehicle.overtime_after_h) * vehicle.overtime_per_hour


@inline
def time_price(state: Record, vehicle: Record, busy_min: float, duration_min: float, end_min: float) -> float:
    """All but the price of driving time. Infinite if the route must last too long."""
    price = state.params.minute_price * priced_minutes(state, 0.0, duration_min, end_min)
    if not state.day.paid:
        return price
    most_min = vehicle.max_hours * 60
    if duration_min > most_min + SLACK:
        if not state.day.detailed or busy_min > most_min + SLACK:
            return math.inf
        # The full timetable would leave later, and be that much late somewhere.
        price, duration_min = price + (duration_min - most_min) * vehicle.late_cost_per_min, most_min
    return price + pay(vehicle, duration_min)
