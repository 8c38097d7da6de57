"""Where a driver rests, from a given departure: the kernel of `solver.model.breaks`, which gives the reasons."""

import math

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import push
from solver.algorithms.search.kernels.calls import opening
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.traffic import arrival, progress
from solver.model.breaks import MAX_BREAKS, MOMENT_MIN
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE

NO_BREAK = -1.0


@inner
def note_work_ahead(calls: Record) -> None:
    unbroken = busy = 0.0
    for index in range(calls.size - 1, -1, -1):
        call = calls.items[index]
        call.unbroken_min, call.busy_min = call.work_min if call.work_min else unbroken, busy + call.work_min
        unbroken, busy = 0.0 if call.free_min else call.unbroken_min, call.busy_min + call.free_min


@inline
def deadline(state: Record, vehicle: Record) -> float:
    driver = state.timetable.driver
    if state.timetable.trial.breaks.size >= MAX_BREAKS:
        return math.inf
    by_clock = vehicle.break_until if driver.clock_break_due else math.inf
    return max(min(by_clock, driver.rested_min + vehicle.break_after_h * 60), state.day.now_min)


@inner
def rest(table: Record, vehicle: Record, begins: float) -> None:
    driver = table.driver
    begins = max(begins, driver.last_start_min + MOMENT_MIN)
    driver.clock_break_due &= begins < vehicle.break_from - TOLERANCE
    driver.rested_in_span |= vehicle.break_from - TOLERANCE <= begins <= vehicle.break_until + CLOCK_TOLERANCE
    driver.longest_min = max(driver.longest_min, begins - driver.rested_min)
    driver.now_min = driver.rested_min = begins + vehicle.break_min
    push(table.trial.breaks, driver.call)


@inline
def drive_leg(state: Record, vehicle: Record, free_min: float) -> float:
    table, driver, driven = state.timetable, state.timetable.driver, 0.0
    while free_min > 0:
        now = driver.now_min
        arrive, begins = arrival(state.rush_hours, now, free_min), max(now, deadline(state, vehicle))
        if arrive <= begins + TOLERANCE:
            driver.now_min = arrive
            return driven + (arrive - now)
        free_min -= progress(state.rush_hours, now, begins)
        driven += begins - now
        rest(table, vehicle, begins)
    return driven


@inline
def breaks_between(vehicle: Record, rested_min: float, end_min: float) -> int:
    return max(0, math.ceil((end_min - rested_min) / (vehicle.break_after_h * 60)) - 1)


@inner
def break_in_wait(table: Record, vehicle: Record, begins: float, start: float, busy_min: float) -> float:
    driver, end = table.driver, max(table.earliest.end_min, start + busy_min) - TOLERANCE
    by_clock = driver.clock_break_due and end > vehicle.break_until
    by_hours = breaks_between(vehicle, driver.rested_min, end)
    saves_one = breaks_between(vehicle, start, end) < by_hours
    if by_clock and vehicle.break_from < start - CLOCK_TOLERANCE:
        begins, worthwhile = max(begins, vehicle.break_from), saves_one or by_hours == 0
    elif by_hours:
        worthwhile = saves_one and not by_clock
    else:
        return NO_BREAK
    if begins + vehicle.break_min <= start + TOLERANCE:
        return begins
    if not worthwhile:
        return NO_BREAK
    driver.passes -= 1
    driver.rested_in_short_wait |= driver.passes < 0
    return begins if driver.passes < 0 else NO_BREAK


@inline
def break_before_work(state: Record, vehicle: Record, call: Record) -> float:
    table, driver, stretch_min = state.timetable, state.timetable.driver, vehicle.break_after_h * 60
    now = driver.now_min
    start = max(now, opening(call, now))
    if table.trial.breaks.size >= MAX_BREAKS or start < state.day.now_min:
        return NO_BREAK
    begins = max(now, start - vehicle.break_min, state.day.now_min)
    clock_allows = driver.clock_break_due and vehicle.break_from <= start + TOLERANCE
    ends = start + call.unbroken_min - TOLERANCE
    by_clock = clock_allows and ends > vehicle.break_until
    by_hours = ends > driver.rested_min + stretch_min and call.unbroken_min <= stretch_min + TOLERANCE
    if by_clock or by_hours:
        begins = max(begins, vehicle.break_from) if clock_allows else begins
        return max(now, min(begins, deadline(state, vehicle)))
    return break_in_wait(table, vehicle, begins, start, call.busy_min) if begins < start - CLOCK_TOLERANCE else NO_BREAK


@inner
def drive_with_breaks(state: Record, vehicle: Record, depart_min: float, passes: int) -> None:
    """The outcome is the timetable's `trial`."""
    table, driver, trial = state.timetable, state.timetable.driver, state.timetable.trial
    driver.now_min, driver.rested_min = depart_min, vehicle.rested_min if vehicle.has_left else depart_min
    driver.passes, driver.last_start_min, driver.longest_min = passes, -math.inf, 0.0
    driver.clock_break_due = depart_min < vehicle.break_until - TOLERANCE
    driver.rested_in_span = driver.rested_in_short_wait = False
    trial.breaks.size = 0
    drive = late = waited = clash = 0.0
    in_time = True
    for index in range(table.calls.size):
        call, driver.call = table.calls.items[index], index
        drive += drive_leg(state, vehicle, call.free_min)
        arrive = driver.now_min
        while index < table.calls.size - 1:
            begins = break_before_work(state, vehicle, call)
            if begins == NO_BREAK:
                break
            rest(table, vehicle, begins)
        start = max(driver.now_min, opening(call, driver.now_min))
        waited, late = waited + (start - arrive), late + max(0.0, start - call.due_min)
        in_time &= start <= call.limit_min + TOLERANCE
        if driver.clock_break_due and not clash and start + call.work_min > vehicle.break_until + TOLERANCE:
            clash = max(0.0, vehicle.break_from - start + waited)
        driver.now_min, driver.last_start_min = start + call.work_min, start

    end = driver.now_min
    span_due = depart_min + TOLERANCE < vehicle.break_until < end - CLOCK_TOLERANCE
    too_long = max(driver.longest_min, end - driver.rested_min) > vehicle.break_after_h * 60 + CLOCK_TOLERANCE
    trial.depart_min, trial.end_min, trial.drive_min, trial.late_min = depart_min, end, drive, late
    trial.clash_min, trial.misses_break = clash, too_long or (span_due and not driver.rested_in_span)
    trial.valid = in_time and not trial.misses_break
