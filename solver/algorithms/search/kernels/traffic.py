"""Driving through rush hours: the kernel of `solver.model.traffic`."""

from solver.algorithms.compiler.jit import inline
from solver.algorithms.search.kernels.records import Record


@inline
def arrival(rush_hours: Record, leave_min: float, free_min: float) -> float:
    now = leave_min
    for index in range(rush_hours.size):
        rush = rush_hours.items[index]
        if now + free_min <= rush.from_min:
            break
        if now < rush.to_min:
            free_min -= max(0.0, rush.from_min - now)
            now = max(now, rush.from_min)
            if now + free_min * rush.factor <= rush.to_min:
                return now + free_min * rush.factor
            free_min -= (rush.to_min - now) / rush.factor
            now = rush.to_min
    return now + free_min


@inline
def departure(rush_hours: Record, arrive_min: float, free_min: float) -> float:
    now = arrive_min
    for index in range(rush_hours.size - 1, -1, -1):
        rush = rush_hours.items[index]
        if now - free_min >= rush.to_min:
            break
        if now > rush.from_min:
            free_min -= max(0.0, now - rush.to_min)
            now = min(now, rush.to_min)
            if now - free_min * rush.factor >= rush.from_min:
                return now - free_min * rush.factor
            free_min -= (now - rush.from_min) / rush.factor
            now = rush.from_min
    return now - free_min


@inline
def progress(rush_hours: Record, from_min: float, to_min: float) -> float:
    free_min = to_min - from_min
    for index in range(rush_hours.size):
        rush = rush_hours.items[index]
        free_min -= max(0.0, min(rush.to_min, to_min) - max(rush.from_min, from_min)) * (1 - 1 / rush.factor)
    return free_min
