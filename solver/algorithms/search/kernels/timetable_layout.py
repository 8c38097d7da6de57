"""The records with which a route is timed in full. `solver.model.best_times` reads and explains them."""

import numpy as np

from solver.algorithms.search.kernels.records import FLAG, REAL, WHOLE, record
from solver.model.best_breaks import MAX_BREAKS, MAX_WAYS
from solver.model.day import MAX_ORDERS, MAX_VEHICLES

MAX_CALLS = 3 * MAX_ORDERS + MAX_VEHICLES  # each order may follow a reload and a wait for goods


def _minutes(*names: str) -> dict[str, type]:
    return {f"{name}_min": REAL for name in names}


RUSH_HOUR = record(from_min=REAL, to_min=REAL, factor=REAL)
CALL = record(**_minutes("free", "work", "opens", "due", "pauses", "reopens", "limit"))
WAY = record(
    **_minutes("free", "now", "last_start", "late", "drive", "rested", "slack", "rested_slack"),
    slope=REAL,
    call=WHOLE,
    breaks=WHOLE,
    owes=FLAG,
)
BEST = record(**_minutes("depart", "end", "late", "drive"), breaks=WHOLE, found=FLAG, breaks_min=(REAL, MAX_BREAKS))

# A search meets the same routes again and again, so it remembers their times by a hash of their stops.
REMEMBERED = 2**14  # more gain nothing, and slow down days that need none
TIMES = record(key=np.uint64, **_minutes("duration", "end", "late", "drive"), found=FLAG)

TIMETABLE = record(
    key=np.uint64,
    times=TIMES,
    remembered=(TIMES, REMEMBERED),
    km=REAL,
    driving_min=REAL,  # outside the rush hours
    **_minutes("earliest", "now", "margin", "left_at", "rested", "last_start"),
    **_minutes("earliest_end", "least_late", "free", "busy", "depart", "step", "soft_step", "nudge"),
    count=WHOLE,
    effort=WHOLE,
    waiting=WHOLE,
    most_breaks=WHOLE,
    by_driving=FLAG,
    by_finish=FLAG,
    has_left=FLAG,
    way=WAY,
    best=BEST,
    breaks_min=(REAL, MAX_BREAKS),
    ways=(WAY, MAX_WAYS),
    earliest_starts=(REAL, MAX_CALLS),
    busy_before=(REAL, MAX_CALLS),
    calls=(CALL, MAX_CALLS),
)
