"""Choosing a route's departure and breaks: the kernel of `solver.model.departure`, which gives the reasons."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.breaks import drive_with_breaks, note_work_ahead
from solver.algorithms.search.kernels.calls import drive_without_breaks, trip_ready_min
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.traffic import departure
from solver.model.departure import MOST_PASSES
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE


@inline
def copy_outcome(target: Record, source: Record) -> None:
    target.depart_min, target.end_min, target.drive_min = source.depart_min, source.end_min, source.drive_min
    target.late_min, target.clash_min, target.over_hours_min = source.late_min, source.clash_min, source.over_hours_min
    target.misses_break, target.valid, target.breaks.size = source.misses_break, source.valid, source.breaks.size
    for index in range(source.breaks.size):
        target.breaks.items[index] = source.breaks.items[index]


@inline
def beats(one: Record, other: Record) -> bool:
    if not one.valid or not other.valid:
        return one.valid
    if abs(one.late_min - other.late_min) > TOLERANCE:
        return one.late_min < other.late_min
    if abs(one.end_min - other.end_min) > TOLERANCE:
        return one.end_min < other.end_min
    return one.depart_min > other.depart_min + TOLERANCE


@inline
def adds_no_lateness(table: Record, outcome: Record) -> bool:
    return outcome.valid and outcome.late_min <= table.earliest.late_min + TOLERANCE


@inner
def leave_at(state: Record, number: int, depart_min: float, first: bool) -> None:
    """Try a departure, and keep it as the timetable's `best` if it is the first or beats that."""
    table, trial, vehicle = state.timetable, state.timetable.trial, state.vehicles[number]
    for passes in range(MOST_PASSES + 1):
        if vehicle.has_breaks:
            let_by = table.calls.size if passes == MOST_PASSES else passes
            drive_with_breaks(state, vehicle, depart_min, let_by)
        else:
            drive_without_breaks(state, depart_min, trial, False)
        if vehicle.has_left:  # the calls are those ahead, and its hours count from when it left
            trial.depart_min = state.stops[vehicle.first].depart_by
        trial.over_hours_min = trial.end_min - trial.depart_min - vehicle.max_hours * 60
        trial.valid &= trial.over_hours_min <= TOLERANCE
        if passes == 0 or beats(trial, table.leaving):
            copy_outcome(table.leaving, trial)
        if not vehicle.has_breaks or not table.driver.rested_in_short_wait or adds_no_lateness(table, trial):
            break
    if first or beats(table.leaving, table.best):
        copy_outcome(table.best, table.leaving)


@inner
def latest_departure(state: Record, vehicle: Record, breaks: Record) -> float:
    table = state.timetable
    latest, breaks_left = table.earliest.end_min, breaks.size
    for index in range(table.calls.size - 1, -1, -1):
        call = table.calls.items[index]
        start = min(latest - call.work_min, call.due_min)
        if start < call.reopens_min - CLOCK_TOLERANCE:
            start = min(start, call.pauses_min - state.day.margin_min)
        arrive = max(start, call.earliest_min)
        while breaks_left and breaks.items[breaks_left - 1] == index:
            arrive, breaks_left = arrive - vehicle.break_min, breaks_left - 1
        latest = departure(state.rush_hours, arrive, call.free_min)
    return latest if latest > table.earliest.depart_min + 1e-9 else table.earliest.depart_min


@inner
def try_other_departures(state: Record, number: int) -> None:
    """For when `best`, which is then still the first outcome, breaks a rule on breaks or hours."""
    table, vehicle, first = state.timetable, state.vehicles[number], state.timetable.best
    depart, end, over_hours_min, clash_min = first.depart_min, first.end_min, first.over_hours_min, first.clash_min
    if first.misses_break:
        leave_at(state, number, table.earliest.depart_min, False)
        leave_at(state, number, depart + clash_min, False)
    elif over_hours_min <= TOLERANCE:
        return
    if over_hours_min > TOLERANCE:
        leave_at(state, number, depart + over_hours_min, False)
        for index in range(state.rush_hours.size):
            if depart < state.rush_hours.items[index].to_min < end:
                leave_at(state, number, state.rush_hours.items[index].to_min, False)
    if vehicle.has_breaks and depart < vehicle.break_until < end:
        leave_at(state, number, vehicle.break_until, False)


@inner
def choose_timetable(state: Record, number: int) -> bool:
    """For the calls that are listed. True if the timetable's `best` keeps the rules."""
    table, vehicle, best = state.timetable, state.vehicles[number], state.timetable.best
    depart = max(vehicle.shift_start, trip_ready_min(state, vehicle.first))
    drive_without_breaks(state, depart, table.earliest, True)
    if not table.earliest.valid:
        return False
    if vehicle.has_breaks:
        note_work_ahead(table.calls)
    if vehicle.has_left:
        leave_at(state, number, depart, True)
        return best.valid

    depart = latest_departure(state, vehicle, table.earliest.breaks)
    leave_at(state, number, depart, True)
    if best.breaks.size:
        if not adds_no_lateness(table, best) or best.end_min > table.earliest.end_min + TOLERANCE:
            earlier = latest_departure(state, vehicle, best.breaks) if depart > table.earliest.depart_min else depart
            if earlier < depart - TOLERANCE:
                leave_at(state, number, earlier, False)
        if depart < vehicle.break_until <= depart + vehicle.break_min:
            leave_at(state, number, vehicle.break_until, False)
    if not best.valid:
        try_other_departures(state, number)
    return best.valid
