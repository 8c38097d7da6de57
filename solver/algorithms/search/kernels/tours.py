"""Moving plans between linked stops and tours. A tour lists each vehicle's orders in turn, with separators."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.compiler.jit import inner
from solver.algorithms.search.kernels.basics import push
from solver.algorithms.search.kernels.editing import commit_or_undo, join, put_after, touch
from solver.algorithms.search.kernels.layout import NEXT_TRIP, NEXT_VEHICLE, NOBODY, ORDER, Legs
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.timing import retime

Tour = NDArray[np.int16]


@inner
def read_tour(state: Record, legs: Legs, tour: Tour) -> None:
    day, stops, sums = state.day, state.stops, state.sums
    for number in range(day.stops):
        stops[number].vehicle = state.kept_stops[number].vehicle = NOBODY
    sums.cost = sums.minutes = sums.overload = sums.overloaded = sums.broken = 0
    for kind in range(day.kinds):
        state.last_spares[kind] = state.kind_starts[kind]
    kinds = state.area_kinds
    state.area_vehicles.size = kinds.size = 0
    index, reload = 0, day.orders + 2 * day.vehicles
    for number in range(day.vehicles):
        vehicle, route = state.vehicles[number], state.routes[number]
        join(state, vehicle.first, vehicle.last)
        stops[vehicle.first].vehicle = number
        while tour[index] != NEXT_VEHICLE:
            put_after(state, stops[vehicle.last].before, reload if tour[index] == NEXT_TRIP else tour[index])
            reload += tour[index] == NEXT_TRIP
            index += 1
        index += 1
        route.cost = route.minutes = route.overload = route.overloaded = route.broken = 0
        if vehicle.elsewhere:
            route.orders, route.used, route.km, route.span_min = 0, False, 0.0, 0.0
        else:
            push(state.area_vehicles, number)
            if kinds.size == 0 or kinds.items[kinds.size - 1] != vehicle.kind:
                push(kinds, vehicle.kind)
            touch(state, number)
            retime(state, legs, number)
    sums.cost += day.skip_cost
    for order in range(day.orders if day.skips else 0):
        sums.cost += state.terms[order].skip_cost if stops[order].vehicle == NOBODY else 0.0
    commit_or_undo(state, True)


@inner
def write_tour(state: Record, tour: Tour) -> None:
    index = 0
    for number in range(state.day.vehicles):
        if state.routes[number].used:
            vehicle = state.vehicles[number]
            here = state.stops[vehicle.first].after
            while here != vehicle.last:
                tour[index] = np.int64(here) if state.stops[here].role == ORDER else NEXT_TRIP
                here, index = state.stops[here].after, index + 1
        tour[index] = NEXT_VEHICLE
        index += 1
