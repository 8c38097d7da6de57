"""The best breaks from one departure. The kernels compile this as it stands: see `best_times.py`.

A drive goes on until a break is overdue. The break then belongs in that last gap between two works, or in an earlier
one where it loses less time: in a wait, or as a rush hour ends. Each such way is followed in turn.

Times are piecewise linear in the departure. So each way also notes how much later it could leave before something
changes: `step_min` for a window that closes or a wait that is used up, and `soft_step_min` for finer points.
"""

import math
from typing import Any

from solver.model.calls import opening
from solver.model.loads import CLOCK_TOLERANCE, TOLERANCE
from solver.model.stop import MOMENT_MIN
from solver.model.traffic import arrival, factor_at, progress

Record = Any

MAX_BREAKS = 48  # on one route; one that needs more breaks the rule
MAX_WAYS = 256  # that wait to be followed
SAME = 5 * MOMENT_MIN  # figures that differ by less are equal
_WAYS_A_DEPARTURE = 40  # are followed, once one has kept the rules


def leave_at(table: Record, vehicle: Record, traffic: Record, depart_min: float) -> None:
    """Offer `table.best` each way to take the breaks from this departure, and note the steps to the next one."""
    table.depart_min = table.left_at_min if table.has_left else depart_min
    table.step_min = table.soft_step_min = math.inf
    way, table.waiting = table.ways[0], 1
    way.call, way.free_min, way.now_min, way.last_start_min = 0, -1.0, depart_min, table.last_start_min
    way.late_min, way.drive_min, way.breaks = 0.0, 0.0, 0
    way.rested_min = table.rested_min if table.has_left else depart_min
    way.owes = vehicle.has_breaks and depart_min < vehicle.break_until - TOLERANCE and vehicle.break_until < math.inf
    way.slope, way.slack_min, way.rested_slack_min = 1.0, 0.0, 0.0
    if way.owes:
        table.step_min = vehicle.break_until - depart_min
    followed, lawful = 0, False
    while table.waiting and followed < (_WAYS_A_DEPARTURE if lawful else 4 * _WAYS_A_DEPARTURE):
        table.waiting -= 1
        _take_up(table.way, table.ways[table.waiting])
        if table.way.breaks:
            table.breaks_min[table.way.breaks - 1] = table.way.rested_min - vehicle.break_min
        lawful |= _follow(table, vehicle, traffic)
        followed += 1


def _take_up(way: Record, other: Record) -> None:
    way.call, way.free_min, way.now_min = other.call, other.free_min, other.now_min
    way.last_start_min, way.late_min, way.drive_min = other.last_start_min, other.late_min, other.drive_min
    way.breaks, way.rested_min, way.owes = other.breaks, other.rested_min, other.owes
    way.slope, way.slack_min, way.rested_slack_min = other.slope, other.slack_min, other.rested_slack_min


def _follow(table: Record, vehicle: Record, traffic: Record) -> bool:
    """Drive `table.way` on with no break. True if it reaches its end within the rules.

    A departure `x` minutes later would move its clock by `slope * max(0, x - slack_min)`.
    """
    way, first, waiting = table.way, table.way.call, table.waiting
    tired_min = way.rested_min + vehicle.break_after_h * 60 if vehicle.has_breaks else math.inf
    deadline = min(tired_min, vehicle.break_until) if way.owes else tired_min
    now, slope, slack, late, step = way.now_min, way.slope, way.slack_min, way.late_min, table.step_min
    drive, last_start, most_late = way.drive_min, way.last_start_min, table.best.late_min + TOLERANCE
    for index in range(first, table.count):
        call = table.calls[index]
        free = way.free_min if index == first and way.free_min >= 0 else call.free_min
        arrive, onward = now + free, slope
        if traffic.size and free > 0:
            arrive = arrival(traffic, now, free)
            onward = _slope_on_arrival(table, vehicle, traffic, now, arrive, slope, slack)
        start = max(arrive, opening(call, arrive))
        ends = start + call.work_min
        overdue = ends > deadline + TOLERANCE
        if vehicle.has_breaks and way.breaks < table.most_breaks and (overdue or start > arrive or arrive > now + free):
            way.call, way.free_min, way.now_min, way.last_start_min = index, free, now, last_start
            way.late_min, way.drive_min, way.slope, way.slack_min = late, drive, slope, slack
            _branch(table, vehicle, traffic, arrive, onward, deadline)
        if start > arrive:
            slack += (start - arrive) / onward
        if overdue:
            if way.owes and index > first:
                step = min(step, way.slack_min + (vehicle.break_until - now) / slope)
            if way.owes and tired_min < vehicle.break_from - TOLERANCE:  # later, one break could serve both rules
                step = min(step, way.rested_slack_min + (vehicle.break_from - tired_min))
            if ends > tired_min and way.rested_slack_min + (ends - tired_min) <= slack:
                table.soft_step_min = min(table.soft_step_min, way.rested_slack_min + (ends - tired_min))
            table.step_min, table.effort = step, table.effort + index - first + 1
            return False
        closes = call.due_min if start <= call.due_min + TOLERANCE else call.limit_min
        late += max(0.0, start - call.due_min)
        if start <= call.pauses_min + CLOCK_TOLERANCE < math.inf:
            # Only a margin that it could have kept counts before the first of two windows closes.
            aim = min(call.pauses_min, max(call.pauses_min - table.margin_min, table.earliest_starts[index]))
            closes = aim if start <= aim + TOLERANCE else call.pauses_min
            late += max(0.0, start - aim) if table.margin_min else 0.0
        if start > call.limit_min + TOLERANCE or late > most_late:
            table.step_min, table.effort = step, table.effort + index - first + 1
            return False
        step = min(step, slack + (min(closes, call.limit_min) - start) / onward)
        now, slope, drive, last_start = ends, onward, drive + (arrive - now), start

    table.effort += table.count - first
    table.waiting = waiting  # no further break can make it better
    if now > vehicle.shift_end + TOLERANCE:
        table.step_min = step
        return False
    step = min(step, slack + (vehicle.shift_end - now) / slope)
    if way.owes:
        step = min(step, slack + (vehicle.break_until - now) / slope)
    over = now - table.depart_min - vehicle.max_hours * 60
    if over > TOLERANCE and (over <= slack or slope < 1):
        step = min(step, over if over <= slack else slack + (over - slack) / (1 - slope))
    table.step_min = min(step, slack) if slack > TOLERANCE else step
    if over <= TOLERANCE and _beats(table, vehicle, late, drive, now):
        best = table.best
        best.found, best.depart_min, best.end_min, best.breaks = True, table.depart_min, now, way.breaks
        best.late_min, best.drive_min = late, drive
        for index in range(way.breaks):
            best.breaks_min[index] = table.breaks_min[index]
    return over <= TOLERANCE


def _slope_on_arrival(
    table: Record, vehicle: Record, traffic: Record, leave_min: float, arrive_min: float, slope: float, slack_min: float
) -> float:
    """It also notes when the leg would begin as a rush hour ends, or end as one begins: only there can it pay most."""
    step, onward = math.inf, slope * factor_at(traffic, arrive_min) / factor_at(traffic, leave_min)
    for index in range(traffic.size):
        rush = traffic.items[index]
        if leave_min < rush.to_min - TOLERANCE:
            rested = rush.to_min - vehicle.break_min
            ends = rested if vehicle.has_breaks and leave_min < rested - TOLERANCE else rush.to_min
            step = min(step, (ends - leave_min) / slope)
        if arrive_min < rush.from_min - TOLERANCE:
            step = min(step, (rush.from_min - arrive_min) / onward)
            break
    table.soft_step_min = min(table.soft_step_min, slack_min + step)
    return onward


def _branch(table: Record, vehicle: Record, traffic: Record, arrive_min: float, onward: float, deadline: float) -> None:
    """List the breaks that are worth trying in the gap that `table.way` is in. The last is followed first."""
    way = table.way
    call = table.calls[way.call]
    start = max(arrive_min, opening(call, arrive_min))
    for index in range(traffic.size):
        rush = traffic.items[index]
        if way.now_min < rush.to_min and max(rush.from_min, rush.to_min - vehicle.break_min) < arrive_min:
            begins = min(max(rush.from_min, rush.to_min - vehicle.break_min, way.now_min), deadline)
            _try_break(table, vehicle, traffic, begins, arrive_min, onward, deadline)
    if start > arrive_min or start + call.work_min > deadline + TOLERANCE:
        # It ends as the wait does, which begins the next stretch of work as late as possible.
        opens = opening(call, arrive_min + vehicle.break_min)
        begins = min(max(arrive_min, opens - vehicle.break_min), deadline)
        begins = begins if begins < start + call.work_min - CLOCK_TOLERANCE else min(begins, start)
        _try_break(table, vehicle, traffic, begins, arrive_min, onward, deadline)


def _try_break(
    table: Record, vehicle: Record, traffic: Record, begins: float, arrive_min: float, onward: float, deadline: float
) -> None:
    """Before the span of the break by the clock, it may count for the hours alone, or else wait for that span."""
    way = table.way
    call, begins = table.calls[way.call], max(begins, table.now_min)
    if not way.owes or begins >= vehicle.break_from - TOLERANCE:
        if way.owes or vehicle.break_after_h < math.inf:
            _add_way(table, vehicle, traffic, begins, arrive_min, onward, deadline)
        return
    if deadline < vehicle.break_until:
        sooner = min(begins, vehicle.break_until - vehicle.break_min)
        _add_way(table, vehicle, traffic, sooner, arrive_min, onward, deadline)
    start = max(arrive_min, opening(call, arrive_min))
    if vehicle.break_from <= start or vehicle.break_from < start + call.work_min - CLOCK_TOLERANCE:
        _add_way(table, vehicle, traffic, vehicle.break_from, arrive_min, onward, deadline)


def _add_way(
    table: Record, vehicle: Record, traffic: Record, begins: float, arrive_min: float, onward: float, deadline: float
) -> None:
    way = table.way
    begins = max(begins, way.now_min, way.last_start_min + MOMENT_MIN, table.now_min)
    counts = way.owes and begins >= vehicle.break_from - TOLERANCE
    useless = not counts and way.breaks > 0 and begins <= way.rested_min + TOLERANCE
    # The breaks that it may still take must cover the work that is left.
    stretches_min = (table.most_breaks - way.breaks) * vehicle.break_after_h * 60
    useless |= table.busy_min - table.busy_before[way.call] > stretches_min + CLOCK_TOLERANCE
    if useless or begins > deadline + 2 * MOMENT_MIN or table.waiting == MAX_WAYS:
        return
    other = table.ways[table.waiting]
    table.waiting += 1
    _take_up(other, way)
    other.now_min = other.rested_min = begins + vehicle.break_min
    other.breaks, other.owes = way.breaks + 1, way.owes and not counts
    if begins >= arrive_min:
        other.free_min, other.drive_min = 0.0, way.drive_min + (arrive_min - way.now_min)
        other.slope, other.slack_min = onward, way.slack_min + (begins - arrive_min) / onward
        other.rested_slack_min = other.slack_min
        return
    other.free_min = max(0.0, way.free_min - progress(traffic, way.now_min, begins))
    other.drive_min = way.drive_min + (begins - way.now_min)
    gain = 1 / factor_at(traffic, way.now_min)
    if begins <= way.now_min + 2 * MOMENT_MIN or begins >= way.rested_min + vehicle.break_after_h * 60 - TOLERANCE:
        gain += 1 / factor_at(traffic, other.now_min) - 1 / factor_at(traffic, begins)  # the break moves along
    other.slope = max(0.01, way.slope * gain * factor_at(traffic, other.now_min))


def _beats(table: Record, vehicle: Record, late_min: float, drive_min: float, end_min: float) -> bool:
    """By lateness, cost, the day's measure of time, the earliest end, the latest departure, and the fewest breaks."""
    best = table.best
    if not best.found:
        return True
    duration, best_duration = end_min - table.depart_min, best.end_min - best.depart_min
    measured = drive_min - best.drive_min if table.by_driving else 0.0 if table.by_finish else duration - best_duration
    for loss in (
        late_min - best.late_min,
        pay(vehicle, duration) - pay(vehicle, best_duration),
        measured,
        end_min - best.end_min,
        best.depart_min - table.depart_min,
    ):
        if abs(loss) > SAME:
            return loss < 0
    return table.way.breaks < best.breaks


def pay(vehicle: Record, duration_min: float) -> float:
    hours = duration_min / 60
    return hours * vehicle.cost_per_hour + max(0.0, hours - vehicle.overtime_after_h) * vehicle.overtime_per_hour
