"""A route as a row of calls, and their times without breaks: the kernel of `solver.model.calls` and `timetable`."""

import math

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.layout import ORDER, RELOAD, Legs
from solver.algorithms.search.kernels.legs import leg_km, leg_time
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.traffic import arrival
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE


@inline
def opening(call: Record, arrive_min: float) -> float:
    """When the first window opens that has not closed. `call` may also be a stop's terms."""
    return call.reopens_min if arrive_min > call.pauses_min + CLOCK_TOLERANCE else call.opens_min


@inline
def work_after(state: Record, before: int, order: int) -> float:
    """Service, and set-up unless the stop before is at the same place."""
    terms = state.terms[order]
    return terms.service_min + (0.0 if state.terms[before].site == terms.site else terms.setup_min)


@inline
def trip_ready_min(state: Record, opener: int) -> float:
    ready, here = 0.0, state.stops[opener].after
    while state.stops[here].role == ORDER:
        ready, here = max(ready, state.terms[here].ready_min), state.stops[here].after
    return ready


@inline
def add_call(calls: Record, free_min: float, work_min: float, opens_min: float) -> None:
    call = calls.items[calls.size]
    calls.size += 1
    call.free_min, call.work_min, call.opens_min = free_min, work_min, opens_min
    call.due_min = call.limit_min = call.pauses_min = call.reopens_min = math.inf


@inner
def list_calls(state: Record, legs: Legs, number: int) -> None:
    """Only the links of the route are read, so a stop can be tried in it without retiming."""
    vehicle, calls = state.vehicles[number], state.timetable.calls
    calls.size = 0
    here, km, all_free_min = vehicle.first, vehicle.driven_km, 0.0
    origin = state.stops[here].place
    while here != vehicle.last:
        before, here = here, state.stops[here].after
        stop = state.stops[here]
        place = vehicle.depot if stop.role == RELOAD else stop.place
        km, free_min, origin = (
            km + leg_km(state, legs, origin, place),
            leg_time(state, legs, origin, place) * vehicle.pace,
            place,
        )
        all_free_min += free_min
        if stop.role == ORDER:
            terms = state.terms[here]
            add_call(calls, free_min, work_after(state, before, here), terms.opens_min)
            call = calls.items[calls.size - 1]
            call.due_min, call.limit_min = stop.due_min, stop.limit_min
            call.pauses_min, call.reopens_min = terms.pauses_min, terms.reopens_min
        elif stop.role == RELOAD:
            add_call(calls, free_min, vehicle.reload_min, state.day.now_min)
            ready = trip_ready_min(state, here)
            if ready > 0:
                add_call(calls, 0.0, 0.0, ready)
        else:
            add_call(calls, free_min, 0.0, 0.0)
            calls.items[calls.size - 1].limit_min = vehicle.shift_end
    state.timetable.km, state.timetable.free_min = km, all_free_min


@inner
def drive_without_breaks(state: Record, depart_min: float, outcome: Record, earliest: bool) -> None:
    calls, now, drive, late, in_time = state.timetable.calls, depart_min, 0.0, 0.0, True
    for index in range(calls.size):
        call = calls.items[index]
        arrive = arrival(state.rush_hours, now, call.free_min)
        start = max(arrive, opening(call, arrive))
        drive, late = drive + (arrive - now), late + max(0.0, start - call.due_min)
        in_time &= start <= call.limit_min + TOLERANCE
        if earliest:
            call.earliest_min = start
        now = start + call.work_min
    outcome.depart_min, outcome.end_min, outcome.drive_min, outcome.late_min = depart_min, now, drive, late
    outcome.valid, outcome.misses_break, outcome.clash_min, outcome.breaks.size = in_time, False, 0.0, 0
