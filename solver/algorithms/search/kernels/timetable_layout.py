"""The records with which a route is timed in full. They follow the classes of the same names in `solver.model`."""

import numpy as np

from solver.algorithms.search.kernels.records import FLAG, REAL, WHOLE, record, stack
from solver.model.breaks import MAX_BREAKS
from solver.model.day import MAX_ORDERS, MAX_VEHICLES

MAX_CALLS = 3 * MAX_ORDERS + MAX_VEHICLES  # each order may follow a reload and a wait for goods

RUSH_HOUR = record(from_min=REAL, to_min=REAL, factor=REAL)

CALL = record(
    free_min=REAL,
    work_min=REAL,
    opens_min=REAL,
    due_min=REAL,
    pauses_min=REAL,
    reopens_min=REAL,
    limit_min=REAL,
    earliest_min=REAL,  # its start, with the earliest departure and no breaks
    unbroken_min=REAL,  # from its start until a break can begin again
    busy_min=REAL,  # the driving and work that is left at its start
)

OUTCOME = record(
    depart_min=REAL,
    end_min=REAL,
    drive_min=REAL,
    late_min=REAL,
    clash_min=REAL,
    over_hours_min=REAL,
    misses_break=FLAG,
    valid=FLAG,
    breaks=stack(MAX_BREAKS, np.uint16),  # the call that each comes before
)

DRIVER = record(
    call=WHOLE,
    passes=WHOLE,
    now_min=REAL,
    rested_min=REAL,
    last_start_min=REAL,
    longest_min=REAL,  # without a break
    clock_break_due=FLAG,
    rested_in_span=FLAG,
    rested_in_short_wait=FLAG,
)

TIMETABLE = record(
    km=REAL,
    free_min=REAL,  # all driving, outside the rush hours
    driver=DRIVER,
    earliest=OUTCOME,
    trial=OUTCOME,  # the last drive
    leaving=OUTCOME,  # the best drive from one departure
    best=OUTCOME,
    calls=stack(MAX_CALLS, CALL),
)
