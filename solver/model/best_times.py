"""The best departure and breaks for a row of calls. It tries only the departures at which something changes.

The kernels compile these functions as they stand, so they use only numbers and the fields of their arguments.
`departure.py` has those fields for Python, and the kernels' `timetable_layout.py` has them as records.
"""

import math

from solver.model.best_breaks import MAX_BREAKS, SAME, Record, leave_at, pay
from solver.model.calls import opening
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.traffic import arrival, departure

_NUDGE_MIN = 0.01  # takes a departure past a change
_COARSE_MIN = 20.0  # the least soft step once the fine effort is spent, and later the least of any
_FINE_EFFORT, _MOST_EFFORT = 400, 4_000  # calls driven


def choose_times(table: Record, vehicle: Record, traffic: Record) -> bool:
    """Fill `table.best`. False if no timetable keeps the rules."""
    best = table.best
    best.found, best.late_min = False, math.inf
    table.effort, table.nudge_min, table.most_breaks = 0, _NUDGE_MIN, MAX_BREAKS
    if not _note_earliest(table, vehicle, traffic):
        return False
    if table.has_left:
        leave_at(table, vehicle, traffic, table.earliest_min)
        return best.found
    # The shift and the limit on hours must hold its work and its fewest breaks.
    least_min = table.busy_min + _fewest_breaks(vehicle, table.busy_min) * vehicle.break_min
    most_min = min(vehicle.max_hours * 60, vehicle.shift_end - table.earliest_min) + TOLERANCE
    if least_min > most_min:
        return False
    if vehicle.has_breaks:
        table.most_breaks = int(min(MAX_BREAKS, (most_min - table.busy_min) / vehicle.break_min))
    depart = max(_first_departure(table, vehicle, traffic), table.earliest_end_min - vehicle.max_hours * 60)
    last = vehicle.shift_end - least_min + TOLERANCE
    while depart <= last and depart < math.inf and table.effort < _MOST_EFFORT + 20 * table.count:
        leave_at(table, vehicle, traffic, depart)
        depart = _next_departure(table, vehicle, traffic, depart)
    return best.found


def _note_earliest(table: Record, vehicle: Record, traffic: Record) -> bool:
    """Breaks and a later departure only ever delay. False if even this timetable is too late."""
    now, late, free, busy = table.earliest_min, 0.0, 0.0, 0.0
    for index in range(table.count):
        call = table.calls[index]
        arrive = arrival(traffic, now, call.free_min) if traffic.size else now + call.free_min
        start = table.earliest_starts[index] = max(arrive, opening(call, arrive))
        if start > call.limit_min + TOLERANCE:
            return False
        now, late = start + call.work_min, late + max(0.0, start - call.due_min)
        table.busy_before[index] = busy + call.free_min
        free, busy = free + call.free_min, busy + call.free_min + call.work_min
    table.earliest_end_min, table.least_late_min, table.free_min, table.busy_min = now, late, free, busy
    return now <= vehicle.shift_end + TOLERANCE


def _latest_departure(table: Record, traffic: Record, end_min: float, late_min: float) -> float:
    """Without breaks, to end by `end_min` and be at most `late_min` later at any stop."""
    latest = end_min
    for index in range(table.count - 1, -1, -1):
        call, earliest = table.calls[index], table.earliest_starts[index]
        start = min(latest - call.work_min, max(call.due_min, earliest) + late_min, call.limit_min)
        if start < call.reopens_min - CLOCK_TOLERANCE:
            start = min(start, call.pauses_min - table.margin_min)
        start = max(start, earliest)
        latest = departure(traffic, start, call.free_min) if traffic.size else start - call.free_min
    return latest


def _first_departure(table: Record, vehicle: Record, traffic: Record) -> float:
    """To leave earlier than this is only to wait longer, unless the wait serves for a break or misses the traffic."""
    if vehicle.has_breaks or (table.by_driving and traffic.size):
        return table.earliest_min
    latest = _latest_departure(table, traffic, table.earliest_end_min, 0.0)
    return latest if latest > table.earliest_min + 1e-9 else table.earliest_min


def _next_departure(table: Record, vehicle: Record, traffic: Record, depart_min: float) -> float:
    """Infinite if no later one can be better."""
    best, end_by, longest = table.best, vehicle.shift_end, vehicle.max_hours * 60
    soft = table.soft_step_min if table.effort < _FINE_EFFORT else max(table.soft_step_min, _COARSE_MIN)
    step = min(table.step_min, soft)
    step = max(step, _COARSE_MIN) if best.found and table.effort > 3 * _FINE_EFFORT else step
    # A change that it does not get past is an artefact of the estimated slopes, so the nudges grow.
    later = depart_min + max(step, table.nudge_min)
    table.nudge_min = min(8 * table.nudge_min, _COARSE_MIN) if step < table.nudge_min else _NUDGE_MIN
    if best.late_min <= table.least_late_min + TOLERANCE:
        duration = best.end_min - best.depart_min
        least_pay = pay(vehicle, duration) <= pay(vehicle, table.busy_min) + TOLERANCE
        if least_pay and (table.by_finish or (table.by_driving and best.drive_min <= table.free_min + TOLERANCE)):
            end_by = best.end_min
        # A later departure ends later, so it must be shorter to be better. That limits its breaks.
        if not (least_pay and (table.by_finish or table.by_driving)):
            spare_min, longest = duration - table.busy_min - SAME, duration
            if spare_min < 0:
                return math.inf
            table.most_breaks = min(table.most_breaks, int(spare_min / vehicle.break_min)) if vehicle.has_breaks else 0
            if table.most_breaks < _fewest_breaks(vehicle, table.busy_min):
                return math.inf
            if vehicle.has_breaks and not table.most_breaks and later + table.busy_min > vehicle.break_until:
                later = max(later, vehicle.break_until)
    if later == math.inf:
        return later
    # It cannot end earlier than it would without breaks, so a day that is too long even then is passed over.
    if longest < math.inf:
        later = max(later, _end_without_breaks(table, traffic, later) - longest)
    more_late = max(0.0, best.late_min - table.least_late_min)
    return later if later <= _latest_departure(table, traffic, end_by, more_late) + TOLERANCE else math.inf


def _end_without_breaks(table: Record, traffic: Record, depart_min: float) -> float:
    now = depart_min
    for index in range(table.count):
        call = table.calls[index]
        arrive = arrival(traffic, now, call.free_min) if traffic.size else now + call.free_min
        now = max(arrive, opening(call, arrive)) + call.work_min
    return now


def _fewest_breaks(vehicle: Record, busy_min: float) -> int:
    return max(0, math.ceil((busy_min - TOLERANCE) / (vehicle.break_after_h * 60)) - 1) if vehicle.has_breaks else 0
